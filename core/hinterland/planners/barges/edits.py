"""Changes by hand. Each gives the tables to store; the checker then says what it earns and breaks."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.barges.check import judge
from hinterland.planners.barges.past import keeping_homes, refuse_if_left, refuse_if_over
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import NO_DEPARTURE, Call, Problem, Service
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load, Roundtrip, load_of
from hinterland.planners.barges.tables import CLIENT_RULES, DEMAND, MUST, NEVER
from hinterland.planners.barges.writing import (
    BY_TRUCK,
    call_row,
    calls_for,
    calls_lacking,
    cargo_row,
    free_name,
    roundtrip_row,
)
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Ints, among
from hinterland.tables.table import Table, Tables


def add_roundtrip(plan: Plan, service: Service, day: int) -> Tables:
    """It calls at the last inland port and the first sea port, until it is given other calls or cargo."""
    plan, trip = _with_roundtrip(plan, service, day)
    return set_calls(plan, trip, calls_lacking(plan.problem, []))


def drop_roundtrips(plan: Plan, trips: Collection[Roundtrip]) -> Tables:
    """With their calls and their cargo."""
    for trip in trips:
        refuse_if_left(trip)
    dropped = {name: _without(table, _rows_about(table, trips)) for name, table in plan.tables.items()}
    return keeping_homes(plan, dropped)


def set_calls(plan: Plan, trip: Roundtrip, calls: Collection[Call]) -> Tables:
    """Cargo for a port that is no longer called goes ashore."""
    refuse_if_left(trip)
    problem = plan.problem
    dropped_rows = [row for call, row in zip(trip.calls, trip.call_rows, strict=True) if call not in calls]
    call_table = _without(plan.call_table, dropped_rows)
    for call in calls:
        if call not in trip.calls:
            call_table = call_table.with_row(**call_row(problem, trip.name, call))
    changed = Roundtrip(problem, trip.service, trip.day, calls=sorted(calls, key=problem.sailing_order))
    stranded_rows = [load.row for load in trip.cargo if trip.ride(load) and not changed.ride(load)]
    return keeping_homes(plan, _replacing(plan, call_table, _without(plan.cargo_table, stranded_rows)))


def set_frequency(plan: Plan, service: Service) -> Tables:
    """The vessel's orders move to their new departures, and its own empties to the next one that sails."""
    problem = plan.problem
    trips = [trip for trip in plan.roundtrips.values() if trip.service.vessel == service.vessel]
    if any(trip.has_left for trip in trips):
        raise HinterlandError(
            f"{problem.vessels.names[service.vessel]} has sailed before now, so it keeps its frequency."
        )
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
        if day >= problem.cycle.first_open_day:
            plan = Plan(problem, _with_load(plan, service, day, load))
    return plan.tables


def put_ashore(plan: Plan, orders: Iterable[int]) -> Tables:
    orders = list(orders)
    for order in orders:
        for trip, _ in plan.parts.get(order, ()):
            refuse_if_left(trip)
    return _replacing(plan, _without(plan.cargo_table, plan.cargo_rows(orders)))


def ship(plan: Plan, order: int, vessel: int, teu: int | None = None) -> Tables:
    """Put an order, or so many TEU of it, on the vessel's next departure. That and its calls are added if need be."""
    problem = plan.problem
    service = _service_of(plan, vessel)
    day = problem.first_departure_from(service, int(problem.ready[order]))
    _refuse_if_locked_ashore(plan, order)
    without_it = Plan(problem, put_ashore(plan, [order]))
    return _with_load(without_it, service, day, load_of(problem, order, teu))


def ship_all(plan: Plan, orders: Iterable[int], vessel: int) -> Tables:
    """Each whole, on the departure that the vessel offers it."""
    for order in orders:
        plan = Plan(plan.problem, ship(plan, order, vessel))
    return plan.tables


def accept(plan: Plan, clients: Sequence[int]) -> Tables:
    """Each of their orders that is ashore goes on the vessel that breaks the fewest rules, and then earns most.

    A rule never to carry them is lifted.
    """
    problem = plan.problem
    is_barred = np.isin(problem.client, clients) & problem.never_carry
    rules = _with_rule(problem, problem.client[is_barred].tolist(), None) if is_barred.any() else {}
    for order in rows_of(np.isin(problem.client, clients) & (plan.carried == 0) & (problem.size > 0)):
        services = plan.services or [_service_of(plan, vessel) for vessel in range(len(problem.vessels))]
        first_open_day = problem.cycle.first_open_day
        in_time = [service for service in services if problem.next_departure(service)[order] >= first_open_day]
        if not in_time:
            raise HinterlandError(f"No vessel of this plan leaves in time for {problem.orders.names[order]}.")
        # If it is beyond the home of each, the first one refuses it and says why.
        in_reach = [service for service in in_time if not plan.beyond_home(service.vessel)[order]] or in_time
        verdicts = [judge(Plan(problem, ship(plan, order, service.vessel))) for service in in_reach]
        plan = min(verdicts, key=lambda verdict: (len(verdict.violations), -verdict.objective)).plan
    return {**plan.tables, **rules}


def refuse(plan: Plan, clients: Sequence[int]) -> Tables:
    """Their orders go ashore, and a rule keeps them there."""
    ashore = put_ashore(plan, rows_of(np.isin(plan.problem.client, clients)))
    return {**ashore, **_with_rule(plan.problem, clients, NEVER)}


def promise(plan: Plan, clients: Sequence[int]) -> Tables:
    """A rule that they must be carried. The plan stays as it is, for the next solve to make room."""
    return _with_rule(plan.problem, clients, MUST)


def leave_open(plan: Plan, clients: Sequence[int]) -> Tables:
    return _with_rule(plan.problem, clients, None)


def _with_rule(problem: Problem, clients: Sequence[int], carry: str | None) -> Tables:
    """The table of rules with this one for the clients, or with none."""
    names = dict.fromkeys(problem.clients[list(clients)].tolist())
    rules = problem.client_rules
    has_rule = np.flatnonzero(among(rules["client"], names))
    if carry is None:
        return {CLIENT_RULES.name: rules.without(has_rule)}
    rules = rules.put(has_rule, {"carry": carry})
    for name in names:
        if not len(rules.where(client=name)):
            rules = rules.with_row(client=name, carry=carry)
    return {CLIENT_RULES.name: rules}


def roll(plan: Plan, orders: Iterable[int]) -> Tables:
    """Each goes whole on the next roundtrip after its own that can take it, or failing that on the very next.

    It then counts as ready on that day, so no solve brings it back. An order ashore rolls on from its ready day.
    """
    for order in orders:
        problem = plan.problem
        _refuse_if_locked_ashore(plan, order)
        ashore = put_ashore(plan, [order])
        verdicts = []
        for trip in _later_sailings(plan, order):
            rolled = problem.with_orders(problem.orders.table.put([order], {"rolled_to_day": trip.day}))
            tables = _with_load(Plan(rolled, ashore), trip.service, trip.day, load_of(rolled, order))
            loaded = Plan(rolled, tables)
            verdicts += [judge(loaded), judge(Plan(rolled, _unloading_first(loaded, loaded.roundtrips[trip.name])))]
        plan = min(verdicts, key=lambda verdict: len(verdict.violations)).plan
    return {**plan.tables, DEMAND.name: plan.problem.orders.table}


def _unloading_first(plan: Plan, trip: Roundtrip) -> Tables:
    """The plan with the sea calls of a roundtrip in the order that keeps it lightest, as far as they are not locked."""
    problem = plan.problem
    needed = calls_for(problem, [load for load in trip.cargo if load.order != OWN_EMPTIES])
    directions = {call.port: call.direction for call in needed if problem.is_sea[call.port]}
    table = plan.call_table
    for call, row in zip(trip.calls, trip.call_rows, strict=True):
        if call.port in directions and table["locked"][row] != "yes":
            table = table.put([row], {"direction": directions[call.port]})
    return _replacing(plan, table)


def _later_sailings(plan: Plan, order: int) -> list[Roundtrip]:
    """In the order in which they leave. As the cycle repeats, those of its first days follow those of its last."""
    problem = plan.problem
    ready = int(problem.ready[order])

    def wait(trip: Roundtrip) -> int:
        return (trip.day - ready) % problem.cycle.days

    present_wait = max((wait(trip) for trip, _ in plan.parts.get(order, ())), default=-1)
    later = [trip for trip in plan.roundtrips.values() if wait(trip) > present_wait and not trip.has_left]
    if not later:
        raise HinterlandError(f"This cycle has no later sailing for {problem.orders.names[order]}.")
    # If it is beyond the home of each, the first one refuses it and says why.
    in_reach = [trip for trip in later if not plan.beyond_home(trip.service.vessel)[order]] or later
    return sorted(in_reach, key=wait)


def add_empties(plan: Plan, trip: Roundtrip | None, load: Load, day: int) -> Tables:
    """On a roundtrip, which gets the calls that it lacks, or else by truck on that day."""
    if trip:
        return _with_load(plan, trip.service, trip.day, load)
    refuse_if_over(plan.problem, day)
    return _replacing(plan, plan.cargo_table.with_row(**cargo_row(plan.problem, BY_TRUCK, load, day)))


def lock_roundtrips(plan: Plan, trips: Collection[Roundtrip], is_locked: bool) -> Tables:
    """With their calls and their cargo."""
    cells = {"locked": "yes" if is_locked else "no"}
    return {name: table.put(_rows_about(table, trips), cells) for name, table in plan.tables.items()}


def lock_orders(plan: Plan, orders: Collection[int], is_locked: bool) -> Tables:
    """Their own rows of cargo. What is ashore of an order is locked there by a row of 0 TEU."""
    problem = plan.problem
    cargo = plan.cargo_table.put(plan.cargo_rows(orders), {"locked": "yes" if is_locked else "no"})
    cargo = cargo.without([load.row for load in plan.ashore_locks() if load.order in orders])
    for order in orders:
        if is_locked and plan.ashore[order]:
            cargo = cargo.with_row(order=problem.orders.names[order], teu=0, locked="yes")
    return {cargo.name: cargo}


def _refuse_if_locked_ashore(plan: Plan, order: int) -> None:
    if plan.locked_ashore[order]:
        raise HinterlandError(f"{plan.problem.orders.names[order]} is locked ashore. Unlock it first.")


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
    refuse_if_over(plan.problem, day)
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
