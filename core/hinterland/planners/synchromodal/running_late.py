"""Lateness that has been reported. Unlike a delay scenario's, it is a fact, and holds in the base too."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import MINUTES_PER_HOUR, Problem
from hinterland.planners.synchromodal.tables import NOW, TRIPS
from hinterland.tables.cells import TIME_TYPE
from hinterland.tables.settings import with_settings
from hinterland.tables.shared import SETTINGS
from hinterland.tables.table import Tables


def with_late_trips(tables: Tables, trips: Sequence[int], *, out_h: float, back_h: float, now: datetime) -> Tables:
    """The input tables that change when these trips are now so late. It replaces what was reported of them before."""
    minutes = {
        "running_late_min": float(round(out_h * MINUTES_PER_HOUR)) or None,
        "returning_late_min": float(round(back_h * MINUTES_PER_HOUR)) or None,
    }
    return {
        TRIPS.name: tables[TRIPS.name].put(trips, minutes),
        SETTINGS.name: with_settings(tables, {NOW.name: now})[SETTINGS.name],
    }


def proposed_now(plan: Plan, trip: int) -> datetime:
    """For a report about this trip: the now that is set, or else the first minute at which the trip has left."""
    now = plan.problem.now
    moment = np.array(plan.departure[0, trip] + 1 if now is None else now).astype(TIME_TYPE).item()
    assert isinstance(moment, datetime)
    return moment


def reported_lateness(problem: Problem, trip: int) -> str:
    """In a few words; empty if there is none."""
    ways = {"late": problem.late[trip], "lost on the way back": problem.return_late[trip]}
    return ", ".join(f"{minutes / MINUTES_PER_HOUR:.3g} h {words}" for words, minutes in ways.items() if minutes)
