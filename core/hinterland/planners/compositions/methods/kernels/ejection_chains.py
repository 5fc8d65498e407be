"""One ejection chain, and what is remembered to make the next one quick.

A chain puts a shipment in a place, ejects what is in its way and what makes the train too heavy, and gives each ejected
shipment a free place if there is one. It is carried out for real, and logged so that it can be undone.
"""

import math
from typing import NamedTuple

from numba import int64

from hinterland.planners.compositions.methods.kernels.places import (
    NOBODY,
    NOWHERE,
    Places,
    PositionLookup,
    fits_beside,
    free_place,
    places_of,
    put,
    service_at,
    spare_kg,
    worth_of,
)
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_records import record
from hinterland.tables.arrays import Array

NEVER = -1
_MOST_SHED = 4
"""Shipments that one chain may take off to keep the weight limit."""
LONGEST_CHAIN = 2 * (1 + 2 * (POSITIONS + _MOST_SHED))
"""In steps: one for the new shipment, two for each that it ejects, and as many again for a detour."""
LEAST_GAIN = 1e-4
"""A smaller gain may be a rounding error."""

LINK = record(shipment="i4", place_before="i4")
DETOUR = record(gain="f8", planned_at="i8", place="i4", leaving="i4")
WAY_OUT = record(on_own_train="?", on_other_train="?")


class Search(NamedTuple):
    """What the search remembers. A block's *version* counts its changes, and dates what is known about it."""

    version: Array
    """Per block."""
    tried_at: Array
    """[without or with detours, shipment]: the version at which no chain for it paid, or NEVER."""
    surveyed_at: Array
    """Per service, the version for which the `ways_out` of its shipments hold, or NEVER."""
    ways_out: Array
    """WAY_OUT per shipment aboard: whether another wagon has a free place for it."""
    detours: Array
    """DETOUR per shipment aboard, which holds for the version that it was `planned_at`."""
    chain: Array
    """LINK per step of the current chain."""


@inline
def is_least_to_clear(lookup: PositionLookup, state: Places, shipment: int, place: int, leaving: int) -> bool:
    """Whether the shipments in the bits `leaving` may all be ejected, all must be, and no other need be."""
    slot, own_position = divmod(place, POSITIONS)
    for position in range(POSITIONS):
        aboard = state.occupants[slot * POSITIONS + position]
        if leaving >> position & 1:
            if aboard == NOBODY or state.riders[aboard].is_locked:
                return False
        elif position == own_position and aboard != NOBODY:
            return False
    if not fits_beside(lookup, state, shipment, place, leaving):
        return False
    for position in range(POSITIONS):
        is_beside = position != own_position and leaving >> position & 1
        if is_beside and fits_beside(lookup, state, shipment, place, leaving ^ 1 << position):
            return False
    return True


@inner
def run_chain(
    lookup: PositionLookup, state: Places, search: Search, shipment: int, place: int, leaving: int, earlier_steps: int
) -> tuple[float, int]:
    """Returns the gain, which is -inf if the train stays too heavy, and the number of all steps."""
    service = service_at(state, place)
    first = place - place % POSITIONS
    gain = 0.0
    steps = earlier_steps
    for position in range(POSITIONS):
        if leaving >> position & 1:
            gain += _step(state, search, steps, state.occupants[first + position], NOWHERE)
            steps += 1
    gain += _step(state, search, steps, shipment, place)
    steps += 1
    for _ in range(_MOST_SHED):
        shed = shipment_to_shed(state, search, service, shipment) if spare_kg(state, service) < 0 else NOBODY
        if shed == NOBODY:
            break
        gain += _step(state, search, steps, shed, NOWHERE)
        steps += 1
    if spare_kg(state, service) < 0:
        return -math.inf, steps
    for link in search.chain[earlier_steps:steps]:
        if link.place_before != NOWHERE:
            refuge = _refuge(lookup, state, search, link.shipment, link.place_before)
            if refuge != NOWHERE:
                gain += _step(state, search, steps, link.shipment, refuge)
                steps += 1
    return gain, steps


@inline
def _refuge(lookup: PositionLookup, state: Places, search: Search, shipment: int, ejected_from: int) -> int:
    """A free place for an ejected shipment: on its wagon, or else on its train, or else on another; or NOWHERE."""
    service = service_at(state, ejected_from)
    way_out = search.ways_out[shipment]
    place = NOWHERE
    if state.riders[shipment].weight_kg <= spare_kg(state, service):
        first = ejected_from - ejected_from % POSITIONS
        place = free_place(lookup, state, shipment, first, first + POSITIONS)
        if place == NOWHERE and way_out.on_own_train:
            first, end = places_of(state, service)
            place = free_place(lookup, state, shipment, first, end)
    if place == NOWHERE and way_out.on_other_train:
        place = free_place_on_any_train(lookup, state, shipment)
    return place


@inner
def shipment_to_shed(state: Places, search: Search, service: int, spared: int) -> int:
    """The shipment to take off an overweight train that loses least for each kg of the excess; or NOBODY."""
    run = state.runs[service]
    is_over_itself = run.spare_kg < 0
    excess_kg = -run.spare_kg if is_over_itself else -spare_kg(state, service)
    other_leg_helps = run.other_leg >= 0 and (run.short_leg < 0 or not is_over_itself)
    best = NOBODY
    least_loss = math.inf
    for leg in range(1 + other_leg_helps):
        first, end = places_of(state, run.other_leg if leg else service)
        for place in range(first, end):
            shipment = state.occupants[place]
            if shipment in (NOBODY, spared):
                continue
            rider = state.riders[shipment]
            if rider.is_locked or rider.weight_kg <= 0:
                continue
            loss = 0.0 if search.ways_out[shipment].on_other_train else worth_of(state, shipment)
            loss += state.change_cost if place == rider.home else 0.0
            loss_per_kg = (loss + LEAST_GAIN) / min(rider.weight_kg, excess_kg)
            if loss_per_kg < least_loss:
                best = shipment
                least_loss = loss_per_kg
    return best


@inline
def survey_options(lookup: PositionLookup, state: Places, search: Search, shipment: int) -> None:
    rider = state.riders[shipment]
    for service in state.options[rider.first_option : rider.end_option]:
        survey(lookup, state, search, service)


@inner
def survey(lookup: PositionLookup, state: Places, search: Search, service: int) -> None:
    """Bring the ways out up to date for all shipments on a train, so that no chain looks for one in vain."""
    run = state.runs[service]
    for leg in (service, int64(run.other_leg)):
        if leg < 0 or search.surveyed_at[leg] == search.version[run.block]:
            continue
        search.surveyed_at[leg] = search.version[run.block]
        first, end = places_of(state, leg)
        for shipment in state.occupants[first:end]:
            if shipment != NOBODY:
                way_out = search.ways_out[shipment]
                way_out.on_own_train = free_place(lookup, state, shipment, first, end) != NOWHERE
                way_out.on_other_train = free_place_on_any_train(lookup, state, shipment) != NOWHERE


@inner
def free_place_on_any_train(lookup: PositionLookup, state: Places, shipment: int) -> int:
    """On the earliest one that can bear its weight, other than the one that it rides; or NOWHERE."""
    rider = state.riders[shipment]
    for service in state.options[rider.first_option : rider.end_option]:
        first, end = places_of(state, service)
        if rider.weight_kg <= spare_kg(state, service) and not first <= rider.place < end:
            place = free_place(lookup, state, shipment, first, end)
            if place != NOWHERE:
                return place
    return NOWHERE


@inline
def may_go_home(lookup: PositionLookup, state: Places, shipment: int) -> bool:
    home = state.riders[shipment].home
    if home == NOWHERE or state.riders[shipment].weight_kg > spare_kg(state, service_at(state, home)):
        return False
    return free_place(lookup, state, shipment, home, home + 1) != NOWHERE


@inline
def _step(state: Places, search: Search, step: int, shipment: int, place: int) -> float:
    """`put` it, and log that as this step of the chain."""
    search.chain[step].shipment = shipment
    search.chain[step].place_before = state.riders[shipment].place
    return put(state, shipment, place)


@inline
def undo(state: Places, search: Search, steps: int) -> None:
    for step in range(steps - 1, -1, -1):
        put(state, search.chain[step].shipment, search.chain[step].place_before)
