"""Two plans side by side, from any scenarios."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from hinterland.project.records import StoredPlan
from hinterland.project.store import ChangedElsewhere
from hinterland.tables.arrays import texts
from hinterland.tables.report import Figure, Listing, Series, Style
from hinterland_desktop import formats, widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.screen import Page, Screen
from hinterland_desktop.session.assessment import Assessment, assess_input, assess_plan
from hinterland_desktop.session.document import Document
from hinterland_desktop.session.jobs import Latest
from hinterland_desktop.session.session import Session


def all_plans(document: Document) -> list[tuple[str, StoredPlan]]:
    """The planner's plans in every scenario, with words for each."""
    return [
        (f"{scenario.name}: {plan.name}", plan)
        for scenario in document.scenarios
        for plan in document.project.plans(scenario.id)
        if plan.planner == document.planner.name
    ]


class ComparisonPage(Page):
    def __init__(self, session: Session, screen: Screen) -> None:
        super().__init__(session)
        self._screen = screen
        self._planner = session.document.planner
        self._plans: dict[int, StoredPlan] = {}
        self.background = Latest(self, self._show)
        self.choices = widgets.combo(letters=26), widgets.combo(letters=26)
        self.note = widgets.label(tone="muted")
        self.figures = ListingView()
        self.differences = QTabWidget()
        self.figures.view.setSortingEnabled(False)
        for choice in self.choices:
            choice.activated.connect(self._compare)
        top = widgets.row(
            widgets.label("A", bold=True),
            self.choices[0],
            widgets.label("B", bold=True),
            self.choices[1],
            self.note,
            None,
        )
        self._results = widgets.split("comparison", Qt.Orientation.Horizontal, (self.figures, 1), (self.differences, 1))
        self.setLayout(widgets.column(top, self._results, margin=6))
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
        if len(self._plans) < 2:
            self._show("Solve twice, or solve in two scenarios, to have two plans to compare.")
        else:
            pair = [self._plans[choice.currentData()] for choice in self.choices]
            self.note.setText("Comparing…")
            self.background.start(lambda: self._work(*pair))

    def _work(self, *pair: StoredPlan) -> str | list[Listing]:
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
        return [self._figures(one, other), *self._screen.differences(one, other)]

    def _figures(self, one: Assessment, other: Assessment) -> Listing:
        summaries = (self._planner.summary(each.plan, each.result) for each in (one, other) if each.result)
        a, b = ({f.label: f for f in summary.figures if _is_comparable(f)} for summary in summaries)
        pairs = [(label, a.get(label), b.get(label)) for label in a | b]
        series = [
            Series("Figure", texts(label for label, _, _ in pairs)),
            Series("A", texts(_shown(first) for _, first, _ in pairs), Style.PLAIN),
            Series("B", texts(_shown(second) for _, _, second in pairs), Style.PLAIN),
            Series("B − A", texts(_difference(first, second) for _, first, second in pairs), Style.PLAIN),
        ]
        return Listing("Figures", series)

    def _show(self, outcome: str | list[Listing]) -> None:
        self.note.clear()
        self.differences.setVisible(not isinstance(outcome, str))
        if isinstance(outcome, str):
            self.figures.view.empty_text = outcome
            self.figures.show_listing(Listing("", []))
            return
        self.figures.show_listing(outcome[0])
        for index, listing in enumerate(outcome[1:]):
            if index == self.differences.count():
                self.differences.addTab(ListingView("None."), "")
            view = self.differences.widget(index)
            assert isinstance(view, ListingView)
            view.show_listing(listing)
            self.differences.setTabText(index, f"{listing.title} ({formats.number(len(listing))})")


def _is_comparable(figure: Figure) -> bool:
    """A run's note is too long for a column. It stands in History."""
    return not isinstance(figure.value, str) and figure.value is not None


def _shown(figure: Figure | None) -> str:
    return formats.shown(figure.value, figure.style) if figure else ""


def _difference(one: Figure | None, other: Figure | None) -> str:
    if not (one and other and isinstance(one.value, float) and isinstance(other.value, float)):
        return ""
    return ("+" if other.value > one.value else "") + formats.shown(other.value - one.value, one.style)
