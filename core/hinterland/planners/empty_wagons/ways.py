"""Which wagons go where over the whole week.

Wagons of a type are alike, so this is one reading: first in, first out.
"""

from collections import defaultdict, deque
from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.empty_wagons.problem import Cell


class Way(NamedTuple):
    """Some wagons that stay together all week."""

    wagons: int
    supply: Cell
    rows: tuple[int, ...]
    """The moves that they make."""
    demand: Cell | None = None
    """None if they are left at the end."""


def ways_of(plan: Plan, first_day: int = 0) -> list[Way]:
    """Follow every wagon from this day on, when all stock counts as supplied.

    Wagons that a move sends without having them count as supplied there.
    """
    problem = plan.problem
    supply = problem.supply + np.maximum(0, plan.leaving - plan.ready)
    supply[first_day : first_day + 1] += plan.stock_before(first_day)
    waiting = defaultdict[tuple[int, int], deque[Way]](deque)  # By yard and type.
    delivered: list[Way] = []
    for day in range(first_day, problem.days):
        for yard, wagon_type in np.argwhere(supply[day]).tolist():
            cell = Cell(day, yard, wagon_type)
            waiting[yard, wagon_type].append(Way(int(supply[cell]), cell, rows=()))

        # All moves leave before any arrives, since a wagon moves only once a day.
        moves = {row: move for row, move in plan.moves.items() if move.day == day}
        on_board = {row: _take(waiting[move.origin, move.wagon_type], move.wagons) for row, move in moves.items()}
        for row, move in moves.items():
            arrived = [way._replace(rows=(*way.rows, row)) for way in on_board[row]]
            waiting[move.destination, move.wagon_type].extend(arrived)

        for yard, wagon_type in np.argwhere(problem.demand[day]).tolist():
            cell = Cell(day, yard, wagon_type)
            taken = _take(waiting[yard, wagon_type], int(problem.demand[cell]))
            delivered += [way._replace(demand=cell) for way in taken]
    left_over = [way for queue in waiting.values() for way in queue]
    return delivered + left_over


def _take(queue: deque[Way], wagons: int) -> list[Way]:
    """Remove up to so many wagons from the front."""
    taken = []
    while wagons and queue:
        first = queue.popleft()
        if first.wagons > wagons:
            queue.appendleft(first._replace(wagons=first.wagons - wagons))
            first = first._replace(wagons=wagons)
        taken.append(first)
        wagons -= first.wagons
    return taken
