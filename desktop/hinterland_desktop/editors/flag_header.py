"""The padlock and the warning triangle of the charts, before the lines of a list."""

from collections.abc import Collection, Mapping

from PySide6.QtCore import QEvent, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QHelpEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QToolTip

from hinterland_desktop import formats
from hinterland_desktop.charts.flags import BADGE_PX, Flag, flags_of, paint_badges
from hinterland_desktop.editors.grid_view import GridView

_MARGIN_PX = 2


class FlagHeader(QHeaderView):
    """It stands in place of the row numbers, so it stays in view however far the list is scrolled sideways.

    It takes no room while no line has a flag.
    """

    def __init__(self, view: GridView) -> None:
        super().__init__(Qt.Orientation.Vertical, view)
        self._source = view.source
        self._locked: Collection[int] = ()
        self._broken: Mapping[int, str] = {}
        numbers = view.verticalHeader()
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumSectionSize(numbers.minimumSectionSize())
        self.setDefaultSectionSize(numbers.defaultSectionSize())
        self.setSectionsClickable(True)
        view.setVerticalHeader(self)
        self.hide()

    def show_flags(self, locked: Collection[int], broken: Mapping[int, str]) -> None:
        """By the rows of the listing, however it is sorted. `broken` has the words of the rule that each breaks."""
        self._locked = set(locked)
        self._broken = broken
        most_badges = 1 if self._locked.isdisjoint(broken) else 2
        self.setFixedWidth(most_badges * BADGE_PX + 2 * _MARGIN_PX)
        self.setVisible(bool(self._locked or broken))
        self.geometriesChanged.emit()
        self.viewport().update()

    def flags_at(self, position: int) -> list[Flag]:
        """Those of the line that is at this place on screen."""
        row = int(self._source.order[position])
        return flags_of(locked=row in self._locked, broken=row in self._broken)

    def sizeHint(self) -> QSize:
        """Qt would measure hundreds of row numbers, none of which is shown."""
        return QSize(self.minimumWidth(), 0)

    def paintSection(self, painter: QPainter, rect: QRect, position: int) -> None:
        painter.fillRect(rect, self.palette().base())
        paint_badges(painter, self.flags_at(position), rect.left() + _MARGIN_PX, QRectF(rect).center().y())

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (position := self.logicalIndexAt(event.pos())) >= 0:
            rule = self._broken.get(int(self._source.order[position]), "")
            lines = [rule if flag is Flag.BROKEN else "Locked" for flag in self.flags_at(position)]
            QToolTip.showText(event.globalPos(), formats.tooltip("\n".join(lines)), self)
            return True
        return super().viewportEvent(event)
