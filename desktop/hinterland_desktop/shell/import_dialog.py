"""Importing, with a preview."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QListWidget, QScrollArea

from hinterland.api.importing import remember_recipe, tables_of
from hinterland.errors import HinterlandError
from hinterland.exchange.encodings import CODE_PAGES
from hinterland.exchange.grid import Grid
from hinterland.exchange.intake import Account, Mode
from hinterland.exchange.reading import read_grids
from hinterland.planners.registry import PLANNERS, SPECS
from hinterland.tables.cells import Cells
from hinterland.tables.parsing import Notation, as_text
from hinterland.tables.report import Style
from hinterland.tables.schema import Kind
from hinterland_desktop import widgets
from hinterland_desktop.dialogs import Dialog
from hinterland_desktop.editors.columns_model import Shown
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.session.document import Document
from hinterland_desktop.session.jobs import Latest, wait_for
from hinterland_desktop.shell.import_matching import Matching
from hinterland_desktop.shell.import_preview import Outcome, account_listing, first_choices, preview
from hinterland_desktop.theme import theme

_MODES = {"Replace the table": Mode.REPLACE, "Add to the table": Mode.APPEND, "Update by key": Mode.UPDATE}
_DATE_ORDERS = {"Dates: as the file shows": None, "03/04 is 3 April": "day-first", "03/04 is March 4": "month-first"}
_DECIMAL_MARKS = {"Numbers: as the file shows": None, "1,250 is over a thousand": ".", "1.250 is over a thousand": ","}
_RAW_ROWS = 200


def import_into(document: Document, source: Path) -> None:
    """All of it is one step to undo."""
    grids = wait_for(f"Reading {source.name}", lambda _: read_grids(source, lambda name: True))
    if not (grids := [grid for grid in grids if grid.rows]):
        raise HinterlandError(f"There is nothing to import in {source}.")
    dialog = ImportDialog(document, source, grids)
    is_confirmed = dialog.confirmed()
    dialog.background.catch_up()
    if not is_confirmed:
        return
    accounts = [outcome.account for outcome in dialog.outcomes if outcome.account]
    plan = {o.table.name: o.table for o in dialog.outcomes if o.table is not None and o.table.spec.in_plan}
    with document.as_one_step(f"Import {source.name}"):
        document.edit("Import", tables_of(accounts))
        document.turn_to_data()
        for planner in PLANNERS.values():
            if any(spec.name in plan for spec in planner.outputs):
                document.turn_to(planner.name)
                document.add_plan(source.stem, planner.plan_tables(plan))
    for outcome in dialog.outcomes:
        if outcome.sheet and outcome.table is not None:
            remember_recipe(document.project, outcome.sheet, outcome.table.spec, outcome.recipe)
    if accounts:
        AccountDialog(accounts).confirmed()


class ImportDialog(Dialog):
    def __init__(self, document: Document, source: Path, grids: list[Grid]) -> None:
        super().__init__(f"Import {source.name}", "Import")
        self._document, self._source = document, source
        self.choices = first_choices(grids, document.planner.inputs, document.project)
        self.outcomes = [Outcome() for _ in grids]
        self._matched: object = None
        self.matching: Matching | None = None
        self.sheets, self._scroller, self.rows = QListWidget(), QScrollArea(widgetResizable=True), ListingView()
        self.table, self.mode, self.date_order, self.decimal_mark, self.encoding = (
            widgets.combo(letters=17) for _ in range(5)
        )
        specs = dict.fromkeys([*document.planner.inputs, *document.planner.outputs, *SPECS.values()])
        widgets.refill(self.table, [("– leave it out –", ""), *((spec.label, spec.name) for spec in specs)])
        for box, items in ((self.mode, _MODES), (self.date_order, _DATE_ORDERS), (self.decimal_mark, _DECIMAL_MARKS)):
            widgets.refill(box, items.items())
        widgets.refill(
            self.encoding,
            [("Letters: best guess", None), *((f"Letters: {words}", name) for name, words in CODE_PAGES.items())],
        )
        self.keep_faulty = QCheckBox("Also import rows with mistakes, to mend them here")
        self.verdict = widgets.label(wrap=True)
        self.sheets.addItems([grid.name for grid in grids])
        self.sheets.setCurrentRow(next((row for row, choice in enumerate(self.choices) if choice.spec), 0))
        self.sheets.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.background = Latest(self, self._take)

        top = widgets.boxed(
            widgets.column(widgets.row(widgets.label("Into"), self.table, self.mode, None), self._scroller)
        )
        right = widgets.split(
            "import rows",
            Qt.Orientation.Vertical,
            (top, 3),
            (widgets.boxed(widgets.column(self.verdict, self.rows)), 3),
        )
        options = widgets.row(self.date_order, self.decimal_mark, self.encoding, self.keep_faulty, None)
        self.fill(
            widgets.column(widgets.split("import", Qt.Orientation.Horizontal, (self.sheets, 1), (right, 4))), options
        )
        self.encoding.setVisible(any(grid.guessed_encoding for grid in grids))
        self.resize(1100, 660)

        self.sheets.currentRowChanged.connect(self._show)
        self.table.activated.connect(lambda: self._choose(spec=SPECS.get(self.table.currentData()), recipe=None))
        self.mode.activated.connect(lambda: self._choose(mode=self.mode.currentData()))
        self.encoding.activated.connect(widgets.reported(self._read_again))
        for signal in (self.date_order.activated, self.decimal_mark.activated, self.keep_faulty.clicked):
            signal.connect(self._work_out)
        self._work_out()
        self._show()

    def _choose(self, **changes: Any) -> None:
        self.choices[self.sheets.currentRow()] = replace(self.choices[self.sheets.currentRow()], **changes)
        self._work_out()

    def _read_again(self) -> None:
        encoding = self.encoding.currentData()
        grids = {
            grid.name: grid
            for grid in wait_for("Reading", lambda _: read_grids(self._source, lambda name: True, encoding))
        }
        self.choices = [replace(choice, grid=grids.get(choice.grid.name, choice.grid)) for choice in self.choices]
        self._work_out()

    def _work_out(self) -> None:
        notation, document = Notation(self.decimal_mark.currentData(), self.date_order.currentData()), self._document
        given = list(self.choices), notation, self.keep_faulty.isChecked(), document.inputs, document.project
        self.confirm.setEnabled(False)
        self.background.start(lambda: preview(*given))

    def _take(self, outcomes: list[Outcome]) -> None:
        self.outcomes = outcomes
        for row, (choice, outcome) in enumerate(zip(self.choices, outcomes, strict=True)):
            state = (
                "needs your help" if outcome.error else str(outcome.account or "a plan") if choice.spec else "left out"
            )
            self.sheets.item(row).setText(f"{choice.grid.name}\n    {state}")
            is_troubled = outcome.error or (outcome.account and outcome.account.faults)
            self.sheets.item(row).setForeground(
                QColor(
                    theme.colours.error if is_troubled else theme.colours.text if choice.spec else theme.colours.muted
                )
            )
        self.confirm.setEnabled(any(o.table is not None for o in outcomes) and not any(o.error for o in outcomes))
        self._show()

    def _show(self) -> None:
        row = self.sheets.currentRow()
        choice, outcome = self.choices[row], self.outcomes[row]
        self.table.setCurrentIndex(max(0, self.table.findData(choice.spec.name if choice.spec else "")))
        self.mode.setCurrentIndex(list(_MODES.values()).index(choice.mode))
        self.mode.setEnabled(bool(choice.spec and not choice.spec.in_plan))
        headings = list(outcome.sheet.columns) if outcome.sheet else []
        if self._matched != (row, choice.spec, headings) and not self.background.is_busy:
            self._matched = row, choice.spec, headings
            self.matching = matching = (
                Matching(choice.spec, headings, outcome.recipe) if choice.spec and outcome.sheet else None
            )
            self._scroller.setWidget(matching or widgets.label("  Choose above which table this sheet is.", "muted"))
            if matching:
                matching.changed.connect(lambda: self._choose(recipe=matching.recipe()))
        for box, kind in ((self.date_order, Kind.TIME), (self.decimal_mark, Kind.NUMBER)):
            widgets.set_tone(box, "error" if kind in outcome.doubts else "")
        lines = outcome.error.splitlines()[-2:] or [
            *([f"This would give: {outcome.account}."] if outcome.account else []),
            *outcome.remarks[:2],
        ]
        self.verdict.setText(
            "\n".join(
                re.sub(r" \(--[^)]*\)", " below", line.replace(choice.grid.source, choice.grid.name)) for line in lines
            )
        )
        widgets.set_tone(self.verdict, "error" if outcome.error else "")
        self.rows.model.show(_columns(choice.grid, outcome))


def _columns(grid: Grid, outcome: Outcome) -> list[Shown]:
    """The rows as they would be read; while they cannot be, as they stand in the file."""
    table, account = outcome.table, outcome.account
    if table is None:
        rows = grid.rows[:_RAW_ROWS]
        places = range(min(50, max(map(len, rows))))
        return [
            Shown(str(p + 1), Cells.of(Kind.TEXT, [as_text(row[p]) if p < len(row) else "" for row in rows]))
            for p in places
        ]
    fates = (
        [Shown("Result", Cells(account.fates)), *([Shown("Why", Cells(account.reasons()))] if account.faults else [])]
        if account
        else []
    )
    brought = [table.spec.column(name) for name in table.columns if name not in table.absent]
    cells = [Shown(column.heading, table.cells[column.name], Style.of(column.kind)) for column in brought]
    return [Shown("Row", Cells(table.ids.astype(np.float64)), Style.PLAIN), *fates, *cells]


class AccountDialog(Dialog):
    def __init__(self, accounts: list[Account]) -> None:
        super().__init__("Imported", "Close", can_cancel=False)
        self.rows = ListingView("No rows.", searchable=True)
        self.rows.view.horizontalHeader().setStretchLastSection(True)
        self.rows.show_listing(account_listing(accounts))
        self.summary = widgets.label("\n".join(f"{account.table.spec.label}: {account}" for account in accounts))
        self.fill(self.summary, self.rows, widgets.label("Undo takes the whole import back.", "muted"))
        self.resize(900, 560)
