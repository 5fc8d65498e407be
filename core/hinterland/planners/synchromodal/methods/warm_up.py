"""Calls every kernel once on a miniature, so that none is compiled or loaded while a clock runs."""

import numpy as np

from hinterland.planners.planner import Request
from hinterland.planners.synchromodal import example, tables
from hinterland.planners.synchromodal.methods.bound import Bound
from hinterland.planners.synchromodal.methods.kernels import designing, routing
from hinterland.planners.synchromodal.methods.search import Designer, Router
from hinterland.planners.synchromodal.methods.task import Task
from hinterland.planners.synchromodal.problem import Problem
from hinterland.solving.budget import Budget, Reporter
from hinterland.tables.settings import read_values


def exercise_kernels() -> None:
    problem = Problem(example.make("small", 1, 0), read_values(tables.SYNCHROMODAL_SETTINGS, {}))
    budget = Budget.of_work(3600)
    task = Task(Request(problem, {}, None, budget, Reporter(budget)))
    generator = np.random.default_rng(0)
    designer = Designer(task, generator)
    designer.reprice()
    designing.redesign(designer.design, 1, 1.0, 1.0)
    routing.anneal(Router(designer, generator).state, 1, 1.0, 1.0)
    Bound(task).begin()
