"""One line of the What if dialog: what is to change, and the values to try."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtWidgets import QCompleter, QGridLayout, QLineEdit, QWidget

from hinterland.api.sweeps.design import NONE, questions_of, scalable, variable
from hinterland.api.sweeps.one_cell import OneCell, changeable, row_names
from hinterland.errors import HinterlandError, quote
from hinterland.planners.planner import AnyPlanner
from hinterland.planners.questions import PERCENT
from hinterland.tables.cells import canonical
from hinterland.tables.numbers import read_number
from hinterland.tables.parsing import ColumnReader, parse
from hinterland.tables.schema import Column, Kind
from hinterland.tables.table import Tables
from hinterland.tables.validation import unacceptable
from hinterland_desktop import formats, weights, widgets

_ONE_ROW = "one row"
"""The choice that stands for any single cell. No setting can have this name."""
_USUAL_PERCENTAGES = (-10, 0, 10)
_USUAL_FACTORS = (0.9, 1, 1.1)


class QuestionLine(QWidget):
    changed = Signal()

    def __init__(self, planner: AnyPlanner, tables: Tables, lead: str) -> None:
        super().__init__()
        self._planner = planner
        self._tables = tables
        self._questions = questions_of(planner)
        self._factors = {name: one for name, one in scalable(planner).items() if len(tables[name.partition(".")[0]])}
        self._cells = {name: place for name, place in changeable(planner).items() if len(tables[place[0].name])}
        self._row_names = QStringListModel(self)
        self.choice = widgets.combo(letters=34)
        self.cell_column = widgets.combo(letters=24)
        self.cell_row = QLineEdit()
        self.values = QLineEdit()
        self.explanation = widgets.label(tone="muted", wrap=True)
        self._unit = widgets.label()
        self._set_up_fields()
        self._lay_out(lead)
        self._follow_choice()

    def _set_up_fields(self) -> None:
        settings = {setting.name: setting for setting in self._planner.settings}
        solving = {name: column for name, column in variable(self._planner).items() if name not in settings}
        choices = [("Nothing", ""), *((question.words, name) for name, question in self._questions.items())]
        choices.append(("One changed row", _ONE_ROW))
        for kind, columns in (("Setting", settings), ("Multiply", self._factors), ("Solver", solving)):
            choices += [(f"{kind} – {column.label}", name) for name, column in columns.items()]
        widgets.refill(self.choice, choices)
        cells = [(f"{spec.label}: {column.label}", name) for name, (spec, column) in self._cells.items()]
        widgets.refill(self.cell_column, cells)
        for box, name in ((self.choice, "What to change"), (self.cell_column, "Column")):
            box.setAccessibleName(name)
            box.setMaxVisibleItems(20)
            box.activated.connect(self._propose)
        self.cell_row.setAccessibleName("Row")
        self.values.setAccessibleName("Values")
        completer = QCompleter(self._row_names, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.cell_row.setCompleter(completer)
        self.cell_row.textChanged.connect(self._explain)
        self.values.textChanged.connect(self.changed)

    def _lay_out(self, lead: str) -> None:
        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnMinimumWidth(0, self.fontMetrics().horizontalAdvance("What if "))
        grid.setColumnMinimumWidth(3, self.fontMetrics().horizontalAdvance("days "))
        grid.setColumnStretch(2, 1)
        grid.addWidget(widgets.label(lead), 0, 0)
        grid.addWidget(self.choice, 0, 1)
        grid.addWidget(self.cell_column, 0, 2)
        grid.addWidget(self.cell_row, 1, 1)
        grid.addWidget(self.explanation, 2, 1, 1, -1)

    @property
    def column(self) -> Column | None:
        """The declaration of the values, under the name that a sweep knows them by. None if nothing is chosen."""
        name = self.choice.currentData()
        if name == _ONE_ROW:
            return self._cell.column
        if name in self._questions:
            return self._questions[name].column
        return (variable(self._planner) | self._factors).get(name)

    @property
    def is_factor(self) -> bool:
        return self.choice.currentData() in self._factors

    @property
    def _cell(self) -> OneCell:
        return OneCell(*self._cells[self.cell_column.currentData()], self.cell_row.text().strip())

    def ask(self, name: str, values: Sequence[str] = ()) -> None:
        """Choose what a sweep knows by this name, with these canonical values or else the usual ones."""
        if cell := OneCell.named(name, self._planner):
            self.cell_column.setCurrentIndex(max(0, self.cell_column.findData(name.partition("[")[0])))
            self.cell_row.setText(cell.row)
        self.choice.setCurrentIndex(max(0, self.choice.findData(_ONE_ROW if cell else name)))
        self._propose()
        if values and (column := self.column):
            self.values.setText("; ".join(_typed(column, text) for text in values))

    def listed(self) -> list[str]:
        """The values in canonical form."""
        column = self.column
        assert column is not None
        if self.choice.currentData() == _ONE_ROW and not self._cell.row:
            raise HinterlandError(f"Give the row of {self._cell.spec.label} that is to change.")
        if not (parts := _parts(column, self.values.text())):
            raise HinterlandError(f"{column.label}: give the values to try.")
        return [_canonical(column, part) for part in parts]

    def _propose(self) -> None:
        self._follow_choice()
        self.values.setText("; ".join(map(formats.exact, self._usual_values())))

    def _usual_values(self) -> Sequence[float]:
        question = self._questions.get(self.choice.currentData())
        if question is None:
            return _USUAL_FACTORS if self.is_factor else ()
        if question.column.unit == PERCENT:
            return _USUAL_PERCENTAGES
        now = question.present(self._tables)
        return () if now is None else [count for count in (now - 1, now, now + 1) if count > 0]

    def _follow_choice(self) -> None:
        column = self.column
        is_cell = self.choice.currentData() == _ONE_ROW
        for part in (self.cell_column, self.cell_row):
            part.setVisible(is_cell)
        values_line = 1 if is_cell else 0  # The values come last.
        self._grid.addWidget(self.values, values_line, 2)
        self._grid.addWidget(self._unit, values_line, 3)
        if is_cell:
            names = row_names(self._tables[self._cell.spec.name])
            self._row_names.setStringList(names)
            self.cell_row.setPlaceholderText(f"Which row, such as {names[0]}")
        self.values.setEnabled(column is not None)
        self.values.setPlaceholderText(("; ".join(column.options) or "Values, with ; between them") if column else "")
        self._unit.setText(weights.unit_of(column) if column else "")
        self.explanation.setVisible(column is not None)
        self._explain()

    def _explain(self) -> None:
        if column := self.column:
            now = self._present()
            self.explanation.setText(f"{column.help} Now: {now}." if now else column.help)
        self.changed.emit()

    def _present(self) -> str:
        """The value that the input has, where that helps to choose others."""
        name = self.choice.currentData()
        if name == _ONE_ROW and self._cell.row in (names := self._row_names.stringList()):
            cells = self._tables[self._cell.spec.name].with_defaults().cells[self._cell.declared.name]
            return weights.with_unit(self._cell.declared, cells.at(names.index(self._cell.row))) or "empty"
        if name in self._questions and self._questions[name].column.unit != PERCENT:
            return formats.shown(self._questions[name].present(self._tables)) or "no limit"
        return ""


def _parts(column: Column, text: str) -> list[str]:
    """Semicolons part the values. Where there is none, commas do, unless they may belong to a number."""
    text = text.strip()
    if re.search(r"[;\t]", text):
        separator = r"[;\t]"
    elif not column.kind.is_numeric:
        separator = ","
    elif formats.notation().decimal_mark == "," or ", " in text:
        separator = ", "
    elif "," in text and read_number(text, ".") is not None:
        raise HinterlandError(f"{column.label}: {quote(text)} may be one number or several. Put ; after each value.")
    else:
        separator = ","
    return [part.strip() for part in re.split(separator, text) if part.strip()]


def _canonical(column: Column, text: str) -> str:
    """Only the user's own notation is read, since a single value cannot show that it is in another."""
    if column.optional and text.lower() == NONE:
        return NONE
    bare = text.removesuffix(PERCENT).strip() if column.unit == PERCENT else text
    cell = ColumnReader(column, [bare], weights.unit_of(column), formats.notation().of(column.kind)).cells()
    if unacceptable(column, cell)[0]:
        raise HinterlandError(f"{column.label}: {weights.complaint_about(column, cell)}.")
    return canonical(cell.at(0))


def _typed(column: Column, text: str) -> str:
    if column.kind is Kind.TEXT:
        return text
    return formats.for_excel(weights.shown_value(column, parse(column, [text]).at(0))) or NONE
