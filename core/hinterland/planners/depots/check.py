"""The judge of every plan: what it costs, and which rules it breaks."""

from collections.abc import Iterator

import numpy as np

from hinterland.planners.depots.network import NO_LIMIT
from hinterland.planners.depots.periods import period_in_words
from hinterland.planners.depots.plan import Plan
from hinterland.planners.depots.problem import Problem
from hinterland.planners.verdict import Finding, Verdict, rows_of

_DECIMALS = 6
"""Costs are rounded so that the order of a sum leaves no trace in them."""


def judge(plan: Plan) -> Verdict[Plan]:
    """The rules of single rows were tried as the plan was read. Each rule about rows together has a function here."""
    costs = {name: round(float(cost.sum()), _DECIMALS) for name, cost in plan.costs.items()}
    counts = {
        "moved": int(plan.sent.sum()),
        "served": int(plan.history.served.sum()),
        "rejected": int(plan.history.rejected.sum()),
        "cancelled": int(plan.history.cancelled.sum()),
        "left_waiting": int(plan.left_waiting.sum()),
        "waiting_periods": int(plan.history.queue.sum()),
    }
    return Verdict(
        objective=round(sum(costs.values()), _DECIMALS),
        terms=costs | counts,
        violations=[*plan.unreadable, *_stock(plan)],
        plan=plan,
    )


def _stock(plan: Plan) -> Iterator[Finding]:
    """A pool sends no more than it has. The earliest breach comes first, since the later ones may follow from it."""
    if not plan.shortfall.any():
        return
    origin = plan.problem.network.lanes.origin
    last_row = {(move.period, origin[move.lane]): row for row, move in plan.moves.items() if move.containers}
    for period, pool in np.argwhere(plan.shortfall).tolist():
        has = plan.opening_stock[period, pool]
        sends = has + plan.shortfall[period, pool]
        message = f"In {period_in_words(plan.problem, period)}, {plan.problem.names[pool]} sends {sends} but has {has}."
        if has != (computed := plan.computed_stock[period, pool]):
            message += f" That is its counted stock, in place of the computed {computed}."
        yield Finding.at("stock", plan.table, last_row[period, pool], message)


def warnings(problem: Problem) -> Iterator[Finding]:
    """A warning for each pool where requests can wait for ever at no cost."""
    network = problem.network
    if network.wait_limit != NO_LIMIT or network.queue_limit == 0:
        return
    for pool in rows_of(network.pools.waiting_cost == 0):
        message = (
            f"Waiting is free at {problem.names[pool]}, so a plan may let its customers wait until the last period. "
            "Give it a waiting cost, or set a longest wait."
        )
        yield Finding.at("free-waiting", problem.tables["depots"], pool, message)
