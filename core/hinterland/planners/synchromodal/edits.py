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
from hinterland.tables.arrays import Bools, Ints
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
    for trip in trips:
        refuse_if_left(plan, trip)
        if slot != NONE and plan.problem.is_over[plan.problem.first_slot[trip] + slot]:
            raise HinterlandError(f"That slot of {plan.problem.trips.names[trip]} is before now.")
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


def run_at_next_slots(plan: Plan, scenario: int, trips: Sequence[int]) -> Tables:
    """Each takes its first slot that is not before now."""
    problem = plan.problem
    tables = plan.tables_for(plan.decisions)
    for trip in trips:
        slots_over = int(problem.is_before_now(problem.slots_of(trip)).sum())
        if slots_over == problem.slot_count[trip]:
            raise HinterlandError(f"Every slot of {problem.trips.names[trip]} is before now.")
        tables = dict(set_slots(Plan(problem, tables), scenario, [trip], slots_over))
    return tables


def move(plan: Plan, scenario: int, orders: Sequence[int], trip: int) -> Tables:
    """NONE leaves them unserved. Other delay scenarios follow only where the trip runs and has room."""
    return plan.tables_for(_moved(plan, scenario, orders, trip))


def options(plan: Plan, scenario: int, orders: Sequence[int]) -> list[Option]:
    """The trips that could take these orders without breaking a rule, the cheapest first."""
    problem = plan.problem
    leading = leading_scenario(scenario)
    for order in orders:
        _refuse_if_gone(plan, order)
    found = []
    for trip in rows_of(problem.can_ride[list(orders)].all(axis=0) & plan.runs[leading] & ~plan.has_left):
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
    if trip != NONE:
        refuse_if_left(plan, trip)
    for order in orders:
        _refuse_if_gone(plan, order)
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
    load = np.zeros(decisions.slot.shape, dtype=np.int64)
    scenarios, orders = np.nonzero(decisions.trip != NONE)
    np.add.at(load, (scenarios, decisions.trip[scenarios, orders]), problem.size[orders])
    is_stranded = is_cancelled[:, None] & (decisions.trip == trip)
    for order in sorted(rows_of(is_stranded.any(axis=0)), key=lambda order: -problem.size[order]):
        is_locked = is_stranded[:, order] & plan.routings.is_locked[:, order]
        _refuse_if_locked(plan, problem.orders.names[order], is_locked)
        best = _best_trips(plan, order, (decisions.slot != NONE) & (load + problem.size[order] <= problem.capacity))
        decisions.trip[is_stranded[:, order], order] = best[is_stranded[:, order]]
        is_rebooked = is_stranded[:, order] & (best != NONE)
        load[is_rebooked, best[is_rebooked]] += problem.size[order]


def _best_trips(plan: Plan, order: int, has_room: Bools) -> Ints:
    """Per scenario, a trip that is on time if there is one, and of those the one with the cheapest truck; or NONE."""
    problem = plan.problem
    lane = problem.lane[order]
    fits = has_room & problem.can_ride[order] & ~plan.has_left
    is_on_time = fits & (plan.arrival + problem.lane_min[lane] <= problem.due[order])
    candidates = np.where(is_on_time.any(axis=1, keepdims=True), is_on_time, fits)
    cheapest = np.where(candidates, problem.lane_cost[lane], np.inf).argmin(axis=1)
    return np.where(fits.any(axis=1), cheapest, NONE)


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


def refuse_if_left(plan: Plan, trip: int) -> None:
    if plan.has_left[trip]:
        raise HinterlandError(f"{plan.problem.trips.names[trip]} left before now, so its slot and its orders stay.")


def _refuse_if_gone(plan: Plan, order: int) -> None:
    if plan.routings.is_past[order]:
        trip = plan.routings.table["trip"][plan.routings.own_row[0, order]]
        raise HinterlandError(f"{plan.problem.orders.names[order]} left on {trip} before now, so it stays there.")
