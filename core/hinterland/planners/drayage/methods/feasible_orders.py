"""Routes for jobs that are in time only with the help of others.

Serving one more job can make a route quicker: it may be the partner in a street turn, or lie on a faster road.
"""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from hinterland.planners.drayage.methods import work_costs as work
from hinterland.planners.drayage.problem import Problem
from hinterland.planners.drayage.reasons import scheduler_of
from hinterland.solving.budget import Budget

_MOST_TRIES = 2000
"""Enough for every order of a few helpers, or for any one of some hundreds, in about a tenth of a second."""


class _Step(NamedTuple):
    """The start of a route, and the node to try next. Nodes are the scheduler's."""

    nodes: tuple[int, ...]
    time: int
    done: int
    """How many of the required jobs it has served."""
    following: int


def order_in_time(
    problem: Problem, jobs: Sequence[int], helpers: Sequence[int], depot: int, end_depot: int, budget: Budget
) -> list[int] | None:
    """These jobs in this order, with as few of the helpers in between as it takes. None if no such route is found."""
    scheduler = scheduler_of(problem)
    required = [*jobs, ~end_depot]
    closes = int(problem.depots.closes[end_depot])
    due = [*problem.jobs.latest[list(jobs)].clip(max=closes).tolist(), closes]
    steps: deque[_Step] = deque()

    def go_on(nodes: tuple[int, ...], time: int, done: int) -> None:
        steps.appendleft(_Step(nodes, time, done, required[done]))
        if len(steps) < _MOST_TRIES:
            steps.extend(_Step(nodes, time, done, helper) for helper in helpers if helper not in nodes)

    go_on((~depot,), int(problem.depots.opens[depot]), 0)
    for _ in range(len(required) + _MOST_TRIES):
        if not steps:
            break
        budget.charge(work.NEXT_STOP)
        nodes, time, done, following = steps.popleft()
        time = scheduler.soonest(nodes[-1], following, time)
        if time > due[done]:
            continue
        if following == ~end_depot:
            return list(nodes[1:])
        go_on((*nodes, following), time, done + (following == required[done]))
    return None
