"""The problem as kernels see it, and one delay scenario's slots.

A timetabled slot is never worse for an order than a later one, so a trip takes its first slot at which a trainset is
there. All that a search decides is which trips hold back for others: `hold` is the first slot that a trip may take.
"""

from typing import NamedTuple

from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.tables.arrays import Bools, Floats, Ints

FREE = -2
"""As what an order is locked to."""


class Net(NamedTuple):
    """Slots are numbered over all trips. An option is a trip that an order could ride; they are sorted by order."""

    chance: Floats
    hire_cost: float
    cancel_cost: float
    unserved_cost: float
    truck_teu: int
    owned: Ints
    min_trips: Floats
    max_trips: Floats
    under_cost: Floats
    over_cost: Floats
    miss_cost: Floats
    allowed_late: Floats
    # Trips and their slots
    hub: Ints
    line: Ints
    capacity: Ints
    first_slot: Ints
    slot_trip: Ints
    slot_time: Ints
    by_time: Ints
    arrival: Ints
    """[scenario, slot], as are the next two."""
    ready: Ints
    is_allowed: Bools
    must_run: Bools
    """[scenario, trip]"""
    # Orders and their options
    size: Ints
    customer: Ints
    first_option: Ints
    option_order: Ints
    option_trip: Ints
    deadline: Ints
    """The last arrival of the trip that is on time."""
    lane_cost: Floats
    truck_cost: Floats
    """For the order's share of full trucks."""
    convoy: Ints
    """The options that share trucks have the same."""
    first_rider: Ints
    riders: Ints
    """The options by trip."""
    locked: Ints
    """[scenario, order]: an option, NONE or FREE."""


class Yard(NamedTuple):
    """Room to work in."""

    fleet: Ints
    """Per hub, owned and hired."""
    back_at: Ints
    """[hub, trainset]"""
    in_use: Ints
    trips_run: Floats


@inner
def dispatch(net: Net, yard: Yard, scenario: int, wanted: Ints, hold: Ints, slots: Ints) -> float:
    """Fill in the slots of the trips whose `wanted` is not NONE. The cost of contracts and of any forced hire."""
    slots[:] = NONE
    yard.in_use[:] = 0
    yard.trips_run[:] = 0.0
    cost = 0.0
    for slot in net.by_time:
        trip = net.slot_trip[slot]
        if slots[trip] != NONE or wanted[trip] == NONE or not net.is_allowed[scenario, slot]:
            continue
        is_last_chance = net.must_run[scenario, trip]
        for later in range(slot + 1, net.first_slot[trip + 1] if is_last_chance else 0):
            is_last_chance &= not net.is_allowed[scenario, later]
        if slot - net.first_slot[trip] < hold[trip] and not is_last_chance:
            continue
        hub = net.hub[trip]
        trainset = 0
        if net.ready[scenario, slot] > net.slot_time[slot]:
            while trainset < yard.in_use[hub] and yard.back_at[hub, trainset] > net.slot_time[slot]:
                trainset += 1
            if trainset >= yard.fleet[hub] and not is_last_chance:
                continue
            if trainset == yard.in_use[hub]:
                yard.in_use[hub] += 1
                cost += (trainset >= yard.fleet[hub]) * net.hire_cost / net.chance[scenario]
            yard.back_at[hub, trainset] = net.ready[scenario, slot]
        slots[trip] = slot
        yard.trips_run[net.line[trip]] += 1
    for line in range(len(yard.trips_run)):
        cost += net.under_cost[line] * max(0.0, net.min_trips[line] - yard.trips_run[line])
        cost += net.over_cost[line] * max(0.0, yard.trips_run[line] - net.max_trips[line])
    for trip in range(len(slots) if scenario else 0):
        cost += net.cancel_cost * (wanted[trip] != NONE and slots[trip] == NONE)
    return cost


@inner
def vary(net: Net, scenario: int, base: Ints, slots: Ints, hold: Ints, rng: RandomState) -> None:
    """Let a trip that is put off or cancelled go first, and hold back one that has a trainset then."""
    displaced = NONE
    seen = 0
    for trip in range(len(slots)):
        if base[trip] != NONE and slots[trip] != net.first_slot[trip]:
            seen += 1
            if hold[trip] and chance(rng) < 0.15:
                hold[trip] = 0
            if below(rng, seen) == 0:
                displaced = trip
    if displaced == NONE or chance(rng) < 0.05:
        trip = below(rng, len(slots))
        hold[trip] = 0 if hold[trip] else _count(net, trip)
        return
    hold[displaced] = 0
    last = slots[displaced] if slots[displaced] != NONE else net.first_slot[displaced + 1]
    moment = net.slot_time[net.first_slot[displaced] + below(rng, last - net.first_slot[displaced])]
    blocker = NONE
    seen = 0
    for trip in range(len(slots)):
        slot = slots[trip]
        if (
            slot != NONE
            and net.hub[trip] == net.hub[displaced]
            and net.slot_time[slot] <= moment < net.ready[scenario, slot]
        ):
            seen += 1
            if below(rng, seen) == 0:
                blocker = trip
    if blocker != NONE and chance(rng) < 0.9:
        can_wait = net.slot_time[net.first_slot[blocker + 1] - 1] > moment and chance(rng) < 0.6
        hold[blocker] = slots[blocker] - net.first_slot[blocker] + 1 if can_wait else _count(net, blocker)


@inline
def _count(net: Net, trip: int) -> int:
    return net.first_slot[trip + 1] - net.first_slot[trip]  # type: ignore[no-any-return]


@inline
def is_late(net: Net, scenario: int, option: int, slot: int) -> bool:
    return slot == NONE or net.arrival[scenario, slot] > net.deadline[option]


@inline
def copy(source: Ints, target: Ints) -> None:
    for place in range(len(source)):
        target[place] = source[place]


@inline
def same_trips(one: Ints, other: Ints) -> bool:
    for trip in range(len(one)):  # noqa: SIM110
        if (one[trip] == NONE) != (other[trip] == NONE):
            return False
    return True
