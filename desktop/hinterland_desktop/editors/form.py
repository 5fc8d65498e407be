"""Declared values as a form with help: settings, a method's parameters, one row of a table."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QLineEdit, QWidget

from hinterland.tables.cells import Cells
from hinterland.tables.schema import Column, Value
from hinterland.tables.validation import unacceptable
from hinterland_desktop import formats, open_edit, weights, widgets
from hinterland_desktop.dialogs import Dialog
from hinterland_desktop.editors.confirming import IN_ITALICS, explanation
from hinterland_desktop.editors.fields import TimeField, line_of, make_field, read_field, write_field


class Form(QWidget):
    edited = Signal(str, object)
    """A name and its new cell, when the user leaves a field that they changed."""
    changed = Signal()
    """At every keystroke or choice, for a preview."""
    confirmed = Signal(object)
    """The names of the assumed values that the user has confirmed."""

    def __init__(
        self,
        columns: Sequence[Column],
        *,
        suggestions: Mapping[str, Sequence[str]] | None = None,
        across: int = 0,
        field_width: int = 150,
    ) -> None:
        """With `across`, that many fields stand in a row, and their help is a tooltip."""
        super().__init__()
        self.columns = {column.name: column for column in columns}
        self.fields: dict[str, QWidget] = {}
        self.usual_day: Callable[[], date] = date.today
        """The day of a time that is typed without one, while no field has a day."""
        self._written: dict[str, Cells] = {}
        self._headings: dict[str, QLabel] = {}
        self._assumed: Mapping[str, str] = {}
        self._ticks: dict[str, QAction] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4 if across else 8)
        for number, column in enumerate(columns):
            field = self.fields[column.name] = make_field(column, (suggestions or {}).get(column.name, ()))
            field.setToolTip(formats.tooltip(column.help))
            field.setMinimumWidth(70) if across else field.setFixedWidth(field_width)
            heading = self._headings[column.name] = widgets.label(weights.heading(column))
            heading.setBuddy(field)
            heading.setMinimumWidth(0 if across else 170)  # So that forms above each other line up.
            row, place = divmod(number, across or 1)
            grid.addWidget(heading, row, 2 * place)
            grid.addWidget(field, row, 2 * place + 1)
            if not across:
                grid.addWidget(widgets.label(column.help, "muted", wrap=True), row, 2)
                grid.setColumnStretch(2, 1)
            self._listen_to(column.name, field)
        confirm_all = widgets.action(
            self,
            "Confirm all",
            lambda: self.confirmed.emit(list(self._assumed)),
            symbol="check-all",
            tip="All assumed values in this form are right",
        )
        self._confirming = widgets.boxed(
            widgets.row(None, widgets.label(IN_ITALICS, "muted"), widgets.tool(confirm_all))
        )
        grid.addWidget(self._confirming, grid.rowCount(), 0, 1, -1)
        weights.choice.changed.connect(self._follow_unit)
        open_edit.typing.finishing.connect(self._finish_edit)
        self.write({})

    def write(self, values: Mapping[str, Value], assumed: Mapping[str, str] | None = None) -> None:
        """Show these values. `assumed` has the reason for each one that is assumed."""
        for name, field in self.fields.items():
            if not (field.hasFocus() and _is_being_typed(field)):
                write_field(field, self.columns[name], values.get(name))
                self._written[name] = read_field(field, self.columns[name])
        self._assumed = {name: reason for name, reason in (assumed or {}).items() if name in self.fields}
        self._confirming.setVisible(bool(self._assumed))
        for name in self.fields:
            self._show_whether_assumed(name)

    def showEvent(self, event: QShowEvent) -> None:
        """What is typed first into a dialog replaces the value that its first field proposes."""
        first = next(iter(self.fields.values()), None)
        if self.window().isModal() and not event.spontaneous() and isinstance(first, QLineEdit):
            first.selectAll()

    def read(self) -> dict[str, Value]:
        """None where a field is empty."""
        return {name: read_field(field, self.columns[name]).at(0) for name, field in self.fields.items()}

    def first_mistake(self) -> str:
        for name, column in self.columns.items():
            if unacceptable(column, read_field(self.fields[name], column))[0]:
                return f"{weights.heading(column)}: expected {weights.shown_column(column).expectation}."
        return ""

    def _listen_to(self, name: str, field: QWidget) -> None:
        if isinstance(field, QComboBox):
            field.activated.connect(partial(self._tell, name))
            field.activated.connect(self.changed)
        if line := line_of(field):
            line.editingFinished.connect(partial(self._tell, name))
            line.textEdited.connect(self.changed)
        if isinstance(field, TimeField):
            field.day = partial(self._day_near, name)

    def _day_near(self, name: str) -> date:
        """The day that this field had, or else that of another one."""
        for each in (name, *self._written):
            if each in self._written and isinstance(value := self._written[each].at(0), datetime):
                return value.date()
        return self.usual_day()

    def _finish_edit(self) -> None:
        for name, field in self.fields.items():
            if _is_being_typed(field):
                self._tell(name)

    def _confirm(self, name: str) -> None:
        """A value that has just been typed over is no longer assumed."""
        if name in self._assumed:
            self.confirmed.emit([name])

    def _follow_unit(self) -> None:
        for name, column in self.columns.items():
            if weights.is_weight(column):
                self._headings[name].setText(weights.heading(column))
                write_field(self.fields[name], column, self._written[name].at(0))
                self._show_whether_assumed(name)

    def _show_whether_assumed(self, name: str) -> None:
        """An assumed value has its own look, its reason as the tooltip, and a tick that confirms it."""
        field = self.fields[name]
        is_assumed = name in self._assumed
        if is_assumed:
            field.setToolTip(formats.tooltip(f"{self.columns[name].help}\n{explanation(self._assumed[name])}"))
        elif field.property("assumed") and field.property("tone") != "error":
            field.setToolTip(formats.tooltip(self.columns[name].help))
        widgets.set_look(field, "assumed", is_assumed)
        if is_assumed and name not in self._ticks and isinstance(field, QLineEdit):
            self._ticks[name] = widgets.action(
                field, "Confirm", partial(self._confirm, name), symbol="check", tip="This value is right"
            )
            field.addAction(self._ticks[name], QLineEdit.ActionPosition.TrailingPosition)
        if name in self._ticks:
            self._ticks[name].setVisible(is_assumed)

    def _tell(self, name: str, *_: object) -> None:
        field = self.fields[name]
        if line := line_of(field):
            line.setModified(False)
        cells = read_field(field, self.columns[name])
        if isinstance(field, TimeField):  # So that the user sees which day a short time has got.
            write_field(field, self.columns[name], cells.at(0))
        if cells.differs(self._written[name])[0]:
            self._written[name] = cells
            self.edited.emit(name, cells)


def _is_being_typed(field: QWidget) -> bool:
    line = line_of(field)
    return line is not None and line.isModified()


def ask_form(dialog: Dialog, form: Form) -> dict[str, Value] | None:
    """The form's values, once the user has confirmed valid ones."""
    dialog.fill(form)
    dialog.setMinimumWidth(620)
    dialog.objection = form.first_mistake
    return form.read() if dialog.confirmed() else None
