"""Which wagons go where over the whole week.

Wagons of a type are alike, so this is one reading: first in, first out.
"""

from collections import defaultdict, deque
from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.plan import Plan

Cell = tuple[int, int, int]
"""A day, a yard and a type."""


class Way(NamedTuple):
    wagons: int
    supply: Cell
    rows: tuple[int, ...]
    """The moves that they make."""
    demand: Cell | None = None
    """None if they are left at the end."""


def ways_of(plan: Plan) -> list[Way]:
    """Wagons that a move sends without having them count as supplied there."""
    problem = plan.problem
    ways = list[Way]()
    waiting = defaultdict[tuple[int, int], deque[Way]](deque)

    def take(yard: int, wagon_type: int, wagons: int) -> list[Way]:
        queue = waiting[yard, wagon_type]
        taken = []
        while wagons and queue:
            first = queue.popleft()
            if first.wagons > wagons:
                queue.appendleft(first._replace(wagons=first.wagons - wagons))
            taken.append(first._replace(wagons=min(wagons, first.wagons)))
            wagons -= taken[-1].wagons
        return taken

    for day in range(problem.days):
        fresh = problem.supply[day] + problem.opening * (day == 0) + np.maximum(0, plan.leaving[day] - plan.ready[day])
        for yard, wagon_type in np.argwhere(fresh).tolist():
            waiting[yard, wagon_type].append(Way(int(fresh[yard, wagon_type]), (day, yard, wagon_type), ()))
        today = [(row, move) for row, move in plan.moves.items() if move.day == day]
        under_way = [(row, move, take(move.route[0], move.wagon_type, move.wagons)) for row, move in today]
        for row, move, groups in under_way:
            waiting[move.route[-1], move.wagon_type].extend(way._replace(rows=(*way.rows, row)) for way in groups)
        for yard, wagon_type in np.argwhere(problem.demand[day]).tolist():
            taken = take(yard, wagon_type, int(problem.demand[day, yard, wagon_type]))
            ways += (way._replace(demand=(day, yard, wagon_type)) for way in taken)
    return [*ways, *(way for queue in waiting.values() for way in queue)]
