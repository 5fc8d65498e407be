"""Wagons side by side and to scale, with the units on them. A long train wraps like text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QToolTip, QWidget

from hinterland_desktop import formats
from hinterland_desktop.theme import icon, ink_on, theme, wash

_MARGIN = 6
_COUPLING = 3
_UNDERFRAME = 9
_SHORTEST_M = 5.0
_ARTICULATED_ABOVE_M = 24
"""A longer wagon is drawn with a third bogie."""


@dataclass(frozen=True)
class Unit:
    key: Any
    name: str
    weight: str
    length_m: float
    colour: str
    tip: str = ""
    locked: bool = False
    broken: bool = False
    foreign: bool = False
    """It is on this train, but rides another service."""


@dataclass(frozen=True)
class Car:
    key: Any
    name: str
    length_m: float
    units: Sequence[Unit] = ()
    tip: str = ""
    tone: str = ""
    """The name of a theme colour to mark it with."""
    locked: bool = False
    heading: str = ""
    """Words that stand before it, where a portion begins."""


class WagonStrip(QWidget):
    car_picked = Signal(object)
    unit_picked = Signal(object)

    def __init__(self, empty_text: str = "", *, scales: tuple[float, float] = (4.6, 10.0)) -> None:
        """`scales` are the least and the most pixels per metre; it takes the largest that needs no scrolling."""
        super().__init__()
        self.cars: Sequence[Car] = ()
        self.selected: Any = None
        self.lit: set[Any] | None = None
        """While something is dragged, the cars that would take it."""
        self.empty_text = empty_text
        self._scales = scales
        self.car_places: list[QRectF] = []
        self.unit_places: list[tuple[Unit, QRectF]] = []
        self._headings: list[tuple[str, QRectF]] = []
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.scroller = QScrollArea(widgetResizable=True)
        self.scroller.setWidget(self)
        self.scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.scroller.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def show_cars(self, cars: Sequence[Car]) -> None:
        self.cars = cars
        self._lay_out()
        self.update()

    def select_unit(self, key: Any) -> None:
        """And scroll to it, if it is newly selected."""
        if key != self.selected:
            for place in (place for unit, place in self.unit_places if unit.key == key):
                self.scroller.ensureVisible(0, round(place.center().y()), 0, round(place.height()) + _UNDERFRAME)
        self.selected = key
        self.update()

    def car_at(self, point: QPointF) -> Car | None:
        return next((car for car, place in zip(self.cars, self.car_places, strict=True) if place.contains(point)), None)

    def unit_at(self, point: QPointF) -> Unit | None:
        return next((unit for unit, place in self.unit_places if place.contains(point)), None)

    def _lay_out(self) -> None:
        least, scale = self._scales
        while (height := self._place_all(scale)) > self.scroller.viewport().height() and scale > least:
            scale = max(least, scale * 0.93)
        self.setMinimumHeight(round(height))

    def _width(self) -> int:
        """Less a scroll bar, shown or not: a layout that depended on it could make it flicker."""
        return max(40, self.scroller.width() - self.scroller.verticalScrollBar().sizeHint().width() - _MARGIN - 2)

    def _place_all(self, scale: float) -> float:
        """Returns the height that it takes."""
        line = self.fontMetrics().height() - 2
        unit_height = 2 * line if any(car.units for car in self.cars) else 3
        height = unit_height + _UNDERFRAME + line
        width = self._width()
        self.car_places = []
        self.unit_places = []
        self._headings = []
        x = 0.0
        y = float(_MARGIN)
        for car in self.cars:
            length = min(width, scale * max(car.length_m, _SHORTEST_M))
            lead = self.fontMetrics().horizontalAdvance(car.heading) + 10 if car.heading else 0
            if x and x + lead + length > width:
                x = 0.0
                y = y + height + 4
            self._headings.append((car.heading, QRectF(_MARGIN + x, y, lead, height - line)))
            place = QRectF(_MARGIN + x + lead, y, length - _COUPLING, height)
            self.car_places.append(place)
            wanted = sum(unit.length_m for unit in car.units) * scale
            squeeze = min(1.0, (place.width() - 2) / wanted) if wanted else 1.0
            gap = (place.width() - wanted * squeeze) / (len(car.units) + 1)
            left = place.left() + gap
            for unit in car.units:
                self.unit_places.append((unit, QRectF(left, y, unit.length_m * scale * squeeze - 1, unit_height)))
                left += unit.length_m * scale * squeeze + gap
            x += lead + length
        return y + height + _MARGIN

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.colours.base))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(theme.colours.muted))
            if not self.cars:
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.empty_text)
            for heading, place in self._headings:
                painter.drawText(place, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, heading)
            small = self.font()
            small.setPointSizeF(small.pointSizeF() * 0.85)
            painter.setFont(small)
            for car, place in zip(self.cars, self.car_places, strict=True):
                self._paint_car(painter, car, place)
            for unit, place in self.unit_places:
                self._paint_unit(painter, unit, place)

    def _paint_car(self, painter: QPainter, car: Car, place: QRectF) -> None:
        colours = theme.colours
        line = self.fontMetrics().height() - 2
        tone = car.tone
        if self.lit is not None:
            tone = "good" if car.key in self.lit else ""
        painter.setPen(QPen(QColor(colours.warning), 2) if car.key == self.selected else QPen(Qt.PenStyle.NoPen))
        painter.setBrush(wash(getattr(colours, tone), 0.28) if tone else QColor(0, 0, 0, 0))
        painter.drawRoundedRect(place.adjusted(-1, -2, 1, 1), 3, 3)
        deck = place.bottom() - line - _UNDERFRAME
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours.text))
        painter.drawRect(QRectF(place.left(), deck + 1, place.width(), 3))
        painter.setBrush(QColor(colours.muted))
        bogies = [place.left() + 9, place.right() - 9]
        if car.length_m > _ARTICULATED_ABOVE_M:
            bogies.append(place.center().x())
        for x in (bogie + side for bogie in bogies for side in (-3, 3)):
            painter.drawEllipse(QPointF(x, deck + 6.5), 2.4, 2.4)
        painter.setPen(QColor(colours.muted))
        lock_width = 12 if car.locked else 0
        name = painter.fontMetrics().elidedText(car.name, Qt.TextElideMode.ElideMiddle, int(place.width()) - lock_width)
        painter.drawText(
            QRectF(place.left(), place.bottom() - line, place.width(), line), Qt.AlignmentFlag.AlignCenter, name
        )
        if car.locked:
            icon("lock", colours.text).paint(painter, QRectF(place.left(), place.bottom() - line, 11, line).toRect())

    def _paint_unit(self, painter: QPainter, unit: Unit, place: QRectF) -> None:
        colours = theme.colours
        fill = wash(colours.muted, 0.22) if unit.foreign else QColor(unit.colour)
        painter.setBrush(fill)
        painter.setPen(QPen(fill.darker(125), 1))
        if unit.broken or unit.key == self.selected:
            painter.setPen(QPen(QColor(colours.error if unit.broken else colours.text), 3))
        painter.drawRect(place)
        painter.setPen(QColor(colours.muted) if unit.foreign else ink_on(fill))
        for text, top in ((unit.name, place.top()), (unit.weight, place.center().y() - 1)):
            fitting = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(place.width()) + 2)
            painter.drawText(
                QRectF(place.left() - 2, top, place.width() + 4, place.height() / 2),
                Qt.AlignmentFlag.AlignCenter,
                fitting,
            )
        if unit.locked:
            badge = QRectF(place.right() - 7, place.top() - 3, 10, 10)
            painter.fillRect(badge, QColor(colours.base))
            icon("lock", colours.text).paint(painter, badge.toRect())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if unit := self.unit_at(event.position()):
            self.unit_picked.emit(unit.key)
        elif car := self.car_at(event.position()):
            self.car_picked.emit(car.key)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Left and right walk through the units, or through the cars if they are empty."""
        step = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()))
        units = [unit.key for unit, _ in self.unit_places if not unit.foreign]
        keys = units or [car.key for car in self.cars]
        if not (step and keys):
            event.ignore()
            return
        tell: Callable[[Any], None] = (self.unit_picked if units else self.car_picked).emit
        tell(keys[(keys.index(self.selected) + step) % len(keys) if self.selected in keys else 0])

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            found = self.unit_at(QPointF(event.pos())) or self.car_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), formats.tooltip(found.tip if found else ""), self)
            return True
        return super().event(event)
