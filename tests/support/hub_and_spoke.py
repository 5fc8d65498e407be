"""Made-up weeks of empty wagons by the guidelines of Blom's section 5.1.1, with the prices of his section 5.1.

He does not give the distances or the sizes of the lots, so those are ours.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.tables import INPUTS
from hinterland.tables.table import tables_from

HUB_KM = 300
BASE_KM = (30, 150)
SIDING_KM = (5, 40)
LENGTH_M = (11, 26)
WAGONS = (2, 14)
EPSILON = 5
"""What the thesis adds to the price of a reclassification for each wagon that ends a move."""
SHORTAGE_COST = 100_000
"""The thesis allows no shortage, and at this price none pays."""


class Shape(NamedTuple):
    """The defaults are the standard network of section 5.2. A demand or a supply is one lot of one type."""

    days: int = 3
    types: int = 3
    demands: int = 12
    supplies: int = 11
    hubs: int = 3
    bases_per_hub: int = 3
    sidings_per_base: int = 3


def thesis_prices(reclassification=1000):
    """The settings that give the thesis's objective (6)."""
    return {
        "empty_reclassification_cost": reclassification,
        "empty_handling_cost": reclassification + EPSILON,
        "empty_shortage_cost": SHORTAGE_COST,
    }


def hub_and_spoke_week(shape, seed):
    """The network, the supplies and the demands each have their own random numbers, so one can be varied alone.

    The thesis's first day has only supply and its last only demand, and a day's moves serve the next day's demand.
    That demand is here on the evening before, so the week has one day less than `shape.days`.
    """
    network_rng, supply_rng, demand_rng = np.random.default_rng(seed).spawn(3)
    yards, links, sidings = _network(shape, network_rng)
    types = [{"wagon_type": f"Type {n + 1}", "length_m": _draw(network_rng, LENGTH_M)} for n in range(shape.types)]
    supplies = [_lot(shape, number, sidings, supply_rng) for number in range(shape.supplies)]
    demands = [_lot(shape, number, sidings, demand_rng) for number in range(shape.demands)]
    for first_of_type in supplies[: shape.types]:
        first_of_type["day"] = 1
    _cover(demands, supplies, supply_rng)
    rows = {"yards": yards, "links": links, "wagon_types": types, "wagon_supply": supplies, "wagon_demand": demands}
    return tables_from(INPUTS, rows | {"locations": [{"location": yard["yard"]} for yard in yards]})


def _draw(rng, limits):
    return int(rng.integers(*limits, endpoint=True))


def _network(shape, rng):
    hubs = [f"H{number + 1}" for number in range(shape.hubs)]
    yards = [{"yard": hub, "parking_m": 50_000} for hub in hubs]
    links = [{"from_yard": one, "to_yard": other, "distance_km": HUB_KM} for one, other in combinations(hubs, 2)]

    def children(parents, count, parking_m, km):
        names = []
        for parent in parents:
            for number in range(count):
                name = f"{parent}.{number + 1}"
                names.append(name)
                yards.append({"yard": name, "parent": parent, "parking_m": parking_m})
                links.append({"from_yard": parent, "to_yard": name, "distance_km": _draw(rng, km)})
        return names

    bases = children(hubs, shape.bases_per_hub, parking_m=2500, km=BASE_KM)
    sidings = children(bases, shape.sidings_per_base, parking_m=1000, km=SIDING_KM)
    return yards, links, sidings


def _lot(shape, number, sidings, rng):
    """The types take turns."""
    return {
        "day": 1 + int(rng.random() * (shape.days - 1)),
        "yard": str(rng.choice(sidings)),
        "wagon_type": f"Type {number % shape.types + 1}",
        "wagons": _draw(rng, WAGONS),
    }


def _cover(demands, supplies, rng):
    """Add wagons to the supplies, one at a time at random, until every demand can be met."""
    for demand in demands:
        same_type = demand["wagon_type"]
        wanted = [lot for lot in demands if lot["wagon_type"] == same_type and lot["day"] <= demand["day"]]
        in_time = [lot for lot in supplies if lot["wagon_type"] == same_type and lot["day"] <= demand["day"]]
        lacking = sum(lot["wagons"] for lot in wanted) - sum(lot["wagons"] for lot in in_time)
        for _ in range(lacking):
            in_time[rng.integers(len(in_time))]["wagons"] += 1
