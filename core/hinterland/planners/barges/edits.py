"""Changes by hand. Each gives the tables to store; the checker then says what it earns and breaks."""

from collections.abc import Collection, Iterable

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.barges.check import judge
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Call, Service
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load, Roundtrip
from hinterland.planners.barges.writing import call_row, calls_for, cargo_row, free_name, roundtrip_row
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Ints
from hinterland.tables.table import Table, Tables


def add_roundtrip(plan: Plan, service: Service, day: int) -> Tables:
    """It calls at the last inland port and the first sea port, until it is given other calls or cargo."""
    problem = plan.problem
    (added, trip) = _with_roundtrip(plan, service, day)
    first_sea = int(problem.is_sea[problem.downstream].argmax())
    return set_calls(
        added, trip, [Call(int(port), False) for port in problem.downstream[max(0, first_sea - 1) : first_sea + 1]]
    )


def drop_roundtrip(plan: Plan, trip: Roundtrip) -> Tables:
    """With its calls and its cargo."""
    return {name: _without(table, table.where(roundtrip=trip.name)) for name, table in plan.tables.items()}


def set_calls(plan: Plan, trip: Roundtrip, calls: Collection[Call]) -> Tables:
    """Cargo for a port that is no longer called goes ashore."""
    table = _without(
        plan.call_table, [row for call, row in zip(trip.calls, trip.call_rows, strict=True) if call not in calls]
    )
    for call in calls:
        table = table if call in trip.calls else table.with_row(**call_row(plan.problem, trip.name, call))
    after = Roundtrip(plan.problem, trip.service, trip.day, calls=sorted(calls, key=plan.problem.sailing_order))
    cargo = _without(plan.cargo_table, [load.row for load in trip.cargo if trip.ride(load) and not after.ride(load)])
    return plan.tables | {table.name: table, cargo.name: cargo}


def set_frequency(plan: Plan, service: Service) -> Tables:
    """The vessel's orders move to their new departures, and its own empties to the next one that sails."""
    problem = plan.problem
    trips = [trip for trip in plan.roundtrips.values() if trip.service.vessel == service.vessel]
    for trip in trips:
        plan = Plan(problem, drop_roundtrip(plan, trip))
    departures = problem.next_departure(service)
    for load in (load for trip in trips for load in trip.cargo if load.order != OWN_EMPTIES and departures[load.order]):
        plan = Plan(problem, _loaded(plan, service, int(departures[load.order]), load))
    for trip in trips:
        day = min(problem.departures(service), key=lambda day: (day - trip.day) % problem.cycle.days)
        for load in (load for load in trip.cargo if load.order == OWN_EMPTIES):
            plan = Plan(problem, _loaded(plan, service, day, load))
    return plan.tables


def put_ashore(plan: Plan, orders: Iterable[int]) -> Tables:
    rows = [load.row for order in orders for _, load in plan.parts.get(order, ())]
    return plan.tables | {plan.cargo_table.name: _without(plan.cargo_table, rows)}


def ship(plan: Plan, order: int, vessel: int, teu: int | None = None) -> Tables:
    """On the vessel's next departure, which is added if it does not sail yet, as are the calls."""
    problem = plan.problem
    service = next(
        (each for each in plan.services if each.vessel == vessel), Service(vessel, problem.frequencies[vessel][0])
    )
    if not (day := int(problem.next_departure(service)[order])):
        raise HinterlandError(
            f"{problem.orders.names[order]} cannot wait for the next departure of {problem.vessels.names[vessel]}."
        )
    load = Load(
        order,
        int(problem.origin[order]),
        int(problem.destination[order]),
        int(problem.size[order]) if teu is None else teu,
    )
    return _loaded(Plan(problem, put_ashore(plan, [order])), service, day, load)


def accept(plan: Plan, client: int) -> Tables:
    """Each of its orders that is ashore goes on the vessel that breaks the fewest rules, and then earns most."""
    problem = plan.problem
    for order in rows_of((problem.client == client) & (plan.carried == 0) & (problem.size > 0)):
        services = plan.services or [Service(vessel, each[0]) for vessel, each in enumerate(problem.frequencies)]
        tried = [
            judge(Plan(problem, ship(plan, order, s.vessel))) for s in services if problem.next_departure(s)[order]
        ]
        if not tried:
            raise HinterlandError(f"No vessel of this plan leaves in time for {problem.orders.names[order]}.")
        plan = min(tried, key=lambda verdict: (len(verdict.violations), -verdict.objective)).plan
    return plan.tables


def refuse(plan: Plan, client: int) -> Tables:
    return put_ashore(plan, rows_of(plan.problem.client == client))


def add_empties(plan: Plan, trip: Roundtrip | None, load: Load, day: int) -> Tables:
    """On a roundtrip, which gets the calls that it lacks, or else by truck on that day."""
    if trip:
        return _loaded(plan, trip.service, trip.day, load)
    return plan.tables | {plan.cargo_table.name: plan.cargo_table.with_row(**cargo_row(plan.problem, "", load, day))}


def lock(plan: Plan, trip: Roundtrip, is_locked: bool) -> Tables:
    """With its calls and its cargo."""
    cells = {"locked": "yes" if is_locked else "no"}
    return {name: table.put(table.where(roundtrip=trip.name), cells) for name, table in plan.tables.items()}


def _with_roundtrip(plan: Plan, service: Service, day: int) -> tuple[Plan, Roundtrip]:
    trip = Roundtrip(plan.problem, service, day, free_name(plan.roundtrip_table["roundtrip"].tolist()))
    added = Plan(
        plan.problem, plan.tables | {plan.roundtrip_table.name: plan.roundtrip_table.with_row(**roundtrip_row(trip))}
    )
    return added, added.roundtrips[trip.name]


def _loaded(plan: Plan, service: Service, day: int, load: Load) -> Tables:
    problem = plan.problem
    if (trip := next((t for t in plan.roundtrips.values() if (t.service, t.day) == (service, day)), None)) is None:
        plan, trip = _with_roundtrip(plan, service, day)
    if load.order == OWN_EMPTIES:
        is_up = bool(problem.km[load.destination] < problem.km[load.origin])
        needed = [Call(load.origin, is_up), Call(load.destination, is_up)]
    else:
        needed = calls_for(problem, [load])
    called = {call.port for call in trip.calls}
    lacking = (
        [] if trip.ride(load) else [call for call in needed if not (problem.is_sea[call.port] and call.port in called)]
    )
    cargo = plan.cargo_table.with_row(**cargo_row(problem, trip.name, load))
    return {**set_calls(plan, trip, list(dict.fromkeys([*trip.calls, *lacking]))), cargo.name: cargo}


def _without(table: Table, rows: list[int] | Ints) -> Table:
    if (table["locked"][np.asarray(rows, dtype=np.int64)] == "yes").any():
        raise HinterlandError(f"This would remove a locked row of {table.spec.label}. Unlock it first.")
    return table.without(rows)
