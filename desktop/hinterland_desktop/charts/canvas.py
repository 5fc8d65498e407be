"""A plot that takes the theme's colours, and tells clicks, drags and hovering apart."""

import math
from collections.abc import Callable
from typing import Any, Protocol

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QFontMetrics, QHelpEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication, QToolTip

from hinterland_desktop import formats
from hinterland_desktop.theme import theme

_MOST_TICKS = 20


class Gesture(Protocol):
    """A drag that a chart handles itself. Points are pixels of the chart."""

    def move(self, point: QPointF) -> None: ...

    def drop(self, point: QPointF) -> None: ...


class Canvas(pg.PlotWidget):  # type: ignore[misc]
    activated = Signal()
    """A double click on a thing, which its first click has selected."""

    def __init__(self, **options: Any) -> None:
        super().__init__(enableMenu=False, **options)
        # Charts paint names outside their items. Qt would keep those as they were, in a cache or on the screen.
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.box = self.getPlotItem().getViewBox()
        self.getPlotItem().hideButtons()
        # The top number of an upright axis reaches half a line above the plot area.
        self.getPlotItem().layout.setContentsMargins(1, self.fontMetrics().height() // 2 + 1, 1, 1)
        self._pressed: QPointF | None = None
        self._gesture: Gesture | None = None
        self._dragging = False
        self._is_second_click = False
        self._colour_axes()
        theme.changed.connect(self.restyle)

    # For charts to override

    def restyle(self) -> None:
        self._colour_axes()

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        """The left button went down and up in one place."""

    def has_thing_at(self, point: QPointF) -> bool:
        """Whether a click here would select something."""
        return False

    def is_selected_at(self, point: QPointF) -> bool:
        """Whether the thing here is selected, so that a right click leaves the selection as it is."""
        return False

    def grab_at(self, point: QPointF) -> Gesture | None:
        """What a drag from this point does; None to pan."""
        return None

    def describe(self, point: QPointF) -> str:
        """The tooltip."""
        return ""

    # Between pixels and data

    def to_data(self, point: QPointF) -> QPointF:
        mapped: QPointF = self.box.mapSceneToView(point)
        return mapped

    def to_pixel(self, x: float, y: float) -> QPointF:
        mapped: QPointF = self.box.mapViewToScene(QPointF(x, y))
        return mapped

    def paint_with(self, paint: Callable[[QPainter, QRectF], None]) -> None:
        """Have `paint` draw on the plot area, in pixels, so that text and lines keep their size."""
        self._layer = _Layer(self.box, paint)

    def redraw(self) -> None:
        self.viewport().update()

    # Events

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        self.setFocus()
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed = point
            self._dragging = False
            self._is_second_click = event.type() == QEvent.Type.MouseButtonDblClick
            self._gesture = self.grab_at(point)
        elif (
            event.button() == Qt.MouseButton.RightButton and self.has_thing_at(point) and not self.is_selected_at(point)
        ):
            self.click(point, Qt.KeyboardModifier.NoModifier)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons():  # The release went elsewhere, as it does at the end of a drag and drop.
            self._pressed = None
        if self._pressed is None:
            return
        point = event.position()
        self._dragging |= (point - self._pressed).manhattanLength() >= QApplication.startDragDistance() / 2
        if self._dragging and self._gesture:
            self._gesture.move(point)
        elif self._dragging:
            self.pan(self.to_data(self._pressed) - self.to_data(point))
            self._pressed = point

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or self._pressed is None:
            return
        gesture = self._gesture
        self._pressed = None
        self._gesture = None
        if not self._dragging:
            is_double = self._is_second_click and not event.modifiers() and self.has_thing_at(event.position())
            self.click(event.position(), event.modifiers())
            if is_double:
                self.activated.emit()
        elif gesture:
            gesture.drop(event.position())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def pan(self, by: QPointF) -> None:
        across, down = self.box.mouseEnabled()
        if across or down:
            self.box.translateBy(x=by.x() if across else None, y=by.y() if down else None)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), formats.tooltip(self.describe(QPointF(event.pos()))), self)
            return True
        return bool(super().viewportEvent(event))

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.redraw()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.redraw()

    def drawForeground(self, painter: QPainter, rectangle: QRectF) -> None:
        """A frame shows that the keys go to this chart."""
        if self.hasFocus():
            painter.setPen(QPen(QColor(theme.colours.accent), 1))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(self.viewport().rect().adjusted(0, 0, -1, -1))

    def _colour_axes(self) -> None:
        self.setBackground(theme.colours.base)
        for side in ("left", "right", "top", "bottom"):
            self.getAxis(side).setPen(theme.colours.line)
            self.getAxis(side).setTextPen(theme.colours.muted)


class _Layer(pg.GraphicsObject):  # type: ignore[misc]
    def __init__(self, box: Any, paint: Callable[[QPainter, QRectF], None]) -> None:
        super().__init__()
        self._area = QRectF()
        self._paint = paint
        self.setParentItem(box)
        self.setZValue(10)
        box.sigResized.connect(self._follow)

    def _follow(self, box: Any) -> None:
        self.prepareGeometryChange()
        self._area = box.boundingRect()

    def boundingRect(self) -> QRectF:
        return self._area

    def paint(self, painter: QPainter, *_: object) -> None:
        area = self.mapRectToScene(self._area)
        painter.translate(-self.scenePos())
        painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
        self._paint(painter, area)


class LocalAxis(pg.AxisItem):  # type: ignore[misc]
    """Numbers as the locale writes them, and never in scientific notation.

    The room for them follows from the range alone. pyqtgraph would measure it while painting, and keep some of the
    room that earlier numbers took.
    """

    def __init__(self, orientation: str, **options: Any) -> None:
        super().__init__(orientation, **options)
        self.setStyle(autoExpandTextSpace=False, tickTextHeight=QFontMetrics(self.font()).height())

    def setRange(self, least: float, most: float) -> None:
        super().setRange(least, most)
        decimals = max(0, -math.floor(math.log10(abs(most - least) / _MOST_TICKS or 1)))
        metrics = QFontMetrics(self.font())
        widest = max(metrics.horizontalAdvance(formats.number(end, decimals)) for end in (least, most))
        self.setStyle(tickTextWidth=widest + 2)

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [formats.exact(round(value, 6)) for value in values]
