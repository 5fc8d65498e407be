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
            "Test against fresh delays…", lambda: delay_dialogs.test(session), "dice-multiple-outline"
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
        plan = self.plan
        colours = theme.colours
        result = self.session.assessment.result
        assert result is not None
        costs = plan.costs
        names = plan.problem.scenarios.tolist()

        def tip(scenario: int) -> str:
            return "\n".join(
                [names[scenario], *(f"{report.TERMS[n]}: {formats.number(c[scenario])}" for n, c in costs.items())]
            )

        self.bars.show_bars(names, list(zip(costs.values(), colours.series, strict=False)), tip)
        self._legend.show_entries(
            [(colour, report.TERMS[name].lower()) for name, colour in zip(costs, colours.series, strict=False)]
        )
        self.listing.show_listing(report.costs(plan))
        tried = result.details.get("by_hire", [])
        tips = [
            f"{formats.number(each['objective'])}, the best that Solve found. It spends most time on the cheapest."
            for each in tried
        ]
        curves = [
            Curve(
                "tried",
                [each["hired"] for each in tried],
                [each["objective"] for each in tried],
                colours.muted,
                tips=tips,
            ),
            Curve("this plan", [plan.hired.sum()], [plan.cost], colours.accent, Shape.DOTS),
        ]
        self.by_hire.show_curves("Hire", curves)

    def follow_selection(self) -> None:
        self.bars.selected = shown_scenario(self.session, self.plan)
        self.bars.redraw()
        self.listing.follow_rows([self.bars.selected])
