"""What can be wrong with the input beyond what its declarations say."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from hinterland import limits
from hinterland.errors import Fault, HinterlandError, quote
from hinterland.planners.barges.cycle import Cycle, frequencies_in
from hinterland.planners.barges.tables import BARGE_SETTINGS, FIRST_DATE, NOW
from hinterland.planners.verdict import rows_of
from hinterland.tables.settings import read_values, setting_rows, stored_settings
from hinterland.tables.table import Table, Tables


def input_faults(tables: Tables) -> Iterator[Fault]:
    ports = tables["ports"]
    orders = tables["barge_demand"]
    limits.PORTS.check(len(ports), "The input")
    yield from _waterway_faults(ports)
    kinds = dict(zip(ports["port"], ports["kind"], strict=True))
    for row, (origin, destination) in enumerate(zip(orders["origin"], orders["destination"], strict=True)):
        kind = kinds.get(origin)
        if kind and kind == kinds.get(destination):
            message = f"{quote(origin)} and {quote(destination)} are both {kind} ports; expected one of each kind"
            yield orders.fault(row, "destination", message)
    try:
        settings = read_values(BARGE_SETTINGS, stored_settings(BARGE_SETTINGS, tables))
    except HinterlandError:  # That setting has its own fault.
        return
    yield from _calendar_faults(tables, Cycle.of(settings, tables))


def _waterway_faults(ports: Table) -> Iterator[Fault]:
    km = ports["km"]
    hours = ports["sail_h"]
    kind = ports["kind"]
    downstream = sorted(rows_of(~np.isnan(km)), key=lambda row: km[row])
    for above, row in pairwise(downstream):
        other = quote(ports["port"][above])
        if km[row] == km[above]:
            yield ports.fault(row, "km", f'"{km[row]:g}" is also that of {other}; expected a position of its own')
        elif hours[row] < hours[above]:
            yield ports.fault(
                row, "sail_h", f'found "{hours[row]:g}"; expected at least the {hours[above]:g} of {other}'
            )
        elif (kind[above], kind[row]) == ("sea", "inland"):
            yield ports.fault(
                row, "kind", f"is inland, but lies beyond the sea port {other}; expected sea, or a lower km"
            )


def _calendar_faults(tables: Tables, cycle: Cycle) -> Iterator[Fault]:
    orders = tables["barge_demand"]
    vessels = tables["vessels"]
    settings = tables["settings"]
    for table, column, most, what in (
        (orders, "day", cycle.week_days, "days in a week"),
        (orders, "week", cycle.weeks, "weeks in the cycle"),
        (orders, "rolled_to_day", cycle.days, "days in the cycle"),
        (vessels, "departure_day", cycle.days, "days in the cycle"),
    ):
        for row in rows_of(table[column] > most):
            yield table.fault(row, column, f'found "{table[column][row]:g}"; expected at most {most}, the {what}')
    divides = f"a whole number of days that divides the cycle of {cycle.days}"
    for row, listed in enumerate(vessels["roundtrips_per_week"].tolist()):
        if not all(map(cycle.interval, frequencies_in(listed))):
            expected = f"expected frequencies joined by /, for each of which {cycle.week_days} / frequency is {divides}"
            yield vessels.fault(row, "roundtrips_per_week", f"found {quote(listed)}; {expected}")
    if cycle.now and not cycle.first_date:
        for row in setting_rows(settings, NOW.name):
            yield settings.fault(row, "value", f"{NOW.name} needs the date of day 1; expected {FIRST_DATE.name} too")
    if cycle.days % cycle.period_days:
        for row in setting_rows(settings, "barge_stock_days"):
            yield settings.fault(row, "value", f'found "{cycle.period_days}" for barge_stock_days; expected {divides}')
