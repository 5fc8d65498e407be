"""Yards, their parents and their links on the map, with the tables beside it."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from hinterland.planners.empty_wagons import network
from hinterland.planners.empty_wagons.tables import LINKS, YARDS
from hinterland.tables.schema import Column
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.charts.map_shapes import Link
from hinterland_desktop.editors.binding import Binding
from hinterland_desktop.editors.form import Form, ask_form
from hinterland_desktop.editors.network_editor import NetworkEditor
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.planners.changes import choice_of
from hinterland_desktop.planners.screen import DataPage
from hinterland_desktop.planners.tools import DELETE, Tool, Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_NEITHER = "Neither"


def _selected(session: Session) -> tuple[str, list[int]] | None:
    """The table and the rows of what was selected last, if that is links or yards. The map selects a yard's place."""
    chosen = session.selection.chosen
    for table, names in ((LINKS.name, chosen(LINKS.name)), (YARDS.name, chosen(YARDS.name) or chosen("locations"))):
        if rows := session.document.table(table).rows_named(names):
            return table, rows
    return None


def _delete(session: Session) -> None:
    if selected := _selected(session):
        table, rows = selected
        Binding(session, table).delete(np.sort(rows))


_DELETE = Tool(
    "Delete", _delete, symbol="trash-can-outline", keys=DELETE, tip="Delete the yard or link", needs="yard_or_link"
)


class NetworkPage(DataPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor = NetworkEditor(session, "yard", lambda name: network.with_yards(session.document.inputs, name))
        self.yards = TableEditor(
            Binding(session, "yards"), searchable=False, empty_text="Find a place on the left, or type here."
        )
        self.links = TableEditor(
            Binding(session, "links"), searchable=False, empty_text="Press Connect, then drag from one yard to another."
        )
        self._tabs = QTabWidget(documentMode=True)
        self._tabs.addTab(self.yards, "Yards")
        self._tabs.addTab(self.links, "Links")
        both = widgets.split("yard network", Qt.Orientation.Horizontal, (self.editor, 6), (self._tabs, 5))
        self.setLayout(widgets.column(both, margin=4))
        self.editor.linked.connect(lambda *ends: widgets.reported(lambda: self._connect(*ends))())
        self.editor.map.link_picked.connect(self._show_link)
        self._tools = Tools(self.editor.map, session, [_DELETE], self.editor.map)

    def refresh(self) -> None:
        """A link to a parent points at it; any other is dashed."""
        yards = self.session.document.table("yards")
        table = self.session.document.table("links")
        colours = theme.colours
        parent = dict(zip(yards["yard"], yards["parent"], strict=True))
        links = []
        for row, (start, end) in enumerate(zip(table["from_yard"], table["to_yard"], strict=True)):
            below, above = (end, start) if parent.get(end) == start else (start, end)
            is_to_parent = parent.get(below) == above
            km = formats.shown(table.cells["distance_km"].at(row))
            tip = f"{below} {'is under' if is_to_parent else '–'} {above}, {km} km"
            colour = colours.accent if is_to_parent else colours.series.orange
            links.append(Link(table.name_of(row), below, above, colour, width=1.5, dashed=not is_to_parent, tip=tip))
        heads = set(parent.values())
        hubs_then_bases = sorted(parent, key=lambda yard: (bool(parent[yard]), yard not in heads))
        self.editor.show_network(hubs_then_bases, links)

    def follow_selection(self) -> None:
        selection = self.session.selection
        self.editor.map.selected_place = selection["locations"]
        self.editor.map.selected_link = selection[LINKS.name] if selection.chosen(LINKS.name) else ""
        self.editor.map.redraw()
        self._tools.enable(yard_or_link=_selected(self.session) is not None)

    def _show_link(self, name: str) -> None:
        """The keys stay with the map, so that Del takes the link and not its distance."""
        self.session.select(LINKS.name, name)
        self._tabs.setCurrentWidget(self.links)
        for row in self.session.document.table(LINKS.name).rows_named([name]):
            self.links.show_cell(row, "distance_km")
        self.editor.map.setFocus()

    def _connect(self, start: str, end: str) -> None:
        document = self.session.document
        above = choice_of(Column("above", "Parent", "The one that the other hangs under."), (end, start, _NEITHER))
        form = Form([replace(LINKS.column("distance_km"), minimum=0.001), above])
        yards = document.table("yards")
        has_parent = any(yards["parent"][yards.where(yard=start)])
        form.write(
            {"distance_km": network.likely_km(document.inputs, start, end), "above": _NEITHER if has_parent else end}
        )
        if answers := ask_form(dialogs.Dialog(f"Link {start} and {end}", "Link"), form):
            parent = None if answers["above"] == _NEITHER else str(answers["above"])
            document.edit(
                f"Link {start} and {end}", network.link(document.inputs, start, end, answers["distance_km"], parent)
            )
