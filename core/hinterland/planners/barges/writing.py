"""Roundtrips and truck moves written as plan tables."""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from itertools import count

from hinterland.planners.barges.plan import Plan, Truck
from hinterland.planners.barges.problem import Call, Problem
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load, Roundtrip
from hinterland.planners.barges.tables import CALLS, CARGO, OUTPUTS, ROUNDTRIPS
from hinterland.tables.schema import Value
from hinterland.tables.table import Tables, tables_from

Row = dict[str, Value]
BY_TRUCK = ""
"""In place of the name of a roundtrip."""


def free_name(taken: Container[str]) -> str:
    """The first of R1, R2 and so on that is not taken."""
    names = (f"R{number}" for number in count(1))
    return next(name for name in names if name not in taken)


def roundtrip_row(trip: Roundtrip) -> Row:
    vessel = trip.problem.vessels.names[trip.service.vessel]
    return {"roundtrip": trip.name, "vessel": vessel, "per_week": trip.service.per_week, "day": trip.day}


def call_row(problem: Problem, roundtrip: str, call: Call) -> Row:
    return {"roundtrip": roundtrip, "port": problem.ports.names[call.port], "direction": call.direction}


def cargo_row(problem: Problem, roundtrip: str, load: Load, day: int | None = None) -> Row:
    """Only empties that go BY_TRUCK have a day."""
    if load.order != OWN_EMPTIES:
        return {"roundtrip": roundtrip, "order": problem.orders.names[load.order], "teu": load.teu}
    origin, destination = problem.ports.names[[load.origin, load.destination]]
    return {"roundtrip": roundtrip, "teu": load.teu, "origin": origin, "destination": destination, "day": day}


def calls_for(problem: Problem, cargo: Iterable[Load]) -> list[Call]:
    """Those that orders need. A sea port that lightens the vessel is called on the way down, and any other going up."""
    calls = set[Call]()
    taken_on_at_sea = Counter[int]()
    for load in cargo:
        if problem.is_sea[load.origin]:
            calls.add(Call(load.destination, is_up=True))
            taken_on_at_sea[load.origin] += load.teu
        else:
            calls.add(Call(load.origin, is_up=False))
            taken_on_at_sea[load.destination] -= load.teu
    calls |= {Call(port, is_up=teu > 0) for port, teu in taken_on_at_sea.items()}
    return sorted(calls, key=problem.sailing_order)


def calls_lacking(problem: Problem, calls: Iterable[Call]) -> list[Call]:
    """What makes these a route: a call at the last inland port or the first sea port, if they lack its kind."""
    ports = problem.downstream.tolist()
    inland = [port for port in ports if not problem.is_sea[port]]
    sea = [port for port in ports if problem.is_sea[port]]
    kinds = {problem.is_sea[call.port] for call in calls}
    return [Call(port, is_up=False) for port in (*inland[-1:], *sea[:1]) if problem.is_sea[port] not in kinds]


def with_additions(plan: Plan, roundtrips: Sequence[Roundtrip], trucks: Iterable[Truck]) -> Tables:
    """The plan's rows as they are, and after them these roundtrips and trucks.

    A roundtrip on a departure that the plan has already adds its cargo, and the calls that are new, to that one.
    Each roundtrip is given its name.
    """
    problem = plan.problem
    existing = plan.by_departure
    names = set(plan.roundtrip_table["roundtrip"].tolist())
    roundtrip_rows: list[Row] = []
    call_rows: list[Row] = []
    cargo_rows: list[Row] = []
    for trip in sorted(roundtrips, key=lambda trip: (trip.service, trip.day)):
        if known := existing.get((trip.service, trip.day)):
            trip.name = known.name
            new_calls = [call for call in trip.calls if call not in known.calls]
        else:
            trip.name = free_name(names)
            names.add(trip.name)
            roundtrip_rows.append(roundtrip_row(trip))
            new_calls = trip.calls
        call_rows += [call_row(problem, trip.name, call) for call in new_calls]
        cargo_rows += [cargo_row(problem, trip.name, load) for load in trip.cargo]
    cargo_rows += [cargo_row(problem, BY_TRUCK, truck.load, truck.day) for truck in trucks]
    added = tables_from(OUTPUTS, {ROUNDTRIPS.name: roundtrip_rows, CALLS.name: call_rows, CARGO.name: cargo_rows})
    return {name: table.appended(added[name]) for name, table in plan.tables.items()}
