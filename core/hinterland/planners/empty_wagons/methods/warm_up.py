"""Calls every kernel once on a miniature, so that none is compiled or loaded while a clock runs."""

import numpy as np

from hinterland.planners.empty_wagons import tables
from hinterland.planners.empty_wagons.methods.arrays import Arrays
from hinterland.planners.empty_wagons.methods.auto.lagrangian_bound import LagrangianBound
from hinterland.planners.empty_wagons.methods.large_neighbourhood_search import Search, nearest_first
from hinterland.planners.empty_wagons.methods.subproblem import whole_week
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.empty_wagons.problem import Problem
from hinterland.solving.budget import Budget
from hinterland.tables.settings import read_values
from hinterland.tables.table import tables_from

_AMPLE_WORK = 3600


def exercise_kernels() -> None:
    one_wagon = {"day": 1, "wagon_type": "W", "wagons": 1}
    miniature: dict[str, list[dict[str, object]]] = {
        "yards": [{"yard": "A"}, {"yard": "B"}],
        "links": [{"from_yard": "A", "to_yard": "B", "distance_km": 1}],
        "wagon_types": [{"wagon_type": "W", "length_m": 10}],
        "wagon_supply": [one_wagon | {"yard": "A"}],
        "wagon_demand": [one_wagon | {"yard": "B"}],
    }
    problem = Problem(tables_from(tables.INPUTS, miniature), read_values(tables.EMPTY_SETTINGS, {}))
    arrays = Arrays(whole_week(problem, locked=[]))
    budget = Budget.of_work(_AMPLE_WORK)
    LagrangianBound(arrays).improve(budget, progress=0.0)
    search = Search(arrays, nearest_first(arrays), np.random.default_rng(0))
    search.load(Plan(problem, {}))
    search.complete(budget)
    search.anneal(steps=1, temperature=1.0)
