"""Why a job is not served."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from hinterland.planners.drayage.plan import Plan
from hinterland.planners.drayage.problem import Problem
from hinterland.planners.drayage.scheduling import Scheduler, rank
from hinterland.planners.verdict import Finding


@lru_cache(maxsize=1)
def scheduler_of(problem: Problem) -> Scheduler:
    """One for all who work on a problem, since it remembers the ways between jobs."""
    return Scheduler(problem)


@lru_cache(maxsize=1)
def unservable(problem: Problem) -> dict[int, str]:
    """The jobs that no truck could do even on its own, each with the reason."""
    scheduler = scheduler_of(problem)
    depots = np.flatnonzero(problem.depots.trucks > 0).tolist()
    ends = [(depot, end) for depot in depots for end in problem.ends_for(depot)]
    found = {}
    for job in range(len(problem.jobs)):
        if not any(scheduler.gaps_for(job, (), *pair) for pair in ends):
            day = min(scheduler.alone(job, depots), key=rank, default=None)
            if day is None:
                found[job] = "There are no trucks."
            elif any(breach.rule == "empty-flow" for breach in day.breaches):
                found[job] = "No terminal gives out or takes empties."
            else:
                origin = f" from {problem.depots.names[day.tour.depot]}" if len(depots) > 1 else ""
                found[job] = f"Even with a truck to itself{origin}: {day.breaches[0].message}"
    return found


def warnings(problem: Problem) -> Iterator[Finding]:
    if not len(problem.tables["truck_depots"]):
        return  # That has a warning of its own, and the jobs are not to blame.
    for job, reason in unservable(problem).items():
        message = f"{problem.jobs.names[job]} cannot be served on its own. {reason}"
        yield Finding.at("unservable", problem.jobs.table, job, message)


def why_unserved(plan: Plan, job: int) -> str:
    problem = plan.problem
    if job in (hopeless := unservable(problem)):
        return hopeless[job]
    free = np.flatnonzero(plan.trucks_out < problem.depots.trucks).tolist()
    scheduler = scheduler_of(problem)
    if not any(scheduler.gaps_for(job, (), depot, end) for depot in free for end in problem.ends_for(depot)):
        return "Every truck that could do it on its own is in use."
    if problem.prices.unserved <= problem.prices.truck + problem.prices.km * problem.km.max() * 3:
        day = min(scheduler.alone(job, free), key=rank)
        if (cost := problem.prices.truck + day.cost) >= problem.prices.unserved:
            return f"A truck for it would cost {cost:,.0f}, and leaving it out {problem.prices.unserved:,.0f}."
    return "Not planned yet. A truck is free for it."
