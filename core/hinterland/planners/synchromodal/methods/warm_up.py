"""Calls every kernel once on a miniature, so that none is compiled or loaded while a clock runs."""

import numpy as np

from hinterland.planners.planner import Request
from hinterland.planners.synchromodal import example, tables
from hinterland.planners.synchromodal.methods.auto.annealing import RoutingSearch, TimetableSearch
from hinterland.planners.synchromodal.methods.auto.lagrangian_bound import LagrangianBound
from hinterland.planners.synchromodal.methods.kernels import routing_annealing, timetable_annealing
from hinterland.planners.synchromodal.methods.run import SynchromodalRun
from hinterland.planners.synchromodal.problem import Problem
from hinterland.solving.budget import Budget, Reporter
from hinterland.tables.settings import read_values

_AMPLE_WORK = 3600


def exercise_kernels() -> None:
    problem = Problem(example.make("small", scale=1, seed=0), read_values(tables.SYNCHROMODAL_SETTINGS, {}))
    budget = Budget.of_work(_AMPLE_WORK)
    run = SynchromodalRun(Request(problem, parameters={}, start=None, budget=budget, report=Reporter(budget)))
    generator = np.random.default_rng(0)
    timetable = TimetableSearch(run, generator)
    timetable.reprice()
    timetable_annealing.anneal(timetable.state, steps=1, temperature=1.0, spread=1.0)
    routing_annealing.anneal(RoutingSearch(timetable, generator).state, rounds=1, temperature=1.0, noise=1.0)
    LagrangianBound(run).prove_first_prices()
