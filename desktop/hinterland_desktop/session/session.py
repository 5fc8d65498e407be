"""All that a view is given."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, Qt, Signal

from hinterland.api.plans import paper_still_holds
from hinterland.errors import HinterlandError
from hinterland.planners.planner import Plan
from hinterland.planners.plausibility.survey import MISSING
from hinterland.planners.registry import SPECS
from hinterland.tables.stamp import Stamp
from hinterland.tables.table import Tables
from hinterland_desktop import formats
from hinterland_desktop.session.assessment import Assessment, Assessor
from hinterland_desktop.session.document import Document
from hinterland_desktop.session.selection import Selection
from hinterland_desktop.session.solver import Solver


class Session(QObject):
    page_wanted = Signal(str)
    solve_wanted = Signal()
    solve_again_wanted = Signal()
    import_wanted = Signal()
    problems_wanted = Signal()

    def __init__(
        self,
        document: Document,
        solver: Solver,
        related: Callable[["Session", str, str], dict[str, str]],
        prepare: Callable[[Assessment], None],
    ) -> None:
        super().__init__()
        self.document = document
        self.solver = solver
        self.assessor = Assessor(document, prepare)
        self.selection = Selection()
        self._related = related
        document.leaving.connect(self._forget_nameless_rows)

    def _forget_nameless_rows(self, tables: Collection[str]) -> None:
        """They are selected by id, which stands for another row in another plan or scenario."""
        self.selection.forget([name for name in tables if name in SPECS and not SPECS[name].is_named])

    def select(self, table: str, name: str, **along: str) -> None:
        """Select a thing, and what belongs to it unless `along` says otherwise."""
        self.select_all(table, [name] if name else [], **along)

    def select_all(self, table: str, names: Sequence[str], **along: str) -> None:
        """Select several things, and what belongs to the last of them."""
        related = self._related(self, table, names[-1]) if names else {}
        self.selection.choose_all(table, names, **(related | along))

    def pick(self, table: str, name: str, modifiers: Qt.KeyboardModifier, **along: str) -> None:
        """For a click in a chart. With Shift it adds the thing, and with Ctrl it adds it or takes it out again."""
        toggles = Qt.KeyboardModifier.ControlModifier in modifiers
        if not toggles and Qt.KeyboardModifier.ShiftModifier not in modifiers:
            self.select(table, name, **along)
        elif name:
            chosen = self.selection.chosen(table)
            others = [other for other in chosen if other != name]
            self.select_all(table, others if toggles and name in chosen else [*others, name], **along)

    @property
    def assessment(self) -> Assessment:
        return self.assessor.latest

    @property
    def shown_assessment(self) -> Assessment:
        """What pages draw. While the input has faults, that is the plan as it was before them."""
        return self.assessor.shown

    def current_assessment(self) -> Assessment:
        """Of exactly the tables on screen, even if the last change is still being checked."""
        self.assessor.background.catch_up()
        return self.assessment

    def stamp(self) -> Stamp:
        """For workbooks that are made now of the plan on screen."""
        document = self.document
        plan = document.plan.name if document.plan else ""
        assessment = self.current_assessment()
        rules = [finding.message for finding in assessment.violations]
        return Stamp(document.project.path.stem, document.scenario.name, plan, assessment.is_outdated, rules)

    def stamp_for_paper(self) -> Stamp:
        """Printouts may depend on less of the input than a workbook, which also has the plan's figures."""
        stamp = self.stamp()
        plan = self.document.plan
        if stamp.is_outdated and plan and plan.run and paper_still_holds(plan.run, self.assessment.inputs):
            return replace(stamp, is_outdated=False)
        return stamp

    def past(self) -> Tables | None:
        """The part of the plan on screen that has happened already, and that even a fresh solve must keep."""
        problem = self.current_assessment().problem
        plan = self.document.plan_tables
        return None if problem is None or plan is None else self.document.planner.past(problem, plan)

    def require_idle_and_sound(self) -> None:
        """Raise unless a solve can start."""
        if self.solver.is_running:
            raise HinterlandError("A solve is running. Wait for it, or press Stop.")
        if faults := self.current_assessment().faults:
            self.problems_wanted.emit()
            raise HinterlandError(
                f"The input has {formats.counted(len(faults), 'problem')}. Click each in the list to go to its cell."
            )
        if not self.document.planner.has_data_in(self.document.inputs):
            self.problems_wanted.emit()
            missing = [warning.message for warning in self.assessment.warnings if warning.rule == MISSING]
            advice = "There is nothing to plan yet. Import your files, or fill in the tables."
            raise HinterlandError("\n".join([advice, "", *missing]))

    def plan_to_edit(self, kind: type[Plan]) -> Plan:
        """The plan on screen, once the checker has caught up with it. `kind` is its planner's class of plan."""
        if self.current_assessment().faults:
            self.problems_wanted.emit()
            raise HinterlandError("Mend the problems in the input first. Click each in the list to go to its cell.")
        if self.assessment.plan is None:
            raise HinterlandError("There is no plan yet. Press Solve first.")
        return self.assessment.plan_as(kind)
