"""The scenario as an import would leave it, with an account of what was created and assumed on the way."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from hinterland.exchange.guessing.values import ValueMatcher
from hinterland.exchange.intake import Account, Mode, take_in
from hinterland.tables.arrays import Array
from hinterland.tables.assumptions import ASSUMED, Assumed, assumed_in, confirmed, marked, with_marks_following
from hinterland.tables.cells import TIME_TYPE, Cells, canonical
from hinterland.tables.merging import matching_rows
from hinterland.tables.schema import Kind, TableSpec, Value
from hinterland.tables.table import Table, Tables, table_in


class Assume(NamedTuple):
    """A value that no file gave. The reason is a lower-case clause."""

    value: Value
    reason: str


Row = Mapping[str, Value | Assume]


@dataclass(frozen=True)
class Created:
    """Rows that no sheet had, but that some sheet implies."""

    spec: TableSpec
    names: Sequence[str]
    reason: str


class Draft:
    """Sheets go in one after the other, each after those that it refers to.

    A layout's `reshape` and a planner's `complete` work on it. They may add rows and fill empty cells. They replace a
    value only if it is itself assumed, or if a file says otherwise.
    """

    def __init__(self, present: Tables, arriving: Sequence[Table], values: ValueMatcher) -> None:
        self.tables = dict(present)
        self.arriving = arriving
        """The rows of every sheet, in its layout's columns."""
        self.values = values
        self.mode = Mode.UPDATE
        """Of the sheet that is going in."""
        self._created: dict[tuple[TableSpec, str], list[str]] = defaultdict(list)
        self.notes: list[str] = []
        self._present = present
        self._reasons: dict[str, dict[tuple[object, str], str]] = defaultdict(dict)
        """By table, and by a row's key and a column: why that cell has its assumed value."""
        self._filled: set[tuple[object, str]] = set()
        """The cells of the sheet that is going in which it did not bring itself."""
        self._sources: dict[str, dict[object, str]] = defaultdict(dict)
        """By table and key, the sheet that brought the row."""

    @property
    def created(self) -> list[Created]:
        return [Created(spec, list(dict.fromkeys(names)), reason) for (spec, reason), names in self._created.items()]

    def checkpoint(self) -> Callable[[], None]:
        """Returns a function that takes back all that happens to the draft from now on."""
        tables = dict(self.tables)
        notes = list(self.notes)
        created = _copied(self._created)
        reasons = _copied(self._reasons)
        sources = _copied(self._sources)

        def take_back() -> None:
            self.tables = tables
            self.notes = notes
            self._created = created
            self._reasons = reasons
            self._sources = sources

        return take_back

    def table(self, spec: TableSpec) -> Table:
        return table_in(self.tables, spec)

    def arriving_times(self, *tables: str) -> Array:
        """All dates and times in the sheets of these tables."""
        times = [
            table[column.name]
            for table in self.arriving
            for column in table.spec.columns
            if table.name in tables and column.kind is Kind.TIME
        ]
        joined: Array = np.concatenate([np.zeros(0, TIME_TYPE), *times])
        return np.extract(~np.isnat(joined), joined)

    def fill(self, rows: Table, column: str, values: Value | Array, reason: str) -> Table:
        """The rows, whose keys must be final, with assumed values where this column is empty.

        A row that only updates one of the project keeps the value that it has there.
        """
        cells = rows.cells[column]
        kind = rows.spec.column(column).kind
        empty = np.flatnonzero(cells.missing() & ~cells.is_unread())
        if not len(empty):
            return rows
        given = Cells.of(kind, values[empty] if isinstance(values, np.ndarray) else [values] * len(empty))
        old = self.tables.get(rows.name) if self.mode is Mode.UPDATE else None
        is_new = np.ones(len(empty), dtype=bool)
        if old is not None and len(old):
            twins = matching_rows(old, rows)[empty]
            is_new = (twins < 0) | old.cells[column].missing()[twins]
            given = given.put(np.flatnonzero(~is_new), old.cells[column].take(twins[~is_new]))
        keys = rows.keys()
        self._filled.update((keys[row], column) for row in empty.tolist())
        self._reasons[rows.name] |= {(keys[row], column): reason for row in empty[is_new & ~given.missing()].tolist()}
        return with_column(rows, column, cells.put(empty, given))

    def imply(self, spec: TableSpec, rows: Iterable[Row], reason: str, *, overrule: bool = False) -> None:
        """Add the rows that the table lacks. In those that it has, fill the cells that are empty or still assumed.

        With `overrule`, a value that is not an assumption also replaces any other.
        """
        listed = list(rows)
        table = self.table(spec)
        if not listed:
            return
        plain = [{name: _value(cell) for name, cell in row.items()} for row in listed]
        implied = Table.from_rows(spec, plain)
        twins = matching_rows(table, implied)
        keys = implied.keys()
        assumed = self.assumed_cells(spec)
        changes = defaultdict[str, list[int]](list)
        for number, (row, twin, key) in enumerate(zip(listed, twins.tolist(), keys, strict=True)):
            for column, cell in row.items():
                is_fact = not isinstance(cell, Assume)
                is_open = twin < 0 or table.cells[column].at(twin) is None or (key, column) in assumed
                if _value(cell) is None or column in spec.key or not (is_open or (overrule and is_fact)):
                    continue
                self._reasons[spec.name][key, column] = cell.reason if isinstance(cell, Assume) else ""
                if twin >= 0:
                    changes[column].append(number)
        for column, numbers in changes.items():
            table = table.put(twins[numbers], {column: implied.cells[column].take(np.array(numbers))})
        new = implied.take(twins < 0)
        self.tables[spec.name] = table.appended(new)
        if len(new):
            names = dict.fromkeys(map(canonical, new.cells[spec.key[0]].to_list()))
            self._created[spec, reason] += names

    def assumed_cells(self, spec: TableSpec) -> set[tuple[object, str]]:
        """Each as its row's key and its column."""
        marks = assumed_in(self.tables, spec.name)
        keys = self.table(spec).keys() if marks else []
        reasons = {(keys[mark.row], mark.column): mark.reason for mark in marks} | self._reasons[spec.name]
        return {cell for cell, reason in reasons.items() if reason}

    def merge(self, rows: Table, *, keep_faulty: bool) -> Account:
        """Take in a sheet's rows, which have our columns by now."""
        keys = rows.keys()
        sources = self._sources[rows.name]
        repeated = [
            rows.fault(row, rows.spec.key[0], f"is also in {sources[key]}; expected it only once")
            for row, key in enumerate(keys if sources and self.mode is Mode.UPDATE and not rows.spec.shared else ())
            if key in sources
        ]
        brought = set(keys)
        for key, column in self.assumed_cells(rows.spec):
            if key in brought and column not in rows.absent and (key, column) not in self._filled:
                self._reasons[rows.name][key, column] = ""
        account = take_in(self.tables, rows, self.mode, {}, keep_faulty=keep_faulty, faults_found=repeated)
        self.tables[rows.name] = account.table
        sources |= dict.fromkeys(keys, rows.source)
        self._filled.clear()
        return account

    def changes(self) -> Tables:
        """The tables that differ from the project's, with the marks on what was assumed."""
        changed = {name: table for name, table in self.tables.items() if table is not self._present.get(name)}
        tables = {**self.tables, **with_marks_following(self._present, changed)}
        for name, reasons in self._reasons.items():
            rows = {key: row for row, key in enumerate(tables[name].keys())} if reasons and name in tables else {}
            cells = [Assumed(rows[key], column, reason) for (key, column), reason in reasons.items() if key in rows]
            if ASSUMED.name in tables:
                tables[ASSUMED.name] = confirmed(tables, name, [(cell.row, cell.column) for cell in cells])
            if assumed := [cell for cell in cells if cell.reason]:
                tables[ASSUMED.name] = marked(tables, name, assumed)
        return {name: table for name, table in tables.items() if table is not self._present.get(name)}


def with_column(rows: Table, column: str, values: Cells | Array | Sequence[Value]) -> Table:
    """The rows with a column set, as though their sheet had brought it."""
    cells = values if isinstance(values, Cells) else Cells.of(rows.spec.column(column).kind, values)
    return replace(rows, cells={**rows.cells, column: cells}, absent=rows.absent - {column})


def has(rows: Table, *columns: str) -> bool:
    """Whether their sheet brought these columns."""
    return rows.absent.isdisjoint(columns)


def _copied(records: dict[Any, Any]) -> dict[Any, Any]:
    """A copy of the same type, whose lists or dictionaries are copies too."""
    twin = copy(records)
    twin.update({key: copy(record) for key, record in records.items()})
    return twin


def _value(cell: Value | Assume) -> Value:
    return cell.value if isinstance(cell, Assume) else cell
