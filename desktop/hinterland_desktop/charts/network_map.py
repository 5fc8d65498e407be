"""Places and links on the offline map."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPainterPath, QPen, QPolygonF, QResizeEvent, QTransform
from PySide6.QtWidgets import QWidget

from hinterland_desktop import widgets
from hinterland_desktop.charts import basemap
from hinterland_desktop.charts.canvas import Canvas, Gesture
from hinterland_desktop.charts.flags import BADGE_PX, Flag, paint_badges
from hinterland_desktop.charts.layout import Point, laid_out
from hinterland_desktop.charts.map_shapes import (
    Link,
    Mark,
    paint_labels,
    paint_land,
    paint_link,
    paint_link_badges,
    write,
)
from hinterland_desktop.session.jobs import Latest
from hinterland_desktop.theme import theme, wash

_EUROPE = QRectF(-6, 44, 30, 27)
_REACH = 9.0
_RADIUS = 3.5
_MOST_NAMES = 90


class NetworkMap(Canvas):
    place_picked = Signal(str)
    link_picked = Signal(str)
    blank_picked = Signal(float, float)
    """Latitude and longitude."""

    def __init__(self) -> None:
        super().__init__()
        self.points: dict[str, Point] = {}
        self.links: Sequence[Link] = ()
        self.selected_place = self.selected_link = self.empty_text = ""
        self.selected_links: set[str] = set()
        """All the selected links, where a page selects several."""
        self.in_front: set[str] = set()
        """If any links are named here, the others are faded."""
        self.trails: Sequence[tuple[str, Sequence[str]]] = ()
        """A colour and the places passed: thin lines behind the links, cheap enough to draw by the thousand."""
        self.minor: set[str] = set()
        """Places that are only dots, without their names."""
        self.hidden: set[str] = set()
        """Places that have a position, so that the others keep theirs, but are not drawn."""
        self.marks: Mapping[str, Mark] = {}
        self.rubber_band: QLineF | None = None
        self.moved: tuple[str, QPointF] | None = None
        """A place that is being dragged, and where it is now."""
        self.on_grab: Callable[[str], Gesture | None] = lambda place: None
        """What dragging a place does."""
        self._known: Mapping[str, Point] = {}
        self._laid_out_for: object = None
        self._follows_network = True
        self.hideAxis("left")
        self.hideAxis("bottom")
        self.box.setAspectLocked(True)
        self.box.setLimits(minXRange=0.02, maxXRange=720)
        self.box.sigRangeChangedManually.connect(self._leave_to_user)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(200, 140)
        self.paint_with(self._paint)
        self._outlines: basemap.Outlines = {}
        # Only once the page stands: every call from Qt into Python would have to wait its turn with that thread.
        loading = Latest(self, self._take_outlines)
        QTimer.singleShot(30, self, lambda: loading.start(basemap.outlines))
        self.fit()

    def _take_outlines(self, outlines: basemap.Outlines) -> None:
        self._outlines = outlines
        self.redraw()

    def show_network(
        self,
        places: Sequence[str],
        known: Mapping[str, Point],
        links: Sequence[Link],
        ties: Sequence[tuple[str, str]] | None = None,
    ) -> None:
        """The first places are the first to get their names.

        Those without coordinates settle by `ties`, or the links.
        """
        ties = [(link.origin, link.destination) for link in links] if ties is None else ties
        ends = () if all(place in known for place in places) else ties
        is_first = self._laid_out_for is None
        if (places, known, ends) != self._laid_out_for:
            self._laid_out_for = places, known, ends
            self.points = laid_out(places, ends, known)
        self._known = known
        self.links = [link for link in links if link.origin in self.points and link.destination in self.points]
        if is_first or (
            self._follows_network and not all(self.box.viewRect().contains(QPointF(*p)) for p in self.points.values())
        ):
            self.fit()
        self.redraw()

    def fit(self) -> None:
        self.zoom_to(list(self.points))
        self._follows_network = True

    def zoom_to(self, places: Sequence[str]) -> None:
        area = _EUROPE
        if places:
            area = QPolygonF([QPointF(*self.points[place]) for place in places]).boundingRect()
            margin = max(0.1 * max(area.width(), area.height()), 4.0 if len(places) == 1 else 0.05)
            area.adjust(-margin, -margin, margin, margin)
        self.box.setRange(area, padding=0)
        self._follows_network = False

    def fit_tool(self) -> QWidget:
        fit = widgets.local_action(self, "Show all", self.fit, symbol="fit-to-screen-outline", keys="Ctrl+0")
        return widgets.tool(fit, text=False)

    def reveal(self, place: str) -> None:
        if place in self.points and not self.box.viewRect().contains(QPointF(*self.points[place])):
            self.fit()

    def pixel_of(self, place: str) -> QPointF:
        if self.moved:
            moved_place, pixel = self.moved
            if moved_place == place:
                return pixel
        return self.to_pixel(*self.points[place])

    def coordinates_at(self, point: QPointF) -> tuple[float, float]:
        data = self.to_data(point)
        return round(basemap.latitude_of(data.y()), 4), round((data.x() + 180) % 360 - 180, 4)

    def place_at(self, point: QPointF) -> str:
        distances = {
            name: QLineF(point, self.pixel_of(name)).length() for name in self.points if name not in self.hidden
        }
        nearest = min(distances, key=distances.__getitem__, default="")
        return nearest if nearest and distances[nearest] <= _REACH else ""

    def link_at(self, point: QPointF) -> Link | None:
        best = None
        least = _REACH
        for link, curve in self.curves():
            if curve.controlPointRect().adjusted(-_REACH, -_REACH, _REACH, _REACH).contains(point):
                along = np.linspace(0, 1, int(min(curve.length(), 4000) / 4) + 2).tolist()
                if (distance := min(QLineF(point, curve.pointAtPercent(t)).length() for t in along)) < least:
                    best = link
                    least = distance
        return best

    def curves(self) -> list[tuple[Link, QPainterPath]]:
        """Each link bends to its right, so the two directions lie apart; parallel links bend further."""
        pixels = {
            name: self.pixel_of(name)
            for name in {end for link in self.links for end in (link.origin, link.destination)}
        }
        seen = dict[tuple[str, str], int]()
        curves = []
        for link in self.links:
            rank = seen[link.origin, link.destination] = seen.get((link.origin, link.destination), 0) + 1
            start = pixels[link.origin]
            end = pixels[link.destination]
            curve = QPainterPath(start)
            way = end - start
            curve.quadTo((start + end) / 2 + QPointF(-way.y(), way.x()) * 0.06 * rank, end)
            curves.append((link, curve))
        return curves

    # Mouse and keys

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if place := self.place_at(point):
            self.place_picked.emit(place)
        elif link := self.link_at(point):
            self.link_picked.emit(link.name)
        else:
            self.blank_picked.emit(*self.coordinates_at(point))

    def has_thing_at(self, point: QPointF) -> bool:
        return bool(self.place_at(point) or self.link_at(point))

    def is_selected_at(self, point: QPointF) -> bool:
        """A place is always picked anew, since a page may highlight it along with something else."""
        link = None if self.place_at(point) else self.link_at(point)
        return link is not None and len(self.selected_links) > 1 and self._is_selected(link)

    def _is_selected(self, link: Link) -> bool:
        return link.name == self.selected_link or link.name in self.selected_links

    def grab_at(self, point: QPointF) -> Gesture | None:
        place = self.place_at(point)
        return self.on_grab(place) if place else None

    def describe(self, point: QPointF) -> str:
        if place := self.place_at(point):
            about = [place, self.marks[place].tip] if place in self.marks else [place]
            return "\n".join(
                about if place in self._known or not self._known else [*about, "Its position is not known."]
            )
        link = self.link_at(point)
        return link.tip if link else ""

    def pan(self, by: QPointF) -> None:
        self._leave_to_user()
        super().pan(by)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}
        if (key := Qt.Key(event.key())) in steps:
            self.pan(QPointF(*steps[key]) * 0.1 * self.box.viewRect().width())
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self._leave_to_user()
            self.box.scaleBy([1.25 if key == Qt.Key.Key_Minus else 0.8] * 2)
        elif key == Qt.Key.Key_Space and (names := sorted(self.points.keys() - self.hidden - self.minor)):
            step = -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            here = names.index(self.selected_place) if self.selected_place in names else min(0, -step)
            place = names[(here + step) % len(names)]
            self.place_picked.emit(place)
            self.reveal(place)
        else:
            event.ignore()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if vars(self).get("_follows_network"):
            self.fit()

    def _leave_to_user(self) -> None:
        self._follows_network = False

    # Drawing

    def _paint(self, painter: QPainter, area: QRectF) -> None:
        colours = theme.colours
        painter.setFont(self.font())
        if self._known or not self.points:  # A made-up layout has no place on a real map.
            paint_land(painter, area, self.box, self._outlines, is_moving=self._pressed is not None)
        self._paint_trails(painter)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        curves = sorted(self.curves(), key=lambda drawn: (self._is_selected(drawn[0]), drawn[0].name in self.in_front))
        for link, curve in curves:
            painter.setOpacity(0.22 if self.in_front and link.name not in self.in_front else 1.0)
            if self._is_selected(link):
                paint_link(painter, replace(link, colour=colours.text, width=link.width + 3, dashed=False), curve)
            paint_link(painter, link, curve)
        painter.setOpacity(1.0)
        if self.rubber_band:
            painter.setPen(QPen(QColor(colours.accent), 2, Qt.PenStyle.DashLine))
            painter.drawLine(self.rubber_band)
        taken = self._paint_places(painter, area)
        paint_labels(painter, curves, taken + paint_link_badges(painter, curves))
        if not self.points:
            painter.setPen(QColor(colours.text))
            painter.fillRect(QRectF(area.left(), area.top(), area.width(), 44), wash(colours.accent, 0.12))
            hint = QRectF(area.left() + 8, area.top(), area.width() - 16, 44)
            painter.drawText(hint, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.empty_text)

    def _paint_trails(self, painter: QPainter) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(self.minor) < 300)
        to_pixels = QTransform(self.box.childGroup.sceneTransform())
        painter.setOpacity(0.3 if self.links and self.minor else 0.8)
        for colour, places in self.trails:
            painter.setPen(QPen(QColor(colour), 1))
            painter.drawPolyline(to_pixels.map(QPolygonF([QPointF(*self.points[place]) for place in places])))
        painter.setPen(QPen(QColor(theme.colours.muted), 2 if self.links else 3))
        painter.drawPoints(to_pixels.map(QPolygonF([QPointF(*self.points[place]) for place in self.minor])))
        painter.restore()

    def _paint_places(self, painter: QPainter, area: QRectF) -> list[QRectF]:
        """A name goes on the first side where it covers no other; if there is none, it waits for a closer zoom."""
        colours = theme.colours
        metrics = painter.fontMetrics()
        named = [name for name in self.points if name not in self.minor and name not in self.hidden]
        pixels = {name: self.pixel_of(name) for name in sorted(named, key=lambda name: name != self.selected_place)}
        pixels = {name: pixel for name, pixel in pixels.items() if area.contains(pixel)}
        is_crowded = len(pixels) > _MOST_NAMES
        radii = {
            name: (self.marks[name].radius if name in self.marks else _RADIUS) / (1 + is_crowded) for name in pixels
        }
        for name, pixel in reversed(pixels.items()):
            is_selected = name == self.selected_place
            mark = self.marks.get(name)
            painter.setPen(QPen(QColor(colours.warning if is_selected else colours.text), 3 if is_selected else 1))
            unmarked_colour = colours.text if name in self._known else colours.base
            painter.setBrush(QColor(mark.colour if mark else unmarked_colour))
            radius = radii[name] + 2 if is_selected else radii[name]
            painter.drawEllipse(pixel, radius, radius)
            if mark and mark.broken:
                paint_badges(painter, [Flag.BROKEN], pixel.x() - BADGE_PX / 2, pixel.y() - radius - BADGE_PX / 2)
        taken = [QRectF(pixel.x() - 4, pixel.y() - 4, 8, 8) for pixel in pixels.values() if not is_crowded]
        for name, pixel in list(pixels.items())[: _MOST_NAMES // 3 if is_crowded else None]:
            width = metrics.horizontalAdvance(name) + 4
            height = metrics.height()
            gap = radii[name] + 2
            for dx, dy in (
                (gap, -height / 2),
                (-gap - width, -height / 2),
                (-width / 2, -height - gap),
                (-width / 2, gap),
            ):
                box = QRectF(pixel.x() + dx, pixel.y() + dy, width, height)
                if area.contains(box) and write(painter, box, name, taken):
                    break
        return taken


@dataclass
class Linking:
    """A drag from one place to another."""

    map: NetworkMap
    place: str
    linked: Callable[[str, str], object]

    def move(self, point: QPointF) -> None:
        self.map.rubber_band = QLineF(self.map.pixel_of(self.place), point)
        self.map.redraw()

    def drop(self, point: QPointF) -> None:
        self.map.rubber_band = None
        self.map.redraw()
        if (other := self.map.place_at(point)) not in ("", self.place):
            widgets.reported(lambda: self.linked(self.place, other))()
