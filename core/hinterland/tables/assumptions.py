"""Values that the program chose for the user, marked until the user confirms or changes them.

The marks are a table of the scenario. Each names a cell by its table, its row's key and its column, and notes the
value that was assumed. It holds only while that cell has that value, so a change made in Excel ends it too.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hinterland.tables.arrays import Bools, Ints, Texts, among, look_up, numbering, texts
from hinterland.tables.cells import Cells, canonical
from hinterland.tables.editing import Rename, renamed
from hinterland.tables.schema import Column, TableSpec, Value
from hinterland.tables.table import Table, Tables, table_in

ASSUMED = TableSpec(
    "assumed_values",
    "Assumed values",
    "The cells that Hinterland filled in for you, and that you have not yet confirmed or changed.",
    (
        Column("table", "Table", "The table that the cell is in.", optional=True),
        Column("key", "Key", "The name of the cell's row.", optional=True),
        Column("column", "Column", "The column that the cell is in.", optional=True),
        Column("value", "Value", "What was assumed. The mark ends when the cell holds something else.", optional=True),
        Column("reason", "Reason", "Why this value was chosen.", optional=True),
    ),
    key=("table", "key", "column"),
    optional=True,
    repeats=True,  # With the optional columns, this lets a user's own sheet of the same name pass as it is.
)

_KEY_SEPARATOR = " | "
_MOST_VALUES_LISTED = 3
_NO_ROW = -1


class Assumed(NamedTuple):
    """An assumed cell. The row counts from 0, and the reason is a lower-case clause without a full stop."""

    row: int
    column: str
    reason: str


@dataclass(frozen=True)
class Summary:
    """The cells of one column that are assumed for one reason."""

    table: str
    column: str
    label: str
    """The column's name for people."""
    reason: str
    rows: tuple[int, ...]
    """Rising, counted from 0."""
    values: tuple[Value, ...]
    """The different values in those cells."""

    @property
    def row(self) -> int:
        """The first of the rows."""
        return self.rows[0]

    @property
    def count(self) -> int:
        return len(self.rows)

    @property
    def sentence(self) -> str:
        return self.worded(canonical)

    def worded(self, write: Callable[[Value], str]) -> str:
        """The sentence, with the values as `write` puts them."""
        listed = [write(value) or "empty" for value in self.values[:_MOST_VALUES_LISTED]]
        values = ", ".join(listed) + (" and others" if len(self.values) > len(listed) else "")
        rows = "1 row" if self.count == 1 else f"{self.count:,} rows"
        reason = f": {self.reason}" if self.reason else ""
        return f"{self.label} is assumed in {rows} ({values}){reason}."


def marked(tables: Tables, name: str, cells: Iterable[Assumed]) -> Table:
    """The marks, with these cells of a table marked at their present values in place of any earlier mark."""
    reasons = {(cell.row, cell.column): cell.reason for cell in cells}
    if not reasons:
        return table_in(tables, ASSUMED)
    table = tables[name]
    rows = np.array([row for row, _ in reasons], dtype=np.int64)
    columns = texts(column for _, column in reasons)
    added = {
        "table": texts([name] * len(rows)),
        "key": _row_keys(table)[rows],
        "column": columns,
        "value": _written(table, rows, columns),
        "reason": texts(reasons.values()),
    }
    return confirmed(tables, name, reasons).appended(Table.of(ASSUMED, added))


def confirmed(tables: Tables, name: str, cells: Iterable[tuple[int, str]]) -> Table:
    """The marks without those of these cells of a table, each given as its row and column."""
    marks = table_in(tables, ASSUMED)
    if name not in tables:
        return marks
    own = _Marks(marks, tables[name])
    wanted = set(cells)
    places = zip(own.rows_in(tables[name]).tolist(), own.columns.tolist(), strict=True)
    return marks.without(own.positions[np.array([place in wanted for place in places], dtype=bool)])


def assumed_in(tables: Tables, name: str) -> list[Assumed]:
    """The marks of a table that still hold: the row exists, and the cell has the value that was assumed."""
    if name not in tables:
        return []
    table = tables[name]
    own = _Marks(table_in(tables, ASSUMED), table)
    rows = own.rows_in(table)
    holds = own.hold_in(table, rows)
    return list(map(Assumed, rows[holds].tolist(), own.columns[holds].tolist(), own.reasons[holds].tolist()))


def summaries(tables: Tables, specs: Iterable[TableSpec]) -> list[Summary]:
    """What is assumed in these tables: an entry for each table, column and reason."""
    found = []
    for spec in specs:
        groups: dict[tuple[str, str], set[int]] = defaultdict(set)
        for cell in assumed_in(tables, spec.name):
            groups[cell.column, cell.reason].add(cell.row)
        for (column, reason), members in groups.items():
            rows = sorted(members)
            values = dict.fromkeys(Cells(tables[spec.name][column][rows]).to_list())
            found.append(Summary(spec.name, column, spec.column(column).label, reason, tuple(rows), tuple(values)))
    return found


def with_marks_following(before: Tables, edited: Tables, renames: Sequence[Rename] = ()) -> Tables:
    """The edited tables, with the marks too if the edit affects them.

    A mark follows its row to a new key, and its value to a new name in `renames`. It is dropped when its cell
    is changed in any other way, or its row is deleted.
    """
    given = marks = table_in({**before, **edited}, ASSUMED)
    if not len(marks):
        return edited
    only_renamed = renamed(before, renames)
    for name, new in edited.items():
        if name in before and name != ASSUMED.name and new is not before[name]:
            marks = _following(marks, before[name], only_renamed[name], new)
    return edited if marks is given else {**edited, ASSUMED.name: marks}


def _following(marks: Table, old: Table, only_renamed: Table, new: Table) -> Table:
    """The marks after one table's edit. `only_renamed` is the old table with nothing but the renames done."""
    own = _Marks(marks, new)
    if not len(own.positions):
        return marks
    rows = own.rows_in(new)
    holds = own.hold_in(new, rows)
    if holds.all():
        return marks
    old_rows = own.rows_in(old)
    lost = np.flatnonzero(~holds & own.hold_in(old, old_rows))
    successors = _successors(only_renamed, new)[old_rows[lost]]
    followed = lost[successors != _NO_ROW]
    new_rows = successors[successors != _NO_ROW]
    values = _written(new, new_rows, own.columns[followed])
    holds[followed] = values == _written(only_renamed, old_rows[followed], own.columns[followed])
    moved = {"key": Cells(_row_keys(new)[new_rows]), "value": Cells(values)}
    return marks.put(own.positions[followed], moved).without(own.positions[~holds])


def _successors(old: Table, new: Table) -> Ints:
    """For each old row, the new row that has its id and differs from it in the key at most; or else -1."""
    _, old_rows, new_rows = np.intersect1d(old.ids, new.ids, assume_unique=True, return_indices=True)
    same = np.ones(len(old_rows), dtype=bool)
    for name in old.spec.by_name.keys() - old.spec.key:
        same &= ~old.cells[name].take(old_rows).differs(new.cells[name].take(new_rows))
    successors = np.full(len(old), _NO_ROW, dtype=np.int64)
    successors[old_rows[same]] = new_rows[same]
    return successors


class _Marks:
    """The marks that name a declared column of one table, as arrays with an item for each."""

    def __init__(self, marks: Table, table: Table) -> None:
        positions = marks.where(table=table.name)
        self.positions = positions[among(marks["column"][positions], table.spec.by_name)]
        """Their rows in the table of marks."""
        self.keys = marks["key"][self.positions]
        self.columns = marks["column"][self.positions]
        self.values = marks["value"][self.positions]
        self.reasons = marks["reason"][self.positions]

    def rows_in(self, table: Table) -> Ints:
        """The row that has each mark's key, or -1."""
        return look_up(self.keys, numbering(_row_keys(table).tolist()) if len(self.keys) else {})

    def hold_in(self, table: Table, rows: Ints) -> Bools:
        """Whether each mark's cell, in the row given for it, has the assumed value."""
        holds: Bools = rows != _NO_ROW
        found = np.flatnonzero(holds)
        holds[found] = _written(table, rows[found], self.columns[found]) == self.values[found]
        return holds


def _row_keys(table: Table) -> Texts:
    """Each row's key as text. Where rows share one, the second and later get their number behind it."""
    parts = [_as_texts(table, name, np.arange(len(table))).tolist() for name in table.spec.key]
    keys = [_KEY_SEPARATOR.join(row).strip() for row in zip(*parts, strict=True)]
    if len(set(keys)) < len(keys):
        seen: Counter[str] = Counter()
        for row, key in enumerate(keys):
            seen[key] += 1
            if seen[key] > 1:
                keys[row] = f"{key} #{seen[key]}".strip()
    return texts(keys)


def _written(table: Table, rows: Ints, columns: Texts) -> Texts:
    """The text of one cell for each pair of a row and a column."""
    written = np.empty(len(rows), dtype=object)
    for name in set(columns.tolist()):
        chosen = columns == name
        written[chosen] = _as_texts(table, name, rows[chosen])
    return written


def _as_texts(table: Table, column: str, rows: Ints) -> Texts:
    """Cells as an export writes them, with the default where one is empty, so that marks survive the round trip."""
    values = table[column][rows]
    if values.dtype == object:
        return values
    distinct, codes = np.unique(values, return_inverse=True)
    return texts(map(canonical, Cells(distinct).to_list()))[codes]
