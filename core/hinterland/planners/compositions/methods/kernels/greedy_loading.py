"""The thesis's greedy loader (4.2.1, Algorithm 5): one wagon, on all services of its family."""

from typing import NamedTuple

from hinterland.planners.compositions.methods.kernels.instance import (
    NO_SERVICE,
    NO_SHIPMENT,
    Instance,
    Residuals,
    SchemeLookup,
)
from hinterland.planners.compositions.methods.kernels.loads import (
    NO_FIT,
    add_shipment,
    gain_of,
    load_at,
    room_beside,
    sort_falling,
    spare_kg,
    with_shipment,
)
from hinterland.planners.compositions.methods.kernels.trials import Trials, Wagon, residuals_of
from hinterland.solving.jit import inline, inner, kernel
from hinterland.tables.arrays import Array

LIGHTEST_KG = 1e-3
"""It stands in for a weight of 0 in a division."""


class Queue(NamedTuple):
    """Waiting shipments, by falling score once they are ranked. One that has been loaded becomes NO_SHIPMENT."""

    shipments: Array
    scores: Array


@kernel
def load_greedily(
    lookup: SchemeLookup,
    instance: Instance,
    trials: Trials,
    waiting: Queue,
    scratch: Queue,
    rooms: Array,
    per_weight: bool,
) -> None:
    """Load each trial by itself, from the same waiting shipments. `rooms` is scratch memory, per service."""
    for trial in range(len(trials.gains)):
        residuals = residuals_of(trials, trial)
        if trial == 0:  # The trials differ only in their wagon, so one ranking serves them all.
            _rank(instance, residuals, waiting, 0, per_weight)
        for place in range(len(waiting.shipments)):
            scratch.shipments[place] = waiting.shipments[place]
            scratch.scores[place] = waiting.scores[place]
        wagon = Wagon(trials.schemes[trial], trials.loads[trial])
        trials.gains[trial] += _load_wagon(lookup, instance, residuals, wagon, scratch, rooms, per_weight)


@kernel
def fill_greedily(
    lookup: SchemeLookup,
    instance: Instance,
    residuals: Residuals,
    schemes: Array,
    loads: Array,
    waiting: Queue,
    rooms: Array,
    per_weight: bool,
) -> None:
    """Load the wagons of one train one after the other. `schemes` and `loads` have a row for each."""
    _rank(instance, residuals, waiting, 0, per_weight)
    for wagon in range(len(schemes)):
        _load_wagon(lookup, instance, residuals, Wagon(schemes[wagon], loads[wagon]), waiting, rooms, per_weight)


@inner
def _load_wagon(
    lookup: SchemeLookup,
    instance: Instance,
    residuals: Residuals,
    wagon: Wagon,
    queue: Queue,
    rooms: Array,
    per_weight: bool,
) -> float:
    """Load the best-scoring shipments, each on the earliest service that takes it. Returns the gain."""
    for service in range(len(wagon.schemes)):
        rooms[service] = max(0, room_beside(lookup, instance, wagon.schemes[service], load_at(wagon.loads[service])))
    place = 0
    gain = 0.0
    while place < len(queue.shipments):
        shipment = queue.shipments[place]
        service, room = _earliest_service(lookup, instance, residuals, wagon, rooms, shipment)
        if service != NO_SERVICE:
            # Scores only fall, and only as a connection nears its target. One that holds is still the best.
            if _score(instance, residuals, shipment, per_weight) < queue.scores[place]:
                _rank(instance, residuals, queue, place, per_weight)
                continue
            gain += add_shipment(instance, residuals, wagon.loads[service], shipment, service)
            rooms[service] = room
            queue.shipments[place] = NO_SHIPMENT
        place += 1
    return gain


@inline
def _earliest_service(
    lookup: SchemeLookup, instance: Instance, residuals: Residuals, wagon: Wagon, rooms: Array, shipment: int
) -> tuple[int, int]:
    """The first service on which the wagon takes the shipment, or NO_SERVICE, and the room that is then left."""
    item = instance.shipments[shipment]
    for service in instance.options[item.first_option : item.end_option]:
        if rooms[service] & item.type_bit and item.weight_kg <= spare_kg(instance, residuals, service):
            load = with_shipment(load_at(wagon.loads[service]), shipment)
            room = room_beside(lookup, instance, wagon.schemes[service], load)
            if room != NO_FIT:
                return service, room
    return NO_SERVICE, 0


@inline
def _score(instance: Instance, residuals: Residuals, shipment: int, per_weight: bool) -> float:
    gain = gain_of(instance, residuals, shipment)
    return gain / max(instance.shipments[shipment].weight_kg, LIGHTEST_KG) if per_weight else gain


@inner
def _rank(instance: Instance, residuals: Residuals, queue: Queue, first: int, per_weight: bool) -> None:
    """Score and sort the queue from place `first` on."""
    for place in range(first, len(queue.shipments)):
        queue.scores[place] = _score(instance, residuals, queue.shipments[place], per_weight)
    sort_falling(queue.scores, queue.shipments, first, len(queue.shipments))
