"""Why an order stays ashore, and what in the input is probably not meant."""

from collections.abc import Iterator
from enum import IntEnum, auto

from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import HOURS_PER_DAY, TOLERANCE_DAYS, Problem
from hinterland.planners.barges.roundtrip import Load, Roundtrip, load_of
from hinterland.planners.verdict import Finding, rows_of
from hinterland.tables.arrays import among


class _Obstacle(IntEnum):
    """What keeps a load off a roundtrip. The later it stands here, the nearer the roundtrip is to taking the load."""

    LEFT = auto()
    CALLS = auto()
    ROOM = auto()
    TIME = auto()
    CHARTER = auto()
    NONE = auto()


def why_ashore(plan: Plan, order: int) -> str:
    """By the roundtrip that comes nearest to taking it; for a line, to taking one more TEU of it."""
    problem = plan.problem
    if problem.never_carry[order]:
        return "Its client is never to be carried."
    if plan.locked_ashore[order]:
        return "It is locked ashore."
    if problem.is_line and problem.ready[order] < problem.cycle.first_open_day:
        return "Its truck left before now."
    trips = [trip for trip in plan.roundtrips.values() if problem.next_departure(trip.service)[order] == trip.day]
    if not trips:
        return "No roundtrip leaves in time for it."
    load = load_of(problem, order, teu=1) if problem.is_line else load_of(problem, order)
    _, sentence = max(_obstacle(trip, load) for trip in trips)
    return sentence


def _obstacle(trip: Roundtrip, load: Load) -> tuple[_Obstacle, str]:
    problem = trip.problem
    legs = trip.ride(load)
    days = (trip.hours + load.teu * problem.order_handling_h[load.order]) / HOURS_PER_DAY - TOLERANCE_DAYS
    if trip.has_left:
        return _Obstacle.LEFT, f"{trip.name} has left."
    if legs is None:
        return _Obstacle.CALLS, f"{trip.name} does not call at both its ports."
    if trip.on_board[legs].sum(axis=1).max() + load.teu > problem.capacity[trip.service.vessel]:
        return _Obstacle.ROOM, f"{trip.name} has no room."
    if days > problem.interval(trip.service):
        return _Obstacle.TIME, f"{trip.name} has no time to handle it."
    if problem.whole_days and days > trip.days:
        return _Obstacle.CHARTER, f"{trip.name} would need another charter day."
    if problem.is_line:
        return _Obstacle.NONE, f"It would fit on {trip.name}; a truck may be cheaper, or better for the stock."
    return _Obstacle.NONE, f"It would fit on {trip.name}; the client as a whole may not fit, or not pay."


def warnings(problem: Problem) -> Iterator[Finding]:
    """Rules for clients that have no order, and an operator's orders that no plan would carry."""
    rules = problem.client_rules
    for row in rows_of(~among(rules["client"], problem.clients.tolist())):
        yield Finding.at("no-orders", rules, row, f"{rules['client'][row]} has no orders, so its rule has no effect.")
    if problem.is_line:
        return
    if not len(problem.vessels):
        return  # That has a warning of its own, and the orders are not to blame.
    orders = problem.orders
    for order in rows_of(problem.size > 0):
        if problem.size[order] > problem.capacity.max():
            yield Finding.at("unservable", orders.table, order, f"{orders.names[order]} is larger than every vessel.")
        elif not problem.revenue[order]:
            message = f"{orders.names[order]} earns nothing: it has no rate above 0."
            yield Finding.at("no-rate", orders.table, order, message)
