"""The judge of every plan."""

from collections.abc import Iterator

import numpy as np

from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import TOLERANCE_DAYS
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Roundtrip
from hinterland.planners.verdict import Finding, Verdict, rows_of


def judge(plan: Plan) -> Verdict[Plan]:
    problem = plan.problem
    trips = plan.roundtrips.values()
    cargo = [load for trip in trips for load in trip.cargo]
    costs = {
        "charter": sum(trip.days * problem.day_cost[trip.service.vessel] for trip in trips),
        "fuel": sum(trip.km * problem.km_cost[trip.service.vessel] for trip in trips),
        "entry": sum(problem.entry_cost[call.port] for trip in trips for call in trip.calls),
        "handling": sum(load.teu * problem.handling_cost[[load.origin, load.destination]].sum() for load in cargo),
        "trucking": sum(load.teu * problem.truck_rate[load.origin, load.destination] for _, load in plan.trucks),
        "storage": plan.stock.sum(axis=1) @ problem.ports.table["storage_cost"] * problem.cycle.period_days,
    }
    revenue = float(problem.revenue @ (plan.carried > 0))
    terms = {name: round(float(amount), 6) for name, amount in ({"revenue": revenue} | costs).items()}
    own = (finding for trip in trips for finding in _of_roundtrip(plan, trip))
    violations = [*plan.unreadable, *_timetable(plan), *own, *_orders(plan), *_stock(plan)]
    return Verdict(round(revenue - float(sum(costs.values())), 6), terms, violations, plan, list(_usual_rates(plan)))


def _timetable(plan: Plan) -> Iterator[Finding]:
    problem = plan.problem
    table = plan.roundtrip_table
    first = dict[int, Roundtrip]()
    taken = set[tuple[int, int]]()
    for trip in plan.roundtrips.values():
        vessel = trip.service.vessel
        name = problem.vessels.names[vessel]
        days = problem.departures(trip.service)
        if vessel not in first and len(first) >= problem.max_vessels:
            yield Finding.at("fleet", table, trip.row, f"With {name}, more than {problem.max_vessels} vessels sail.")
        if first.setdefault(vessel, trip).service != trip.service:
            yield Finding.at("frequency", table, trip.row, f"{name} has another frequency on {first[vessel].name}.")
        if table["day"][trip.row] == trip.day and (trip.day not in days or (vessel, trip.day) in taken):
            yield Finding.at(
                "departure", table, trip.row, f"{name} can leave once on each of the days {', '.join(map(str, days))}."
            )
        taken.add((vessel, trip.day))


def _of_roundtrip(plan: Plan, trip: Roundtrip) -> Iterator[Finding]:
    problem = plan.problem
    table = plan.roundtrip_table
    ports = plan.problem.ports.names
    sea = [call.port for call in trip.calls if problem.is_sea[call.port]]
    interval = problem.interval(trip.service)
    if not 0 < len(sea) < len(trip.calls):
        yield Finding.at("route", table, trip.row, f"{trip.name} must call at an inland port and at a sea port.")
    if len(set(trip.calls)) < len(trip.calls) or len(set(sea)) < len(sea):
        yield Finding.at("route", table, trip.row, f"{trip.name} calls at a port too often.")
    for load in trip.cargo:
        if trip.ride(load) is None:
            message = f"{trip.name} does not call at {ports[load.origin]} and then at {ports[load.destination]}."
            yield Finding.at("called", plan.cargo_table, load.row, message)
        if load.order != OWN_EMPTIES:
            wait = (trip.day - problem.ready[load.order]) % problem.cycle.days
            if wait > (longest := min(interval - 1, problem.max_wait[load.order])):
                name = problem.orders.names[load.order]
                message = f"{name} would wait {wait} days for {trip.name}, and may wait {longest:g}."
                yield Finding.at("next-departure", plan.cargo_table, load.row, message)
    aboard = trip.on_board.sum(axis=1)
    capacity = problem.capacity[trip.service.vessel]
    if aboard.max(initial=0) > capacity:
        fullest = ports[trip.calls[aboard.argmax()].port]
        message = f"{trip.name} leaves {fullest} with {aboard.max():g} TEU, and has room for {capacity}."
        yield Finding.at("capacity", table, trip.row, message)
    if trip.hours / 24 > interval + TOLERANCE_DAYS:
        yield Finding.at(
            "duration", table, trip.row, f"{trip.name} takes {trip.hours:.1f} hours, and has {24 * interval}."
        )


def _orders(plan: Plan) -> Iterator[Finding]:
    problem = plan.problem
    for order, parts in plan.parts.items():
        size = problem.size[order]
        teu = [load.teu for _, load in parts]
        if sum(teu) > size if problem.is_line else teu != [size]:
            message = f"{problem.orders.names[order]} has {size} TEU, and is carried as {' + '.join(map(str, teu))}."
            yield Finding.at("order-quantity", plan.cargo_table, parts[-1][1].row, message)
    served = problem.client[(plan.carried > 0) & (problem.size > 0)]
    left = (plan.carried == 0) & (problem.size > 0) & np.isin(problem.client, served) & (not problem.is_line)
    for order in rows_of(left):
        client = problem.clients[problem.client[order]]
        message = f"{problem.orders.names[order]} is left behind, while other orders of {client} sail."
        yield Finding.at("whole-client", problem.orders.table, order, message)


def _stock(plan: Plan) -> Iterator[Finding]:
    ports = plan.problem.ports
    most = plan.problem.max_stock
    gain = plan.change.sum(axis=1)
    for port in rows_of(gain != 0):
        message = (
            f"{ports.names[port]} {'gains' if gain[port] > 0 else 'loses'} {abs(gain[port])} empty TEU in every cycle."
        )
        yield Finding.at("balance", ports.table, port, message)
    for port, period in np.argwhere((plan.stock < 0) | (plan.stock > most[:, None])).tolist():
        limit = "below 0" if plan.stock[port, period] < 0 else f"above its {most[port]:g}"
        message = f"{ports.names[port]} ends period {period + 1} with {plan.stock[port, period]} empty TEU, {limit}."
        yield Finding.at("stock", ports.table, port, message)


def _usual_rates(plan: Plan) -> Iterator[Finding]:
    problem = plan.problem
    for ends in dict.fromkeys((load.origin, load.destination) for _, load in plan.trucks):
        if problem.lacks_truck_rate[ends]:
            way = " to ".join(problem.ports.names[list(ends)])
            message = f"Trucks from {way} have no rate, and are priced at {problem.truck_rate[ends]:g} per TEU."
            yield Finding("fallback-rate", "barge_rates", None, message)
