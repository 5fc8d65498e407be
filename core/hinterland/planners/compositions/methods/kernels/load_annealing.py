"""Loading a given train by simulated annealing, with ejection moves.

A move puts a shipment on a random wagon in its window, ejects what is in the way, reinserts the ejected elsewhere, and
fills the gaps with refused shipments. It is carried out for real and written to an undo log, which is played backwards
if the move is rejected.
"""

import math
from typing import NamedTuple

from numba import int64

from hinterland.planners.compositions.methods.kernels.instance import NO_SHIPMENT, Instance, Residuals, SchemeLookup
from hinterland.planners.compositions.methods.kernels.loads import (
    NO_FIT,
    account_for,
    gain_of,
    load_at,
    room_beside,
    size_of,
    spare_kg,
    store,
    with_shipment,
    without_shipment,
)
from hinterland.solving.jit import inline, kernel
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.solving.jit_records import record
from hinterland.tables.arrays import Array

REFUSED = -1
UNDO_LOG_LENGTH = 64
"""Well above the steps of the longest move, so that the log needs no test for its end."""

# These limits keep the cost of a move the same on a train of any size.
_MOST_SHED = 3
"""Shipments taken off to bring a train back under its weight limit."""
_SHED_SAMPLE = 4
"""Shipments compared to choose one of those."""
_MOST_SERVICES_TRIED = 6
"""To reinsert an ejected shipment."""
_MOST_CANDIDATES_TRIED = 128
"""To fill a gap."""
_HOPELESS_LOSS = 12
"""In temperatures. A greater loss would be accepted once in 160,000 times, so no number is drawn for it."""

SLOT = record(room="i8", scheme="i4", service="i4")
SLOT_RANGE = record(first="i4", end="i4")
STEP = record(room_before="i8", gain_so_far="f8", shipment="i4", slot="i4")


class Loading(NamedTuple):
    """The state of the search for one train. A *slot* is one wagon on one service.

    Between moves every load fits its scheme, every weight limit is kept, and `slot_of`, the rooms and the residuals
    agree with `loads`. Threads may anneal different blocks at once, each with an undo log of its own.
    """

    loads: Array
    """[slot, place in the load]"""
    slots: Array
    """SLOT per slot, with the room beside its load."""
    slot_ranges: Array
    """SLOT_RANGE per service: the slots of the portions that it may load."""
    slot_of: Array
    """Per shipment, its slot or REFUSED."""
    residuals: Residuals
    undo_log: Array
    """STEP per loading or unloading in the current move, from entry 1. Entry 0 stays blank."""


@kernel
def initialise(lookup: SchemeLookup, instance: Instance, state: Loading, rng: RandomState) -> None:
    """Work out the rest of the state from its loads. Unload what the weight limits do not allow."""
    for slot in range(len(state.slots)):
        load = load_at(state.loads[slot])
        for shipment in load:
            if shipment != NO_SHIPMENT:
                state.slot_of[shipment] = slot
                account_for(instance, state.residuals, shipment, state.slots[slot].service, 1.0)
        state.slots[slot].room = max(0, room_beside(lookup, instance, state.slots[slot].scheme, load))
    for service in range(len(instance.services)):
        while spare_kg(instance, state.residuals, service) < 0:
            shipment = _shipment_to_shed(instance, state, service, NO_SHIPMENT, rng)
            if shipment == NO_SHIPMENT:
                break
            _unload(lookup, instance, state, shipment, 0)


@kernel
def anneal(
    lookup: SchemeLookup,
    instance: Instance,
    state: Loading,
    block: int,
    temperature: float,
    moves: int,
    rng: RandomState,
) -> None:
    """Try so many moves within one block, at a fixed temperature."""
    first = instance.blocks[block].first_shipment
    count = instance.blocks[block].end_shipment - first
    if count == 0:
        return
    for _ in range(moves):
        shipment = first + below(rng, count)
        if state.slot_of[shipment] != REFUSED:
            shipment = first + below(rng, count)  # A second draw favours the refused.
        item = instance.shipments[shipment]
        service = instance.options[item.first_option + below(rng, item.end_option - item.first_option)]
        span = state.slot_ranges[service]
        slot = span.first + below(rng, span.end - span.first)
        origin = state.slot_of[shipment]
        if span.first == span.end or slot == origin:
            continue
        if not lookup.schemes[state.slots[slot].scheme].room & item.type_bit:
            continue
        steps, is_placed = _insert_by_force(lookup, instance, state, shipment, slot, rng)
        if is_placed:
            for step in range(1, steps + 1):
                ejected = state.undo_log[step].shipment
                if state.slot_of[ejected] == REFUSED:
                    steps = _reinsert(lookup, instance, state, ejected, steps, rng)
            for gap in (int64(origin), slot):
                if gap != REFUSED:
                    steps = _refill(lookup, instance, state, gap, steps, rng)
            if _is_accepted(state.undo_log[steps].gain_so_far, temperature, rng):
                continue
        _undo(instance, state, steps)


@kernel
def top_up(lookup: SchemeLookup, instance: Instance, state: Loading, rng: RandomState) -> None:
    """Load the best-paying refused shipments wherever there is room."""
    for slot in range(len(state.slots)):
        _refill(lookup, instance, state, slot, 0, rng)


@inline
def _is_accepted(gain: float, temperature: float, rng: RandomState) -> bool:
    """The Metropolis rule."""
    if gain >= 0:
        return True
    return gain > -_HOPELESS_LOSS * temperature and gain > temperature * math.log(chance(rng))


@inline
def _insert_by_force(
    lookup: SchemeLookup, instance: Instance, state: Loading, shipment: int, slot: int, rng: RandomState
) -> tuple[int, bool]:
    """Put a shipment in a slot, ejecting others at random until it fits, and shedding weight if need be.

    Returns the number of steps logged, and whether the shipment is aboard with all limits kept.
    """
    scheme = state.slots[slot].scheme
    service = state.slots[slot].service
    before = load_at(state.loads[slot])
    staying = before
    may_fit = state.slots[slot].room & instance.shipments[shipment].type_bit != 0
    room = room_beside(lookup, instance, scheme, with_shipment(staying, shipment)) if may_fit else NO_FIT
    while room == NO_FIT:
        if staying[0] == NO_SHIPMENT:
            return 0, False
        staying = without_shipment(staying, staying[below(rng, size_of(staying))])
        room = room_beside(lookup, instance, scheme, with_shipment(staying, shipment))
    steps = 0
    for leaving in (shipment, *before):
        if leaving != NO_SHIPMENT and state.slot_of[leaving] != REFUSED and leaving not in staying:
            steps = _unload(lookup, instance, state, leaving, steps)
    steps = _load(instance, state, shipment, slot, room, steps)
    for _ in range(_MOST_SHED):
        if spare_kg(instance, state.residuals, service) >= 0:
            break
        shed = _shipment_to_shed(instance, state, service, shipment, rng)
        if shed != NO_SHIPMENT:
            steps = _unload(lookup, instance, state, shed, steps)
    return steps, spare_kg(instance, state.residuals, service) >= 0


@inline
def _shipment_to_shed(instance: Instance, state: Loading, service: int, spared: int, rng: RandomState) -> int:
    """A shipment to take off an overweight train: of a few, the one that pays least per kg. It is never `spared`.

    In a Y-shuttle it comes from the other leg half of the time, if that would lighten the leg that is too heavy.
    """
    other_leg = instance.services[service].other_leg
    if other_leg >= 0 and below(rng, 2):
        other_leg_helps = state.residuals.spare_kg[service] >= 0 or instance.services[other_leg].is_long
        if other_leg_helps:
            service, other_leg = other_leg, service
    worst = NO_SHIPMENT
    least_per_kg = math.inf
    seen = 0
    for leg in (int64(service), int64(other_leg)):
        if leg < 0 or seen:
            break
        first = state.slot_ranges[leg].first
        count = state.slot_ranges[leg].end - first
        start = below(rng, count)
        for offset in range(count):
            for shipment in load_at(state.loads[first + (start + offset) % count]):
                item = instance.shipments[shipment]
                if shipment != spared and item.weight_kg > 0:
                    seen += 1
                    if item.revenue < least_per_kg * item.weight_kg:
                        worst = shipment
                        least_per_kg = item.revenue / item.weight_kg
            if seen >= _SHED_SAMPLE:
                break
    return worst


@inline
def _reinsert(
    lookup: SchemeLookup, instance: Instance, state: Loading, shipment: int, steps: int, rng: RandomState
) -> int:
    """Load a refused shipment in the first slot that has room, from a random service on. Returns the steps logged."""
    item = instance.shipments[shipment]
    options = item.end_option - item.first_option
    option = below(rng, options)
    for _ in range(min(options, _MOST_SERVICES_TRIED)):
        option = option + 1 if option + 1 < options else 0
        service = instance.options[item.first_option + option]
        if item.weight_kg > spare_kg(instance, state.residuals, service):
            continue
        for slot in range(state.slot_ranges[service].first, state.slot_ranges[service].end):
            if state.slots[slot].room & item.type_bit:
                load = with_shipment(load_at(state.loads[slot]), shipment)
                room = room_beside(lookup, instance, state.slots[slot].scheme, load)
                if room != NO_FIT:
                    return _load(instance, state, shipment, slot, room, steps)
    return steps


@inline
def _refill(lookup: SchemeLookup, instance: Instance, state: Loading, slot: int, steps: int, rng: RandomState) -> int:
    """Fill a slot with refused shipments, the best-paying first. Returns the steps logged."""
    place = state.slots[slot]
    if not place.room:
        return steps
    first = instance.services[place.service].first_candidate
    end = instance.services[place.service].end_candidate
    stride = 1 + (end - first) // _MOST_CANDIDATES_TRIED
    spare = spare_kg(instance, state.residuals, place.service)
    for candidate in range(first + below(rng, stride), end, stride):
        shipment = instance.candidates[candidate]
        item = instance.shipments[shipment]
        # With & in place of `and`, three unpredictable branches become one.
        if (state.slot_of[shipment] == REFUSED) & (place.room & item.type_bit != 0) & (item.weight_kg <= spare):
            room = room_beside(lookup, instance, place.scheme, with_shipment(load_at(state.loads[slot]), shipment))
            if room != NO_FIT:
                steps = _load(instance, state, shipment, slot, room, steps)
                spare -= item.weight_kg
                if not room:
                    break
    return steps


@inline
def _load(instance: Instance, state: Loading, shipment: int, slot: int, room: int, steps: int) -> int:
    """Load a shipment that fits and leaves this room. Returns the steps logged."""
    gain = gain_of(instance, state.residuals, shipment)
    _put_on(instance, state, shipment, slot)
    return _log(state, shipment, slot, room, gain, steps)


@inline
def _unload(lookup: SchemeLookup, instance: Instance, state: Loading, shipment: int, steps: int) -> int:
    """Refuse a shipment that is aboard. Returns the steps logged."""
    slot = state.slot_of[shipment]
    _take_off(instance, state, shipment, slot)
    room = room_beside(lookup, instance, state.slots[slot].scheme, load_at(state.loads[slot]))
    return _log(state, shipment, slot, room, -gain_of(instance, state.residuals, shipment), steps)


@inline
def _log(state: Loading, shipment: int, slot: int, room: int, gain: float, steps: int) -> int:
    """Log one more step, and give the slot its new room."""
    step = state.undo_log[steps + 1]
    step.shipment = shipment
    step.slot = slot
    step.room_before = state.slots[slot].room
    step.gain_so_far = state.undo_log[steps].gain_so_far + gain
    state.slots[slot].room = room
    return steps + 1


@inline
def _undo(instance: Instance, state: Loading, steps: int) -> None:
    for index in range(steps, 0, -1):
        step = state.undo_log[index]
        if state.slot_of[step.shipment] == REFUSED:
            _put_on(instance, state, step.shipment, step.slot)
        else:
            _take_off(instance, state, step.shipment, step.slot)
        state.slots[step.slot].room = step.room_before


@inline
def _put_on(instance: Instance, state: Loading, shipment: int, slot: int) -> None:
    store(state.loads[slot], with_shipment(load_at(state.loads[slot]), shipment))
    state.slot_of[shipment] = slot
    account_for(instance, state.residuals, shipment, state.slots[slot].service, 1.0)


@inline
def _take_off(instance: Instance, state: Loading, shipment: int, slot: int) -> None:
    store(state.loads[slot], without_shipment(load_at(state.loads[slot]), shipment))
    state.slot_of[shipment] = REFUSED
    account_for(instance, state.residuals, shipment, state.slots[slot].service, -1.0)
