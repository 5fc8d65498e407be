"""Why an order stays ashore, and what in the input is probably not meant."""

from collections.abc import Iterator

from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import TOLERANCE_DAYS, Problem
from hinterland.planners.barges.roundtrip import Load, Roundtrip
from hinterland.planners.verdict import Finding, rows_of


def why_ashore(plan: Plan, order: int) -> str:
    """By the roundtrip that comes nearest to taking it."""
    problem = plan.problem
    trips = [trip for trip in plan.roundtrips.values() if problem.next_departure(trip.service)[order] == trip.day]
    load = Load(order, problem.origin[order], problem.destination[order], 1 if problem.is_line else problem.size[order])
    return max((_obstacle(trip, load) for trip in trips), default=(0, "No roundtrip leaves in time for it."))[1]


def _obstacle(trip: Roundtrip, load: Load) -> tuple[int, str]:
    problem = trip.problem
    legs = trip.ride(load)
    days = (trip.hours + load.teu * problem.order_handling_h[load.order]) / 24 - TOLERANCE_DAYS
    if legs is None:
        return 1, f"{trip.name} does not call at both its ports."
    if trip.on_board[legs].sum(axis=1).max() + load.teu > problem.capacity[trip.service.vessel]:
        return 2, f"{trip.name} has no room."
    if days > problem.interval(trip.service):
        return 3, f"{trip.name} has no time to handle it."
    if problem.whole_days and days > trip.days:
        return 4, f"{trip.name} would need another charter day."
    if problem.is_line:
        return 5, f"It would fit on {trip.name}; a truck may be cheaper, or better for the stock."
    return 5, f"It would fit on {trip.name}; the client as a whole may not fit, or not pay."


def warnings(problem: Problem) -> Iterator[Finding]:
    if not len(problem.tables["vessels"]):
        return  # That has a warning of its own, and the orders are not to blame.
    orders = problem.orders
    largest = problem.capacity.max(initial=0)
    for order in () if problem.is_line else rows_of(problem.size > 0):
        if problem.size[order] > largest:
            yield Finding.at("unservable", orders.table, order, f"{orders.names[order]} is larger than every vessel.")
        elif not problem.revenue[order]:
            message = f"{orders.names[order]} earns nothing: it has no rate above 0."
            yield Finding.at("no-rate", orders.table, order, message)
