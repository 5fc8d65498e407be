"""Calls every kernel once on a miniature, so that none is compiled or loaded while a clock runs."""

import numpy as np

from hinterland.planners.barges import example, tables
from hinterland.planners.barges.methods.auto.annealing import Annealer
from hinterland.planners.barges.methods.run import BargesRun
from hinterland.planners.barges.problem import Problem
from hinterland.planners.planner import Request
from hinterland.solving.budget import Budget, Reporter
from hinterland.tables.settings import read_values

_AMPLE_WORK = 3600


def exercise_kernels() -> None:
    problem = Problem(example.make("small", scale=1, seed=0), read_values(tables.BARGE_SETTINGS, {}))
    budget = Budget.of_work(_AMPLE_WORK)
    run = BargesRun(Request(problem, {"barge_service": None}, None, budget, Reporter(budget)))
    annealer = Annealer(run.locked, next(run.service_types.every()), np.random.default_rng(0), budget)
    annealer.step(steps=1, temperature=1.0)
