"""Made-up weeks of shuttles from the Rhine to Italy. The report has no data; only the towns are real."""

from collections import defaultdict
from datetime import datetime, timedelta
from itertools import permutations
from typing import Any

import numpy as np

from hinterland.planners.synchromodal.drawing import drawn
from hinterland.planners.synchromodal.tables import INPUTS
from hinterland.tables.cells import canonical
from hinterland.tables.geography import great_circle_km
from hinterland.tables.parsing import as_list
from hinterland.tables.table import Tables, tables_from

_SIZES = {"small": (3, 4, 45, 3, 4, 36), "regular": (7, 6, 380, 10, 23, 80)}
"""Lines, trips per line, orders, customers, drawn delay scenarios, and TEU per train."""
_HUBS = {"Köln": (50.89, 6.92), "Ludwigshafen": (49.53, 8.41), "Rotterdam": (51.88, 4.43), "Antwerpen": (51.29, 4.38)}
_TERMINALS = {
    "Novara": (45.46, 8.64),
    "Milano": (45.48, 9.28),
    "Verona": (45.41, 10.92),
    "Piacenza": (45.04, 9.75),
    "Padova": (45.39, 11.94),
    "Bologna": (44.62, 11.38),
    "Torino": (45.02, 7.59),
}
_MONDAY = datetime(2027, 3, 1)
_LONGEST_LANE_KM = 150


def make(size: str, scale: int, seed: int) -> Tables:
    """Each step of scale adds a hub with its own lines and orders."""
    generator = np.random.default_rng(seed)
    rows = defaultdict[str, list[dict[str, Any]]](list)
    line_count, trip_count, order_count, customer_count, draws, capacity = _SIZES[size]
    terminals = dict(list(_TERMINALS.items())[:line_count])
    towns = list(_HUBS)
    hubs = {towns[n % 4] + f" {n // 4 + 1}" * (n > 3): _HUBS[towns[n % 4]] for n in range(scale)}
    rows["locations"] = [
        {"location": name, "latitude": at[0], "longitude": at[1]} for name, at in (hubs | terminals).items()
    ]
    for start, end in permutations(terminals, 2):
        if (km := float(great_circle_km(*terminals[start], *terminals[end]))) < _LONGEST_LANE_KM:
            price = {"travel_min": 30 * round(2 + km / 30), "cost": 10 * round(9 + km / 6)}
            rows["truck_lanes"].append({"origin": start, "destination": end, **price})
    liking = 1 / (3 + np.arange(line_count))
    customers = [f"Customer {n + 1:02}" for n in range(customer_count)]
    for name in customers:
        rows["customers"].append(
            {"customer": name, "service_level": generator.choice([0.9, 0.95, 0.97]), "miss_cost": 4000}
        )

    for number, hub in enumerate(hubs):
        hours = {}
        for place, terminal in enumerate(terminals):
            line = f"{hub[:3].upper()}{hub.partition(' ')[2]}-{terminal[:3].upper()}"
            hours[terminal] = travel = round(5 + float(great_circle_km(*hubs[hub], *terminals[terminal])) / 50)
            times = {
                "travel_min": 60 * travel,
                "return_min": 60 * (travel + 4),
                "delay_chance": 0.15,
                "mean_delay_min": 360,
            }
            contract = {"min_trips": trip_count - 3, "max_trips": trip_count - 1, "under_cost": 2500, "over_cost": 6000}
            fleet = {"capacity_teu": capacity, "trainsets": 1 + (place in (1, 4))}
            rows["lines"].append({"line": line, "origin": hub, "destination": terminal} | times | contract | fleet)
            for trip in range(trip_count):
                leaves = int((trip + generator.uniform(0.4, 1)) * 144 / trip_count)
                later = as_list(canonical(_at(hour)) for hour in leaves + generator.integers(3, 7, 2).cumsum())
                rows["trips"].append(
                    {"trip": f"{line}-{trip + 1}", "line": line, "departure": _at(leaves), "later_slots": later}
                )
        for order in range(number * order_count, (number + 1) * order_count):
            terminal = str(generator.choice(list(terminals), p=liking / liking.sum()))
            release = int(generator.integers(-20, 115))
            due = max(release, 10) + hours[terminal] + int(generator.integers(26, 72))
            what = {
                "order": f"{order + 1:04}",
                "customer": str(generator.choice(customers)),
                "size_teu": generator.choice([1, 2, 2, 4, 4, 6, 8, 10, 12]),
            }
            rows["orders"].append(
                what | {"origin": hub, "destination": terminal, "release": _at(release), "due": _at(due)}
            )
    tables = tables_from(INPUTS, rows)
    return {**tables, **drawn(tables, draws, seed)}


def _at(hour: int) -> datetime:
    return _MONDAY + timedelta(hours=int(hour))
