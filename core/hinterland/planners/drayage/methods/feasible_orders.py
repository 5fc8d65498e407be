"""Routes for jobs that are in time only with the help of others.

Serving one more job can make a route quicker: it may be the partner in a street turn, or lie on a faster road.
"""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.problem import Problem
from hinterland.planners.drayage.reasons import scheduler_of
from hinterland.planners.drayage.scheduling import depot_node
from hinterland.solving.budget import Budget

_MOST_TRIES = 2000
"""Enough for every order of a few helpers, or for any one of some hundreds, in about a tenth of a second."""


class Itinerary(NamedTuple):
    """A tour before its terminals and its departure are chosen."""

    jobs: list[int]
    depot: int
    end_depot: int


class _Extension(NamedTuple):
    """The start of a route, and the node to try next. Nodes are the scheduler's."""

    nodes: tuple[int, ...]
    time: int
    required_done: int
    following: int


def with_helpers(problem: Problem, required: Itinerary, helpers: Sequence[int], budget: Budget) -> Itinerary | None:
    """The required jobs in their order, with as few helpers in between as bring them in time; None if that fails.

    It is a breadth-first search by the number of helpers.
    """
    scheduler = scheduler_of(problem)
    end = depot_node(required.end_depot)
    required_nodes = [*required.jobs, end]
    closes = int(problem.depots.closes[required.end_depot])
    due = [*problem.jobs.latest[required.jobs].clip(max=closes).tolist(), closes]
    queue: deque[_Extension] = deque()

    def extend(nodes: tuple[int, ...], time: int, done: int) -> None:
        queue.appendleft(_Extension(nodes, time, done, required_nodes[done]))
        if len(queue) < _MOST_TRIES:
            queue.extend(_Extension(nodes, time, done, helper) for helper in helpers if helper not in nodes)

    extend((depot_node(required.depot),), int(problem.depots.opens[required.depot]), 0)
    for _ in range(len(required_nodes) + _MOST_TRIES):
        if not queue:
            break
        budget.charge(work_costs.NEXT_STOP)
        nodes, time, done, following = queue.popleft()
        time = scheduler.soonest(nodes[-1], following, time)
        if time > due[done]:
            continue
        if following == end:
            return required._replace(jobs=list(nodes[1:]))
        if following == required_nodes[done]:
            done += 1
        extend((*nodes, following), time, done)
    return None
