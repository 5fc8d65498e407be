"""What differs between the tables of two plans, or of two scenarios. Rows are matched by their keys."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hinterland.planners.planner import AnyPlanner
from hinterland.tables.arrays import Ints, texts
from hinterland.tables.cells import Cells, canonical
from hinterland.tables.parsing import parse
from hinterland.tables.report import Listing, Series, Style, headed
from hinterland.tables.schema import Column, Value
from hinterland.tables.settings import as_text, read_values, stored_settings
from hinterland.tables.shared import SETTINGS
from hinterland.tables.table import Table, Tables

DIFFERENCE = "B − A"

_NOISE_DECIMALS = 9
_ABSENT = -1
"""In place of a row that a table lacks."""


class _Difference(NamedTuple):
    table: str
    row: str
    column: str
    in_a: Value
    in_b: Value


def rows_that_differ(one: Table, other: Table) -> Listing:
    """For two versions of a plan table, in the order of the keys. Locks do not count, and quantities come first."""
    spec = one.spec
    compared = [column for column in spec.columns if column.name not in (*spec.key, "locked")]
    quantities = [column for column in compared if spec.repeats and column.kind.is_numeric]
    one, other = (_added_up(table.with_defaults(), quantities) for table in (one, other))
    in_a, in_b = _matched(one, other)
    pairs = {column: (_at(one, column, in_a), _at(other, column, in_b)) for column in compared}
    differs = (in_a == _ABSENT) | (in_b == _ABSENT)
    for a, b in pairs.values():
        differs |= a.differs(b)

    series = []
    for column in quantities:
        a_total, b_total = (np.nan_to_num(cells.values) for cells in pairs.pop(column))
        totals = {f"{column.label} in A": a_total, "in B": b_total, DIFFERENCE: b_total - a_total}
        series += [Series(heading, values, Style.PLAIN) for heading, values in totals.items()]
    both = one.appended(other)
    rows = np.where(in_a == _ABSENT, len(one) + in_b, in_a)
    keys = [Series(spec.column(name).heading, both[name][rows], Style.of(spec.column(name).kind)) for name in spec.key]
    series += [key for key in keys if not key.cells().missing().all() or not len(rows)]
    if not quantities:
        sides = np.select([in_a == _ABSENT, in_b == _ABSENT], ["only in B", "only in A"], "changed")
        series.append(Series("Row", texts(sides.tolist())))
    for column, pair in pairs.items():
        headings = f"{column.heading} in A", f"{column.heading} in B"
        series += [Series(h, cells.values, Style.of(column.kind)) for h, cells in zip(headings, pair, strict=True)]
    order = np.lexsort([key.values.astype(str) if key.style is Style.TEXT else key.values for key in reversed(keys)])
    return Listing(f"{spec.label} that differ", series).take(order[differs[order]])


def input_that_differs(
    planner: AnyPlanner, one: Tables, other: Tables, write: Callable[[Value], str] = canonical
) -> Listing:
    """A line for each setting and each cell that differs, and for each row that only one side has.

    Both inputs must be free of faults. The user's own columns do not count, since no plan depends on them.
    """
    found = list(_settings_that_differ(planner.settings, one, other))
    for a, b in zip(planner.own_tables(one).values(), planner.own_tables(other).values(), strict=True):
        if a.spec is not SETTINGS and a != b:
            found += _cells_that_differ(a.with_defaults(), b.with_defaults(), write)
    rows = [(table, row, column, write(a), write(b), _rise(a, b)) for table, row, column, a, b in found]
    styles = {**headed(Style.TEXT, "Table", "Row", "Column", "In A", "In B"), DIFFERENCE: Style.PLAIN}
    return Listing.of("Input that differs", styles, rows)


def _rise(before: Value, after: Value) -> float | None:
    return round(after - before, _NOISE_DECIMALS) if isinstance(before, float) and isinstance(after, float) else None


def _settings_that_differ(declared: Sequence[Column], one: Tables, other: Tables) -> Iterator[_Difference]:
    a, b = (read_values(declared, stored_settings(declared, tables)) for tables in (one, other))
    for setting in declared:
        if a[setting.name] != b[setting.name]:
            values = (parse(setting, [as_text(side[setting.name])]).at(0) for side in (a, b))
            yield _Difference(SETTINGS.label, setting.heading, "", *values)


def _cells_that_differ(one: Table, other: Table, write: Callable[[Value], str]) -> Iterator[_Difference]:
    spec = one.spec
    in_a, in_b = _matched(one, other)

    def names(table: Table, rows: Ints) -> Iterator[str]:
        keys = zip(*(table.cells[name].take(rows).to_list() for name in spec.key), strict=True)
        return (" / ".join(filter(None, map(write, key))) for key in keys)

    yield from (_Difference(spec.label, name, "", "there", "missing") for name in names(one, in_a[in_b == _ABSENT]))
    yield from (_Difference(spec.label, name, "", "missing", "there") for name in names(other, in_b[in_a == _ABSENT]))
    in_both = (in_a != _ABSENT) & (in_b != _ABSENT)
    for column in spec.columns:
        a = one.cells[column.name].take(in_a[in_both])
        b = other.cells[column.name].take(in_b[in_both])
        differs = a.differs(b)
        changed = names(one, in_a[in_both][differs]), a.take(differs).to_list(), b.take(differs).to_list()
        for name, before, after in zip(*changed, strict=True):
            yield _Difference(spec.label, name, column.heading, before, after)


def _matched(one: Table, other: Table) -> tuple[Ints, Ints]:
    """For each key of either table, its row in each. Rows that share a key are paired in their order."""
    a, b = _rows_by_key(one), _rows_by_key(other)
    keys = a | b
    in_a, in_b = (np.array([rows.get(key, _ABSENT) for key in keys], dtype=np.int64) for rows in (a, b))
    return in_a, in_b


def _rows_by_key(table: Table) -> dict[tuple[object, int], int]:
    seen = Counter[object]()
    rows = {}
    for row, key in enumerate(table.keys()):
        rows[key, seen[key]] = row
        seen[key] += 1
    return rows


def _added_up(table: Table, quantities: Sequence[Column]) -> Table:
    """The first row of each key, with the quantities of all its rows."""
    if not quantities:
        return table
    first_rows: dict[object, int] = {}
    first = np.array([first_rows.setdefault(key, row) for row, key in enumerate(table.keys())], dtype=np.int64)
    totals = {column.name: Cells(np.bincount(first, table[column.name], len(table)) + 0.0) for column in quantities}
    return table.put(np.arange(len(table)), totals).take(np.unique(first))


def _at(table: Table, column: Column, rows: Ints) -> Cells:
    """Empty where the row is absent."""
    padded = Cells.joined([table.cells[column.name], Cells.empty(column.kind, 1)])
    return padded.take(np.where(rows == _ABSENT, len(table), rows))
