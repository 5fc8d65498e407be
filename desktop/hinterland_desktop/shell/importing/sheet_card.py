"""One sheet of the review: which table it is, and which of their columns is which of ours."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QComboBox, QFrame, QGridLayout, QLayout, QLineEdit, QSizePolicy, QWidget

from hinterland.errors import quote
from hinterland.exchange.guessing.answers import LEFT_OUT, Answers
from hinterland.exchange.guessing.interpretation import Interpretation
from hinterland.exchange.intake import Mode
from hinterland.exchange.recipe import ColumnMapping
from hinterland.planners.registry import PLANNERS
from hinterland.tables.assumptions import ASSUMED
from hinterland.tables.parsing import as_text, parse, trimmed
from hinterland.tables.schema import Column, Kind
from hinterland.tables.table import Tables
from hinterland.tables.units import units_like
from hinterland_desktop import formats, weights, widgets
from hinterland_desktop.shell.importing.parts import Answer, constant_in, lines, picker, plainly
from hinterland_desktop.shell.importing.question_row import QuestionRow
from hinterland_desktop.shell.importing.rows import RowsDialog

_MODES = {"Add and update": Mode.UPDATE, "Add only": Mode.APPEND, "Replace the table": Mode.REPLACE}
_NOT_IN_FILE = object()
_CONSTANT = object()
_TITLES = ("Ours", "Yours", "", "Sample", "Why")
_OURS, _YOURS, _HOW, _SAMPLE, _WHY = range(len(_TITLES))
_MOST_MISTAKES = 3
_CONVERTED = " was converted from "
"""Such a remark is left out, since each column shows its unit."""


class SheetCard(QFrame):
    def __init__(
        self, sheet: Interpretation, answers: Answers, present: Tables, answer: Answer, opened: set[str]
    ) -> None:
        """`opened` holds the sources of the sheets whose columns are on show, and is kept up to date."""
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.sheet = sheet
        self._answers = answers
        self._answer = answer
        self._opened = opened
        self.headings: dict[str, QComboBox] = {}
        self.constants: dict[str, QLineEdit] = {}
        """Both are by column."""
        self.table = picker(
            f"table {sheet.source}",
            _tables(),
            sheet.layout.spec.name if sheet.layout else LEFT_OUT,
            self._set_table,
            letters=24,
        )
        self.mode = picker(f"mode {sheet.source}", _MODES.items(), sheet.mode, self._set_mode, letters=13)
        account = sheet.account
        is_troubled = bool(account and (account.faults or account.removed))
        self.outcome = widgets.label(str(account or ""), "error" if is_troubled else "good", bold=True)
        self.toggle = widgets.button("", self._toggle)
        self._columns = widgets.boxed(widgets.column(self._grid(), *self._further_columns()))
        name = widgets.label(sheet.examined.grid.name, bold=True)
        name.setToolTip(formats.tooltip(sheet.source))
        show_rows = widgets.button("Show the rows…", lambda: RowsDialog(sheet).confirmed())
        title = widgets.row(
            name, widgets.label("is"), self.table, self.mode, self.outcome, None, self.toggle, show_rows
        )
        reason = widgets.label(
            f"{'Because' if sheet.layout else 'It is passed over, because'} {sheet.reason}.", "muted", wrap=True
        )
        self.setLayout(widgets.column(title, reason, *self._messages(), self._columns, *self._remarks(), margin=8))
        self.mode.setVisible(bool(sheet.layout and present.get(sheet.layout.spec.name)))
        self.toggle.setVisible(sheet.layout is not None)
        self._show_columns()

    def _messages(self) -> list[QWidget]:
        sheet = self.sheet
        mistakes = sheet.error.splitlines() or [str(fault) for fault in (sheet.account.faults if sheet.account else ())]
        shown = [plainly(text, [sheet]) for text in mistakes[:_MOST_MISTAKES]]
        if len(mistakes) > len(shown):
            shown.append("Show the rows has all the mistakes.")
        found: list[QWidget] = [lines(shown, "error")] if shown else []
        return [*found, *(QuestionRow(one, "", self._answer, tone="warning") for one in sheet.suggestions)]

    def _remarks(self) -> list[QWidget]:
        name = self.sheet.examined.grid.name
        texts = [
            plainly(remark, [self.sheet]).removeprefix(f"{name}: ")
            for remark in self.sheet.remarks
            if _CONVERTED not in remark
        ]
        return [lines([text[:1].upper() + text[1:] for text in texts])] if texts else []

    def _toggle(self) -> None:
        self._opened ^= {self.sheet.source}
        self._show_columns()

    def _show_columns(self) -> None:
        is_open = self.sheet.source in self._opened and self.sheet.layout is not None
        self._columns.setVisible(is_open)
        self.toggle.setText("Hide the columns" if is_open else "Show the columns")

    # Columns

    def _is_listed(self, column: Column) -> bool:
        asked = any(question.column is column for question in self.sheet.questions)
        return asked or column.name in self.sheet.matches or column.name in self._answers.of(self.sheet.source).mappings

    def _grid(self) -> QLayout:
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setHorizontalSpacing(8)
        grid.setColumnMinimumWidth(_OURS, self.fontMetrics().horizontalAdvance("Container number  "))
        grid.setColumnMinimumWidth(_SAMPLE, self.fontMetrics().horizontalAdvance("Wed 00/00/0000 00:00    "))
        grid.setColumnStretch(_WHY, 1)
        for place, title in enumerate(_TITLES):
            grid.addWidget(widgets.label(title, "muted"), 0, place)
        columns = self.sheet.layout.wide.columns if self.sheet.layout else ()
        for row, column in enumerate(filter(self._is_listed, columns), start=1):
            match = self.sheet.matches.get(column.name)
            label = widgets.label(column.label)
            label.setToolTip(formats.tooltip(column.help))
            grid.addWidget(label, row, _OURS)
            grid.addWidget(self._heading_box(column, match.mapping if match else None), row, _YOURS)
            if match:
                if how := self._how(column, match.mapping):
                    grid.addWidget(how, row, _HOW)
                grid.addWidget(_elided(self._sample(column, match.mapping)), row, _SAMPLE)
                grid.addWidget(widgets.label(match.reason, "muted", wrap=True), row, _WHY)
        return grid

    def _heading_box(self, column: Column, mapping: ColumnMapping | None) -> QComboBox:

        def choose(heading: object) -> None:
            clock = mapping.clock if mapping else ""
            if heading is _NOT_IN_FILE:
                self._set_take(column, None)
            elif heading is _CONSTANT:
                self._set_take(column, ColumnMapping(clock=clock))
            else:
                self._set_take(column, ColumnMapping(str(heading), clock=clock))

        same = "– the same in every row –"
        if mapping and mapping.clock and not mapping.heading:
            same = f"On {mapping.constant}" if mapping.constant else "– which day? –"
        items = [
            ("– not in the file –", _NOT_IN_FILE),
            (same, _CONSTANT),
            *((one, one) for one in self.sheet.examined.headings),
        ]
        current = _NOT_IN_FILE if mapping is None else mapping.heading or _CONSTANT
        self.headings[column.name] = picker(f"heading {self.sheet.source} {column.name}", items, current, choose)
        return self.headings[column.name]

    def _how(self, column: Column, mapping: ColumnMapping) -> QWidget | None:
        """The value for all rows, the clock time that goes with a date, or the unit."""
        name = f"how {self.sheet.source} {column.name}"
        if not mapping.heading and not mapping.clock:
            return self._constant_field(name, column, mapping)
        if column.kind is Kind.TIME:
            clocks = [
                profile.heading
                for profile in self.sheet.examined.profiles
                if profile.may_be_clocks or profile.heading == mapping.clock
            ]
            items = [("with its own time", ""), *((f"+ {heading}", heading) for heading in clocks)]
            return picker(
                name,
                items,
                mapping.clock,
                lambda clock: self._set_take(column, replace(mapping, clock=clock)),
                letters=15,
            )
        units = units_like(column.unit)
        if len(units) > 1:
            items = [(f"in {unit}", unit) for unit in units]
            chosen = partial(Answers.with_unit, source=self.sheet.source, column=column.name)
            return picker(
                name,
                items,
                mapping.unit or column.unit,
                lambda unit: self._answer(partial(chosen, unit=unit)),
                letters=15,
            )
        return None

    def _constant_field(self, name: str, column: Column, mapping: ColumnMapping) -> QLineEdit:
        value = weights.shown_value(column, parse(column, [mapping.constant]).at(0))
        field = self.constants[column.name] = QLineEdit(formats.for_excel(value).removesuffix(" 00:00"))
        field.setObjectName(name)

        def enter() -> None:
            if field.isModified():
                self._set_take(column, replace(mapping, constant=constant_in(field.text(), column)))

        field.editingFinished.connect(enter)
        return field

    def _sample(self, column: Column, mapping: ColumnMapping) -> str:
        """The first row that has something there: as it is read, or while it cannot be, as it is written."""
        if not mapping.headings or self.sheet.examined.sheet is None:
            return ""
        theirs = [self.sheet.examined.sheet.columns[heading] for heading in mapping.headings]
        row = next((row for row, cell in enumerate(theirs[0]) if trimmed(cell) is not None), None)
        if row is None:
            return ""
        if self.sheet.rows is None or column.kind is Kind.TEXT:
            return " ".join(as_text(cells[row]) for cells in theirs)
        return weights.with_unit(column, self.sheet.rows.cells[column.name].at(row))

    def _further_columns(self) -> list[widgets.Part]:
        if self.sheet.layout is None:
            return []
        others = [(column.label, column) for column in self.sheet.layout.wide.columns if not self._is_listed(column)]
        self.more = picker(
            f"more {self.sheet.source}",
            [("Another of our columns…", None), *others],
            None,
            lambda column: self._set_take(column, None),
            letters=20,
        )
        self.more.setEnabled(bool(others))
        own = ", ".join(map(quote, self.sheet.own_headings))
        row = widgets.row(self.more, widgets.label(f"Kept as your own: {own}" if own else "", wrap=True))
        row.setStretch(1, 1)
        return [row]

    # Answers

    def _set_table(self, table: str) -> None:
        self._opened.add(self.sheet.source)
        self._answer(partial(Answers.with_sheet, source=self.sheet.source, table=table, mappings={}, units={}))

    def _set_mode(self, mode: Mode) -> None:
        self._answer(partial(Answers.with_sheet, source=self.sheet.source, mode=mode))

    def _set_take(self, column: Column, mapping: ColumnMapping | None) -> None:
        self._answer(partial(Answers.with_mapping, source=self.sheet.source, column=column.name, mapping=mapping))


def _tables() -> list[tuple[str, str]]:
    """Each once, with its planner unless several share it."""
    labels = {
        spec.name: spec.label if spec.shared else f"{spec.label} – {planner.label}"
        for planner in PLANNERS.values()
        for spec in (*planner.inputs, *planner.outputs)
    }
    return [
        ("– leave it out –", LEFT_OUT),
        *((label, name) for name, label in labels.items()),
        (ASSUMED.label, ASSUMED.name),
    ]


def _elided(text: str) -> QWidget:
    label = widgets.elided_label()
    label.setText(text)
    label.setToolTip(formats.tooltip(text))
    label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return label
