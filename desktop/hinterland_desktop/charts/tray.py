"""A box in the corner of a map for the places that have no coordinates, so that none stands on an invented spot."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter

from hinterland_desktop import formats
from hinterland_desktop.charts.eliding import shortened
from hinterland_desktop.theme import theme

HEADING = "No coordinates"
_MARGIN = 6
_WIDEST_NAME = 130
_DOT_ROOM = 18
_LINES_BESIDE_NAMES = 2
"""The heading, and the count of those that find no room."""


class Tray:
    """A line for each place, with its dot at the right. Those that find no room share the last line."""

    def __init__(self, places: Sequence[str], area: QRectF, metrics: QFontMetrics) -> None:
        self._line_height = metrics.height() + 3
        room = max(1, int(area.height() - 2 * _MARGIN) // self._line_height - _LINES_BESIDE_NAMES)
        self.listed = places[:room]
        short = shortened(self.listed, metrics, _WIDEST_NAME)
        self.lines = [HEADING, *(short[place] for place in self.listed)]
        if len(places) > room:
            self.lines.append(f"and {formats.number(len(places) - room)} more")
        width = max(map(metrics.horizontalAdvance, self.lines)) + _MARGIN + _DOT_ROOM
        corner = area.topLeft() + QPointF(_MARGIN, _MARGIN)
        self.box = QRectF(corner.x(), corner.y(), width, len(self.lines) * self._line_height) if places else QRectF()

    def pixel_of(self, place: str) -> QPointF:
        line = 1 + (self.listed.index(place) if place in self.listed else len(self.listed))
        return QPointF(self.box.right() - _DOT_ROOM / 2, self._line(line).center().y())

    def place_at(self, point: QPointF) -> str:
        return next((place for line, place in enumerate(self.listed, 1) if self._line(line).contains(point)), "")

    def paint(self, painter: QPainter) -> None:
        """The dots are the map's to paint."""
        if not self.listed:
            return
        colours = theme.colours
        painter.setPen(QColor(colours.muted))
        painter.setBrush(QColor(colours.base))
        painter.drawRect(self.box)
        for line, text in enumerate(self.lines):
            painter.setPen(QColor(colours.text if line else colours.warning))
            painter.drawText(self._line(line).adjusted(_MARGIN, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text)

    def _line(self, line: int) -> QRectF:
        return QRectF(self.box.left(), self.box.top() + line * self._line_height, self.box.width(), self._line_height)
