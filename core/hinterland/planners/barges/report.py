"""A plan as sheets for people to read."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.reasons import why_ashore
from hinterland.planners.barges.roundtrip import HANDLING, MOORING, OWN_EMPTIES, Roundtrip
from hinterland.planners.barges.tables import DIRECTIONS
from hinterland.planners.result import Result
from hinterland.planners.summaries import about_plan, against_best, money_terms
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import texts, totals
from hinterland.tables.cells import Cells
from hinterland.tables.report import Figure, Listing, Report, Series, Style, Summary, headed
from hinterland.tables.table import Tables

TERMS = {name: name.capitalize() for name in ("revenue", "charter", "fuel", "entry", "handling", "trucking", "storage")}
_TEXT = Style.TEXT
_COUNT = Style.COUNT
_SHARE = Style.SHARE
_MONEY = Style.MONEY
MEASURES = {
    "roundtrips_sailed": ("Sailed", _SHARE, "of the departures"),
    "time_used": ("Time used", _SHARE, "of the hours between departures"),
    "capacity_into_sea": ("Full to sea", _SHARE, "of the capacity, into the sea ports"),
    "capacity_out_of_sea": ("Full from sea", _SHARE, "of the capacity, out of them"),
    "weekly_teu": ("TEU a week", _COUNT, "by barge"),
    "share_empty": ("Empties", _SHARE, "of all TEU that move"),
    "share_by_barge": ("By barge", _SHARE, "of all TEU that move or are refused"),
}


def reports(plan: Plan, result: Result) -> list[Report]:
    own = [stock(plan), trucks(plan)] if plan.problem.is_line else [clients(plan)]
    compared = [service_types(result.details["service_types"])] if "service_types" in result.details else []
    return [summary(plan, result), schedule(plan.roundtrips.values()), orders(plan), *own, *compared]


def measures(plan: Plan) -> dict[str, float | None]:
    """Those of the thesis's Tables 3.1 to 3.9."""
    problem = plan.problem
    trips = list(plan.roundtrips.values())
    offered = sum(len(problem.departures(service)) for service in plan.services)
    capacity = sum(problem.capacity[trip.service.vessel] for trip in trips)
    by_barge = sum(load.teu for t in trips for load in t.cargo)
    by_truck = sum(load.teu for _, load in plan.trucks)
    loaded = problem.loaded.sum() if problem.is_line else problem.loaded @ (plan.carried > 0)
    ratios = (
        (len(trips), offered),
        (sum(trip.hours for trip in trips), sum(24 * problem.interval(trip.service) for trip in trips)),
        *((sum(trip.sea_loads[way] for trip in trips), capacity) for way in range(2)),
        (by_barge, problem.cycle.weeks),
        (by_barge + by_truck - loaded, by_barge + by_truck),
        (by_barge, by_barge + (by_truck if problem.is_line else plan.ashore.sum())),
    )
    return {
        name: round(float(part / whole), 4) if whole else None
        for name, (part, whole) in zip(MEASURES, ratios, strict=True)
    }


def summary(plan: Plan, result: Result) -> Summary:
    problem = plan.problem
    found = measures(plan)
    service = [
        Figure(problem.vessels.names[each.vessel], each.per_week, Style.PLAIN, "roundtrips a week")
        for each in plan.services
    ]
    service += [Figure(label, found[name], style, note) for name, (label, style, note) in MEASURES.items()]
    weekly = Figure(
        "Profit a week",
        (result.objective or 0) / problem.cycle.weeks,
        _MONEY,
        f"the cycle has {problem.cycle.days} days",
    )
    sections = {"Profit of a cycle": [*money_terms(result, TERMS, "Profit"), weekly], "The service": service}
    sections |= {"Against the best possible": against_best(result), "This plan": about_plan(result)}
    return Summary("Summary", f"Barge service of {'a shipping line' if problem.is_line else 'an operator'}", sections)


def clock(trip: Roundtrip, hours: float) -> str:
    day, minute = divmod(round(60 * (24 * trip.day + hours)), 1440)
    return f"day {day % trip.problem.cycle.days + 1}, {minute // 60:02}:{minute % 60:02}"


def schedule(trips: Iterable[Roundtrip]) -> Listing:
    rows = []
    for trip in trips:
        problem = trip.problem
        steps = list(trip.steps())
        times = zip(steps[MOORING::3], steps[HANDLING::3], strict=True)
        for call, (first, last), moved, aboard in zip(trip.calls, times, trip.moved, trip.on_board, strict=False):
            where = (
                trip.name,
                problem.vessels.names[trip.service.vessel],
                problem.ports.names[call.port],
                DIRECTIONS[call.is_up],
            )
            rows.append(
                (*where, clock(trip, first.start_h), clock(trip, last.end_h), moved[1].sum(), moved[0].sum(), *aboard)
            )
    styles = headed(_TEXT, "Roundtrip", "Vessel", "Port", "Way", "Arrives", "Leaves")
    return Listing.of(
        "Sailing schedule", styles | headed(_COUNT, "Unload", "Load", "Loaded on board", "Empty on board"), rows
    )


def orders(plan: Plan) -> Listing:
    problem = plan.problem
    table = plan.problem.orders.table
    every = range(len(plan.problem.orders))
    series = [
        Series("Order", table["order"]),
        Series("TEU", problem.size, _COUNT),
        Series("On", texts(", ".join(trip.name for trip, _ in plan.parts.get(order, ())) for order in every)),
        Series("Ashore", np.where(plan.ashore > 0, plan.ashore, np.nan), _COUNT),
        Series("From", table["origin"]),
        Series("To", table["destination"]),
        Series("Ready", problem.ready, _COUNT),
        Series("Client", table["client"]),
        Series("Why ashore", texts(why_ashore(plan, order) if plan.ashore[order] else "" for order in every)),
    ]
    return Listing("Orders", series)


def clients(plan: Plan) -> Listing:
    """The margin is the freight less handling."""
    problem = plan.problem
    margin = problem.revenue - problem.size * problem.order_handling_cost
    teu, earns, left = (
        totals(problem.client, each, len(problem.clients)) for each in (problem.size, margin, plan.ashore)
    )
    why = {problem.client[order]: why_ashore(plan, order) for order in rows_of(plan.ashore > 0)}
    series = [
        Series("Client", problem.clients),
        Series("Answer", texts(("accepted", "in part", "refused"))[(left > 0) * (1 + (left == teu))]),
        Series("TEU", teu, _COUNT),
        Series("Margin", earns, _MONEY),
        Series("Per TEU", earns / np.maximum(teu, 1), Style.DECIMAL),
        Series("Why not", texts(why.get(client, "") for client in range(len(teu)))),
    ]
    return Listing("Clients", series)


def stock(plan: Plan) -> Listing:
    ports = plan.problem.ports
    closing = [Series(f"After period {period + 1}", teu, _COUNT) for period, teu in enumerate(plan.stock.T)]
    known = [Series("Limit", ports.table["max_stock_teu"], _COUNT), Series("Opening", plan.opening, _COUNT)]
    return Listing("Stock", [Series("Port", ports.names), *known, *closing])


def trucks(plan: Plan) -> Listing:
    problem = plan.problem
    ports = plan.problem.ports.names
    rows = [
        (
            day,
            ports[origin],
            ports[end],
            "empties" if order == OWN_EMPTIES else problem.orders.names[order],
            teu,
            teu * problem.truck_rate[origin, end],
        )
        for day, (order, origin, end, teu, _) in sorted(plan.trucks)
    ]
    return Listing.of(
        "Trucks", {"Day": _COUNT} | headed(_TEXT, "From", "To", "What") | {"TEU": _COUNT, "Cost": _MONEY}, rows
    )


def service_types(compared: Iterable[Mapping[str, Any]]) -> Listing:
    styles = {"Service type": _TEXT, "Profit a week": _MONEY, "Gap": _SHARE} | {
        label: style for label, style, _ in MEASURES.values()
    }
    rows = [[each.get(name) for name in ("service", "weekly_objective", "gap", *MEASURES)] for each in compared]
    return Listing.of("Service types", styles, rows)


def with_derived_columns(plan: Plan) -> Tables:
    """An order's row gets its ports, and cargo on a barge its day."""
    derived = np.full((3, len(plan.roundtrip_table)), np.nan)
    cargo = plan.cargo_table
    for trip in plan.roundtrips.values():
        derived[:, trip.row] = round(trip.hours, 3), trip.days, round(trip.km, 3)
    aboard = np.array(
        [
            (load.row, load.origin, load.destination, trip.day)
            for trip in plan.roundtrips.values()
            for load in trip.cargo
        ],
        dtype=np.int64,
    )
    rows, origins, destinations, days = aboard.reshape(-1, 4).T
    names = plan.problem.ports.names
    cargo = cargo.put(
        rows,
        {
            "origin": Cells(names[origins]),
            "destination": Cells(names[destinations]),
            "day": Cells(days.astype(np.float64)),
        },
    )
    roundtrips = plan.roundtrip_table.with_derived(hours=derived[0], days=derived[1], km=derived[2])
    return {table.name: table for table in (roundtrips, plan.call_table.with_defaults(), cargo.with_defaults())}
