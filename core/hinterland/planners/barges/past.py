"""What has happened before now, and so is no longer for a solver or an edit to decide."""

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Problem
from hinterland.planners.barges.roundtrip import Roundtrip
from hinterland.planners.barges.tables import CALLS, CARGO, ROUNDTRIPS
from hinterland.planners.barges.writing import BY_TRUCK
from hinterland.tables.arrays import Bools, among
from hinterland.tables.table import Tables

Rows = dict[str, Bools]
"""By the name of each plan table, whether each of its rows is meant."""


def past(problem: Problem, plan: Tables) -> Tables | None:
    """All that has left, and the cargo that waits. None if nothing can have happened yet."""
    if problem.cycle.first_open_day == 1:
        return None
    reading = Plan(problem, plan)
    rows = departed_rows(reading)
    rows[CARGO.name] |= waiting_rows(reading)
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


def refuse_if_over(problem: Problem, day: int) -> None:
    if day < problem.cycle.first_open_day:
        raise HinterlandError(f"Nothing more can leave on {problem.cycle.day_words(day)}, which ended before now.")
