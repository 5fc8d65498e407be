"""A declared table as an editable model. Its last row is blank, for typing a new one."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractItemModel, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from hinterland.tables.arrays import Ints
from hinterland.tables.cells import Cells
from hinterland.tables.report import Style
from hinterland.tables.schema import Column, Kind
from hinterland.tables.table import Table
from hinterland_desktop import formats, widgets
from hinterland_desktop.editors.binding import Binding, Marks
from hinterland_desktop.editors.columns_model import ROOT, ColumnsModel, Index, Role, Shown
from hinterland_desktop.editors.fields import make_field, read_field, write_field
from hinterland_desktop.theme import theme, wash

_DISPLAY, _FOREGROUND = Role.DisplayRole.value, Role.ForegroundRole.value
_BACKGROUND, _TOOLTIP = Role.BackgroundRole.value, Role.ToolTipRole.value
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class TableModel(ColumnsModel):
    def __init__(self, binding: Binding) -> None:
        super().__init__()
        self.binding = binding
        self.table = Table.of(binding.table.spec, {})
        self.declared: list[Column] = []
        self._marks: Marks = {}

    def refresh(self, *, afresh: bool = False) -> None:
        """Rows keep their places while they are edited, even if they no longer match the sorting or filter."""
        old, table = self.table, self.binding.table
        scope, order = self.binding.rows(table), None
        if not afresh and len(self.scope) and len(scope):
            shown, now = old.ids[self.order], table.ids[scope]
            kept, added = shown[np.isin(shown, now)], now[~np.isin(now, old.ids[self.scope])]
            ids = np.concatenate([kept, added])
            order = np.searchsorted(table.ids, ids if self._sorting[0] >= 0 else np.sort(ids))
        self.table, self._marks = table, self.binding.marks()
        self.declared = [table.spec.column(name) for name in self.binding.columns(table)]
        self.show(
            [Shown(c.heading, table.cells[c.name], Style.of(c.kind), c.help) for c in self.declared], scope, order
        )

    def write(self, label: str, positions: Ints, cells: Mapping[str, Cells]) -> None:
        """Put cells in the rows at these places on screen. Places past the last row make new rows."""
        table, new_rows = self.table, int(np.sum(positions >= len(self.order)))
        if new_rows:
            presets = self.binding.presets(table)
            blank = Table.of(table.spec, {table.columns[0]: [None] * new_rows})
            table = table.appended(blank.put(np.arange(new_rows), presets))
        rows = np.concatenate([self.order, np.arange(len(self.table), len(table))])[positions]
        self.binding.commit(label, table.put(rows, cells))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order) + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if index.row() >= len(self.order):
            return None
        if role in (_BACKGROUND, _TOOLTIP):
            row, column = int(self.order[index.row()]), self.declared[index.column()]
            message = self._marks.get((row, column.name)) or self._marks.get((row, None))
            return message and (wash(theme.colours.error, 0.3) if role == _BACKGROUND else formats.tooltip(message))
        if (
            role in (_DISPLAY, _FOREGROUND)
            and (default := self.declared[index.column()].default) is not None
            and self.value(index) is None
        ):
            return formats.shown(default) if role == _DISPLAY else QColor(theme.colours.muted)
        return super().data(index, role)


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: TableModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._model.declared[index.column()]
        return make_field(column, self._model.binding.suggestions(column), parent)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if editor.property("filled"):  # A repaint of the model must not wipe what is being typed.
            return
        editor.setProperty("filled", True)
        column, value = self._model.declared[index.column()], self._model.value(index)
        if column.kind is Kind.TIME and value is None and index.row():
            value = self._model.value(index.sibling(index.row() - 1, index.column()))
        write_field(editor, column, value)
        if isinstance(editor, QComboBox) and (line := editor.lineEdit()):
            line.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        column = self._model.declared[index.column()]
        cells, before = read_field(editor, column), self._model.value(index)
        if cells.at(0) != before and (before is not None or not column.options or cells.at(0) != column.default):
            label = f"Edit {column.label.lower()} in {self._model.table.spec.label}"
            positions = np.array([index.row()])
            widgets.reported(lambda: self._model.write(label, positions, {column.name: cells}))()
