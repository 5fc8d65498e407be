"""Wagons and their units as a drawing to scale: where each goes, and how it is painted."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPen

from hinterland.planners.compositions.decks import Stretch
from hinterland_desktop.charts.flags import BADGE_PX, Flag, broken_ground, flags_of, paint_badges, paint_flag
from hinterland_desktop.theme import ink_on, theme, wash

MARGIN = 6
_COUPLING = 3
_UNDERFRAME = 9
_BETWEEN_LINES = 5
_BOGIE_FROM_END = 9
_SHORTEST_M = 5.0
_SMALL_FONT = 0.8
_TEXT_PADDING = 3
_OWNER_AND_SERIAL = re.compile(r"(\D+)(\d.*)")


@dataclass(frozen=True)
class Unit:
    key: Any
    name: str
    caption: str
    """The line under its name."""
    stretch: Stretch
    colour: str
    tip: str = ""
    locked: bool = False
    broken: bool = False
    foreign: bool = False
    """It is on this train, but rides another service."""
    must_ride: bool = False


@dataclass(frozen=True)
class Car:
    key: Any
    name: str
    length_m: float
    units: Sequence[Unit] = ()
    number: int | None = None
    """Its running number in the train."""
    is_articulated: bool = False
    tip: str = ""
    tone: str = ""
    """The name of a theme colour to mark it with."""
    locked: bool = False
    broken: bool = False
    heading: str = ""
    """Words that stand before it, where a portion begins."""


class Drawing:
    """Cars laid out in lines of a given width, at so many pixels per metre. A long train wraps like text."""

    def __init__(self, cars: Sequence[Car], font: QFont, width: float, scale: float) -> None:
        self.cars = cars
        self.car_places: list[QRectF] = []
        self.unit_places: list[tuple[Unit, QRectF]] = []
        self._headings: list[tuple[str, QRectF]] = []
        self._font = _small(font)
        self._metrics = QFontMetrics(self._font)
        self._line = self._metrics.height() - 1
        lengths = [min(width, scale * max(car.length_m, _SHORTEST_M)) for car in cars]
        names = [
            self.name_lines(unit.name, _extent(unit, car, length - _COUPLING)[1])
            for car, length in zip(cars, lengths, strict=True)
            for unit in car.units
        ]
        unit_height = (1 + max(map(len, names))) * self._line + 2 if names else 3
        car_height = unit_height + _UNDERFRAME + self._line
        x = 0.0
        y = float(MARGIN)
        for car, length in zip(cars, lengths, strict=True):
            lead = self._metrics.horizontalAdvance(car.heading) + 10 if car.heading else 0
            if x and x + lead + length > width:
                x = 0.0
                y += car_height + _BETWEEN_LINES
            self._headings.append((car.heading, QRectF(MARGIN + x, y, lead, car_height - self._line)))
            self._place(car, QRectF(MARGIN + x + lead, y, length - _COUPLING, car_height), unit_height)
            x += lead + length
        self.height = y + car_height + MARGIN

    def _place(self, car: Car, place: QRectF, unit_height: float) -> None:
        self.car_places.append(place)
        for unit in car.units:
            start, length = _extent(unit, car, place.width())
            self.unit_places.append((unit, QRectF(place.left() + start, place.top(), length, unit_height)))

    def name_lines(self, name: str, width: float) -> list[str]:
        """A name that is too wide for its unit takes two lines."""
        return [name] if self._metrics.horizontalAdvance(name) <= width else _in_two(name)

    def paint(self, painter: QPainter, selected: Collection[Any], lit: Collection[Any] | None) -> None:
        """`selected` and `lit` hold keys of cars and units. While `lit` is given, it replaces the cars' own tones."""
        painter.setFont(self._font)
        painter.setPen(QColor(theme.colours.muted))
        for heading, place in self._headings:
            painter.drawText(place, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, heading)
        for car, place in zip(self.cars, self.car_places, strict=True):
            tone = car.tone
            if lit is not None:
                tone = "good" if car.key in lit else ""
            _paint_ground(painter, place, tone, car.key in selected)
            self._paint_car(painter, car, place)
        for unit, place in self.unit_places:
            self._paint_unit(painter, unit, place)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for keys, colour in ((lit or (), theme.colours.good), (selected, theme.colours.text)):
            painter.setPen(QPen(QColor(colour), 3))
            for unit, place in self.unit_places:
                if unit.key in keys:
                    painter.drawRect(place)
        for unit, place in self.unit_places:
            flags = flags_of(locked=unit.locked, broken=unit.broken)
            paint_badges(painter, flags, place.center().x() - BADGE_PX * len(flags) / 2, place.bottom() + 4)
            if unit.must_ride:
                _paint_exclamation(painter, QPointF(place.left() + BADGE_PX / 2, place.bottom() + 4))

    def _paint_car(self, painter: QPainter, car: Car, place: QRectF) -> None:
        colours = theme.colours
        deck = place.bottom() - self._line - _UNDERFRAME
        painter.setPen(Qt.PenStyle.NoPen)
        painter.fillRect(QRectF(place.left(), deck + 1, place.width(), 3), QColor(colours.text))
        bogies = [place.left() + _BOGIE_FROM_END, place.right() - _BOGIE_FROM_END]
        if car.is_articulated:
            bogies.append(place.center().x())
            painter.fillRect(QRectF(place.center().x() - 1, deck + 1, 2, 3), QColor(colours.base))
        painter.setBrush(QColor(colours.muted))
        for x in (bogie + side for bogie in bogies for side in (-3, 3)):
            painter.drawEllipse(QPointF(x, deck + 6.5), 2.4, 2.4)
        label = QRectF(place.left(), place.bottom() - self._line, place.width(), self._line)
        badges = paint_badges(painter, flags_of(locked=car.locked, broken=car.broken), label.left(), label.center().y())
        label.setLeft(badges.right())
        if car.number is not None:
            self._paint_number(painter, str(car.number), label)
        painter.setPen(QColor(colours.muted))
        name = self._metrics.elidedText(car.name, Qt.TextElideMode.ElideMiddle, int(label.width()))
        painter.drawText(label, Qt.AlignmentFlag.AlignCenter, name)

    def _paint_number(self, painter: QPainter, number: str, label: QRectF) -> None:
        """At the left of the label, which gives up the room that it takes."""
        bold = QFont(self._font)
        bold.setBold(True)
        painter.setFont(bold)
        painter.setPen(QColor(theme.colours.text))
        painter.drawText(label, Qt.AlignmentFlag.AlignVCenter, number)
        label.setLeft(label.left() + painter.fontMetrics().horizontalAdvance(number) + _TEXT_PADDING)
        painter.setFont(self._font)

    def _paint_unit(self, painter: QPainter, unit: Unit, place: QRectF) -> None:
        colours = theme.colours
        fill = wash(colours.muted, 0.22) if unit.foreign else QColor(unit.colour)
        painter.setBrush(fill)
        painter.setPen(QPen(fill.darker(125), 1))
        painter.drawRect(place)
        lines = [*self.name_lines(unit.name, place.width()), unit.caption]
        if unit.broken:
            paint_flag(painter, Flag.BROKEN, [place])
            fill = broken_ground()
        top = place.center().y() - len(lines) * self._line / 2
        for number, line in enumerate(lines):
            text = self._metrics.elidedText(line, Qt.TextElideMode.ElideMiddle, int(place.width()) + _TEXT_PADDING)
            width = self._metrics.horizontalAdvance(text)
            room = QRectF(place.center().x() - width / 2, top + number * self._line, width, self._line)
            if unit.broken:
                painter.fillRect(room, fill)
            painter.setPen(QColor(colours.muted) if unit.foreign else ink_on(fill))
            painter.drawText(room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
        if unit.broken:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QPen(QColor(colours.error), 2))
            painter.drawRect(place)


def legible_scale(cars: Sequence[Car], font: QFont) -> float:
    """The fewest pixels per metre at which every unit has room for its name, in two lines, and its caption."""
    metrics = QFontMetrics(_small(font))
    return max(
        (
            (metrics.horizontalAdvance(line) + _TEXT_PADDING) / unit.stretch.length_m
            for car in cars
            for unit in car.units
            for line in (*_in_two(unit.name), unit.caption)
            if unit.stretch.length_m
        ),
        default=0.0,
    )


def _extent(unit: Unit, car: Car, car_width: float) -> tuple[float, float]:
    """The unit's distance from the car's left end, and its width, which leaves a pixel to the next."""
    scale = car_width / (car.length_m or _SHORTEST_M)
    return scale * unit.stretch.start_m, scale * unit.stretch.length_m - 1


def _paint_ground(painter: QPainter, place: QRectF, tone: str, is_selected: bool) -> None:
    colours = theme.colours
    painter.setPen(QPen(QColor(colours.text), 2) if is_selected else QPen(Qt.PenStyle.NoPen))
    painter.setBrush(wash(getattr(colours, tone), 0.28) if tone else QColor(0, 0, 0, 0))
    painter.drawRoundedRect(place.adjusted(-1, -2, 1, 1), 3, 3)


def _paint_exclamation(painter: QPainter, centre: QPointF) -> None:
    """The badge of a unit that must ride."""
    ground = QColor(theme.colours.base)
    painter.setPen(QPen(ground, 1))
    painter.setBrush(QColor(theme.colours.accent))
    painter.drawEllipse(centre, BADGE_PX / 2, BADGE_PX / 2)
    painter.fillRect(QRectF(centre.x() - 1, centre.y() - 4.5, 2, 5.5), ground)
    painter.fillRect(QRectF(centre.x() - 1, centre.y() + 2.5, 2, 2), ground)


def _in_two(name: str) -> list[str]:
    """A list parts between its items, a container number after its owner's code, and any other name in the middle."""
    if len(items := name.split("/")) > 1:
        return ["/".join(items[: len(items) // 2]), "/".join(items[len(items) // 2 :])]
    if match := _OWNER_AND_SERIAL.fullmatch(name):
        return [match[1].strip(), match[2]]
    return [name[: len(name) // 2], name[len(name) // 2 :]]


def _small(font: QFont) -> QFont:
    small = QFont(font)
    small.setPointSizeF(font.pointSizeF() * _SMALL_FONT)
    return small
