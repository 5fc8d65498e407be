"""Everything that can be wrong with tables by their declarations alone. All faults are reported at once."""

from collections.abc import Iterable, Iterator

import numpy as np

from hinterland.errors import Fault, did_you_mean, quote
from hinterland.tables.arrays import Bools, among
from hinterland.tables.causes import cause_of
from hinterland.tables.cells import Cells, canonical
from hinterland.tables.schema import Column, Kind, TableSpec
from hinterland.tables.table import Table, Tables

_MOST_SUGGESTIONS = 20
_MOST_NAMES_TO_SUGGEST_FROM = 5000


def validate(specs: Iterable[TableSpec], tables: Tables) -> list[Fault]:
    faults: list[Fault] = []
    for spec in specs:
        if spec.name in tables:
            found = [*table_faults(tables[spec.name]), *reference_faults(tables[spec.name], tables)]
            faults += sorted(found, key=lambda fault: fault.row or 0)
        elif not spec.optional:
            faults.append(Fault(spec.name, f"is missing; expected a sheet {spec.name} or {spec.name}.csv"))
    return faults


def table_faults(table: Table) -> Iterator[Fault]:
    """The faults that show without looking at another table."""
    for name, cells in table.cells.items():
        column = table.spec.column(name)
        if column.required and name in table.absent:
            yield missing_column(table, name)
            continue
        for row in np.flatnonzero(unacceptable(column, cells)).tolist():
            yield table.fault(row, name, complaint(column, cells, row))
    for order in table.spec.orders:
        for row in np.flatnonzero(table[order.later] < table[order.earlier]).tolist():
            early, late = (canonical(table.cells[name].at(row)) for name in (order.earlier, order.later))
            message = f"{quote(late)} is before the {order.earlier}; expected {early} or later"
            yield table.fault(row, order.later, message)
    yield from _duplicates(table)


def missing_column(table: Table, name: str) -> Fault:
    hint = did_you_mean(name, table.own_columns)
    return table.fault(None, name, f"is missing{hint}; expected it in the header row")


def unacceptable(column: Column, cells: Cells) -> Bools:
    wrong = cells.missing() if column.required else cells.is_unread()
    if column.kind.is_numeric:
        wrong = wrong | (cells.values < column.minimum) | (cells.values > column.upper_limit)
    if column.kind is Kind.WHOLE:
        wrong = wrong | (cells.values > np.floor(cells.values))
    return wrong


def complaint(column: Column, cells: Cells, row: int) -> str:
    value = cells.at(row)
    if value is None:
        return f"is empty; expected {column.expectation}"
    found = f"found {quote(canonical(value))}"
    if isinstance(value, str) and (cause := cause_of(column, value)):
        found += f", which {cause}"
    return f"{found}; expected {column.expectation}"


def reference_faults(table: Table, tables: Tables) -> Iterator[Fault]:
    """Names that the table they refer to lacks. If that table or column is missing, it gets the blame."""
    for column in table.spec.columns:
        target = column.refers_to
        if target is None or not target.strict or target.table not in tables or column.kind is Kind.LIST:
            continue
        if target.column in tables[target.table].absent:
            continue
        known = set(tables[target.table][target.column].tolist())
        names = table[column.name]
        listing = tables[target.table].spec
        expected = f"expected a {listing.column(target.column).label.lower()} from the table {listing.label}"
        hints: dict[str, str] = {}
        for row in np.flatnonzero(~among(names, known | {""})).tolist():
            name = names[row]
            if name not in hints and len(hints) < _MOST_SUGGESTIONS:
                hints[name] = did_you_mean(name, known) if len(known) <= _MOST_NAMES_TO_SUGGEST_FROM else ""
            yield table.fault(row, column.name, f"{quote(name)} is unknown{hints.get(name, '')}; {expected}")


def _duplicates(table: Table) -> Iterator[Fault]:
    keys = [] if table.spec.repeats else table.keys()
    if len(set(keys)) == len(keys):
        return
    incomplete = np.zeros(len(table), dtype=bool)
    for name in table.spec.key:
        incomplete |= unacceptable(table.spec.column(name), table.cells[name])
    first_rows: dict[object, int] = {}
    for row, key in enumerate(keys):
        if (first := first_rows.setdefault(key, row)) != row and not incomplete[row]:
            shown = ", ".join(quote(canonical(table.cells[name].at(row))) for name in table.spec.key)
            expected = f"expected each {' and '.join(table.spec.key)} only once"
            message = f"{shown} is a duplicate of row {table.row_number(first)}; {expected}"
            yield table.fault(row, table.spec.key[0], message)
