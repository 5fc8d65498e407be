"""Edits that reach beyond one table: a renamed thing is renamed everywhere, a deleted one has dependants."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from hinterland.errors import HinterlandError, quote
from hinterland.tables.arrays import Ints, among, texts
from hinterland.tables.cells import Cells
from hinterland.tables.parsing import as_list, items_of
from hinterland.tables.schema import Column, Kind, TableSpec
from hinterland.tables.spellings import column_named
from hinterland.tables.table import Table, Tables


def fresh_name(wanted: str, taken: Iterable[str]) -> str:
    """The name, with a number if it is taken."""
    names = set(taken)
    return next(name for n in count(1) if (name := wanted if n == 1 else f"{wanted} ({n})") not in names)


def refuse_if_locked(table: Table, row: int, what: str) -> None:
    if table["locked"][row] == "yes":
        raise HinterlandError(f"This {what} is locked. Unlock it first.")


def with_locks(table: Table, rows: Ints | Sequence[int], is_locked: bool) -> Tables:
    return {table.name: table.put(rows, {"locked": "yes" if is_locked else "no"})}


def moved_windows(table: Table, rows: Ints, start: str, end: str, start_min: int, end_min: int) -> Table:
    """The two time columns moved by so many minutes. An end that is moved past the other stops there."""
    starts = table[start][rows] + np.timedelta64(start_min, "m")
    ends = table[end][rows] + np.timedelta64(end_min, "m")
    crossed = starts > ends
    if end_min:
        ends[crossed] = starts[crossed]
    else:
        starts[crossed] = ends[crossed]
    return table.put(rows, {start: Cells(starts), end: Cells(ends)})


@dataclass(frozen=True)
class Rename:
    table: str
    column: str
    names: Mapping[str, str]
    """Old to new."""


def renames_between(old: Table, new: Table, specs: Iterable[TableSpec]) -> tuple[Rename, ...]:
    """The names that others refer to and that an edit replaced by unused ones.

    Typing a name that is in use is a duplicate, not a rename: following it would merge two things.
    """
    found = []
    for name in {
        column.refers_to.column for spec in specs for column in _referring(spec, old.name) if column.refers_to
    }:
        if old.cells[name] is not new.cells[name]:
            before = old[name][np.isin(old.ids, new.ids)]
            after = new[name][np.isin(new.ids, old.ids)]
            changed = (before != after) & (before != "") & (after != "")
            changed &= ~among(before, new[name]) & ~among(after, old[name]) if changed.any() else False
            if changed.any():
                found.append(Rename(old.name, name, dict(zip(before[changed], after[changed], strict=True))))
    return tuple(found)


def renamed(tables: Tables, renames: Iterable[Rename]) -> dict[str, Table]:
    """The tables with every reference to an old name following it."""
    result = dict(tables)
    for rename in renames:
        for table, column, rows in _uses(tables, rename.table, rename.column, rename.names):
            names = texts(
                as_list(rename.names.get(name, name) for name in _names_in(column, cell))
                for cell in table[column.name][rows]
            )
            result[table.name] = result[table.name].put(rows, {column.name: Cells(names)})
            if table.spec.key[0] == column.name:  # Named after the renamed thing, as a terminal is after its location.
                result = renamed(result, [Rename(table.name, column.name, rename.names)])
    return result


@dataclass(frozen=True)
class Deletion:
    tables: Tables
    """With the rows gone, and all that depends on them."""
    deleted: Mapping[str, int]
    """Per table, the dependent rows that go too."""
    cleared: Mapping[str, int]
    """Per table, the rows that stay but lose an optional reference."""


def deletion(tables: Tables, name: str, rows: Ints) -> Deletion:
    result = dict(tables)
    deleted = dict[str, int]()
    cleared = dict[str, int]()

    def delete(table: Table, rows: Ints) -> None:
        result[table.name] = left = table.without(rows)
        for defining in table.spec.key[:1]:
            gone = set(table[defining][rows].tolist()) - set(left[defining].tolist()) - {""}
            while use := next(_uses(result, table.name, defining, gone), None):
                user, column, using = use
                counts = deleted if column.required else cleared
                counts[user.name] = counts.get(user.name, 0) + len(using)
                if column.required:
                    delete(user, using)
                else:
                    result[user.name] = user.put(using, {column.name: None})

    delete(tables[name], rows)
    return Deletion(result, deleted, cleared)


def _names_in(column: Column, cell: str) -> list[str]:
    return items_of(cell) if column.kind is Kind.LIST else [cell]


def _referring(spec: TableSpec, table: str) -> list[Column]:
    return [column for column in spec.columns if column.refers_to and column.refers_to.table == table]


def _uses(tables: Tables, table: str, defining: str, names: Iterable[str]) -> Iterator[tuple[Table, Column, Ints]]:
    for user in tables.values():
        for column in _referring(user.spec, table):
            assert column.refers_to is not None
            cells = user[column.name]
            wanted = set(names)
            if column.kind is Kind.LIST:
                wanted = {cell for cell in set(cells.tolist()) if wanted.intersection(items_of(cell))}
            if column.refers_to.column != defining:
                continue
            rows = np.flatnonzero(among(cells, wanted))
            if len(rows):
                yield user, column, rows


def differs_beyond_locks(one: Table, other: Table) -> bool:
    """Whether two states of a plan table differ in a decision, and not only in locks or the user's own columns."""
    decisions = (column.name for column in one.spec.columns if column.name != "locked")
    return len(one) != len(other) or any(one.cells[name].differs(other.cells[name]).any() for name in decisions)


def with_own_column(table: Table, heading: str) -> Table:
    """The table with an empty column of the user's own."""
    taken = column_named(heading, table.spec) or heading.casefold() in map(str.casefold, table.own_columns)
    if taken or heading in table.spec.derived:
        raise HinterlandError(f"{table.spec.label} already has a column {quote(heading)}. Choose another heading.")
    return table.widened([heading])


def without_own_column(table: Table, name: str) -> Table:
    if name not in table.own_columns:
        raise HinterlandError(
            f"Only a column of your own can be deleted, and {table.spec.column(name).label} is not one."
        )
    return Table(table.spec, {other: cells for other, cells in table.cells.items() if other != name}, table.ids)
