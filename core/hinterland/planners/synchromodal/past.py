"""What has happened. There is one past, which is the base's, and every delay scenario shares it."""

import numpy as np

from hinterland.planners.synchromodal.problem import Problem
from hinterland.planners.synchromodal.tables import BASE, DEPARTURES, ROUTINGS
from hinterland.tables.arrays import Bools, among
from hinterland.tables.table import Table, Tables, table_in


def past_rows(problem: Problem, departures: Table, routings: Table) -> tuple[Bools, Bools]:
    """Per row of each table, whether it is a base trip that left before now, or a base order on such a trip."""
    times = departures["departure"]
    is_earlier = ~np.isnat(times) & problem.is_before_now(times.astype(np.int64))
    has_left = is_earlier & (departures["delay_scenario"] == BASE) & (departures["trip"] != "")
    is_aboard = among(routings["trip"], set(departures["trip"][has_left])) & (routings["delay_scenario"] == BASE)
    return has_left, is_aboard


def past(problem: Problem, plan: Tables) -> Tables | None:
    if problem.now is None:
        return None
    departures = table_in(plan, DEPARTURES)
    routings = table_in(plan, ROUTINGS)
    has_left, is_aboard = past_rows(problem, departures, routings)
    return {DEPARTURES.name: departures.take(has_left), ROUTINGS.name: routings.take(is_aboard)}
