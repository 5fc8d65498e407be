"""The controls of a Gantt chart's view: its filters, a day to go to, and the zoom."""

from functools import partial

from PySide6.QtCore import QDate, QSignalBlocker
from PySide6.QtWidgets import QComboBox, QDateEdit, QSpinBox, QWidget

from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.gantt.chart import Gantt
from hinterland_desktop.charts.time_axis import DAY, DayNumberAxis

_EPOCH = QDate(1970, 1, 1)
_ZOOM_STEP = 1.5
_SLIVER = 0.03
"""A day of which less than this share of the view is left does not count as the first in view."""


class _DatePicker(QDateEdit):
    """Both pickers count days from 0."""

    def __init__(self) -> None:
        super().__init__()
        self.setCalendarPopup(True)
        self.setDisplayFormat(formats.date_pattern())
        self.changed = self.dateChanged

    def day(self) -> int:
        return _EPOCH.daysTo(self.date())

    def show_day(self, day: int, first: int, last: int) -> None:
        self.setDateRange(_EPOCH.addDays(first), _EPOCH.addDays(last))
        self.setDate(_EPOCH.addDays(day))


class _DayNumberPicker(QSpinBox):
    def __init__(self) -> None:
        super().__init__(prefix="Day ")
        self.changed = self.valueChanged

    def day(self) -> int:
        return self.value() - 1

    def show_day(self, day: int, first: int, last: int) -> None:
        self.setRange(first + 1, last + 1)
        self.setValue(day + 1)


class GanttTools(QWidget):
    """It follows its chart. A filter with nothing to choose from is hidden, as is the picker if there is one day."""

    def __init__(self, chart: Gantt) -> None:
        super().__init__()
        self._chart = chart
        self.filters: dict[str, QComboBox] = {}
        """By the choice that shows everything."""
        self.day_picker = _DayNumberPicker() if isinstance(chart.time_axis, DayNumberAxis) else _DatePicker()
        self.day_picker.setKeyboardTracking(False)
        self.day_picker.setAccessibleName("Go to day")
        self.day_picker.setToolTip("Go to this day")
        self._filter_row = widgets.row()
        self.setLayout(widgets.row(self._filter_row, self.day_picker, *self._zoom_buttons()))
        self.day_picker.changed.connect(self._go_to_day)
        chart.shown_changed.connect(self._follow_bars)
        chart.box.sigXRangeChanged.connect(self._follow_view)
        self._follow_bars()

    def _zoom_buttons(self) -> list[QWidget]:
        zoom = self._chart.zoom
        buttons = (
            ("Zoom in", partial(zoom, _ZOOM_STEP), "magnify-plus-outline", "+, or Ctrl and the wheel"),
            ("Zoom out", partial(zoom, 1 / _ZOOM_STEP), "magnify-minus-outline", "-, or Ctrl and the wheel"),
        )
        actions = [
            widgets.action(self, text, work, symbol=symbol, tip=f"{text} ({keys})")
            for text, work, symbol, keys in buttons
        ]
        show_all = widgets.local_action(
            self._chart, "Show all", self._chart.fit, symbol="fit-to-screen-outline", keys="Ctrl+0"
        )
        return [widgets.tool(action, text=False) for action in (*actions, show_all)]

    def _follow_bars(self) -> None:
        choices = {each.everything: each.choices() for each in self._chart.bars.filters}
        for everything in choices:
            if everything not in self.filters:
                self._add_filter(everything)
        for everything, box in self.filters.items():
            names = choices.get(everything, [])
            chosen = self._chart.filter_choices.get(everything, "")
            widgets.refill(box, [(everything, ""), *((name, name) for name in names)], chosen)
            box.setVisible(len(names) > 1 or bool(chosen))
        self._follow_view()

    def _add_filter(self, everything: str) -> None:
        box = self.filters[everything] = widgets.combo(letters=8)
        box.setAccessibleName(everything)
        box.setMinimumWidth(box.fontMetrics().horizontalAdvance(everything) + 2 * box.sizeHint().height())
        box.activated.connect(lambda: self._chart.set_filter(everything, box.currentData()))
        self._filter_row.addWidget(box)

    def _follow_view(self) -> None:
        start, end = self._chart.extent or (0, 0)
        first_day = int(start // DAY)
        last_day = max(first_day, int((end - 1) // DAY))
        first, last = self._chart.view
        with QSignalBlocker(self.day_picker):
            self.day_picker.show_day(int((first + min(_SLIVER * (last - first), DAY - 1)) // DAY), first_day, last_day)
        self.day_picker.setVisible(last_day > first_day)

    def _go_to_day(self) -> None:
        """The view starts at that day's midnight."""
        self._chart.start_view_at(self.day_picker.day() * DAY)
