"""Made-up input: depots in real towns with forecasts that err, and instances by the paper's own recipe."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.depots.tables import DEPOTS, FLOWS, INPUTS, LANES
from hinterland.tables.arrays import Array, Floats, Texts, texts
from hinterland.tables.geography import great_circle_km, towns_apart
from hinterland.tables.settings import with_settings
from hinterland.tables.shared import LOCATIONS
from hinterland.tables.table import Table, Tables, tables_from


class _Size(NamedTuple):
    depots: int
    periods: int
    types: tuple[str, ...]


_SIZES = {
    "small": _Size(depots=8, periods=14, types=("20DV", "40HC")),
    "regular": _Size(depots=30, periods=50, types=("",)),
}
_COUNTRIES = ("DE", "NL", "BE", "FR", "AT", "CH", "CZ", "PL")
"""The first three at scale 1, and one more for each further step of scale."""
_LEAST_KM_APART = 70
_DETOUR = 1.25
"""A road's length over the straight line."""
_MOST_NEIGHBOURS = 29
"""So the regular size has all lanes, and the lanes of larger ones grow only as fast as the depots."""
_KM_A_PERIOD = 300
_HANDLING_COST = 35
_COST_PER_KM = 0.55
_NOISE = 0.6
_SETTINGS = {"depot_wait_limit": 3, "depot_queue_limit": 8, "depot_start": "2027-01-04T00:00"}

# The recipe's figures, from section 5 of the paper.
_GRID_SIDE = 50
_RECIPE_PERIODS = 50
_QUIET_PERIODS = 5
"""The last periods have no flows, so that late moves can still arrive."""
_LEAST_MEAN_FLOW = 2
_MOST_MEAN_FLOW = 4
_FLOW_DEVIATION = 2
_RECIPE_POOL = {"initial_stock": 5, "shortage_cost": 100, "waiting_cost": 2}
"""Ours, since the paper gives none of them. A request is worth more than the dearest lane, which costs 71."""


def make(size: str, scale: int, seed: int) -> Tables:
    generator = np.random.default_rng(seed)
    shape = _SIZES[size]
    depots = shape.depots * scale
    towns = towns_apart(_COUNTRIES[: 2 + scale], ((depots, _LEAST_KM_APART), (depots, 0)))
    names = texts(towns)
    latitude, longitude = np.array(list(towns.values())).T

    pools = {"depot": names.repeat(len(shape.types)), "container_type": texts(shape.types * len(names))}
    count = len(pools["depot"])
    mean_flows = generator.uniform(2, 5, (2, count, 1))
    supply, demand = generator.poisson(mean_flows, (2, count, shape.periods))
    costs_and_stock = {
        "shortage_cost": 10 * generator.integers(38, 53, count),
        "waiting_cost": np.full(count, 25),
        "holding_cost": generator.integers(1, 4, count),
        "initial_stock": generator.integers(2, 9, count),
    }
    tables = {
        LOCATIONS.name: Table.of(LOCATIONS, {"location": names, "latitude": latitude, "longitude": longitude}),
        DEPOTS.name: Table.of(DEPOTS, {**pools, **costs_and_stock}),
        LANES.name: _road_lanes(names, latitude, longitude),
        FLOWS.name: with_noise(_flows(pools, supply, demand), _NOISE, generator),
    }
    return with_settings(tables, _SETTINGS)


def recipe(depots: int, generator: np.random.Generator, speed: float | None = None) -> Tables:
    """An instance as in section 5 of the paper: depots on a square, all lanes, and forecasts that come true.

    A lane costs its length. It takes one period, or with a `speed` its length divided by that.
    """
    digits = len(str(depots))
    names = texts(f"D{number:0{digits}}" for number in range(1, depots + 1))
    points = generator.uniform(0, _GRID_SIDE, (depots, 2))
    origin, destination = np.nonzero(~np.eye(depots, dtype=bool))
    distance = np.linalg.norm(points[origin] - points[destination], axis=1)
    lanes = {
        "from_depot": names[origin],
        "to_depot": names[destination],
        "cost": distance.round().clip(min=1),
        "travel_periods": np.ceil(distance / speed).clip(min=1) if speed else np.ones(len(distance)),
    }

    mean_flows = generator.uniform(_LEAST_MEAN_FLOW, _MOST_MEAN_FLOW, (2, depots, 1))
    flows = generator.normal(mean_flows, _FLOW_DEVIATION, (2, depots, _RECIPE_PERIODS)).round().clip(min=0)
    flows[:, :, -_QUIET_PERIODS:] = 0
    supply, demand = flows

    pools = [{"depot": name, **_RECIPE_POOL} for name in names]
    return {
        **tables_from(INPUTS, {DEPOTS.name: pools}),
        LANES.name: Table.of(LANES, lanes),
        FLOWS.name: _flows({"depot": names}, supply, demand),
    }


def with_noise(flows: Table, noise: float, generator: np.random.Generator) -> Table:
    """The flows with new actuals, drawn round each forecast with a deviation of `noise` times its square root.

    Counted stocks are left out, since they followed from the old actuals.
    """

    def drawn_round(forecast: Floats) -> Floats:
        return generator.normal(forecast, noise * np.sqrt(forecast)).round().clip(min=0)

    actuals = {"actual_supply": drawn_round(flows["supply"]), "actual_demand": drawn_round(flows["demand"])}
    return Table.of(FLOWS, {**flows.cells, **actuals}).put(np.arange(len(flows)), {"counted_stock": None})


def _road_lanes(names: Texts, latitude: Floats, longitude: Floats) -> Table:
    """Lanes from each town to its nearest neighbours."""
    km = (_DETOUR * great_circle_km(latitude[:, None], longitude[:, None], latitude, longitude)).round()
    rank_by_distance = km.argsort(axis=1).argsort(axis=1)
    origin, destination = np.nonzero((rank_by_distance <= _MOST_NEIGHBOURS) & ~np.eye(len(names), dtype=bool))
    distance_km = km[origin, destination]
    columns = {
        "from_depot": names[origin],
        "to_depot": names[destination],
        "distance_km": distance_km,
        "cost": (_HANDLING_COST + _COST_PER_KM * distance_km).round(),
        "travel_periods": distance_km // _KM_A_PERIOD + 1,
    }
    return Table.of(LANES, columns)


def _flows(pools: dict[str, Texts], supply: Array, demand: Array) -> Table:
    """The table of flows, from the columns that name each pool and from forecasts [pool, period]."""
    count, periods = supply.shape
    columns: dict[str, Array] = {name: values.repeat(periods) for name, values in pools.items()}
    columns["period"] = np.tile(np.arange(1, periods + 1), count)
    columns["supply"] = supply.ravel()
    columns["demand"] = demand.ravel()
    return Table.of(FLOWS, columns)
