"""Roundtrips and truck moves written as plan tables."""

from collections.abc import Container, Iterable, Sequence
from itertools import count

from hinterland.planners.barges.plan import Plan, Truck
from hinterland.planners.barges.problem import Call, Problem
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load, Roundtrip
from hinterland.planners.barges.tables import DIRECTIONS, OUTPUTS
from hinterland.tables.schema import Value
from hinterland.tables.table import Table, Tables, tables_from

Row = dict[str, Value]


def free_name(taken: Container[str]) -> str:
    return next(name for number in count(1) if (name := f"R{number}") not in taken)


def roundtrip_row(trip: Roundtrip) -> Row:
    vessel = trip.problem.vessels.names[trip.service.vessel]
    return {"roundtrip": trip.name, "vessel": vessel, "per_week": trip.service.per_week, "day": trip.day}


def call_row(problem: Problem, name: str, call: Call) -> Row:
    return {"roundtrip": name, "port": problem.ports.names[call.port], "direction": DIRECTIONS[call.is_up]}


def cargo_row(problem: Problem, name: str, load: Load, day: int | None = None) -> Row:
    if load.order != OWN_EMPTIES:
        return {"roundtrip": name, "order": problem.orders.names[load.order], "teu": load.teu}
    origin, destination = problem.ports.names[[load.origin, load.destination]]
    return {"roundtrip": name, "teu": load.teu, "origin": origin, "destination": destination, "day": day}


def calls_for(problem: Problem, cargo: Iterable[Load]) -> list[Call]:
    """Those that orders need. A sea port that lightens the vessel is called on the way down, and any other going up."""
    calls = set[Call]()
    taken_on = dict[int, int]()
    for load in cargo:
        is_import = bool(problem.is_sea[load.origin])
        inland, sea = (load.destination, load.origin) if is_import else (load.origin, load.destination)
        calls.add(Call(inland, is_import))
        taken_on[sea] = taken_on.get(sea, 0) + (load.teu if is_import else -load.teu)
    return sorted([*calls, *(Call(port, teu > 0) for port, teu in taken_on.items())], key=problem.sailing_order)


def beside(locked: Plan, roundtrips: Sequence[Roundtrip], trucks: Iterable[Truck]) -> Tables:
    """The locked rows as they are, and after them these. Their cargo is what comes on top of the locked cargo."""
    problem = locked.problem
    kept = {(trip.service, trip.day): trip for trip in locked.roundtrips.values()}
    rows: dict[str, list[Row]] = {spec.name: [] for spec in OUTPUTS}
    names = set(locked.roundtrip_table["roundtrip"].tolist())
    for trip in sorted(roundtrips, key=lambda trip: (trip.service, trip.day)):
        known = kept.get((trip.service, trip.day))
        trip.name = known.name if known else free_name(names)
        names.add(trip.name)
        rows["roundtrips"] += [] if known else [roundtrip_row(trip)]
        rows["calls"] += [
            call_row(problem, trip.name, call) for call in trip.calls if not known or call not in known.calls
        ]
        rows["barge_cargo"] += [cargo_row(problem, trip.name, load) for load in trip.cargo]
    rows["barge_cargo"] += [cargo_row(problem, "", load, day) for day, load in trucks]
    added: dict[str, Table] = tables_from(OUTPUTS, rows)
    return {name: table.appended(added[name]) for name, table in locked.tables.items()}
