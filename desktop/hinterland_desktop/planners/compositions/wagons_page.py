"""The fleet and its loading schemes: the grid, a picture of the wagon, and the probe."""

from collections.abc import Collection, Iterable, Mapping
from typing import TypeVar

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QSpinBox

from hinterland.errors import HinterlandError, quote
from hinterland.planners.compositions.catalogue import wagon_classes
from hinterland.planners.compositions.decks import Deck, Standing, longest_of
from hinterland.planners.compositions.edits import scheme_grid
from hinterland.planners.compositions.tables import LOADING_SCHEMES, POSITIONS
from hinterland.tables.arrays import Ints
from hinterland.tables.parsing import items_of
from hinterland.tables.schema import Column, Value
from hinterland.tables.table import Table
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.editors.binding import Binding, Marks
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.planners.compositions.probe import Probe
from hinterland_desktop.planners.compositions.unit_types import key_to, with_meaning
from hinterland_desktop.planners.compositions.wagon_drawing import Car, Unit
from hinterland_desktop.planners.compositions.wagon_strip import WagonStrip
from hinterland_desktop.planners.screen import DataPage
from hinterland_desktop.session.assumed_cells import Cell
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_USUAL_LENGTH_M = 20.0
_StoredCell = TypeVar("_StoredCell", bound=tuple[int, str | None])


class GridBinding(Binding):
    """One scheme, turned so that a combination is a row."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, LOADING_SCHEMES.name)
        self.scheme = ""

    @property
    def stored(self) -> Table:
        return super().table

    @property
    def table(self) -> Table:
        return scheme_grid.to_grid(self.stored, self.scheme)

    def presets(self, table: Table) -> dict[str, Value]:
        return {}

    def marks(self) -> Marks:
        marks = super().marks()
        return {place: marks[cell] for cell, place in self._places(marks).items()}

    def assumed(self) -> Mapping[Cell, str]:
        reasons = super().assumed()
        return {place: reasons[cell] for cell, place in self._places(reasons).items()}

    def confirm(self, cells: Collection[Cell]) -> None:
        super().confirm([cell for cell, place in self._places(super().assumed()).items() if place in cells])

    def _places(self, cells: Iterable[_StoredCell]) -> dict[_StoredCell, Cell]:
        """Where the grid shows each of these cells of the stored table. Those of other schemes are left out."""
        stored = self.stored
        rows, grid_rows = scheme_grid.grid_places(stored, self.scheme)
        grid_row = dict(zip(rows.tolist(), grid_rows.tolist(), strict=True))
        places = {}
        for cell in cells:
            row, column = cell
            if row in grid_row:
                is_of_position = column in ("shipment_types", "max_weight_kg")
                shown_in = f"{column}_{stored['position'][row]:.0f}" if is_of_position else "combination"
                places[cell] = (grid_row[row], shown_in)
        return places

    def suggestions(self, column: Column) -> list[str]:
        return (
            sorted(set(self.stored["shipment_types"].tolist()) - {""})
            if column.name.startswith("shipment_types")
            else []
        )

    def commit(self, label: str, table: Table) -> None:
        self.session.document.edit(label, {self.name: scheme_grid.from_grid(self.stored, self.scheme, table)})

    def delete(self, rows: Ints) -> None:
        self.commit(f"Delete {formats.counted(len(rows), 'combination')} of {self.scheme}", self.table.without(rows))


class WagonsPage(DataPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._binding = GridBinding(session)
        self._schemes = Binding(session, LOADING_SCHEMES.name)
        self.types = TableEditor(
            Binding(session, "wagon_types"),
            searchable=False,
            empty_text="No wagons yet. Press Add from the catalogue, or type here.",
        )
        self.catalogue = widgets.button("Add from the catalogue…", self._add_from_catalogue, "book-open-outline")
        self.types.bar.addWidget(self.catalogue)
        self.scheme = widgets.combo(letters=18)
        self.grid = TableEditor(self._binding, searchable=False, empty_text="Press New scheme for one of your own.")
        self.new = widgets.local_action(
            self, "New scheme", self._new, symbol="file-plus-outline", tip="A new scheme, as a copy of this one"
        )
        self.rename = widgets.local_action(self, "Rename", self._rename, symbol="rename-box", tip="Rename this scheme")
        self.delete = widgets.local_action(self, "Delete scheme", self._delete, symbol="delete-outline")
        self.types.bar.insertWidget(0, widgets.label("The fleet", bold=True))
        tools = (widgets.tool(action) for action in (self.new, self.rename, self.delete))
        heading = widgets.row(widgets.label("Loading scheme", bold=True), self.scheme, *tools, None)
        self.picture = WagonStrip(scales=(6.0, 30.0), is_picture=True)
        self.probe = Probe()
        self.key = widgets.label(tone="muted", wrap=True)
        self.picture.scroller.setFixedHeight(70)
        side = widgets.boxed(widgets.column(self.picture.scroller, self.probe, None))
        grid = widgets.boxed(widgets.column(heading, self.grid))
        below = widgets.split("scheme", Qt.Orientation.Horizontal, (grid, 5), (side, 2))
        halves = widgets.split("schemes", Qt.Orientation.Vertical, (self.types, 2), (below, 3))
        self.setLayout(widgets.column(halves, self.key, margin=6))
        self.scheme.activated.connect(lambda: session.select(LOADING_SCHEMES.name, self.scheme.currentText()))
        self.grid.view.selectionModel().currentRowChanged.connect(self._draw)
        self.probe.fitted.connect(self._show_combination)

    def refresh(self) -> None:
        names = dict.fromkeys(self._binding.stored["scheme"].tolist())
        widgets.refill(self.scheme, [(name, name) for name in names if name])
        for part in (self.rename, self.delete, self.grid.view):
            part.setEnabled(self.scheme.count() > 0)
        self.grid.model.refresh()
        lists = set(self._binding.stored["shipment_types"].tolist())
        self.key.setText(key_to(code for listed in lists for code in items_of(listed)))

    def follow_selection(self) -> None:
        self.scheme.setCurrentText(self.session.selection[LOADING_SCHEMES.name])
        if self._binding.scheme != self.scheme.currentText():
            self._binding.scheme = self.scheme.currentText()
            self.grid.model.refresh(afresh=True)
        self.probe.use(self._binding.stored, self._binding.scheme)
        self._draw()

    def _draw(self) -> None:
        grid = self.grid.model.table
        types = self.session.document.table("wagon_types")
        row = max(0, self.grid.view.current_row())
        users = types.take((types["scheme"] == self._binding.scheme) & (types["length_m"] > 0))
        length_m = float(users["length_m"][0]) if len(users) else _USUAL_LENGTH_M
        if not len(grid):
            self.picture.show_cars([])
            return
        name = " on ".join([*grid["combination"][row : row + 1], *users["wagon_type"][:1]])
        in_use = [position for position in range(1, POSITIONS + 1) if any(grid[f"shipment_types_{position}"])]
        deck = Deck(length_m, max(in_use, default=1))
        units = _positions_as_units(grid, row, deck)
        self.picture.show_cars([Car(0, name, length_m, units, is_articulated=deck.is_articulated)])

    def _show_combination(self, name: str) -> None:
        self.grid.view.go_to(int(self.grid.model.table.where(combination=name)[0]))

    def _unused_name(self, title: str, suggestion: str) -> str | None:
        name = dialogs.ask_name(title, "Its name:", suggestion)
        if name and name in self._binding.stored["scheme"]:
            raise HinterlandError(f"There is already a scheme called {quote(name)}.")
        return name

    def _new(self) -> None:
        stored = self._binding.stored
        if name := self._unused_name("New scheme", f"LS{self.scheme.count() + 1}"):
            copy = stored.take(stored.where(scheme=self._binding.scheme))
            rows = copy.put(np.arange(len(copy)), {"scheme": name})
            added = stored.appended(rows) if len(rows) else stored.with_row(scheme=name, combination="LC1", position=1)
            self._schemes.commit(f"Add the scheme {name}", added)
            self.session.select(LOADING_SCHEMES.name, name)

    def _rename(self) -> None:
        stored = self._binding.stored
        old = self._binding.scheme
        if name := self._unused_name("Rename the scheme", old):
            self._schemes.commit(f"Rename the scheme {old}", stored.put(stored.where(scheme=old), {"scheme": name}))
            self.session.select(LOADING_SCHEMES.name, name)

    def _delete(self) -> None:
        self._schemes.delete(self._binding.stored.where(scheme=self._binding.scheme))

    def _add_from_catalogue(self) -> None:
        classes = wagon_classes()
        choice = QListWidget()
        available = QSpinBox(maximum=100_000, value=20)
        choice.addItems(
            [f"{c.name}:  {c.about}, {formats.exact(c.length_m)} m, {formats.tonnes(c.tare_kg, 1)} t" for c in classes]
        )
        choice.setCurrentRow(0)
        choice.setMinimumSize(choice.sizeHintForColumn(0) + 30, choice.sizeHintForRow(0) * (len(classes) + 1))
        warning = "These figures are indicative, not a keeper's data. Check them against your own loading tables."
        dialog = dialogs.Dialog("Add a wagon type from the catalogue", "Add")
        dialog.fill(
            choice,
            widgets.row(widgets.label("Wagons available"), available, None),
            widgets.label(warning, "warning", wrap=True),
        )
        choice.itemDoubleClicked.connect(dialog.accept)
        if dialog.confirmed():
            built = classes[choice.currentRow()]
            document = self.session.document
            tables = scheme_grid.add_wagon_class(document.inputs, built, available.value())
            document.edit(f"Add {built.name}", tables)
            self.session.select("wagon_types", tables["wagon_types"]["wagon_type"][-1])


def _positions_as_units(grid: Table, row: int, deck: Deck) -> list[Unit]:
    """The positions that one combination uses, each as long as the longest type that it takes."""
    listed = {position: grid[f"shipment_types_{position}"][row] for position in range(1, POSITIONS + 1)}
    used = {position: items_of(types) for position, types in listed.items() if types}
    standing = [
        Standing(position - 1, longest_of(codes, deck.length_m / len(used))) for position, codes in used.items()
    ]
    units = []
    for (position, codes), stretch in zip(used.items(), deck.stretches(standing), strict=True):
        limit_kg = grid[f"max_weight_kg_{position}"][row]
        unit = Unit(
            key=position,
            name=listed[position],
            caption="" if np.isnan(limit_kg) else f"≤ {formats.exact(limit_kg / 1000)} t",
            stretch=stretch,
            colour=theme.colours.series[position - 1],
            tip=f"Position {position}: {', '.join(map(with_meaning, codes))}",
        )
        units.append(unit)
    return units
