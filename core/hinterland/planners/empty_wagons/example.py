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


_SIZES = {"small": _Size(2, 5, 18, 3, 4, 16), "regular": _Size(3, 23, 199, 29, 7, 402)}
_TYPES = (
    "Eanos Shimmns Falns Zacns Habbins Snps Eaos Tads Hbbins Tamns Res Ks Remms Hbis Sahimms "
    "Facns Tagnpps Roos Zags Zans Rns Laaps Rils Samms Uacns Kbs Fcs Rs Tds"
)
_COUNTRIES = ("DE", "AT", "CZ", "PL", "NL", "BE", "CH", "FR", "HU", "SK")
_SIDING_REACH = (0.3, 0.45)


def make(size: str, scale: int, seed: int) -> Tables:
    generator = np.random.default_rng(seed)
    shape = _SIZES[size]
    rows = defaultdict[str, list[dict[str, Any]]](list)
    hub_count = round(shape.hubs * scale**0.5)
    towns = hub_count + shape.bases * scale
    points = towns_apart(_COUNTRIES[:scale], ((hub_count, 264), (towns, 72), (towns, 32), (towns, 0)))
    hubs = list(points)[:hub_count]
    bases = list(points)[hub_count:]
    parents = {base: min(hubs, key=lambda hub: _km(points[base], points[hub])) for base in bases}
    sidings = [f"Siding {n + 1:0{len(str(shape.sidings * scale))}}" for n in range(shape.sidings * scale)]
    for number, siding in enumerate(sidings):
        parents[siding] = base = bases[number * len(bases) // len(sidings)]
        points[siding] = tuple((points[base] + _SIDING_REACH * generator.uniform(-1, 1, 2)).round(3).tolist())
    parking = dict.fromkeys(hubs, 50_000 * scale) | dict.fromkeys(bases, 2500)
    for name, (north, east) in points.items():
        rows["locations"].append({"location": name, "latitude": north, "longitude": east})
        rows["yards"].append({"yard": name, "parent": parents.get(name), "parking_m": parking.get(name, 1000)})
    for end, start in (*combinations(hubs, 2), *parents.items()):
        rows["links"].append({"from_yard": start, "to_yard": end, "distance_km": _km(points[start], points[end])})

    types = _TYPES.split()[: shape.types]
    rows["wagon_types"] = [{"wagon_type": name, "length_m": 12 + 7 * n % 13} for n, name in enumerate(types)]
    liking = 1 / (2 + np.arange(len(types)))
    for wagon_type, count in zip(
        types, generator.multinomial(shape.demands * scale, liking / liking.sum()), strict=True
    ):
        takers, givers = (generator.choice(sidings, 2 + count // 2) for _ in range(2))
        for hub in hubs if count else ():
            wagons = 4 + 2 * int(count) // len(hubs)
            rows["wagon_supply"].append({"yard": hub, "wagon_type": wagon_type, "wagons": wagons})
        for table, yards, first_day in (("wagon_supply", givers, 1), ("wagon_demand", takers, 2)):
            for day in np.sort(first_day + generator.permutation(count + shape.days)[:count] % (shape.days - 1)):
                what = {"wagon_type": wagon_type, "wagons": int(generator.integers(2, 15))}
                rows[table].append({"day": int(day), "yard": str(generator.choice(yards)), **what})
    return tables_from(INPUTS, rows)


def _km(one: Point, other: Point) -> int:
    return max(2, round(DETOUR * float(great_circle_km(*one, *other))))
