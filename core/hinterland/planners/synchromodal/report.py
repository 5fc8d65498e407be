"""A plan as sheets for people to read."""

from collections.abc import Iterable

import numpy as np

from hinterland.planners.result import Result
from hinterland.planners.summaries import about_plan, against_best, money_terms
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import NONE
from hinterland.planners.synchromodal.reasons import why_unserved
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Array, Ints, texts
from hinterland.tables.cells import TIME_TYPE
from hinterland.tables.report import Figure, Listing, Report, Series, Style, Summary, headed

TERMS = {
    "under_contract": "Below contract",
    "over_contract": "Above contract",
    "trucking": "Trucking",
    "cancellations": "Cancellations",
    "unserved": "Unserved",
    "service": "Missed promises",
    "hire": "Hire",
}
ON_TIME, TRUCKED, LATE, UNSERVED = range(4)
FATES = ("on time", "trucked", "late", "unserved")
"""What becomes of an order, in the order of those numbers."""


def reports(plan: Plan, result: Result) -> list[Report]:
    return [
        summary(plan, result),
        trips(plan, scenario=0),
        contracts(plan, scenario=0),
        orders(plan, scenario=0),
        service(plan),
        costs(plan),
        fallbacks(plan, range(1, len(plan.problem.scenarios))),
        unserved(plan),
    ]


def summary(plan: Plan, result: Result) -> Summary:
    problem = plan.problem
    week = [
        Figure("Base trips", int(plan.runs[0].sum()), Style.COUNT, f"of {len(problem.trips):,}"),
        Figure("Trainsets hired", int(plan.hired.sum()), Style.COUNT, f"beside {problem.owned.sum():,} owned"),
        Figure("Cancelled trips", plan.expected_cancellations, Style.DECIMAL, "expected"),
        Figure("Unserved TEU", plan.expected_unserved_teu, Style.DECIMAL, "expected"),
        Figure("On time", on_time(plan), Style.SHARE, "expected; each fallback knows its week's delays in advance"),
        Figure("Promises missed", int(plan.is_missed.sum()), Style.COUNT, f"of {len(problem.customers):,}"),
    ]
    sections = {
        "Expected cost": money_terms(result, TERMS, "Expected cost"),
        "The week": week,
        "Against the best possible": against_best(result),
        "This plan": about_plan(result),
    }
    return Summary("Summary", "Delay-proof train services", sections)


def on_time(plan: Plan) -> float:
    """The expected share of all orders."""
    return 1 - float(plan.expected_late.sum()) / max(len(plan.problem.orders), 1)


def fates(plan: Plan) -> Ints:
    """[scenario, order]: a place in FATES."""
    return np.select([~plan.rides, plan.is_late, plan.lane != NONE], [UNSERVED, LATE, TRUCKED], ON_TIME)


def trip_change(plan: Plan, scenario: int, trip: int) -> str:
    """What it does otherwise than in the base."""
    if plan.cancelled[scenario, trip]:
        return "cancelled"
    hours = (plan.departure[scenario, trip] - plan.departure[0, trip]) / 60
    if not hours or not plan.runs[scenario, trip]:
        return ""
    return f"leaves {abs(hours):.3g} h {'later' if hours > 0 else 'earlier'}"


def trips(plan: Plan, scenario: int) -> Listing:
    problem = plan.problem
    runs = plan.runs[scenario]

    def if_running(minutes: Ints) -> Array:
        return np.where(runs, minutes.astype(TIME_TYPE), np.datetime64("NaT"))

    def note(trip: int) -> str:
        if runs[trip] or plan.cancelled[scenario, trip]:
            return trip_change(plan, scenario, trip)
        return "does not run"

    series = [
        Series("Trip", problem.trips.names),
        Series("Load (TEU)", np.where(runs, plan.load[scenario], np.nan), Style.COUNT),
        Series("Capacity", problem.capacity, Style.COUNT),
        Series("Note", texts(note(trip) for trip in range(len(runs)))),
        Series("Leaves", if_running(plan.departure[scenario]), Style.TIME),
        Series("Arrives", if_running(plan.arrival[scenario]), Style.TIME),
    ]
    return Listing("Trips", series)


def contracts(plan: Plan, scenario: int) -> Listing:
    problem = plan.problem
    lines = problem.lines.table
    series = [
        Series("Line", problem.lines.names),
        Series("Trips", plan.trips_run[scenario], Style.COUNT),
        Series("Fewest", lines["min_trips"], Style.COUNT),
        Series("Most", lines["max_trips"], Style.COUNT),
        Series("Load (TEU)", np.bincount(problem.line, plan.load[scenario], len(lines)), Style.COUNT),
    ]
    return Listing("Contracts", series)


def orders(plan: Plan, scenario: int) -> Listing:
    table = plan.problem.orders.table
    series = [
        Series("Order", table["order"]),
        Series("TEU", table["size_teu"], Style.COUNT),
        Series("To", table["destination"]),
        Series("Trip", plan.problem.trip_names(plan.decisions.trip[scenario])),
        Series("Result", texts(FATES)[fates(plan)[scenario]]),
        Series("Customer", table["customer"]),
    ]
    return Listing("Orders", series)


def service(plan: Plan) -> Listing:
    table = plan.problem.customers.table
    series = [
        Series("Customer", table["customer"]),
        Series("Orders", plan.problem.placed, Style.COUNT),
        Series("Promised", table["service_level"], Style.SHARE),
        Series("Expected", plan.on_time_share, Style.SHARE),
        Series("Cost", plan.late_beyond_promise * table["miss_cost"], Style.MONEY),
    ]
    return Listing("Service", series)


def costs(plan: Plan) -> Listing:
    series = [
        Series("Delay scenario", plan.problem.scenarios),
        Series("Chance", plan.problem.chance, Style.SHARE),
        *(Series(TERMS[name], cost, Style.MONEY) for name, cost in plan.costs.items()),
        Series("Late orders", plan.is_late.sum(axis=1), Style.COUNT),
        Series("Trainsets", plan.needed.sum(axis=1), Style.COUNT),
    ]
    return Listing("Delay scenarios", series)


def fallbacks(plan: Plan, scenarios: Iterable[int]) -> Listing:
    """What to do otherwise than in the base, and which orders are late because of the delays."""
    problem = plan.problem
    slot = plan.decisions.slot
    trip_name = problem.trip_names(plan.decisions.trip)
    fate = fates(plan)
    rows: list[tuple[object, ...]] = []
    for scenario in scenarios:
        name = problem.scenarios[scenario]
        for trip in rows_of(slot[scenario] != slot[0]):
            leaves = plan.departure[scenario, trip] if plan.runs[scenario, trip] else None
            change = trip_change(plan, scenario, trip).capitalize()
            rows.append((name, f"Trip {problem.trips.names[trip]}", change, "", leaves))
        is_moved = plan.decisions.trip[scenario] != plan.decisions.trip[0]
        for order in rows_of(is_moved | (plan.is_late[scenario] & ~plan.is_late[0])):
            change = _order_change(trip_name[0, order], trip_name[scenario, order])
            rows.append((name, f"Order {problem.orders.names[order]}", change, FATES[fate[scenario, order]], None))
    styles = headed(Style.TEXT, "Delay scenario", "What", "Do", "Result") | {"Leaves": Style.TIME}
    return Listing.of("Fallbacks", styles, rows)


def _order_change(usual_trip: str, trip: str) -> str:
    if trip == usual_trip:
        return f"Stays on {trip}"
    if not trip:
        return f"Take off {usual_trip}"
    return f"Put on {trip}, not {usual_trip}" if usual_trip else f"Put on {trip}"


def unserved(plan: Plan) -> Listing:
    """An order that is unserved in the base is listed only there."""
    problem = plan.problem
    is_unserved = plan.decisions.trip == NONE
    is_listed = is_unserved & ~is_unserved[0]
    is_listed[0] = is_unserved[0]
    rows = []
    for scenario, order in np.argwhere(is_listed).tolist():
        why = why_unserved(plan, scenario, order)
        rows.append((problem.scenarios[scenario], problem.orders.names[order], why, problem.size[order]))
    return Listing.of("Unserved", headed(Style.TEXT, "Delay scenario", "Order", "Why") | {"TEU": Style.COUNT}, rows)
