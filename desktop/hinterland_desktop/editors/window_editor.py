"""Time windows as bars whose ends can be dragged. What they are measured against is the planner's business."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeySequence, QMouseEvent
from PySide6.QtWidgets import QDoubleSpinBox, QWidget

from hinterland.tables.arrays import Ints
from hinterland.tables.editing import moved_windows
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.canvas import Gesture
from hinterland_desktop.charts.gantt import Bars, Gantt, GanttTools
from hinterland_desktop.session.session import Session

_GRIP = 6.0
_SNAP_MIN = 15
_BUTTONS = {
    "Earlier": ("arrow-left", -1, -1, "Alt+Left"),
    "Later": ("arrow-right", 1, 1, "Alt+Right"),
    "Widen": ("arrow-expand-horizontal", -1, 1, "Alt+Up"),
    "Narrow": ("arrow-collapse-horizontal", 1, -1, "Alt+Down"),
}


class WindowChart(Gantt):
    dragged = Signal(int, int)
    """The minutes by which the starts and the ends of the selected bars were moved."""

    def __init__(self) -> None:
        super().__init__(row_height=18)
        self.setMouseTracking(True)
        self.scroll_bar.valueChanged.connect(self._follow_rows)

    def _follow_rows(self) -> None:
        """Windows are listed by their start, so scrolling down also moves on in time."""
        shown = np.isin(self.bars.row, self.frame().rows_in_view())
        (first, last) = self.box.viewRange()[0]
        if not shown.any() or first <= self.bars.start.min() <= self.bars.start.max() <= last:
            return
        if not first < (middle := np.median(self.bars.start[shown])) < (first + last) / 2:
            self.box.translateBy(x=middle - (3 * first + last) / 4)

    def _grip_at(self, point: QPointF) -> tuple[int, bool, bool]:
        """The bar, and whether its start and its end would move."""
        if (bar := self.bar_at(point, _GRIP)) < 0:
            return bar, False, False
        place = self.rectangle_of(bar)
        grip = min(_GRIP, place.width() / 3)
        return bar, point.x() < place.right() - grip, point.x() > place.left() + grip

    def grab_at(self, point: QPointF) -> Gesture | None:
        bar, moves_start, moves_end = self._grip_at(point)
        return (
            _Stretch(self, int(self.bars.item[bar]), self.to_data(point).x(), moves_start, moves_end)
            if bar >= 0
            else None
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons():
            _, moves_start, moves_end = self._grip_at(event.position())
            self.viewport().setCursor(
                Qt.CursorShape.SizeHorCursor if moves_start != moves_end else Qt.CursorShape.ArrowCursor
            )
        super().mouseMoveEvent(event)


@dataclass
class _Stretch:
    chart: WindowChart
    item: int
    origin: float
    moves_start: bool
    moves_end: bool
    before: Bars | None = None

    def _minutes(self, point: QPointF) -> tuple[int, int]:
        by = _SNAP_MIN * round((self.chart.to_data(point).x() - self.origin) / _SNAP_MIN)
        return by * self.moves_start, by * self.moves_end

    def move(self, point: QPointF) -> None:
        if self.before is None:
            if self.item not in self.chart.selected:
                self.chart.picked.emit(self.item, Qt.KeyboardModifier.NoModifier)
            self.before = self.chart.bars
        bars = self.before
        (early, late) = self._minutes(point)
        moving = np.isin(bars.item, self.chart.selected)
        start = bars.start + early * moving
        end = bars.end + late * moving
        self.chart.bars = replace(
            bars, start=start if late else np.minimum(start, end), end=np.maximum(start, end) if late else end
        )
        self.chart.redraw()

    def drop(self, point: QPointF) -> None:
        self.chart.bars = self.before or self.chart.bars
        self.chart.dragged.emit(*self._minutes(point))
        self.chart.redraw()


class WindowEditor(QWidget):
    """The items of its bars are the ids of the table's rows, which stay the same through edits."""

    def __init__(self, session: Session, table: str, start: str, end: str, *, step_h: float = 12) -> None:
        super().__init__()
        self._session = session
        self._table = table
        self._columns = (start, end)
        self.chart = WindowChart()
        self._count = widgets.label(tone="muted")
        self.hours = QDoubleSpinBox(minimum=0.25, maximum=2000, value=step_h, suffix=" h")
        self._anchor = -1
        self.moves = {
            name: widgets.local_action(self, name, partial(self._move_by_hours, early, late), symbol=symbol, keys=keys)
            for name, (symbol, early, late, keys) in _BUTTONS.items()
        }
        self.select_all = widgets.local_action(
            self,
            "Select all",
            lambda: self._select(self.chart.bars.item),
            symbol="select-all",
            keys=QKeySequence.StandardKey.SelectAll,
        )
        tools = [widgets.tool(action) for action in (self.select_all, *self.moves.values())]
        self.setLayout(
            widgets.column(
                widgets.row(*tools, widgets.label("by"), self.hours, self._count, None, GanttTools(self.chart)),
                self.chart,
            )
        )
        self.chart.picked.connect(self._pick)
        self.chart.dragged.connect(lambda early, late: widgets.command(lambda: self._move(early, late))())

    def show_bars(self, bars: Bars) -> None:
        self.chart.show_bars(bars)
        self._select(self.chart.selected[np.isin(self.chart.selected, bars.item)])

    def follow(self, item: int) -> None:
        if item not in self.chart.selected and item in self.chart.bars.item:
            self._select(np.array([item]))
            self.chart.reveal(item)

    def _select(self, items: Ints) -> None:
        self.chart.select(items)
        self._count.setText(f"{formats.number(len(items))} selected")
        for action in self.moves.values():
            action.setEnabled(len(items) > 0)

    def _pick(self, item: int, modifiers: Qt.KeyboardModifier) -> None:
        """As in a list: Ctrl adds or removes one, and Shift takes a range."""
        shown = self.chart.bars.item
        table = self._session.document.table(self._table)
        if item >= 0 and modifiers & Qt.KeyboardModifier.ShiftModifier and self._anchor in shown:
            first, last = sorted(int(np.argmax(shown == end)) for end in (self._anchor, item))
            self._select(shown[first : last + 1])
        elif item >= 0 and modifiers & Qt.KeyboardModifier.ControlModifier:
            self._select(np.setxor1d(self.chart.selected, [item]))
        else:
            self._anchor = item
            self._select(shown[shown == item])
        name = table[table.spec.key[0]][np.searchsorted(table.ids, item)] if item in self.chart.selected else ""
        self._session.select(self._table, name)

    def _move_by_hours(self, early: int, late: int) -> None:
        minutes = round(60 * self.hours.value())
        self._move(early * minutes, late * minutes)

    def _move(self, early: int, late: int) -> None:
        table = self._session.document.table(self._table)
        rows = np.flatnonzero(np.isin(table.ids, self.chart.selected))
        label = f"{'Shift' if early == late else 'Change'} {formats.counted(len(rows), 'time window')}"
        self._session.document.edit(label, {self._table: moved_windows(table, rows, *self._columns, early, late)})
