"""Calls every kernel once on a miniature, so that none is compiled or loaded while a clock runs."""

from datetime import datetime

from hinterland.planners.drayage import tables
from hinterland.planners.drayage.methods.auto.exhaustive_search import optimal_tours
from hinterland.planners.drayage.methods.auto.lagrangian_bound import add_lagrangian_bounds
from hinterland.planners.drayage.methods.auto.large_neighbourhood_search import LargeNeighbourhoodSearch
from hinterland.planners.drayage.methods.published.annealing import one_phase
from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.drayage.methods.solution import Solution
from hinterland.planners.drayage.planner import DrayagePlanner
from hinterland.planners.drayage.problem import Problem
from hinterland.planners.planner import Request
from hinterland.solving.budget import Budget, Reporter
from hinterland.tables.schema import Value
from hinterland.tables.settings import read_values
from hinterland.tables.table import tables_from

_MINIATURE: dict[str, list[dict[str, Value]]] = {
    "drayage_terminals": [{"terminal": "A"}],
    "truck_depots": [{"depot": "A", "opens": datetime(2027, 1, 4, 6), "closes": datetime(2027, 1, 4, 7)}],
    "jobs": [{"job": "1", "kind": tables.IMPORT, "customer": "A", "terminal": "A"}],
}
_AMPLE_WORK = 100.0
_A_FEW_STEPS = 0.01


def exercise_kernels() -> None:
    problem = Problem(tables_from(tables.INPUTS, _MINIATURE), read_values(tables.DRAYAGE_SETTINGS, {}))
    budget = Budget.of_work(_AMPLE_WORK)  # Compiling takes none of it.
    parameters = read_values(DrayagePlanner().method("1-da").parameters, {"starts": 1, "iterations": 1})
    request = Request(problem, parameters, None, budget, Reporter(budget))
    one_phase(request)
    run = DrayageRun(request)
    LargeNeighbourhoodSearch(run, Solution(run.arcs(run.network)), budget).minimise_cost(budget.fresh(_A_FEW_STEPS))
    optimal_tours(run.network, budget)
    add_lagrangian_bounds(run.network, run.bounds, 1, budget)
