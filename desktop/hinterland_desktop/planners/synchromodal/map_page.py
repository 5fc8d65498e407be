"""Rail and truck flows on the map, beside the trips and the contracts."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from hinterland.planners.synchromodal import report
from hinterland.planners.synchromodal.breaches import broken_trips
from hinterland.planners.synchromodal.plan import Plan
from hinterland.tables.arrays import Array
from hinterland.tables.table import Table
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.layout import located
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.map_shapes import Link
from hinterland_desktop.charts.network_map import NetworkMap
from hinterland_desktop.editors.listing_view import RowsView
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.synchromodal import commands
from hinterland_desktop.planners.synchromodal.choice import ScenarioChoice
from hinterland_desktop.planners.tools import Tool, Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_MOST_EXTRA_WIDTH = 5
"""Pixels, for the busiest link."""


class MapPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.choice = ScenarioChoice(session)
        self.map = NetworkMap()
        self._legend = Legend()
        self.trips = RowsView(session)
        self.contracts = RowsView(session)
        tabs = self._tabs = QTabWidget(documentMode=True)
        tabs.addTab(self.trips, "Trips")
        tabs.addTab(self.contracts, "Contracts")
        self._tools = Tools(self, session, commands.TRIP_TOOLS, self.trips.view)
        self.trips.row_activated.connect(self._tools.run_default)
        selecting = Tool(
            "Select the line's trips",
            lambda _: self._select_trips_of_line(),
            symbol="train-variant",
            keys="",
            tip="To cancel or lock them all",
            needs="line",
            is_default=True,
        )
        self._line_tools = Tools(self, session, [selecting], self.map, self.contracts.view)
        self.contracts.row_activated.connect(self._line_tools.run_default)
        zoom = widgets.action(
            self, "Terminals", self._zoom_to_terminals, symbol="magnify-plus-outline", tip="Zoom to the truck lanes"
        )
        bar = widgets.row(self.choice, widgets.tool(zoom), self.map.fit_tool(), None, *self._tools.buttons())
        both = widgets.split(
            "rail map", Qt.Orientation.Horizontal, (widgets.boxed(widgets.column(self.map, self._legend)), 4), (tabs, 5)
        )
        self.content.setLayout(widgets.column(bar, both, margin=4))
        self.map.link_picked.connect(lambda name: session.select("lines", name))

    def follow_selection(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        colours = theme.colours
        selection = self.session.selection
        scenario = self.choice.follow(plan)
        lines = problem.lines.table
        lanes = problem.tables["truck_lanes"]
        contracts = report.contracts(plan, scenario)
        self.trips.show_rows(problem.trips.table, np.arange(len(problem.trips)), report.trips(plan, scenario))
        self.trips.flag_rows(plan.departures.is_locked[scenario], broken_trips(plan, scenario))
        self.contracts.show_rows(lines, np.arange(len(lines)), contracts)
        base_load = report.contracts(plan, 0)["Load (TEU)"]
        trucks = plan.trucks[:, : len(lanes)]
        lane_names = [f" {row}" for row in range(len(lanes))]  # No line's name starts with a space.
        links = [
            *_links(lines, lines["line"], contracts["Load (TEU)"], base_load, colour=colours.accent, unit="TEU"),
            *_links(lanes, lane_names, trucks[scenario], trucks[0], colour=colours.series.orange, unit="trucks"),
        ]
        places = dict.fromkeys([*lines["origin"], *lines["destination"], *problem.orders.table["destination"]])
        self.map.selected_link = selection["lines"]
        ties = [pair for table in (lines, lanes) for pair in zip(table["origin"], table["destination"], strict=True)]
        self.map.show_network(list(places), located(problem.tables["locations"]), links, ties)
        self._legend.show_entries(
            [(colours.accent, "TEU by rail"), (colours.series.orange, "trucks"), (None, "(against the base)")]
        )
        self._tools.enable(**commands.what_is_selected(self.session, plan))
        self._line_tools.enable(line=selection["lines"] in problem.lines.numbers)

    def _select_trips_of_line(self) -> None:
        trips = self.plan.problem.trips.table
        self._tabs.setCurrentWidget(self.trips)
        self.session.select_all("trips", trips["trip"][trips.where(line=self.session.selection["lines"])].tolist())

    def _zoom_to_terminals(self) -> None:
        self.map.zoom_to([place for place in self.map.points if place not in self.plan.problem.hubs])


def _links(
    table: Table, names: Sequence[str] | Array, amounts: Array, in_base: Array, *, colour: str, unit: str
) -> Iterator[Link]:
    """One for each line or lane that carries anything here or in the base. One that carries nothing here is dashed."""
    for row in np.flatnonzero(amounts + in_base).tolist():
        origin = table["origin"][row]
        destination = table["destination"][row]
        label = formats.number(amounts[row])
        change = amounts[row] - in_base[row]
        if change:
            label += f" ({formats.number(change, signed=True)})"
        yield Link(
            name=names[row],
            origin=origin,
            destination=destination,
            colour=colour,
            width=1 + _MOST_EXTRA_WIDTH * amounts[row] / max(amounts.max(), 1),
            dashed=not amounts[row],
            tip=f"{origin} – {destination}\n{label} {unit}",
            label=label,
        )
