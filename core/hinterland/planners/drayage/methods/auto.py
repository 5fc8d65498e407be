"""Our own method: exact for a few jobs; else ruin and recreate, first for trucks and then for cost, with bounds."""

import numpy as np

from hinterland.planners.drayage.check import judge
from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.methods import enumeration
from hinterland.planners.drayage.methods.allocation import allocated
from hinterland.planners.drayage.methods.bounds import by_assignment
from hinterland.planners.drayage.methods.draft import Arcs, Draft, Route, arcs_of
from hinterland.planners.drayage.methods.searching import Searchers
from hinterland.planners.drayage.methods.task import Task
from hinterland.planners.drayage.methods.walks import by_walks
from hinterland.planners.drayage.planner import METRE
from hinterland.planners.drayage.problem import Problem, Tour
from hinterland.planners.drayage.reasons import unservable
from hinterland.planners.drayage.scheduling import rank
from hinterland.planners.planner import Outcome, Request

_FINISHING_S_PER_JOB = 2e-4


def auto(request: Request[Problem]) -> Outcome:
    task = Task(request)
    task.report("First plan")
    if (start := _start(task)) is not None:
        _improve(task, start)
    return task.outcome()


def _improve(task: Task, start: Draft) -> None:
    network, bounds = task.network, task.bounds
    budget = task.budget.fresh(max(0.0, task.budget.left - _FINISHING_S_PER_JOB * len(network)))
    searchers = Searchers(start, budget, task.generator, task.tell)
    is_small = len(network) <= enumeration.MOST_JOBS and task.problem.clock.is_constant
    if is_small and not task.with_locks:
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
    if task.bound is None or searchers.best.value > task.bound + METRE:
        searchers.anneal(budget.part())
    task.offer(_polished(task, tour) for tour in searchers.best.tours())


def _polished(task: Task, tour: Tour) -> Tour:
    """The search keeps to one way per pair of jobs. Where a truck has time to spare, another may be cheaper."""
    arranged = task.scheduler.arranged(tour.jobs, tour.depot, tour.end_depot)
    return min(Day(task.problem, task.scheduler.timed(tour)), arranged, key=rank).tour


def _start(task: Task) -> Draft | None:
    """None if nothing is left to plan. A truck whose locked jobs cannot be in time stays whole, for the checker."""
    plan, whole = task.start, list[str]()
    while True:
        task.keep_whole(whole)
        if not task.network.most_trucks:
            task.keep_whole(task.with_locks)
            return None
        # With no terminal for empties, jobs fit only in pairs, which inserting them one by one would never find.
        needs_pairs = not (task.problem.terminals.has_empties.any() or task.with_locks)
        arcs = arcs_of(allocated(task.network) if needs_pairs else task.network)
        routes, locked = _routes(task, arcs), np.isin(task.network.jobs, plan.job[plan.locked])
        draft = Draft(arcs, routes.values(), np.flatnonzero(locked).tolist())
        sound = {name for name, is_in_time in zip(routes, draft.in_time(), strict=False) if is_in_time}
        if not (unsound := [name for name in task.with_locks if name not in sound and name not in whole]):
            if not whole and not judge(plan).violations:
                task.offer(day.tour for day in plan.days.values())
            return draft
        whole = [*whole, *unsound]


def _routes(task: Task, arcs: Arcs) -> dict[str, Route]:
    """Of the start, as far as the depots have trucks; those with locks first."""
    sites, spare, routes = {job: site for site, job in enumerate(arcs.network.jobs.tolist())}, arcs.trucks.copy(), {}
    for name in sorted(task.start.days, key=lambda name: name not in task.with_locks):
        tour = task.start.days[name].tour
        if spare[tour.depot] > 0 and (stops := [sites.pop(job) for job in tour.jobs if job in sites]):
            end = tour.end_depot if task.problem.allows_any_depot else tour.depot
            routes[name] = [arcs.graph.jobs + tour.depot, *stops, arcs.graph.jobs + end]
            spare[tour.depot] -= 1
    return routes
