"""Changes by hand, in one delay scenario or in all. A change to the base reaches those that follow it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.synchromodal.check import obstacle
from hinterland.planners.synchromodal.plan import Plan, Sheet
from hinterland.planners.synchromodal.problem import NONE, Decisions
from hinterland.planners.synchromodal.week import Week
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Bools, Ints
from hinterland.tables.editing import with_locks
from hinterland.tables.table import Tables

EVERYWHERE = -1
"""As a delay scenario."""


class Option(NamedTuple):
    trip: int
    cost: float
    late: float
    """The change in expected late orders."""


def set_slot(plan: Plan, scenario: int, trip: int, slot: int) -> Tables:
    """NONE cancels the trip. Its orders then move to the best trips that have room."""
    problem = plan.problem
    decisions = plan.decisions.copy()
    name = plan.problem.trips.names[trip]
    if scenario > 0 and slot != NONE and not plan.runs[0, trip]:
        raise HinterlandError(f"{name} does not run in the base. Run it there first.")
    reached = _reach(decisions.slot[:, trip], EVERYWHERE if slot == NONE and scenario == 0 else scenario)
    _refuse_if_locked(plan, plan.departures, reached & (decisions.slot[:, trip] != slot), trip, name)
    decisions.slot[reached, trip] = slot
    if slot == NONE:
        for order in np.argsort(-problem.size, kind="stable").tolist():
            if (stranded := reached & (decisions.trip[:, order] == trip)).any():
                _refuse_if_locked(plan, plan.routings, stranded, order, problem.orders.names[order])
                for each in rows_of(stranded):
                    decisions.trip[each, order] = _best_trip(plan, decisions, each, order)
    return plan.tables_for(decisions)


def move(plan: Plan, scenario: int, orders: Sequence[int], trip: int) -> Tables:
    """NONE leaves them unserved. Other delay scenarios follow only where the trip runs and has room."""
    return plan.tables_for(_moved(plan, scenario, orders, trip))


def options(plan: Plan, scenario: int, orders: Sequence[int]) -> list[Option]:
    """The trips that could take these orders without breaking a rule, the cheapest first."""
    problem = plan.problem
    shown = max(scenario, 0)
    found = []
    for trip in rows_of(problem.can_ride[list(orders)].all(axis=0) & plan.runs[shown]):
        week = Week(problem, _moved(plan, scenario, orders, trip))
        if week.load[shown, trip] <= problem.capacity[trip] and (week.decisions.trip != plan.decisions.trip).any():
            found.append(Option(trip, week.cost - plan.cost, float((week.expected_late - plan.expected_late).sum())))
    return sorted(found, key=lambda option: (option.cost, option.late))


def lock(plan: Plan, sheet: Sheet, scenario: int, things: Sequence[int], is_locked: bool) -> Tables:
    """A lock needs a row of its own, so one is written if need be."""
    wanted = np.zeros_like(sheet.is_locked)
    wanted[slice(None) if scenario == EVERYWHERE else scenario, list(things)] = True
    rowed = Plan(plan.problem, tables := plan.tables_for(plan.decisions, wanted={sheet.table.name: wanted}))
    sheet = rowed.departures if sheet is plan.departures else rowed.routings
    return {**tables, **with_locks(sheet.table, sheet.own_row[wanted], is_locked)}


def _moved(plan: Plan, scenario: int, orders: Sequence[int], trip: int) -> Decisions:
    problem = plan.problem
    decisions = plan.decisions.copy()
    for order in orders:
        reached = _reach(decisions.trip[:, order], scenario) & (decisions.trip[:, order] != trip)
        if trip != NONE:
            if not problem.can_ride[order, trip]:
                raise HinterlandError(obstacle(problem, order, trip)[1])
            has_room = (decisions.trip == trip) @ problem.size + problem.size[order] <= problem.capacity[trip]
            reached &= (plan.runs[:, trip] & has_room) | (np.arange(len(reached)) == max(scenario, 0))
        _refuse_if_locked(plan, plan.routings, reached, order, problem.orders.names[order])
        decisions.trip[reached, order] = trip
    return decisions


def _best_trip(plan: Plan, decisions: Decisions, scenario: int, order: int) -> int:
    """One that is on time if there is one, and of those the one with the cheapest truck."""
    problem = plan.problem
    lane = plan.problem.lane[order]
    load = np.bincount(decisions.trip[scenario] + 1, problem.size, len(problem.trips) + 1)[1:]
    fits = (
        problem.can_ride[order] & (decisions.slot[scenario] != NONE) & (load + problem.size[order] <= problem.capacity)
    )
    is_late = plan.arrival[scenario] + problem.lane_min[lane] > problem.due[order]
    return min(rows_of(fits), key=lambda trip: (is_late[trip], problem.lane_cost[lane[trip]]), default=NONE)


def _reach(values: Ints, scenario: int) -> Bools:
    if scenario == EVERYWHERE:
        return np.ones(len(values), dtype=bool)
    return np.asarray(values == values[0] if scenario == 0 else np.arange(len(values)) == scenario)


def _refuse_if_locked(plan: Plan, sheet: Sheet, reached: Bools, thing: int, name: str) -> None:
    for scenario in rows_of(reached & sheet.is_locked[:, thing]):
        raise HinterlandError(f"{name} is locked in {plan.problem.scenarios[scenario]}. Unlock it first.")
