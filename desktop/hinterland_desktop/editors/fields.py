"""An input widget for each kind of column. Tables and forms use the same ones."""

from collections.abc import Sequence
from datetime import datetime

from PySide6.QtCore import QDate, Qt, QTimeZone
from PySide6.QtWidgets import QComboBox, QCompleter, QDateTimeEdit, QLineEdit, QWidget

from hinterland.tables.cells import Cells
from hinterland.tables.parsing import parse
from hinterland.tables.schema import Column, Kind, Value
from hinterland.tables.times import YEARS
from hinterland.tables.validation import unacceptable
from hinterland_desktop import formats, weights, widgets

_MOST_IN_A_DROP_DOWN = 5000


def make_field(column: Column, suggestions: Sequence[str] = (), parent: QWidget | None = None) -> QWidget:
    if column.kind is Kind.TIME:
        moment = QDateTimeEdit(parent)
        moment.setTimeZone(QTimeZone.utc())
        moment.setCalendarPopup(True)
        moment.setDateRange(QDate(YEARS[0], 1, 1), QDate(YEARS[-1], 12, 31))
        moment.setDisplayFormat(f"{formats.date_pattern()} HH:mm")
        return moment
    if column.options:
        choice = QComboBox(parent)
        choice.addItems(column.options)
        return choice
    line = QLineEdit(parent, placeholderText=formats.shown(weights.shown_value(column, column.default)))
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


def write_field(field: QWidget, column: Column, value: Value) -> None:
    if isinstance(field, QDateTimeEdit):
        field.setDateTime(formats.to_qt(value if isinstance(value, datetime) else datetime.now().replace(minute=0)))
    elif isinstance(field, QComboBox):
        field.setCurrentText(formats.for_excel(column.default if value is None else value))
    elif isinstance(field, QLineEdit):
        field.setText(
            formats.for_excel(value)
            if isinstance(value, datetime)
            else formats.shown(weights.shown_value(column, value))
        )


def read_field(field: QWidget, column: Column) -> Cells:
    if isinstance(field, QDateTimeEdit):
        field.interpretText()
        return Cells.of(Kind.TIME, [formats.from_qt(field.dateTime())])
    assert isinstance(field, QComboBox | QLineEdit)
    text = field.currentText() if isinstance(field, QComboBox) else field.text()
    return parse(column, [text], formats.notation(), unit=weights.unit_of(column))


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
