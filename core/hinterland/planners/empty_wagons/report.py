"""A plan as sheets for people to read."""

from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np

from hinterland.planners.empty_wagons.plan import Plan, route_words
from hinterland.planners.empty_wagons.precheck import unavoidable_shortage
from hinterland.planners.empty_wagons.shortages import why_short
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
    sheets = (move_orders, trains, yard_sheets, week_board, balance, shortages)
    return [summary(plan, result), *(sheet(plan) for sheet in sheets)]


def summary(plan: Plan, result: Result) -> Summary:
    demand = int(plan.problem.demand.sum())
    missing = int(plan.missing.sum())
    week = [
        Figure("Wagons delivered", demand - int(plan.short.sum()), _COUNT, f"of {demand:,}"),
        Figure(
            "Wagons short", int(plan.short.sum()), _COUNT, f"{unavoidable_shortage(plan.problem).sum():,} in any plan"
        ),
        Figure("Trains", plan.trains, _COUNT),
        Figure("Reclassifications", plan.reclassifications, _COUNT),
        Figure("Not restocked", missing, _COUNT, f"the week {'cannot' if missing else 'can'} be repeated as it is"),
    ]
    sections = {"Cost": money_terms(result, TERMS, "Cost"), "The week": week}
    sections |= {"Against the best possible": against_best(result), "This plan": about_plan(result)}
    return Summary("Summary", "Empty wagons", sections)


def move_orders(plan: Plan) -> Listing:
    """What each yard sends off and takes in, day by day."""
    problem = plan.problem
    yards = plan.problem.yards.names
    rows = [
        (
            yards[here],
            day + 1,
            order,
            wagons,
            problem.types.names[wagon_type],
            yards[there],
            route_words(problem, route),
        )
        for day, wagon_type, route, wagons in plan.moves.values()
        for order, here, there in (("Send", route[0], route[-1]), ("Receive", route[-1], route[0]))
        if wagons
    ]
    rows.sort(key=lambda row: (row[0], row[1], row[2] != "Send", row[5]))
    styles = {"Yard": _TEXT, "Day": _COUNT, "Order": _TEXT, "Wagons": _COUNT}
    return Listing.of("Move orders", styles | headed(_TEXT, "Wagon type", "To or from", "Route"), rows)


def trains(plan: Plan) -> Listing:
    problem = plan.problem
    yards = plan.problem.yards.names
    groups = defaultdict[tuple[int, int, int], Counter[str]](Counter)
    for day, wagon_type, route, wagons in plan.moves.values():
        for start, end in pairwise(route):
            groups[day, start, end][f"{problem.types.names[wagon_type]} for {yards[route[-1]]}"] += wagons
    rows = []
    for (day, start, end), wagons in sorted(plan.on_link.items()):
        link = problem.links[start, end]
        on_board = ", ".join(f"{count} {words}" for words, count in (+groups[day, start, end]).most_common())
        fill = wagons / (link.trains(wagons) * link.max_wagons)
        rows.append((day + 1, yards[start], yards[end], link.trains(wagons), wagons, fill, on_board))
    styles = {"Day": _COUNT, "From": _TEXT, "To": _TEXT, "Trains": _COUNT, "Wagons": _COUNT}
    return Listing.of("Trains", styles | {"Fill": Style.SHARE, "On board": _TEXT}, rows)


def yard_sheets(plan: Plan) -> Listing:
    yards = plan.problem.yards.names
    links = plan.problem.links
    rows = [
        (yards[yard], day + 1, yards[before], yards[after], wagons, links[before, yard].trains(wagons))
        for (day, before, yard, after), wagons in plan.on_turn.items()
    ]
    styles = {"Yard": _TEXT, "Day": _COUNT} | headed(_TEXT, "Arriving from", "Departing to")
    return Listing.of("Yard sheets", styles | headed(_COUNT, "Wagons", "Reclassifications"), sorted(rows))


def measures(plan: Plan) -> dict[str, Ints]:
    """What the week board shows, each [day, yard, type]."""
    supply = plan.problem.supply.copy()
    supply[0] += plan.problem.opening
    flows = {"Supply": supply, "Departures": plan.leaving, "Arrivals": plan.arriving, "Demand": plan.problem.demand}
    return flows | {"Shortage": plan.short, "Stock": plan.stock}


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
    return Listing("Week board", series)


def balance(plan: Plan) -> Listing:
    problem = plan.problem
    columns = {
        "Opening stock": problem.opening.sum(axis=0),
        "Supply": problem.supply.sum(axis=(0, 1)),
        "Demand": problem.demand.sum(axis=(0, 1)),
        "Short": plan.short.sum(axis=(0, 1)),
        "Unavoidable": unavoidable_shortage(problem),
        "Closing stock": plan.stock[-1].sum(axis=0),
        "Not restocked": plan.missing.sum(axis=0),
    }
    series = [Series("Wagon type", problem.types.names), *(Series(*each, _COUNT) for each in columns.items())]
    return Listing("Balance", series).take(np.any(list(columns.values()), axis=0))


def shortages(plan: Plan, *, reasons: bool = True) -> Listing:
    """In the order of `np.argwhere(plan.short)`."""
    problem = plan.problem
    cells = np.nonzero(plan.short)
    series = [
        Series("Day", cells[0] + 1, _COUNT),
        Series("Yard", problem.yards.names[cells[1]]),
        Series("Wagon type", problem.types.names[cells[2]]),
        Series("Wanted", problem.demand[cells], _COUNT),
        Series("Short", plan.short[cells], _COUNT),
    ]
    if reasons:
        series.append(Series("Why", texts(why_short(plan, cell) for cell in zip(*cells, strict=True))))
    return Listing("Shortages", series)


def with_derived_columns(plan: Plan) -> Tables:
    """Every route is written out."""
    rows = list(plan.moves)
    routes = [move.route for move in plan.moves.values()]
    km = np.full(len(plan.table), np.nan)
    km[rows] = [plan.problem.km(route) for route in routes]
    table = plan.table.put(rows, {"route": Cells(texts(route_words(plan.problem, route) for route in routes))})
    return {table.name: table.with_derived(distance_km=km)}
