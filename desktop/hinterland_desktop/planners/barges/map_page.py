"""The corridor with the TEU on each stretch, above the sailing schedule."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.barges import schedule
from hinterland.planners.barges.breaches import Breaches
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Problem
from hinterland.planners.barges.roundtrip import Roundtrip
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.layout import located
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.map_shapes import Link, Mark
from hinterland_desktop.charts.network_map import NetworkMap
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.editors.shared_choice import Picker
from hinterland_desktop.planners.barges import commands
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_SCHEDULE_COLUMNS = "Roundtrip", "Port", "Arrives", "Unload", "Load", "On board", "Capacity", "Leaves", "Way", "Vessel"
_THINNEST_LINK_PX = 1
_SMALLEST_MARK_PX = 4
_GROWTH_PX = 6
"""What the busiest link or port has on top of that."""


class MapPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.map = NetworkMap()
        self.schedule = ListingView("No roundtrip sails.")
        self.roundtrip = Picker(session.selection, "mapped roundtrip", "Roundtrip", 14)
        hint = widgets.label("A port is as large as what it handles.", "muted")
        self._legend = Legend()
        both = widgets.split("corridor", Qt.Orientation.Horizontal, (self.map, 2), (self.schedule, 3))
        self.content.setLayout(
            widgets.column(widgets.row(self.roundtrip, hint, None, self._legend, self.map.fit_tool()), both, margin=4)
        )
        self._tools = Tools(self, session, commands.ROUNDTRIP_TOOLS, self.schedule.view)
        self._port_tools = Tools(self, session, commands.PORT_TOOLS, self.map)
        self._roundtrip_of_line = list[str]()
        self.schedule.rows_chosen.connect(self._choose)
        self.schedule.row_activated.connect(self._tools.run_default)
        self.map.place_picked.connect(lambda name: session.select("ports", name))

    def follow_selection(self) -> None:
        problem = self.plan.problem
        colours = theme.colours
        trips = list(self.plan.roundtrips.values())
        chosen = self.roundtrip.follow(list(self.plan.roundtrips), "All roundtrips")
        if chosen >= 0:
            trips = [trips[chosen]]
        names = problem.ports.names[problem.downstream].tolist()
        self.map.trails = [(colours.muted, names)]
        self.map.selected_place = self.session.selection["ports"]
        self.map.marks = _port_marks(problem, trips)
        links = _stretch_links(problem, trips)
        self.map.show_network(names, located(problem.tables["locations"]), links, list(pairwise(names)))
        entries = [(_colour_of(is_up=False), "TEU to sea"), (_colour_of(is_up=True), "TEU from sea")]
        self._legend.show_entries(entries)
        self._show_schedule(trips)
        self._tools.enable(**commands.what_is_selected(self.session, self.plan))
        self._port_tools.enable(line=problem.is_line)

    def refresh(self) -> None:
        self._breaches = Breaches(self.plan)

    def _show_schedule(self, trips: list[Roundtrip]) -> None:
        plan = self.plan
        calls = schedule.calls(trips)
        names = self._roundtrip_of_line = calls["Roundtrip"].tolist()
        rules = self._breaches.roundtrips
        self.schedule.show_listing(calls.arranged(*_SCHEDULE_COLUMNS))
        self.schedule.flags.show_flags(
            [line for line, name in enumerate(names) if plan.is_locked(plan.roundtrips[name])],
            {line: rules[name][0] for line, name in enumerate(names) if rules[name]},
        )
        chosen = self.session.selection.chosen("roundtrips")
        if set(chosen) != {names[line] for line in self.schedule.view.selected_rows()}:
            self.schedule.select_rows([line for line, name in enumerate(names) if name in chosen])

    def _choose(self, lines: list[int]) -> None:
        """A call stands for its roundtrip."""
        self.session.select_all("roundtrips", list(dict.fromkeys(self._roundtrip_of_line[line] for line in lines)))


def _colour_of(*, is_up: bool) -> str:
    return theme.colours.series.green if is_up else theme.colours.accent


def _stretch_links(problem: Problem, trips: list[Roundtrip]) -> list[Link]:
    """A link each way between neighbouring ports, as wide as what is carried there."""
    names = problem.ports.names[problem.downstream].tolist()
    down, up = np.zeros((2, len(names)))
    for trip in trips:
        stops = problem.rank[[call.port for call in trip.calls]]
        for (start, end), teu in zip(pairwise(stops), trip.on_board.sum(axis=1), strict=False):
            if start < end:
                down[start:end] += teu
            else:
                up[end:start] += teu
    most = max(down.max(initial=0), up.max(initial=0))
    links = []
    for is_up, carried in ((False, down), (True, up)):
        for stretch in np.flatnonzero(carried):
            upper, lower = names[stretch], names[stretch + 1]
            start, end = (lower, upper) if is_up else (upper, lower)
            teu = formats.number(carried[stretch])
            width = _THINNEST_LINK_PX + _GROWTH_PX * carried[stretch] / most
            tip = f"{start} to {end}: {teu} TEU"
            links.append(Link(f"{start} {end}", start, end, _colour_of(is_up=is_up), width, tip=tip, label=teu))
    return links


def _port_marks(problem: Problem, trips: list[Roundtrip]) -> dict[str, Mark]:
    """The area of a mark grows with the TEU that the port handles."""
    handled = np.zeros(len(problem.ports))
    for trip in trips:
        for call, moved in zip(trip.calls, trip.moved, strict=True):
            handled[call.port] += moved.sum()
    marks = {}
    for port in problem.downstream:
        if teu := handled[port]:
            size = _SMALLEST_MARK_PX + _GROWTH_PX * (teu / handled.max()) ** 0.5
            marks[problem.ports.names[port]] = Mark(
                theme.colours.series.orange, size, f"{formats.number(teu)} TEU handled"
            )
    return marks
