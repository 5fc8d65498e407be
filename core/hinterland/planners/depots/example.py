"""Made-up input: depots in real towns with forecasts that err, and the paper's own recipe."""

from itertools import permutations

import numpy as np

from hinterland.planners.depots.tables import DEPOTS, FLOWS, INPUTS, LANES
from hinterland.tables.arrays import Array, Floats, Ints, Texts, texts
from hinterland.tables.geography import great_circle_km, towns_apart
from hinterland.tables.settings import with_settings
from hinterland.tables.shared import LOCATIONS
from hinterland.tables.table import Table, Tables, tables_from

_SIZES = {"small": (8, 14, ("20DV", "40HC")), "regular": (30, 50, ("",))}
"""Depots, periods and container types."""
_MOST_NEIGHBOURS = 29
_KM_A_PERIOD = 300
_NOISE = 0.6


def make(size: str, scale: int, seed: int) -> Tables:
    generator = np.random.default_rng(seed)
    (count, periods, types) = _SIZES[size]
    towns = towns_apart(
        ("DE", "NL", "BE", "FR", "AT", "CH", "CZ", "PL")[: 2 + scale], ((count * scale, 70), (count * scale, 0))
    )
    names = texts(towns)
    (north, east) = np.array(list(towns.values())).T
    km = (1.25 * great_circle_km(north[:, None], east[:, None], north, east)).round()
    start, end = np.nonzero((km.argsort(axis=1).argsort(axis=1) <= _MOST_NEIGHBOURS) & ~np.eye(len(km), dtype=bool))
    pools = {"depot": names.repeat(len(types)), "container_type": texts(types * len(names))}
    pool_count = len(pools["depot"])
    supply, demand = generator.poisson(generator.uniform(2, 5, (2, pool_count, 1)), (2, pool_count, periods))
    costs = {"shortage_cost": 10 * generator.integers(38, 53, pool_count), "waiting_cost": np.full(pool_count, 25)}
    stock = {
        "holding_cost": generator.integers(1, 4, pool_count),
        "initial_stock": generator.integers(2, 9, pool_count),
    }
    way = {
        "distance_km": km[start, end],
        "cost": (35 + 0.55 * km[start, end]).round(),
        "travel_periods": km[start, end] // _KM_A_PERIOD + 1,
    }
    tables = {
        LOCATIONS.name: Table.of(LOCATIONS, {"location": names, "latitude": north, "longitude": east}),
        DEPOTS.name: Table.of(DEPOTS, {**pools, **costs, **stock}),
        LANES.name: Table.of(LANES, {"from_depot": names[start], "to_depot": names[end], **way}),
        FLOWS.name: with_noise(_flows(pools, supply, demand), _NOISE, generator),
    }
    return with_settings(tables, {"depot_wait_limit": 3, "depot_queue_limit": 8, "depot_start": "2027-01-04T00:00"})


def recipe(depots: int, generator: np.random.Generator, speed: float | None = None) -> Tables:
    """Section 5, with what it leaves open filled in. With a speed, travel takes the distance divided by it."""
    names = texts(f"D{n + 1:0{len(str(depots))}}" for n in range(depots))
    points = generator.uniform(0, 50, (depots, 2))
    start, end = np.array(list(permutations(range(depots), 2)), dtype=np.int64).reshape(-1, 2).T
    distance: Floats = np.linalg.norm(points[start] - points[end], axis=1)
    flows = generator.normal(generator.uniform(2, 4, (2, depots, 1)), 2, (2, depots, 50)).round().clip(0)
    flows[:, :, -5:] = 0
    way = {"cost": distance.round().clip(1), "travel_periods": np.ceil(distance / (speed or np.inf)).clip(1)}
    pools = [{"depot": name, "initial_stock": 5, "shortage_cost": 100, "waiting_cost": 2} for name in names]
    return tables_from(INPUTS, {DEPOTS.name: pools}) | {
        LANES.name: Table.of(LANES, {"from_depot": names[start], "to_depot": names[end], **way}),
        FLOWS.name: _flows({"depot": names}, *flows),
    }


def with_noise(flows: Table, noise: float, generator: np.random.Generator) -> Table:
    """New actuals round the forecasts, whose spread is `noise` times their square root."""
    drawn = {
        f"actual_{name}": generator.normal(flows[name], noise * np.sqrt(flows[name])).round().clip(0)
        for name in ("supply", "demand")
    }
    return Table.of(FLOWS, {**flows.cells, **drawn})


def _flows(pools: dict[str, Texts], supply: Ints, demand: Ints) -> Table:
    """From arrays [pool, period]."""
    count, periods = supply.shape
    named: dict[str, Array] = {name: values.repeat(periods) for name, values in pools.items()}
    return Table.of(
        FLOWS,
        named | {"period": np.tile(np.arange(periods) + 1, count), "supply": supply.ravel(), "demand": demand.ravel()},
    )
