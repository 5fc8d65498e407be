"""A bar that shows how much of a limit is used."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from hinterland_desktop import formats
from hinterland_desktop.theme import theme, wash

_FAR_OVER = 2.0
"""The share that is shown for any use of a limit of 0."""


class Gauge(QWidget):
    def __init__(self, unit: str) -> None:
        super().__init__()
        self._unit = unit
        self._share = 0.0
        self.text = ""
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)

    def show_use(self, used: float, limit: float, tip: str = "") -> None:
        if limit > 0:
            self._share = used / limit
        else:
            self._share = _FAR_OVER if used > 0 else 0.0
        self.text = f"{formats.number(used)} of {formats.number(limit)} {self._unit}"
        self.setAccessibleName(self.text)
        self.setToolTip(formats.tooltip(tip))
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("0,000 of 0,000 m") + 12, self.fontMetrics().height() + 5)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours
        area = QRectF(self.rect()).adjusted(0, 0, -1, -1)
        with QPainter(self) as painter:
            painter.fillRect(area, QColor(colours.base))
            used = QRectF(0, 0, area.width() * min(1.0, self._share), area.height())
            painter.fillRect(used, wash(colours.error, 0.55) if self._share > 1 + 1e-9 else wash(colours.accent, 0.3))
            painter.setPen(QColor(colours.line))
            painter.drawRect(area)
            painter.setPen(QColor(colours.text))
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, self.text)
