"""A plan as sheets for people to read."""

from collections.abc import Iterable

import numpy as np

from hinterland.planners.result import Result
from hinterland.planners.summaries import about_plan, against_best, money_terms
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import NONE
from hinterland.planners.synchromodal.reasons import why_unserved
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Ints, Texts, texts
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
FATES = ("on time", "trucked", "late", "unserved")
_TEXT = Style.TEXT
_COUNT = Style.COUNT


def reports(plan: Plan, result: Result) -> list[Report]:
    base = [trips(plan, 0), contracts(plan, 0), orders(plan, 0)]
    fallback = fallbacks(plan, range(1, len(plan.problem.scenarios)))
    return [summary(plan, result), *base, service(plan), costs(plan), fallback, unserved(plan)]


def summary(plan: Plan, result: Result) -> Summary:
    problem = plan.problem
    chance = plan.problem.chance
    week = [
        Figure("Base trips", int(plan.runs[0].sum()), _COUNT, f"of {len(problem.trips):,}"),
        Figure("Trainsets hired", int(plan.hired.sum()), _COUNT, f"beside {problem.owned.sum():,} owned"),
        Figure("Cancelled trips", float(chance @ plan.cancelled.sum(axis=1)), Style.DECIMAL, "expected"),
        Figure("Unserved TEU", float(chance @ (~plan.rides @ problem.size)), Style.DECIMAL, "expected"),
        Figure("On time", on_time(plan), Style.SHARE, "expected; each fallback knows its week's delays in advance"),
        Figure("Promises missed", int(plan.is_missed.sum()), _COUNT, f"of {len(problem.customers):,}"),
    ]
    sections = {"Expected cost": money_terms(result, TERMS, "Expected cost"), "The week": week}
    sections |= {"Against the best possible": against_best(result), "This plan": about_plan(result)}
    return Summary("Summary", "Delay-proof train services", sections)


def on_time(plan: Plan) -> float:
    return 1 - float(plan.expected_late.sum()) / max(len(plan.problem.orders), 1)


def fates(plan: Plan) -> Ints:
    """[scenario, order]: a place in FATES."""
    return np.select([~plan.rides, plan.is_late, plan.lane != NONE], [3, 2, 1], 0)


def trip_change(plan: Plan, scenario: int, trip: int) -> str:
    """What it does otherwise than in the base."""
    if plan.cancelled[scenario, trip]:
        return "cancelled"
    hours = (plan.departure[scenario, trip] - plan.departure[0, trip]) / 60
    return (
        f"leaves {abs(hours):.3g} h {'later' if hours > 0 else 'earlier'}"
        if hours and plan.runs[scenario, trip]
        else ""
    )


def trips(plan: Plan, scenario: int) -> Listing:
    problem = plan.problem
    runs = plan.runs[scenario]
    leaves, arrives = (
        np.where(runs, times[scenario].astype(TIME_TYPE), np.datetime64("NaT"))
        for times in (plan.departure, plan.arrival)
    )
    notes = texts(
        trip_change(plan, scenario, trip) or ("" if runs[trip] else "does not run") for trip in range(len(runs))
    )
    series = [
        Series("Trip", problem.trips.names),
        Series("Load (TEU)", np.where(runs, plan.load[scenario], np.nan), _COUNT),
        Series("Capacity", problem.capacity, _COUNT),
        Series("Note", notes),
        Series("Leaves", leaves, Style.TIME),
        Series("Arrives", arrives, Style.TIME),
    ]
    return Listing("Trips", series)


def contracts(plan: Plan, scenario: int) -> Listing:
    problem = plan.problem
    lines = plan.problem.lines.table
    columns = {"Trips": plan.trips_run[scenario], "Fewest": lines["min_trips"], "Most": lines["max_trips"]}
    columns["Load (TEU)"] = np.bincount(problem.line, plan.load[scenario], len(lines))
    return Listing(
        "Contracts", [Series("Line", problem.lines.names), *(Series(*each, _COUNT) for each in columns.items())]
    )


def orders(plan: Plan, scenario: int) -> Listing:
    table = plan.problem.orders.table
    series = [
        Series("Order", table["order"]),
        Series("TEU", table["size_teu"], _COUNT),
        Series("To", table["destination"]),
        Series("Trip", _trip_names(plan)[plan.decisions.trip[scenario]]),
        Series("Result", texts(FATES)[fates(plan)[scenario]]),
        Series("Customer", table["customer"]),
    ]
    return Listing("Orders", series)


def service(plan: Plan) -> Listing:
    problem = plan.problem
    table = plan.problem.customers.table
    series = [
        Series("Customer", table["customer"]),
        Series("Orders", problem.placed, _COUNT),
        Series("Promised", table["service_level"], Style.SHARE),
        Series("Expected", plan.on_time_share, Style.SHARE),
        Series("Cost", np.maximum(0, plan.expected_late - problem.allowed_late) * table["miss_cost"], Style.MONEY),
    ]
    return Listing("Service", series)


def costs(plan: Plan) -> Listing:
    series = [Series("Delay scenario", plan.problem.scenarios), Series("Chance", plan.problem.chance, Style.SHARE)]
    series += [Series(TERMS[name], cost, Style.MONEY) for name, cost in plan.costs.items()]
    counts = {"Late orders": plan.is_late.sum(axis=1), "Trainsets": plan.needed.sum(axis=1)}
    return Listing("Delay scenarios", [*series, *(Series(*each, _COUNT) for each in counts.items())])


def fallbacks(plan: Plan, scenarios: Iterable[int]) -> Listing:
    """What to do otherwise than in the base, and which orders are late because of the delays."""
    problem = plan.problem
    (slot, trip) = plan.decisions
    names = _trip_names(plan)
    fate = fates(plan)
    rows: list[tuple[object, ...]] = []
    for s in scenarios:
        for t in rows_of(slot[s] != slot[0]):
            leaves = plan.departure[s, t] if plan.runs[s, t] else None
            rows.append((problem.scenarios[s], f"Trip {names[t]}", trip_change(plan, s, t).capitalize(), "", leaves))
        for o in rows_of((trip[s] != trip[0]) | (plan.is_late[s] > plan.is_late[0])):
            old = names[trip[0, o]]
            new = names[trip[s, o]]
            what = (
                f"Stays on {old}"
                if old == new
                else f"Take off {old}"
                if not new
                else f"Put on {new}" + f", not {old}" * bool(old)
            )
            rows.append((problem.scenarios[s], f"Order {problem.orders.names[o]}", what, FATES[fate[s, o]], None))
    return Listing.of(
        "Fallbacks", headed(_TEXT, "Delay scenario", "What", "Do", "Result") | {"Leaves": Style.TIME}, rows
    )


def unserved(plan: Plan) -> Listing:
    problem = plan.problem
    rows = [
        (
            problem.scenarios[scenario],
            problem.orders.names[order],
            why_unserved(plan, scenario, order),
            problem.size[order],
        )
        for scenario, order in np.argwhere(plan.decisions.trip == NONE).tolist()
        if not scenario or plan.decisions.trip[0, order] != NONE
    ]
    return Listing.of("Unserved", headed(_TEXT, "Delay scenario", "Order", "Why") | {"TEU": _COUNT}, rows)


def _trip_names(plan: Plan) -> Texts:
    return np.append(plan.problem.trips.names, "")
