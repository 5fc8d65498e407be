"""A plan as sheets for people to read."""

from collections.abc import Iterable

import numpy as np

from hinterland.planners.result import Result
from hinterland.planners.summaries import about_plan, against_best, money_terms
from hinterland.planners.synchromodal.fallback import Need, changed_trips, order_changes, trip_change
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import MINUTES_PER_HOUR, NONE
from hinterland.planners.synchromodal.promises import kept_or_missed
from hinterland.planners.synchromodal.reasons import why_unserved
from hinterland.planners.synchromodal.running_late import reported_lateness
from hinterland.planners.synchromodal.tables import CUSTOMERS, LINES, ORDERS, SCENARIOS, TRIPS
from hinterland.tables.arrays import Array, Bools, Floats, Ints, texts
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
    "lateness": "Hours late",
}
ON_TIME, TRUCKED, LATE, UNSERVED = range(4)
FATES = ("on time", "on time, trucked", "late", "unserved")
"""What becomes of an order, in the order of those numbers."""
EXPECTED = "Expected"
"""In place of the name of a delay scenario, for the mean over them all."""
NEEDS = {
    Need.REBOOK: "needed",
    Need.MAKE_ROOM: "to make room",
    Need.WARN: "tell the customer",
    Need.OPTIONAL: "optional",
}


def reports(plan: Plan, result: Result) -> list[Report]:
    return [
        summary(plan, result),
        trips(plan, scenario=0),
        contracts(plan, scenario=0),
        orders(plan, scenario=0),
        loading_lists(plan, scenario=0),
        service(plan),
        delay_scenarios(plan),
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
        "Expected cost": money_terms(result, term_labels(plan), "Expected cost"),
        "The week": week,
        "Against the best possible": against_best(result),
        "This plan": about_plan(result),
    }
    return Summary("Summary", "Delay-proof train services", sections)


def term_labels(plan: Plan) -> dict[str, str]:
    """Of the terms that this plan's cost has."""
    terms = plan.terms
    return {name: label for name, label in TERMS.items() if name in terms}


def on_time(plan: Plan) -> float:
    """The expected share of all orders."""
    return 1 - float(plan.expected_late.sum()) / max(len(plan.problem.orders), 1)


def fates(plan: Plan) -> Ints:
    """[scenario, order]: a place in FATES."""
    return np.select([~plan.rides, plan.is_late, plan.lane != NONE], [UNSERVED, LATE, TRUCKED], ON_TIME)


def _times(minutes: Ints, is_known: Bools) -> Array:
    return np.where(is_known, minutes.astype(TIME_TYPE), np.datetime64("NaT"))


def trips(plan: Plan, scenario: int) -> Listing:
    problem = plan.problem
    lines = problem.lines.table
    runs = plan.runs[scenario]

    def note(trip: int) -> str:
        if not runs[trip] and not plan.cancelled[scenario, trip]:
            return "does not run"
        excess = plan.load[scenario, trip] - problem.capacity[trip]
        notes = (
            f"{excess} TEU too many" if excess > 0 else "",
            "has left" if plan.has_left[trip] else "",
            reported_lateness(problem, trip),
            trip_change(plan, scenario, trip),
        )
        return "; ".join(filter(None, notes))

    series = [
        Series("Trip", problem.trips.names),
        Series("Load (TEU)", np.where(runs, plan.load[scenario], np.nan), Style.COUNT),
        Series("Capacity", problem.capacity, Style.COUNT),
        Series("Note", texts(note(trip) for trip in range(len(runs)))),
        Series("Leaves", _times(plan.departure[scenario], runs), Style.TIME),
        Series("Arrives", _times(plan.arrival[scenario], runs), Style.TIME),
        Series("From", lines["origin"][problem.line]),
        Series("To", lines["destination"][problem.line]),
        Series("Fill", np.where(runs, plan.load[scenario] / np.maximum(problem.capacity, 1), np.nan), Style.SHARE),
        Series("Ready again", _times(plan.ready[scenario], runs), Style.TIME),
    ]
    return Listing("Trips", series).standing_for(TRIPS.name, "Trip")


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
    return Listing("Contracts", series).standing_for(LINES.name, "Line")


def orders(plan: Plan, scenario: int) -> Listing:
    problem = plan.problem
    table = problem.orders.table
    rides = plan.rides[scenario]
    hours_late = (plan.delivery[scenario] - problem.due) / MINUTES_PER_HOUR
    lane_origins = np.append(problem.tables["truck_lanes"]["origin"], "")  # The lane NONE finds the last.
    series = [
        Series("Order", table["order"]),
        Series("TEU", table["size_teu"], Style.COUNT),
        Series("To", table["destination"]),
        Series("Trip", plan.problem.trip_names(plan.decisions.trip[scenario])),
        Series("Result", texts(FATES)[fates(plan)[scenario]]),
        Series("Customer", table["customer"]),
        Series("Due", table["due"], Style.TIME),
        Series("Arrives", _times(plan.delivery[scenario], rides), Style.TIME),
        Series("Hours late", np.where(rides & (hours_late > 0), hours_late, np.nan), Style.DECIMAL),
        Series("Truck from", lane_origins[plan.lane[scenario]]),
    ]
    return Listing("Orders", series).standing_for(ORDERS.name, "Order")


def loading_lists(plan: Plan, scenario: int) -> Listing:
    """The orders that have a trip, train after train as they leave, and on each by destination."""
    problem = plan.problem
    booked = np.flatnonzero(plan.decisions.trip[scenario] != NONE)
    trip = plan.decisions.trip[scenario, booked]
    leaves = plan.departure[scenario, trip]
    listed = orders(plan, scenario).take(booked)
    train = [
        Series("Trip", problem.trips.names[trip]),
        Series("Leaves", _times(leaves, plan.runs[scenario, trip]), Style.TIME),
    ]
    cargo = listed.without("Trip", "Hours late").series
    by_train = np.lexsort((listed["To"].astype(str), trip, leaves))
    return Listing("Loading lists", [*train, *cargo], listed.stands_for).take(by_train)


def service(plan: Plan) -> Listing:
    table = plan.problem.customers.table
    series = [
        Series("Customer", table["customer"]),
        Series("Orders", plan.problem.placed, Style.COUNT),
        Series("Promised", table["service_level"], Style.SHARE),
        Series("Expected", plan.on_time_share, Style.SHARE),
        Series("Cost", plan.late_beyond_promise * table["miss_cost"], Style.MONEY),
        Series("Promise", kept_or_missed(plan)),
    ]
    return Listing("Service", series).standing_for(CUSTOMERS.name, "Customer")


def costs(plan: Plan) -> Listing:
    """A row for each delay scenario, and a last one with their mean by chance, whose total is the plan's cost.

    Hire and missed promises are paid whichever week comes, so every row has them.
    """
    chance = plan.problem.chance
    by_term = {name: np.full(len(chance), amount) for name, amount in plan.terms.items()} | plan.costs

    def with_mean(values: Array) -> Floats:
        return np.append(values, chance @ values)

    series = [
        Series("Delay scenario", texts([*plan.problem.scenarios, EXPECTED])),
        Series("Chance", np.append(chance, 1), Style.SHARE),
        Series("Total", with_mean(np.sum(list(by_term.values()), axis=0)), Style.MONEY),
        *(Series(TERMS[name], with_mean(cost), Style.MONEY) for name, cost in by_term.items()),
        Series("Late orders", with_mean(plan.is_late.sum(axis=1)), Style.COUNT),
        Series("Trainsets", np.append(plan.needed.sum(axis=1), np.nan), Style.COUNT),
    ]
    return Listing("Delay scenarios", series).standing_for(SCENARIOS.name, "Delay scenario")


def delay_scenarios(plan: Plan) -> Listing:
    """The costs as they are exported: a row for each delay scenario and no other, and its own costs first."""
    listing = costs(plan).take(np.arange(len(plan.problem.scenarios)))
    last = [*(label for name, label in term_labels(plan).items() if name not in plan.costs), "Total"]
    return listing.arranged(*(series.heading for series in listing.series if series.heading not in last), *last)


def fallbacks(plan: Plan, scenarios: Iterable[int]) -> Listing:
    """What to do otherwise than in the base, the most pressing first, and which orders the delays make late."""
    problem = plan.problem
    customers = problem.orders.table["customer"]
    fate = fates(plan)
    rows: list[tuple[object, ...]] = []
    subjects = []  # Per row, its trip and its order.
    for scenario in scenarios:
        name = problem.scenarios[scenario]
        for trip in changed_trips(plan, scenario):
            leaves = plan.departure[scenario, trip] if plan.runs[scenario, trip] else None
            change = trip_change(plan, scenario, trip).capitalize()
            rows.append((name, f"Trip {problem.trips.names[trip]}", change, "", leaves, NEEDS[Need.REBOOK], "", ""))
            subjects.append((trip, NONE))
        for need, order, action, why in order_changes(plan, scenario):
            what = f"Order {problem.orders.names[order]}"
            rows.append((name, what, action, FATES[fate[scenario, order]], None, NEEDS[need], why, customers[order]))
            subjects.append((NONE, order))
    styles = headed(Style.TEXT, "Delay scenario", "What", "Do", "Result") | {"Leaves": Style.TIME}
    listing = Listing.of("Fallbacks", styles | headed(Style.TEXT, "Need", "Why", "Customer"), rows)
    trip_of_row, order_of_row = np.array(subjects, dtype=np.int64).reshape(-1, 2).T
    return listing.standing_for(TRIPS.name, trip_of_row).standing_for(ORDERS.name, order_of_row)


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
    styles = headed(Style.TEXT, "Delay scenario", "Order", "Why") | {"TEU": Style.COUNT}
    return Listing.of("Unserved", styles, rows).standing_for(ORDERS.name, "Order")
