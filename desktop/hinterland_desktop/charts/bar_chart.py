"""Stacked bars with a name under each."""

from collections.abc import Callable, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter

from hinterland.tables.arrays import Array
from hinterland_desktop.charts.canvas import Canvas, LocalAxis
from hinterland_desktop.theme import theme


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
        self.paint_with(self._paint_selection)

    def show_bars(self, names: Sequence[str], stacks: Sequence[tuple[Array, str]], tip: Callable[[int], str]) -> None:
        """`stacks` holds the heights and the colour of each layer, from the bottom up."""
        self.getPlotItem().clear()
        base = np.zeros(len(names))
        for heights, colour in stacks if names else ():
            self.addItem(
                pg.BarGraphItem(
                    x=np.arange(len(names)), y0=base, height=heights, width=0.72, brush=colour, pen=pg.mkPen(None)
                )
            )
            base = base + heights
        self.box.setYRange(0, 1.05 * base.max(initial=1.0), padding=0)
        if len(names) != len(self.names):
            self.box.setLimits(xMin=-0.6, xMax=max(len(names), 8) - 0.4, minXRange=4)
            self.box.setXRange(-0.6, max(len(names), 8) - 0.4, padding=0)
        self.names = names
        self._tip = tip
        self.getAxis("bottom").setHeight(
            min(130, self.fontMetrics().horizontalAdvance(max(names, key=len, default="")) + 12)
        )

    def _bar_at(self, point: QPointF) -> int:
        bar = round(self.to_data(point).x())
        return bar if 0 <= bar < len(self.names) else -1

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if (bar := self._bar_at(point)) >= 0:
            self.picked.emit(bar)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()))
        if step and len(self.names):
            self.picked.emit(min(max(self.selected + step, 0), len(self.names) - 1))
        else:
            event.ignore()

    def describe(self, point: QPointF) -> str:
        bar = self._bar_at(point)
        return self._tip(bar) if bar >= 0 else ""

    def _paint_selection(self, painter: QPainter, area: QRectF) -> None:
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
                text = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, int(room))
                painter.drawText(place, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, text)
        painter.restore()
