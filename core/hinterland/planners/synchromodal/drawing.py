"""Making delay scenarios: from a disruption, or by chance from each line's statistics. The input may have faults."""

from collections.abc import Collection
from datetime import datetime

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.synchromodal.tables import BASE, DELAYS, LINES, SCENARIOS, TRIPS
from hinterland.tables.arrays import Array, among, texts
from hinterland.tables.editing import fresh_name
from hinterland.tables.named import Named
from hinterland.tables.table import Table, Tables, table_in


def with_disruption(
    tables: Tables,
    name: str,
    weight: float,
    lines: Collection[str],
    window: tuple[datetime, datetime],
    minutes: tuple[int, int],
) -> Tables:
    """A further delay scenario, in which these lines lose so many minutes, out and back, within the window."""
    trips = table_in(tables, TRIPS)
    scenarios = table_in(tables, SCENARIOS)
    start, end = np.array(window, dtype=trips["departure"].dtype)
    hit = trips["trip"][among(trips["line"], lines) & (trips["departure"] >= start) & (trips["departure"] <= end)]
    if not len(hit):
        raise HinterlandError("No trip of these lines is timetabled in that time.")
    name = fresh_name(name, [BASE, *scenarios["delay_scenario"]])
    delays = _delays(texts([name] * len(hit)), hit, np.tile(minutes, (len(hit), 1)))
    return {
        SCENARIOS.name: scenarios.with_row(delay_scenario=name, weight=weight),
        DELAYS.name: table_in(tables, DELAYS).appended(delays),
    }


def drawn(tables: Tables, count: int, seed: int, base_weight: float = 1.0) -> Tables:
    """So many delay scenarios of equal weight, in place of the present ones.

    Each way of each trip is delayed with its line's chance, by an exponential time with its line's mean.
    """
    trips = table_in(tables, TRIPS)
    lines = table_in(tables, LINES)
    line = Named(lines).find(trips["line"])
    chance, mean = (np.append(lines[name], 0)[line, None] for name in ("delay_chance", "mean_delay_min"))
    if not (chance * mean > 0).any():
        raise HinterlandError(
            "No line with trips has delay statistics. Give the lines a chance of delay and a mean delay."
        )
    generator = np.random.default_rng(seed)
    shape = (count, len(trips), 2)
    minutes = ((generator.random(shape) < chance) * generator.exponential(size=shape) * mean).round()
    scenario, trip = np.nonzero(minutes.any(axis=2))
    names = texts(f"draw {number + 1:0{len(str(count))}}" for number in range(count))
    scenarios = Table.of(SCENARIOS, {"delay_scenario": [BASE, *names], "weight": [base_weight, *[1] * count]})
    return {
        SCENARIOS.name: scenarios,
        DELAYS.name: _delays(names[scenario], trips["trip"][trip], minutes[scenario, trip]),
    }


def _delays(scenarios: Array, trips: Array, minutes: Array) -> Table:
    return Table.of(
        DELAYS,
        {"delay_scenario": scenarios, "trip": trips, "delay_min": minutes[:, 0], "return_delay_min": minutes[:, 1]},
    )
