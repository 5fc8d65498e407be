"""Simulated annealing on whole orders, whole trucks and the slots, with the base trips given.

A step on orders is an ejection chain: an order boards a trip, and those that it pushes off board others. Each step
draws its `threshold` first, which is the largest rise in cost that it accepts.
"""

import numpy as np

from hinterland.planners.synchromodal.methods.kernels.dispatching import change_holds, copy, dispatch, same_trips
from hinterland.planners.synchromodal.methods.kernels.instance import FREE
from hinterland.planners.synchromodal.methods.kernels.routing_state import (
    CHANGE,
    ORDER,
    RoutingState,
    assign,
    end_step,
    estimated_cost,
    move,
    trip_of,
)
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_random import below, chance
from hinterland.tables.arrays import Ints

# These were all found by trial on generated weeks.
_REROUTINGS_PER_ROUND = 100
_RETIMING_HOTTER_BY = 4
"""A change of slots moves many orders at once."""
_LONGEST_CHAIN = 7
_LONGEST_PUSHING_CHAIN = 4
"""From this length on, an order that is pushed off goes only where there is room, so that the chain can end."""
_EJECTIONS_DRAWN = 3
_OWN_CHOICE_CHANCE = 0.7
"""Otherwise an order tries the trip that it has in the base."""
_MOST_EXTRA_NOISE = 4
"""For the first order of a chain, in multiples of the usual noise."""
_HOPELESS_NOISE = 3
"""A first move whose estimate is above the threshold by this many times the noise is not tried."""
_MOST_REFILLS = 2
"""Orders that may take the room which a chain's first order leaves."""
MOST_BOARDING_AFTER_RETIMING = 12
"""Orders that may move to each trip whose slot has changed."""
_ONLY_WITH_ROOM = np.inf
"""As the cost of pushing others off."""


@kernel
def construct(state: RoutingState, preferred: Ints, sequence: Ints) -> None:
    """From all orders unserved: locked ones board, then those whose preferred option has room, and then the rest."""
    instance = state.instance
    base = state.former_slots
    for scenario in range(len(instance.chance)):
        slots = state.slots[scenario]
        locked = instance.locked[scenario]
        copy(state.slots[0], base)
        state.slot_cost[scenario] = dispatch(instance, state.workspace, scenario, base, state.hold[scenario], slots)
        for order in sequence:
            if locked[order] >= 0:
                assign(state, scenario, order, locked[order])
        for order in sequence:
            option = preferred[scenario, order]
            if locked[order] == FREE and option != NONE:
                trip = instance.option_trip[option]
                if slots[trip] != NONE and instance.size[order] <= _room(state, scenario, trip):
                    assign(state, scenario, order, option)
        for order in sequence:
            if locked[order] == FREE and state.option[scenario, order] == NONE:
                assign(state, scenario, order, _other_option(state, scenario, order, 0.0, _ONLY_WITH_ROOM))


@kernel
def anneal(state: RoutingState, rounds: int, temperature: float, noise: float) -> None:
    """Each round takes one scenario, with one step on its slots and many on its orders. `noise` blurs estimates."""
    rng = state.rng
    for _ in range(rounds):
        scenario = below(rng, len(state.instance.chance))
        _retime(state, scenario, -_RETIMING_HOTTER_BY * temperature * np.log(chance(rng)))
        if len(state.instance.size) > 0:
            for _ in range(_REROUTINGS_PER_ROUND):
                _reroute(state, scenario, -temperature * np.log(chance(rng)), noise)


@inner
def _reroute(state: RoutingState, scenario: int, threshold: float, noise: float) -> None:
    """One ejection chain, from a random order."""
    instance = state.instance
    rng = state.rng
    order = below(rng, len(instance.size))
    if instance.locked[scenario, order] != FREE:
        return
    former = state.option[scenario, order]
    option = state.option[0, order]
    if option == former or chance(rng) < _OWN_CHOICE_CHANCE or _is_cancelled(state, scenario, option):
        option = _other_option(state, scenario, order, noise * (1 + _MOST_EXTRA_NOISE * chance(rng)), 0.0)
    if option == former:
        return
    vacated = trip_of(instance, former)
    room_price = 0.0 if vacated == NONE else state.room_price[scenario, vacated]
    estimate = estimated_cost(state, scenario, order, option) - estimated_cost(state, scenario, order, former)
    if estimate > threshold + instance.size[order] * room_price + _HOPELESS_NOISE * noise:
        return

    move(state, scenario, order, option)
    is_feasible = _eject_overloads(state, scenario, noise)
    if is_feasible and vacated != NONE:
        worth_of_room = _room(state, scenario, vacated) * room_price
        if threshold < state.scalars[CHANGE] < threshold + worth_of_room:
            _fill(state, scenario, vacated, _MOST_REFILLS)
    end_step(state, scenario, is_feasible and state.scalars[CHANGE] <= threshold)


@inner
def _retime(state: RoutingState, scenario: int, threshold: float) -> None:
    """One change of a scenario's slots, after which the orders that it concerns choose again."""
    instance = state.instance
    slots = state.slots[scenario]
    former = state.former_slots
    copy(slots, former)
    copy(state.hold[scenario], state.trial_hold)
    base = former if scenario == 0 else state.slots[0]
    change_holds(instance, scenario, base, former, state.trial_hold, state.rng)
    cost = dispatch(instance, state.workspace, scenario, base, state.trial_hold, slots)
    if scenario == 0 and not same_trips(slots, former):
        copy(former, slots)
        return

    for trip in range(len(slots)):
        if slots[trip] != former[trip] and slots[trip] != NONE:
            _fill(state, scenario, trip, MOST_BOARDING_AFTER_RETIMING)
    for trip in range(len(slots)):
        if slots[trip] != former[trip]:
            _reconsider_orders(state, scenario, trip)
    is_accepted = state.scalars[CHANGE] + cost - state.slot_cost[scenario] <= threshold
    if is_accepted:
        copy(state.trial_hold, state.hold[scenario])
        state.slot_cost[scenario] = cost
    else:
        copy(former, slots)
    end_step(state, scenario, is_accepted)


@inline
def _reconsider_orders(state: RoutingState, scenario: int, trip: int) -> None:
    """The orders on a retimed trip leave it if they gain by that, and those on a cancelled trip in any case."""
    is_cancelled = state.slots[scenario, trip] == NONE
    for place in range(state.aboard_count[scenario, trip] - 1, -1, -1):  # Backwards, since a move refills its place.
        order = state.aboard[scenario, trip, place]
        option = state.option[scenario, order]
        if state.instance.locked[scenario, order] == FREE:
            other = _other_option(state, scenario, order, 0.0, _ONLY_WITH_ROOM)
            gains = estimated_cost(state, scenario, order, other) < estimated_cost(state, scenario, order, option)
            if is_cancelled or gains:
                option = other
        move(state, scenario, order, option)  # Even one that stays, since it may now be late, or no longer.


@inner
def _other_option(state: RoutingState, scenario: int, order: int, noise: float, ejection_cost: float) -> int:
    """The order's best other option by a noisy estimate, or NONE.

    An option without room counts `ejection_cost`, plus what the missing room is worth.
    """
    instance = state.instance
    size = instance.size[order]
    present = state.option[scenario, order]
    best = NONE
    least = np.inf
    if present != NONE:
        least = estimated_cost(state, scenario, order, NONE) + noise * chance(state.rng)
    for option in range(instance.first_option[order], instance.first_option[order + 1]):
        trip = instance.option_trip[option]
        if option == present or state.slots[scenario, trip] == NONE:
            continue
        cost = estimated_cost(state, scenario, order, option)
        excess = size - _room(state, scenario, trip)
        if excess > 0:
            cost += ejection_cost + min(excess, size) * state.room_price[scenario, trip]
        if cost < least:  # Noise only adds, so it is drawn only for an option that could win.
            cost += noise * chance(state.rng)
            if cost < least:
                best = option
                least = cost
    return best


@inner
def _eject_overloads(state: RoutingState, scenario: int, noise: float) -> bool:
    """Push orders off until every trip that a logged move has boarded is within its capacity. Tell if that worked."""
    entry = 0
    while entry < state.log_length[0]:
        trip = trip_of(state.instance, state.option[scenario, state.log[entry, ORDER]])
        while trip != NONE and _room(state, scenario, trip) < 0:
            if state.log_length[0] > _LONGEST_CHAIN or not _eject_one(state, scenario, trip, noise):
                return False
        entry += 1
    return True


@inline
def _eject_one(state: RoutingState, scenario: int, trip: int, noise: float) -> bool:
    """Of a few orders drawn from the trip, move the one that loses least. Tell if any could move."""
    instance = state.instance
    excess = -_room(state, scenario, trip)
    ejection_cost = noise if state.log_length[0] < _LONGEST_PUSHING_CHAIN else _ONLY_WITH_ROOM
    first_of_chain = state.log[0, ORDER]
    ejected = NONE
    target = NONE
    least = np.inf
    for _ in range(_EJECTIONS_DRAWN):
        order = state.aboard[scenario, trip, below(state.rng, state.aboard_count[scenario, trip])]
        if instance.locked[scenario, order] != FREE or order == first_of_chain:
            continue
        present = state.option[scenario, order]
        option = _other_option(state, scenario, order, noise, ejection_cost)
        loss = estimated_cost(state, scenario, order, option) - estimated_cost(state, scenario, order, present)
        if option != NONE:
            loss += instance.size[order] * state.room_price[scenario, instance.option_trip[option]]
        loss -= min(excess, instance.size[order]) * state.room_price[scenario, trip]
        if loss < least:
            ejected = order
            target = option
            least = loss
    if ejected == NONE:
        return False
    move(state, scenario, ejected, target)
    return True


@inner
def _fill(state: RoutingState, scenario: int, trip: int, most_orders: int) -> None:
    """Take on the orders that gain most by it, while there is room."""
    instance = state.instance
    for _ in range(most_orders):
        room = _room(state, scenario, trip)
        best = NONE
        most_gain = 0.0
        for option in instance.by_trip[instance.first_by_trip[trip] : instance.first_by_trip[trip + 1]]:
            order = instance.option_order[option]
            if instance.size[order] <= room and instance.locked[scenario, order] == FREE:
                present = state.option[scenario, order]
                gain = estimated_cost(state, scenario, order, present) - estimated_cost(state, scenario, order, option)
                if gain > most_gain:
                    best = option
                    most_gain = gain
        if best == NONE:
            return
        move(state, scenario, instance.option_order[best], best)


@inline
def _room(state: RoutingState, scenario: int, trip: int) -> int:
    """Spare TEU; below 0 within a chain if the trip is overloaded."""
    return state.instance.capacity[trip] - state.load[scenario, trip]  # type: ignore[no-any-return]


@inline
def _is_cancelled(state: RoutingState, scenario: int, option: int) -> bool:
    return option != NONE and state.slots[scenario, state.instance.option_trip[option]] == NONE
