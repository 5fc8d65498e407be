"""The judge of every plan."""

from collections.abc import Iterator

import numpy as np

from hinterland.planners.depots.plan import Plan
from hinterland.planners.depots.problem import NO_LIMIT, Problem
from hinterland.planners.verdict import Finding, Verdict, rows_of


def judge(plan: Plan) -> Verdict[Plan]:
    history = plan.history
    costs = {name: round(float(cost.sum()), 6) for name, cost in plan.costs.items()}
    counts = {
        "moved": plan.sent,
        "served": history.served,
        "rejected": history.rejected,
        "cancelled": history.cancelled,
        "left_waiting": plan.left_waiting,
        "waiting_periods": history.queue,
    }
    terms = costs | {name: int(count.sum()) for name, count in counts.items()}
    return Verdict(round(sum(costs.values()), 6), terms, [*plan.unreadable, *_stock(plan)], plan)


def _stock(plan: Plan) -> Iterator[Finding]:
    """The earliest first: the later ones may follow from it."""
    origin = plan.problem.network.origin
    last_row = (
        {(move.period, origin[move.lane]): row for row, move in plan.moves.items() if move.containers}
        if plan.lacking.any()
        else {}
    )
    for period, pool in np.argwhere(plan.lacking).tolist():
        has = plan.at_start[period, pool]
        sends = f"{plan.problem.names[pool]} sends {has + plan.lacking[period, pool]}"
        message = f"In period {period + 1}, {sends} but has {has}."
        yield Finding.at("stock", plan.table, last_row[period, pool], message)


def warnings(problem: Problem) -> Iterator[Finding]:
    network = problem.network
    for pool in rows_of((network.waiting_cost == 0) & (network.wait_limit == NO_LIMIT) & (network.queue_limit > 0)):
        message = (
            f"Waiting is free at {problem.names[pool]}, so a plan may let its customers wait until the last period."
        )
        yield Finding.at(
            "free-waiting", problem.tables["depots"], pool, f"{message} Give it a waiting cost, or set a longest wait."
        )
