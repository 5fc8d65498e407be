"""Calls every kernel once on a miniature, so that none is compiled or loaded while a clock runs."""

import numpy as np

from hinterland.planners.empty_wagons import tables
from hinterland.planners.empty_wagons.methods.bound import Bound
from hinterland.planners.empty_wagons.methods.layout import Layout
from hinterland.planners.empty_wagons.methods.search import Search, guide_for
from hinterland.planners.empty_wagons.methods.week import week_of
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.empty_wagons.problem import Problem
from hinterland.solving.budget import Budget
from hinterland.tables.settings import read_values
from hinterland.tables.table import tables_from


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
    layout = Layout(week_of(problem, []))
    budget = Budget.of_work(3600)
    Bound(layout).improve(budget, 0.0)
    search = Search(layout, guide_for(layout), np.random.default_rng(0))
    search.load(Plan(problem, {}))
    search.complete(budget)
    search.anneal(1, 1.0)
