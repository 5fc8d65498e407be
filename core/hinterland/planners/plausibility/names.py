"""Names that match nothing, but nearly match something, where an unknown name is no fault."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain

from hinterland.errors import quote
from hinterland.planners.plausibility.expectations import ColumnName, Expectations
from hinterland.planners.plausibility.findings import one_warning
from hinterland.planners.verdict import Finding
from hinterland.tables.arrays import among
from hinterland.tables.likeness import Spellings
from hinterland.tables.parsing import items_of
from hinterland.tables.schema import Column, Kind
from hinterland.tables.table import Table, Tables

_MOST_NAMES_PER_COLUMN = 10
_LOCATION_NAMES = ("locations", "location")


def name_warnings(tables: Tables, expected: Expectations) -> Iterator[Finding]:
    """Each pair of spellings is reported once per column, and not again the other way round."""
    reported: set[tuple[str, str]] = set()
    for table_name, column, meant in _near_misses(tables, expected):
        new = {name: other for name, other in meant.items() if (other, name) not in reported}
        reported.update(new.items())
        yield from _warnings(tables[table_name], column, new)


def names_in(table: Table, column: str) -> Counter[str]:
    """How often each name occurs, in the order of first occurrence. The items of a list count one by one."""
    cells = Counter(table[column].tolist())
    del cells[""]
    if table.spec.column(column).kind is not Kind.LIST:
        return cells
    items = Counter[str]()
    for cell, count in cells.items():
        items.update(dict.fromkeys(items_of(cell), count))
    return items


def _near_misses(tables: Tables, expected: Expectations) -> Iterator[tuple[str, str, dict[str, str]]]:
    """Each table and column, with what its doubtful names probably mean."""
    lookups = {
        (table.name, column.name): _declared_sources(column)
        for table in tables.values()
        for column in table.spec.columns
        if _declared_sources(column)
    }
    for place, sources in expected.lookups.items():
        lookups[place] = (*lookups.get(place, ()), *sources)
    columns = {*lookups, *chain.from_iterable(lookups.values())}
    names = {(table, column): names_in(tables[table], column) for table, column in columns}
    for (table, column), sources in lookups.items():
        used = names[table, column]
        known = dict.fromkeys(name for source in sources for name in names[source])
        # Where each row is a thing of its own, Gent is no slip for Genk if Genk has a row too.
        taken = used if tables[table].spec.key == (column,) else ()
        spellings = Spellings(name for name in known if name not in taken)
        unknown = (name for name in used if name not in known)
        yield table, column, {name: meant for name in unknown if (meant := spellings.nearest(name))}
    for table, column in (_LOCATION_NAMES, *expected.free_names):
        yield table, column, _rarer_spellings(names_in(tables[table], column))


def _declared_sources(column: Column) -> tuple[ColumnName, ...]:
    """An unknown name in a strict reference is a fault, which makes its own suggestion."""
    if column.refers_to and not column.refers_to.strict:
        return ((column.refers_to.table, column.refers_to.column),)
    return ((column.suggests.table, column.suggests.column),) if column.suggests else ()


def _rarer_spellings(counts: Counter[str]) -> dict[str, str]:
    """A slip is rarer than the name that was meant. Names that are equally common must look alike."""
    meant: dict[str, str] = {}
    accepted = Spellings(())
    highest = max(counts.values(), default=0)
    for name, count in counts.most_common():
        other = accepted.lookalike(name)
        if other is None and count < highest and (near := accepted.nearest(name)) and counts[near] > count:
            other = near
        if other is None:
            accepted.add(name)
        else:
            meant[name] = other
    return meant


def _warnings(table: Table, column: str, meant: Mapping[str, str]) -> list[Finding]:
    listed = list(meant)[:_MOST_NAMES_PER_COLUMN]
    findings = [finding for name in listed for finding in _warning(table, column, name, meant[name])]
    if unlisted := len(meant) - len(listed):
        last = findings.pop()
        findings.append(replace(last, message=f"{last.message} Further names like it in this column: {unlisted:,}."))
    return findings


def _warning(table: Table, column: str, name: str, meant: str) -> Iterator[Finding]:
    declared = table.spec.column(column)
    cells = [name]
    if declared.kind is Kind.LIST:
        cells = [cell for cell in set(table[column].tolist()) if name in items_of(cell)]
    message = f"{declared.label} {quote(name)} is taken as a name of its own. Did you mean {quote(meant)}?"
    return one_warning("near-miss", table, among(table[column], cells), lambda _: message)
