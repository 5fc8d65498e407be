"""Column arrays as a Qt model that sorts and filters by index arrays, which stays quick at any size."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, Qt, Signal

from hinterland.tables.arrays import Bools, Ints
from hinterland.tables.cells import Cells
from hinterland.tables.report import Style
from hinterland.tables.schema import Value
from hinterland_desktop import formats
from hinterland_desktop.item_models import ROOT, Index, Role

_MOST_DIGITS = 16
_MOST_TEXTS_SEARCHED = 20_000
"""Looking for numbers in more different texts would hold up the window, so those sort letter by letter."""
_DISPLAY = Role.DisplayRole.value
_ALIGNMENT = Role.TextAlignmentRole.value
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


@dataclass(frozen=True)
class Shown:
    """One column on screen."""

    heading: str
    cells: Cells
    style: Style = Style.TEXT
    help: str = ""

    @property
    def alignment(self) -> Qt.AlignmentFlag:
        return _LEFT if self.style in (Style.TEXT, Style.TIME, Style.DATE) else _RIGHT

    @property
    def is_numeric(self) -> bool:
        return self.cells.values.dtype.kind in "fiu"

    def is_filled(self) -> Bools:
        return ~self.cells.missing() | self.cells.is_unread()

    def contains(self, needle: str) -> Bools:
        """Per row, whether the text on screen holds this lower-case text. Thousands marks need not be typed."""
        values = self.cells.values
        if values.dtype == object:
            found = _holding(needle, values.tolist())
        else:
            distinct, codes = np.unique(values, return_inverse=True)
            if values.dtype.kind == "M":
                found = _holding(needle, formats.many_moments(distinct))[codes]
            else:
                found = _holding(formats.bare_number(needle), formats.many_bare_numbers(distinct, self.style))[codes]
        return found if self.cells.unread is None else found | _holding(needle, self.cells.unread.tolist())


def _holding(needle: str, texts: list[str]) -> Bools:
    return np.array([needle in text.lower() for text in texts], dtype=bool)


def _sort_keys(texts: list[str]) -> list[str]:
    """Case does not count, and a number within a text sorts as a number: "Truck 2" comes before "Truck 10"."""
    distinct = set(texts)
    if len(distinct) > _MOST_TEXTS_SEARCHED:
        return [text.casefold() for text in texts]
    locale = QLocale()
    group = locale.groupSeparator()
    whole_part = re.compile(rf"(?<![\d{re.escape(locale.decimalPoint())}])\d+(?:{re.escape(group)}\d{{3}}(?!\d))*")

    def padded(number: re.Match[str]) -> str:
        return number[0].replace(group, "").zfill(_MOST_DIGITS)

    keys = {text: whole_part.sub(padded, text.casefold()) for text in distinct}
    return [keys[text] for text in texts]


class ColumnsModel(QAbstractTableModel):
    about_to_rearrange = Signal()
    rearranged = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.columns: Sequence[Shown] = ()
        self.order: Ints = np.zeros(0, dtype=np.int64)
        """The rows of the columns that are on screen, top to bottom."""
        self.scope: Ints = self.order
        """The rows that there are before filtering."""
        self._filter: tuple[str, int] = ("", -1)
        self._sorting: tuple[int, Qt.SortOrder] = (-1, Qt.SortOrder.AscendingOrder)

    def show(self, columns: Sequence[Shown], scope: Ints | None = None, order: Ints | None = None) -> None:
        """New contents, in the given order or else sorted and filtered as before."""
        same_shape = [column.heading for column in columns] == [column.heading for column in self.columns]
        scope = np.arange(len(columns[0].cells) if columns else 0) if scope is None else scope
        order = self._arranged(columns, scope) if order is None else order
        if same_shape and np.array_equal(order, self.order):
            self.columns = columns
            self.scope = scope
            self.repaint()
            return
        self.about_to_rearrange.emit()
        self.beginResetModel()
        self.columns = columns
        self.scope = scope
        self.order = order
        self.endResetModel()
        self.rearranged.emit()

    def repaint(self) -> None:
        if self.rowCount() and self.columnCount():
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order
        self.show(self.columns, self.scope)

    def filter(self, text: str, column: int = -1) -> None:
        self._filter = text.strip().lower(), column
        self.show(self.columns, self.scope)

    def find(self, text: str, after: Index) -> QModelIndex:
        """The next cell that holds the text, going on from the top after the last."""
        hits = np.flatnonzero(np.column_stack([c.contains(text.strip().lower())[self.order] for c in self.columns]))
        if not len(hits):
            return QModelIndex()
        later = hits[hits > after.row() * len(self.columns) + after.column()]
        return self.index(*divmod(int(later[0] if len(later) else hits[0]), len(self.columns)))

    def position_of(self, row: int) -> int:
        """Where a row is on screen, or -1."""
        found = np.flatnonzero(self.order == row)
        return int(found[0]) if len(found) else -1

    def value(self, index: Index) -> Value:
        return self.columns[index.column()].cells.at(self.order[index.row()]) if index.row() < len(self.order) else None

    def _arranged(self, columns: Sequence[Shown], rows: Ints) -> Ints:
        (needle, only) = self._filter
        (by, direction) = self._sorting
        if needle and columns:
            searched = columns[only : only + 1] if 0 <= only < len(columns) else columns
            rows = rows[np.logical_or.reduce([column.contains(needle) for column in searched])[rows]]
        if 0 <= by < len(columns):
            cells = columns[by].cells.take(rows)
            falling = direction == Qt.SortOrder.DescendingOrder
            if cells.values.dtype == object:
                keys = _sort_keys(cells.values.tolist())
                order = np.array(sorted(range(len(keys)), key=keys.__getitem__, reverse=falling), dtype=np.int64)
            else:
                order = np.argsort(cells.values.astype(np.float64) * (-1 if falling else 1), kind="stable")
            rows = rows[order[np.argsort(cells.missing()[order], kind="stable")]]  # Empty cells go last.
        return rows

    def row_heading(self, position: int, role: int) -> Any:
        """Rows count from 1."""
        return int(self.order[position]) + 1 if role == _DISPLAY else None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return formats.shown(self.value(index), self.columns[index.column()].style)
        return self.columns[index.column()].alignment if role == _ALIGNMENT else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation is Qt.Orientation.Vertical:
            return self.row_heading(section, role)
        if role == Role.ToolTipRole:
            return formats.tooltip(self.columns[section].help)
        return self.columns[section].heading if role == _DISPLAY else None
