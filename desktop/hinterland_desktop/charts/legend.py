"""A row of colours and flags with their meanings."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from hinterland_desktop.charts.flags import BADGE_PX, Flag, paint_badges
from hinterland_desktop.theme import theme

Entry = tuple[str | Flag | None, str]
"""A colour or a flag, and its meaning. With neither it is a heading."""

_SWATCH = 11
_GAP = 9
_MOST_LINES = 2


class Legend(QWidget):
    """Where one line is too short it takes a second."""

    def __init__(self) -> None:
        super().__init__()
        self.entries: Sequence[Entry] = ()
        policy = QSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def show_entries(self, entries: Sequence[Entry]) -> None:
        self.entries = entries
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(sum(map(self._width, self.entries)), self._line_height())

    def heightForWidth(self, width: int) -> int:
        return max((place.bottom() + 1 for place in self._places(width)), default=self._line_height())

    def paintEvent(self, event: QPaintEvent) -> None:
        places = self._places(self.width())
        with QPainter(self) as painter:
            painter.translate(0, max(0, self.height() - self.heightForWidth(self.width())) // 2)
            for (symbol, words), place in zip(self.entries, places, strict=False):
                if isinstance(symbol, Flag):
                    paint_badges(painter, [symbol], place.left(), QRectF(place).center().y())
                elif symbol:
                    painter.setPen(QColor(symbol).darker(118))
                    painter.setBrush(QColor(symbol))
                    painter.drawRect(place.left(), place.center().y() - _SWATCH // 2, _SWATCH, _SWATCH)
                painter.setPen(QColor(theme.colours.muted))
                painter.drawText(place.adjusted(_indent(symbol), 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, words)

    def _places(self, width: int) -> list[QRect]:
        """For as many entries as there is room for."""
        places = []
        left = line = 0
        for entry in self.entries:
            if left and left + self._width(entry) - _GAP > width:
                left = 0
                line += 1
            if line == _MOST_LINES:
                break
            places.append(QRect(left, line * self._line_height(), self._width(entry), self._line_height()))
            left += self._width(entry)
        return places

    def _line_height(self) -> int:
        return self.fontMetrics().height() + 2

    def _width(self, entry: Entry) -> int:
        symbol, words = entry
        return _indent(symbol) + self.fontMetrics().horizontalAdvance(words) + _GAP


def _indent(symbol: str | Flag | None) -> int:
    return BADGE_PX + 1 if symbol else 0
