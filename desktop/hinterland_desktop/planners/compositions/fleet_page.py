"""Wagons used and idle per type, and what more wagons, length or weight would earn."""

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.compositions import report
from hinterland.planners.compositions.plan import Plan
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.bar_chart import BarChart
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.compositions import commands
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme, wash

_CAVEAT = (
    "Estimates of what a little more would add to the profit. A family can use wagons only in whole groups, "
    "one for each trainset. To be sure, change the input in a copy of the scenario, and solve."
)


class FleetPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.chart = BarChart("Wagons")
        self._legend = Legend()
        self.listing = ListingView("There are no wagon types yet.")
        top = widgets.boxed(widgets.column(widgets.row(None, self._legend), self.chart))
        self.advice = ListingView(title="What more would earn (estimates)")
        self.advice.title.setToolTip(formats.tooltip(_CAVEAT))
        lists = widgets.split("fleet lists", Qt.Orientation.Horizontal, (self.listing, 1), (self.advice, 1))
        self.content.setLayout(
            widgets.column(widgets.split("fleet", Qt.Orientation.Vertical, (top, 3), (lists, 2)), margin=4)
        )
        self.chart.picked.connect(lambda bar: session.select("wagon_types", self.chart.names[bar]))
        commands.share_rows(session, self.listing, "wagon_types")
        tools = [
            commands.show_page("Change the fleet", "Wagons", "train-car-container"),
            commands.show_page("Change the trainsets", "Compositions", "train-car-flatbed", is_default=False),
        ]
        self._tools = Tools(self, session, tools, self.chart, self.listing.view)
        for activated in (self.chart.activated, self.listing.row_activated):
            activated.connect(self._tools.run_default)

    def refresh(self) -> None:
        types = self.plan.problem.wagon_types
        used = self.plan.fleet_used
        short = np.flatnonzero(used > types.available).tolist()
        colours = theme.colours
        layers = {
            "used": (np.minimum(used, types.available), colours.scale.strong),
            "idle": ((types.available - used).clip(0), wash(colours.muted, 0.35).name()),
            "more than there are": ((used - types.available).clip(0), colours.error),
        }

        result = self.assessment.result
        assert result is not None
        gains = report.estimates(result, "per_wagon", types.names)

        def tip(wagon_type: int) -> str:
            available = types.available[wagon_type]
            lines = [types.names[wagon_type], f"{formats.number(used[wagon_type])} of {formats.number(available)} used"]
            if not np.isnan(gains[wagon_type]):
                lines.append(f"One more would earn about {formats.number(gains[wagon_type])} (estimate)")
            return "\n".join(lines)

        self.chart.show_bars(types.names.tolist(), list(layers.values()), tip, broken=short)
        self._legend.show_entries([(colour, words) for words, (heights, colour) in layers.items() if heights.any()])
        shown = report.fleet_use(self.plan).only("Wagon type", "Available", "Used", "Idle", "Used today")
        self.listing.show_listing(shown)
        self.listing.flags.show_flags((), dict.fromkeys(short, "More are used than there are."))
        advice = report.advice(result)
        self.advice.view.empty_text = advice.if_empty
        self.advice.show_listing(advice)

    def follow_selection(self) -> None:
        self.chart.selected = self.plan.problem.wagon_types.numbers.get(self.session.selection["wagon_types"], -1)
        self.chart.redraw()
        names = self.session.selection.all_of("wagon_types")
        self.listing.select_rows(commands.numbers_of(self.plan.problem.wagon_types, names))
