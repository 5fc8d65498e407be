"""Between the problem and the arrays of the kernels and integer programmes, in both directions."""

from typing import NamedTuple

import numpy as np

from hinterland import limits
from hinterland.planners.synchromodal.changes import change_weights
from hinterland.planners.synchromodal.locks import may_ride
from hinterland.planners.synchromodal.methods.kernels.instance import FREE, Instance
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import NONE, Decisions
from hinterland.tables.arrays import Array, Bools, Ints, group_starts

_TIE_BREAK = 1e-4
"""The least reward for keeping a decision of the start, so that none is changed for nothing."""
_MOST_REWARD = 1e7
"""With larger costs, rounding errors would pass the tolerance of the network simplex."""


class Assignment(NamedTuple):
    """Decisions in the numbering of an `Instance`."""

    slots: Ints
    """[scenario, trip]: a slot among those of all trips, or NONE."""
    options: Ints
    """[scenario, order]: an option, or NONE."""


def assignment_of(instance: Instance, decisions: Decisions) -> Assignment:
    """An order on a trip that cannot carry it becomes unserved."""
    slots = _slots_of(decisions.slot, instance.first_slot)
    return Assignment(slots, _options_of(decisions.trip, instance.option_order, instance.option_trip))


def decisions_of(instance: Instance, assignment: Assignment) -> Decisions:
    slots, options = assignment
    trips = np.full(options.shape, NONE)
    trips[options != NONE] = instance.option_trip[options[options != NONE]]
    return Decisions(np.where(slots == NONE, NONE, slots - instance.first_slot[:-1]), trips)


def build_instance(start: Plan, change_cost: float = 0.0) -> Instance:
    """The start's problem, with its locks and its past. The start's fallbacks must share that past."""
    problem = start.problem
    lines = problem.lines.table
    trip_count = len(problem.trips)
    option_order, option_trip = np.nonzero(_possible_rides(start))
    limits.SCENARIO_OPTIONS.check(len(option_order) * len(problem.scenarios), "The input")
    lane = problem.lane[option_order, option_trip]
    lane_from_zero = lane - NONE  # So that having no lane is a number too.
    trip_and_lane = option_trip * len(problem.lane_cost) + lane_from_zero
    slot_trip = problem.slot_trip
    start_slot = _slots_of(start.decisions.slot, problem.first_slot)
    start_option = _options_of(start.decisions.trip, option_order, option_trip)

    trip_is_fixed = start.departures.is_fixed
    is_start_slot = start_slot[:, slot_trip] == np.arange(len(slot_trip))
    is_allowed = np.where(trip_is_fixed[:, slot_trip], is_start_slot, ~problem.is_over)
    locked = np.where(start.routings.is_fixed, start_option, FREE)
    locked[(locked == FREE) & ~may_ride(start)] = NONE  # So that the bound counts it as lost from the first.
    must_run = trip_is_fixed & start.runs
    scenario, order = np.nonzero(locked >= 0)
    must_run[scenario, option_trip[locked[scenario, order]]] = True
    must_run[0] = must_run.any(axis=0)

    arrays: dict[str, Array] = {
        "chance": problem.chance,
        "owned": problem.owned,
        "min_trips": lines["min_trips"],
        "max_trips": np.minimum(problem.max_trips, trip_count),
        "under_cost": lines["under_cost"],
        "over_cost": lines["over_cost"],
        "miss_cost": problem.customers.table["miss_cost"],
        "allowed_late": problem.allowed_late,
        "hub": problem.hub,
        "line": problem.line,
        "capacity": np.maximum(problem.capacity, start.load[0] * start.has_left),
        "first_slot": problem.first_slot,
        "first_by_trip": group_starts(option_trip, trip_count),
        "must_run": must_run,
        "slot_trip": slot_trip,
        "slot_time": problem.slot_time,
        "by_time": np.argsort(problem.slot_time, kind="stable"),
        "arrival": problem.arrival,
        "ready": problem.ready,
        "is_allowed": is_allowed,
        "size": problem.size,
        "customer": problem.customer,
        "first_option": group_starts(option_order, len(problem.orders)),
        "locked": locked,
        "option_order": option_order,
        "option_trip": option_trip,
        "deadline": problem.due[option_order] - problem.lane_min[lane],
        "lane_cost": problem.lane_cost[lane],
        "truck_cost": problem.lane_cost[lane] * problem.size[option_order] / problem.truck_teu,
        "truck_group": np.unique_inverse(trip_and_lane).inverse_indices,
        "by_trip": np.argsort(option_trip, kind="stable"),
        "reward": np.clip(change_cost * change_weights(problem) / problem.chance, _TIE_BREAK, _MOST_REWARD),
        "start_slot": start_slot,
        "start_option": start_option,
    }
    return Instance(
        hire_cost=float(problem.prices.hire),
        cancel_cost=float(problem.prices.cancel),
        unserved_cost=float(problem.prices.unserved_teu),
        late_cost=float(problem.prices.late_min),
        truck_teu=problem.truck_teu,
        # Fresh copies are all writable and contiguous, so the kernels are compiled for one kind of array only.
        **{name: np.array(values, order="C") for name, values in arrays.items()},
    )


def ride_count(instance: Instance) -> int:
    """The ways in which an order can ride a trip, over all delay scenarios. It is the measure of a problem's size."""
    return len(instance.chance) * len(instance.option_trip)


def _possible_rides(start: Plan) -> Bools:
    """[order, trip]. A trip that has left has the orders that it took and no others, even if that broke a rule."""
    is_gone = start.routings.is_past
    is_taken = start.decisions.trip[0][:, None] == np.arange(len(start.problem.trips))
    return np.where(is_gone[:, None], is_taken, start.problem.can_carry & start.is_ahead)


def _slots_of(own_slots: Ints, first_slot: Ints) -> Ints:
    """From a slot among its trip's own to one among all."""
    return np.where(own_slots == NONE, NONE, own_slots + first_slot[:-1])


def _options_of(trips: Ints, option_order: Ints, option_trip: Ints) -> Ints:
    """From a trip per scenario and order to an option, which is NONE where the order cannot ride that trip."""
    options = np.full(trips.shape, NONE)
    scenario, option = np.nonzero(trips[:, option_order] == option_trip)
    options[scenario, option_order[option]] = option
    return options
