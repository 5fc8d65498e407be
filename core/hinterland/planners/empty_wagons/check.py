"""The judge of every plan."""

from collections.abc import Iterator

import numpy as np

from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.verdict import Finding, Verdict

_DECIMALS = 6
"""Enough to hide rounding errors, so that the order of the rows does not show in the cost."""


def judge(plan: Plan) -> Verdict[Plan]:
    links = plan.problem.links
    prices = plan.problem.prices
    on_link = [(links[start, end], wagons) for (_, start, end), wagons in plan.on_link.items()]
    terms = {
        "setup": sum(link.trains(wagons) * link.train_cost for link, wagons in on_link),
        "travel": sum(link.km * wagons for link, wagons in on_link) * prices.km,
        "reclassification": plan.reclassifications * prices.reclassification,
        "handling": plan.leaving.sum() * prices.handling,
        "shortage": plan.short.sum() * prices.shortage,
        "restock": plan.missing.sum() * prices.restock,
    }
    terms = {name: round(float(amount), _DECIMALS) for name, amount in terms.items()}
    violations = violations_before(plan, plan.problem.days)
    return Verdict(round(sum(terms.values()), _DECIMALS), terms, violations, plan, list(_beside_locks(plan)))


def violations_before(plan: Plan, end_day: int) -> list[Finding]:
    """Those of the rows that cannot be read, and of the days before this one."""
    return [*plan.unreadable, *_stock(plan, end_day), *_parking(plan, end_day)]


def _beside_locks(plan: Plan) -> Iterator[Finding]:
    for row in plan.rows_beside_locks:
        message = "A locked row has the same day, type, origin and destination, so solving again drops this move."
        yield Finding.at("lock", plan.table, row, message)


def _stock(plan: Plan, end_day: int) -> Iterator[Finding]:
    """Where a yard sends more than it has, the last of its moves gets the blame."""
    problem = plan.problem
    last_row = {(move.day, move.origin, move.wagon_type): row for row, move in plan.moves.items() if move.wagons}
    for day, yard, wagon_type in np.argwhere((plan.leaving > plan.ready)[:end_day]).tolist():
        cell = day, yard, wagon_type
        sent = f"{problem.yards.names[yard]} sends {plan.leaving[cell]} {problem.types.names[wagon_type]}"
        message = f"On {problem.calendar.words(day)}, {sent} but has {plan.ready[cell]}."
        yield Finding.at("stock", plan.table, last_row[cell], message)


def _parking(plan: Plan, end_day: int) -> Iterator[Finding]:
    yards = plan.problem.yards
    room = plan.problem.parking_m
    for day, yard in np.argwhere(plan.is_overfull[:end_day]).tolist():
        held = f"{yards.names[yard]} holds {plan.parked_m[day, yard]:,.1f} m of wagons"
        message = f"After {plan.problem.calendar.words(day)}, {held} on {room[day, yard]:,g} m."
        yield Finding.at("parking", yards.table, yard, message)
