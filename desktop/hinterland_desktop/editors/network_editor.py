"""Locations on the map, to add, move and link with the mouse. What a link means is the planner's business."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QStringListModel, Qt, Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QCompleter, QLineEdit, QWidget

from hinterland.errors import HinterlandError, quote
from hinterland.tables.shared import LOCATION, LOCATIONS
from hinterland.tables.table import Tables
from hinterland_desktop import dialogs, widgets
from hinterland_desktop.charts import basemap
from hinterland_desktop.charts.canvas import Gesture
from hinterland_desktop.charts.layout import located
from hinterland_desktop.charts.map_shapes import Link
from hinterland_desktop.charts.network_map import Linking, NetworkMap
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import icon
from hinterland_resources.places import Place


class NetworkEditor(QWidget):
    linked = Signal(str, str)

    def __init__(
        self, session: Session, thing: str = "terminal", along: Callable[[str], Tables] = lambda name: {}
    ) -> None:
        """`along` gives the planner's own tables with a place that is put on the map."""
        super().__init__()
        self._thing = thing
        self._along = along
        self._add = f"Add {thing}"
        self._modes = {
            "Move": ("cursor-move", f"Click to select. Drag a {thing} to move it, or the map to pan."),
            self._add: ("map-marker-plus-outline", f"Click where the {thing} is."),
            "Connect": ("vector-line", f"Drag from one {thing} to another."),
        }
        self.session = session
        self.map = NetworkMap()
        self.map.empty_text = f"Type a town in the box above, or press {self._add} and click on the map."
        self.map.on_grab = self._grab
        self._hint = widgets.elided_label(tone="muted")
        group = QActionGroup(self)
        self.modes = {
            name: widgets.action(self, name, self._show_mode, symbol=symbol, tip=tip)
            for name, (symbol, tip) in self._modes.items()
        }
        for mode in self.modes.values():
            group.addAction(mode).setCheckable(True)
        self.modes["Move"].trigger()
        self.search = QLineEdit(placeholderText="Find a place", clearButtonEnabled=True)
        self.search.addAction(icon("magnify"), QLineEdit.ActionPosition.LeadingPosition)
        self._found: dict[str, Place | None] = {}
        self._offers = QStringListModel(self)
        self.completer = QCompleter(self._offers, self)
        self.completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.completer.setWidget(self.search)
        self.completer.activated.connect(lambda words: widgets.reported(lambda: self._go_to(words))())
        self.search.textEdited.connect(self._suggest)
        self.search.returnPressed.connect(widgets.reported(self._go_to_first))
        self.tools = {name: widgets.tool(mode) for name, mode in self.modes.items()}
        self.setLayout(
            widgets.column(widgets.row(self.search, *self.tools.values(), self.map.fit_tool()), self.map, self._hint)
        )
        self.map.place_picked.connect(lambda name: session.select(LOCATIONS.name, name))
        self.map.blank_picked.connect(lambda north, east: widgets.reported(lambda: self._add_at(north, east))())

    def show_network(self, used: Iterable[str], links: Sequence[Link]) -> None:
        """`used` are the places that the planner's tables name. Those that only other planners use are left off."""
        document = self.session.document
        locations = document.table(LOCATIONS.name)
        own = document.planner.inputs
        others = {
            name
            for table in document.inputs.values()
            for column in table.spec.columns
            if table.spec not in own and (column.refers_to == LOCATION or table.spec.key == (column.name,))
            for name in table[column.name].tolist()
        }
        places = dict.fromkeys([*used, *sorted(set(locations["location"]) - others)])
        self.map.show_network([place for place in places if place], located(locations), links)

    def put(self, name: str, latitude: float, longitude: float) -> None:
        locations = self.session.document.table(LOCATIONS.name)
        place = {"latitude": latitude, "longitude": longitude}
        rows = locations.where(location=name)
        changed = locations.put(rows, place) if len(rows) else locations.with_row(location=name, **place)
        self.session.document.edit(
            f"{'Move' if name in self.map.places else 'Add'} {name}", {LOCATIONS.name: changed, **self._along(name)}
        )
        self.session.select(LOCATIONS.name, name)

    def _show_mode(self) -> None:
        self._hint.setText(next(tip for name, (_, tip) in self._modes.items() if self.modes[name].isChecked()))
        self.map.viewport().setCursor(
            Qt.CursorShape.ArrowCursor if self.modes["Move"].isChecked() else Qt.CursorShape.CrossCursor
        )

    def _grab(self, place: str) -> Gesture:
        return Linking(self.map, place, self.linked.emit) if self.modes["Connect"].isChecked() else _Moving(self, place)

    def _add_at(self, latitude: float, longitude: float) -> None:
        if self.modes[self._add].isChecked() and (
            name := dialogs.ask_name(
                f"Add a {self._thing}", "Its name:", basemap.nearest_place(latitude, longitude).name
            )
        ):
            if len(self.session.document.table(LOCATIONS.name).where(location=name)):
                raise HinterlandError(f"There is already a place called {quote(name)}. Drag it to move it.")
            self.put(name, latitude, longitude)

    def _suggest(self, text: str) -> None:
        own = [name for name in self.map.places if text.strip() and text.strip().casefold() in name.casefold()]
        towns = {f"Add {town.name} ({town.country})": town for town in reversed(basemap.find_places(text))}
        self._found = {**dict.fromkeys(own[:8]), **dict(reversed(towns.items()))}
        self._offers.setStringList(list(self._found))
        self.completer.complete()

    def _go_to_first(self) -> None:
        popup = self.completer.popup()
        if popup and self.search.text() and not popup.currentIndex().isValid():
            popup.hide()
            if not self._found:
                raise HinterlandError(
                    f"{quote(self.search.text())} is not in the list of towns. Press {self._add} and click on the map."
                )
            self._go_to(next(iter(self._found)))

    def _go_to(self, words: str) -> None:
        if words not in self._found:
            return
        town = self._found[words]
        self._found = {}
        self.search.clear()
        if town and town.name not in located(self.session.document.table(LOCATIONS.name)):
            self.put(town.name, town.latitude, town.longitude)
        name = town.name if town else words
        self.session.select(LOCATIONS.name, name)
        self.map.reveal(name)


@dataclass
class _Moving:
    editor: NetworkEditor
    place: str

    def move(self, point: QPointF) -> None:
        self.editor.map.moved = self.place, point
        self.editor.map.redraw()

    def drop(self, point: QPointF) -> None:
        self.editor.map.moved = None
        self.editor.map.redraw()
        widgets.reported(lambda: self.editor.put(self.place, *self.editor.map.coordinates_at(point)))()
