"""What the checker says of the tables on screen, kept up to date."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from hinterland.api.planning import with_verdict
from hinterland.api.plans import with_run
from hinterland.errors import BadInput, Fault
from hinterland.limits import TooLarge
from hinterland.planners.planner import AnyPlanner, Plan
from hinterland.planners.result import Result
from hinterland.planners.verdict import Finding, Verdict
from hinterland.project.records import StoredPlan
from hinterland.tables.table import FIRST_ROW, Tables
from hinterland_desktop.session.document import Document
from hinterland_desktop.session.jobs import Latest

_MOST_ROWS_TO_JUDGE_AT_ONCE = 100_000


@dataclass(frozen=True)
class Assessment:
    inputs: Tables = field(default_factory=dict)
    faults: tuple[Fault, ...] = ()
    problem: Any = None
    """None while the input has faults."""
    fingerprint: str = ""
    warnings: tuple[Finding, ...] = ()
    obstacles: tuple[Finding, ...] = ()
    stored: StoredPlan | None = None
    result: Result | None = None
    verdict: Verdict[object] | None = None

    @property
    def plan(self) -> object | None:
        """As the planner's checker read it; None if there is none, or the input has faults."""
        return self.verdict.plan if self.verdict else None

    def plan_or_none(self, kind: type[Plan]) -> Plan | None:
        """`plan`, for code that knows its planner's class of plan."""
        return None if self.plan is None else self.plan_as(kind)

    def plan_as(self, kind: type[Plan]) -> Plan:
        """The same where there must be a plan."""
        assert isinstance(self.plan, kind)
        return self.plan

    @property
    def is_outdated(self) -> bool:
        """Whether the input has changed since the plan was made."""
        return self.stored is not None and self.problem is not None and self.stored.fingerprint != self.fingerprint

    @property
    def violations(self) -> tuple[Finding, ...]:
        return tuple(self.result.violations) if self.result else self.obstacles

    def broken_rows(self, table: str) -> dict[int, str]:
        """The rows of a table that break a rule, each with the words of the first."""
        blamed = (finding for finding in reversed(self.violations) if finding.table == table)
        return {finding.row - FIRST_ROW: finding.message for finding in blamed if finding.row}


def assess_input(planner: AnyPlanner, inputs: Tables) -> Assessment:
    tables = planner.own_tables(inputs)  # In the window, a table that nobody has filled yet is empty, not missing.
    input_warnings = tuple(planner.input_warnings(tables))
    try:
        problem = planner.problem(tables)
        warnings = (*input_warnings, *planner.warnings(problem))
        obstacles = tuple(planner.obstacles(problem))
    except BadInput as error:
        return Assessment(inputs, error.faults, warnings=input_warnings)
    except TooLarge as error:
        fault = error.fault or Fault(max(tables.values(), key=len).name, str(error))
        return Assessment(inputs, (fault,), warnings=input_warnings)
    return Assessment(inputs, (), problem, planner.fingerprint(tables), warnings, obstacles)


def assess_plan(
    planner: AnyPlanner, of_input: Assessment, stored: StoredPlan | None, plan: Tables | None
) -> Assessment:
    if of_input.problem is None or stored is None or plan is None:
        return replace(of_input, stored=stored, result=None, verdict=None)
    verdict = planner.judge(of_input.problem, plan, of_input.verdict)
    blank = Result(planner=planner.name, tables=planner.own_tables(of_input.inputs), warnings=of_input.warnings)
    result = with_run(with_verdict(blank, plan, verdict), stored.run, of_input.fingerprint)
    return replace(of_input, stored=stored, result=result, verdict=verdict)


class Assessor(QObject):
    """A change to the plan is judged at once. A change to the input takes longer, and is judged in a thread."""

    changed = Signal()

    def __init__(self, document: Document, prepare: Callable[[Assessment], None]) -> None:
        """`prepare` is called with each assessment in the thread that made it, before any view sees it."""
        super().__init__()
        self._prepare = prepare
        self._document = document
        self._planner = document.planner
        self.latest = Assessment()
        self.shown = self.latest
        """The latest, unless that has faults: then the last one without, as long as the same plan is on screen."""
        self._shown_in: int | None = None
        """The scenario of `shown`."""
        self.background = Latest(self, self._take)
        document.tables_changed.connect(self._update)
        document.switched.connect(self._follow_plan)
        self._update()

    @property
    def is_current(self) -> bool:
        return not self.background.is_busy

    def _follow_plan(self) -> None:
        if self._is_behind or self._asked_for != self._document.plan:
            self._update()

    def _update(self, *_: object) -> None:
        document = self._document
        known = self.latest
        self._is_behind: bool = document.planner is not self._planner
        if self._is_behind:  # Another planner is on screen.
            return
        planner = document.planner
        inputs = document.inputs
        stored = document.plan
        plan = document.plan_tables
        self._asked_for: StoredPlan | None = stored

        def assess() -> Assessment:
            of_input = known if known.inputs is inputs else assess_input(planner, inputs)
            assessment = assess_plan(planner, of_input, stored, plan)
            self._prepare(assessment)
            return assessment

        if (
            self.is_current
            and known.inputs is inputs
            and sum(map(len, (plan or {}).values())) <= _MOST_ROWS_TO_JUDGE_AT_ONCE
        ):
            self._take(assess())
        else:
            self.background.start(assess)

    def _take(self, assessment: Assessment) -> None:
        scenario = self._document.scenario.id
        is_same_plan = (scenario, _id_of(assessment.stored)) == (self._shown_in, _id_of(self.shown.stored))
        if not (assessment.faults and is_same_plan and self.shown.problem is not None):
            self.shown = assessment
            self._shown_in = scenario
        self.latest = assessment
        self.changed.emit()


def _id_of(plan: StoredPlan | None) -> int | None:
    return plan.id if plan else None
