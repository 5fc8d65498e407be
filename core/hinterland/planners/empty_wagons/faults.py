"""What can be wrong with the input beyond what its declarations say."""

from collections.abc import Iterator
from contextlib import suppress

import networkx as nx

from hinterland.errors import Fault, HinterlandError, quote
from hinterland.planners.empty_wagons.tables import EMPTY_SETTINGS, NOW, START
from hinterland.planners.verdict import rows_of
from hinterland.tables.schema import LIST_SEPARATOR
from hinterland.tables.settings import Values, read_values, setting_rows, stored_settings
from hinterland.tables.table import Table, Tables


def input_faults(tables: Tables) -> Iterator[Fault]:
    yield from _yard_faults(tables["yards"], tables["links"])
    yield from _link_faults(tables["links"])
    with suppress(HinterlandError):  # A setting that cannot be read has its own fault.
        values = read_values(EMPTY_SETTINGS, stored_settings(EMPTY_SETTINGS, tables))
        yield from _price_faults(tables["settings"], values)
        yield from _calendar_faults(tables["settings"], values)


def _yard_faults(yards: Table, links: Table) -> Iterator[Fault]:
    names = yards["yard"].tolist()
    parents = yards["parent"].tolist()
    known = set(names)
    linked = set(map(frozenset, zip(links["from_yard"], links["to_yard"], strict=True)))
    tree = nx.DiGraph((name, parent) for name, parent in zip(names, parents, strict=True) if name and parent)
    in_cycle = {name for cycle in nx.simple_cycles(tree) for name in cycle}
    for row, (name, parent) in enumerate(zip(names, parents, strict=True)):
        if LIST_SEPARATOR in name:
            yield yards.fault(row, "yard", f"found {quote(name)}; expected a name without a /, which routes use")
        if name in in_cycle:
            yield yards.fault(row, "parent", f"{quote(parent)} leads back to {quote(name)}; expected a way up to a hub")
        elif name and parent and parent in known and frozenset((name, parent)) not in linked:
            yield yards.fault(row, "parent", f"{quote(name)} has no link to {quote(parent)}; expected a row in links")


def _link_faults(links: Table) -> Iterator[Fault]:
    for row in rows_of(links["distance_km"] == 0):
        yield links.fault(row, "distance_km", 'found "0"; expected a number above 0')
    seen: dict[tuple[str, str], int] = {}
    for row, (start, end) in enumerate(zip(links["from_yard"], links["to_yard"], strict=True)):
        if start and start == end:
            yield links.fault(row, "to_yard", f"found {quote(end)} at both ends; expected another yard")
        elif start and end and (end, start) in seen:
            message = f"{quote(start)} to {quote(end)} is row {links.row_number(seen[end, start])} the other way round"
            yield links.fault(row, "from_yard", f"{message}; expected one row, which serves both ways")
        seen.setdefault((start, end), row)


def _calendar_faults(settings: Table, values: Values) -> Iterator[Fault]:
    if values[START.name] is None and values[NOW.name] is not None:
        for row in setting_rows(settings, NOW.name):
            message = f"found {NOW.name}, but the days have no dates; expected {START.name} ({START.label}) as well"
            yield settings.fault(row, "value", message)


def _price_faults(settings: Table, values: Values) -> Iterator[Fault]:
    restock = values["empty_restock_cost"]
    shortage = values["empty_shortage_cost"]
    if restock <= shortage:
        return
    for row in setting_rows(settings, "empty_restock_cost"):
        message = f'found "{restock:g}" for empty_restock_cost; expected at most empty_shortage_cost, {shortage:g}'
        yield settings.fault(row, "value", message)
