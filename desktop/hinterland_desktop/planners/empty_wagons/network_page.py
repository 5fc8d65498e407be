"""Yards, their parents and their links on the map, with the tables beside it."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from hinterland.planners.empty_wagons import network
from hinterland.planners.empty_wagons.tables import LINKS
from hinterland.tables.schema import Column
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.charts.map_shapes import Link
from hinterland_desktop.editors.binding import Binding
from hinterland_desktop.editors.form import Form, ask_form
from hinterland_desktop.editors.network_editor import NetworkEditor
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.planners.changes import choice_of
from hinterland_desktop.planners.screen import DataPage
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_NEITHER = "Neither"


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
            links.append(Link(str(row), below, above, colour, width=1.5, dashed=not is_to_parent, tip=tip))
        heads = set(parent.values())
        hubs_then_bases = sorted(parent, key=lambda yard: (bool(parent[yard]), yard not in heads))
        self.editor.show_network(hubs_then_bases, links)

    def follow_selection(self) -> None:
        self.editor.map.selected_place = self.session.selection["locations"]
        self.editor.map.redraw()

    def _show_link(self, name: str) -> None:
        self.editor.map.selected_link = name
        self.editor.map.redraw()
        self._tabs.setCurrentWidget(self.links)
        self.links.show_cell(int(name), "distance_km")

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
