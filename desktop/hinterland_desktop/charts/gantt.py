"""A Gantt chart: rows of fixed height that scroll, on a time axis that zooms.

Only what is in view is drawn, with one call per colour, so its speed does not depend on the plan's size.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QScrollBar, QWidget

from hinterland.tables.arrays import Array, Ints
from hinterland_desktop import widgets
from hinterland_desktop.charts.canvas import Canvas
from hinterland_desktop.charts.time_axis import DAY, HOUR, TimeAxis, ticks
from hinterland_desktop.theme import ink_on, theme, wash

_NONE = np.zeros(0, dtype=np.int64)
_FIRST_VIEW = 9 * DAY


@dataclass(frozen=True)
class Bars:
    """Times are minutes since 1970. Several bars may stand for one item, which is what gets selected."""

    rows: Sequence[str] = ()
    row: Ints = field(default_factory=lambda: _NONE)
    start: Array = field(default_factory=lambda: _NONE)
    end: Array = field(default_factory=lambda: _NONE)
    item: Ints = field(default_factory=lambda: _NONE)
    colour: Ints = field(default_factory=lambda: _NONE)
    colours: Sequence[str] = ()
    text: Callable[[int], str] = lambda item: ""
    tip: Callable[[int], str] = lambda item: ""
    group: Ints | None = None
    """Per row. Neighbouring groups are shaded differently."""
    joins: Array = field(default_factory=lambda: np.zeros((0, 5)))
    """[line, (time, row, other row, item, other item)]"""
    moments: Sequence[tuple[Array, bool]] = ()
    """Lines across all rows, and whether they are dashed."""
    shades: Array = field(default_factory=lambda: np.zeros((0, 2)))
    """[stretch, (start, end)]: grey across all rows."""
    ticks: Array = field(default_factory=lambda: np.zeros((0, 2)))
    """[tick, (row, time)]"""
    unlabelled: Sequence[int] = ()
    """The colours whose bars have no text."""


class Gantt(Canvas):
    picked = Signal(int, object)
    """An item, or -1 for none, and the keyboard modifiers."""

    def __init__(self, row_height: int = 20, axis: type[TimeAxis] = TimeAxis) -> None:
        super().__init__(axisItems={"top": axis("top")})
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # The background has the names of the rows, which change.
        self.row_height = row_height
        self.bars = Bars()
        self.empty_text = ""
        self.selected: Ints = _NONE
        self.marked: Ints = _NONE
        """Items that are outlined as possible, such as the services that a shipment could take."""
        self.span: tuple[float, float] | None = None
        """A shaded stretch of time."""
        self.brackets: Array = np.zeros((0, 3))
        """[pair, (row, start, end)]"""
        self.openings: Array = np.zeros((0, 2))
        """[mark, (row, time)]: where something that is being dragged would fit."""
        self.scroll_bar = QScrollBar(Qt.Orientation.Vertical, self)
        self.scroll_bar.valueChanged.connect(self.redraw)
        self.showAxis("top")
        self.hideAxis("bottom")
        self.hideAxis("left")
        self.box.disableAutoRange()
        self.box.setMouseEnabled(x=True, y=False)
        self.box.setLimits(xMin=0, xMax=230 * 365 * DAY, minXRange=HOUR)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumHeight(90)
        self.paint_with(self._paint)
        self._label_width = 0

    def show_bars(self, bars: Bars) -> None:
        """Zoom and scroll stay as they are, unless nothing would be in view."""
        self.bars = bars
        longest = max(bars.rows, key=len, default="")
        self._label_width = min(200, self.fontMetrics().horizontalAdvance(longest) + 16)
        self.getAxis("top").setStyle(showValues=len(bars.rows) > 0)
        self._lay_out()
        first, last = self.box.viewRange()[0]
        if len(bars.start) and (last < bars.start.min() or first > bars.end.max()):
            self.fit(_FIRST_VIEW)
        self.redraw()

    def select(self, items: Sequence[int] | Ints) -> None:
        self.selected = np.asarray(items, dtype=np.int64)
        self.redraw()

    def fit(self, at_most: float = np.inf) -> None:
        if len(self.bars.start):
            first = float(self.bars.start.min())
            self.box.setXRange(first, min(first + at_most, max(float(self.bars.end.max()), first + HOUR)), padding=0.02)

    def zoom(self, factor: float, around: float | None = None) -> None:
        centre = np.mean(self.box.viewRange()[0]) if around is None else around
        self.box.scaleBy(x=1 / factor, center=QPointF(centre, 0))

    def zoom_tools(self) -> list[QWidget]:
        actions = (
            widgets.action(
                self,
                "Zoom in",
                lambda: self.zoom(1.5),
                symbol="magnify-plus-outline",
                tip="Zoom in (+, or Ctrl and the wheel)",
            ),
            widgets.action(
                self,
                "Zoom out",
                lambda: self.zoom(1 / 1.5),
                symbol="magnify-minus-outline",
                tip="Zoom out (-, or Ctrl and the wheel)",
            ),
            widgets.local_action(self, "Show all", self.fit, symbol="fit-to-screen-outline", keys="Ctrl+0"),
        )
        return [widgets.tool(action, text=False) for action in actions]

    def reveal(self, item: int) -> None:
        """Scroll, if need be, so that the item is in view."""
        own = np.flatnonzero(self.bars.item == item)
        if not len(own):
            return
        bar = own[0]
        (first, last) = self.box.viewRange()[0]
        if self.bars.end[bar] < first or self.bars.start[bar] > last:
            self.box.translateBy(x=(self.bars.start[bar] + self.bars.end[bar] - first - last) / 2)
        top = self.bars.row[own] * self.row_height - self.scroll_bar.value()
        height = self.scroll_bar.pageStep()
        if not ((top >= 0) & (top <= height - self.row_height)).any():
            self.scroll_bar.setValue(int(self.bars.row[bar]) * self.row_height - height // 2)

    def row_at(self, point: QPointF) -> int:
        """-1 outside the plot area. It may lie beyond the last row."""
        area = self.box.sceneBoundingRect()
        return (
            int((point.y() - area.top() + self.scroll_bar.value()) // self.row_height) if area.contains(point) else -1
        )

    def bar_at(self, point: QPointF, margin: float = 2.0) -> int:
        own = np.flatnonzero(self.bars.row == self.row_at(point))
        distance = np.maximum(self.x_of(self.bars.start[own]) - point.x(), point.x() - self.x_of(self.bars.end[own]))
        return int(own[distance.argmin()]) if len(own) and distance.min() <= margin else -1

    def item_at(self, point: QPointF) -> int:
        bar = self.bar_at(point)
        return int(self.bars.item[bar]) if bar >= 0 else -1

    def rectangle_of(self, bar: int) -> QRectF:
        return self._rectangles(np.array([bar]))[0]

    def x_of(self, minutes: Array) -> Array:
        area = self.box.sceneBoundingRect()
        (first, last) = self.box.viewRange()[0]
        return np.asarray(area.left() + (minutes - first) * area.width() / (last - first))

    # Mouse and keys

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self.picked.emit(self.item_at(point), modifiers)

    def describe(self, point: QPointF) -> str:
        item = self.item_at(point)
        return self.bars.tip(item) if item >= 0 else ""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None and self._dragging and self._gesture is None:
            self.scroll_bar.setValue(self.scroll_bar.value() + round(self._pressed.y() - event.position().y()))
        super().mouseMoveEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls the rows; with Ctrl it zooms, and with Shift it moves through time."""
        across = event.angleDelta().x() / 120
        down = event.angleDelta().y() / 120
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(1.25**down, self.to_data(event.position()).x())
        elif across or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.box.translateBy(x=-0.1 * (across or down) * np.ptp(self.box.viewRange()[0]))
        else:
            self.scroll_bar.setValue(self.scroll_bar.value() - round(3 * down * self.row_height))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
        key = Qt.Key(event.key())
        if key in steps and len(self.bars.item):
            item = self._neighbour(*steps[key])
            self.picked.emit(item, Qt.KeyboardModifier.NoModifier)
            self.reveal(item)
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self.zoom(0.8 if key == Qt.Key.Key_Minus else 1.25)
        else:
            event.ignore()

    def _neighbour(self, later: int, lower: int) -> int:
        bars = self.bars
        own = np.flatnonzero(np.isin(self.bars.item, self.selected[-1:]))
        if not len(own):
            return int(bars.item[np.lexsort((bars.start, bars.row))[0]])
        here = own[np.argmax(bars.row[own] * lower)]
        rows = bars.row - bars.row[here]
        minutes = bars.start - bars.start[here]
        ahead = np.flatnonzero(rows * lower > 0 if lower else (rows == 0) & (minutes * later > 0))
        nearest = ahead[np.lexsort((np.abs(minutes[ahead]), np.abs(rows[ahead])))[0]] if len(ahead) else here
        return int(bars.item[nearest])

    # Drawing

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if "_label_width" in vars(self):
            self._lay_out()

    def _lay_out(self) -> None:
        width = self.scroll_bar.sizeHint().width()
        self.getPlotItem().layout.setContentsMargins(self._label_width, 2, width, 0)
        self.getPlotItem().layout.activate()
        area = self.box.sceneBoundingRect()
        self.scroll_bar.setGeometry(self.width() - width, round(area.top()), width, round(area.height()))
        self.scroll_bar.setPageStep(round(area.height()))
        self.scroll_bar.setSingleStep(self.row_height)
        self.scroll_bar.setMaximum(max(0, len(self.bars.rows) * self.row_height - round(area.height())))

    def _top_of(self, rows: Array) -> Array:
        return np.asarray(self.box.sceneBoundingRect().top() + rows * self.row_height - self.scroll_bar.value())

    def _rows_in_view(self) -> Ints:
        first = self.scroll_bar.value() // self.row_height
        return np.arange(first, min(len(self.bars.rows), first + self.scroll_bar.pageStep() // self.row_height + 2))

    def _rectangles(self, bars: Ints) -> list[QRectF]:
        left, right = (
            self.x_of(times[bars]).clip(-50, self.width() + 50) for times in (self.bars.start, self.bars.end)
        )
        top = self._top_of(self.bars.row[bars]) + 2
        height = self.row_height - 4
        parts = zip(left.tolist(), top.tolist(), np.maximum(right - left, 2).tolist(), strict=True)
        return [QRectF(x, y, width, height) for x, y, width in parts]

    def drawBackground(self, painter: QPainter, rectangle: QRectF) -> None:
        """The stripes and the rows' names, which reach beyond the plot area."""
        super().drawBackground(painter, rectangle)
        area = self.box.sceneBoundingRect()
        rows = self._rows_in_view()
        painter.save()
        painter.setClipRect(QRectF(0, area.top(), area.right(), area.height()))
        painter.setPen(QColor(theme.colours.text))
        painter.setFont(self.font())
        for row, top in zip(rows.tolist(), self._top_of(rows).tolist(), strict=True):
            if (row if self.bars.group is None else self.bars.group[row]) % 2:
                painter.fillRect(QRectF(0, top, area.right(), self.row_height), wash(theme.colours.muted, 0.07))
            name = self.fontMetrics().elidedText(
                self.bars.rows[row], Qt.TextElideMode.ElideMiddle, self._label_width - 10
            )
            painter.drawText(QRectF(6, top, self._label_width, self.row_height), Qt.AlignmentFlag.AlignVCenter, name)
        painter.restore()

    def _paint(self, painter: QPainter, area: QRectF) -> None:
        bars = self.bars
        colours = theme.colours
        (first, last) = self.box.viewRange()[0]
        rows = self._rows_in_view()
        if not len(rows):
            painter.setPen(QColor(colours.muted))
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, self.empty_text)
            return
        painter.setFont(self.font())
        self._paint_lines(
            painter, area, np.array(ticks(first, last, area.width(), 14)[1]), QPen(wash(colours.line, 0.55))
        )
        for left, right in self.x_of(bars.shades).clip(-50, self.width() + 50).tolist():
            painter.fillRect(QRectF(left, area.top(), right - left, area.height()), _veil(colours.muted))
        if self.span:
            left, right = self.x_of(np.array(self.span)).clip(-50, self.width() + 50)
            painter.fillRect(QRectF(left, area.top(), right - left, area.height()), _veil(colours.warning))
        in_view = np.flatnonzero(
            (bars.end >= first) & (bars.start <= last) & (bars.row >= rows[0]) & (bars.row <= rows[-1])
        )
        joins = bars.joins[(bars.joins[:, 0] >= first) & (bars.joins[:, 0] <= last)]
        self._paint_joins(painter, joins, QPen(QColor(colours.muted), 1))
        for number, colour in enumerate(bars.colours):
            self._paint_bars(
                painter, area, in_view[bars.colour[in_view] == number], colour, number not in bars.unlabelled
            )
        for moments, dashed in bars.moments:
            style = Qt.PenStyle.DotLine if dashed else Qt.PenStyle.SolidLine
            self._paint_lines(painter, area, moments, QPen(QColor(colours.muted if dashed else colours.text), 1, style))
        chosen = joins[np.isin(joins[:, 3:], self.selected).any(axis=1)]
        if len(chosen):
            self._paint_joins(painter, chosen, QPen(QColor(colours.warning), 2.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for items, colour, width in ((self.marked, colours.good, 3), (self.selected, colours.warning, 2.5)):
            outlined = in_view[np.isin(bars.item[in_view], items)]
            if len(outlined):
                painter.setPen(QPen(QColor(colour), width))
                painter.drawRects(self._rectangles(outlined))
        self._paint_marks(painter)

    def _paint_marks(self, painter: QPainter) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.colours.text))
        for y, x in zip(
            (self._top_of(self.bars.ticks[:, 0] + 1)).tolist(), self.x_of(self.bars.ticks[:, 1]).tolist(), strict=True
        ):
            painter.drawPolygon([QPointF(x, y - 5), QPointF(x + 3, y), QPointF(x - 3, y)])
        painter.setPen(QPen(QColor(theme.colours.text), 2))
        ends = self.x_of(self.brackets[:, 1:]).clip(-50, self.width() + 50)
        for top, (left, right) in zip(self._top_of(self.brackets[:, 0]).tolist(), ends.tolist(), strict=True):
            for x, inward in ((left, 5), (right, -5)):
                bottom = top + self.row_height
                painter.drawPolyline(
                    [QPointF(x + inward, top), QPointF(x, top), QPointF(x, bottom), QPointF(x + inward, bottom)]
                )
        for top, x in zip(
            self._top_of(self.openings[:, 0]).tolist(), self.x_of(self.openings[:, 1]).tolist(), strict=True
        ):
            painter.fillRect(QRectF(x - 3, top - 1, 6, self.row_height + 2), QColor(theme.colours.good))

    def _paint_bars(self, painter: QPainter, area: QRectF, bars: Ints, colour: str, has_text: bool) -> None:
        if not len(bars):
            return
        rectangles = self._rectangles(bars)
        painter.setPen(QColor(colour).darker(118))
        painter.setBrush(QColor(colour))
        painter.drawRects(rectangles)
        painter.setPen(ink_on(colour))
        metrics = self.fontMetrics()
        for item, rectangle in zip(self.bars.item[bars].tolist(), rectangles, strict=True):
            if has_text and rectangle.width() > 30 and rectangle.height() >= metrics.height() - 2:
                inside = rectangle.intersected(area)
                text = self.bars.text(item)
                for fitting in (text, text.partition("  ")[0]):  # Two spaces mark where it may be cut.
                    if metrics.horizontalAdvance(fitting) + 4 <= inside.width():
                        painter.drawText(inside, Qt.AlignmentFlag.AlignCenter, fitting)
                        break

    def _paint_lines(self, painter: QPainter, area: QRectF, moments: Array, pen: QPen) -> None:
        xs = self.x_of(moments)
        painter.setPen(pen)
        if lines := [QLineF(x, area.top(), x, area.bottom()) for x in xs[(xs >= 0) & (xs <= area.right())].tolist()]:
            painter.drawLines(lines)

    def _paint_joins(self, painter: QPainter, joins: Array, pen: QPen) -> None:
        xs = self.x_of(joins[:, 0])
        ends = self._top_of(joins[:, 1:3]) + self.row_height / 2
        near = (ends.max(axis=1) > 0) & (ends.min(axis=1) < self.height())
        painter.setPen(pen)
        if lines := [QLineF(x, a, x, b) for x, (a, b) in zip(xs[near].tolist(), ends[near].tolist(), strict=True)]:
            painter.drawLines(lines)


def _veil(colour: str) -> QColor:
    veil = QColor(colour)
    veil.setAlpha(45)
    return veil
