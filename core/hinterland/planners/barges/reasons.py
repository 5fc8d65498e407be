"""Why an order stays ashore or a stock is beyond mending, and what in the input is probably not meant."""

import math
from collections.abc import Iterator
from enum import IntEnum, auto

from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import HOURS_PER_DAY, TOLERANCE_DAYS, Problem
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load, Roundtrip, load_of
from hinterland.planners.verdict import Finding, rows_of
from hinterland.tables.arrays import among


class _Obstacle(IntEnum):
    """What keeps a load off a roundtrip. The later it stands here, the nearer the roundtrip is to taking the load."""

    LEFT = auto()
    HOME = auto()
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
    _, sentence = max(_obstacle(plan, trip, load) for trip in trips)
    return sentence


def _obstacle(plan: Plan, trip: Roundtrip, load: Load) -> tuple[_Obstacle, str]:
    problem = trip.problem
    legs = trip.ride(load)
    days = (trip.hours + load.teu * problem.order_handling_h[load.order]) / HOURS_PER_DAY - TOLERANCE_DAYS
    if trip.has_left:
        return _Obstacle.LEFT, f"{trip.name} has left."
    if plan.beyond_home(trip.service.vessel)[load.order]:
        home = problem.ports.names[trip.home]
        return _Obstacle.HOME, f"{trip.vessel_name} has sailed from {home}, and goes no further upstream."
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


def why_beyond_mending(plan: Plan, port: int, period: int) -> str | None:
    """For a stock outside its limits, what it owes to the periods that are over. None if trucks could still mend it."""
    problem = plan.problem
    past = problem.cycle.past_periods
    if period < past:
        cause = "That period is over, so no truck can mend it."
    elif past and period == problem.cycle.periods - 1 and _past_needs_opening_stock(plan, port):
        cause = "The cycle repeats, and the periods that are over need that many to begin with."
    else:
        return None
    if orders := _reaching_into_the_past(plan, port):
        return f"{cause} The turnaround of these orders reaches back before now: {', '.join(orders)}."
    return cause


def _past_needs_opening_stock(plan: Plan, port: int) -> bool:
    """Whether the port's opening stock is the plan's to choose, and the past has used all of it."""
    problem = plan.problem
    closing = plan.stock[port, -1]
    is_chosen = math.isnan(problem.opening_stock[port]) and closing == plan.opening_stock[port]
    return bool(is_chosen and plan.stock[port, : problem.cycle.past_periods].min() == 0)


def _reaching_into_the_past(plan: Plan, port: int) -> list[str]:
    """The orders that are still to move, and take or return an empty at the port in a period that is over."""
    problem = plan.problem
    cycle = problem.cycle
    by_barge = [(trip.day, load) for trip in plan.roundtrips.values() for load in trip.cargo]
    orders = set[int]()
    for day, load in (*by_barge, *plan.trucks):
        if load.order != OWN_EMPTIES and day >= cycle.first_open_day and port in (load.origin, load.destination):
            shift = problem.turnaround_periods if port == load.destination else -problem.turnaround_periods
            if (cycle.period_of(day) + shift) % cycle.periods < cycle.past_periods:
                orders.add(load.order)
    return [str(problem.orders.names[order]) for order in sorted(orders)]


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
