"""The roundtrips in time: when each calls where, and what crosses the quay there."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.problem import HOURS_PER_DAY
from hinterland.planners.barges.roundtrip import (
    HANDLING,
    LOADING,
    MOORING,
    OWN_EMPTIES,
    UNLOADING,
    Load,
    Roundtrip,
)
from hinterland.planners.barges.tables import DEMAND
from hinterland.tables.report import Listing, Style, headed

_MINUTES_PER_HOUR = 60
_MINUTES_PER_DAY = HOURS_PER_DAY * _MINUTES_PER_HOUR
DISCHARGE = "Discharge"
LOAD = "Load"
NO_CALL = "No call for it"


class Move(NamedTuple):
    """A load crossing the quay. One that the calls do not serve has no `call`, and its `action` says so."""

    trip: Roundtrip
    call: int | None
    action: str
    load: Load


def clock(trip: Roundtrip, hours: float) -> str:
    """The date or day, and the time, so many hours after the roundtrip leaves.

    Midnight is written as 24:00 of the day that it ends, so a roundtrip of day 6 reads "day 6" here as in its table.
    """
    minutes = trip.day * _MINUTES_PER_DAY + round(_MINUTES_PER_HOUR * hours)
    days_past = (minutes - 1) // _MINUTES_PER_DAY
    hour, minute = divmod(minutes - days_past * _MINUTES_PER_DAY, _MINUTES_PER_HOUR)
    cycle = trip.problem.cycle
    if cycle.first_date:
        return f"{cycle.day_words(days_past + 1)}, {hour:02}:{minute:02}"
    cycles_past, day = divmod(days_past, cycle.days)
    return f"day {day + 1}{' (next cycle)' if cycles_past else ''}, {hour:02}:{minute:02}"


def in_time_order(trips: Iterable[Roundtrip]) -> list[Roundtrip]:
    return sorted(trips, key=lambda trip: (trip.day, trip.service.vessel))


def call_times(trip: Roundtrip) -> list[tuple[str, str]]:
    """Per call, when the vessel arrives and when it leaves."""
    steps = list(trip.steps())
    arrivals = [clock(trip, step.start_h) for step in steps if step.activity == MOORING]
    departures = [clock(trip, step.end_h) for step in steps if step.activity == HANDLING]
    return list(zip(arrivals, departures, strict=True))


def hours_into_cycle(trip: Roundtrip, call: int) -> float:
    """When the vessel arrives for that call, from the start of day 1. It may be in the next cycle."""
    arrivals = [step.start_h for step in trip.steps() if step.activity == MOORING]
    return HOURS_PER_DAY * trip.day + arrivals[call]


def _overload_note(aboard: float, capacity: int) -> str:
    return f"{aboard - capacity:g} TEU too many" if aboard > capacity else ""


def calls(trips: Iterable[Roundtrip]) -> Listing:
    """A row for each call, roundtrip after roundtrip as they leave."""
    rows = []
    for trip in in_time_order(trips):
        problem = trip.problem
        for place, (call, when) in enumerate(zip(trip.calls, call_times(trip), strict=True)):
            where = trip.name, trip.vessel_name, problem.ports.names[call.port], call.direction
            handled = trip.moved[place, UNLOADING].sum(), trip.moved[place, LOADING].sum()
            aboard = trip.on_board[place].sum()
            against_limit = aboard, trip.capacity, _overload_note(aboard, trip.capacity)
            rows.append((*where, *when, *handled, *trip.on_board[place], *against_limit))
    styles = headed(Style.TEXT, "Roundtrip", "Vessel", "Port", "Way", "Arrives", "Leaves")
    styles |= headed(Style.COUNT, "Unload", "Load", "Loaded on board", "Empty on board", "On board", "Capacity")
    return Listing.of("Sailing schedule", styles | {"Note": Style.TEXT}, rows)


def moves(trip: Roundtrip) -> Iterator[Move]:
    """In the order of the work: call by call, and at each first what is discharged."""
    rides = [(load, trip.ride(load)) for load in trip.cargo]
    for call in range(len(trip.calls)):
        yield from (Move(trip, call, DISCHARGE, load) for load, legs in rides if legs and legs.stop == call)
        yield from (Move(trip, call, LOAD, load) for load, legs in rides if legs and legs.start == call)
    yield from (Move(trip, None, NO_CALL, load) for load, legs in rides if not legs)


def load_and_discharge(listed: Sequence[Move]) -> Listing:
    """A row for each of these moves."""
    rows = []
    times: dict[Roundtrip, list[tuple[str, str]]] = {}
    for trip, call, action, load in listed:
        problem = trip.problem
        ports = problem.ports.names
        if trip not in times:
            times[trip] = call_times(trip)
        port = arrives = ""
        if call is not None:
            port = ports[trip.calls[call].port]
            arrives, _ = times[trip][call]
        client = "" if load.order == OWN_EMPTIES else problem.orders.table["client"][load.order]
        loaded = load.loaded_teu(problem)
        what = load.name(problem), client, ports[load.origin], ports[load.destination], loaded, load.teu - loaded
        rows.append((trip.name, trip.vessel_name, port, arrives, action, *what))
    styles = headed(Style.TEXT, "Roundtrip", "Vessel", "Port", "Arrives", "Do", "Order", "Client", "From", "To")
    listing = Listing.of("Load and discharge", styles | headed(Style.COUNT, "Loaded TEU", "Empty TEU"), rows)
    return listing.standing_for(DEMAND.name, np.array([move.load.order for move in listed], dtype=np.int64))
