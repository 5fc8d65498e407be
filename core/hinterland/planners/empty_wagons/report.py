"""A plan as sheets for people to read."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.balances import balance, deliveries, restocking, shortages
from hinterland.planners.empty_wagons.plan import Plan, route_words
from hinterland.planners.empty_wagons.precheck import unavoidable_shortage
from hinterland.planners.empty_wagons.yard_orders import link_rows, yard_orders
from hinterland.planners.result import Result
from hinterland.planners.summaries import about_plan, against_best, money_terms
from hinterland.tables.arrays import Ints, texts
from hinterland.tables.cells import Cells
from hinterland.tables.report import Figure, Listing, Report, Series, Style, Summary, headed
from hinterland.tables.table import Tables

TERMS = {
    "setup": "Running trains",
    "travel": "Wagon-km",
    "reclassification": "Reclassifying",
    "handling": "Handling",
    "shortage": "Shortage",
    "restock": "Opening stock not back",
}
_TEXT = Style.TEXT
_COUNT = Style.COUNT


def reports(plan: Plan, result: Result) -> list[Report]:
    sheets = (move_orders, trains, yard_sheets, week_board, balance, shortages, yard_orders, deliveries, restocking)
    return [summary(plan, result), *(with_dates(plan, sheet(plan)) for sheet in sheets)]


def with_dates(plan: Plan, sheet: Listing) -> Listing:
    """In a week that has dates, a sheet with days gets theirs as its last column."""
    calendar = plan.problem.calendar
    if calendar.start is None or all(series.heading != "Day" for series in sheet.series):
        return sheet
    return replace(sheet, series=[*sheet.series, Series("Date", calendar.dates(sheet["Day"] - 1), Style.DATE)])


def summary(plan: Plan, result: Result) -> Summary:
    demand = int(plan.problem.demand.sum())
    short = int(plan.short.sum())
    missing = int(plan.missing.sum())
    week = [
        Figure("Wagons delivered", demand - short, _COUNT, f"of {demand:,}"),
        Figure("Wagons short", short, _COUNT, f"{unavoidable_shortage(plan.problem).sum():,} in any plan"),
        Figure("Trains", plan.trains, _COUNT),
        Figure("Reclassifications", plan.reclassifications, _COUNT),
        Figure("Link moves", plan.link_moves, _COUNT, "one per wagon type, link and day"),
        Figure("Not restocked", missing, _COUNT, f"the week {'cannot' if missing else 'can'} be repeated as it is"),
    ]
    sections = {"Cost": money_terms(result, TERMS, "Cost"), "The week": week}
    sections |= {"Against the best possible": against_best(result), "This plan": about_plan(result)}
    return Summary("Summary", "Empty wagons", sections)


class _MoveOrder(NamedTuple):
    yard: str
    day: int
    order: str
    wagons: int
    wagon_type: str
    other_yard: str
    route: str


def move_orders(plan: Plan) -> Listing:
    """What each yard sends off and takes in, day by day."""
    problem = plan.problem
    orders: list[tuple[_MoveOrder, int]] = []
    for row, move in plan.moves.items():
        if move.wagons:
            send = _MoveOrder(
                yard=problem.yards.names[move.origin],
                day=move.day + 1,
                order="Send",
                wagons=move.wagons,
                wagon_type=problem.types.names[move.wagon_type],
                other_yard=problem.yards.names[move.destination],
                route=route_words(problem, move.route),
            )
            receive = send._replace(yard=send.other_yard, order="Receive", other_yard=send.yard)
            orders += [(send, row), (receive, row)]

    def sends_first(entry: tuple[_MoveOrder, int]) -> tuple[str, int, bool, str]:
        order, _ = entry
        return order.yard, order.day, order.order != "Send", order.other_yard

    orders.sort(key=sends_first)
    styles = {"Yard": _TEXT, "Day": _COUNT, "Order": _TEXT, "Wagons": _COUNT}
    styles |= headed(_TEXT, "Wagon type", "To or from", "Route")
    return (
        Listing.of("Move orders", styles, [order for order, _ in orders])
        .standing_for(plan.table.name, np.array([row for _, row in orders], dtype=np.int64))
        .standing_for("yards", "Yard")
    )


def trains(plan: Plan) -> Listing:
    """The trains on each link and day, with the groups on board."""
    problem = plan.problem
    yards = plan.problem.yards.names
    groups = defaultdict[tuple[int, int, int], Counter[tuple[int, int]]](Counter)
    for move in plan.moves.values():
        for start, end in pairwise(move.route):
            groups[move.day, start, end][move.wagon_type, move.destination] += move.wagons
    rows = []
    for (day, start, end), wagons in sorted(plan.on_link.items()):
        link = problem.links[start, end]
        on_board = ", ".join(
            f"{count} {problem.types.names[wagon_type]} for {yards[destination]}"
            for (wagon_type, destination), count in groups[day, start, end].most_common()
            if count
        )
        fill = wagons / (link.trains(wagons) * link.max_wagons)
        rows.append((day + 1, yards[start], yards[end], link.trains(wagons), wagons, fill, on_board))
    styles = {"Day": _COUNT, "From": _TEXT, "To": _TEXT, "Trains": _COUNT, "Wagons": _COUNT}
    link_row = link_rows(problem)
    links = np.array([link_row[start, end] for _, start, end in sorted(plan.on_link)], dtype=np.int64)
    return Listing.of("Trains", styles | {"Fill": Style.SHARE, "On board": _TEXT}, rows).standing_for("links", links)


def yard_sheets(plan: Plan) -> Listing:
    """What each yard has to shunt from one line to another."""
    yards = plan.problem.yards.names
    links = plan.problem.links
    rows = [
        (yards[yard], day + 1, yards[before], yards[after], wagons, links[before, yard].trains(wagons))
        for (day, before, yard, after), wagons in plan.on_turn.items()
    ]
    styles = {"Yard": _TEXT, "Day": _COUNT} | headed(_TEXT, "Arriving from", "Departing to")
    styles |= headed(_COUNT, "Wagons", "Reclassifications")
    return Listing.of("Yard sheets", styles, sorted(rows)).standing_for("yards", "Yard")


def measures(plan: Plan) -> dict[str, Ints]:
    """What the week board shows, each [day, yard, type]."""
    return {
        "Supply": plan.problem.supply_with_opening(),
        "Departures": plan.leaving,
        "Arrivals": plan.arriving,
        "Demand": plan.problem.demand,
        "Shortage": plan.short,
        "Stock": plan.stock,
    }


def week_board(plan: Plan) -> Listing:
    """Every day on which a yard sees a wagon or a demand. The supply of day 1 includes the opening stock."""
    problem = plan.problem
    totals = {name: wagons.sum(axis=2).T for name, wagons in measures(plan).items()}
    yards, days = np.nonzero(np.any(list(totals.values()), axis=0))
    room = problem.parking_m[days, yards]
    series = [
        Series("Yard", problem.yards.names[yards]),
        Series("Day", days + 1, _COUNT),
        *(Series(name, wagons[yards, days], _COUNT) for name, wagons in totals.items()),
        Series("Parked (m)", plan.parked_m[days, yards], _COUNT),
        Series("Parking (m)", np.where(np.isinf(room), np.nan, room), _COUNT),
    ]
    return Listing("Week board", series).standing_for("yards", "Yard")


def with_derived_columns(plan: Plan) -> Tables:
    """Every route is written out."""
    rows = list(plan.moves)
    routes = [move.route for move in plan.moves.values()]
    km = np.full(len(plan.table), np.nan)
    km[rows] = [plan.problem.km(route) for route in routes]
    table = plan.table.put(rows, {"route": Cells(texts(route_words(plan.problem, route) for route in routes))})
    return {table.name: table.with_derived(distance_km=km)}
