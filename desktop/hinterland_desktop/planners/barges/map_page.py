"""The corridor with the TEU on each stretch, above the sailing schedule."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.barges import report
from hinterland.planners.barges.plan import Plan
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.layout import located
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.map_shapes import Link, Mark
from hinterland_desktop.charts.network_map import NetworkMap
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.editors.shared_choice import Picker
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme


class MapPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.map = NetworkMap()
        self.schedule = ListingView("No roundtrip sails.")
        self.roundtrip = Picker(session.selection, "mapped roundtrip", "Roundtrip", 14)
        hint = widgets.label("A port is as large as what it handles.", "muted")
        self._legend = Legend()
        both = widgets.split("corridor", Qt.Orientation.Horizontal, (self.map, 1), (self.schedule, 1))
        self.content.setLayout(
            widgets.column(widgets.row(self.roundtrip, hint, None, self._legend, self.map.fit_tool()), both, margin=4)
        )
        self.map.place_picked.connect(lambda name: session.select("ports", name))

    def follow_selection(self) -> None:
        problem = self.plan.problem
        colours = theme.colours
        trips = list(self.plan.roundtrips.values())
        trips = (
            trips
            if (chosen := self.roundtrip.follow(list(self.plan.roundtrips), "All roundtrips")) < 0
            else [trips[chosen]]
        )
        names = problem.ports.names[problem.downstream].tolist()
        rank = np.argsort(problem.downstream)
        carried = np.zeros((2, len(names)))
        handled = np.zeros(len(names))
        for trip in trips:
            stops = rank[[call.port for call in trip.calls]]
            np.add.at(handled, stops, trip.moved.sum(axis=(1, 2)))
            for (start, end), teu in zip(pairwise(stops), trip.on_board.sum(axis=1), strict=False):
                carried[int(end < start), min(start, end) : max(start, end)] += teu
        links = []
        for is_up, stretch in np.argwhere(carried).tolist():
            (start, end) = names[stretch : stretch + 2][:: -1 if is_up else 1]
            teu = formats.number(carried[is_up, stretch])
            width = 1 + 6 * carried[is_up, stretch] / carried.max()
            colour = colours.series[2] if is_up else colours.accent
            links.append(
                Link(f"{start} {end}", start, end, colour, width, tip=f"{start} to {end}: {teu} TEU", label=teu)
            )
        self.map.trails, self.map.selected_place = [(colours.muted, names)], self.session.selection["ports"]
        self.map.marks = {
            name: Mark(colours.series[1], 4 + 6 * (teu / handled.max()) ** 0.5, f"{formats.number(teu)} TEU handled")
            for name, teu in zip(names, handled, strict=True)
            if teu
        }
        self.map.show_network(names, located(problem.tables["locations"]), links, list(pairwise(names)))
        self._legend.show_entries([(colours.accent, "TEU to sea"), (colours.series[2], "TEU from sea")])
        self.schedule.show_listing(report.schedule(trips))
