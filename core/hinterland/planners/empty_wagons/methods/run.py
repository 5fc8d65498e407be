"""One run of any method for empty wagons."""

from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from hinterland.planners.empty_wagons.methods import work_costs
from hinterland.planners.empty_wagons.methods.subproblem import whole_week
from hinterland.planners.empty_wagons.plan import Plan, moves_table
from hinterland.planners.empty_wagons.planner import EmptyWagonsPlanner
from hinterland.planners.empty_wagons.problem import Move, Problem
from hinterland.planners.planner import Request
from hinterland.planners.run import CheckedRun
from hinterland.tables.arrays import Ints


class EmptyWagonsRun(CheckedRun[Problem, Plan]):
    """Methods plan `week`, in which the locked moves are sources and sinks, and offer only the moves that they add."""

    def __init__(self, request: Request[Problem]) -> None:
        super().__init__(EmptyWagonsPlanner(), request)
        self.locked = [move for row, move in self.start.moves.items() if self.start.locked[row] and move.wagons]
        self.week = whole_week(self.problem, self.locked)
        if request.start is not None:
            self.offer(request.start, is_start=True)

    def offer_moves(self, moves: Iterable[Move]) -> bool:
        """Offer the plan of the locked rows and these moves, like ones added up. Return whether it keeps the rules."""
        moves_of_day = defaultdict[int, list[Move]](list)
        for move in moves:
            moves_of_day[move.day].append(move)
        stock = self.problem.opening
        wagons = Counter[Move]()
        for day in range(self.problem.days):
            possible, stock = self.carry_out(day, stock, moves_of_day[day])
            for move in possible:
                wagons[move._replace(wagons=0)] += move.wagons
        added_up = sorted(move._replace(wagons=count) for move, count in wagons.items() if count)

        locked_rows = self.start.table.take(self.start.locked)
        table = locked_rows.appended(moves_table(self.problem, added_up))
        verdict = self.offer({table.name: table})
        self.budget.charge(work_costs.of_judging(len(self.locked) + len(added_up)))
        return not verdict.violations

    def carry_out(self, day: int, stock: Ints, moves: Iterable[Move]) -> tuple[list[Move], Ints]:
        """Run a day's locked moves and then these, from `stock[yard, type]`.

        Return the moves less the wagons that are not there, and the stock after that day. The models may hold a wagon
        back from a customer who is short, but customers take what is there. Dropping such a wagon's later moves never
        raises the cost, nor the need for parking.
        """
        ready = stock + self.problem.supply[day]
        arriving = np.zeros_like(stock)

        def send(move: Move) -> Move:
            wagons = min(move.wagons, int(ready[move.origin, move.wagon_type]))
            ready[move.origin, move.wagon_type] -= wagons
            arriving[move.destination, move.wagon_type] += wagons
            return move._replace(wagons=wagons)

        for move in self.locked:
            if move.day == day:
                send(move)
        possible = [send(move) for move in moves]
        return possible, np.maximum(0, ready + arriving - self.problem.demand[day])
