"""The connections on the map: wide where much is carried, coloured by acceptance or by family."""

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.compositions import report
from hinterland.planners.compositions.plan import Plan
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.layout import located
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.map_shapes import Link
from hinterland_desktop.charts.network_map import NetworkMap
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.compositions import commands
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_ACCEPTANCE_STEPS = (0.6, 0.75, 0.9)
_WIDEST = 7.0
_MANY_CONNECTIONS = 30
"""From so many on, lines are half as wide."""


class FlowsPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.map = NetworkMap()
        self._legend = Legend()
        self.listing = ListingView("There are no connections yet.")
        self.family = widgets.combo()
        self.colouring = widgets.combo(["Colour by acceptance", "Colour by family"], letters=16)
        bar = widgets.row(self.family, self.colouring, self.map.fit_tool(), None, self._legend)
        self.content.setLayout(
            widgets.column(
                bar, widgets.split("flows", Qt.Orientation.Horizontal, (self.map, 5), (self.listing, 3)), margin=4
            )
        )
        self.family.activated.connect(self.invalidate)
        self.colouring.activated.connect(self.invalidate)
        self.map.link_picked.connect(lambda name: session.select("connections", name))
        self.map.place_picked.connect(lambda name: session.select("locations", name))
        commands.share_rows(session, self.listing, "connections")
        tools = [
            commands.show_page("Show its trains", "Trains", "train", needs="connection"),
            commands.show_page("Change the network", "Network", "map-marker-path", is_default=False),
        ]
        self._tools = Tools(self, session, tools, self.map, self.listing.view)
        for activated in (self.map.activated, self.listing.row_activated):
            activated.connect(self._tools.run_default)

    def refresh(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        colours = theme.colours
        connections = problem.connections
        widgets.refill(self.family, [("All families", ""), *((name, name) for name in problem.families.names)])
        units = plan.carried_by_connection(problem.shipments.units)
        shares = np.divide(units, problem.offered_units, out=np.ones(len(units)), where=problem.offered_units > 0)
        scale = (colours.error, colours.series.orange, colours.scale.strong, colours.scale.faint)
        by_family = self.colouring.currentIndex() == 1
        families = problem.families.names[connections.family]
        shown = [
            connection for connection in np.argsort(-shares) if self.family.currentData() in ("", families[connection])
        ]  # The worst on top.
        widest = _WIDEST if len(shown) < _MANY_CONNECTIONS else _WIDEST / 2

        def link(connection: int) -> Link:
            offered = problem.offered_units[connection]
            origin = connections.origin[connection]
            destination = connections.destination[connection]
            of_family = colours.series[connections.family[connection] % len(colours.series)]
            colour = of_family if by_family else scale[np.searchsorted(_ACCEPTANCE_STEPS, shares[connection], "right")]
            tip = (
                f"{connections.names[connection]} of {families[connection]}: {origin} – {destination}\n"
                f"{formats.number(units[connection])} of {formats.number(offered)} units carried"
            )
            width = 1 + widest * units[connection] / max(units.max(), 1.0)
            return Link(connections.names[connection], origin, destination, colour, width, tip=tip)

        places = sorted({*connections.origin, *connections.destination})
        self.map.show_network(places, located(problem.tables["locations"]), [link(connection) for connection in shown])
        words = [
            f"<{formats.share(_ACCEPTANCE_STEPS[0], 0)}",
            *(f"≥{formats.share(step, 0)}" for step in _ACCEPTANCE_STEPS),
        ]
        steps = [] if by_family else list(zip(scale, words, strict=True))
        self._legend.show_entries([(None, "Width: units carried"), *steps])
        self.listing.show_listing(
            report.connections(plan).only("Connection", "Units carried", "Accepted by units", "Target", "Penalty")
        )

    def follow_selection(self) -> None:
        selection = self.session.selection
        self.map.selected_link = selection["connections"]
        self.map.selected_links = set(selection.all_of("connections"))
        self.map.selected_place = selection["locations"]
        self.map.redraw()
        self.listing.select_rows(commands.numbers_of(self.plan.problem.connections, selection.all_of("connections")))
        self._tools.enable(connection=bool(selection.chosen("connections")))
