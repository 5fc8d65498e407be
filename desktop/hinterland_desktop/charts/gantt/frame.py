"""Where rows and bars are on the screen, at one zoom and scroll position."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from hinterland.tables.arrays import Array, Ints
from hinterland_desktop.charts.gantt.bars import Bars, Shown

_OVERHANG = 50
"""Pixels beyond the plot area at which a bar is cut off, since Qt draws huge shapes slowly."""
_THINNEST_BAR = 2
_ABOVE_BAR = 2


@dataclass(frozen=True)
class Frame:
    bars: Bars
    shown: Shown
    area: QRectF
    """The plot area, in the chart's pixels."""
    first: float
    last: float
    """The minutes at its left and right edges."""
    row_height: int
    scrolled: int
    """Pixels."""

    @property
    def bar_height(self) -> int:
        return self.row_height - 2 * _ABOVE_BAR

    def x_of(self, minutes: Array) -> Array:
        x = self.area.left() + (minutes - self.first) * self.area.width() / (self.last - self.first)
        return np.asarray(x).clip(self.area.left() - _OVERHANG, self.area.right() + _OVERHANG)

    def top_of(self, rows: Array) -> Array:
        """A hidden row lies above the plot area, and one beyond the last goes on below it."""
        rows = rows.astype(np.int64)
        lines = np.append(self.shown.line, len(self.shown.rows))[rows.clip(max=len(self.bars.rows))]
        tops = self.area.top() + lines * self.row_height - self.scrolled
        return np.where(lines >= 0, tops, -_OVERHANG)

    def row_at(self, point: QPointF) -> int:
        """-1 outside the plot area, and the number of rows below the last."""
        if not self.area.contains(point):
            return -1
        line = int((point.y() - self.area.top() + self.scrolled) // self.row_height)
        return int(self.shown.rows[line]) if line < len(self.shown.rows) else len(self.bars.rows)

    def rows_in_view(self) -> Ints:
        first = self.scrolled // self.row_height
        return self.shown.rows[first : first + int(self.area.height()) // self.row_height + 2]

    def bars_in_view(self) -> Ints:
        """By row, and then by start."""
        bars = self.bars
        is_in_view = (bars.end >= self.first) & (bars.start <= self.last) & np.isin(bars.row, self.rows_in_view())
        return self.shown.bars[is_in_view[self.shown.bars]]

    def edges(self, bars: Ints) -> tuple[Array, Array]:
        """The left and the right of each."""
        left = self.x_of(self.bars.start[bars])
        return left, np.maximum(self.x_of(self.bars.end[bars]), left + _THINNEST_BAR)

    def run_starts(self, bars: Ints) -> Ints:
        """Among bars in order of row and start, the places at which a run of one item's touching bars begins."""
        left, right = self.edges(bars)
        is_first = np.ones(len(bars), dtype=bool)
        is_first[1:] = (np.diff(self.bars.row[bars]) != 0) | (np.diff(self.bars.item[bars]) != 0)
        is_first[1:] |= left[1:] > right[:-1] + 1
        return np.flatnonzero(is_first)

    def rectangles(self, bars: Ints) -> list[QRectF]:
        return self._rectangles(bars, *self.edges(bars))

    def outlines(self, items: Sequence[int] | Ints) -> list[QRectF]:
        """A rectangle round each run of these items that is in view."""
        if not len(items):
            return []
        bars = self.bars_in_view()
        bars = bars[np.isin(self.bars.item[bars], items)]
        starts = self.run_starts(bars)
        left, right = self.edges(bars)
        return self._rectangles(bars[starts], left[starts], np.maximum.reduceat(right, starts))

    def _rectangles(self, bars: Ints, left: Array, right: Array) -> list[QRectF]:
        top = self.top_of(self.bars.row[bars]) + _ABOVE_BAR
        height = self.bar_height
        parts = zip(left.tolist(), top.tolist(), (right - left).tolist(), strict=True)
        return [QRectF(x, y, width, height) for x, y, width in parts]
