"""Changes by hand, in one delay scenario or in all. A change to the base reaches those that follow it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.synchromodal.check import obstacle
from hinterland.planners.synchromodal.plan import Plan, ScenarioTable
from hinterland.planners.synchromodal.problem import NONE, Decisions
from hinterland.planners.synchromodal.week import Week
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Bools, Ints, totals
from hinterland.tables.editing import with_locks
from hinterland.tables.table import Tables

EVERYWHERE = -1
"""As a delay scenario."""


class Option(NamedTuple):
    """A trip that some orders could move to, with the changes that this would bring."""

    trip: int
    cost: float
    late: float
    """Expected late orders."""


def leading_scenario(scenario: int) -> int:
    """The delay scenario by which a change is judged: its own, or the base for a change everywhere."""
    return 0 if scenario == EVERYWHERE else scenario


def set_slots(plan: Plan, scenario: int, trips: Sequence[int], slot: int) -> Tables:
    """NONE cancels the trips. Their orders then move to the best trips that have room."""
    decisions = plan.decisions.copy()
    if scenario == 0 and slot == NONE:
        scenario = EVERYWHERE  # A trip that is not in the base runs nowhere.
    reached = {trip: _reached_scenarios(decisions.slot[:, trip], scenario) for trip in trips}
    for trip, is_reached in reached.items():
        is_changed = is_reached & (decisions.slot[:, trip] != slot)
        _refuse_if_locked(plan, plan.problem.trips.names[trip], is_changed & plan.departures.is_locked[:, trip])
        decisions.slot[is_reached, trip] = slot
    if slot == NONE:
        for trip, is_reached in reached.items():
            _reroute_stranded_orders(plan, decisions, trip, is_reached)
    return plan.tables_for(decisions)


def move(plan: Plan, scenario: int, orders: Sequence[int], trip: int) -> Tables:
    """NONE leaves them unserved. Other delay scenarios follow only where the trip runs and has room."""
    return plan.tables_for(_moved(plan, scenario, orders, trip))


def options(plan: Plan, scenario: int, orders: Sequence[int]) -> list[Option]:
    """The trips that could take these orders without breaking a rule, the cheapest first."""
    problem = plan.problem
    leading = leading_scenario(scenario)
    found = []
    for trip in rows_of(problem.can_ride[list(orders)].all(axis=0) & plan.runs[leading]):
        week = Week(problem, _moved(plan, scenario, orders, trip))
        is_a_change = (week.decisions.trip != plan.decisions.trip).any()
        if is_a_change and week.load[leading, trip] <= problem.capacity[trip]:
            more_late = float((week.expected_late - plan.expected_late).sum())
            found.append(Option(trip, cost=week.cost - plan.cost, late=more_late))
    return sorted(found, key=lambda option: (option.cost, option.late))


def lock(plan: Plan, decided: ScenarioTable, scenario: int, subjects: Sequence[int], is_locked: bool) -> Tables:
    """`decided` is the plan's departures or routings. A lock needs a row of its own, so one may be written."""
    wanted = np.zeros_like(decided.is_locked)
    scenarios = slice(None) if scenario == EVERYWHERE else scenario
    wanted[scenarios, list(subjects)] = True
    tables = plan.tables_for(plan.decisions, wanted={decided.table.name: wanted})
    with_rows = Plan(plan.problem, tables)
    decided = with_rows.departures if decided is plan.departures else with_rows.routings
    return {**tables, **with_locks(decided.table, decided.own_row[wanted], is_locked)}


def _moved(plan: Plan, scenario: int, orders: Sequence[int], trip: int) -> Decisions:
    problem = plan.problem
    decisions = plan.decisions.copy()
    for order in orders:
        is_changed = _reached_scenarios(decisions.trip[:, order], scenario) & (decisions.trip[:, order] != trip)
        if trip != NONE:
            if not problem.can_ride[order, trip]:
                _, why = obstacle(problem, order, trip)
                raise HinterlandError(why)
            load = (decisions.trip == trip) @ problem.size
            may_follow = plan.runs[:, trip] & (load + problem.size[order] <= problem.capacity[trip])
            may_follow[leading_scenario(scenario)] = True
            is_changed &= may_follow
        _refuse_if_locked(plan, problem.orders.names[order], is_changed & plan.routings.is_locked[:, order])
        decisions.trip[is_changed, order] = trip
    return decisions


def _reroute_stranded_orders(plan: Plan, decisions: Decisions, trip: int, is_cancelled: Bools) -> None:
    """The largest first, in each scenario in which the trip is cancelled."""
    problem = plan.problem
    for order in np.argsort(-problem.size, kind="stable").tolist():
        is_stranded = is_cancelled & (decisions.trip[:, order] == trip)
        if is_stranded.any():
            _refuse_if_locked(plan, problem.orders.names[order], is_stranded & plan.routings.is_locked[:, order])
            for scenario in rows_of(is_stranded):
                decisions.trip[scenario, order] = _best_trip(plan, decisions, scenario, order)


def _best_trip(plan: Plan, decisions: Decisions, scenario: int, order: int) -> int:
    """One that is on time if there is one, and of those the one with the cheapest truck."""
    problem = plan.problem
    chosen = decisions.trip[scenario]
    load = totals(chosen[chosen != NONE], problem.size[chosen != NONE], len(problem.trips))
    has_room = load + problem.size[order] <= problem.capacity
    fits = problem.can_ride[order] & (decisions.slot[scenario] != NONE) & has_room
    lane = problem.lane[order]
    is_late = plan.arrival[scenario] + problem.lane_min[lane] > problem.due[order]
    return min(rows_of(fits), key=lambda trip: (is_late[trip], problem.lane_cost[lane[trip]]), default=NONE)


def _reached_scenarios(decided: Ints, scenario: int) -> Bools:
    """Those that a change reaches, given what each has decided so far."""
    if scenario == EVERYWHERE:
        return np.ones(len(decided), dtype=bool)
    if scenario == 0:
        return np.asarray(decided == decided[0])
    return np.asarray(np.arange(len(decided)) == scenario)


def _refuse_if_locked(plan: Plan, name: str, is_locked: Bools) -> None:
    if is_locked.any():
        raise HinterlandError(f"{name} is locked in {plan.problem.scenarios[is_locked.argmax()]}. Unlock it first.")
