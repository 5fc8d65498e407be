"""Typing into the cells of a table, with a spreadsheet's keys."""

from datetime import date, datetime
from functools import cache

import numpy as np
from PySide6.QtCore import QAbstractItemModel, QEvent, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemDelegate,
    QAbstractItemView,
    QApplication,
    QStyleOptionViewItem,
    QWidget,
)

from hinterland.tables.cells import Cells
from hinterland.tables.short_times import usual_day
from hinterland_desktop import formats, open_edit, weights, widgets
from hinterland_desktop.editors.fields import TimeField, line_of, make_typed_field, read_as_written, write_field
from hinterland_desktop.editors.grid_cells import WholeFigures
from hinterland_desktop.editors.grid_view import GridView
from hinterland_desktop.editors.table_model import TableModel
from hinterland_desktop.item_models import Index

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_TAB = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_UP_AND_DOWN = (Qt.Key.Key_Up, Qt.Key.Key_Down)
_LEFT_AND_RIGHT = (Qt.Key.Key_Left, Qt.Key.Key_Right)
_WHY_ROW_1 = "The headings are row 1, as in a spreadsheet. Problems and exports give the rows the same numbers."
_ROOM_BESIDE_TEXT = 40
"""For the cursor, and for the button of a calendar or a drop-down."""


class EditableGrid(GridView):
    """Enter moves down, Tab right, and Shift reverses them. Enter after Tabs returns to the column they began in."""

    cells_pasted = Signal()
    """Several cells were pasted into an open one, and belong in the grid."""

    def __init__(self, model: TableModel, empty_text: str) -> None:
        super().__init__(model, empty_text)
        self._delegate = _CellDelegate(model, self)
        self.setItemDelegate(self._delegate)
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self._tabbed_from = 0
        self._tabbed_to = (-1, -1)
        """The row and column that the last Tab led to."""
        self.is_overtyping = False
        """Whether the open edit began with a letter rather than with F2, so that the arrows leave the cell."""
        self._headings_number = widgets.label(" 1")
        self._headings_number.setToolTip(formats.tooltip(_WHY_ROW_1))
        if corner := self.findChild(QAbstractButton):
            corner.setLayout(widgets.row(self._headings_number))
        open_edit.typing.finishing.connect(self.finish_edit)

    def number_the_headings(self, is_shown: bool) -> None:
        """The 1 in the corner shows why the rows count from 2."""
        self._headings_number.setVisible(is_shown)

    def finish_edit(self) -> None:
        """The field closes first, since a new row rearranges the grid and would take the focus with it."""
        index = self.currentIndex()
        if self.state() == QAbstractItemView.State.EditingState and (field := self.indexWidget(index)):
            cells = self._delegate.read(field, index)
            self.closeEditor(field, _CellDelegate.EndEditHint.NoHint)
            self._delegate.store(cells, index)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and _is_plain(event, _TAB):
            self._tab(is_back=event.key() == Qt.Key.Key_Backtab or _has_shift(event))
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if _is_plain(event, _ENTER):
            self._enter(is_back=_has_shift(event))
        elif self.state() == QAbstractItemView.State.EditingState:
            super().keyPressEvent(event)
        else:
            super().keyPressEvent(event)
            self.is_overtyping = self.state() == QAbstractItemView.State.EditingState and bool(event.text())

    def closeEditor(self, editor: QWidget, hint: "_CellDelegate.EndEditHint") -> None:
        self.is_overtyping = False
        super().closeEditor(editor, hint)

    def _enter(self, *, is_back: bool) -> None:
        row, column = self._place_of_cursor()
        if (row, column) == self._tabbed_to and not is_back:
            column = self._tabbed_from
        self._tabbed_to = (-1, -1)
        self._move_to(row + (-1 if is_back else 1), column)

    def _tab(self, *, is_back: bool) -> None:
        """From the end of a row it goes on in the next."""
        row, column = self._place_of_cursor()
        if (row, column) != self._tabbed_to:
            self._tabbed_from = column
        width = self.source.columnCount()
        cell = min(max(0, row * width + column + (-1 if is_back else 1)), self.source.rowCount() * width - 1)
        self._tabbed_to = divmod(cell, width)
        self._move_to(*self._tabbed_to)

    def _place_of_cursor(self) -> tuple[int, int]:
        index = self.currentIndex()
        return max(0, index.row()), max(0, index.column())

    def _move_to(self, row: int, column: int) -> None:
        self.select_cell(self.source.index(min(max(0, row), self.source.rowCount() - 1), column))


class _CellDelegate(WholeFigures):
    def __init__(self, model: TableModel, grid: EditableGrid) -> None:
        super().__init__(grid)
        self._model = model
        self._grid = grid

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._model.declared[index.column()]
        field = make_typed_field(column, column.options or self._model.binding.suggestions(column), parent)
        if isinstance(field, TimeField):
            place = index.row(), index.column()
            field.day = cache(lambda: self._day_near(self._model.index(*place)))
        if line := line_of(field):
            line.textEdited.connect(lambda text: _widen(field, text))
        return field

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if editor.property("filled"):  # A repaint of the model must not wipe what is being typed.
            return
        editor.setProperty("filled", True)
        write_field(editor, self._model.declared[index.column()], self._model.stored(index))
        if line := line_of(editor):
            line.selectAll()

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        super().updateEditorGeometry(editor, option, index)
        if line := line_of(editor):
            _widen(editor, line.text())

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        self.store(self.read(editor, index), index)

    def read(self, field: QWidget, index: Index) -> Cells:
        return read_as_written(field, self._model.declared[index.column()])

    def store(self, cells: Cells, index: Index) -> None:
        """A field that was only opened changes nothing, and makes no row."""
        column = self._model.declared[index.column()]
        before = self._model.stored(index)
        is_changed = weights.shown_value(column, cells.at(0)) != weights.shown_value(column, before)
        if is_changed and (before is not None or not column.options or cells.at(0) != column.default):
            label = f"Edit {column.label.lower()} in {self._model.table.spec.label}"
            positions = np.array([index.row()])
            widgets.reported(lambda: self._model.write(label, positions, {column.name: cells}))()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A key that leaves the cell enters what was typed, and then does what it does in the grid."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.matches(QKeySequence.StandardKey.Paste) and _has_several_cells(QApplication.clipboard().text()):
                self.closeEditor.emit(watched, QAbstractItemDelegate.EndEditHint.NoHint)
                self._grid.cells_pasted.emit()
                return True
            leaving: tuple[Qt.Key, ...] = (*_ENTER, *_TAB)
            if self._grid.is_overtyping:
                leaving += (*_UP_AND_DOWN, *(() if _has_shift(event) else _LEFT_AND_RIGHT))
            if _is_plain(event, leaving):
                self._grid.finish_edit()
                QApplication.sendEvent(self._grid, QKeyEvent(event.type(), event.key(), event.modifiers()))
                return True
        return super().eventFilter(watched, event)

    def _day_near(self, index: QModelIndex) -> date:
        """Where the calendar opens."""
        row = [index, *map(index.siblingAtColumn, range(self._model.columnCount()))]
        known = next((value for value in map(self._model.stored, row) if isinstance(value, datetime)), None)
        return known.date() if known else usual_day([self._model.table, *self._model.binding.neighbours()])


def _widen(field: QWidget, text: str) -> None:
    """The field grows over the cells to its right, as far as there is room."""
    wanted = field.fontMetrics().horizontalAdvance(text) + _ROOM_BESIDE_TEXT
    if grid := field.parentWidget():
        field.resize(max(field.width(), min(wanted, grid.width() - field.x())), field.height())


def _has_several_cells(text: str) -> bool:
    return any(separator in text.strip() for separator in "\t\n")


def _is_plain(event: QKeyEvent, keys: tuple[Qt.Key, ...]) -> bool:
    """Whether it is one of these keys, alone or with Shift."""
    others = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
    return event.key() in keys and not event.modifiers() & others


def _has_shift(event: QKeyEvent) -> bool:
    return bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
