"""The judge of every plan."""

from collections.abc import Iterator

import numpy as np

from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.reasons import why_ashore, why_beyond_mending
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Roundtrip
from hinterland.planners.verdict import Finding, Verdict, rows_of
from hinterland.tables.arrays import Bools

_DECIMALS = 6
"""Money is rounded to these, so that the order of a sum does not show in the result."""


def judge(plan: Plan) -> Verdict[Plan]:
    """The profit of one cycle, its terms, and every rule that the plan breaks."""
    revenue = float(plan.problem.revenue @ (plan.carried > 0))
    costs = _costs(plan)
    profit = round(revenue - float(sum(costs.values())), _DECIMALS)
    terms = {name: round(float(amount), _DECIMALS) for name, amount in ({"revenue": revenue} | costs).items()}

    violations = [*plan.unreadable, *_timetable_violations(plan)]
    for trip in plan.roundtrips.values():
        violations += _route_violations(plan, trip)
        violations += _cargo_violations(plan, trip)
        violations += _limit_violations(plan, trip)
    violations += _order_violations(plan)
    violations += left_behind(plan, np.ones(len(plan.problem.orders), dtype=bool))
    violations += _balance_violations(plan)
    violations += stock_violations(plan)
    return Verdict(profit, terms, violations, plan, list(_fallback_rate_warnings(plan)))


def _costs(plan: Plan) -> dict[str, float]:
    problem = plan.problem
    by_trip = [trip.costs for trip in plan.roundtrips.values()]
    return {
        **{term: sum(costs[term] for costs in by_trip) for term in ("charter", "fuel", "entry", "handling")},
        "trucking": sum(truck.load.trucking_cost(problem) for truck in plan.trucks),
        "storage": float(plan.stock.sum(axis=1) @ problem.storage_cost * problem.cycle.period_days),
    }


def _timetable_violations(plan: Plan) -> Iterator[Finding]:
    problem = plan.problem
    table = plan.roundtrip_table
    first_trip_of = dict[int, Roundtrip]()
    taken = set[tuple[int, int]]()
    for trip in plan.roundtrips.values():
        vessel = trip.service.vessel
        name = problem.vessels.names[vessel]
        if vessel not in first_trip_of and len(first_trip_of) >= problem.max_vessels:
            yield Finding.at("fleet", table, trip.row, f"With {name}, more than {problem.max_vessels} vessels sail.")
        first_trip = first_trip_of.setdefault(vessel, trip)
        if first_trip.service != trip.service:
            yield Finding.at("frequency", table, trip.row, f"{name} has another frequency on {first_trip.name}.")

        days = problem.departures(trip.service)
        was_readable = table["day"][trip.row] == trip.day  # If not, it has its finding already.
        if was_readable and (trip.day not in days or (vessel, trip.day) in taken):
            message = f"{name} can leave once on each of the days {', '.join(map(str, days))}."
            yield Finding.at("departure", table, trip.row, message)
        taken.add((vessel, trip.day))


def _route_violations(plan: Plan, trip: Roundtrip) -> Iterator[Finding]:
    table = plan.roundtrip_table
    if not plan.problem.joins_inland_and_sea(trip.calls):
        yield Finding.at("route", table, trip.row, f"{trip.name} must call at an inland port and at a sea port.")
    sea_ports = [call.port for call in trip.calls if plan.problem.is_sea[call.port]]
    if len(set(trip.calls)) < len(trip.calls) or len(set(sea_ports)) < len(sea_ports):
        yield Finding.at("route", table, trip.row, f"{trip.name} calls at a port too often.")


def _cargo_violations(plan: Plan, trip: Roundtrip) -> Iterator[Finding]:
    problem = plan.problem
    ports = problem.ports.names
    interval = problem.interval(trip.service)
    for load in trip.cargo:
        if trip.ride(load) is None:
            message = f"{trip.name} does not call at {ports[load.origin]} and then at {ports[load.destination]}."
            yield Finding.at("called", plan.cargo_table, load.row, message)
        if load.order == OWN_EMPTIES:
            continue
        wait = (trip.day - problem.ready[load.order]) % problem.cycle.days
        longest_wait = min(interval - 1, problem.max_wait[load.order])
        if wait > longest_wait:
            name = problem.orders.names[load.order]
            message = f"{name} would wait {wait} days for {trip.name}, and may wait {longest_wait:g}."
            yield Finding.at("next-departure", plan.cargo_table, load.row, message)


def _limit_violations(plan: Plan, trip: Roundtrip) -> Iterator[Finding]:
    problem = plan.problem
    aboard = trip.on_board.sum(axis=1)
    if trip.most_on_board > trip.capacity:
        fullest = problem.ports.names[trip.calls[aboard.argmax()].port]
        message = f"{trip.name} leaves {fullest} with {aboard.max():g} TEU, and has room for {trip.capacity}."
        yield Finding.at("capacity", plan.roundtrip_table, trip.row, message)
    if trip.is_too_long:
        message = f"{trip.name} takes {trip.hours:.1f} hours, and has {trip.hours_available}."
        yield Finding.at("duration", plan.roundtrip_table, trip.row, message)


def _order_violations(plan: Plan) -> Iterator[Finding]:
    problem = plan.problem
    for order, parts in plan.parts.items():
        size = problem.size[order]
        teu = [load.teu for _, load in parts]
        is_allowed = (sum(teu) <= size) if problem.is_line else (teu == [size])
        if not is_allowed:
            message = f"{problem.orders.names[order]} has {size} TEU, and is carried as {' + '.join(map(str, teu))}."
            last_row = max(load.row for _, load in parts)
            yield Finding.at("order-quantity", plan.cargo_table, last_row, message)
        if problem.never_carry[order]:
            client = problem.clients[problem.client[order]]
            for trip, load in parts:
                message = f"{problem.orders.names[order]} is on {trip.name}, and {client} is never to be carried."
                yield Finding.at("never-carry", plan.cargo_table, load.row, message)


def left_behind(plan: Plan, orders: Bools) -> Iterator[Finding]:
    """Those of these orders that are ashore, although their client must be carried or is carried in part."""
    problem = plan.problem
    for order in rows_of(orders & problem.must_carry & (plan.ashore > 0)):
        client = problem.clients[problem.client[order]]
        message = f"{problem.orders.names[order]} is ashore, and {client} must be carried. {why_ashore(plan, order)}"
        yield Finding.at("must-carry", problem.orders.table, order, message)
    if problem.is_line:
        return
    has_cargo = problem.size > 0
    served_clients = problem.client[has_cargo & (plan.carried > 0)]
    is_missed = has_cargo & (plan.carried == 0) & np.isin(problem.client, served_clients)
    for order in rows_of(orders & is_missed & ~problem.must_carry):
        client = problem.clients[problem.client[order]]
        message = f"{problem.orders.names[order]} is left behind, while other orders of {client} sail."
        yield Finding.at("whole-client", problem.orders.table, order, message)


def _balance_violations(plan: Plan) -> Iterator[Finding]:
    ports = plan.problem.ports
    gain = plan.stock_change.sum(axis=1)
    for port in rows_of(gain != 0):
        verb = "gains" if gain[port] > 0 else "loses"
        message = f"{ports.names[port]} {verb} {abs(gain[port])} empty TEU in every cycle."
        yield Finding.at("balance", ports.table, port, message)


def stock_violations(plan: Plan) -> Iterator[Finding]:
    ports = plan.problem.ports
    most = plan.problem.max_stock
    stock = plan.stock
    for port, period in np.argwhere((stock < 0) | (stock > most[:, None])).tolist():
        limit = "below 0" if plan.stock[port, period] < 0 else f"above its {most[port]:g}"
        message = f"{ports.names[port]} ends period {period + 1} with {plan.stock[port, period]} empty TEU, {limit}."
        reason = why_beyond_mending(plan, port, period)
        yield Finding.at("stock", ports.table, port, f"{message} {reason}" if reason else message)


def _fallback_rate_warnings(plan: Plan) -> Iterator[Finding]:
    problem = plan.problem
    for ends in dict.fromkeys((truck.load.origin, truck.load.destination) for truck in plan.trucks):
        if problem.lacks_truck_rate[ends]:
            way = " to ".join(problem.ports.names[list(ends)])
            message = f"Trucks from {way} have no rate, and are priced at {problem.truck_rate[ends]:g} per TEU."
            yield Finding("fallback-rate", "barge_rates", None, message)
