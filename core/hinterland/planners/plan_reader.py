"""Reading a plan table that may have been edited by hand, so that any of its cells may be wrong."""

from collections.abc import Mapping

import numpy as np

from hinterland.errors import quote
from hinterland.planners.verdict import Finding, rows_of
from hinterland.tables.arrays import Bools, Ints, look_up
from hinterland.tables.table import Table
from hinterland.tables.validation import complaint, missing_column, unacceptable

KNOWN_NAME = "known-name"
"""The rule that a row breaks with a name that is not in the input, or with a cell that has no rule of its own."""
UNKNOWN = -1
"""In place of the number of a name that is empty or not in the input."""


class PlanReader:
    """Finds the rows of one plan table that cannot be read. A fault in a plan is a broken rule, and never an error.

    Look up the names and check the cells first, column by column. Then go through `usable_rows`, and `refuse` those
    that make no sense as a whole.
    """

    def __init__(self, table: Table) -> None:
        self.table = table
        self.is_refused: Bools = np.zeros(len(table), dtype=bool)
        self._findings: list[Finding] = []

    @property
    def findings(self) -> list[Finding]:
        """In the order of the rows."""
        return sorted(self._findings, key=lambda finding: finding.row or 0)

    def usable_rows(self) -> list[int]:
        """Those that have not been refused so far."""
        return list(rows_of(~self.is_refused))

    def refuse(self, rule: str, row: int, message: str) -> None:
        self.is_refused[row] = True
        self._findings.append(Finding.at(rule, self.table, row, message))

    def refuse_name(self, row: int, what: str, name: str) -> None:
        """Refuse a row because the input has no such thing, such as a yard of this name."""
        message = f"The {what} {quote(name)} is not in the input." if name else f"The {what} is missing."
        self.refuse(KNOWN_NAME, row, message)

    def numbers(self, column: str, known: Mapping[str, int], what: str = "") -> Ints:
        """Per row, the number of the name in this column, or UNKNOWN. `what` is the kind of thing, if not the label.

        A row with an unknown name is refused. So is one with none, unless the column is optional.
        """
        declared = self.table.spec.column(column)
        names = self.table[column]
        numbers = look_up(names, known)
        is_wrong = numbers == UNKNOWN
        if not declared.required:
            is_wrong &= names != ""
        if not self._refuse_all_if_absent(column, KNOWN_NAME):
            for row in rows_of(is_wrong):
                self.refuse_name(row, what or declared.label.lower(), names[row])
        return numbers

    def check_cells(self, column: str, rule: str = KNOWN_NAME) -> None:
        """Refuse each row with a cell that the column cannot hold, such as a word in place of a number."""
        if self._refuse_all_if_absent(column, rule):
            return
        declared = self.table.spec.column(column)
        cells = self.table.cells[column]
        for row in rows_of(unacceptable(declared, cells)):
            self.refuse(rule, row, f"{column}: {complaint(declared, cells, row)}.")

    def _refuse_all_if_absent(self, column: str, rule: str) -> bool:
        """A required column that the table lacks is one finding, however many rows there are."""
        if not self.table.spec.column(column).required or column not in self.table.absent:
            return False
        message = f"Column {column} {missing_column(self.table, column).message}."
        self._findings.append(Finding(rule, self.table.name, None, message))
        self.is_refused[:] = True
        return True
