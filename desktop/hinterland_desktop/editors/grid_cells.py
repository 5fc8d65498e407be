"""How wide the columns of a grid are, and what a cell shows that has too little room."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QHelpEvent, QPainter
from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QToolTip

from hinterland.tables.arrays import Ints
from hinterland_desktop import formats
from hinterland_desktop.editors.columns_model import ColumnsModel, Shown
from hinterland_desktop.item_models import Index

_NO_ROOM = "###"
_SAMPLE_ROWS = 30
_FIRST_ROWS = 12
"""They are measured too, since an even spread alone can miss values that take turns."""
_WIDTH_WHILE_EMPTY = {"M": 150, "O": 90}
"""Of a column of times and of one of text, by numpy's letters for them."""
_WIDTH_OF_A_NUMBER = 40
_WIDEST = 420
_PADDING = 20
_SORT_MARK = 12
_TEXT_MARGINS = 8


class WholeFigures(QStyledItemDelegate):
    """A number is shown whole or as ###, since 474 without its last digit is another number.

    That holds at the edge of the view too, where any other text ends in an ellipsis.
    """

    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        in_view = QStyleOptionViewItem(option)
        in_view.rect.setLeft(max(0, option.rect.left()))
        in_view.rect.setRight(min(self._view.viewport().width() - 1, option.rect.right()))
        super().paint(painter, in_view, index)

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        model = index.model()
        is_number = isinstance(model, ColumnsModel) and model.columns[index.column()].is_numeric
        if is_number and option.text and option.rect.isValid() and not _fits(option.text, option.rect.width(), option):
            option.text = _NO_ROOM

    def helpEvent(self, event: QHelpEvent, view: QAbstractItemView, option: QStyleOptionViewItem, index: Index) -> bool:
        """A cell without a tooltip of its own shows there what it has no room for."""
        text = index.data() or ""
        room = option.rect.intersected(view.viewport().rect()).width()
        if text and not index.data(Qt.ItemDataRole.ToolTipRole) and not _fits(text, room, option):
            QToolTip.showText(event.globalPos(), formats.tooltip(text), view)
            return True
        return super().helpEvent(event, view, option, index)


def _fits(text: str, room: int, option: QStyleOptionViewItem) -> bool:
    return option.fontMetrics.horizontalAdvance(text) + _TEXT_MARGINS <= room


class ColumnWidths:
    """New columns get the width that they need. After that, one widens whenever it gets a longer value than it had."""

    def __init__(self, view: QTableView, model: ColumnsModel) -> None:
        self._view = view
        self._model = model
        self._fitted_for: tuple[list[str], bool] | None = None
        self._needed: dict[int, int] = {}
        self._measured: dict[int, tuple[object, Ints]] = {}
        """By column, the values and the rows that were looked at last."""

    def fit(self) -> None:
        model = self._model
        state = [column.heading for column in model.columns], len(model.scope) > 0
        is_new = state != self._fitted_for
        if is_new:
            self._fitted_for = state
            self._needed.clear()
            self._measured.clear()
        for number, column in enumerate(model.columns):
            if self._is_measured(number, column):
                continue
            self._measured[number] = column.cells.values, model.scope
            needed = self._width_for(column)
            if needed > self._needed.get(number, 0):
                self._needed[number] = needed
                self._view.setColumnWidth(number, needed if is_new else max(needed, self._view.columnWidth(number)))

    def _is_measured(self, number: int, column: Shown) -> bool:
        values, scope = self._measured.get(number, (None, self._model.scope))
        return values is column.cells.values and np.array_equal(scope, self._model.scope)

    def _width_for(self, column: Shown) -> int:
        metrics = self._view.fontMetrics()
        values = set(column.cells.take(self._telling_rows(column)).to_list())
        widths = [metrics.horizontalAdvance(formats.shown(value, column.style)) for value in values]
        least = 0 if values else _WIDTH_WHILE_EMPTY.get(column.cells.values.dtype.kind, _WIDTH_OF_A_NUMBER)
        widest = max([metrics.horizontalAdvance(column.heading) + _SORT_MARK, *widths])
        return min(_WIDEST, max(least, widest + _PADDING))

    def _telling_rows(self, column: Shown) -> Ints:
        """A sample, the row of the cursor, and the rows that are likely to be the longest."""
        model = self._model
        scope = model.scope
        cursor = max(0, self._view.currentIndex().row())
        rows = [scope[:_FIRST_ROWS], scope[:: max(1, len(scope) // _SAMPLE_ROWS)], model.order[cursor : cursor + 1]]
        filled = scope[~column.cells.missing()[scope]]
        if len(filled):
            values = column.cells.values[filled]
            sizes = np.fromiter(map(len, values), np.int64, len(values)) if values.dtype == object else values
            rows.append(filled[[sizes.argmin(), sizes.argmax()]])
        return np.concatenate(rows)
