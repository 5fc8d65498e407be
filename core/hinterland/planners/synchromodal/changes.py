"""What a plan does otherwise than its start, what that is charged, and how equal orders avoid needless changes."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

import numpy as np

from hinterland.planners.changes import Change, ChangeKind, Decision, changes_between
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import NONE, Decisions, Problem
from hinterland.planners.synchromodal.tables import BASE, ORDERS
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Floats
from hinterland.tables.cells import TIME_TYPE
from hinterland.tables.table import Tables

_USUAL_SHARE = 0.1
"""Of the cost of leaving an average order unserved: what a change to the base should gain in the base's own week."""


def changes(problem: Problem, start: Tables, plan: Tables) -> list[Change]:
    """The trips and orders of the base one by one, since those are acted on, and then a line per changed fallback."""
    before = Plan(problem, start)
    after = Plan(problem, plan)
    return [
        *changes_between(_base_decisions(before), _base_decisions(after)),
        *_retimed_orders(before, after),
        *_changed_fallbacks(before, after),
    ]


def change_weights(problem: Problem) -> Floats:
    """Per delay scenario, the share of the cost of a change that is due: all in the base, and else its chance."""
    return np.append(1.0, problem.chance[1:])


def weighted_changes(problem: Problem, start: Decisions, plan: Decisions) -> float:
    """How many times the cost of a change is due."""
    moved = sum(((old != NONE) & (old != new)).sum(axis=1) for old, new in zip(start, plan, strict=True))
    return float(change_weights(problem) @ np.asarray(moved))


def usual_change_cost(problem: Problem) -> float:
    """A gain in the base counts only by the base's chance, so the price of a change is scaled alike."""
    mean_size = problem.size.sum() / max(len(problem.size), 1)
    return float(_USUAL_SHARE * problem.prices.unserved_teu * mean_size * problem.chance[0]) or 1.0


def aligned(problem: Problem, start: Tables, plan: Tables) -> Tables:
    """Orders that differ only in name exchange all their trips, where that gives one its base trip of the start."""
    after = Plan(problem, plan)
    wanted = Plan(problem, start).decisions.trip[0]
    trip = after.decisions.trip.copy()
    is_movable = (trip[0] != wanted) & ~after.routings.is_fixed.any(axis=0)
    traits = [problem.orders.table[name] for name in ORDERS.by_name if name not in ORDERS.key]
    equals: dict[Hashable, list[int]] = defaultdict(list)
    for order in rows_of(is_movable):
        equals[tuple(trait[order] for trait in traits)].append(order)
    for orders in equals.values():
        for order in orders:
            holders = [other for other in orders if wanted[other] != trip[0, other] == wanted[order]]
            if holders and trip[0, order] != wanted[order]:
                trip[:, [order, holders[0]]] = trip[:, [holders[0], order]]
    if (trip == after.decisions.trip).all():
        return plan
    return after.tables_for(Decisions(after.decisions.slot, trip))


def _base_decisions(plan: Plan) -> dict[Hashable, Decision]:
    """From the tables, so that a trip or an order that the input no longer has is among them."""
    departures = plan.departures.table
    routings = plan.routings.table
    decisions: dict[Hashable, Decision] = {}
    for row in rows_of((departures["delay_scenario"] == BASE) & ~np.isnat(departures["departure"])):
        trip = departures["trip"][row]
        time = str(departures["departure"][row])
        decisions.setdefault(("trip", trip), Decision(trip, "The train", time, f"Leaves {time}"))
    for row in rows_of((routings["delay_scenario"] == BASE) & (routings["trip"] != "")):
        order = routings["order"][row]
        trip = routings["trip"][row]
        decisions.setdefault(("order", order), Decision(trip, f"Order {order}", trip, f"On {trip}"))
    return decisions


def _retimed_orders(before: Plan, after: Plan) -> Iterator[Change]:
    """Those that stay on their trip, and become late because it takes another slot. Their customers must be told."""
    problem = after.problem
    trip = after.decisions.trip[0]
    stays = (trip == before.decisions.trip[0]) & after.rides[0]
    for order in rows_of(stays & after.is_late[0] & ~before.is_late[0]):
        old, new = (plan.delivery[0, order].astype(TIME_TYPE) for plan in (before, after))
        what = f"Order {problem.orders.names[order]}"
        yield Change(ChangeKind.FOLLOWS, problem.trips.names[trip[order]], what, f"Arrives {old}", f"Late: {new}")


def _changed_fallbacks(before: Plan, after: Plan) -> Iterator[Change]:
    """What merely follows the base, both before and after, is no change to a fallback."""
    trips, orders = (
        ((old != new) & ((old != old[0]) | (new != new[0]))).sum(axis=1)
        for old, new in zip(before.decisions, after.decisions, strict=True)
    )
    for scenario in rows_of(trips + orders > 0):
        what = f"Fallback for {after.problem.scenarios[scenario]}"
        words = f"Trips changed: {trips[scenario]:,}; orders: {orders[scenario]:,}"
        yield Change(ChangeKind.FOLLOWS, "Under delays", what, after=words)
