"""One run of a method, which plays a policy through the periods.

Only this module and the bound see the actual flows and the counts. A policy sees an `Outlook`, so it cannot peek.
"""

import numpy as np

from hinterland.planners.depots.methods import stand_ins, work_costs
from hinterland.planners.depots.methods.locked_stock import sparing_locks
from hinterland.planners.depots.methods.outlook import Outlook, Policy
from hinterland.planners.depots.plan import Move, Plan, is_fixed, moves_table
from hinterland.planners.depots.planner import DepotsPlanner
from hinterland.planners.depots.problem import Problem
from hinterland.planners.depots.simulator import Simulator
from hinterland.planners.planner import Request
from hinterland.planners.run import CheckedRun
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats, Ints

_GRACE_S = 0.8
"""For a stand-in to finish the plan once the budget is spent. Stop waits for it, so it is under a second."""


class DepotsRun(CheckedRun[Problem, Plan]):
    """Holds what the start leaves to decide, and plays policies.

    fixed        [period, lane] the containers of the start's locked and past moves, which stay
    lane_room    [period, lane] the most containers that a method may add
    promised     [period, lane] the start's other moves, where there is room for them; a change to one may have a cost
    stand_in     what plans once the budget is spent

    The start is not offered to the incumbent, so the outcome is the policy's own plan. `guarantees.py` compares them.
    """

    def __init__(self, request: Request[Problem]) -> None:
        super().__init__(DepotsPlanner(), request)
        is_kept = is_fixed(self.problem, self.start.table)
        self._fixed_rows = self.start.table.take(is_kept)
        self.fixed = self.start.sent_by(row for row in self.start.moves if is_kept[row])
        self._last_fixed_period = int(np.flatnonzero(self.fixed.any(axis=1)).max(initial=0))
        self.lane_room = self._lane_room()
        self.promised: Ints = np.where(self.lane_room > 0, self.start.sent, 0)
        self.stand_in = stand_ins.keeping(self.promised) if self.change_cost else stand_ins.BY_OFFERS
        if self.start.shortfall[: self.problem.today].any():
            self.note("A move of the past sends more than there was. It stays, and the plan goes on from there.")

    def _lane_room(self) -> Floats:
        """Every policy and model takes its limits on lanes from here, and from nowhere else.

        A lane has no room in the past, nor beside a locked move, nor when a move would arrive after the last period.
        Otherwise it has no limit.
        """
        network = self.problem.network
        period = np.arange(network.periods)[:, None]
        is_open = (period >= self.problem.today) & (period + network.lanes.travel_periods < network.periods)
        for row, move in self.start.moves.items():
            if self.start.locked[row]:
                is_open[move.period, move.lane] = False
        return np.where(is_open, np.inf, 0.0)

    def play(self, policy: Policy) -> None:
        """Replay all periods on the actual flows while the policy decides the moves, and offer the plan.

        When the budget is spent, the stand-in plans for a moment longer. After that moment nothing moves.
        """
        simulator = Simulator(self.problem.network)
        while not simulator.has_ended and simulator.period < self.problem.today:
            self._open_period(simulator)
            self._finish_period(simulator)

        first_own = simulator.period
        moves = self._play_within(self.budget, policy, simulator)
        first_stand_in = simulator.period
        if not simulator.has_ended:
            self.note(f"Time ran out: from period {first_stand_in + 1} {self.stand_in.deed}.")
            stand_in = sparing_locks(self.stand_in.policy, self.budget)
            moves += self._play_within(self.budget.regardless(_GRACE_S), stand_in, simulator)
        if not simulator.has_ended:
            self.note(f"From period {simulator.period + 1} nothing moves.")
        self.details["own_periods"] = first_stand_in - first_own
        self.details["stand_in_periods"] = simulator.period - first_stand_in
        self.offer_moves(moves)

    def offer_moves(self, moves: list[Move]) -> None:
        """Offer the plan that adds these moves to the fixed ones."""
        table = self._fixed_rows.appended(moves_table(self.problem, moves))
        self.offer({table.name: table})

    def _play_within(self, budget: Budget, policy: Policy, simulator: Simulator) -> list[Move]:
        """Advance the simulator until the periods or the budget end, and return the moves that the policy made."""
        moves = []
        while not simulator.has_ended and not budget.expired:
            period = simulator.period
            self.report(f"Period {period + 1} of {simulator.network.periods}")
            self._open_period(simulator)
            outlook = self._outlook(simulator)
            containers = policy(outlook) if outlook.is_open.any() else outlook.no_moves()
            budget.charge(work_costs.deciding_period(simulator.network))
            simulator.dispatch(containers)
            moves += [Move(period, lane, containers[lane]) for lane in np.flatnonzero(containers).tolist()]
            self._finish_period(simulator)
        return moves

    def _open_period(self, simulator: Simulator) -> None:
        simulator.take_count(self.problem.counted[simulator.period])
        simulator.dispatch(self.fixed[simulator.period])

    def _finish_period(self, simulator: Simulator) -> None:
        actual = self.problem.actual
        simulator.finish_period(actual.supply[simulator.period], actual.demand[simulator.period])

    def _outlook(self, simulator: Simulator) -> Outlook:
        today = simulator.period
        locked = self.fixed[today : max(today, self._last_fixed_period) + 1].copy()
        locked[0] = 0  # They have left already.
        return Outlook(
            state=simulator.copy(),
            forecast=self.problem.forecast.before(today + self.problem.network.lookahead + 1),
            past=self.problem.actual.before(today),
            locked=locked,
            lane_room=self.lane_room[today:],
        )
