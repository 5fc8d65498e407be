"""Cost per delay scenario, and against the trainsets hired."""

from PySide6.QtCore import Qt

from hinterland.planners.synchromodal import report
from hinterland.planners.synchromodal.plan import Plan
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.bar_chart import BarChart
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.plot import Curve, Plot, Shape
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.synchromodal import delay_dialogs
from hinterland_desktop.planners.synchromodal.choice import shown_scenario
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme


class CostsPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.bars = BarChart("Cost")
        self._legend = Legend()
        self.listing = ListingView()
        self.by_hire = Plot("Trainsets hired", "Expected cost")
        test = widgets.button(
            "Test against fresh delays…",
            lambda: delay_dialogs.test_against_fresh_delays(session),
            "dice-multiple-outline",
        )
        left = widgets.boxed(widgets.column(self._legend, self.bars))
        right = widgets.boxed(widgets.column(self.by_hire, test))
        above = widgets.split("delay costs", Qt.Orientation.Horizontal, (left, 2), (right, 1))
        self.content.setLayout(
            widgets.column(
                widgets.split("delay cost list", Qt.Orientation.Vertical, (above, 3), (self.listing, 2)), margin=4
            )
        )
        for signal in (self.bars.picked, self.listing.row_chosen):
            signal.connect(
                lambda scenario: session.select("delay_scenarios", str(self.plan.problem.scenarios[scenario]))
            )

    def refresh(self) -> None:
        self._show_scenario_costs()
        self.listing.show_listing(report.costs(self.plan))
        self._show_costs_by_hire()

    def _show_scenario_costs(self) -> None:
        costs = self.plan.costs
        names = self.plan.problem.scenarios.tolist()
        colour_of = dict(zip(costs, theme.colours.series, strict=False))

        def tip(scenario: int) -> str:
            lines = [f"{report.TERMS[term]}: {formats.number(cost[scenario])}" for term, cost in costs.items()]
            return "\n".join([names[scenario], *lines])

        self.bars.show_bars(names, [(costs[term], colour) for term, colour in colour_of.items()], tip)
        self._legend.show_entries([(colour, report.TERMS[term].lower()) for term, colour in colour_of.items()])

    def _show_costs_by_hire(self) -> None:
        result = self.session.assessment.result
        assert result is not None
        tried = result.details.get("by_hire", [])
        hires = [each["hired"] for each in tried]
        costs = [each["objective"] for each in tried]
        about = "the best that Solve found. It spends most time on the cheapest."
        tips = [f"{formats.number(cost)}, {about}" for cost in costs]
        curves = [
            Curve("tried", hires, costs, theme.colours.muted, tips=tips),
            Curve("this plan", [self.plan.hired.sum()], [self.plan.cost], theme.colours.accent, Shape.DOTS),
        ]
        self.by_hire.show_curves("Hire", curves)

    def follow_selection(self) -> None:
        self.bars.selected = shown_scenario(self.session, self.plan)
        self.bars.redraw()
        self.listing.follow_rows([self.bars.selected])
