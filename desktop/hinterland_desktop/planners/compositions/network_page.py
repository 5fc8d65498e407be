"""Terminals and connections on the map, with their tables beside it."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from hinterland.planners.compositions.edits import network
from hinterland.planners.compositions.tables import CONNECTIONS
from hinterland.tables.arrays import numbering
from hinterland.tables.schema import Column, Kind
from hinterland_desktop import dialogs, formats, weights, widgets
from hinterland_desktop.charts.map_shapes import Link
from hinterland_desktop.editors.binding import Binding, Scope
from hinterland_desktop.editors.form import Form, ask_form
from hinterland_desktop.editors.network_editor import NetworkEditor
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.compositions.services_dialog import make_services
from hinterland_desktop.planners.screen import DataPage
from hinterland_desktop.planners.tools import DELETE, Tool, Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_FURTHER_COLUMNS = (
    CONNECTIONS.column("leg"),
    Column("both_ways", "The way back too", "Trainsets have to come home.", Kind.YES_NO, default="yes"),
)


def _delete_selected(session: Session) -> None:
    binding = Binding(session, "connections" if session.selection.chosen("connections") else "locations")
    binding.delete(np.array(changes.selected_rows(session, binding.table, "a connection or a listed terminal")))


_TOOLS = (
    Tool(
        "Weekly services…",
        make_services,
        symbol="calendar-week",
        keys="Ins",
        tip="Give the connection services",
        needs="connection",
        is_default=True,
    ),
    Tool(
        "Delete",
        _delete_selected,
        symbol="trash-can-outline",
        keys=DELETE,
        tip="Delete the selected connection or terminal",
        needs="thing",
    ),
)


class NetworkPage(DataPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor = NetworkEditor(session)
        self.connections = TableEditor(
            Binding(session, "connections"),
            searchable=False,
            empty_text="Press Connect, then drag from one terminal to another.",
        )
        self.terminals = TableEditor(
            Binding(session, "locations"), searchable=False, empty_text="Find a place on the left, or type here."
        )
        self.services = TableEditor(
            Binding(session, "services"), searchable=False, empty_text="Select a connection, and press Weekly services."
        )
        self.weekly = widgets.button("Weekly services…", lambda: make_services(session), "calendar-week")
        self._about_services = widgets.elided_label(bold=True)
        tabs = QTabWidget(documentMode=True)
        tabs.addTab(self.connections, "Connections")
        tabs.addTab(self.terminals, "Terminals")
        heading = widgets.row(self._about_services, self.weekly)
        heading.setStretch(0, 1)
        tables = widgets.split(
            "network tables",
            Qt.Orientation.Vertical,
            (tabs, 1),
            (widgets.boxed(widgets.column(heading, self.services)), 1),
        )
        self.setLayout(
            widgets.column(widgets.split("network", Qt.Orientation.Horizontal, (self.editor, 6), (tables, 5)), margin=4)
        )
        self.tools = Tools(self.editor.map, session, _TOOLS, self.editor.map)
        self.editor.map.activated.connect(self.tools.run_default)
        self.editor.map.link_picked.connect(lambda name: session.select("connections", name))
        self.editor.map.blank_picked.connect(lambda: session.select("connections", ""))
        self.editor.linked.connect(lambda *ends: widgets.reported(lambda: self._connect(*ends))())

    def refresh(self) -> None:
        table = self.session.document.table("connections")
        series = theme.colours.series
        families = numbering(dict.fromkeys([*self.session.document.table("families")["family"], *table["family"]]))
        links = [
            Link(
                name,
                origin,
                end,
                series[families[family] % len(series)],
                dashed=leg == "long",
                tip=f"{name} of {family}, {leg} leg\n{origin} – {end}",
            )
            for name, family, origin, end, leg in zip(
                *(table[c] for c in ("connection", "family", "origin", "destination", "leg")), strict=True
            )
        ]
        self.editor.show_network([*table["origin"], *table["destination"]], links)
        self.weekly.setEnabled(len(table) > 0)

    def follow_selection(self) -> None:
        selection = self.session.selection
        shown = self.editor.map
        shown.selected_link = selection["connections"]
        shown.selected_place = selection["locations"]
        table = self.session.document.table("connections")
        shown.in_front = (
            set(table["connection"][table.where(family=selection["families"])]) if selection["connections"] else set()
        )
        shown.redraw()
        has_connection = bool(selection.chosen("connections"))
        self.tools.enable(connection=has_connection, thing=has_connection or bool(selection.chosen("locations")))
        is_known = selection["connections"] in table["connection"]
        self.services.limit_to(Scope("connection", (selection["connections"],), ("connection",)) if is_known else None)
        self._about_services.setText(f"Services of {selection['connections']}" if is_known else "Services")

    def _connect(self, origin: str, destination: str) -> None:
        document = self.session.document
        families = document.table("families")["family"].tolist()
        form = Form([_family_column(), *_FURTHER_COLUMNS], suggestions={"family": families})
        form.write({"family": self.session.selection["families"] or (families[0] if families else "F01")})
        if answers := ask_form(dialogs.Dialog(f"Connect {origin} to {destination}", "Connect"), form):
            leg = str(answers["leg"])
            both_ways = answers["both_ways"] == "yes"
            tables = network.connect(
                document.inputs, origin, destination, str(answers["family"]), leg=leg, both_ways=both_ways
            )
            first_new_row = len(document.table("connections"))
            document.edit(f"Connect {origin} to {destination}", tables)
            self.session.select("connections", tables["connections"]["connection"][first_new_row])


def _family_column() -> Column:
    usual = network.USUAL_FAMILY
    about = (
        f"Whose trainsets run it. A new name makes a family, for which {formats.number(usual['max_length_m'])} m, "
        f"{weights.written(usual['max_weight_kg'])} and {formats.counted(usual['trainsets'], 'trainset')} are assumed. "
        "Weekly services then sets the trainsets to what the timetable needs. Check the rest on the page Families."
    )
    return Column("family", "Family", about)
