"""Annealing on whole orders, whole trucks and the slots, with the base trips given.

A change in cost is divided by its scenario's chance, so that all scenarios have the same temperature. A step is a
chain: an order boards a trip, and those that it pushes off board others.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.synchromodal.methods.kernels.timetable import (
    FREE,
    Net,
    Yard,
    copy,
    dispatch,
    is_late,
    same_trips,
    vary,
)
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.tables.arrays import Bools, Floats, Ints

_LONGEST_CHAIN = 7
_LIKENESS = 1e-5
"""What it is worth that an order rides as in the base, which keeps the fallback sheets short."""
WIDTH, CHANGE = range(2)


class Routing(NamedTuple):
    net: Net
    yard: Yard
    hold: Ints
    slots: Ints
    slot_cost: Floats
    option: Ints
    """[scenario, order]"""
    is_late: Bools
    place: Ints
    load: Ints
    """[scenario, trip]"""
    counts: Ints
    aboard: Ints
    """[scenario, trip, place]"""
    trucked: Ints
    """[scenario, convoy]"""
    late: Floats
    """Per customer, expected."""
    late_price: Floats
    room_price: Floats
    """[scenario, trip]: per TEU, from the transport problem."""
    figures: Floats
    """Over how many late orders the kink in a promise is rounded off, and the step's change in cost."""
    log: Ints
    """[move, (order, its option before)]; the last entry counts them."""
    new_hold: Ints
    other_slots: Ints
    rng: RandomState


@inline
def _service_cost(state: Routing, customer: int, late: float) -> float:
    """Its slope goes from 0 to the cost of a miss, and at the promise is the price of lateness."""
    miss = state.net.miss_cost[customer]
    over = late - state.net.allowed_late[customer]
    width = state.figures[WIDTH]
    over += width * state.late_price[customer] / miss if miss else 0.0
    return 0.0 if over <= 0 else miss * (over - width / 2) if over >= width else miss * over * over / (2 * width)


@inline
def _board(state: Routing, s: int, order: int, option: int, sign: int) -> float:
    net = state.net
    size = state.net.size[order]
    likeness = _LIKENESS * (s > 0 and option == state.option[0, order])
    if option == NONE:
        return sign * (size * net.unserved_cost - likeness)  # type: ignore[no-any-return]
    trip = net.option_trip[option]
    change = -sign * likeness
    state.load[s, trip] += sign * size
    if sign > 0:
        state.place[s, order] = state.counts[s, trip]
        state.aboard[s, trip, state.counts[s, trip]] = order
    else:
        last = state.aboard[s, trip, state.counts[s, trip] - 1]
        state.aboard[s, trip, state.place[s, order]], state.place[s, last] = last, state.place[s, order]
    state.counts[s, trip] += sign
    if net.lane_cost[option]:
        before = state.trucked[s, net.convoy[option]] + net.truck_teu - 1
        state.trucked[s, net.convoy[option]] += sign * size
        change += net.lane_cost[option] * (int((before + sign * size) / net.truck_teu) - int(before / net.truck_teu))
    return change


@inner
def _put(state: Routing, s: int, order: int, option: int) -> float:
    net = state.net
    change = _board(state, s, order, state.option[s, order], -1) + _board(state, s, order, option, 1)
    state.option[s, order] = option
    late = option == NONE or is_late(net, s, option, state.slots[s, net.option_trip[option]])
    if late != state.is_late[s, order]:
        customer = net.customer[order]
        state.is_late[s, order] = late
        before = state.late[customer]
        state.late[customer] += net.chance[s] if late else -net.chance[s]
        change += (
            _service_cost(state, customer, state.late[customer]) - _service_cost(state, customer, before)
        ) / net.chance[s]
    return change


@inline
def _move(state: Routing, s: int, order: int, option: int) -> None:
    state.log[state.log[-1, 0], 0], state.log[state.log[-1, 0], 1] = order, state.option[s, order]
    state.log[-1, 0] += 1
    state.figures[CHANGE] += _put(state, s, order, option)


@inline
def _settle(state: Routing, s: int, is_accepted: bool) -> None:
    for move in range(-1 if is_accepted else state.log[-1, 0] - 1, -1, -1):
        _put(state, s, state.log[move, 0], state.log[move, 1])
    state.log[-1, 0] = 0
    state.figures[CHANGE] = 0.0


@inline
def _rough_cost(state: Routing, s: int, order: int, option: int) -> float:
    net = state.net
    price = state.late_price[state.net.customer[order]]
    if option == NONE:
        return net.size[order] * net.unserved_cost + price  # type: ignore[no-any-return]
    return net.truck_cost[option] + price * is_late(net, s, option, state.slots[s, net.option_trip[option]])  # type: ignore[no-any-return]


@inner
def _choose(state: Routing, s: int, order: int, noise: float, crowding: float) -> int:
    """Another option for the order. Pushing others off counts `crowding`, plus what their room is worth."""
    net = state.net
    size = state.net.size[order]
    present = state.option[s, order]
    best = NONE
    least = np.inf if present == NONE else _rough_cost(state, s, order, NONE) + noise * chance(state.rng)
    for option in range(net.first_option[order], net.first_option[order + 1]):
        trip = net.option_trip[option]
        if option == present or state.slots[s, trip] == NONE:
            continue
        cost = _rough_cost(state, s, order, option)
        excess = state.load[s, trip] + size - net.capacity[trip]
        if excess > 0:
            cost += crowding + min(excess, size) * state.room_price[s, trip]
        if cost < least:
            cost += noise * chance(state.rng)
            if cost < least:
                best = option
                least = cost
    return best


@inner
def _make_room(state: Routing, s: int, trip: int, noise: float) -> bool:
    """Push orders off until every trip that the chain touches is within its capacity."""
    net = state.net
    rng = state.rng
    checked = 0
    while True:
        while trip == NONE or state.load[s, trip] <= net.capacity[trip]:
            if checked == state.log[-1, 0]:
                return True
            option = state.option[s, state.log[checked, 0]]
            trip = NONE if option == NONE else net.option_trip[option]
            checked = checked + 1
        if state.log[-1, 0] > _LONGEST_CHAIN:
            return False
        excess = state.load[s, trip] - net.capacity[trip]
        pushed = NONE
        target = NONE
        least = np.inf
        for _ in range(3):
            order = state.aboard[s, trip, below(rng, state.counts[s, trip])]
            if net.locked[s, order] != FREE or order == state.log[0, 0]:
                continue
            option = _choose(state, s, order, noise, np.inf if state.log[-1, 0] >= _LONGEST_CHAIN - 3 else noise)
            cost = _rough_cost(state, s, order, option) - _rough_cost(state, s, order, state.option[s, order])
            cost += net.size[order] * (0.0 if option == NONE else state.room_price[s, net.option_trip[option]])
            cost -= min(excess, net.size[order]) * state.room_price[s, trip]
            if cost < least:
                pushed = order
                target = option
                least = cost
        if pushed == NONE:
            return False
        _move(state, s, pushed, target)


@inner
def _fill(state: Routing, s: int, trip: int, most: int) -> None:
    """Take on the orders that gain most by it, while there is room."""
    net = state.net
    for _ in range(most):
        room = net.capacity[trip] - state.load[s, trip]
        best = NONE
        gain = 0.0
        for option in net.riders[net.first_rider[trip] : net.first_rider[trip + 1]]:
            order = net.option_order[option]
            if net.size[order] <= room and net.locked[s, order] == FREE:
                saving = _rough_cost(state, s, order, state.option[s, order]) - _rough_cost(state, s, order, option)
                if saving > gain:
                    best = option
                    gain = saving
        if best == NONE:
            return
        _move(state, s, net.option_order[best], best)


@inner
def _reroute(state: Routing, s: int, allowed: float, noise: float) -> None:
    net = state.net
    rng = state.rng
    order = below(rng, len(net.size))
    before = state.option[s, order]
    if net.locked[s, order] != FREE:
        return
    option = state.option[0, order]
    if option == before or chance(rng) < 0.7 or (option != NONE and state.slots[s, net.option_trip[option]] == NONE):
        option = _choose(state, s, order, noise * (1 + 4 * chance(rng)), 0.0)
    left = NONE if before == NONE else net.option_trip[before]
    hope = 0.0 if left == NONE else net.size[order] * state.room_price[s, left]
    if (
        option == before
        or _rough_cost(state, s, order, option) - _rough_cost(state, s, order, before) > allowed + hope + 3 * noise
    ):
        return
    _move(state, s, order, option)
    is_sound = _make_room(state, s, NONE, noise)
    if is_sound and left != NONE:
        hope = (net.capacity[left] - state.load[s, left]) * state.room_price[s, left]
        if allowed < state.figures[CHANGE] < allowed + hope:
            _fill(state, s, left, 2)
    _settle(state, s, is_sound and state.figures[CHANGE] <= allowed)


@inner
def _retime(state: Routing, s: int, allowed: float) -> None:
    net = state.net
    slots = state.slots[s]
    before = state.other_slots
    copy(slots, before)
    copy(state.hold[s], state.new_hold)
    base = state.slots[0] if s else before
    vary(net, s, base, before, state.new_hold, state.rng)
    cost = dispatch(net, state.yard, s, base, state.new_hold, slots)
    is_sound = s > 0 or same_trips(slots, before)
    for trip in range(len(slots) if is_sound else 0):
        if slots[trip] != before[trip] and slots[trip] != NONE:
            _fill(state, s, trip, 12)
    for trip in range(len(slots) if is_sound else 0):
        for place in range(state.counts[s, trip] - 1 if slots[trip] != before[trip] else -1, -1, -1):
            order = state.aboard[s, trip, place]
            option = state.option[s, order]
            if net.locked[s, order] == FREE:
                other = _choose(state, s, order, 0.0, np.inf)
                if slots[trip] == NONE or _rough_cost(state, s, order, other) < _rough_cost(state, s, order, option):
                    option = other
            _move(state, s, order, option)
    is_accepted = is_sound and state.figures[CHANGE] + cost - state.slot_cost[s] <= allowed
    if is_accepted:
        copy(state.new_hold, state.hold[s])
        state.slot_cost[s] = cost
    else:
        copy(before, slots)
    _settle(state, s, is_accepted)


@kernel
def begin(state: Routing, wishes: Ints, sequence: Ints) -> None:
    """From all unserved: locked orders board, then those whose wish has room, and then the rest where they can."""
    net = state.net
    for s in range(len(net.chance)):
        copy(state.slots[0], state.other_slots)
        state.slot_cost[s] = dispatch(net, state.yard, s, state.other_slots, state.hold[s], state.slots[s])
        for order in sequence:
            if net.locked[s, order] >= 0:
                _put(state, s, order, net.locked[s, order])
        for order in sequence:
            option = wishes[s, order]
            if net.locked[s, order] == FREE and option != NONE:
                trip = net.option_trip[option]
                if state.slots[s, trip] != NONE and state.load[s, trip] + net.size[order] <= net.capacity[trip]:
                    _put(state, s, order, option)
        for order in sequence:
            if net.locked[s, order] == FREE and state.option[s, order] == NONE:
                _put(state, s, order, _choose(state, s, order, 0.0, np.inf))


@kernel
def anneal(state: Routing, rounds: int, temperature: float, noise: float) -> None:
    rng = state.rng
    for _ in range(rounds):
        s = below(rng, len(state.net.chance))
        _retime(state, s, -4 * temperature * np.log(chance(rng)))
        for _ in range(100 if len(state.net.size) else 0):
            _reroute(state, s, -temperature * np.log(chance(rng)), noise)
