"""File > Print: which paper, for whom, and with which of the user's own columns."""

import json
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QAbstractPrintDialog, QPrintDialog, QPrinter
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QListWidgetItem,
    QStackedWidget,
)

from hinterland.errors import HinterlandError
from hinterland.exchange.guessing.identifiers import identifying_columns
from hinterland.tables.own_columns import OwnColumn, own_columns_in
from hinterland.tables.printout import Printout
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.paper.layout import rules_listed
from hinterland_desktop.paper.output import Order, save_pdf, send_to_printer
from hinterland_desktop.paper.preview import Preview
from hinterland_desktop.paper.subject_choice import SubjectChoice
from hinterland_desktop.session.jobs import wait_for
from hinterland_desktop.session.session import Session

_PDF = {".pdf": "PDF"}
_CHOICES_WIDTH = 340

_TICKED = "columns"
_UNTICKED = "unticked_columns"
"""The ends of the names of the preferences that hold the user's choice of own columns."""


def ask_and_print(session: Session, printouts: Sequence[Printout[Any]] = ()) -> str:
    """Offer these kinds of paper, or else the planner's. Returns a sentence that says what was done, if anything."""
    if session.current_assessment().result is None:
        raise HinterlandError("There is no plan to print. Mend any problems in the input, and press Solve.")
    dialog = PrintDialog(session, printouts)
    is_confirmed = dialog.confirmed()
    dialog.preview.background.catch_up()
    if not is_confirmed:
        return ""
    dialog.remember_own_columns()
    return _save(dialog.order) if dialog.wants_pdf else _print(dialog.order)


def choose_printer() -> QPrinter | None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    dialog = QPrintDialog(printer, QApplication.activeWindow())
    dialog.setOption(QAbstractPrintDialog.PrintDialogOption.PrintPageRange, False)
    return printer if dialog.exec() == QDialog.DialogCode.Accepted else None


def _print(order: Order) -> str:
    if (printer := choose_printer()) is None:
        return ""
    wait_for("Printing", lambda job: send_to_printer(order, printer, job.advance), can_stop=True)
    return f"Sent {formats.counted(len(order.subjects), 'sheet')} to the printer."


def _save(order: Order) -> str:
    only_subject = order.subjects if len(order.subjects) == 1 else []
    stem = " - ".join([order.printout.title, *only_subject, order.stamp.plan])
    if (path := dialogs.file_to_save("Save as PDF", stem, _PDF)) is None:
        return ""
    with dialogs.remarks() as remark:
        wait_for(f"Writing {path.name}", lambda job: save_pdf(order, path, job.advance, remark), can_stop=True)
    return f"Saved as {path}."


class PrintDialog(dialogs.Dialog):
    def __init__(self, session: Session, printouts: Sequence[Printout[Any]] = ()) -> None:
        super().__init__("Print", "Print…")
        self._assessment = session.assessment
        self._tables = {**self._assessment.inputs, **(session.document.plan_tables or {})}
        self._planner = session.document.planner
        self._stamp = session.stamp_for_paper()
        self._own_columns_offered: list[OwnColumn] = []
        self._identifying: set[OwnColumn] = set()
        self._ticked = self._recalled_own_columns(_TICKED)
        self._unticked = self._recalled_own_columns(_UNTICKED)
        self.wants_pdf = False

        self._printouts = printouts = printouts or self._planner.printouts
        plan = self._assessment.plan
        self.kind = widgets.combo(printout.title for printout in printouts)
        self.kind.setAccessibleName("Kind of printout")
        self._subject_choices = QStackedWidget()
        listings = wait_for("Preparing to print", lambda _: [printout.subjects(plan) for printout in printouts])
        for printout, subjects in zip(printouts, listings, strict=True):
            choice = SubjectChoice(subjects, set(session.selection.all_of(printout.selected_in)))
            choice.changed.connect(self._follow_choices)
            self._subject_choices.addWidget(choice)
        self._own_columns_label = widgets.label("Your own columns")
        self.own_columns = QListWidget()
        self.own_columns.setAccessibleName("Your own columns")
        self.money = QCheckBox("Show revenue and costs")
        self.warning = widgets.label(self._stamp.warning, "error", bold=True, wrap=True)
        self.warning.setToolTip(formats.tooltip("\n".join(rules_listed(self._stamp.broken_rules))))
        self._count = widgets.label(tone="muted", wrap=True)
        self.preview = Preview()
        self._pdf = self._buttons.addButton("Save as PDF…", QDialogButtonBox.ButtonRole.ActionRole)
        self._arrange()

        self.kind.activated.connect(self._follow_kind)
        self.own_columns.itemChanged.connect(self._follow_tick)
        self.money.toggled.connect(self._follow_choices)
        self._pdf.clicked.connect(self._accept_for_pdf)
        self._follow_kind()

    def _arrange(self) -> None:
        parts = (self.kind, self._subject_choices, self._own_columns_label, self.own_columns, self.money)
        choices = widgets.boxed(widgets.column(*parts, None, self._count))
        choices.setFixedWidth(_CHOICES_WIDTH)
        self.fill(self.warning, widgets.row(choices, self.preview))
        self.warning.setVisible(bool(self._stamp.warning))

    @property
    def printout(self) -> Printout[Any]:
        return self._printouts[self.kind.currentIndex()]

    @property
    def subjects(self) -> SubjectChoice:
        choice = self._subject_choices.currentWidget()
        assert isinstance(choice, SubjectChoice)
        return choice

    @property
    def order(self) -> Order:
        return Order(
            self.printout,
            self._assessment.plan,
            self._tables,
            self._stamp,
            self.subjects.chosen,
            self._own_columns_wanted(),
            self.printout.has_money and self.money.isChecked(),
        )

    def remember_own_columns(self) -> None:
        for choice, columns in ((_TICKED, self._ticked), (_UNTICKED, self._unticked)):
            dialogs.preferences().setValue(self._preference(choice), json.dumps(sorted(columns)))

    def _own_columns_wanted(self) -> set[OwnColumn]:
        """Those that identify a unit are wanted until the user says otherwise."""
        return (self._ticked | (self._identifying - self._unticked)) & set(self._own_columns_offered)

    def _preference(self, choice: str) -> str:
        return f"print/{self._planner.name}_{choice}"

    def _recalled_own_columns(self, choice: str) -> set[OwnColumn]:
        try:
            return {
                OwnColumn(*pair)
                for pair in json.loads(str(dialogs.preferences().value(self._preference(choice), "[]")))
            }
        except (ValueError, TypeError):  # The file of preferences is plain text, which anybody may have edited.
            return set()

    def _follow_kind(self) -> None:
        self._subject_choices.setCurrentIndex(self.kind.currentIndex())
        tables = {name: self._tables[name] for name in self.printout.own_columns_of if name in self._tables}
        self._own_columns_offered = own_columns_in(tables)
        self._identifying = identifying_columns(tables)
        wanted = self._own_columns_wanted()
        self.own_columns.clear()
        for column in self._own_columns_offered:
            item = QListWidgetItem(f"{column.name} ({tables[column.table].spec.label})")
            item.setCheckState(Qt.CheckState.Checked if column in wanted else Qt.CheckState.Unchecked)
            self.own_columns.addItem(item)
        for widget in (self._own_columns_label, self.own_columns):
            widget.setVisible(bool(self._own_columns_offered))
        self.money.setVisible(self.printout.has_money)
        self._follow_choices()

    def _follow_tick(self, item: QListWidgetItem) -> None:
        column = self._own_columns_offered[self.own_columns.row(item)]
        if item.checkState() == Qt.CheckState.Checked:
            self._ticked.add(column)
            self._unticked.discard(column)
        else:
            self._ticked.discard(column)
            self._unticked.add(column)
        self._follow_choices()

    def _follow_choices(self) -> None:
        order = self.order
        count = len(order.subjects)
        self._count.setText(
            f"{formats.counted(count, 'sheet')}. The preview shows the first page." if count else "Nothing to print."
        )
        self.confirm.setEnabled(count > 0)
        self._pdf.setEnabled(count > 0)
        self.preview.follow(order)

    def _accept_for_pdf(self) -> None:
        self.wants_pdf = True
        self.accept()
