"""Changes by hand. Each gives the tables to store; the checker then says what it earns and breaks."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.barges.check import judge
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import NO_DEPARTURE, Call, Problem, Service
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load, Roundtrip, load_of
from hinterland.planners.barges.writing import BY_TRUCK, call_row, calls_for, cargo_row, free_name, roundtrip_row
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Ints, among
from hinterland.tables.editing import with_locks
from hinterland.tables.table import Table, Tables


def add_roundtrip(plan: Plan, service: Service, day: int) -> Tables:
    """It calls at the last inland port and the first sea port, until it is given other calls or cargo."""
    problem = plan.problem
    plan, trip = _with_roundtrip(plan, service, day)
    first_sea = int(problem.is_sea[problem.downstream].argmax())
    ports = problem.downstream[max(0, first_sea - 1) : first_sea + 1].tolist()
    return set_calls(plan, trip, [Call(port, is_up=False) for port in ports])


def drop_roundtrips(plan: Plan, trips: Collection[Roundtrip]) -> Tables:
    """With their calls and their cargo."""
    return {name: _without(table, _rows_about(table, trips)) for name, table in plan.tables.items()}


def set_calls(plan: Plan, trip: Roundtrip, calls: Collection[Call]) -> Tables:
    """Cargo for a port that is no longer called goes ashore."""
    problem = plan.problem
    dropped_rows = [row for call, row in zip(trip.calls, trip.call_rows, strict=True) if call not in calls]
    call_table = _without(plan.call_table, dropped_rows)
    for call in calls:
        if call not in trip.calls:
            call_table = call_table.with_row(**call_row(problem, trip.name, call))
    changed = Roundtrip(problem, trip.service, trip.day, calls=sorted(calls, key=problem.sailing_order))
    stranded_rows = [load.row for load in trip.cargo if trip.ride(load) and not changed.ride(load)]
    return _replacing(plan, call_table, _without(plan.cargo_table, stranded_rows))


def set_frequency(plan: Plan, service: Service) -> Tables:
    """The vessel's orders move to their new departures, and its own empties to the next one that sails."""
    problem = plan.problem
    trips = [trip for trip in plan.roundtrips.values() if trip.service.vessel == service.vessel]
    departures = problem.next_departure(service).tolist()
    orders = []
    empties = []
    plan = Plan(problem, drop_roundtrips(plan, trips))
    for trip in trips:
        for load in trip.cargo:
            if load.order == OWN_EMPTIES:
                empties.append((problem.first_departure_from(service, trip.day), load))
            elif departures[load.order] != NO_DEPARTURE:
                orders.append((departures[load.order], load))
    for day, load in (*orders, *empties):
        plan = Plan(problem, _with_load(plan, service, day, load))
    return plan.tables


def put_ashore(plan: Plan, orders: Iterable[int]) -> Tables:
    return _replacing(plan, _without(plan.cargo_table, plan.cargo_rows(orders)))


def ship(plan: Plan, order: int, vessel: int, teu: int | None = None) -> Tables:
    """Put an order, or so many TEU of it, on the vessel's next departure. That and its calls are added if need be."""
    problem = plan.problem
    service = _service_of(plan, vessel)
    day = problem.first_departure_from(service, int(problem.ready[order]))
    without_it = Plan(problem, put_ashore(plan, [order]))
    return _with_load(without_it, service, day, load_of(problem, order, teu))


def ship_all(plan: Plan, orders: Iterable[int], vessel: int) -> Tables:
    """Each whole, on the departure that the vessel offers it."""
    for order in orders:
        plan = Plan(plan.problem, ship(plan, order, vessel))
    return plan.tables


def accept(plan: Plan, clients: Sequence[int]) -> Tables:
    """Each of their orders that is ashore goes on the vessel that breaks the fewest rules, and then earns most."""
    problem = plan.problem
    for order in rows_of(np.isin(problem.client, clients) & (plan.carried == 0) & (problem.size > 0)):
        services = plan.services or [_service_of(plan, vessel) for vessel in range(len(problem.vessels))]
        in_time = [service for service in services if problem.next_departure(service)[order] != NO_DEPARTURE]
        if not in_time:
            raise HinterlandError(f"No vessel of this plan leaves in time for {problem.orders.names[order]}.")
        verdicts = [judge(Plan(problem, ship(plan, order, service.vessel))) for service in in_time]
        plan = min(verdicts, key=lambda verdict: (len(verdict.violations), -verdict.objective)).plan
    return plan.tables


def refuse(plan: Plan, clients: Sequence[int]) -> Tables:
    return put_ashore(plan, rows_of(np.isin(plan.problem.client, clients)))


def add_empties(plan: Plan, trip: Roundtrip | None, load: Load, day: int) -> Tables:
    """On a roundtrip, which gets the calls that it lacks, or else by truck on that day."""
    if trip:
        return _with_load(plan, trip.service, trip.day, load)
    return _replacing(plan, plan.cargo_table.with_row(**cargo_row(plan.problem, BY_TRUCK, load, day)))


def lock_roundtrips(plan: Plan, trips: Collection[Roundtrip], is_locked: bool) -> Tables:
    """With their calls and their cargo."""
    cells = {"locked": "yes" if is_locked else "no"}
    return {name: table.put(_rows_about(table, trips), cells) for name, table in plan.tables.items()}


def lock_orders(plan: Plan, orders: Iterable[int], is_locked: bool) -> Tables:
    """Only their own rows of cargo. An order that is ashore has none, and is passed over."""
    rows = plan.cargo_rows(orders)
    if not rows:
        raise HinterlandError("Only an order that is on board can be locked.")
    return with_locks(plan.cargo_table, rows, is_locked)


def _rows_about(table: Table, trips: Collection[Roundtrip]) -> Ints:
    return np.flatnonzero(among(table["roundtrip"], [trip.name for trip in trips]))


def _service_of(plan: Plan, vessel: int) -> Service:
    """As the vessel sails in the plan, or else at the first of its frequencies."""
    for service in plan.services:
        if service.vessel == vessel:
            return service
    return Service(vessel, plan.problem.frequencies[vessel][0])


def _with_roundtrip(plan: Plan, service: Service, day: int) -> tuple[Plan, Roundtrip]:
    """The plan with one more roundtrip, which has no calls yet; and that roundtrip."""
    name = free_name(plan.roundtrip_table["roundtrip"].tolist())
    row = roundtrip_row(Roundtrip(plan.problem, service, day, name))
    added = Plan(plan.problem, _replacing(plan, plan.roundtrip_table.with_row(**row)))
    return added, added.roundtrips[name]


def _with_load(plan: Plan, service: Service, day: int, load: Load) -> Tables:
    """The plan with a load on that departure, and with the roundtrip and the calls that this needs."""
    problem = plan.problem
    trip = plan.by_departure.get((service, day))
    if trip is None:
        plan, trip = _with_roundtrip(plan, service, day)
    calls = list(trip.calls)
    if not trip.ride(load):
        sea_ports_called = {call.port for call in trip.calls if problem.is_sea[call.port]}
        calls += [call for call in _calls_needed(problem, load) if call.port not in sea_ports_called]
    cargo = plan.cargo_table.with_row(**cargo_row(problem, trip.name, load))
    return {**set_calls(plan, trip, list(dict.fromkeys(calls))), cargo.name: cargo}


def _calls_needed(problem: Problem, load: Load) -> list[Call]:
    if load.order != OWN_EMPTIES:
        return calls_for(problem, [load])
    is_up = bool(problem.km[load.destination] < problem.km[load.origin])
    return [Call(load.origin, is_up), Call(load.destination, is_up)]


def _replacing(plan: Plan, *tables: Table) -> Tables:
    return plan.tables | {table.name: table for table in tables}


def _without(table: Table, rows: list[int] | Ints) -> Table:
    if (table["locked"][np.asarray(rows, dtype=np.int64)] == "yes").any():
        raise HinterlandError(f"This would remove a locked row of {table.spec.label}. Unlock it first.")
    return table.without(rows)
