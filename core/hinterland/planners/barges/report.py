"""A plan as sheets for people to read."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hinterland.planners.barges import schedule
from hinterland.planners.barges.breaches import Breaches
from hinterland.planners.barges.headline import breakdown, left_to_gain, worth
from hinterland.planners.barges.measures import MEASURES, measures
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.reasons import why_ashore
from hinterland.planners.barges.roundtrip import OWN_EMPTIES
from hinterland.planners.result import Result
from hinterland.planners.scores import LEFT_TO_GAIN, Score, share_left
from hinterland.planners.summaries import about_plan, against_best
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Texts, texts, totals
from hinterland.tables.cells import Cells
from hinterland.tables.report import Figure, Listing, Report, Series, Style, Summary, headed
from hinterland.tables.table import Table, Tables

_DECIMALS = 3
"""Of the hours and km in an exported plan."""


def reports(plan: Plan, result: Result) -> list[Report]:
    trips = schedule.in_time_order(plan.roundtrips.values())
    sheets: list[Report] = [
        summary(plan, result),
        roundtrips(plan),
        schedule.calls(trips),
        schedule.load_and_discharge([move for trip in trips for move in schedule.moves(trip)]),
        orders(plan),
    ]
    if plan.problem.is_line:
        sheets += [stock(plan), trucks(plan)]
    else:
        sheets.append(clients(plan))
    if "service_types" in result.details:
        sheets.append(exported_service_types(result.details["service_types"]))
    return sheets


def summary(plan: Plan, result: Result) -> Summary:
    problem = plan.problem
    values = measures(plan)
    frequencies = [
        Figure(problem.vessels.names[service.vessel], service.per_week, Style.PLAIN, "roundtrips a week")
        for service in plan.services
    ]
    figures = [Figure(measure.label, values[name], measure.style, measure.note) for name, measure in MEASURES.items()]
    score = Score.of(result)
    of_cycle = worth(score.objective, "cycle", is_line=problem.is_line)
    of_week = worth(score.objective / problem.cycle.weeks, "week", is_line=problem.is_line)
    money = [*breakdown(score), replace(of_cycle, note=f"the cycle has {problem.cycle.days} days"), of_week]
    sections = {
        f"{'Cost' if problem.is_line else 'Profit'} of a cycle": money,
        "The service": [*frequencies, *figures],
        "Against the best possible": against_best(result, left_to_gain(score)),
        "This plan": about_plan(result),
    }
    return Summary("Summary", f"Barge service of {'a shipping line' if problem.is_line else 'an operator'}", sections)


def roundtrips(plan: Plan) -> Listing:
    """A row for each, as they leave. An order that is carried in parts, against the rules, shares out its freight."""
    problem = plan.problem
    broken = Breaches(plan).roundtrips
    rows = []
    for trip in schedule.in_time_order(plan.roundtrips.values()):
        freight = [load for load in trip.cargo if load.order != OWN_EMPTIES]
        revenue = sum(problem.revenue[load.order] * load.teu / plan.carried[load.order] for load in freight)
        cost = sum(trip.costs.values())
        when = schedule.clock(trip, 0), schedule.clock(trip, trip.hours)
        fill = trip.most_on_board / trip.capacity if trip.capacity else None
        load = trip.teu, trip.most_on_board, trip.capacity, fill
        money = revenue, cost, revenue - cost
        rows.append((trip.name, trip.vessel_name, *when, trip.hours, *load, *money, " ".join(broken[trip.name])))
    styles = headed(Style.TEXT, "Roundtrip", "Vessel", "Starts", "Ends") | {"Hours": Style.DECIMAL}
    styles |= headed(Style.COUNT, "TEU", "Most on board", "Capacity") | {"Fill": Style.SHARE}
    styles |= headed(Style.MONEY, "Revenue", "Cost", "Profit") | {"Broken rules": Style.TEXT}
    listing = Listing.of("Roundtrips", styles, rows).standing_for(problem.vessels.table.name, "Vessel")
    return listing.without("Revenue", "Profit") if problem.is_line else listing


def orders(plan: Plan) -> Listing:
    problem = plan.problem
    table = problem.orders.table
    every_order = range(len(problem.orders))
    carriers = [", ".join(trip.name for trip, _ in plan.parts.get(order, ())) for order in every_order]
    reasons = [why_ashore(plan, order) if plan.ashore[order] else "" for order in every_order]
    series = [
        Series("Order", table["order"]),
        Series("TEU", problem.size, Style.COUNT),
        Series("On", texts(carriers)),
        Series("Ashore", np.where(plan.ashore > 0, plan.ashore, np.nan), Style.COUNT),
        Series("From", table["origin"]),
        Series("To", table["destination"]),
        Series("Ready", problem.ready, Style.COUNT),
        Series("Client", table["client"]),
        Series("Why ashore", texts(reasons)),
        *_dates(plan, "Ready on", problem.ready.tolist()),
    ]
    return Listing("Orders", series).standing_for(table.name, "Order")


def _dates(plan: Plan, heading: str, days: Iterable[int]) -> list[Series]:
    """A series of these days, or none if the cycle has no dates."""
    cycle = plan.problem.cycle
    return [Series(heading, texts(map(cycle.day_words, days)))] if cycle.first_date else []


def clients(plan: Plan) -> Listing:
    """The margin is the freight less handling."""
    problem = plan.problem
    count = len(problem.clients)
    teu = totals(problem.client, problem.size, count)
    ashore = totals(problem.client, plan.ashore, count)
    margin = totals(problem.client, problem.revenue - problem.size * problem.order_handling_cost, count)
    reasons = {problem.client[order]: why_ashore(plan, order) for order in rows_of(plan.ashore > 0)}
    series = [
        Series("Client", problem.clients),
        Series("Answer", texts(map(_answer, teu, ashore))),
        Series("TEU", teu, Style.COUNT),
        Series("Margin", margin, Style.MONEY),
        Series("Per TEU", margin / np.maximum(teu, 1), Style.DECIMAL),
        Series("Why not", texts(reasons.get(client, "") for client in range(count))),
    ]
    rules = dict(zip(problem.client_rules["client"], problem.client_rules["carry"], strict=True))
    if rules:
        series.append(
            Series("Rule", texts(f"{rules[name]} carry" if name in rules else "" for name in problem.clients))
        )
    return Listing("Clients", series)


def _answer(teu: float, ashore: float) -> str:
    if ashore == 0:
        return "accepted"
    return "refused" if ashore == teu else "in part"


def stock(plan: Plan) -> Listing:
    ports = plan.problem.ports
    series = [
        Series("Port", ports.names),
        Series("Limit", ports.table["max_stock_teu"], Style.COUNT),
        Series("Opening", plan.opening_stock, Style.COUNT),
    ]
    series += [Series(f"After period {period}", teu, Style.COUNT) for period, teu in enumerate(plan.stock.T, start=1)]
    return Listing("Stock", series).standing_for(ports.table.name, "Port")


def trucks(plan: Plan) -> Listing:
    problem = plan.problem
    ports = problem.ports.names
    moves = sorted(plan.trucks)
    rows = []
    for day, load in moves:
        what = load.name(problem)
        rows.append((day, ports[load.origin], ports[load.destination], what, load.teu, load.trucking_cost(problem)))
    styles = {"Day": Style.COUNT, **headed(Style.TEXT, "From", "To", "What"), "TEU": Style.COUNT, "Cost": Style.MONEY}
    orders_moved = np.array([load.order for _, load in moves], dtype=np.int64)
    series = [*Listing.of("Trucks", styles, rows).series, *_dates(plan, "Date", (day for day, _ in moves))]
    return Listing("Trucks", series).standing_for(problem.orders.table.name, orders_moved)


def service_types(compared: Iterable[Mapping[str, Any]], *, is_line: bool) -> Listing:
    """From the rows that a result has under `service_types` in its details. A type without a plan has no figures."""
    sign = -1 if is_line else 1
    rows = []
    for row in compared:
        objective, bound = row["objective"], row["bound"]
        money = (None, None) if objective is None else (sign * objective, sign * row["weekly_objective"])
        left = None if objective is None or bound is None else share_left(objective, bound)
        rows.append((row["service"], *money, left, *(row.get(key) for key in MEASURES)))
    labels = [worth(0, span, is_line=is_line).label for span in ("cycle", "week")]
    styles = {"Service type": Style.TEXT, **headed(Style.MONEY, *labels), LEFT_TO_GAIN: Style.SHARE}
    return Listing.of("Service types", styles | {measure.label: measure.style for measure in MEASURES.values()}, rows)


def why_without_plan(compared: Sequence[Mapping[str, Any]]) -> Texts:
    """Per service type, why it has no figures; "" if it has."""
    best = max((row["objective"] for row in compared if row["objective"] is not None), default=-np.inf)

    def why(row: Mapping[str, Any]) -> str:
        if row["objective"] is not None:
            return ""
        return "Cannot beat the best" if row["bound"] is not None and row["bound"] <= best else "None was found"

    return texts(map(why, compared))


def exported_service_types(compared: Iterable[Mapping[str, Any]]) -> Listing:
    """With the headings that programs read, which are the same in both perspectives. "Gap" is what is left to gain."""
    listing = service_types(compared, is_line=False).without(worth(0, "cycle", is_line=False).label)
    series = [replace(one, heading="Gap") if one.heading == LEFT_TO_GAIN else one for one in listing.series]
    return replace(listing, series=series)


def with_derived_columns(plan: Plan) -> Tables:
    """A roundtrip's row gets its hours, days and km. Cargo on a barge gets its ports and its day."""
    tables = _derived_roundtrips(plan), plan.call_table.with_defaults(), _derived_cargo(plan).with_defaults()
    return {table.name: table for table in tables}


def _derived_roundtrips(plan: Plan) -> Table:
    hours, days, km = np.full((3, len(plan.roundtrip_table)), np.nan)
    for trip in plan.roundtrips.values():
        hours[trip.row] = round(trip.hours, _DECIMALS)
        days[trip.row] = trip.days
        km[trip.row] = round(trip.km, _DECIMALS)
    return plan.roundtrip_table.with_derived(hours=hours, days=days, km=km)


def _derived_cargo(plan: Plan) -> Table:
    ports = plan.problem.ports.names
    aboard = [(trip, load) for trip in plan.roundtrips.values() for load in trip.cargo]
    cells = {
        "origin": Cells(texts(ports[load.origin] for _, load in aboard)),
        "destination": Cells(texts(ports[load.destination] for _, load in aboard)),
        "day": Cells(np.array([trip.day for trip, _ in aboard], dtype=np.float64)),
    }
    return plan.cargo_table.put([load.row for _, load in aboard], cells)
