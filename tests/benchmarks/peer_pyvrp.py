"""A drayage case in PyVRP, on the same arcs as our heuristics. It needs the extra `benchmark`.

PyVRP knows no congestion, so it runs on a clock of free-flow minutes; its routes are then judged by our checker.
"""

import time

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

import hinterland
from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.methods.arrays import build_arcs
from hinterland.planners.drayage.methods.network import Network
from hinterland.planners.drayage.plan import Plan, routes_table
from hinterland.planners.drayage.scheduling import Scheduler
from hinterland.planners.registry import PLANNERS

SCALE = 100


def solve(source, seconds, seed, trucks, are_priced):
    """The checker's objective and terms, or None without a complete plan. `trucks` is the most per depot."""
    started, case = time.monotonic(), hinterland.load(source)
    problem = PLANNERS["drayage"].problem(case)
    arcs = build_arcs(Network.of(problem, np.arange(len(problem.jobs)), problem.depots.trucks))
    instance, jobs, prices = arcs.instance, arcs.instance.jobs, problem.prices
    opens, closes = (
        np.floor(problem.clock.progress(times)).astype(int).tolist() for times in (instance.opens, instance.closes)
    )
    minutes = instance.arcs["minutes"].astype(np.int64).clip(max=2 * problem.horizon)
    km_cost = (
        (SCALE * (instance.arcs["cost"] - prices.minute * instance.arcs["minutes"])).round().astype(np.int64).clip(0)
    )
    if not prices.km:
        km_cost[:] = 0
    for matrix in (minutes, km_cost):
        np.fill_diagonal(matrix, 0)
    fleet = np.minimum(trucks, arcs.trucks)
    vehicles = [
        pyvrp.VehicleType(
            count,
            start_depot=depot,
            end_depot=depot,
            fixed_cost=round(SCALE * min(prices.truck, 10 * arcs.typical_cost)) if are_priced else 0,
            tw_early=opens[jobs + depot],
            tw_late=closes[jobs + depot],
            unit_duration_cost=round(SCALE * prices.minute),
        )
        for depot, count in enumerate(fleet.tolist())
        if count
    ]
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in opens],
        [pyvrp.Client(job, tw_early=opens[job], tw_late=closes[job]) for job in range(jobs)],
        [pyvrp.Depot(site) for site in range(jobs, len(opens))],
        vehicles,
        [km_cost],
        [minutes],
    )
    best = pyvrp.solve(data, MaxRuntime(max(0.1, seconds - time.monotonic() + started)), seed, collect_stats=False).best
    tours, scheduler = {}, Scheduler(problem)
    for number, route in enumerate(best.routes()):
        stops, depot = [activity.idx for activity in route if activity.is_client()], jobs + route.start_depot()
        tours[str(number)] = tour = scheduler.timed(arcs.tour([depot, *stops, depot]))
        if Day(problem, tour).breaches:
            return None
    result = hinterland.check("drayage", case, {"routes": routes_table(Plan(problem, {}), tours)})
    return None if result.terms["unserved_jobs"] else (result.objective, dict(result.terms))
