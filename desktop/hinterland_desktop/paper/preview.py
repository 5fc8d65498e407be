"""A picture of the first page that an order would print."""

from dataclasses import replace

from PySide6.QtCore import QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from hinterland_desktop.paper.output import Order, usual_paper
from hinterland_desktop.paper.page import Page
from hinterland_desktop.session.jobs import Latest

_USUAL_SIZE = QSize(520, 560)
_LEAST_SIZE = QSize(480, 400)
_BORDER = 8


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.page: Page | None = None
        self.background = Latest(self, self._show)
        self.setAccessibleName("Preview of the first page")
        self.setMinimumSize(_LEAST_SIZE)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def sizeHint(self) -> QSize:
        return _USUAL_SIZE

    def follow(self, order: Order) -> None:
        first = replace(order, subjects=order.subjects[:1])
        self.background.start(lambda: next(first.pages(usual_paper()), None) if first.subjects else None)

    def _show(self, page: Page | None) -> None:
        self.page = page
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().mid())
            if self.page is None:
                return
            paper = QSizeF(usual_paper().sizePoints())
            if self.page.is_landscape:
                paper.transpose()
            room = QSizeF(self.width() - 2 * _BORDER, self.height() - 2 * _BORDER)
            shown = paper.scaled(room, Qt.AspectRatioMode.KeepAspectRatio)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate((self.width() - shown.width()) / 2, _BORDER)
            painter.fillRect(QRectF(0, 0, shown.width(), shown.height()), Qt.GlobalColor.white)
            self.page.paint(painter, shown.width() / paper.width())
