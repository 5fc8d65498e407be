"""The table view that all tables and lists share: selection, copying, sorting and the keys that move far."""

import csv
import io

import numpy as np
from PySide6.QtCore import QItemSelectionModel, QModelIndex, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QHeaderView, QTableView

from hinterland.exchange.guard import guarded
from hinterland.tables.arrays import Bools, Ints
from hinterland_desktop import formats, widgets
from hinterland_desktop.editors.columns_model import ColumnsModel
from hinterland_desktop.editors.grid_cells import ColumnWidths, WholeFigures
from hinterland_desktop.theme import theme

_ARROWS = {Qt.Key.Key_Up: (-1, 0), Qt.Key.Key_Down: (1, 0), Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1)}
"""The rows and columns by which each moves."""


class _RowNumbers(QHeaderView):
    """As wide as the highest number. Qt would ask the model about 200 rows, again at every change of layout."""

    def __init__(self, source: ColumnsModel) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._source = source
        self.setSectionsClickable(True)
        self.setHighlightSections(True)

    def sizeHint(self) -> QSize:
        order = self._source.order
        return self.sectionSizeFromContents(int(order.argmax()) if len(order) else 0) if self.count() else QSize(0, 0)


class GridView(QTableView):
    def __init__(self, model: ColumnsModel, empty_text: str = "") -> None:
        super().__init__()
        self.source = model
        self.empty_text = empty_text
        self.setVerticalHeader(_RowNumbers(model))
        self.setModel(model)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.horizontalHeader()
        header.setHighlightSections(False)  # Or Qt walks every row to see whether a column is selected.
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        widgets.local_action(self, "Copy", self.copy, symbol="content-copy", keys=QKeySequence.StandardKey.Copy)
        widgets.local_action(self, "Copy with headings", lambda: self.copy(headings=True))
        self.setItemDelegate(WholeFigures(self))
        self._widths = ColumnWidths(self, model)
        self._leap: tuple[int, int] | None = None
        """Where the key that is being handled takes the cursor, if that is not the next cell."""
        self._place = (-1, 0, 0, 0)
        model.about_to_rearrange.connect(self._remember_place)
        model.rearranged.connect(self._restore_place)
        model.dataChanged.connect(self._fit_columns)

    def selected_block(self) -> tuple[Ints, list[int]]:
        """The positions of the selected rows, and the selected columns. The blank row for typing is left out."""
        selection = self.selectionModel().selection()
        ranges = [selection.at(index) for index in range(selection.count())]
        rows = np.unique(np.concatenate([[], *(np.arange(r.top(), r.bottom() + 1) for r in ranges)])).astype(np.int64)
        columns = sorted({column for r in ranges for column in range(r.left(), r.right() + 1)})
        return rows[rows < len(self.source.order)], columns

    def selected_rows(self) -> Ints:
        return self.source.order[self.selected_block()[0]]

    def current_row(self) -> int:
        position = self.currentIndex().row()
        return int(self.source.order[position]) if 0 <= position < len(self.source.order) else -1

    def go_to(self, row: int, column: int | None = None) -> None:
        position = self.source.position_of(row)
        index = self.source.index(position, max(0, self.currentIndex().column()) if column is None else column)
        self.setCurrentIndex(index)
        self.scrollTo(index)

    def select_cell(self, index: QModelIndex) -> None:
        """Only this one, whatever keys are held down."""
        flags = QItemSelectionModel.SelectionFlag
        by_rows = self.selectionBehavior() == QAbstractItemView.SelectionBehavior.SelectRows
        self.selectionModel().setCurrentIndex(index, flags.ClearAndSelect | (flags.Rows if by_rows else flags.NoUpdate))
        self.scrollTo(index)

    def copy(self, headings: bool = False) -> None:
        positions, columns = self.selected_block()
        chosen = [self.source.columns[column] for column in columns]
        rows = self.source.order[positions]
        lines = [column.cells.take(rows).to_list() for column in chosen]
        if headings:
            lines = [[column.heading, *line] for column, line in zip(chosen, lines, strict=True)]
        text = io.StringIO()
        cells = ([guarded(v) if isinstance(v, str) else formats.for_excel(v) for v in line] for line in lines)
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(zip(*cells, strict=True))
        QApplication.clipboard().setText(text.getvalue())

    def _remember_place(self) -> None:
        index = self.currentIndex()
        self._place = (
            index.row(),
            index.column(),
            self.verticalScrollBar().value(),
            self.horizontalScrollBar().value(),
        )

    def _fit_columns(self) -> None:
        self._widths.fit()

    def _restore_place(self) -> None:
        row, column, down, across = self._place
        if row >= 0:
            index = self.source.index(min(row, self.source.rowCount() - 1), column)
            selection = self.selectionModel()
            quiet = self.selectionModel().blockSignals(True)
            selection.setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
            selection.blockSignals(quiet)
        self._fit_columns()
        self.updateGeometries()
        self.verticalScrollBar().setValue(down)
        self.horizontalScrollBar().setValue(across)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """With Ctrl, Qt would move the cursor and leave the selection behind. So it gets the key without."""
        control = Qt.KeyboardModifier.ControlModifier
        if event.modifiers() & control and (target := self._far_cell(Qt.Key(event.key()))):
            self._leap = target
            super().keyPressEvent(QKeyEvent(event.type(), event.key(), event.modifiers() & ~control))
            self._leap = None
        else:
            super().keyPressEvent(event)

    def moveCursor(self, action: QAbstractItemView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        return self.source.index(*self._leap) if self._leap else super().moveCursor(action, modifiers)

    def _far_cell(self, key: Qt.Key) -> tuple[int, int] | None:
        """The row and column that Ctrl and this key lead to, if they lead anywhere."""
        model = self.source
        here = self.currentIndex()
        if not (len(model.order) and here.isValid()):
            return None
        corners = {Qt.Key.Key_Home: (0, 0), Qt.Key.Key_End: (len(model.order) - 1, model.columnCount() - 1)}
        if key not in _ARROWS:
            return corners.get(key)
        down, across = _ARROWS[key]
        if down:
            is_filled = model.columns[here.column()].is_filled()[model.order]
            is_filled |= self.selectionBehavior() == QAbstractItemView.SelectionBehavior.SelectRows
            return _edge_of_block(is_filled, here.row(), down), here.column()
        is_filled = np.array([model.value(here.siblingAtColumn(n)) is not None for n in range(model.columnCount())])
        return here.row(), _edge_of_block(is_filled, here.column(), across)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx:  # The cells at the edges were drawn for the room that they had there.
            self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not len(self.source.order):
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.colours.muted))
                text = "No row matches the filter." if len(self.source.scope) else self.empty_text
                area = self.viewport().rect().adjusted(16, self.source.rowCount() * self.rowHeight(0), -16, 0)
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)


def _edge_of_block(is_filled: Bools, start: int, step: int) -> int:
    """As in a spreadsheet: to the last of the filled cells ahead, or over a gap to the next one, or else to the end."""
    places = np.arange(start + 1, len(is_filled)) if step > 0 else np.arange(start)[::-1]
    if not len(places):
        return start
    ahead = is_filled[places]
    if start < len(is_filled) and is_filled[start] and ahead[0]:
        return int(places[-1] if ahead.all() else places[ahead.argmin() - 1])
    return int(places[ahead.argmax()] if ahead.any() else places[-1])
