"""A drawing of wagons as a widget, in which units and wagons are selected with the mouse and the keys."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QToolTip, QWidget

from hinterland_desktop import formats
from hinterland_desktop.planners.compositions.wagon_drawing import MARGIN, Car, Drawing, Unit, legible_scale
from hinterland_desktop.theme import theme

_SCALE_STEP = 0.93
_ARROWS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_Keys = Qt.KeyboardModifier


class WagonStrip(QWidget):
    """It never changes its own selection. It says what the user asked for, and the page calls `select`."""

    units_chosen = Signal(list)
    """The keys of all that are now to be selected, with Ctrl and Shift worked out. The latest comes last."""
    cars_chosen = Signal(list)
    """The same for cars, as their places in `cars`."""
    activated = Signal()
    """A double click on a thing, or Enter."""

    def __init__(
        self, empty_text: str = "", *, scales: tuple[float, float] = (4.6, 10.0), is_picture: bool = False
    ) -> None:
        """`scales` are the least and the most pixels per metre. A picture takes no focus."""
        super().__init__()
        self.selected: Sequence[Any] = ()
        """Keys of units, or of cars."""
        self.lit: set[Any] | None = None
        """While something is dragged, the keys of the cars that would take it and of the units that would swap."""
        self.empty_text = empty_text
        self._scales = scales
        self.drawing = Drawing((), self.font(), 0, 0)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus if is_picture else Qt.FocusPolicy.StrongFocus)
        self.setProperty("pane", True)
        self.scroller = QScrollArea(widgetResizable=True)
        self.scroller.setWidget(self)
        self.scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.scroller.verticalScrollBar().valueChanged.connect(lambda: self.update())

    @property
    def cars(self) -> Sequence[Car]:
        return self.drawing.cars

    @property
    def car_places(self) -> list[QRectF]:
        return self.drawing.car_places

    @property
    def unit_places(self) -> list[tuple[Unit, QRectF]]:
        return self.drawing.unit_places

    def show_cars(self, cars: Sequence[Car]) -> None:
        """At the largest scale that needs no scrolling, but never so small that the units' names are cut."""
        least, scale = self._scales
        least = min(scale, max(least, legible_scale(cars, self.font())))
        self.drawing = Drawing(cars, self.font(), self._width(), scale)
        while self.drawing.height > self.scroller.viewport().height() and scale > least:
            scale = max(least, scale * _SCALE_STEP)
            self.drawing = Drawing(cars, self.font(), self._width(), scale)
        self.setMinimumHeight(round(self.drawing.height))
        self.update()

    def select(self, keys: Sequence[Any]) -> None:
        """And scroll to the last, if it is newly selected."""
        is_new = list(keys[-1:]) != list(self.selected[-1:])
        self.selected = keys
        if keys and is_new:
            self.reveal(keys[-1])
        self.update()

    def reveal(self, key: Any) -> None:
        self.resize(self.width(), max(self.height(), self.minimumHeight()))  # The scroll area would do so too late.
        for car, place in zip(self.cars, self.car_places, strict=True):
            if key == car.key or any(key == unit.key for unit in car.units):
                self.scroller.ensureVisible(0, round(place.center().y()), 0, round(place.height() / 2) + MARGIN)
                return

    def scroll_to_load(self) -> None:
        """To the first unit that breaks a rule, or else so that as much as possible of the own load shows."""
        self.scroller.verticalScrollBar().setValue(0)
        if own := self._own_units():
            self.reveal(own[-1].key)
            self.reveal(next((unit for unit in own if unit.broken), own[0]).key)

    def car_at(self, point: QPointF) -> Car | None:
        return next((car for car, place in zip(self.cars, self.car_places, strict=True) if place.contains(point)), None)

    def unit_at(self, point: QPointF) -> Unit | None:
        return next((unit for unit, place in self.unit_places if place.contains(point)), None)

    def _width(self) -> int:
        """Less a scroll bar, shown or not: a layout that depended on it could make it flicker."""
        return max(40, self.scroller.width() - self.scroller.verticalScrollBar().sizeHint().width() - MARGIN - 2)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_cars(self.cars)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.base))
            if self.hasFocus():
                painter.setPen(QColor(colours.accent))
                painter.drawRect(self.visibleRegion().boundingRect().adjusted(0, 0, -1, -1))
            if not self.cars:
                painter.setPen(QColor(colours.muted))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.empty_text)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.drawing.paint(painter, set(self.selected), self.lit)

    # Mouse and keys

    def mousePressEvent(self, event: QMouseEvent) -> None:
        thing = self.unit_at(event.position()) or self.car_at(event.position())
        is_for_menu = event.button() == Qt.MouseButton.RightButton
        if thing and not (is_for_menu and thing.key in self.selected):
            self._pick(thing, event.modifiers())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        if self.car_at(event.position()) and event.button() == Qt.MouseButton.LeftButton and not event.modifiers():
            self.activated.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Left and right walk through the units, or through the cars if they are empty."""
        key = Qt.Key(event.key())
        things: Sequence[Unit | Car] = self._own_units() or self.cars
        keys = [thing.key for thing in things]
        if things and key in _ARROWS:
            has_start = self.selected and self.selected[-1] in keys
            reached = (keys.index(self.selected[-1]) + _ARROWS[key]) % len(keys) if has_start else 0
            self._pick(things[reached], event.modifiers() & _Keys.ShiftModifier)
        elif things and event.matches(QKeySequence.StandardKey.SelectAll):
            self._tell(things[0], keys)
        elif self.selected and key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.activated.emit()
        else:
            event.ignore()

    def _own_units(self) -> list[Unit]:
        return [unit for unit, _ in self.unit_places if not unit.foreign]

    def _pick(self, thing: Unit | Car, modifiers: Qt.KeyboardModifier) -> None:
        """Ctrl adds or removes the thing, and Shift takes all from the first that is selected up to it."""
        alike: Sequence[Unit | Car] = self._own_units() if isinstance(thing, Unit) else self.cars
        keys = [each.key for each in alike]
        selected = [key for key in self.selected if key in keys]
        if _Keys.ShiftModifier in modifiers and selected and thing.key in keys:
            first = keys.index(selected[0])
            last = keys.index(thing.key)
            self._tell(thing, keys[first : last + 1] if first <= last else keys[last : first + 1][::-1])
        elif _Keys.ControlModifier in modifiers and thing.key in selected:
            self._tell(thing, [key for key in selected if key != thing.key])
        else:
            self._tell(thing, [*selected, thing.key] if _Keys.ControlModifier in modifiers else [thing.key])

    def _tell(self, example: Unit | Car, keys: list[Any]) -> None:
        if isinstance(example, Unit):
            self.units_chosen.emit(keys)
        else:
            places = {car.key: place for place, car in enumerate(self.cars)}
            self.cars_chosen.emit([places[key] for key in keys])

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            found = self.unit_at(QPointF(event.pos())) or self.car_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), formats.tooltip(found.tip if found else ""), self)
            return True
        return super().event(event)
