"""A declared table as an editable model. Its last row is blank, for typing a new one."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont

from hinterland.tables.arrays import Ints
from hinterland.tables.cells import Cells
from hinterland.tables.report import Style
from hinterland.tables.schema import Column, Value
from hinterland.tables.table import Table
from hinterland_desktop import formats, weights
from hinterland_desktop.editors import time_lists
from hinterland_desktop.editors.binding import Binding, Marks
from hinterland_desktop.editors.columns_model import ColumnsModel, Shown
from hinterland_desktop.editors.confirming import explanation
from hinterland_desktop.item_models import ROOT, Index, Role
from hinterland_desktop.session.assumed_cells import Cell
from hinterland_desktop.theme import theme, wash

_DISPLAY = Role.DisplayRole.value
_FOREGROUND = Role.ForegroundRole.value
_BACKGROUND = Role.BackgroundRole.value
_TOOLTIP = Role.ToolTipRole.value
_FONT = Role.FontRole.value
_GRIP = " ⋮"
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class TableModel(ColumnsModel):
    def __init__(self, binding: Binding) -> None:
        super().__init__()
        self.binding = binding
        self.table = Table.of(binding.table.spec, {})
        self.declared: list[Column] = []
        self._marks: Marks = {}
        self._assumed: Mapping[Cell, str] = {}

    def refresh(self, *, afresh: bool = False) -> None:
        """Rows keep their places while they are edited, even if they no longer match the sorting or filter."""
        old = self.table
        table = self.binding.table
        scope = self.binding.rows(table)
        order = None
        if not afresh and len(self.scope) and len(scope):
            shown = old.ids[self.order]
            now = table.ids[scope]
            kept = shown[np.isin(shown, now)]
            added = now[~np.isin(now, old.ids[self.scope])]
            ids = np.concatenate([kept, added])
            order = np.searchsorted(table.ids, ids if self._sorting[0] >= 0 else np.sort(ids))
        self.table = table
        self._marks = self.binding.marks()
        self._assumed = self.binding.assumed()
        self.declared = [table.spec.column(name) for name in self.binding.columns(table)]
        self.show([_shown(column, table.cells[column.name]) for column in self.declared], scope, order)

    @property
    def is_whole_table(self) -> bool:
        """Whether its rows are those of a stored table, and not a part or a rearrangement of them."""
        return self.binding.scope is None and self.table.name == self.binding.name

    def stored(self, index: Index) -> Value:
        """What the table holds in a cell: a weight in kg, whatever is shown."""
        cells = self.table.cells[self.declared[index.column()].name]
        return cells.at(self.order[index.row()]) if index.row() < len(self.order) else None

    def write(self, label: str, positions: Ints, cells: Mapping[str, Cells]) -> None:
        """Put cells in the rows at these places on screen. Places past the last row make new rows."""
        table = self.table
        new_rows = int(np.sum(positions >= len(self.order)))
        if new_rows:
            presets = self.binding.presets(table)
            blank = Table.of(table.spec, {table.columns[0]: [None] * new_rows})
            table = table.appended(blank.put(np.arange(new_rows), presets))
        rows = np.concatenate([self.order, np.arange(len(self.table), len(table))])[positions]
        self.binding.commit(label, table.put(rows, cells))

    def assumed_among(self, rows: Ints, columns: Collection[int]) -> Iterator[Cell]:
        """The assumed cells in these rows of the table and these columns on screen."""
        names = {self.declared[column].name for column in columns}
        wanted = set(rows.tolist()) if self._assumed else set()
        return ((row, name) for row, name in self._assumed if row in wanted and name in names)

    def row_heading(self, position: int, role: int) -> Any:
        """The number that problems and exports give the row. As in a spreadsheet, a filter colours the numbers.

        Where a page shows only part of a table, the numbers would skip for no visible reason, so they are tooltips.
        """
        if position >= len(self.order):
            return "+" if role == _DISPLAY else None
        number = self.table.row_number(int(self.order[position]))
        if role == _DISPLAY:
            return number if self.is_whole_table else _GRIP
        if role == _TOOLTIP and self.binding.scope:
            return formats.tooltip(f"Row {formats.number(number)} of {self.table.spec.label}")
        is_filtered = len(self.order) < len(self.scope)
        return QColor(theme.colours.accent) if role == _FOREGROUND and is_filtered else None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order) + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if index.row() >= len(self.order):
            return None
        if role in (_BACKGROUND, _TOOLTIP, _FONT):
            return self._look(int(self.order[index.row()]), self.declared[index.column()].name, role)
        if role in (_DISPLAY, _FOREGROUND) and self.value(index) is None:
            meant = self.binding.when_empty(self.table, int(self.order[index.row()]), self.declared[index.column()])
            if meant is not None:
                return formats.shown(meant) if role == _DISPLAY else QColor(theme.colours.muted)
        if role == _DISPLAY and self.declared[index.column()].lists_times:
            return time_lists.written(str(self.value(index) or ""))
        return super().data(index, role)

    def _look(self, row: int, column: str, role: int) -> QColor | QFont | str | None:
        """The ground, font or tooltip of a cell that has a fault or is assumed. A fault comes first."""
        message = self._marks.get((row, column)) or self._marks.get((row, None))
        reason = self._assumed.get((row, column))
        if message and role != _FONT:
            return wash(theme.colours.error, 0.3) if role == _BACKGROUND else formats.tooltip(message)
        if reason is None:
            return None
        if role == _FONT:
            font = QFont()
            font.setItalic(True)
            return font
        return QColor(theme.colours.assumed) if role == _BACKGROUND else formats.tooltip(explanation(reason))


def _shown(column: Column, cells: Cells) -> Shown:
    return Shown(weights.heading(column), weights.shown_cells(column, cells), Style.of(column.kind), column.help)
