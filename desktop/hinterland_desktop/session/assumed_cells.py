"""Which cells hold assumed values. Views ask for every cell that they paint, so the answer is kept."""

from collections.abc import Mapping

from hinterland.tables.assumptions import ASSUMED, assumed_in
from hinterland.tables.table import Table, Tables

Cell = tuple[int, str]
"""A row, counted from 0, and a column."""


class AssumedCells:
    def __init__(self) -> None:
        self._known: dict[str, tuple[Table, Table, dict[Cell, str]]] = {}
        """By a table's name: the state of that table and of the marks, and the reasons that follow from them."""

    def of(self, inputs: Tables, name: str) -> Mapping[Cell, str]:
        table = inputs.get(name)
        marks = inputs.get(ASSUMED.name)
        if table is None or marks is None:
            return {}
        known_table, known_marks, reasons = self._known.get(name, (None, None, {}))
        if known_table is not table or known_marks is not marks:
            reasons = {(cell.row, cell.column): cell.reason for cell in assumed_in(inputs, name)}
            self._known[name] = (table, marks, reasons)
        return reasons
