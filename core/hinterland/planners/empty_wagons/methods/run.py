"""One run of any method for empty wagons."""

from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from hinterland.planners.empty_wagons.check import violations_before
from hinterland.planners.empty_wagons.methods import work_costs
from hinterland.planners.empty_wagons.methods.subproblem import Subproblem, whole_week
from hinterland.planners.empty_wagons.plan import Plan, moves_table
from hinterland.planners.empty_wagons.planner import EmptyWagonsPlanner
from hinterland.planners.empty_wagons.problem import Move, Problem
from hinterland.planners.planner import Request
from hinterland.planners.run import CheckedRun
from hinterland.tables.arrays import Ints
from hinterland.tables.cells import Cells
from hinterland.tables.table import Table, Tables


class EmptyWagonsRun(CheckedRun[Problem, Plan]):
    """Methods plan `week`, in which the locked moves are sources and sinks, and offer only the moves that they add.

    It begins on `first_day` with `first_stock[yard, type]`, which is what the past has left. `orders` are the moves of
    the start that may be changed, like ones added up.
    """

    def __init__(self, request: Request[Problem]) -> None:
        super().__init__(EmptyWagonsPlanner(), request)
        start = self.start
        self._past = Plan(self.problem, {start.table.name: start.table.take(start.is_past)})
        self.first_day = self.problem.calendar.first_open_day
        self.first_stock = self._past.stock_before(self.first_day)
        self.week = self.week_around(start)
        self.orders = _added_up(move for row, move in start.moves.items() if not start.is_fixed[row])
        self._broken_in_past = violations_before(self._past, self.first_day)
        if self._broken_in_past:
            self.note(
                "The days that have happened break a rule, which no plan can mend. The others were planned from the "
                f"wagons that those left. {self._broken_in_past[0].message}"
            )
        if request.start is not None and not start.rows_beside_locks:
            self._offer(request.start, is_start=True)

    def week_around(self, plan: Plan) -> Subproblem:
        """The days from now on, with the locked moves of a plan that has the start's past."""
        locked = [move for row, move in plan.moves.items() if plan.locked[row] and not plan.is_past[row]]
        return whole_week(self.problem, locked, self._past)

    def repaired_start(self) -> Plan:
        """The start, less the wagons that its unlocked moves do not have."""
        return Plan(self.problem, self.plan_with(self.orders))

    def offer_moves(self, moves: Iterable[Move]) -> bool:
        """Offer `plan_with` these moves. Return whether it keeps the rules from now on."""
        plan = self.plan_with(moves)
        keeps_rules = self._offer(plan)
        self.budget.charge(work_costs.of_judging(len(plan[self.start.table.name])))
        return keeps_rules

    def plan_with(self, moves: Iterable[Move]) -> Tables:
        """The past, the locked rows, and as much of these moves as can be carried out."""
        moves_of_day = defaultdict[int, list[Move]](list)
        for move in moves:
            moves_of_day[move.day].append(move)
        stock = self.first_stock
        carried_out: list[Move] = []
        for day in range(self.first_day, self.problem.days):
            possible, stock = self.carry_out(day, stock, moves_of_day[day])
            carried_out += possible
        table = self._table_with(_added_up(carried_out))
        return {table.name: table}

    def _table_with(self, moves: list[Move]) -> Table:
        """The start's rows stay, with the user's own columns, wherever the same move is still made."""
        start = self.start
        wanted = Counter({move._replace(wagons=0): move.wagons for move in moves})
        free = {row: move._replace(wagons=0) for row, move in start.moves.items() if not start.is_fixed[row]}
        last_row = {move: row for row, move in free.items()}
        wagons = {}
        for row, move in free.items():
            taken = wanted[move] if row == last_row[move] else min(wanted[move], start.moves[row].wagons)
            wanted[move] -= taken
            if taken:
                wagons[row] = taken
        is_kept = start.is_fixed.copy()
        is_kept[list(wagons)] = True
        kept = start.table.put(list(wagons), {"wagons": Cells(np.array(list(wagons.values()), dtype=np.float64))})
        added = [move._replace(wagons=count) for move, count in wanted.items() if count]
        return kept.take(is_kept).appended(moves_table(self.problem, added))

    def _offer(self, plan: Tables, *, is_start: bool = False) -> bool:
        """Like `offer`, but the rules that the past breaks do not count."""
        verdict = self.planner.judge(self.problem, plan)
        broken_rules = len(verdict.violations) - len(self._broken_in_past)
        charge = self.planner.charge_for(self.request, plan)
        self.incumbent.offer(plan, verdict.objective, broken_rules=broken_rules, charge=charge, is_start=is_start)
        return not broken_rules

    def carry_out(self, day: int, stock: Ints, moves: Iterable[Move]) -> tuple[list[Move], Ints]:
        """Run a day's locked moves and then these, from `stock[yard, type]`. Those that a lock forbids are left out.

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

        for move in self.week.locked:
            if move.day == day:
                send(move)
        possible = [send(move) for move in moves if move.relation not in self.week.closed]
        return possible, np.maximum(0, ready + arriving - self.problem.demand[day])


def _added_up(moves: Iterable[Move]) -> list[Move]:
    """Sorted, with like ones as one, and none without wagons."""
    wagons = Counter[Move]()
    for move in moves:
        wagons[move._replace(wagons=0)] += move.wagons
    return sorted(move._replace(wagons=count) for move, count in wagons.items() if count)
