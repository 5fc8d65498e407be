"""The slots of one delay scenario: working them out from holds, and the random change of holds.

An earlier slot is never worse for an order than a later one, so a trip takes its first slot at which a trainset is
there. All that a search decides is which trips hold back for others. A trip's hold is the number of its slots that it
lets pass; a hold of all its slots cancels it.
"""

from typing import NamedTuple

from hinterland.planners.synchromodal.methods.kernels.instance import Instance, slot_count
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.tables.arrays import Floats, Ints

# The chances within one change of holds, found by trial.
_RELEASE_CHANCE = 0.15
"""That a hold is lifted in passing, so that holds which no longer serve do not pile up."""
_BLIND_CHANCE = 0.05
"""That any one trip is cancelled or restored instead."""
_HOLD_BLOCKER_CHANCE = 0.9
"""That the trip which has the wanted trainset gives way."""
_WAIT_CHANCE = 0.6
"""That it does so by waiting, if it can, and not by being cancelled."""


class Workspace(NamedTuple):
    """The fleet, and the scratch memory of `dispatch`. Each search has its own."""

    fleet: Ints
    """[hub]: trainsets, owned and hired."""
    back_at: Ints
    """[hub, trainset]: when it can leave again."""
    in_use: Ints
    """[hub]: how many trainsets have left at least once."""
    trips_run: Floats
    """[line]"""


@inner
def dispatch(instance: Instance, workspace: Workspace, scenario: int, wanted: Ints, hold: Ints, slots: Ints) -> float:
    """Fill in `slots` for the trips whose `wanted` is not NONE. Return the cost of contracts and cancellations.

    A trip that must run takes its last slot even without a trainset, and the hire that this forces is in the cost too.
    So is the reward for each slot of the start that is kept.
    """
    slots[:] = NONE
    workspace.in_use[:] = 0
    workspace.trips_run[:] = 0.0
    cost = 0.0
    for slot in instance.by_time:
        trip = instance.slot_trip[slot]
        if slots[trip] != NONE or wanted[trip] == NONE or not instance.is_allowed[scenario, slot]:
            continue
        is_forced = instance.must_run[scenario, trip] and _is_last_allowed(instance, scenario, trip, slot)
        if slot - instance.first_slot[trip] < hold[trip] and not is_forced:
            continue
        needs_trainset = instance.ready[scenario, slot] > instance.slot_time[slot]
        if needs_trainset:
            hub = instance.hub[trip]
            trainset = _first_free_trainset(workspace, hub, instance.slot_time[slot])
            is_beyond_fleet = trainset >= workspace.fleet[hub]
            if is_beyond_fleet and not is_forced:
                continue
            if trainset == workspace.in_use[hub]:
                workspace.in_use[hub] += 1
                if is_beyond_fleet:
                    # The caller weighs this cost by the scenario's chance, but hire is paid in full.
                    cost += instance.hire_cost / instance.chance[scenario]
            workspace.back_at[hub, trainset] = instance.ready[scenario, slot]
        slots[trip] = slot
        if slot == instance.start_slot[scenario, trip]:
            cost -= instance.reward[scenario]
        workspace.trips_run[instance.line[trip]] += 1

    for line in range(len(workspace.trips_run)):
        cost += instance.under_cost[line] * max(0.0, instance.min_trips[line] - workspace.trips_run[line])
        cost += instance.over_cost[line] * max(0.0, workspace.trips_run[line] - instance.max_trips[line])
    if scenario > 0:
        for trip in range(len(slots)):
            if wanted[trip] != NONE and slots[trip] == NONE:
                cost += instance.cancel_cost
    return cost


@inline
def _is_last_allowed(instance: Instance, scenario: int, trip: int, slot: int) -> bool:
    for later in range(slot + 1, instance.first_slot[trip + 1]):  # noqa: SIM110
        if instance.is_allowed[scenario, later]:
            return False
    return True


@inline
def _first_free_trainset(workspace: Workspace, hub: int, moment: int) -> int:
    """One that has not left yet, if all that have are still away."""
    trainset = 0
    while trainset < workspace.in_use[hub] and workspace.back_at[hub, trainset] > moment:
        trainset += 1
    return trainset


@inner
def change_holds(instance: Instance, scenario: int, base: Ints, slots: Ints, hold: Ints, rng: RandomState) -> None:
    """Let a trip that is put off or cancelled go first, and hold back one that has a trainset at that moment."""
    displaced = NONE
    seen = 0
    for trip in range(len(slots)):
        if base[trip] != NONE and slots[trip] != instance.first_slot[trip]:
            if hold[trip] > 0 and chance(rng) < _RELEASE_CHANCE:
                hold[trip] = 0
            seen += 1
            if below(rng, seen) == 0:  # Reservoir sampling: in the end each has had the same chance.
                displaced = trip
    if displaced == NONE or chance(rng) < _BLIND_CHANCE:
        trip = below(rng, len(slots))
        hold[trip] = 0 if hold[trip] > 0 else slot_count(instance, trip)
        return

    hold[displaced] = 0
    first = instance.first_slot[displaced]
    missed_slots = slot_count(instance, displaced) if slots[displaced] == NONE else slots[displaced] - first
    moment = instance.slot_time[first + below(rng, missed_slots)]
    blocker = _random_trip_away(instance, scenario, slots, instance.hub[displaced], moment, rng)
    if blocker != NONE and chance(rng) < _HOLD_BLOCKER_CHANCE:
        last_slot = instance.first_slot[blocker + 1] - 1
        if instance.slot_time[last_slot] > moment and chance(rng) < _WAIT_CHANCE:
            hold[blocker] = slots[blocker] - instance.first_slot[blocker] + 1
        else:
            hold[blocker] = slot_count(instance, blocker)


@inline
def _random_trip_away(instance: Instance, scenario: int, slots: Ints, hub: int, moment: int, rng: RandomState) -> int:
    """One of the trips that have a trainset of this hub at this moment, or NONE."""
    chosen = NONE
    seen = 0
    for trip in range(len(slots)):
        slot = slots[trip]
        if slot == NONE or instance.hub[trip] != hub:
            continue
        if instance.slot_time[slot] <= moment < instance.ready[scenario, slot]:
            seen += 1
            if below(rng, seen) == 0:
                chosen = trip
    return chosen


@inline
def copy(source: Ints, target: Ints) -> None:
    """A slice assignment would need memory of its own, which kernels do not have."""
    for place in range(len(source)):
        target[place] = source[place]


@inline
def same_trips(slots: Ints, other_slots: Ints) -> bool:
    """Whether the same trips run, at whatever slots."""
    for trip in range(len(slots)):  # noqa: SIM110
        if (slots[trip] == NONE) != (other_slots[trip] == NONE):
            return False
    return True
