"""The routes that the search starts from: those of the start, and some that insertion would never find."""

from collections.abc import Iterable

import numpy as np

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.allocation import allocate_empties, empty_moves, with_handling
from hinterland.planners.drayage.methods.feasible_orders import Itinerary, with_helpers
from hinterland.planners.drayage.methods.network import Network, Route
from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.drayage.methods.solution import Solution
from hinterland.planners.drayage.reasons import unservable
from hinterland.tables.arrays import Ints

_HELPED_ROUTES_SHARE = 0.05
"""Of the time. A job that nothing helps would otherwise take a tenth of a second at each depot."""


def initial_solution(run: DrayageRun) -> Solution | None:
    """None if nothing is left to plan. This decides which trucks the run keeps as they are.

    Those are the locked trucks that break a rule, or that are late on the search's own arcs.
    """
    start = run.start
    kept = run.broken_trucks
    # With no terminal for empties, jobs fit only in pairs, which inserting them one by one would never find.
    needs_pairs = not (run.problem.terminals.has_empties.any() or start.with_locks)
    while True:
        run.keep_trucks(kept)
        if not run.network.most_trucks:
            run.keep_trucks(start.with_locks)
            return None
        arcs = run.arcs(_with_paired_empties(run) if needs_pairs else run.network)
        routes = _routes_of_start(run)
        helped = [] if needs_pairs else _helped_routes(run, list(routes.values()))
        locked = np.flatnonzero(np.isin(run.network.jobs, start.job[start.locked])).tolist()
        solution = Solution(arcs, [*routes.values(), *helped], locked, _homes(run, routes))
        in_time = {name for number, name in enumerate(routes) if not solution.is_late(number)}
        late = [name for name in start.with_locks if name not in in_time and name not in kept]
        if not late:
            return solution
        kept = [*kept, *late]


def _with_paired_empties(run: DrayageRun) -> Network:
    """Paired by km; or under congestion, by minutes in free flow."""
    network = run.network
    run.budget.charge(work_costs.allocation(network))
    if run.problem.clock.is_constant:
        return allocate_empties(network, empty_moves(network, run.problem.km))
    return allocate_empties(network, with_handling(network, empty_moves(network, run.problem.free_min)))


def _routes_of_start(run: DrayageRun) -> dict[str, Route]:
    """By truck, as far as the depots have trucks. Only locks can ask for more than that."""
    spare_trucks = run.network.trucks.copy()
    routes = {}
    for name, day in run.start.days.items():
        tour = day.tour
        if name not in run.kept_trucks and spare_trucks[tour.depot] > 0:
            routes[name] = run.network.route_of(tour.jobs, tour.depot, tour.end_depot)
            spare_trucks[tour.depot] -= 1
    return routes


def _homes(run: DrayageRun, trucks: Iterable[str]) -> list[Ints]:
    """Per truck, the sites that it had before the start was repaired. They matter only if a change has a price."""
    if not run.is_updating:
        return []
    given = run.given_start
    return [np.flatnonzero(np.isin(run.network.jobs, given.job[given.trucks[name].rows])) for name in trucks]


def _helped_routes(run: DrayageRun, routes: list[Route]) -> list[Route]:
    """Further routes for jobs that fit only beside others, which may not fit alone either."""
    problem = run.problem
    network = run.network
    budget = run.budget.part(_HELPED_ROUTES_SHARE)
    planned = {site for route in routes for site in route}
    free_jobs = [job for site, job in enumerate(network.jobs.tolist()) if site not in planned]
    spare_trucks = network.trucks.copy()
    for start, *_ in routes:
        spare_trucks[start - len(network)] -= 1
    helped = []
    for job in unservable(problem):
        for depot, end_depot in problem.depot_pairs(spare_trucks > 0):
            if job not in free_jobs or budget.expired:
                break
            helpers = [other for other in free_jobs if other != job]
            if found := with_helpers(problem, Itinerary([job], depot, end_depot), helpers, budget):
                helped.append(network.route_of(found.jobs, depot, end_depot))
                free_jobs = [other for other in free_jobs if other not in found.jobs]
                spare_trucks[depot] -= 1
    return helped
