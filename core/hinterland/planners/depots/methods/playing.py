"""Plays a policy through the periods. Only this module and the bound see the actual flows."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hinterland.planners.depots.methods import effort
from hinterland.planners.depots.methods.outlook import Outlook, Policy
from hinterland.planners.depots.plan import Move, Plan, is_fixed, moves_table
from hinterland.planners.depots.problem import Problem
from hinterland.planners.depots.simulator import Simulator
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints
from hinterland.tables.table import Table

_GRACE_S = 0.8


class Given(NamedTuple):
    """The rows of the start that are past or locked."""

    table: Table
    sent: Ints

    @classmethod
    def of(cls, request: Request[Problem]) -> "Given":
        start = Plan(request.problem, request.start or {})
        is_kept = is_fixed(request.problem, start.table)
        return cls(start.table.take(is_kept), start.per_lane(row for row in start.moves if is_kept[row]))


def play(request: Request[Problem], policies: Sequence[tuple[str, Policy]], budget: Budget) -> Outcome:
    """The first policy until time is up; a second, cheaper one for a moment longer; and then no moves."""
    problem = request.problem
    given = Given.of(request)
    network = request.problem.network
    simulator = Simulator(network)
    moves = list[Move]()
    details = dict[str, str]()
    queue = list(policies)
    last_locked = int(np.flatnonzero(given.sent.any(axis=1)).max(initial=0))
    for period in range(network.periods):
        simulator.send(given.sent[period])
        if period >= problem.today and queue and budget.expired:
            queue = queue[1:]
            budget = budget.regardless(_GRACE_S)
            words = f"from period {period + 1} {f'{queue[0][0]} planned' if queue else 'nothing moves'}"
            details["note"] = f"{details.get('note', 'Time ran out:')} {words}."
        if period >= problem.today and queue:
            request.report(f"Period {period + 1} of {network.periods}")
            locked = given.sent[period : max(period, last_locked) + 1].copy()
            locked[0] = 0
            known = problem.forecast.copy(0, period + network.lookahead + 1), problem.actual.copy(0, period)
            containers = queue[0][1](Outlook(simulator.copy(), *known, locked))
            budget.charge(effort.deciding_period(network))
            simulator.send(containers)
            moves += (Move(period, lane, containers[lane]) for lane in np.flatnonzero(containers).tolist())
        simulator.trade(problem.actual.supply[period], problem.actual.demand[period])
    return Outcome({given.table.name: given.table.appended(moves_table(problem, moves))}, details=details)
