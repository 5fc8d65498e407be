"""Families, connections and a weekly timetable between real terminals."""

import csv
import math
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cache
from typing import NamedTuple

import numpy as np

from hinterland.tables.schema import Value
from hinterland_resources import FOLDER

Rows = dict[str, list[dict[str, Value]]]

_FIRST_MONDAY = datetime(2027, 1, 4)
_WEEKDAYS = ((0, 3), (0, 2, 4), (1, 3, 5), (0, 1, 3, 4), (0, 1, 2, 3, 4), (0, 2, 5))
_TURNAROUND = timedelta(hours=8)
_STOP_AT_JUNCTION_H = 2
_SHORTEST_ROUTE_KM = 400
_Y_SHUTTLE_SHARES = {"short": 0.45, "long": 0.55}
"""Of the train's shipments."""
_THROUGH_SHARE_OF_LENGTH = 0.6
_SHARE_WITH_TARGET = 0.25
_SHARE_WITH_BONUS = 0.25
_RAIL_KM_PER_AIR_KM = 1.25
_SPEED_KMH = 48


@dataclass(frozen=True)
class Terminal:
    name: str
    latitude: float
    longitude: float
    side: str

    def row(self) -> dict[str, Value]:
        return {"location": self.name, "latitude": self.latitude, "longitude": self.longitude}

    def km_to(self, other: "Terminal") -> float:
        east = (other.longitude - self.longitude) * math.cos(math.radians((self.latitude + other.latitude) / 2))
        return _RAIL_KM_PER_AIR_KM * 111.2 * math.hypot(east, other.latitude - self.latitude)


class Times(NamedTuple):
    departure: datetime
    arrival: datetime


@dataclass
class Leg:
    """One connection."""

    connection: str
    km: float
    share_of_train: float
    runs: list[Times] = field(default_factory=list)


class Route(NamedTuple):
    """The legs of one shuttle in each direction, and their running times. The short leg comes first."""

    outward: list[Leg]
    homeward: list[Leg]
    trips: list[timedelta]


@dataclass
class Family:
    name: str
    market: str
    trainsets: int
    max_length_m: float
    through_length_m: float
    """0 without a Y-shuttle."""
    legs: list[Leg]


@cache
def terminals() -> list[Terminal]:
    with (FOLDER / "terminals.csv").open(encoding="utf-8", newline="") as file:
        return [Terminal(name, float(north), float(east), side) for name, north, east, side in [*csv.reader(file)][1:]]


def add_family(
    rows: Rows, name: str, market: str, routes: int, is_y_shuttle: bool, days: int, generator: np.random.Generator
) -> Family:
    """Shuttles from one northern hub. A Y-shuttle leaves its main portion at a terminal on the way."""

    def shuffled(*sides: str) -> list[Terminal]:
        found = [terminal for terminal in terminals() if terminal.side in sides]
        return [found[index] for index in generator.permutation(len(found))]

    hub = shuffled("north")[0]
    ends = shuffled("middle") if is_y_shuttle else shuffled("middle", "south")
    ends = [end for end in ends if hub.km_to(end) > _SHORTEST_ROUTE_KM]
    legs = []
    away: list[Times] = []
    for number, end in enumerate(ends[:routes], start=1):
        stops = [hub, end]
        if is_y_shuttle:
            stops.append(min(shuffled("south")[:5], key=end.km_to))
        route = _add_connections(rows, name, number, stops, days, generator)
        away += _add_timetable(rows, route, days, generator)
        for outward, homeward in zip(route.outward, route.homeward, strict=True):
            legs += [outward, homeward]

    trainsets = max(sum(start <= moment < end for start, end in away) for moment, _ in away)
    length_m = 10.0 * generator.integers(52, 71)
    through_m = _THROUGH_SHARE_OF_LENGTH * length_m if is_y_shuttle else 0.0
    kg_per_m = generator.uniform(2100, 2700)
    row: dict[str, Value] = {"family": name, "trainsets": trainsets, "max_length_m": length_m}
    row |= {"max_weight_kg": round(length_m * kg_per_m, -4), "turnaround_min": _TURNAROUND // timedelta(minutes=1)}
    if is_y_shuttle:
        row |= {"through_max_length_m": round(through_m, -1), "through_max_weight_kg": round(1450 * length_m, -4)}
    if generator.random() < _SHARE_WITH_BONUS:
        row |= {"bonus_above_m": round(0.7 * length_m, -1), "bonus_per_m": 2 * days}
    rows["families"].append(row)
    return Family(name, market, trainsets, length_m, through_m, legs)


def _add_connections(
    rows: Rows, family: str, number: int, stops: list[Terminal], days: int, generator: np.random.Generator
) -> Route:
    """Both ways between the hub, which is the first stop, and each other stop."""
    hub, *others = stops
    route = Route([], [], [])
    letters = iter("abcd")
    km = 0.0
    for previous, stop, leg in zip(stops, others, ("short", "long"), strict=False):
        km += previous.km_to(stop)
        hours = km / _SPEED_KMH + (_STOP_AT_JUNCTION_H if leg == "long" else 0)
        route.trips.append(timedelta(minutes=15 * round(4 * hours)))
        share = _Y_SHUTTLE_SHARES[leg] if len(others) > 1 else 1.0
        for legs, origin, destination in ((route.outward, hub, stop), (route.homeward, stop, hub)):
            name = f"{family}-{number}{next(letters)}"
            legs.append(Leg(name, km, share))
            row: dict[str, Value] = {"connection": name, "family": family, "leg": leg}
            row |= {"origin": origin.name, "destination": destination.name}
            target_share = float(generator.choice([0.8, 0.9]))
            if generator.random() < _SHARE_WITH_TARGET:
                row |= {"target_share": target_share, "shortfall_penalty": 100 * days}
            rows["connections"].append(row)
    return route


def _add_timetable(rows: Rows, route: Route, days: int, generator: np.random.Generator) -> list[Times]:
    """Weekly round trips. Returns when each leaves the hub, and when its trainset is ready there again."""
    patterns = len(_WEEKDAYS) if days > 20 else 4  # A short horizon gets only the sparser ones.
    weekdays = _WEEKDAYS[generator.integers(patterns)]
    first = _FIRST_MONDAY + timedelta(minutes=15 * int(generator.integers(6 * 4, 23 * 4)))
    round_trip = 2 * max(route.trips) + _TURNAROUND + timedelta(hours=int(generator.integers(0, 6)))
    away = []
    for day in range(days):
        if day % 7 not in weekdays:
            continue
        leaves = first + timedelta(days=day)
        home = leaves + round_trip
        away.append(Times(leaves, home + _TURNAROUND))
        _add_runs(rows, route.outward, [Times(leaves, leaves + trip) for trip in route.trips])
        if home - min(route.trips) < _FIRST_MONDAY + timedelta(days=days):
            _add_runs(rows, route.homeward, [Times(home - trip, home) for trip in route.trips])
    return away


def _add_runs(rows: Rows, legs: list[Leg], times: list[Times]) -> None:
    """A short leg, and the long one that is coupled to it if there is one."""
    short_leg = None
    for leg, (departure, arrival) in zip(legs, times, strict=True):
        name = str(40001 + len(rows["services"]))
        run: dict[str, Value] = {"departure": departure, "arrival": arrival, "coupled_to": short_leg}
        rows["services"].append({"service": name, "connection": leg.connection} | run)
        leg.runs.append(Times(departure, arrival))
        short_leg = name
