"""Dragging a thing from one widget to another, with a label at the pointer that says what a drop would do.

Qt's own drag and drop cannot change its picture on the way, and that is where the explanation has to be.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QWidget

from hinterland_desktop import formats, open_edit, widgets

_LABEL_WIDTH = 340
_REFUSAL_SHOWN_MS = 5000


@dataclass(frozen=True)
class Offer:
    words: str
    accept: Callable[[], object] | None = None
    """None where it cannot be dropped."""
    is_refusal: bool = False


class Drag(Protocol):
    def offer_at(self, point: QPoint) -> Offer:
        """For a point on the screen."""

    def end(self) -> None:
        """Remove what was shown during the drag."""


def point_in(widget: QWidget, point: QPoint) -> QPointF | None:
    """A point on the screen in the widget's own pixels, if it is on its visible part."""
    holder: QWidget | None = widget
    while holder is not None:
        if not holder.rect().contains(holder.mapFromGlobal(point)):
            return None
        holder = holder.parentWidget()
    return QPointF(widget.mapFromGlobal(point))


class Dragger(QObject):
    def __init__(self, page: QWidget) -> None:
        super().__init__(page)
        self._page = page
        self._sources: dict[QObject, Callable[[QPointF], Drag | None]] = {}
        self._pressed: QPointF | None = None
        self._drag: Drag | None = None
        self.ghost = widgets.label(wrap=True)
        self.ghost.setParent(page)
        self.ghost.setObjectName("ghost")
        self.ghost.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.ghost.hide()
        self._lingering = QTimer(self, singleShot=True, interval=_REFUSAL_SHOWN_MS)
        self._lingering.timeout.connect(self.ghost.hide)

    def add_source(self, widget: QWidget, begin: Callable[[QPointF], Drag | None]) -> None:
        """`begin` is asked, with the point of the press, once the mouse has moved away from it."""
        self._sources[widget] = begin
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and self._drag and event.key() == Qt.Key.Key_Escape:
            self._end()
            return True
        if not isinstance(event, QMouseEvent) or watched not in self._sources:
            return False
        if event.type() in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick):
            self._pressed = event.position() if event.button() == Qt.MouseButton.LeftButton else None
        elif event.type() == QEvent.Type.MouseMove:
            self._move(watched, event)
            return bool(event.buttons())  # Or a list would select the rows that the pointer passes.
        elif event.type() == QEvent.Type.MouseButtonRelease:
            return self._drop(event.globalPosition().toPoint())
        return False

    def _drop(self, point: QPoint) -> bool:
        """A refused drop leaves its reason on screen for a while. Tell whether there was a drag to end."""
        offer = self._drag.offer_at(point) if self._drag else None
        self._end()
        if offer and offer.accept:
            widgets.reported(offer.accept)()
        elif offer and offer.is_refusal:
            self._show(Offer(f"Not moved. {offer.words}", is_refusal=True), self._page.mapFromGlobal(point))
            self._lingering.start()
        return offer is not None

    def _move(self, source: QObject, event: QMouseEvent) -> None:
        if (
            self._pressed is not None
            and (event.position() - self._pressed).manhattanLength() >= QApplication.startDragDistance()
        ):
            pressed = self._pressed
            self._pressed = None
            self._drag = self._sources[source](pressed) if open_edit.typing.finish() else None
            if self._drag and (application := QApplication.instance()):
                application.installEventFilter(self)  # To see Escape, wherever the focus is.
        if self._drag:
            point = event.globalPosition().toPoint()
            self._show(self._drag.offer_at(point), self._page.mapFromGlobal(point))

    def _show(self, offer: Offer, point: QPoint) -> None:
        self._lingering.stop()
        ghost = self.ghost
        ghost.setText(formats.with_local_times(offer.words))
        if offer.is_refusal:
            widgets.set_tone(ghost, "error")
        else:
            widgets.set_tone(ghost, "good" if offer.accept else "")
        width = min(_LABEL_WIDTH, ghost.fontMetrics().horizontalAdvance(ghost.text()) + 24)
        ghost.resize(width, ghost.heightForWidth(width))
        ghost.move(max(0, min(point.x() + 14, self._page.width() - width)), max(0, point.y() - ghost.height() - 22))
        ghost.show()
        ghost.raise_()

    def _end(self) -> None:
        drag = self._drag
        self._drag = None
        self._pressed = None
        self.ghost.hide()
        if drag and (application := QApplication.instance()):
            application.removeEventFilter(self)
            drag.end()
