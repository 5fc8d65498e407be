"""A grid of coloured cells with a name for each row and column. It is a table, so it scrolls and takes keys."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QRect, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from hinterland.tables.arrays import Array
from hinterland_desktop import formats
from hinterland_desktop.charts.eliding import shortened
from hinterland_desktop.charts.past import pen_of_now, veil_over_past
from hinterland_desktop.item_models import ROOT, Index, Role
from hinterland_desktop.theme import ink_on, theme, wash

_WIDEST_NAME = 220
_HEADER_MARGINS = 10


@dataclass(frozen=True)
class Grid:
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()
    shade: Array = field(default_factory=lambda: np.zeros((0, 0), dtype=np.int64))
    """[row, column]: a place in `colours`, or -1 for none."""
    colours: Sequence[QColor] = ()
    text: Callable[[int, int], str] = lambda row, column: ""
    tip: Callable[[int, int], str] = lambda row, column: ""
    past_columns: int = 0
    """So many of the first columns are greyed out, and a line follows them."""


def scaled(
    rows: Sequence[str], columns: Sequence[str], values: Array, colour: str, *, from_least: bool = False
) -> Grid:
    """Stronger for more, and blank for nothing. With `from_least` the palest is the least value, and 0 is written."""
    is_shown = ~np.isnan(values) if from_least else values > 0
    least = values[is_shown].min() if from_least and is_shown.any() else 0
    share = np.where(is_shown, values - least, 0) / max(values[is_shown].max(initial=0) - least, 1e-9)
    shade = np.where(is_shown, np.sqrt(share) * 7.99, -1).astype(np.int64)
    colours = [wash(colour, strength) for strength in np.linspace(0.1, 0.85, 8).tolist()]
    return Grid(rows, columns, shade, colours, lambda *cell: formats.number(values[cell]) if shade[cell] >= 0 else "")


class _Model(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.grid = Grid()
        self.short_names: dict[Qt.Orientation, dict[str, str]] = {side: {} for side in Qt.Orientation}

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.grid.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.grid.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        names = self.grid.columns if orientation == Qt.Orientation.Horizontal else self.grid.rows
        if section >= len(names):
            return None
        if role == Role.ToolTipRole:
            return formats.tooltip(names[section])
        return self.short_names[orientation].get(names[section], names[section]) if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        grid = self.grid
        cell = (index.row(), index.column())
        if role == Role.DisplayRole:
            return grid.text(*cell)
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == Role.ToolTipRole:
            return formats.tooltip(grid.tip(*cell))
        if role in (Role.BackgroundRole, Role.ForegroundRole) and (shade := grid.shade[cell]) >= 0:
            return grid.colours[shade] if role == Role.BackgroundRole else ink_on(grid.colours[shade])
        return None


class HeatMap(QTableView):
    picked = Signal(int, int)

    def __init__(self, name: str, empty_text: str = "", *, least_width: int = 44) -> None:
        super().__init__()
        self.empty_text = empty_text
        self._model = _Model()
        self._is_following = False
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setWordWrap(False)
        self.horizontalHeader().setMinimumSectionSize(least_width)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().sectionResized.connect(self._follow_width)
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.selectionModel().currentChanged.connect(self._tell)

    @property
    def grid(self) -> Grid:
        return self._model.grid

    def show_grid(self, grid: Grid) -> None:
        """With the same names as before, it stays where it was scrolled to."""
        if (list(grid.rows), list(grid.columns)) == (list(self.grid.rows), list(self.grid.columns)):
            self._model.grid = grid
        else:
            self._model.beginResetModel()
            self._model.grid = grid
            self._model.short_names[Qt.Orientation.Vertical] = shortened(grid.rows, self.fontMetrics(), _WIDEST_NAME)
            self._model.endResetModel()
            self._shorten_columns()
        self.viewport().update()

    def make_room_for(self, texts: Iterable[str]) -> None:
        """Keep the columns so wide that none of these headings or figures is cut. The grid scrolls if it must."""
        widest = max(map(self.fontMetrics().horizontalAdvance, texts), default=0)
        self.horizontalHeader().setMinimumSectionSize(widest + _HEADER_MARGINS + 1)

    def _follow_width(self, column: int) -> None:
        if column == 0:  # All are equally wide.
            self._shorten_columns()

    def _shorten_columns(self) -> None:
        room = self.columnWidth(0) - _HEADER_MARGINS
        lines_of = {name: name.split("\n") for name in self.grid.columns}
        short = shortened((line for lines in lines_of.values() for line in lines), self.fontMetrics(), room)
        names = {name: "\n".join(short[line] for line in lines) for name, lines in lines_of.items()}
        self._model.short_names[Qt.Orientation.Horizontal] = names
        self.horizontalHeader().viewport().update()

    def follow(self, row: int, column: int) -> None:
        """Mark a cell without telling anyone."""
        self._is_following = True
        self.setCurrentIndex(self._model.index(row, column))
        self._is_following = False

    def _tell(self, index: Index) -> None:
        self.viewport().update()
        if index.isValid() and not self._is_following:
            self.picked.emit(index.row(), index.column())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            if not (len(self.grid.rows) and len(self.grid.columns)):
                painter.setPen(QColor(theme.colours.muted))
                area: QRect = self.viewport().rect().adjusted(12, 0, -12, 0)
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.empty_text)
                return
            if self.grid.past_columns:
                self._paint_past(painter)
            if self.currentIndex().isValid():
                painter.setPen(QPen(QColor(theme.colours.warning), 2.5))
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(1, 1, -1, -1))

    def _paint_past(self, painter: QPainter) -> None:
        last = self._model.index(len(self.grid.rows) - 1, min(self.grid.past_columns, len(self.grid.columns)) - 1)
        past = self.visualRect(self._model.index(0, 0)).united(self.visualRect(last))
        painter.fillRect(past, veil_over_past())
        painter.setPen(pen_of_now())
        painter.drawLine(past.topRight(), past.bottomRight())
