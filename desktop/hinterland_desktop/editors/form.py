"""Declared values as a form with help: settings, a method's parameters, one row of a table."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QDateTimeEdit, QGridLayout, QLineEdit, QWidget

from hinterland.tables.cells import Cells
from hinterland.tables.schema import Column, Kind, Value
from hinterland.tables.validation import unacceptable
from hinterland_desktop import formats, widgets
from hinterland_desktop.dialogs import Dialog
from hinterland_desktop.editors.fields import make_field, read_field, write_field


class Form(QWidget):
    edited = Signal(str, object)
    """A name and its new cell, when the user leaves a field that they changed."""

    def __init__(
        self,
        columns: Sequence[Column],
        *,
        suggestions: Mapping[str, Sequence[str]] | None = None,
        across: int = 0,
        field_width: int = 150,
        typed_times: bool = False,
    ) -> None:
        """With `across`, that many fields stand in a row, and their help is a tooltip. A typed time can be empty."""
        super().__init__()
        self.columns = {column.name: column for column in columns}
        self.fields: dict[str, QWidget] = {}
        self._written: dict[str, Cells] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4 if across else 8)
        for number, column in enumerate(columns):
            field = self.fields[column.name] = (
                QLineEdit(placeholderText="2027-01-04 06:00")
                if typed_times and column.kind is Kind.TIME
                else make_field(column, (suggestions or {}).get(column.name, ()))
            )
            field.setToolTip(formats.tooltip(column.help))
            field.setMinimumWidth(70) if across else field.setFixedWidth(field_width)
            heading = widgets.label(column.heading)
            heading.setBuddy(field)
            heading.setMinimumWidth(0 if across else 170)  # So that forms above each other line up.
            row, place = divmod(number, across or 1)
            grid.addWidget(heading, row, 2 * place)
            grid.addWidget(field, row, 2 * place + 1)
            if not across:
                grid.addWidget(widgets.label(column.help, "muted", wrap=True), row, 2)
                grid.setColumnStretch(2, 1)
            if isinstance(field, QComboBox):
                field.activated.connect(partial(self._tell, column.name))
            elif isinstance(field, QLineEdit | QDateTimeEdit):
                field.editingFinished.connect(partial(self._tell, column.name))
        self.write({})

    def write(self, values: Mapping[str, Value]) -> None:
        for name, field in self.fields.items():
            if not (isinstance(field, QLineEdit) and field.hasFocus() and field.isModified()):
                write_field(field, self.columns[name], values.get(name))
                self._written[name] = read_field(field, self.columns[name])

    def read(self) -> dict[str, Value]:
        """None where a field is empty."""
        return {name: read_field(field, self.columns[name]).at(0) for name, field in self.fields.items()}

    def first_mistake(self) -> str:
        for name, column in self.columns.items():
            if unacceptable(column, read_field(self.fields[name], column))[0]:
                return f"{column.heading}: expected {column.expectation}."
        return ""

    def _tell(self, name: str, *_: object) -> None:
        field = self.fields[name]
        if isinstance(field, QLineEdit):
            field.setModified(False)
        if (cells := read_field(field, self.columns[name])).differs(self._written[name])[0]:
            self._written[name] = cells
            self.edited.emit(name, cells)


def ask_form(dialog: Dialog, form: Form) -> dict[str, Value] | None:
    """The form's values, once the user has confirmed valid ones."""
    dialog.fill(form)
    dialog.setMinimumWidth(620)
    dialog.objection = form.first_mistake
    return form.read() if dialog.confirmed() else None
