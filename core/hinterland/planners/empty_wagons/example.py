"""Made-up weeks on a hub-and-spoke network. `regular` has the sizes of section 5.1; only the towns are real."""

from collections import defaultdict
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.network import DETOUR
from hinterland.planners.empty_wagons.tables import INPUTS
from hinterland.tables.geography import Point, great_circle_km, towns_apart
from hinterland.tables.table import Tables, tables_from


class _Size(NamedTuple):
    hubs: int
    bases: int
    sidings: int
    types: int
    days: int
    demands: int


_SIZES = {
    "small": _Size(hubs=2, bases=5, sidings=18, types=3, days=4, demands=16),
    "regular": _Size(hubs=3, bases=23, sidings=199, types=29, days=7, demands=402),
}
_TYPES = (
    "Eanos Shimmns Falns Zacns Habbins Snps Eaos Tads Hbbins Tamns Res Ks Remms Hbis Sahimms "
    "Facns Tagnpps Roos Zags Zans Rns Laaps Rils Samms Uacns Kbs Fcs Rs Tds"
)
_COUNTRIES = ("DE", "AT", "CZ", "PL", "NL", "BE", "CH", "FR", "HU", "SK")
"""Each step of the scale adds one."""
_HUBS_APART_KM = 264
_BASES_APART_KM = (72, 32, 0)
"""Each is tried in turn, until there are towns enough."""
_SIDING_REACH = (0.3, 0.45)
"""In degrees of latitude and longitude from its base: about 30 km."""
_HUB_PARKING_M = 50_000
_BASE_PARKING_M = 2500
_SIDING_PARKING_M = 1000
_FEWEST_WAGONS = 2
_MOST_WAGONS = 14
"""In a row of supply or demand."""
_SHORTEST_LINK_KM = 2

_Rows = defaultdict[str, list[dict[str, Any]]]


def make(size: str, scale: int, seed: int) -> Tables:
    generator = np.random.default_rng(seed)
    shape = _SIZES[size]
    rows = _Rows(list)
    hubs, sidings = _add_network(rows, shape, scale, generator)
    types = _TYPES.split()[: shape.types]
    for number, name in enumerate(types):
        rows["wagon_types"].append({"wagon_type": name, "length_m": 12 + 7 * number % 13})  # From 12 to 24 m, mixed.

    popularity = 1 / (2 + np.arange(len(types)))  # By Zipf's law: a few types have most of the demands.
    demands_by_type = generator.multinomial(shape.demands * scale, popularity / popularity.sum())
    for wagon_type, count in zip(types, demands_by_type.tolist(), strict=True):
        # A customer comes back about twice a week.
        takers = generator.choice(sidings, 2 + count // 2)
        givers = generator.choice(sidings, 2 + count // 2)
        if count:
            opening = 4 + 2 * count // len(hubs)
            rows["wagon_supply"] += [{"yard": hub, "wagon_type": wagon_type, "wagons": opening} for hub in hubs]
        # As in the thesis, the first day has no demand and the last no supply.
        for table, yards, first_day in (("wagon_supply", givers, 1), ("wagon_demand", takers, 2)):
            evenly_spread = generator.permutation(count + shape.days)[:count] % (shape.days - 1)
            for day in np.sort(first_day + evenly_spread).tolist():
                wagons = int(generator.integers(_FEWEST_WAGONS, _MOST_WAGONS + 1))
                yard = str(generator.choice(yards))
                rows[table].append({"day": day, "yard": yard, "wagon_type": wagon_type, "wagons": wagons})
    return tables_from(INPUTS, rows)


def _add_network(rows: _Rows, shape: _Size, scale: int, generator: np.random.Generator) -> tuple[list[str], list[str]]:
    """Add the locations, yards and links. Return the hubs and the sidings."""
    hub_count = round(shape.hubs * scale**0.5)
    town_count = hub_count + shape.bases * scale
    rounds = [(hub_count, _HUBS_APART_KM), *((town_count, km) for km in _BASES_APART_KM)]
    points = towns_apart(_COUNTRIES[:scale], rounds)
    hubs = list(points)[:hub_count]
    bases = list(points)[hub_count:]
    parents = {base: min(hubs, key=lambda hub: _km(points[base], points[hub])) for base in bases}

    siding_count = shape.sidings * scale
    digits = len(str(siding_count))
    sidings = [f"Siding {number + 1:0{digits}}" for number in range(siding_count)]
    for number, siding in enumerate(sidings):
        base = bases[number * len(bases) // siding_count]
        parents[siding] = base
        points[siding] = tuple((points[base] + _SIDING_REACH * generator.uniform(-1, 1, 2)).round(3).tolist())

    parking_m = dict.fromkeys(hubs, _HUB_PARKING_M * scale) | dict.fromkeys(bases, _BASE_PARKING_M)
    parking_m |= dict.fromkeys(sidings, _SIDING_PARKING_M)
    for name, (north, east) in points.items():
        rows["locations"].append({"location": name, "latitude": north, "longitude": east})
        rows["yards"].append({"yard": name, "parent": parents.get(name), "parking_m": parking_m[name]})
    for end, start in (*combinations(hubs, 2), *parents.items()):
        rows["links"].append({"from_yard": start, "to_yard": end, "distance_km": _km(points[start], points[end])})
    return hubs, sidings


def _km(one: Point, other: Point) -> int:
    return max(_SHORTEST_LINK_KM, round(DETOUR * float(great_circle_km(*one, *other))))
