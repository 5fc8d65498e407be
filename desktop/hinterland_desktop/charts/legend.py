"""A row of colours with their meanings."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from hinterland_desktop.theme import theme

_SWATCH = 11
_GAP = 9


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._entries: Sequence[tuple[str | None, str]] = ()
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)

    def show_entries(self, entries: Sequence[tuple[str | None, str]]) -> None:
        """(colour, words); without a colour it is a heading."""
        self._entries = entries
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(sum(self._width(*entry) for entry in self._entries), self.fontMetrics().height() + 4)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            left = 0
            for colour, words in self._entries:
                if left + self._width(colour, words) > self.width():
                    break
                if colour:
                    painter.setPen(QColor(colour).darker(118))
                    painter.setBrush(QColor(colour))
                    painter.drawRect(left, (self.height() - _SWATCH) // 2, _SWATCH, _SWATCH)
                painter.setPen(QColor(theme.colours.muted))
                place = QRectF(left + (_SWATCH + 4 if colour else 0), 0, self.width(), self.height())
                painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, words)
                left += self._width(colour, words)

    def _width(self, colour: str | None, words: str) -> int:
        return (_SWATCH + 4 if colour else 0) + self.fontMetrics().horizontalAdvance(words) + _GAP
