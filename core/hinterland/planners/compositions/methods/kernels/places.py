"""The state of a plan whose shipments keep their exact places, and the steps that change it.

The other kernels leave positions open until a plan is written. Here a shipment that changes position has moved, so
positions are explicit. A *slot* is one wagon on one service, and a *place* is a slot's number times POSITIONS plus a
position. Shipments, services and connections have the problem's own numbers.
"""

from typing import NamedTuple

from hinterland.planners.compositions.tables import POSITIONS
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_records import record
from hinterland.tables.arrays import Array

NOWHERE = -1
"""The place of a shipment that is refused."""
NOBODY = -1
"""The shipment in a place that is free."""

RIDER = record(
    weight_kg="f8",
    revenue="f8",
    units="f8",
    connection="i4",
    type="i4",
    level="i4",
    first_option="i4",
    end_option="i4",
    home="i4",
    place="i4",
    is_locked="?",
)
RUN = record(spare_kg="f8", first_slot="i4", end_slot="i4", short_leg="i4", other_leg="i4", block="i4")
SLOT = record(service="i4", wagon_type="i4", is_usable="?")
TARGET = record(missing_units="f8", penalty_per_unit="f8")


class PositionLookup(NamedTuple):
    """Which combinations take a shipment in a position. It is read-only. A *level* is the rank of a weight."""

    masks: Array
    """[row, word]: sets of combinations, as bits."""
    words: Array
    """Per wagon type, the words that its combinations need."""
    row_by_type: Array
    """[wagon type, position, shipment type]: the row of those that take the type there."""
    row_by_level: Array
    """[wagon type, position, level]: the row of those that bear the weight there."""
    heaviest_kg: Array
    """[wagon type, position, shipment type]: the most that any combination takes, or -1."""
    out_of_gauge: Array
    """[connection, wagon type, shipment type]"""


class Places(NamedTuple):
    """Every wagon's load fits its scheme, and the spare weights and missing units agree with the riders' places."""

    riders: Array
    """RIDER per shipment. `home` is its place in the start, if that still exists, or else NOWHERE."""
    options: Array
    """For each shipment in turn, the services that it may take, by departure."""
    runs: Array
    """RUN per service. A long leg names its `short_leg`, and both name the `other_leg`; elsewhere these are -1."""
    slots: Array
    """SLOT per slot. One is not usable if it is out of order, or if its portion does not load on that service."""
    targets: Array
    """TARGET per connection."""
    occupants: Array
    """Per place, its shipment or NOBODY."""
    change_cost: float
    """What it costs for a shipment that has a home to be anywhere else."""


@inline
def takes_alone(lookup: PositionLookup, state: Places, shipment: int, place: int) -> bool:
    """Whether the shipment could stand there if the wagon were empty."""
    rider = state.riders[shipment]
    slot = state.slots[place // POSITIONS]
    if not slot.is_usable or rider.weight_kg > lookup.heaviest_kg[slot.wagon_type, place % POSITIONS, rider.type]:
        return False
    return not lookup.out_of_gauge[rider.connection, slot.wagon_type, rider.type]


@inline
def fits_beside(lookup: PositionLookup, state: Places, shipment: int, place: int, leaving: int) -> bool:
    """Whether a combination takes it there beside the other positions' shipments, less those in the bits `leaving`."""
    slot, own_position = divmod(place, POSITIONS)
    wagon_type = state.slots[slot].wagon_type
    for word in range(lookup.words[wagon_type]):
        combinations = -1  # All bits.
        for position in range(POSITIONS):
            aboard = shipment if position == own_position else state.occupants[slot * POSITIONS + position]
            if position == own_position or (aboard != NOBODY and not leaving >> position & 1):
                rider = state.riders[aboard]
                combinations &= lookup.masks[lookup.row_by_type[wagon_type, position, rider.type], word]
                combinations &= lookup.masks[lookup.row_by_level[wagon_type, position, rider.level], word]
                if not combinations:
                    break
        if combinations:
            return True
    return False


@inner
def free_place(lookup: PositionLookup, state: Places, shipment: int, first: int, end: int) -> int:
    """The first free one among a range of places that takes the shipment, whatever the train weighs; or NOWHERE."""
    own_slot = state.riders[shipment].place // POSITIONS
    for place in range(first, end):
        is_free = state.occupants[place] == NOBODY and place // POSITIONS != own_slot
        if is_free and takes_alone(lookup, state, shipment, place) and fits_beside(lookup, state, shipment, place, 0):
            return place
    return NOWHERE


@inline
def places_of(state: Places, service: int) -> tuple[int, int]:
    """The first of a service's places, and their end."""
    return state.runs[service].first_slot * POSITIONS, state.runs[service].end_slot * POSITIONS


@inline
def service_at(state: Places, place: int) -> int:
    service: int = state.slots[place // POSITIONS].service
    return service


@inline
def spare_kg(state: Places, service: int) -> float:
    """The weight that a service may still load. A long leg has no more than its short leg."""
    run = state.runs[service]
    spare: float = run.spare_kg
    return spare if run.short_leg < 0 else min(spare, state.runs[run.short_leg].spare_kg)


@inline
def worth_of(state: Places, shipment: int) -> float:
    """What it earns by riding: its revenue, and the penalty that it saves."""
    rider = state.riders[shipment]
    target = state.targets[rider.connection]
    missing_without = target.missing_units + (0.0 if rider.place == NOWHERE else rider.units)
    worth: float = rider.revenue + target.penalty_per_unit * min(rider.units, max(0.0, missing_without))
    return worth


@inner
def put(state: Places, shipment: int, place: int) -> float:
    """Take a shipment off to NOWHERE, or put a refused one in a place where it fits. Returns the gain."""
    rider = state.riders[shipment]
    sign = -1.0 if place == NOWHERE else 1.0
    changed = max(place, rider.place)
    gain = worth_of(state, shipment) + (state.change_cost if changed == rider.home else 0.0)
    rider.place = place
    state.occupants[changed] = NOBODY if place == NOWHERE else shipment
    state.targets[rider.connection].missing_units -= sign * rider.units
    run = state.runs[service_at(state, changed)]
    run.spare_kg -= sign * rider.weight_kg
    if run.short_leg >= 0:
        state.runs[run.short_leg].spare_kg -= sign * rider.weight_kg
    return sign * gain
