"""A request as all methods see it: the locks taken out, and the best plan kept."""

from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from hinterland.planners.empty_wagons.methods import work
from hinterland.planners.empty_wagons.methods.week import week_of
from hinterland.planners.empty_wagons.plan import Plan, moves_table
from hinterland.planners.empty_wagons.planner import EmptyWagonsPlanner
from hinterland.planners.empty_wagons.problem import Move, Problem
from hinterland.planners.planner import Request
from hinterland.planners.shortlist import Shortlist
from hinterland.tables.arrays import Ints


class Task(Shortlist[Problem]):
    def __init__(self, request: Request[Problem]) -> None:
        super().__init__(EmptyWagonsPlanner(), request)
        self.problem = request.problem
        self.start = Plan(request.problem, request.start or {})
        self.locked = [move for row, move in self.start.moves.items() if self.start.locked[row] and move.wagons]
        self.week = week_of(self.problem, self.locked)
        if request.start is not None:
            self.offer(request.start)

    def offer_moves(self, moves: Iterable[Move]) -> None:
        """Beside the locked ones."""
        by_day = defaultdict[int, list[Move]](list)
        problem = self.problem
        for move in moves:
            by_day[move.day].append(move)
        stock = problem.opening
        wagons = Counter[Move]()
        for day in range(problem.days):
            possible, stock = self.carry_out(day, stock, by_day[day])
            for move in possible:
                wagons[move._replace(wagons=0)] += move.wagons
        free = moves_table(problem, sorted(move._replace(wagons=count) for move, count in (+wagons).items()))
        self.offer({free.name: self.start.table.take(self.start.locked).appended(free)})
        self.budget.charge(work.of_judging(len(self.locked) + len(free)))

    def carry_out(self, day: int, stock: Ints, moves: Iterable[Move]) -> tuple[list[Move], Ints]:
        """The moves less the wagons that are not there, and the stock after that day.

        The models may hold a wagon back from a customer who is short, but customers take what is there. Dropping
        such a wagon's later moves never raises the cost, nor the need for parking.
        """
        ready = stock + self.problem.supply[day]
        arriving = np.zeros_like(stock)
        possible = []
        locked = [move for move in self.locked if move.day == day]
        for number, move in enumerate([*locked, *moves]):
            wagons = min(move.wagons, int(ready[move.route[0], move.wagon_type]))
            ready[move.route[0], move.wagon_type] -= wagons
            arriving[move.route[-1], move.wagon_type] += wagons
            if number >= len(locked):
                possible.append(move._replace(wagons=wagons))
        return possible, np.maximum(0, ready + arriving - self.problem.demand[day])
