"""Made-up weeks of shuttles from the Rhine to Italy. The report has no data; only the towns are real."""

from datetime import datetime, timedelta
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from hinterland.planners.synchromodal.drawing import drawn
from hinterland.planners.synchromodal.tables import INPUTS
from hinterland.tables.cells import canonical
from hinterland.tables.geography import great_circle_km
from hinterland.tables.parsing import as_list
from hinterland.tables.table import Tables, tables_from

Row = dict[str, Any]
Position = tuple[float, float]


class _Size(NamedTuple):
    lines: int
    """Per hub, as are the orders."""
    trips_per_line: int
    orders: int
    customers: int
    drawn_scenarios: int
    capacity_teu: int


_SIZES = {
    "small": _Size(lines=3, trips_per_line=4, orders=45, customers=3, drawn_scenarios=4, capacity_teu=36),
    "regular": _Size(lines=7, trips_per_line=6, orders=380, customers=10, drawn_scenarios=23, capacity_teu=80),
}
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
_WITH_TWO_TRAINSETS = ("Milano", "Padova")
_MONDAY = datetime(2027, 3, 1)
_TIMETABLE_H = 144
"""Trips leave from Monday to Saturday."""
_TRAIN_KMH = 50
_HANDLING_H = 5
_TURNAROUND_H = 4
_LONGEST_LANE_KM = 150
_ORDER_SIZES_TEU = (1, 2, 2, 4, 4, 6, 8, 10, 12)
_SERVICE_LEVELS = (0.9, 0.95, 0.97)
_RELEASE_RANGE_H = (-20, 115)
_FIRST_TRAINS_H = 10
_SLACK_RANGE_H = (26, 72)
"""What an order is allowed beyond the train's travel, from its release or from the week's first trains."""


def make(size: str, scale: int, seed: int) -> Tables:
    """Each step of scale adds a hub with its own lines and orders."""
    generator = np.random.default_rng(seed)
    counts = _SIZES[size]
    terminals = dict(list(_TERMINALS.items())[: counts.lines])
    hubs = _hubs(scale)
    customers = [f"Customer {number:02}" for number in range(1, counts.customers + 1)]
    rows: dict[str, list[Row]] = {
        "locations": [
            {"location": name, "latitude": latitude, "longitude": longitude}
            for name, (latitude, longitude) in (hubs | terminals).items()
        ],
        "truck_lanes": _truck_lanes(terminals),
        "customers": [
            {"customer": name, "service_level": generator.choice(_SERVICE_LEVELS), "miss_cost": 4000}
            for name in customers
        ],
        "lines": [],
        "trips": [],
        "orders": [],
    }
    for hub, hub_position in hubs.items():
        travel_h = {}
        for terminal, position in terminals.items():
            travel_h[terminal] = round(_HANDLING_H + float(great_circle_km(*hub_position, *position)) / _TRAIN_KMH)
            line = _line(hub, terminal, travel_h[terminal], counts)
            rows["lines"].append(line)
            rows["trips"] += _trips(line["line"], counts.trips_per_line, generator)
        for _ in range(counts.orders):
            name = f"{len(rows['orders']) + 1:04}"
            rows["orders"].append(_order(name, hub, travel_h, customers, generator))
    tables = tables_from(INPUTS, rows)
    return {**tables, **drawn(tables, counts.drawn_scenarios, seed)}


def _hubs(count: int) -> dict[str, Position]:
    """After the last town, the towns come round again with a number."""
    towns = list(_HUBS)
    hubs = {}
    for number in range(count):
        lap, place = divmod(number, len(towns))
        town = towns[place]
        hubs[f"{town} {lap + 1}" if lap else town] = _HUBS[town]
    return hubs


def _truck_lanes(terminals: dict[str, Position]) -> list[Row]:
    lanes = []
    for origin, destination in permutations(terminals, 2):
        km = float(great_circle_km(*terminals[origin], *terminals[destination]))
        if km < _LONGEST_LANE_KM:
            half_hours = round(2 + km / 30)
            cost = 10 * round(9 + km / 6)
            lanes.append({"origin": origin, "destination": destination, "travel_min": 30 * half_hours, "cost": cost})
    return lanes


def _line(hub: str, terminal: str, travel_h: int, counts: _Size) -> Row:
    town, _, number = hub.partition(" ")
    return {
        "line": f"{town[:3].upper()}{number}-{terminal[:3].upper()}",
        "origin": hub,
        "destination": terminal,
        "travel_min": 60 * travel_h,
        "return_min": 60 * (travel_h + _TURNAROUND_H),
        "delay_chance": 0.15,
        "mean_delay_min": 360,
        "min_trips": counts.trips_per_line - 3,
        "max_trips": counts.trips_per_line - 1,
        "under_cost": 2500,
        "over_cost": 6000,
        "capacity_teu": counts.capacity_teu,
        "trainsets": 2 if terminal in _WITH_TWO_TRAINSETS else 1,
    }


def _trips(line: str, count: int, generator: np.random.Generator) -> list[Row]:
    """Each leaves late in its own part of the week, and has two later slots some hours apart."""
    trips = []
    for number in range(count):
        hour = int((number + generator.uniform(0.4, 1)) * _TIMETABLE_H / count)
        later_hours = hour + generator.integers(3, 7, size=2).cumsum()
        later_slots = as_list(canonical(_at(later)) for later in later_hours)
        trips.append({"trip": f"{line}-{number + 1}", "line": line, "departure": _at(hour), "later_slots": later_slots})
    return trips


def _order(name: str, hub: str, travel_h: dict[str, int], customers: list[str], generator: np.random.Generator) -> Row:
    popularity = 1 / (3 + np.arange(len(travel_h)))
    terminal = str(generator.choice(list(travel_h), p=popularity / popularity.sum()))
    release = int(generator.integers(*_RELEASE_RANGE_H))
    due = max(release, _FIRST_TRAINS_H) + travel_h[terminal] + int(generator.integers(*_SLACK_RANGE_H))
    return {
        "order": name,
        "customer": str(generator.choice(customers)),
        "size_teu": generator.choice(_ORDER_SIZES_TEU),
        "origin": hub,
        "destination": terminal,
        "release": _at(release),
        "due": _at(due),
    }


def _at(hour: int) -> datetime:
    return _MONDAY + timedelta(hours=int(hour))
