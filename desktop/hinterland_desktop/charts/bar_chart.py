"""Stacked bars with a name under each."""

from collections.abc import Callable, Collection, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter

from hinterland.tables.arrays import Array
from hinterland_desktop.charts.canvas import Canvas, LocalAxis
from hinterland_desktop.charts.eliding import shortened
from hinterland_desktop.charts.flags import BADGE_PX, Flag, flags_of, paint_badges, paint_flag
from hinterland_desktop.theme import theme

_BAR_WIDTH = 0.72
_LONGEST_NAME = 130
_HEADROOM = 1.05
_HEADROOM_FOR_BADGES = 1.2


class BarChart(Canvas):
    picked = Signal(int)

    def __init__(self, unit: str) -> None:
        super().__init__(axisItems={"left": LocalAxis("left")})
        self.setLabel("left", unit)
        self.getAxis("left").enableAutoSIPrefix(False)
        self.getAxis("left").setStyle(maxTextLevel=0)
        self.getAxis("bottom").setTicks([[]])
        self.box.setMouseEnabled(x=True, y=False)
        self.names: Sequence[str] = ()
        self.selected = -1
        self._tip: Callable[[int], str] = lambda bar: ""
        self._short_names: dict[str, str] = {}
        self._heights: Array = np.zeros(0)
        self._flags: list[list[Flag]] = []
        self.paint_with(self._paint)

    def show_bars(
        self,
        names: Sequence[str],
        stacks: Sequence[tuple[Array, str]],
        tip: Callable[[int], str],
        *,
        locked: Collection[int] = (),
        broken: Collection[int] = (),
    ) -> None:
        """`stacks` holds the heights and the colour of each layer, from the bottom up.

        `locked` and `broken` are the numbers of the bars that get those flags.
        """
        self.getPlotItem().clear()
        base = np.zeros(len(names))
        for heights, colour in stacks if names else ():
            self.addItem(
                pg.BarGraphItem(
                    x=np.arange(len(names)), y0=base, height=heights, width=_BAR_WIDTH, brush=colour, pen=pg.mkPen(None)
                )
            )
            base = base + heights
        headroom = _HEADROOM_FOR_BADGES if len(locked) or len(broken) else _HEADROOM
        self.box.setYRange(0, headroom * base.max(initial=1.0), padding=0)
        if len(names) != len(self.names):
            self.box.setLimits(xMin=-0.6, xMax=max(len(names), 8) - 0.4, minXRange=4)
            self.box.setXRange(-0.6, max(len(names), 8) - 0.4, padding=0)
        self.names = names
        self._tip = tip
        self._heights = base
        self._flags = [flags_of(locked=bar in locked, broken=bar in broken) for bar in range(len(names))]
        metrics = self.fontMetrics()
        self._short_names = shortened(names, metrics, _LONGEST_NAME)
        longest = max(map(metrics.horizontalAdvance, self._short_names.values()), default=0)
        self.getAxis("bottom").setHeight(longest + 12)
        self.redraw()

    def _bar_at(self, point: QPointF) -> int:
        bar = round(self.to_data(point).x())
        return bar if 0 <= bar < len(self.names) else -1

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if (bar := self._bar_at(point)) >= 0:
            self.picked.emit(bar)

    def has_thing_at(self, point: QPointF) -> bool:
        return self._bar_at(point) >= 0

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()))
        if step and len(self.names):
            self.picked.emit(min(max(self.selected + step, 0), len(self.names) - 1))
        else:
            event.ignore()

    def describe(self, point: QPointF) -> str:
        bar = self._bar_at(point)
        return self._tip(bar) if bar >= 0 else ""

    def _paint(self, painter: QPainter, area: QRectF) -> None:
        for bar, flags in enumerate(self._flags):
            if flags:
                top_left = self.to_pixel(bar - _BAR_WIDTH / 2, self._heights[bar])
                place = QRectF(top_left, self.to_pixel(bar + _BAR_WIDTH / 2, 0))
                for flag in flags:
                    paint_flag(painter, flag, [place], is_see_through=True)
                middle = max(place.top() - BADGE_PX / 2 - 1, area.top() + BADGE_PX / 2)
                paint_badges(painter, flags, place.center().x() - BADGE_PX * len(flags) / 2, middle)
        if self.selected >= 0:
            left, right = (self.to_pixel(self.selected + side, 0).x() for side in (-0.5, 0.5))
            shade = QColor(theme.colours.warning)
            shade.setAlpha(70)
            painter.fillRect(QRectF(left, area.top(), right - left, area.height()), shade)

    def drawForeground(self, painter: QPainter, rectangle: QRectF) -> None:
        """The names, upright, which pyqtgraph's axes cannot do. Where they would overlap, some are left out."""
        area = self.box.sceneBoundingRect()
        metrics = self.fontMetrics()
        last = -np.inf
        room = self.height() - area.bottom() - 6
        painter.save()
        painter.setFont(self.font())
        painter.setPen(QColor(theme.colours.text))
        painter.rotate(-90)
        for bar, name in enumerate(self.names):
            x = self.to_pixel(bar, 0).x()
            if area.left() <= x <= area.right() and x - last >= metrics.height() - 3:
                place = QRectF(-area.bottom() - 4 - room, x - 10, room, 20)
                last = x
                text = self._short_names[name]
                painter.drawText(place, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, text)
        painter.restore()
        super().drawForeground(painter, rectangle)
