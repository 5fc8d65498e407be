"""Find and replace in a table."""

import re
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit

from hinterland.tables.arrays import Ints, texts
from hinterland.tables.cells import Cells
from hinterland.tables.parsing import parse
from hinterland_desktop import formats, weights, widgets
from hinterland_desktop.dialogs import Dialog
from hinterland_desktop.editors.grid_view import GridView
from hinterland_desktop.editors.table_model import TableModel

_Block = tuple[Ints, list[int]]
"""The positions of rows on screen, and columns."""


@dataclass(frozen=True)
class _Hits:
    """The cells of one column that hold what is looked for."""

    column: int
    rows: Ints
    texts: list[str]


class ReplaceDialog(Dialog):
    """It looks at the rows in view, and at their cells as they would be typed: without thousands marks or weekdays."""

    def __init__(self, model: TableModel, view: GridView) -> None:
        super().__init__(f"Replace in {model.table.spec.label}", "Replace all")
        self._model = model
        self._written: dict[int, list[str]] = {}
        self._blocks = _blocks_to_offer(model, view)
        self.old = QLineEdit()
        self.new = QLineEdit()
        self.where = widgets.combo(self._blocks)
        self.whole_cell = QCheckBox("Only &whole cells")
        self.match_case = QCheckBox("Match &case")
        self.preview = widgets.elided_label(bold=True)
        form = QFormLayout()
        form.addRow("&Find", self.old)
        form.addRow("Replace w&ith", self.new)
        form.addRow("&Look in", self.where)
        form.addRow("", widgets.row(self.whole_cell, self.match_case, None))
        self.fill(form, self.preview)
        self.setMinimumWidth(480)
        for field in (self.old, self.new):
            field.textChanged.connect(self._show_preview)
        for box in (self.whole_cell, self.match_case):
            box.toggled.connect(self._show_preview)
        self.where.currentIndexChanged.connect(self._show_preview)
        self._show_preview()

    def replace_all(self) -> None:
        """In one step of the history. A name that is replaced is renamed wherever it is used."""
        table = self._model.table
        found = self._hits()
        for hits in found:
            column = self._model.declared[hits.column]
            cells = parse(column, self._replaced(hits.texts), formats.notation(), weights.unit_of(column))
            table = table.put(hits.rows, {column.name: cells})
        self._model.binding.commit(f"Replace in {_count(found)} of {table.spec.label}", table)

    def _show_preview(self) -> None:
        found = self._hits()
        self.confirm.setEnabled(bool(found))
        if found:
            example = found[0].texts[0]
            (result,) = self._replaced([example])
            self.preview.setText(f"{_count(found)}: {example} becomes {result or 'empty'}")
        else:
            self.preview.setText("No cell holds this." if self.old.text() else "")

    def _pattern(self) -> re.Pattern[str]:
        literal = re.escape(self.old.text())
        flags = re.NOFLAG if self.match_case.isChecked() else re.IGNORECASE
        return re.compile(rf"\A{literal}\Z" if self.whole_cell.isChecked() else literal, flags)

    def _replaced(self, written: list[str]) -> list[str]:
        pattern = self._pattern()
        new = self.new.text()
        return [pattern.sub(lambda _: new, text) for text in written]

    def _hits(self) -> list[_Hits]:
        positions, columns = self._blocks[self.where.currentText()]
        rows = self._model.order[positions].tolist()
        search = self._pattern().search
        found = []
        for column in columns if self.old.text() else ():
            if column not in self._written:
                self._written[column] = _as_typed(self._model.columns[column].cells)
            written = self._written[column]
            matching = set(filter(search, set(written)))
            if matching and (hit := [row for row in rows if written[row] in matching]):
                found.append(_Hits(column, np.array(hit), [written[row] for row in hit]))
        return found


def _blocks_to_offer(model: TableModel, view: GridView) -> dict[str, _Block]:
    """By their words. As in a spreadsheet, a selection of several cells comes first."""
    blocks: dict[str, _Block] = {}
    positions, columns = view.selected_block()
    if len(positions) * len(columns) > 1:
        blocks["The selected cells"] = positions, columns
    in_view = np.arange(len(model.order))
    blocks["All columns"] = in_view, list(range(len(model.columns)))
    return blocks | {f"Column {column.heading}": (in_view, [number]) for number, column in enumerate(model.columns)}


def _as_typed(cells: Cells) -> list[str]:
    """The text of each cell. The locale is asked once for each day, and not at all for a number."""
    values = cells.values
    if values.dtype != object:
        distinct, codes = np.unique(values[~cells.missing()], return_inverse=True)
        if values.dtype.kind == "M":
            stamps = [stamp.split("T") for stamp in np.datetime_as_string(distinct).tolist()]
            pattern = formats.date_pattern()
            days = {day: formats.moment(datetime.fromisoformat(day), pattern) for day in {day for day, _ in stamps}}
            written = texts(f"{days[day]} {clock}" for day, clock in stamps)
        else:
            mark = QLocale().decimalPoint()
            written = texts(f"{number:.15g}".replace(".", mark) for number in distinct.tolist())
        values = np.full(len(cells), "", dtype=object)
        values[~cells.missing()] = written[codes]
    listed: list[str] = np.where(cells.is_unread(), cells.unread_texts(), values).tolist()
    return listed


def _count(found: list[_Hits]) -> str:
    return formats.counted(sum(len(hits.rows) for hits in found), "cell")
