"""Why a job is not served."""

from collections.abc import Iterator
from functools import lru_cache

from hinterland.planners.drayage.plan import Plan
from hinterland.planners.drayage.problem import Problem
from hinterland.planners.drayage.scheduling import Scheduler, rank
from hinterland.planners.verdict import Finding

_DRIVES_FOR_ONE_JOB = 3
"""From the depot by way of a terminal and the customer, and back."""


@lru_cache(maxsize=1)
def scheduler_of(problem: Problem) -> Scheduler:
    """One for all who work on a problem, since it remembers the ways between jobs."""
    return Scheduler(problem)


@lru_cache(maxsize=1)
def unservable(problem: Problem) -> dict[int, str]:
    """The jobs that no truck could do even on its own, each with the reason."""
    scheduler = scheduler_of(problem)
    has_trucks = problem.depots.trucks > 0
    depot_pairs = problem.depot_pairs(has_trucks)
    reasons = {}
    for job in range(len(problem.jobs)):
        if scheduler.fits_alone(job, depot_pairs):
            continue
        day = min(scheduler.alone(job, depot_pairs), key=rank, default=None)
        if day is None:
            reasons[job] = "There are no trucks."
        elif any(breach.rule == "empty-flow" for breach in day.breaches):
            reasons[job] = "No terminal gives out or takes empties."
        else:
            origin = f" from {problem.depots.names[day.tour.depot]}" if has_trucks.sum() > 1 else ""
            reasons[job] = f"Even with a truck to itself{origin}: {day.breaches[0].message}"
    return reasons


def warnings(problem: Problem) -> Iterator[Finding]:
    if not len(problem.depots):
        return  # That has a warning of its own, and the jobs are not to blame.
    for job, reason in unservable(problem).items():
        message = f"{problem.jobs.names[job]} cannot be served on its own. {reason}"
        yield Finding.at("unservable", problem.jobs.table, job, message)


def why_unserved(plan: Plan, job: int) -> str:
    problem = plan.problem
    prices = problem.prices
    if plan.is_refused[job]:
        return "Refused by you. It stays unserved until you unlock it."
    if job in unservable(problem):
        return unservable(problem)[job]
    scheduler = scheduler_of(problem)
    depot_pairs = problem.depot_pairs(plan.has_spare_truck)
    if not scheduler.fits_alone(job, depot_pairs):
        return "Every truck that could do it on its own is in use."
    may_be_too_dear = prices.unserved <= prices.truck + prices.km * problem.km.max() * _DRIVES_FOR_ONE_JOB
    if may_be_too_dear:
        cost = prices.truck + min(scheduler.alone(job, depot_pairs), key=rank).cost
        if cost >= prices.unserved:
            return "By the costs in Settings, leaving it out is cheaper than a truck for it."
    return "Not planned yet. A truck is free for it."
