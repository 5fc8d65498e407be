"""Dated services from a weekly pattern."""

from datetime import date

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QDateEdit, QFormLayout, QLineEdit

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.edits.timetable import (
    EXAMPLE,
    LongLeg,
    Pattern,
    add_services,
    read_duration,
    season,
)
from hinterland.tables.table import Tables
from hinterland_desktop import formats, widgets
from hinterland_desktop.dialogs import Dialog
from hinterland_desktop.session.session import Session

_WITHOUT_NUMBER = "Empty: each run gets a number of its own"


def make_services(session: Session) -> None:
    dialog = ServicesDialog(session)
    if dialog.confirmed():
        connection = dialog.connection.currentText()
        session.document.edit(f"Make weekly services for {connection}", dialog.tables())
        session.select("connections", connection)


class ServicesDialog(Dialog):
    def __init__(self, session: Session) -> None:
        super().__init__("Weekly services", "Make the services")
        self._inputs = session.document.inputs
        self._connections = session.document.table("connections")
        self._services = session.document.table("services")
        self.connection = widgets.combo(self._connections["connection"], letters=26)
        self.long_leg = widgets.combo()
        self.connection.setCurrentText(session.selection["connections"])
        self.pattern = QLineEdit(placeholderText=EXAMPLE)
        self.number = QLineEdit(placeholderText=_WITHOUT_NUMBER)
        self.long_duration = QLineEdit(placeholderText="34 h")
        self.long_number = QLineEdit(placeholderText=_WITHOUT_NUMBER)
        self.first, self.last = (
            QDateEdit(QDate(day.year, day.month, day.day)) for day in season(self._services, date.today())
        )
        for field in (self.first, self.last):
            field.setCalendarPopup(True)
            field.setDisplayFormat(formats.date_pattern())
        self.preview = widgets.label(wrap=True)
        self.preview.setMinimumHeight(3 * self.fontMetrics().height())
        form = QFormLayout()
        form.addRow("Connection", self.connection)
        form.addRow("Days, departure, running time", self.pattern)
        form.addRow("Train number", self.number)
        form.addRow("From", self.first)
        form.addRow("Until", self.last)
        form.addRow("Y-shuttle: coupled long leg", self.long_leg)
        form.addRow("Running time of the long leg", self.long_duration)
        form.addRow("Train number of the long leg", self.long_number)
        self.fill(form, self.preview)
        self.setMinimumWidth(520)
        self.connection.currentIndexChanged.connect(self._offer_long_legs)
        for changed in (
            self.pattern.textChanged,
            self.number.textChanged,
            self.long_duration.textChanged,
            self.first.dateChanged,
            self.last.dateChanged,
            self.long_leg.activated,
        ):
            changed.connect(self._show_preview)
        self._offer_long_legs()
        self.pattern.setFocus()

    def tables(self) -> Tables:
        pattern = Pattern.read(self.pattern.text())
        through = self.long_leg.currentData()
        first, last = (date(day.year(), day.month(), day.day()) for day in (self.first.date(), self.last.date()))
        long_leg = None
        if through:
            long_leg = LongLeg(through, read_duration(self.long_duration.text()), self.long_number.text().strip())
        connection = self.connection.currentText()
        return add_services(self._inputs, connection, pattern, first, last, long_leg, self.number.text().strip())

    def _offer_long_legs(self) -> None:
        table = self._connections
        own = self.connection.currentIndex()
        rows = table.where(family=table["family"][own], leg="long").tolist() if table["leg"][own] == "short" else []
        widgets.refill(self.long_leg, [("None", ""), *((name, name) for name in table["connection"][rows])])
        self.long_leg.setEnabled(len(rows) > 0)
        self._show_preview()

    def _show_preview(self) -> None:
        for field in (self.long_duration, self.long_number):
            field.setEnabled(bool(self.long_leg.currentData()))
        try:
            made = self.tables()["services"]
        except HinterlandError as error:
            words = str(error)
            count = 0
            tone = "error" if self.pattern.text() else "muted"
        else:
            count = len(made) - len(self._services)
            tone = ""
            words = "These services exist already, or no such day is in the period."
            if count:
                name, leaves, arrives = (
                    formats.shown(made.cells[column].at(len(self._services)))
                    for column in ("service", "departure", "arrival")
                )
                words = (
                    f"{formats.counted(count, 'new service')}. "
                    f"The first, {name}, leaves on {leaves} and arrives on {arrives}."
                )
        self.preview.setText(words)
        widgets.set_tone(self.preview, tone)
        self.confirm.setEnabled(count > 0)
