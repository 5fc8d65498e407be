"""Two plans side by side, from any scenarios."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from hinterland.api.exporting import export_reports
from hinterland.planners.differences import input_that_differs
from hinterland.planners.scores import Score
from hinterland.planners.side_by_side import SideBySide, figures_to_compare
from hinterland.project.records import StoredPlan
from hinterland.project.store import ChangedElsewhere
from hinterland.tables.report import Figure, Listing, Report, Style, headed
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.screen import Page, Screen
from hinterland_desktop.session.assessment import Assessment, assess_input, assess_plan
from hinterland_desktop.session.document import Document
from hinterland_desktop.session.jobs import Latest, wait_for
from hinterland_desktop.session.session import Session

_SIDES = "A", "B"
_INPUT_NOT_KEPT = (
    "The input has changed since a plan was made, and the earlier input is not kept. "
    "Both plans are valued on today's input, so the change cannot be listed.\n\n"
    "To compare before and after, duplicate the scenario first, and change the input in the copy."
)


def all_plans(document: Document) -> list[tuple[str, StoredPlan]]:
    """The planner's plans in every scenario, with words for each."""
    return [
        (f"{scenario.name}: {plan.name}", plan)
        for scenario in document.scenarios
        for plan in document.project.plans(scenario.id)
        if plan.planner == document.planner.name
    ]


@dataclass(frozen=True)
class _Comparison:
    names: tuple[str, ...]
    """Of plan A and plan B, with their scenarios."""
    figures: SideBySide
    differences: list[Listing]
    """Between the plans, and last between their inputs."""
    note: str
    is_input_lost: bool
    """Whether today's inputs are alike, while a plan was made for another."""

    def reports(self) -> list[Report]:
        plans = Listing.of("Plans compared", headed(Style.TEXT, "Side", "Plan"), zip(_SIDES, self.names, strict=True))
        return [plans, self.figures.in_numbers(), *self.differences]


class ComparisonPage(Page):
    def __init__(self, session: Session, screen: Screen) -> None:
        super().__init__(session)
        self._screen = screen
        self._planner = session.document.planner
        self._plans: dict[int, StoredPlan] = {}
        self._shown: _Comparison | None = None
        self.background = Latest(self, self._show)
        self.choices = widgets.combo(letters=26), widgets.combo(letters=26)
        self.note = widgets.elided_label("muted")
        self.figures = ListingView()
        self.differences = QTabWidget()
        self._export = widgets.button("Export…", self._save, "microsoft-excel")
        self.figures.view.setSortingEnabled(False)
        top = widgets.row()
        for side, choice in zip(_SIDES, self.choices, strict=True):
            choice.setAccessibleName(f"Plan {side}")
            choice.activated.connect(self._compare)
            top.addWidget(widgets.label(side, bold=True))
            top.addWidget(choice, 1)
        top.addWidget(self._export)
        self._results = widgets.split("comparison", Qt.Orientation.Horizontal, (self.figures, 1), (self.differences, 1))
        self.setLayout(widgets.column(top, self.note, self._results, margin=6))
        session.document.switched.connect(self.invalidate)
        session.document.tables_changed.connect(self.invalidate)

    def refresh(self) -> None:
        document = self.session.document
        listed = all_plans(self.session.document)
        is_new = self._plans.keys() != {plan.id for _, plan in listed}
        self._plans = {plan.id: plan for _, plan in listed}
        shown = document.plan.id if document.plan else None
        other = next((plan for plan in reversed(self._plans) if plan != shown), None)
        for choice, wanted in zip(self.choices, (other, shown), strict=True):
            widgets.refill(choice, [(words, plan.id) for words, plan in listed], wanted if is_new else None)
        self._compare()

    def _compare(self) -> None:
        if len(self._plans) < len(_SIDES):
            self._show("Solve twice, or solve in two scenarios, to have two plans to compare.")
        else:
            pair = [self._plans[choice.currentData()] for choice in self.choices]
            names = tuple(choice.currentText() for choice in self.choices)
            self.note.setText("Comparing…")
            self._export.setEnabled(False)
            self.background.start(lambda: self._work(pair, names))

    def _work(self, pair: list[StoredPlan], names: tuple[str, ...]) -> str | _Comparison:
        """The comparison, or why there is none."""
        project = self.session.document.project
        planner = self._planner
        scenarios = {plan.scenario for plan in pair}
        try:
            tables = {dataset: project.read(dataset).tables for dataset in (*scenarios, *(plan.id for plan in pair))}
        except ChangedElsewhere:
            return "One of the two plans has just been deleted."
        inputs = {scenario: assess_input(planner, tables[scenario]) for scenario in scenarios}
        one, other = (assess_plan(planner, inputs[plan.scenario], plan, tables[plan.id]) for plan in pair)
        if one.plan is None or other.plan is None:
            return f"The input of plan {'A' if one.plan is None else 'B'} has problems. Mend them first."
        of_input = input_that_differs(planner, one.inputs, other.inputs, formats.shown)
        figures = SideBySide.of(self._figures(one), self._figures(other))
        differences = [*self._screen.differences(one, other), of_input]
        is_input_lost = not len(of_input) and (one.is_outdated or other.is_outdated)
        return _Comparison(names, figures, differences, _note(of_input, one, other), is_input_lost)

    def _figures(self, assessment: Assessment) -> list[Figure]:
        assert assessment.result is not None
        left = self._planner.left_to_gain(Score.of(assessment.result)).words(formats.shown)
        return figures_to_compare(self._planner, assessment.plan, assessment.result, left)

    def _show(self, outcome: str | _Comparison) -> None:
        self._shown = None if isinstance(outcome, str) else outcome
        self.differences.setVisible(self._shown is not None)
        self._export.setEnabled(self._shown is not None)
        if isinstance(outcome, str):
            self.note.clear()
            self.figures.setMaximumWidth(self.maximumWidth())
            self.figures.view.empty_text = outcome
            self.figures.show_listing(Listing("", []))
            return
        self.note.setText(outcome.note)
        self.figures.show_listing(outcome.figures.in_words(formats.shown))
        self._fit_figures()
        for index, listing in enumerate(outcome.differences):
            if index == self.differences.count():
                self.differences.addTab(ListingView(), "")
            view = self.differences.widget(index)
            assert isinstance(view, ListingView)
            is_lost = outcome.is_input_lost and listing is outcome.differences[-1]
            view.view.empty_text = _INPUT_NOT_KEPT if is_lost else "None."
            view.show_listing(listing)
            title = listing.title.removesuffix(" that differ").removesuffix(" that differs")
            self.differences.setTabText(index, f"{title} ({'changed' if is_lost else formats.number(len(listing))})")
        for index in range(self.differences.count()):
            self.differences.setTabVisible(index, index < len(outcome.differences))

    def _fit_figures(self) -> None:
        """They are shown in full, and all other room goes to the lists."""
        view = self.figures.view
        view.resizeColumnsToContents()
        around = view.verticalScrollBar().sizeHint().width() + 2 * view.frameWidth()
        wanted = view.horizontalHeader().length() + around
        self.figures.setMaximumWidth(wanted)
        self._results.setSizes([wanted, max(1, self._results.width() - self._results.handleWidth() - wanted)])

    def _save(self) -> None:
        assert self._shown is not None
        reports = self._shown.reports()
        if path := dialogs.file_to_save("Export the comparison", "Comparison", dialogs.WORKBOOK):
            with dialogs.remarks() as remark:
                wait_for(f"Writing {path.name}", lambda _: export_reports(path, reports, remark))
            self.session.document.said.emit(f"Exported to {path}.")


def _note(of_input: Listing, *pair: Assessment) -> str:
    """Which plan breaks rules, which tables differ, and which plan was made for an input that is gone."""
    tables = ", ".join(dict.fromkeys(of_input["Table"].tolist()))
    outdated = (
        f"The input of {side} has changed since that plan was made."
        for side, assessment in zip(_SIDES, pair, strict=True)
        if assessment.is_outdated
    )
    broken = (
        f"{side} breaks {formats.counted(len(assessment.violations), 'rule')}."
        for side, assessment in zip(_SIDES, pair, strict=True)
        if assessment.violations
    )
    inputs = f"The input differs in: {tables}." if tables else "Both are valued on today's input."
    return " ".join([*broken, inputs, *outdated])
