"""Calls every kernel once on a miniature, so that none is compiled or loaded while a clock runs."""

from datetime import datetime

from hinterland.planners.drayage import tables
from hinterland.planners.drayage.methods.auto import exhaustive_search as enumeration
from hinterland.planners.drayage.methods.auto import lagrangian_bound as walks
from hinterland.planners.drayage.methods.auto import solve as auto
from hinterland.planners.drayage.methods.published import annealing as thesis
from hinterland.planners.drayage.methods.run import Task
from hinterland.planners.drayage.parameters import METHODS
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


def exercise_kernels() -> None:
    given = tables_from(tables.INPUTS, _MINIATURE)
    problem = Problem(given, read_values(tables.DRAYAGE_SETTINGS, {}))
    budget = Budget.of(3600, workers=1)
    (annealing,) = (method for method in METHODS if method.name == "1-da")
    parameters = read_values(annealing.parameters, {"starts": 1, "iterations": 1})
    request = Request(problem, parameters, None, budget, Reporter(budget))
    thesis.one_phase(request)
    auto.auto(request)
    task = Task(request)
    enumeration.solve_exactly(task.network, budget)
    walks.by_walks(task.network, task.bounds, 1, budget)
