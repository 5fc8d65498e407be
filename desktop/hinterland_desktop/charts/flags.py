"""How "locked" and "breaks a rule" look in every chart.

Each has a shape of its own, so neither depends on telling colours apart. What is locked stands on a solid sill and
carries a padlock. What breaks a rule is hatched and carries a warning triangle.
"""

from collections.abc import Sequence
from enum import Enum
from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QIcon, QPainter, QPen, QPixmap

from hinterland_desktop.theme import Colours, theme, wash

BADGE_PX = 14
_SILL_PX = 3
_ICON_SHARPNESS = 2.0


class Flag(Enum):
    LOCKED = "locked"
    BROKEN = "breaks a rule"


FLAG_ENTRIES = tuple((flag, flag.value) for flag in Flag)
"""For a legend."""


def flags_of(*, locked: bool, broken: bool) -> list[Flag]:
    """Those that apply, in the order in which their badges stand."""
    return [flag for flag, applies in ((Flag.BROKEN, broken), (Flag.LOCKED, locked)) if applies]


def broken_ground() -> QColor:
    """The colour under the hatching."""
    return wash(theme.colours.error, 0.25)


def paint_flag(painter: QPainter, flag: Flag, rectangles: Sequence[QRectF], *, is_see_through: bool = False) -> None:
    """Hatch the rectangles, or give each a sill. Their badges are painted separately."""
    if not rectangles:
        return
    colours = theme.colours
    painter.save()
    if flag is Flag.BROKEN:
        painter.setPen(QColor(colours.error))
        if not is_see_through:
            painter.setBrush(broken_ground())
            painter.drawRects(rectangles)
        painter.setBrush(QBrush(QColor(colours.error), Qt.BrushStyle.BDiagPattern))
        painter.drawRects(rectangles)
    else:
        painter.setPen(QColor(colours.base))  # It sets the sill off from a bar of the same darkness.
        painter.setBrush(QColor(colours.text))
        painter.drawRects(
            [QRectF(each.left() - 1, each.bottom() - 2, each.width() + 2, _SILL_PX + 1) for each in rectangles]
        )
    painter.restore()


def paint_badges(painter: QPainter, flags: Sequence[Flag], left: float, middle: float) -> QRectF:
    """Paint the badges side by side, and return the room that they take."""
    top = round(middle - BADGE_PX / 2)
    for place, flag in enumerate(flags):
        badge = _badge(flag, theme.colours, painter.device().devicePixelRatioF())
        painter.drawPixmap(round(left) + place * BADGE_PX, top, badge)
    return QRectF(left, top, len(flags) * BADGE_PX, BADGE_PX)


def flag_icon(flag: Flag) -> QIcon:
    """The badge, for a list."""
    return QIcon(_badge(flag, theme.colours, _ICON_SHARPNESS))


@cache
def _badge(flag: Flag, colours: Colours, pixel_ratio: float) -> QPixmap:
    """The shapes are drawn on a square of `BADGE_PX`, with a rim in the background's colour."""
    badge = QPixmap(round(BADGE_PX * pixel_ratio), round(BADGE_PX * pixel_ratio))
    badge.setDevicePixelRatio(pixel_ratio)
    badge.fill(Qt.GlobalColor.transparent)
    ground = QColor(colours.base)
    with QPainter(badge) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if flag is Flag.BROKEN:
            painter.setPen(QPen(ground, 1))
            painter.setBrush(QColor(colours.error))
            painter.drawPolygon([QPointF(7, -0.5), QPointF(14.2, 13.5), QPointF(-0.2, 13.5)])
            painter.fillRect(QRectF(6, 5, 2, 4), ground)
            painter.fillRect(QRectF(6, 10, 2, 2), ground)
        else:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(ground)
            painter.drawRoundedRect(QRectF(1, 1, 12, 12), 2, 2)
            painter.setPen(QPen(QColor(colours.text), 1.4))
            painter.drawRoundedRect(QRectF(4.7, 2.7, 4.6, 7), 2.3, 2.3)
            painter.fillRect(QRectF(3, 6, 8, 6), QColor(colours.text))
    return badge
