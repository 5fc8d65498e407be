"""The thesis's greedy loader (4.2.1, Algorithm 5): one wagon, on all services of its family."""

from typing import NamedTuple

from hinterland.planners.compositions.methods.kernels.fit import (
    NO_FIT,
    board,
    gain_of,
    load_at,
    plus,
    room_beside,
    sort_falling,
    spare_kg,
)
from hinterland.planners.compositions.methods.kernels.records import NOBODY, Array, Book, Demand, Ledger
from hinterland.solving.jit import inline, inner, kernel

_LIGHTEST_KG = 1e-3


class Trials(NamedTuple):
    """Wagons that are tried one instead of the other. Each has its own row in every array."""

    schemes: Array
    """[trial, service]"""
    loads: Array
    """[trial, service, 4]"""
    spare_kg: Array
    missing_units: Array
    gains: Array


class Queue(NamedTuple):
    shipments: Array
    scores: Array


@kernel
def load_greedily(
    book: Book, demand: Demand, trials: Trials, waiting: Queue, scratch: Queue, rooms: Array, per_weight: bool
) -> None:
    """Load each trial by itself, from the same waiting shipments."""
    for trial in range(len(trials.gains)):
        ledger = Ledger(trials.spare_kg[trial], trials.missing_units[trial])
        if trial == 0:
            _rank(demand, ledger, waiting, trial, per_weight)
        for place in range(len(waiting.shipments)):
            scratch.shipments[place], scratch.scores[place] = waiting.shipments[place], waiting.scores[place]
        wagon = trials.schemes[trial], trials.loads[trial], rooms
        trials.gains[trial] += _load_wagon(book, demand, ledger, wagon, scratch, per_weight)


@kernel
def fill_greedily(
    book: Book,
    demand: Demand,
    ledger: Ledger,
    schemes: Array,
    loads: Array,
    waiting: Queue,
    rooms: Array,
    per_weight: bool,
) -> None:
    """Load one wagon after the other. `schemes` and `loads` have a row for each."""
    for wagon in range(len(schemes)):
        if wagon == 0:
            _rank(demand, ledger, waiting, wagon, per_weight)
        _load_wagon(book, demand, ledger, (schemes[wagon], loads[wagon], rooms), waiting, per_weight)


@inner
def _load_wagon(
    book: Book, demand: Demand, ledger: Ledger, wagon: tuple[Array, Array, Array], queue: Queue, per_weight: bool
) -> float:
    """The best-scoring shipments, each on the earliest service that takes it. In the queue they become NOBODY."""
    schemes, loads, rooms = wagon
    for service in range(len(schemes)):
        rooms[service] = max(0, room_beside(book, demand, schemes[service], load_at(loads[service])))
    place = 0
    gain = 0.0
    while place < len(queue.shipments):
        shipment = queue.shipments[place]
        service, room = _earliest(book, demand, ledger, schemes, loads, rooms, shipment)
        if service >= 0:
            # Scores only fall, and only as a connection nears its target. One that holds is still the best.
            if _score(demand, ledger, shipment, per_weight) < queue.scores[place]:
                _rank(demand, ledger, queue, place, per_weight)
                continue
            gain += board(demand, ledger, loads[service], shipment, service)
            rooms[service] = room
            queue.shipments[place] = NOBODY
        place += 1
    return gain


@inline
def _earliest(
    book: Book, demand: Demand, ledger: Ledger, schemes: Array, loads: Array, rooms: Array, shipment: int
) -> tuple[int, int]:
    """The first service that takes the shipment and the room then left, or -1."""
    item = demand.shipments[shipment]
    for service in demand.options[item.first : item.end]:
        if rooms[service] & item.bit and item.weight_kg <= spare_kg(demand, ledger, service):
            room = room_beside(book, demand, schemes[service], plus(load_at(loads[service]), shipment))
            if room != NO_FIT:
                return service, room
    return -1, 0


@inline
def _score(demand: Demand, ledger: Ledger, shipment: int, per_weight: bool) -> float:
    gain = gain_of(demand, ledger, shipment)
    return gain / max(demand.shipments[shipment].weight_kg, _LIGHTEST_KG) if per_weight else gain


@inner
def _rank(demand: Demand, ledger: Ledger, queue: Queue, first: int, per_weight: bool) -> None:
    for place in range(first, len(queue.shipments)):
        queue.scores[place] = _score(demand, ledger, queue.shipments[place], per_weight)
    sort_falling(queue.scores, queue.shipments, first, len(queue.shipments))
