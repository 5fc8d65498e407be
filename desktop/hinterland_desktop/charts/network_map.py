"""Places and links on the offline map."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPainterPath, QPen, QPolygonF, QResizeEvent, QTransform
from PySide6.QtWidgets import QWidget

from hinterland_desktop import widgets
from hinterland_desktop.charts import basemap
from hinterland_desktop.charts.canvas import Canvas, Gesture
from hinterland_desktop.charts.layout import Point, sketched
from hinterland_desktop.charts.map_shapes import (
    Link,
    Mark,
    Spot,
    paint_labels,
    paint_land,
    paint_link,
    paint_link_badges,
    paint_spots,
)
from hinterland_desktop.charts.tray import Tray
from hinterland_desktop.session.jobs import Latest
from hinterland_desktop.theme import theme, wash

_EUROPE = QRectF(-6, 44, 30, 27)
_REACH = 9.0
_RADIUS = 3.5
_SKETCH_NOTE = "A sketch: no place has coordinates."


class NetworkMap(Canvas):
    place_picked = Signal(str)
    link_picked = Signal(str)
    blank_picked = Signal(float, float)
    """Latitude and longitude."""

    def __init__(self) -> None:
        super().__init__()
        self.places: list[str] = []
        self.points: dict[str, Point] = {}
        """Of the places that are not in the tray."""
        self.is_sketch = False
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
        self._has_shown_network = False
        self._follows_network = True
        self.hideAxis("left")
        self.hideAxis("bottom")
        self.box.setAspectLocked(True)
        self.box.setLimits(minXRange=0.02, maxXRange=720)
        self.box.sigRangeChangedManually.connect(self._leave_to_user)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(200, 140)
        self.getPlotItem().layout.setContentsMargins(1, 1, 1, 1)
        self._fill_tray()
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

        Those without coordinates stand in a tray. If none has any there is no map but a sketch, which follows `ties`,
        or the links.
        """
        is_first = not self._has_shown_network
        self._has_shown_network = True
        self.places = list(places)
        self._known = known
        self.points = {place: known[place] for place in places if place in known}
        self.is_sketch = bool(self.places) and not self.points
        if self.is_sketch:
            ties = [(link.origin, link.destination) for link in links] if ties is None else ties
            self.points = dict(sketched(tuple(places), tuple(ties)))
        on_map = set(places)
        self.links = [link for link in links if link.origin in on_map and link.destination in on_map]
        self._fill_tray()
        if is_first or (self._follows_network and not self._are_in_view(self.points)):
            self.fit()
        self.redraw()

    def _fill_tray(self) -> None:
        unplaced = [place for place in self.places if place not in self.points and place not in self.hidden]
        self.tray = Tray(unplaced, QRectF(self.rect()), self.fontMetrics())

    def _are_in_view(self, places: Iterable[str]) -> bool:
        """Places under the tray are not, and those in it always are."""
        view = self.box.viewRect()
        tray = self.box.mapSceneToView(self.tray.box).boundingRect()
        points = (QPointF(*self.points[place]) for place in places if place in self.points)
        return all(view.contains(point) and not tray.contains(point) for point in points)

    def fit(self) -> None:
        self.zoom_to(list(self.points))
        self._follows_network = True

    def zoom_to(self, places: Sequence[str]) -> None:
        area = _EUROPE
        if points := [QPointF(*self.points[place]) for place in places if place in self.points]:
            area = QPolygonF(points).boundingRect()
            margin = max(0.1 * max(area.width(), area.height()), 4.0 if len(points) == 1 else 0.05)
            area.adjust(-margin, -margin, margin, margin)
            if self.tray.listed:
                beside_tray = max(self.width() - self.tray.box.right(), 1)
                per_pixel = max(area.width() / beside_tray, area.height() / self.height())
                area.adjust(-per_pixel * self.tray.box.right(), 0, 0, 0)
        self.box.setRange(area, padding=0)
        self._follows_network = False

    def fit_tool(self) -> QWidget:
        fit = widgets.local_action(self, "Show all", self.fit, symbol="fit-to-screen-outline", keys="Ctrl+0")
        return widgets.tool(fit, text=False)

    def reveal(self, place: str) -> None:
        if not self._are_in_view([place]):
            self.fit()

    def pixel_of(self, place: str) -> QPointF:
        if self.moved:
            moved_place, pixel = self.moved
            if moved_place == place:
                return pixel
        return self.to_pixel(*self.points[place]) if place in self.points else self.tray.pixel_of(place)

    def coordinates_at(self, point: QPointF) -> tuple[float, float]:
        data = self.to_data(point)
        return round(basemap.latitude_of(data.y()), 4), round((data.x() + 180) % 360 - 180, 4)

    def place_at(self, point: QPointF) -> str:
        if self.tray.box.contains(point):
            return self.tray.place_at(point)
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
        elif not self.tray.box.contains(point):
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
            return "\n".join(about if place in self._known or self.is_sketch else [*about, "It has no coordinates."])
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
        elif key == Qt.Key.Key_Space and (names := sorted(set(self.places) - self.hidden - self.minor)):
            step = -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            here = names.index(self.selected_place) if self.selected_place in names else min(0, -step)
            place = names[(here + step) % len(names)]
            self.place_picked.emit(place)
            self.reveal(place)
        else:
            event.ignore()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if "tray" in vars(self):  # pyqtgraph calls this while the map is still being built.
            self._fill_tray()
            if self._follows_network:
                self.fit()

    def _leave_to_user(self) -> None:
        self._follows_network = False

    # Drawing

    def _paint(self, painter: QPainter, area: QRectF) -> None:
        colours = theme.colours
        painter.setFont(self.font())
        if self.is_sketch:
            painter.setPen(QColor(colours.muted))
            painter.drawText(area.adjusted(6, 0, 0, -4), Qt.AlignmentFlag.AlignBottom, _SKETCH_NOTE)
        else:
            paint_land(painter, area, self.box, self._outlines, is_moving=self._pressed is not None)
        self._paint_trails(painter)
        self.tray.paint(painter)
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
        if not self.places:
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
            if all(place in self.points for place in places):
                painter.drawPolyline(to_pixels.map(QPolygonF([QPointF(*self.points[place]) for place in places])))
        painter.setPen(QPen(QColor(theme.colours.muted), 2 if self.links else 3))
        dots = [QPointF(*point) for place, point in self.points.items() if place in self.minor]
        painter.drawPoints(to_pixels.map(QPolygonF(dots)))
        painter.restore()

    def _paint_places(self, painter: QPainter, area: QRectF) -> list[QRectF]:
        """Return the room that they and their names take."""
        named = [name for name in self.points if name not in self.minor and name not in self.hidden]
        spots = [
            Spot(name, pixel, self._mark_of(name), name == self.selected_place, is_named=name in self.points)
            for name in (*named, *self.tray.listed)
            if area.contains(pixel := self.pixel_of(name))
            and not (name in self.points and self.tray.box.contains(pixel))
        ]
        return paint_spots(painter, area, sorted(spots, key=lambda spot: not spot.is_selected), [self.tray.box])

    def _mark_of(self, place: str) -> Mark:
        """Unless the page has marked it, a place is a dot, which is hollow if its position is not known."""
        colours = theme.colours
        return self.marks.get(place) or Mark(colours.text if place in self._known else colours.base, _RADIUS)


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
