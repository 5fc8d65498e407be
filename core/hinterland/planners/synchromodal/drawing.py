"""Making delay scenarios: from a disruption, or by chance from each line's statistics. The input may have faults."""

from collections.abc import Collection
from datetime import datetime

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.synchromodal.tables import BASE, DELAYS, LINES, SCENARIOS, TRIPS
from hinterland.tables.arrays import Floats, among, texts
from hinterland.tables.editing import fresh_name
from hinterland.tables.named import Named
from hinterland.tables.table import Table, Tables, table_in

_WAYS = ("delay_min", "return_delay_min")


def with_disruption(
    tables: Tables,
    *,
    name: str,
    weight: float,
    lines: Collection[str],
    window: tuple[datetime, datetime],
    delay_min: int,
    return_delay_min: int,
) -> Tables:
    """A further delay scenario, in which the trips of these lines that are timetabled in the window are delayed."""
    trips = table_in(tables, TRIPS)
    scenarios = table_in(tables, SCENARIOS)
    start, end = np.array(window, dtype=trips["departure"].dtype)
    is_in_window = (trips["departure"] >= start) & (trips["departure"] <= end)
    delayed = trips["trip"][among(trips["line"], lines) & is_in_window]
    count = len(delayed)
    if not count:
        raise HinterlandError("No trip of these lines is timetabled in that time.")
    name = fresh_name(name, [BASE, *scenarios["delay_scenario"]])
    delays = {
        "delay_scenario": texts([name] * count),
        "trip": delayed,
        "delay_min": np.full(count, delay_min),
        "return_delay_min": np.full(count, return_delay_min),
    }
    return {
        SCENARIOS.name: scenarios.with_row(delay_scenario=name, weight=weight),
        DELAYS.name: table_in(tables, DELAYS).appended(Table.of(DELAYS, delays)),
    }


def drawn(tables: Tables, count: int, seed: int, base_weight: float = 1.0) -> Tables:
    """So many delay scenarios of equal weight, in place of the present ones.

    Each way of each trip is delayed with its line's chance, by an exponential time with its line's mean.
    """
    trips = table_in(tables, TRIPS)
    lines = table_in(tables, LINES)
    line = Named(lines).find(trips["line"])

    def per_trip(column: str) -> Floats:
        """[trip, 1]: 0 for a trip whose line is unknown."""
        values = np.zeros((len(trips), 1))
        values[line >= 0, 0] = lines[column][line[line >= 0]]
        return values

    chance = per_trip("delay_chance")
    mean_min = per_trip("mean_delay_min")
    if not (chance * mean_min > 0).any():
        raise HinterlandError(
            "No line with trips has delay statistics. Give the lines a chance of delay and a mean delay."
        )
    generator = np.random.default_rng(seed)
    shape = (count, len(trips), len(_WAYS))
    is_delayed = generator.random(shape) < chance
    minutes = np.where(is_delayed, generator.exponential(size=shape) * mean_min, 0).round()

    digits = len(str(count))
    names = texts(f"draw {number:0{digits}}" for number in range(1, count + 1))
    scenario, trip = np.nonzero(minutes.any(axis=2))
    delays = {"delay_scenario": names[scenario], "trip": trips["trip"][trip]}
    for way, column in enumerate(_WAYS):
        delays[column] = minutes[scenario, trip, way]
    scenarios = {"delay_scenario": [BASE, *names], "weight": [base_weight] + [1] * count}
    return {SCENARIOS.name: Table.of(SCENARIOS, scenarios), DELAYS.name: Table.of(DELAYS, delays)}
