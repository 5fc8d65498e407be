"""Families, connections and a weekly timetable between real terminals."""

import csv
import math
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cache

import numpy as np

from hinterland.tables.schema import Value
from hinterland_resources import FOLDER

Rows = dict[str, list[dict[str, Value]]]

_FIRST_MONDAY = datetime(2027, 1, 4)
_WEEKDAYS = ((0, 3), (0, 2, 4), (1, 3, 5), (0, 1, 3, 4), (0, 1, 2, 3, 4), (0, 2, 5))
_TURNAROUND = timedelta(hours=8)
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


@dataclass
class Leg:
    connection: str
    km: float
    share_of_train: float
    runs: list[tuple[datetime, datetime]] = field(default_factory=list)


@dataclass
class Family:
    name: str
    market: str
    trainsets: tuple[int, int]
    """Main and through; 0 through without a Y-shuttle."""
    max_length_m: tuple[float, float]
    legs: list[Leg]


@cache
def terminals() -> list[Terminal]:
    with (FOLDER / "terminals.csv").open(encoding="utf-8", newline="") as file:
        return [Terminal(name, float(north), float(east), side) for name, north, east, side in [*csv.reader(file)][1:]]


def add_family(
    rows: Rows, name: str, market: str, routes: int, is_y_shuttle: bool, days: int, generator: np.random.Generator
) -> Family:
    """Shuttles from one northern hub. A Y-shuttle leaves its main portion at a terminal on the way."""

    def pick(*sides: str) -> list[Terminal]:
        found = [terminal for terminal in terminals() if terminal.side in sides]
        return [found[index] for index in generator.permutation(len(found))]

    hub = pick("north")[0]
    legs = []
    away: list[tuple[datetime, datetime]] = []
    ends = [end for end in (pick("middle") if is_y_shuttle else pick("middle", "south")) if hub.km_to(end) > 400]
    for route, end in enumerate(ends[:routes], start=1):
        stops = [end, min(pick("south")[:5], key=end.km_to)] if is_y_shuttle else [end]
        km = np.cumsum([a.km_to(b) for a, b in zip([hub, *stops], stops, strict=False)]).tolist()
        trips = [
            timedelta(minutes=15 * round(4 * (distance / _SPEED_KMH + 2 * leg))) for leg, distance in enumerate(km)
        ]
        pairs = []
        for leg, stop in enumerate(stops):
            share = (0.45, 0.55)[leg] if is_y_shuttle else 1.0
            pairs.append([Leg(f"{name}-{route}{'abcd'[2 * leg + back]}", km[leg], share) for back in (0, 1)])
            for own, (origin, destination) in zip(pairs[-1], ((hub, stop), (stop, hub)), strict=True):
                link: dict[str, Value] = {
                    "connection": own.connection,
                    "family": name,
                    "origin": origin.name,
                    "destination": destination.name,
                    "leg": ("short", "long")[leg],
                }
                target: dict[str, Value] = {
                    "target_share": float(generator.choice([0.8, 0.9])),
                    "shortfall_penalty": 100 * days,
                }
                rows["connections"].append(link | (target if generator.random() < 0.25 else {}))
        weekdays = _WEEKDAYS[generator.integers(len(_WEEKDAYS) if days > 20 else 4)]
        first = _FIRST_MONDAY + timedelta(minutes=15 * int(generator.integers(6 * 4, 23 * 4)))
        round_trip = 2 * trips[-1] + _TURNAROUND + timedelta(hours=int(generator.integers(0, 6)))
        for leaves in (first + timedelta(days=day) for day in range(days) if day % 7 in weekdays):
            home = leaves + round_trip
            away.append((leaves, home + _TURNAROUND))
            _add_runs(rows, [pair[0] for pair in pairs], [(leaves, leaves + trip) for trip in trips])
            if home - trips[0] < _FIRST_MONDAY + timedelta(days=days):
                _add_runs(rows, [pair[1] for pair in pairs], [(home - trip, home) for trip in trips])
        legs += [leg for pair in pairs for leg in pair]

    trainsets = max(sum(start <= moment < end for start, end in away) for moment, _ in away)
    length_m = 10.0 * generator.integers(52, 71)
    row: dict[str, Value] = {"family": name, "trainsets": trainsets, "max_length_m": length_m}
    row |= {"max_weight_kg": round(length_m * generator.uniform(2100, 2700), -4), "turnaround_min": 480}
    if is_y_shuttle:
        row |= {"through_max_length_m": round(0.6 * length_m, -1), "through_max_weight_kg": round(1450 * length_m, -4)}
    if generator.random() < 0.25:
        row |= {"bonus_above_m": round(0.7 * length_m, -1), "bonus_per_m": 2 * days}
    rows["families"].append(row)
    return Family(name, market, (trainsets, trainsets * is_y_shuttle), (length_m, 0.6 * length_m * is_y_shuttle), legs)


def _add_runs(rows: Rows, legs: list[Leg], times: list[tuple[datetime, datetime]]) -> None:
    """A short leg, and the long one that is coupled to it if there is one."""
    short_leg = None
    for leg, (departure, arrival) in zip(legs, times, strict=True):
        name = str(40001 + len(rows["services"]))
        run: dict[str, Value] = {"departure": departure, "arrival": arrival, "coupled_to": short_leg}
        rows["services"].append({"service": name, "connection": leg.connection} | run)
        leg.runs.append((departure, arrival))
        short_leg = name
