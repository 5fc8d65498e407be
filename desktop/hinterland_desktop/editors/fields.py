"""An input widget for each kind of column. Tables and forms use the same ones."""

from collections.abc import Callable, Sequence
from datetime import date, datetime, time

from PySide6.QtCore import QDate, QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCalendarWidget, QComboBox, QCompleter, QLineEdit, QMenu, QWidget, QWidgetAction

from hinterland.tables.cells import Cells
from hinterland.tables.parsing import parse
from hinterland.tables.schema import Column, Kind, Value
from hinterland.tables.short_times import completed
from hinterland.tables.times import DAY_FIRST, END_OF_DAY
from hinterland.tables.validation import unacceptable
from hinterland_desktop import formats, weights, widgets
from hinterland_desktop.editors import time_lists
from hinterland_desktop.theme import icon

_MOST_IN_A_DROP_DOWN = 5000
_COMMAND_KEYS = (Qt.Key.Key_D, Qt.Key.Key_E, Qt.Key.Key_H, Qt.Key.Key_K)


class _Line(QLineEdit):
    """It leaves Ctrl+D and the like to the window's commands. On Linux, Qt would edit the text with them."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and _is_command(event):
            event.ignore()
            return False
        return super().event(event)


class TimeField(_Line):
    """A date and time as text, with a calendar at its end."""

    def __init__(self, column: Column, parent: QWidget | None) -> None:
        super().__init__(parent)
        self._column = column
        self.day: Callable[[], date] = date.today
        """The day that a time without a day, or a date without a year, is near."""
        self.calendar = self.addAction(icon("calendar-outline"), QLineEdit.ActionPosition.TrailingPosition)
        self.calendar.setToolTip("Choose the day")
        self.calendar.triggered.connect(self._show_calendar)

    def _show_calendar(self) -> None:
        value = read_field(self, self._column).at(0)
        day = value.date() if isinstance(value, datetime) else self.day()
        calendar = QCalendarWidget()
        calendar.setSelectedDate(QDate(day.year, day.month, day.day))
        # At the height that Qt suggests, the last week is cut off.
        calendar.setMinimumHeight(calendar.sizeHint().height() + 2 * self.fontMetrics().height())
        popup = QMenu(self)
        popup.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        holder = QWidgetAction(popup)
        holder.setDefaultWidget(calendar)
        popup.addAction(holder)
        for chosen in (calendar.clicked, calendar.activated):
            chosen.connect(popup.close)
            chosen.connect(self._move_to)
        popup.popup(self.mapToGlobal(self.rect().bottomLeft()))
        calendar.setFocus()

    def _move_to(self, day: QDate) -> None:
        """The time of day stays."""
        moment = datetime(day.year(), day.month(), day.day())
        if isinstance(value := read_field(self, self._column).at(0), datetime):
            moment += value - datetime.combine(value, time())
        elif self._column.ends_day:
            moment += END_OF_DAY
        self.setFocus()
        self.selectAll()
        self.insert(_typed_form(self._column, moment))


def make_field(column: Column, suggestions: Sequence[str] = (), parent: QWidget | None = None) -> QWidget:
    if column.options:
        choice = QComboBox(parent)
        choice.addItems(column.options)
        return choice
    return make_typed_field(column, suggestions, parent)


def make_typed_field(column: Column, suggestions: Sequence[str], parent: QWidget | None) -> QWidget:
    """It takes any text, so also "ja" or "x" where the choices are yes and no."""
    line = TimeField(column, parent) if column.kind is Kind.TIME else _Line(parent)
    line.setPlaceholderText(formats.shown(weights.shown_value(column, column.default)))
    line.textChanged.connect(lambda: _mark(column, line, suggestions))
    if not suggestions or len(suggestions) > _MOST_IN_A_DROP_DOWN:
        return line
    names = widgets.combo(suggestions)
    names.setParent(parent)
    names.setLineEdit(line)
    names.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    if completer := names.completer():
        completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseSensitive)
    return names


def line_of(field: QWidget) -> QLineEdit | None:
    """The part of a field that is typed into. A drop-down of fixed choices has none."""
    if isinstance(field, QComboBox):
        return field.lineEdit()
    return field if isinstance(field, QLineEdit) else None


def write_field(field: QWidget, column: Column, value: Value) -> None:
    if isinstance(field, QComboBox):
        field.setCurrentText(formats.for_excel(column.default if value is None else value))
    elif isinstance(field, QLineEdit):
        field.setText(_typed_form(column, value))


def read_field(field: QWidget, column: Column) -> Cells:
    cells = read_as_written(field, column)
    return completed(column, cells, [field.day()], date_order()) if isinstance(field, TimeField) else cells


def read_as_written(field: QWidget, column: Column) -> Cells:
    """A time without its day or year stays unread here, for a table to complete."""
    assert isinstance(field, QComboBox | QLineEdit)
    text = field.currentText() if isinstance(field, QComboBox) else field.text()
    if column.lists_times:
        text = time_lists.as_stored(text)
    return parse(column, [text], formats.notation(), unit=weights.unit_of(column))


def date_order() -> str:
    return formats.notation().date_order or DAY_FIRST


def _typed_form(column: Column, value: Value) -> str:
    """A time is in the locale's form, unless that is one that does not read back."""
    if column.lists_times and isinstance(value, str):
        local = time_lists.written(value)
        return local if time_lists.as_stored(local) == value else value
    if not isinstance(value, datetime):
        return formats.shown(weights.shown_value(column, value))
    local = formats.moment(value, f"{formats.date_pattern()} HH:mm")
    return local if parse(column, [local], formats.notation()).at(0) == value else formats.for_excel(value)


def _is_command(event: QKeyEvent) -> bool:
    return event.modifiers() == Qt.KeyboardModifier.ControlModifier and event.key() in _COMMAND_KEYS


def _mark(column: Column, line: QLineEdit, known: Sequence[str]) -> None:
    """Red while what is typed would be a fault."""
    cells = read_field(line, column)
    message = ""
    if line.text() and unacceptable(column, cells)[0]:
        message = weights.complaint_about(column, cells)
    elif line.text() and column.refers_to and column.refers_to.strict and cells.at(0) not in known:
        message = f"There is no such {column.label.lower()} yet."
    widgets.set_tone(line, "error" if message else "")
    line.setToolTip(formats.tooltip(message or column.help))
