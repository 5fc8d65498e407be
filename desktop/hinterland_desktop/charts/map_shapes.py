"""What stands on a map, and how each is painted."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QTransform

from hinterland_desktop.charts.basemap import Outlines
from hinterland_desktop.charts.flags import BADGE_PX, Flag, flags_of, paint_badges
from hinterland_desktop.theme import theme

_MOST_NAMES = 90


@dataclass(frozen=True)
class Link:
    name: str
    origin: str
    destination: str
    colour: str
    width: float = 2.0
    dashed: bool = False
    tip: str = ""
    label: str = ""
    locked: bool = False
    broken: bool = False


@dataclass(frozen=True)
class Mark:
    """How a place is drawn that has something to show."""

    colour: str
    radius: float
    tip: str = ""
    broken: bool = False


class Spot(NamedTuple):
    """A place where it is on the screen."""

    name: str
    pixel: QPointF
    mark: Mark
    is_selected: bool
    is_named: bool


def paint_land(painter: QPainter, area: QRectF, box: Any, outlines: Outlines, *, is_moving: bool) -> None:
    colours = theme.colours
    view = box.viewRect()
    painter.fillRect(area, QColor(colours.sea if outlines else colours.land))
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, not is_moving)
    painter.setTransform(QTransform(box.childGroup.sceneTransform()), True)
    for layer, fill, line in (
        ("countries", colours.land, colours.line),
        ("lakes", colours.sea, colours.sea),
        ("rivers", "", colours.sea),
    ):
        painter.setPen(QPen(QColor(line), 0))
        painter.setBrush(QColor(fill or line))
        for bounds, shape in outlines.get(layer, ()):
            if bounds.intersects(view) and bounds.width() + bounds.height() > view.width() / 300:
                painter.drawPolygon(shape) if fill else painter.drawPolyline(shape)
    painter.restore()


def _write(painter: QPainter, box: QRectF, text: str, taken: list[QRectF]) -> bool:
    if any(box.intersects(other) for other in taken):
        return False
    taken.append(box)
    paper = QColor(theme.colours.base)
    paper.setAlpha(190)
    painter.fillRect(box, paper)
    painter.setPen(QColor(theme.colours.text))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
    return True


def paint_spots(painter: QPainter, area: QRectF, spots: Sequence[Spot], covered: Sequence[QRectF]) -> list[QRectF]:
    """The first lie on top and are the first to get their names. Return the room that is then taken.

    A name goes on the first side or corner where it covers no other; if there is none, it waits for a closer zoom.
    """
    colours = theme.colours
    is_crowded = len(spots) > _MOST_NAMES
    shrink = 0.5 if is_crowded else 1.0
    taken = list(covered)
    for _, pixel, mark, is_selected, _ in reversed(spots):
        painter.setPen(QPen(QColor(colours.warning if is_selected else colours.text), 3 if is_selected else 1))
        painter.setBrush(QColor(mark.colour))
        radius = shrink * mark.radius + (2 if is_selected else 0)
        painter.drawEllipse(pixel, radius, radius)
        if mark.broken:
            above = pixel.y() - radius - BADGE_PX / 2
            taken.append(paint_badges(painter, [Flag.BROKEN], pixel.x() - BADGE_PX / 2, above))
        if not is_crowded:
            taken.append(QRectF(pixel.x() - 4, pixel.y() - 4, 8, 8))
    metrics = painter.fontMetrics()
    height = metrics.height()
    for spot in [spot for spot in spots if spot.is_named][: _MOST_NAMES // 3 if is_crowded else None]:
        width = metrics.horizontalAdvance(spot.name) + 4
        gap = shrink * spot.mark.radius + 2
        right, left, below, above = gap, -gap - width, gap, -gap - height
        sides = ((right, -height / 2), (left, -height / 2), (-width / 2, above), (-width / 2, below))
        corners = ((right, below), (left, below), (right, above), (left, above))
        for dx, dy in (*sides, *corners):
            box = QRectF(spot.pixel.x() + dx, spot.pixel.y() + dy, width, height)
            if area.contains(box) and _write(painter, box, spot.name, taken):
                break
    return taken


def paint_link_badges(painter: QPainter, curves: list[tuple[Link, QPainterPath]]) -> list[QRectF]:
    """Return the room that they take."""
    taken = []
    for link, curve in curves:
        if flags := flags_of(locked=link.locked, broken=link.broken):
            middle = curve.pointAtPercent(0.42)
            taken.append(paint_badges(painter, flags, middle.x() - BADGE_PX * len(flags) / 2, middle.y()))
    return taken


def paint_labels(painter: QPainter, curves: list[tuple[Link, QPainterPath]], taken: list[QRectF]) -> None:
    metrics = painter.fontMetrics()
    for link, curve in curves:
        box = QRectF(0, 0, metrics.horizontalAdvance(link.label) + 4, metrics.height() - 2)
        for along in (0.35, 0.75, 0.2) if link.label and curve.length() > 1.2 * box.width() + 14 else ():
            box.moveCenter(curve.pointAtPercent(along))
            if _write(painter, box, link.label, taken):
                break


def paint_link(painter: QPainter, link: Link, curve: QPainterPath) -> None:
    style = Qt.PenStyle.DashLine if link.dashed else Qt.PenStyle.SolidLine
    painter.strokePath(curve, QPen(QColor(link.colour), link.width, style, Qt.PenCapStyle.FlatCap))
    tip = curve.pointAtPercent(0.55)
    way = QLineF.fromPolar(min(5 + link.width, curve.length() / 4), curve.angleAtPercent(0.55)).p2()
    across = QPointF(-way.y(), way.x()) * 0.55
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(link.colour))
    painter.drawPolygon([tip + way * 0.7, tip - way * 0.6 + across, tip - way * 0.6 - across])
