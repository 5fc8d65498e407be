"""What has happened before now, and so is no longer for a solver or an edit to decide."""

from dataclasses import replace

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Call, Problem
from hinterland.planners.barges.roundtrip import Roundtrip
from hinterland.planners.barges.tables import CALLS, CARGO, ROUNDTRIPS
from hinterland.planners.barges.writing import BY_TRUCK
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Bools, among
from hinterland.tables.table import Tables

Rows = dict[str, Bools]
"""By the name of each plan table, whether each of its rows is meant."""


def past(problem: Problem, plan: Tables) -> Tables | None:
    """All that has left, the cargo that waits, and the calls that hold a home. None if nothing can have happened."""
    if problem.cycle.first_open_day == 1:
        return None
    reading = Plan(problem, plan)
    rows = departed_rows(reading)
    rows[CARGO.name] |= waiting_rows(reading)
    rows[CALLS.name] |= home_rows(reading)
    return with_their_roundtrips(reading, rows)


def departed_rows(plan: Plan) -> Rows:
    """The roundtrips that have left, with their calls and cargo, and the trucks. Rows at fault are among them."""
    first_open_day = plan.problem.cycle.first_open_day
    trips = plan.roundtrip_table
    cargo = plan.cargo_table
    has_left = (trips["day"] >= 1) & (trips["day"] < first_open_day)
    names = trips["roundtrip"][has_left].tolist()
    is_truck = (cargo["roundtrip"] == BY_TRUCK) & (cargo["order"] == "")
    has_driven = is_truck & (cargo["day"] >= 1) & (cargo["day"] < first_open_day)
    return {
        ROUNDTRIPS.name: has_left,
        CALLS.name: among(plan.call_table["roundtrip"], names),
        CARGO.name: among(cargo["roundtrip"], names) | has_driven,
    }


def trucks_have_left(problem: Problem) -> Bools:
    """Per order, whether it is too late to choose between truck and barge, as a line does on the ready day."""
    return (problem.ready < problem.cycle.first_open_day) & problem.is_line


def waiting_rows(plan: Plan) -> Bools:
    """Per row of cargo, whether it is a line's order that has let its truck go, and waits for its roundtrip."""
    is_decided = trucks_have_left(plan.problem)
    rows = [
        load.row
        for order, parts in plan.parts.items()
        if is_decided[order]
        for trip, load in parts
        if not trip.has_left
    ]
    return np.isin(np.arange(len(plan.cargo_table)), rows)


def home_rows(plan: Plan) -> Bools:
    """Per call, whether it is still to be made because its vessel has sailed from that home without calling there.

    A home follows from the calls, so the first such call that can be made stays.
    """
    rows = []
    for vessel, home in plan.settled_homes.items():
        trips = [trip for trip in plan.roundtrips.values() if trip.service.vessel == vessel]
        at_home = [
            (trip, row)
            for trip in trips
            for call, row in zip(trip.calls, trip.call_rows, strict=True)
            if call.port == home
        ]
        if not any(trip.has_left for trip, _ in at_home):
            services = {trip.service for trip in trips if trip.has_left}
            rows += sorted(row for trip, row in at_home if trip.service in services and _can_sail(trip))[:1]
    return np.isin(np.arange(len(plan.call_table)), rows)


def _can_sail(trip: Roundtrip) -> bool:
    """Whether its day is a departure, and leaves the time to call at its home and at some sea port."""
    problem = trip.problem
    routes = ([Call(trip.home, is_up=False), Call(port, is_up=False)] for port in rows_of(problem.is_sea))
    has_time = any(not replace(trip, calls=calls, cargo=[]).is_too_long for calls in routes)
    return has_time and trip.day in problem.departures(trip.service)


def with_their_roundtrips(plan: Plan, rows: Rows) -> Tables:
    """These rows of the plan, and the roundtrips that they name."""
    tables = {name: table.take(rows[name]) for name, table in plan.tables.items()}
    named = {name for table in tables.values() for name in table["roundtrip"].tolist()}
    trips = plan.roundtrip_table
    return tables | {trips.name: trips.take(among(trips["roundtrip"], named))}


def refuse_if_left(trip: Roundtrip) -> None:
    if trip.has_left:
        day = trip.problem.cycle.day_words(trip.day)
        raise HinterlandError(f"{trip.name} left on {day}, before now, so its calls and cargo stay as they are.")


def keeping_homes(plan: Plan, edited: Tables) -> Tables:
    """The edited tables, unless they move the home of a vessel that has sailed."""
    problem = plan.problem
    homes = plan.settled_homes
    new_homes = Plan(problem, edited).settled_homes if homes else {}
    for vessel, home in homes.items():
        if new_homes.get(vessel) != home:
            port = problem.ports.names[home]
            raise HinterlandError(
                f"{problem.vessels.names[vessel]} has sailed from {port} before now, and keeps that home. "
                f"It must call at {port} on some roundtrip, and cannot call further upstream."
            )
    return edited


def refuse_if_over(problem: Problem, day: int) -> None:
    if day < problem.cycle.first_open_day:
        raise HinterlandError(f"Nothing more can leave on {problem.cycle.day_words(day)}, which ended before now.")
