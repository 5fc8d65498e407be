"""What can be wrong with the input beyond what its declarations say."""

from collections.abc import Iterator

from hinterland.errors import Fault, quote
from hinterland.planners.depots.tables import NOW, START
from hinterland.planners.verdict import rows_of
from hinterland.tables.settings import setting_rows
from hinterland.tables.table import Table, Tables


def input_faults(tables: Tables) -> Iterator[Fault]:
    depots = tables["depots"]
    lanes = tables["depot_lanes"]
    yield from _loops(lanes)
    yield from _unknown_types(depots, lanes, "from_depot", empty_means_all=True)
    yield from _unknown_types(depots, lanes, "to_depot", empty_means_all=True)
    yield from _unknown_types(depots, tables["depot_flows"], "depot", empty_means_all=False)
    yield from _now_without_dates(tables["settings"])


def _now_without_dates(settings: Table) -> Iterator[Fault]:
    def rows_with_a_value(name: str) -> list[int]:
        return [row for row in setting_rows(settings, name) if settings["value"][row]]

    if not rows_with_a_value(START.name):
        for row in rows_with_a_value(NOW.name):
            message = f"{NOW.name} is a date, but the periods have none; expected {START.name} ({START.label}) too"
            yield settings.fault(row, "value", message)


def _loops(lanes: Table) -> Iterator[Fault]:
    to_depot = lanes["to_depot"]
    for row in rows_of((lanes["from_depot"] == to_depot) & (to_depot != "")):
        yield lanes.fault(row, "to_depot", f"found {quote(to_depot[row])} at both ends; expected another depot")


def _unknown_types(depots: Table, table: Table, column: str, *, empty_means_all: bool) -> Iterator[Fault]:
    """The rows whose depot in `column` exists, but not with the row's container type."""
    known_depots = set(depots["depot"].tolist())
    pools = set(depots.keys())
    for row, (depot, type_name) in enumerate(zip(table[column], table["container_type"], strict=True)):
        if empty_means_all and not type_name:
            continue
        if depot in known_depots and (depot, type_name) not in pools:
            found = f"found {quote(type_name)}" if type_name else "is empty"
            yield table.fault(row, "container_type", f"{found}; expected a type that {quote(depot)} has in depots")
