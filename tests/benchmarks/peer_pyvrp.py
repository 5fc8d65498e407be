"""A drayage case in PyVRP, on the same arcs as our heuristics. It needs the extra `benchmark`.

PyVRP knows no congestion, so it runs on a clock of free-flow minutes; its routes are then judged by our checker.
"""

import time
from typing import NamedTuple

import numpy as np
import pyvrp

import hinterland
from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.methods.arrays import build_arcs
from hinterland.planners.drayage.methods.network import Network
from hinterland.planners.drayage.plan import Plan, routes_table
from hinterland.planners.drayage.scheduling import Scheduler
from hinterland.planners.registry import PLANNERS

SCALE = 100
"""PyVRP counts in whole numbers, so its unit is a hundredth of ours. Its own limit on penalties suits that scale: at
200 jobs, a tenth of the limit gave no plan, and a hundred times the limit gave five more trucks."""


class Setting(NamedTuple):
    name: str
    trucks: list[int]
    """The most per depot."""


class Answer(NamedTuple):
    """By our checker."""

    objective: float
    terms: dict
    setting: Setting


def solve(source, cpu_seconds, seed, setting):
    """An answer, or None without a complete plan. Reading the case and building the model are not timed."""
    case = hinterland.load(source)
    problem = PLANNERS["drayage"].problem(case)
    arcs = build_arcs(Network.of(problem, np.arange(len(problem.jobs)), problem.depots.trucks))
    data = problem_data(arcs, setting)
    deadline = time.process_time() + cpu_seconds
    best = pyvrp.solve(data, lambda _: time.process_time() > deadline, seed, collect_stats=False).best

    scheduler = Scheduler(problem)
    tours = {}
    for number, route in enumerate(best.routes()):
        depot = len(problem.jobs) + route.start_depot()
        stops = [activity.idx for activity in route if activity.is_client()]
        tour = scheduler.timed(arcs.tour([depot, *stops, depot]))
        if Day(problem, tour).breaches:
            return None
        tours[str(number)] = tour
    result = hinterland.check("drayage", case, {"routes": routes_table(Plan(problem, {}), tours)})
    return None if result.terms["unserved_jobs"] else Answer(result.objective, dict(result.terms), setting)


def problem_data(arcs, setting):
    problem = arcs.network.problem
    prices = problem.prices
    instance = arcs.instance
    jobs = instance.jobs
    opens = np.floor(problem.clock.progress(instance.opens)).astype(int).tolist()
    closes = np.floor(problem.clock.progress(instance.closes)).astype(int).tolist()
    minutes = instance.arcs["minutes"].astype(np.int64).clip(max=2 * problem.horizon)
    km_cost = (SCALE * prices.km * arcs.ways.km).round().astype(np.int64)
    np.fill_diagonal(minutes, 0)
    np.fill_diagonal(km_cost, 0)
    vehicles = [
        pyvrp.VehicleType(
            count,
            start_depot=depot,
            end_depot=depot,
            fixed_cost=round(SCALE * prices.truck),
            tw_early=opens[jobs + depot],
            tw_late=closes[jobs + depot],
            unit_duration_cost=round(SCALE * prices.minute),
        )
        for depot, count in enumerate(np.minimum(setting.trucks, arcs.trucks).tolist())
        if count
    ]
    return pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in opens],
        [pyvrp.Client(job, tw_early=opens[job], tw_late=closes[job]) for job in range(jobs)],
        [pyvrp.Depot(site) for site in range(jobs, len(opens))],
        vehicles,
        [km_cost],
        [minutes],
    )
