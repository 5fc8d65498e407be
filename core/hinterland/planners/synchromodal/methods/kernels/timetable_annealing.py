"""Simulated annealing on the base trips and on each delay scenario's slots, while orders may be split."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.synchromodal.methods.kernels.dispatching import (
    Workspace,
    change_holds,
    copy,
    dispatch,
    same_trips,
)
from hinterland.planners.synchromodal.methods.kernels.instance import Instance
from hinterland.planners.synchromodal.methods.kernels.transport import Transport, routing_cost, solve_at_new_prices
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.tables.arrays import Floats, Ints

# These were all found by trial on generated weeks.
_BASE_MOVE_CHANCE = 0.2
"""A change of base trips touches every scenario, so it is tried less often than a change of one scenario's slots."""
_RETIMING_COOLER_BY = 3
_MOST_REPAIRS = 4
"""Changes of slots with which a scenario may adapt to new base trips."""
_FURTHER_FLIP_CHANCES = (0.75, 0.2, 0.1)
"""Each adds one trip to those that a base move opens or closes. Most moves are thus an exchange of two."""
_PARTNERS_DRAWN = 8
_NEAR_MIN = 600.0
"""Added to the time between two trips, so that those within some hours of each other are about equally near."""
_SAME_LINE_FACTOR = 0.4
_OTHER_HUB_FACTOR = 20.0
_NEW_HOLD_CHANCE = 0.3
_HOLDS_DRAWN_FROM = 3
_CLEAR_HOLDS_CHANCE = 0.3
_WANTED = 0
"""For `dispatch`, which asks only whether a trip's entry is NONE."""


class Timetable(NamedTuple):
    """When each trip leaves in each delay scenario. The slots are what `dispatch` makes of the holds."""

    hold: Ints
    """[scenario, trip]"""
    slots: Ints
    """[scenario, trip]: NONE if it does not run. Row 0 has the base trips."""
    cost: Floats
    """[scenario]: contracts, cancellations and the split routing with priced lateness; not weighted by chance."""


class TimetableState(NamedTuple):
    """One annealing of the timetable, for the fleet in `workspace`.

    After a change of that fleet, of the holds or of the prices of lateness from outside, `reprice` must run for every
    scenario before the next step.
    """

    instance: Instance
    workspace: Workspace
    transport: Transport
    current: Timetable
    candidate: Timetable
    """What a change of base trips would lead to."""
    trial_hold: Ints
    """[trip]: scratch memory, as is the next."""
    trial_slots: Ints
    scenario_order: Ints
    """A permutation of the scenarios with the base first, shuffled as it is used."""
    rng: RandomState


@kernel
def anneal(state: TimetableState, steps: int, temperature: float, spread: float) -> None:
    """`spread` is the amount by which the effect of new base trips usually differs between scenarios."""
    for _ in range(steps):
        if chance(state.rng) < _BASE_MOVE_CHANCE:
            _change_base_trips(state, temperature, -spread * np.log(chance(state.rng)))
        else:
            scenario = below(state.rng, len(state.scenario_order))
            _retime(state, state.current, scenario, temperature / _RETIMING_COOLER_BY)


@kernel
def reprice(state: TimetableState, scenario: int, late: Floats) -> None:
    """Work out a scenario's slots and cost anew, the base first. Add its expected late orders to `late[customer]`."""
    current = state.current
    base = state.trial_slots
    slots = current.slots[scenario]
    copy(current.slots[0], base)
    current.cost[scenario] = dispatch(state.instance, state.workspace, scenario, base, current.hold[scenario], slots)
    current.cost[scenario] += solve_at_new_prices(state.instance, state.transport, scenario, slots, late)


@inline
def _routing_cost(state: TimetableState, scenario: int, slots: Ints, limit: float) -> float:
    return routing_cost(state.instance, state.transport, scenario, slots, state.current.slots[scenario], limit)


@inner
def _retime(state: TimetableState, timetable: Timetable, scenario: int, temperature: float) -> None:
    """One step on one scenario's slots. The base trips stay."""
    base = timetable.slots[0]
    hold = state.trial_hold
    slots = state.trial_slots
    copy(timetable.hold[scenario], hold)
    change_holds(state.instance, scenario, base, timetable.slots[scenario], hold, state.rng)
    cost = dispatch(state.instance, state.workspace, scenario, base, hold, slots)
    if scenario == 0 and not same_trips(slots, base):
        return
    limit = timetable.cost[scenario] - temperature * np.log(chance(state.rng))
    cost += _routing_cost(state, scenario, slots, limit - cost)
    if cost <= limit:
        copy(hold, timetable.hold[scenario])
        copy(slots, timetable.slots[scenario])
        timetable.cost[scenario] = cost


@inner
def _change_base_trips(state: TimetableState, temperature: float, spread: float) -> None:
    """One step on the base trips. It values scenario after scenario, and gives up once the rest can hardly make up."""
    instance = state.instance
    current = state.current
    candidate = state.candidate
    order = state.scenario_order
    _propose_base_trips(state)
    base = candidate.slots[0]
    if same_trips(base, current.slots[0]):
        return

    threshold = -temperature * np.log(chance(state.rng))
    change = 0.0
    chance_seen = 0.0
    for done in range(len(order)):
        if done > 0:
            drawn = done + below(state.rng, len(order) - done)
            order[done], order[drawn] = order[drawn], order[done]
        scenario = order[done]
        chance_seen += instance.chance[scenario]
        standard_error = spread * (max(0.0, 1 - chance_seen) / (done + 1)) ** 0.5
        if scenario == 0:
            limit = current.cost[0] + threshold + standard_error - candidate.cost[0]
            candidate.cost[0] += _routing_cost(state, scenario, base, limit)
        else:
            _adapt_to_base_trips(state, scenario, current.cost[scenario] + threshold)
        change += instance.chance[scenario] * (candidate.cost[scenario] - current.cost[scenario])
        if change / chance_seen > threshold + standard_error:
            return

    for scenario in range(len(order)):
        copy(candidate.hold[scenario], current.hold[scenario])
        copy(candidate.slots[scenario], current.slots[scenario])
        current.cost[scenario] = candidate.cost[scenario]


@inline
def _adapt_to_base_trips(state: TimetableState, scenario: int, good_enough: float) -> None:
    """Give a scenario of the candidate its slots and cost, and improve them by a few greedy steps."""
    candidate = state.candidate
    slots = candidate.slots[scenario]
    cost = dispatch(state.instance, state.workspace, scenario, candidate.slots[0], candidate.hold[scenario], slots)
    candidate.cost[scenario] = cost + _routing_cost(state, scenario, slots, np.inf)
    for _ in range(_MOST_REPAIRS):
        _retime(state, candidate, scenario, 0.0)
        if candidate.cost[scenario] <= good_enough:
            break


@inner
def _propose_base_trips(state: TimetableState) -> None:
    """Make the candidate's base: a trip is opened or closed, mostly in exchange for one near it."""
    instance = state.instance
    rng = state.rng
    candidate = state.candidate
    wanted = state.trial_slots
    copy(state.current.slots[0], wanted)
    for scenario in range(len(instance.chance)):
        copy(state.current.hold[scenario], candidate.hold[scenario])

    trip = below(rng, len(wanted))
    flips = 1
    for further_chance in _FURTHER_FLIP_CHANCES:
        if chance(rng) < further_chance:
            flips += 1
    for _ in range(flips):
        if not instance.must_run[0, trip]:
            wanted[trip] = _WANTED if wanted[trip] == NONE else NONE
            candidate.hold[:, trip] = 0
        trip = _exchange_partner(instance, wanted, trip, rng)
        if trip == NONE:
            break

    if chance(rng) < _NEW_HOLD_CHANCE:
        hold = below(rng, _HOLDS_DRAWN_FROM)
        candidate.hold[0, below(rng, len(wanted))] = hold
    if chance(rng) < _CLEAR_HOLDS_CHANCE:
        candidate.hold[0] = 0
    candidate.cost[0] = dispatch(instance, state.workspace, 0, wanted, candidate.hold[0], candidate.slots[0])


@inline
def _exchange_partner(instance: Instance, wanted: Ints, trip: int, rng: RandomState) -> int:
    """A trip to close for one just opened, or the reverse: the nearest of a few drawn, with noise. Or NONE."""
    timetabled = instance.slot_time[instance.first_slot[trip]]
    partner = NONE
    nearest = np.inf
    for _ in range(_PARTNERS_DRAWN):
        other = below(rng, len(wanted))
        factor = 1.0
        if instance.line[other] == instance.line[trip]:
            factor = _SAME_LINE_FACTOR
        elif instance.hub[other] != instance.hub[trip]:
            factor = _OTHER_HUB_FACTOR
        distance = abs(instance.slot_time[instance.first_slot[other]] - timetabled) + _NEAR_MIN
        distance *= chance(rng) * factor
        if other != trip and (wanted[other] == NONE) == (wanted[trip] == NONE) and distance < nearest:
            partner = other
            nearest = distance
    return partner
