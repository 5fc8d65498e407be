"""Wagons used and idle, per type."""

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.compositions import report
from hinterland.planners.compositions.plan import Plan
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.bar_chart import BarChart
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme, wash


class FleetPage(PlanPage):
    plan: Plan

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.chart, self._legend, self.listing = (
            BarChart("Wagons"),
            Legend(),
            ListingView("There are no wagon types yet."),
        )
        top = widgets.boxed(widgets.column(widgets.row(None, self._legend), self.chart))
        self.content.setLayout(
            widgets.column(widgets.split("fleet", Qt.Orientation.Vertical, (top, 3), (self.listing, 2)), margin=4)
        )
        self.chart.picked.connect(lambda bar: session.select("wagon_types", self.chart.names[bar]))
        self.listing.row_chosen.connect(lambda row: session.select("wagon_types", self.listing.first_cell(row)))

    def refresh(self) -> None:
        types, used, colours = self.plan.problem.wagon_types, self.plan.fleet_used, theme.colours
        layers = {
            "used": (np.minimum(used, types.available), colours.scale[3]),
            "idle": ((types.available - used).clip(0), wash(colours.muted, 0.35).name()),
            "more than there are": ((used - types.available).clip(0), colours.error),
        }

        def tip(k: int) -> str:
            return f"{types.names[k]}\n{formats.number(used[k])} of {formats.number(types.available[k])} used"

        self.chart.show_bars(types.names.tolist(), list(layers.values()), tip)
        self._legend.show_entries([(colour, words) for words, (heights, colour) in layers.items() if heights.any()])
        self.listing.show_listing(report.fleet_use(self.plan))

    def follow_selection(self) -> None:
        self.chart.selected = self.plan.problem.wagon_types.numbers.get(self.session.selection["wagon_types"], -1)
        self.chart.redraw()
        self.listing.follow(self.session.selection["wagon_types"])
