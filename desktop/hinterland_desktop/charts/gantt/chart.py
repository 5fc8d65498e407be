"""The Gantt chart as a widget: its view, its selection, and what the mouse and the keys do."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QResizeEvent, QWheelEvent

from hinterland.tables.arrays import Array, Ints
from hinterland_desktop.charts.canvas import Canvas
from hinterland_desktop.charts.eliding import shortened
from hinterland_desktop.charts.flags import BADGE_PX
from hinterland_desktop.charts.gantt import painting, picking
from hinterland_desktop.charts.gantt.bars import Bars, filtered, no_items
from hinterland_desktop.charts.gantt.frame import Frame
from hinterland_desktop.charts.gantt.scroll_bar import NotchedScrollBar
from hinterland_desktop.charts.time_axis import DAY, HOUR, TimeAxis
from hinterland_desktop.theme import theme

_FIRST_VIEW = 9 * DAY
_LAST_MOMENT = 230 * 365 * DAY
_MARGIN = 0.02
"""The share of the view that is left free before the first bar and after the last."""
_WIDEST_NAME = 190
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
_Keys = Qt.KeyboardModifier


class Gantt(Canvas):
    """Rows and bars keep the numbers that they have in `Bars`, whatever the filters hide.

    The chart never changes its own selection. It says what the user asked for, and the page calls `select`.
    """

    picked = Signal(int, object)
    """The item that a click or an arrow key reached, or -1 for none, and the keyboard modifiers."""
    chosen = Signal(list)
    """All the items that are now to be selected, with Ctrl, Shift and Ctrl+A worked out. The latest comes last."""
    row_picked = Signal(int, object)
    """A row whose name was clicked, and the keyboard modifiers. Just before, `chosen` has told of its items."""
    shown_changed = Signal()
    """There are other bars, or a filter was set."""

    def __init__(self, row_height: int = 20, axis: type[TimeAxis] = TimeAxis) -> None:
        time_axis = axis("top")
        super().__init__(axisItems={"top": time_axis})
        self.time_axis = time_axis
        self.row_height = row_height
        self.bars = Bars()
        self.filter_choices: dict[str, str] = {}
        self.shown = filtered(self.bars, self.filter_choices)
        self.empty_text = ""
        self.selected = no_items()
        self.marked = no_items()
        """Items that are outlined as possible, such as the services that a shipment could take."""
        self.span: tuple[float, float] | None = None
        """A shaded stretch of time."""
        self.brackets: Array = np.zeros((0, 3))
        """[pair, (row, start, end)]"""
        self.openings: Array = np.zeros((0, 2))
        """[mark, (row, time)]: where something that is being dragged would fit."""
        self._anchor = -1
        """The item from which Shift extends the selection."""
        self._short_names: dict[str, str] = {}
        self.scroll_bar = NotchedScrollBar(Qt.Orientation.Vertical, self)
        self.time_bar = NotchedScrollBar(Qt.Orientation.Horizontal, self)
        self.scroll_bar.valueChanged.connect(self.redraw)
        self.time_bar.valueChanged.connect(self.start_view_at)
        self.time_bar.sliderReleased.connect(self._follow_view)
        self.box.sigXRangeChanged.connect(self._follow_view)
        self.hideAxis("bottom")
        self.hideAxis("left")
        self.box.disableAutoRange()
        self.box.setMouseEnabled(x=True, y=False)
        self.box.setLimits(xMin=0, xMax=_LAST_MOMENT, minXRange=HOUR)
        self.setMinimumHeight(110)
        self.paint_with(self._paint)
        self._names_width = 0

    def show_bars(self, bars: Bars) -> None:
        """Zoom, scroll and filters stay as they are, unless nothing would be in view."""
        self.bars = bars
        self.filter_choices = {
            each.everything: choice
            for each in bars.filters
            if (choice := self.filter_choices.get(each.everything)) and choice in each.choices()
        }
        metrics = self.fontMetrics()
        self._short_names = shortened(bars.rows, metrics, _WIDEST_NAME)
        widest = max(map(metrics.horizontalAdvance, self._short_names.values()), default=0)
        # There is always room for one badge, so that the bars do not shift when the first is locked.
        badges = 2 if len(bars.locked) and len(bars.broken) else 1
        self._names_width = widest + 2 * painting.NAME_INDENT + badges * BADGE_PX
        self.time_axis.setVisible(len(bars.rows) > 0)
        self._apply_filters()

    def set_filter(self, everything: str, choice: str) -> None:
        """A blank choice shows everything again."""
        choices = self.filter_choices | {everything: choice}
        self.filter_choices = {name: chosen for name, chosen in choices.items() if chosen}
        self._apply_filters()

    def select(self, items: Sequence[int] | Ints) -> None:
        """The arrow keys go on from the last."""
        self.selected = np.asarray(items, dtype=np.int64)
        self.redraw()

    def _apply_filters(self) -> None:
        self.shown = filtered(self.bars, self.filter_choices)
        self._lay_out()
        first, last = self.view
        if (extent := self.extent) and (last < extent[0] or first > extent[1]):
            self.fit(_FIRST_VIEW)
        self._follow_view()
        self.redraw()
        self.shown_changed.emit()

    # The view

    @property
    def view(self) -> tuple[float, float]:
        """The minutes at the left and right edges."""
        first, last = self.box.viewRange()[0]
        return first, last

    @property
    def extent(self) -> tuple[float, float] | None:
        """From the start of the first bar that is shown to the end of the last."""
        shown = self.shown.bars
        return (float(self.bars.start[shown].min()), float(self.bars.end[shown].max())) if len(shown) else None

    def fit(self, at_most: float = np.inf) -> None:
        if extent := self.extent:
            first, last = extent
            self.box.setXRange(first, min(first + at_most, max(last, first + HOUR)), padding=_MARGIN)

    def zoom(self, factor: float, around: float | None = None) -> None:
        centre = sum(self.view) / 2 if around is None else around
        self.box.scaleBy(x=1 / factor, center=QPointF(centre, 0))

    def start_view_at(self, minutes: float) -> None:
        self.box.setXRange(minutes, minutes + np.ptp(self.view), padding=0)

    def reveal(self, item: int) -> None:
        """Scroll, if need be, so that the item is in view. Filters that hide it are cleared."""
        if item not in self.bars.item:
            return
        if item not in self.bars.item[self.shown.bars]:
            self.filter_choices = {}
            self._apply_filters()
        own = self.shown.bars[self.bars.item[self.shown.bars] == item]
        bar = own[0]
        first, last = self.view
        if self.bars.end[own].max() < first or self.bars.start[own].min() > last:
            self.box.translateBy(x=(self.bars.start[bar] + self.bars.end[bar] - first - last) / 2)
        tops = self.shown.line[self.bars.row[own]] * self.row_height
        below_edge = tops - self.scroll_bar.value()
        height = self.scroll_bar.pageStep()
        if not ((below_edge >= 0) & (below_edge <= height - self.row_height)).any():
            self.scroll_bar.setValue(int(tops[0]) - height // 2)

    # What is where

    def frame(self) -> Frame:
        area = self.box.mapRectToScene(self.box.rect())
        return Frame(self.bars, self.shown, area, *self.view, self.row_height, self.scroll_bar.value())

    def row_at(self, point: QPointF) -> int:
        """-1 outside the plot area, and the number of rows below the last."""
        return self.frame().row_at(point)

    def bar_at(self, point: QPointF, margin: float = 2.0) -> int:
        own = self.shown.bars[self.bars.row[self.shown.bars] == self.row_at(point)]
        left, right = self.frame().edges(own)
        distance = np.maximum(left - point.x(), point.x() - right)
        return int(own[distance.argmin()]) if len(own) and distance.min() <= margin else -1

    def item_at(self, point: QPointF) -> int:
        bar = self.bar_at(point)
        return int(self.bars.item[bar]) if bar >= 0 else -1

    def rectangle_of(self, bar: int) -> QRectF:
        return self.frame().rectangles(np.array([bar]))[0]

    def _row_named_at(self, point: QPointF) -> int | None:
        frame = self.frame()
        row = frame.row_at(QPointF(frame.area.center().x(), point.y()))
        return row if point.x() < frame.area.left() and 0 <= row < len(self.bars.rows) else None

    def _items_of_row(self, row: int) -> list[int]:
        return picking.items_of(self.bars, self.shown.bars[self.bars.row[self.shown.bars] == row])

    # Mouse and keys

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        row = self._row_named_at(point)
        if row is None:
            self._pick(self.item_at(point), modifiers)
            return
        items = self._items_of_row(row)
        kept = self.selected.tolist() if modifiers & (_Keys.ControlModifier | _Keys.ShiftModifier) else []
        self.chosen.emit([*(other for other in kept if other not in items), *items])
        self.row_picked.emit(row, modifiers)

    def has_thing_at(self, point: QPointF) -> bool:
        return self.item_at(point) >= 0 or self._row_named_at(point) is not None

    def is_selected_at(self, point: QPointF) -> bool:
        return self.item_at(point) in self.selected

    def describe(self, point: QPointF) -> str:
        if (row := self._row_named_at(point)) is not None:
            return self.bars.rows[row]
        item = self.item_at(point)
        return self.bars.tip(item) if item >= 0 else ""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None and self._dragging and self._gesture is None:
            self.scroll_bar.setValue(self.scroll_bar.value() + round(self._pressed.y() - event.position().y()))
        super().mouseMoveEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls the rows; with Ctrl it zooms, and with Shift it moves through time."""
        across = event.angleDelta().x() / 120
        down = event.angleDelta().y() / 120
        if event.modifiers() & _Keys.ControlModifier:
            self.zoom(1.25**down, self.to_data(event.position()).x())
        elif across or event.modifiers() & _Keys.ShiftModifier:
            self.box.translateBy(x=-0.1 * (across or down) * np.ptp(self.view))
        else:
            self.scroll_bar.setValue(self.scroll_bar.value() - round(3 * down * self.row_height))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _ARROWS and len(self.shown.bars):
            latest = int(self.selected[-1]) if len(self.selected) else -1
            item = picking.neighbour(self.bars, self.shown.bars, latest, *_ARROWS[key])
            self._pick(item, event.modifiers() & _Keys.ShiftModifier)
            self.reveal(item)
        elif event.matches(QKeySequence.StandardKey.SelectAll):
            items = picking.items_of(self.bars, self.shown.bars)
            latest_item = self.selected[-1:].tolist()
            self.chosen.emit(sorted(items, key=lambda item: item in latest_item))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and len(self.selected):
            self.activated.emit()
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self.zoom(0.8 if key == Qt.Key.Key_Minus else 1.25)
        else:
            event.ignore()

    def _pick(self, item: int, modifiers: Qt.KeyboardModifier) -> None:
        """Ctrl adds or removes the item, and Shift takes the block from the anchor to it."""
        selected = self.selected.tolist()
        if item < 0:
            items = selected if modifiers & (_Keys.ControlModifier | _Keys.ShiftModifier) else []
        elif modifiers & _Keys.ShiftModifier and selected:
            if self._anchor not in selected:
                self._anchor = selected[-1]
            items = picking.block(self.bars, self.shown.bars, self._anchor, item)
        else:
            self._anchor = item
            kept = selected if modifiers & _Keys.ControlModifier else []
            items = [other for other in kept if other != item] if item in kept else [*kept, item]
        self.picked.emit(item, modifiers)
        self.chosen.emit(items)

    # Layout and drawing

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if "_names_width" in vars(self):  # pyqtgraph calls this while the chart is still being built.
            self._lay_out()

    def _lay_out(self) -> None:
        thickness = self.scroll_bar.sizeHint().width()
        self.getPlotItem().layout.setContentsMargins(self._names_width, 2, thickness + 1, thickness + 1)
        self.getPlotItem().layout.activate()
        area = self.frame().area.toRect()
        self.time_bar.setGeometry(area.left(), area.bottom() + 1, area.width(), thickness)
        self.scroll_bar.setGeometry(area.right() + 1, area.top(), thickness, area.height())
        self.scroll_bar.setPageStep(area.height())
        self.scroll_bar.setSingleStep(self.row_height)
        self.scroll_bar.setMaximum(max(0, len(self.shown.rows) * self.row_height - area.height()))
        broken = self.shown.bars[np.isin(self.bars.item[self.shown.bars], self.bars.broken)]
        self.scroll_bar.show_notches((self.shown.line[self.bars.row[broken]] + 0.5) * self.row_height)
        _, first_of_item = np.unique(self.bars.item[broken], return_index=True)
        self.time_bar.show_notches(self.bars.start[broken[first_of_item]])

    def _follow_view(self) -> None:
        """The bar for time reaches over all the bars, and over the view if that has left them."""
        if self.time_bar.isSliderDown():
            return
        first, last = self.view
        start, end = self.extent or self.view
        with QSignalBlocker(self.time_bar):
            self.time_bar.setRange(round(min(start, first)), round(first + max(end - last, 0)))
            self.time_bar.setPageStep(round(last - first))
            self.time_bar.setSingleStep(round((last - first) / 10))
            self.time_bar.setValue(round(first))

    def drawBackground(self, painter: QPainter, rectangle: QRectF) -> None:
        super().drawBackground(painter, rectangle)
        painter.save()
        painter.setFont(self.font())
        painting.paint_rows(painter, self.frame(), self._short_names)
        painter.restore()

    def _paint(self, painter: QPainter, area: QRectF) -> None:
        painter.setFont(self.font())
        if len(self.shown.rows):
            highlights = painting.Highlights(self.selected, self.marked, self.span, self.brackets, self.openings)
            painting.paint_plot(painter, self.frame(), self.time_axis, highlights)
        else:
            painter.setPen(QColor(theme.colours.muted))
            words = "Nothing matches the filters." if self.filter_choices else self.empty_text
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, words)
