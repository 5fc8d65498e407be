"""Calls every kernel once on a miniature, so that none is compiled or loaded while a clock runs."""

import numpy as np

from hinterland.planners.barges import example, tables
from hinterland.planners.barges.methods.annealing import Annealer
from hinterland.planners.barges.methods.task import Task
from hinterland.planners.barges.problem import Problem
from hinterland.planners.planner import Request
from hinterland.solving.budget import Budget, Reporter
from hinterland.tables.settings import read_values


def exercise_kernels() -> None:
    problem = Problem(example.make("small", 1, 0), read_values(tables.BARGE_SETTINGS, {}))
    budget = Budget.of_work(3600)
    task = Task(Request(problem, {"barge_service": None}, None, budget, Reporter(budget)))
    Annealer(task.locked, next(task.fleets.every()), np.random.default_rng(0), budget).step(1, 1.0)
