"""Our own method: exact for a few jobs; else ruin and recreate, first for trucks and then for cost, with bounds."""

import numpy as np

from hinterland.planners.drayage.methods import work_costs as work
from hinterland.planners.drayage.methods.arrays import Arcs, Draft, Route
from hinterland.planners.drayage.methods.auto import exhaustive_search as enumeration
from hinterland.planners.drayage.methods.auto.lagrangian_bound import by_walks
from hinterland.planners.drayage.methods.auto.large_neighbourhood_search import Searchers
from hinterland.planners.drayage.methods.bounds import by_assignment
from hinterland.planners.drayage.methods.feasible_orders import order_in_time
from hinterland.planners.drayage.methods.run import Task
from hinterland.planners.drayage.problem import Problem, Tour
from hinterland.planners.drayage.reasons import unservable
from hinterland.planners.drayage.scheduling import rank
from hinterland.planners.planner import Outcome, Request

_TIMINGS_TO_FINISH = 3
"""Choosing the terminals anew and writing the plan take as long as timing its tours so often."""
_LEAST_POLISHING_S = 0.3
"""Even after Stop, or when the search has taken all the time."""


def auto(request: Request[Problem]) -> Outcome:
    task = Task(request)
    task.report("First plan")
    if task.is_all_locked:
        if not task.broken:
            task.keep_whole([])
            _finish(task, task.start_tours)
    elif (start := _start(task)) is not None:
        _improve(task, start)
    return task.outcome()


def _improve(task: Task, start: Draft) -> None:
    network = task.network
    bounds = task.bounds
    budget = task.budget.fresh(max(0.0, task.budget.left - _TIMINGS_TO_FINISH * work.timing(network, len(network))))
    searchers = Searchers(start, budget, task.generator, task.tell)
    is_small = len(network) <= enumeration.MOST_JOBS and task.problem.clock.is_constant
    if is_small and not task.start.with_locks:
        task.report("Trying every route")
        if (tours := enumeration.solve_exactly(network, budget.part(0.7))) is not None:
            task.offer(tours)
            bounds.add_overall(task.value)
            return
    if not budget.expired:
        by_assignment(network, bounds, searchers.best.used, budget.part(0.01))
    task.report("Saving trucks")
    hopeless = int(np.isin(network.jobs, list(unservable(task.problem))).sum())
    searchers.shrink(budget.part(0.55), 0.13 * budget.left, hopeless, bounds.fewest_trucks)
    task.report("Proving")
    if not task.kept and not budget.expired:
        by_assignment(network, bounds, searchers.best.used, budget.part(0.01))
        by_walks(network, bounds, searchers.best.used, budget.part(0.14))
    task.report("Shortening routes", bound=task.bound)
    if not task.is_proven(searchers.best.value):
        searchers.anneal(budget.part())
    _finish(task, searchers.best.tours())


def _finish(task: Task, tours: list[Tour]) -> None:
    """The search keeps to one way per pair of jobs. Where a truck has time to spare, another may be cheaper."""
    budget = task.budget.regardless(max(task.budget.left, _LEAST_POLISHING_S))

    def polished(tour: Tour) -> Tour:
        budget.charge(work.timing(task.network, len(tour.jobs)))
        arranged = task.scheduler.arranged(tour.jobs, tour.depot, tour.end_depot)
        return min(task.scheduler.priced(tour), arranged, key=rank).tour

    task.offer([tour if budget.expired else polished(tour) for tour in tours])


def _start(task: Task) -> Draft | None:
    """None if nothing is left to plan. A locked truck that is late on the search's own arcs stays whole."""
    plan = task.start
    whole = task.broken
    while True:
        task.keep_whole(whole)
        if not task.network.most_trucks:
            task.keep_whole(plan.with_locks)
            return None
        # With no terminal for empties, jobs fit only in pairs, which inserting them one by one would never find.
        needs_pairs = not (task.problem.terminals.has_empties.any() or plan.with_locks)
        arcs = task.arcs(task.allocated() if needs_pairs else task.network)
        routes = _routes(task, arcs)
        helped = [] if needs_pairs else _helped_routes(task, list(routes.values()))
        locked = np.isin(task.network.jobs, plan.job[plan.locked])
        draft = Draft(arcs, [*routes.values(), *helped], np.flatnonzero(locked).tolist())
        sound = {name for name, is_in_time in zip(routes, draft.in_time(), strict=False) if is_in_time}
        if not (unsound := [name for name in plan.with_locks if name not in sound and name not in whole]):
            return draft
        whole = [*whole, *unsound]


def _routes(task: Task, arcs: Arcs) -> dict[str, Route]:
    """Of the start, as far as the depots have trucks. Only locks can ask for more than that."""
    spare = arcs.trucks.copy()
    routes = {}
    for name, day in task.start.days.items():
        tour = day.tour
        if name not in task.kept and spare[tour.depot] > 0:
            routes[name] = task.network.sites_of(tour.jobs, tour.depot, tour.end_depot)
            spare[tour.depot] -= 1
    return routes


def _helped_routes(task: Task, routes: list[Route]) -> list[Route]:
    """For jobs that fit only beside others, which may not fit alone either, so that no insertion would find them."""
    problem = task.problem
    network = task.network
    budget = task.budget.part(0.05)
    planned = {site for route in routes for site in route}
    free = [job for site, job in enumerate(network.jobs.tolist()) if site not in planned]
    spare = network.trucks.copy()
    for route in routes:
        spare[route[0] - len(network)] -= 1
    helped = []
    for job in unservable(problem):
        shifts = [(depot, end) for depot in np.flatnonzero(spare > 0).tolist() for end in problem.ends_for(depot)]
        for depot, end in shifts:
            if job not in free or budget.expired:
                break
            if jobs := order_in_time(problem, [job], [other for other in free if other != job], depot, end, budget):
                helped.append(network.sites_of(jobs, depot, end))
                free = [other for other in free if other not in jobs]
                spare[depot] -= 1
    return helped
