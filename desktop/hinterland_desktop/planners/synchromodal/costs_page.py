"""Cost per delay scenario, and against the trainsets hired."""

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.synchromodal import report
from hinterland.planners.synchromodal.plan import Plan
from hinterland.tables.report import Listing
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.bar_chart import BarChart
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.plot import Curve, Plot, Shape
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.synchromodal import commands, delay_dialogs
from hinterland_desktop.planners.synchromodal.choice import shown_scenario
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_FIRST_SCENARIO = 1
"""Its place among the bars and the lines, after the mean."""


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
        self._tools = Tools(self, session, [commands.TO_TRAINSETS, commands.TO_ORDERS], self.bars, self.listing.view)
        self.bars.picked.connect(self._pick)
        self.listing.row_chosen.connect(self._pick)

    def refresh(self) -> None:
        """The mean comes first, where it is seen without scrolling."""
        costs = report.costs(self.plan)
        costs = costs.take(np.roll(np.arange(len(costs)), 1))
        unpaid = [term for term in report.term_labels(self.plan).values() if not costs[term].any()]
        self.listing.show_listing(costs.without(*unpaid))
        self._show_bars(costs)
        self._show_costs_by_hire()

    def _pick(self, place: int) -> None:
        if place >= _FIRST_SCENARIO:
            self.session.select("delay_scenarios", str(self.plan.problem.scenarios[place - _FIRST_SCENARIO]))

    def _show_bars(self, costs: Listing) -> None:
        names = costs["Delay scenario"].tolist()
        colours = zip(report.term_labels(self.plan).values(), theme.colours.series, strict=False)
        colour_of = {term: colour for term, colour in colours if costs[term].any()}

        def tip(bar: int) -> str:
            return "\n".join([names[bar], *(f"{t}: {formats.number(costs[t][bar])}" for t in (*colour_of, "Total"))])

        self.bars.show_bars(names, [(costs[term], colour) for term, colour in colour_of.items()], tip)
        self._legend.show_entries([(colour, term.lower()) for term, colour in colour_of.items()])

    def _show_costs_by_hire(self) -> None:
        result = self.assessment.result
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
        self.bars.selected = _FIRST_SCENARIO + shown_scenario(self.session, self.plan)
        self.bars.redraw()
        self.listing.follow_rows([self.bars.selected])
