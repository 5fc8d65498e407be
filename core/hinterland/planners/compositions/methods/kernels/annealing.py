"""Loading a given train by simulated annealing.

A move puts a shipment on a random wagon in its window, ejects what is in the way, finds the ejected
other places, and fills the gaps with refused shipments. It is carried out for real and written in a
journal, which is played backwards if the move is rejected.
"""

import math
from typing import NamedTuple

from numba import int64

from hinterland.planners.compositions.methods.kernels.fit import (
    NO_FIT,
    book_in,
    gain_of,
    load_at,
    minus,
    plus,
    room_beside,
    size_of,
    spare_kg,
    store,
)
from hinterland.planners.compositions.methods.kernels.records import NOBODY, Array, Book, Demand, Ledger, record
from hinterland.solving.jit import inline, kernel
from hinterland.solving.jit_random import RandomState, below, chance

REFUSED = -1
JOURNAL_LENGTH = 64
_MOST_SHED = 3
_MOST_SERVICES_TRIED = 6
_MOST_CANDIDATES_TRIED = 128

BERTH = record(room="i8", scheme="i4", service="i4")
SPAN = record(first="i4", end="i4")
STEP = record(room="i8", gain="f8", shipment="i4", berth="i4")


class Loading(NamedTuple):
    """A *berth* is one wagon on one service."""

    loads: Array
    """[berth, 4]"""
    berths: Array
    spans: Array
    """Per service, the range of berths that it may load."""
    seat: Array
    """Per shipment, its berth or REFUSED."""
    ledger: Ledger
    journal: Array
    """The steps of the current move, each with the berth's room before it and the move's gain after it.
    Entry 0 is a blank."""


@kernel
def survey(book: Book, demand: Demand, state: Loading, rng: RandomState) -> None:
    """Work out seats, room and the ledger from the loads. Unload what the weight limits do not allow."""
    for berth in range(len(state.berths)):
        load = load_at(state.loads[berth])
        service = state.berths[berth].service
        for shipment in load:
            if shipment != NOBODY:
                state.seat[shipment] = berth
                book_in(demand, state.ledger, shipment, service, 1.0)
        state.berths[berth].room = max(0, room_beside(book, demand, state.berths[berth].scheme, load))
    for service in range(len(demand.services)):
        while spare_kg(demand, state.ledger, service) < 0:
            shipment = _ballast(demand, state, service, NOBODY, rng)
            if shipment == NOBODY:
                break
            _unload(book, demand, state, shipment, 0)


@kernel
def anneal(
    book: Book, demand: Demand, state: Loading, block: int, temperature: float, moves: int, rng: RandomState
) -> None:
    first = demand.blocks[block].first
    count = demand.blocks[block].end - demand.blocks[block].first
    for _ in range(moves if count else 0):
        shipment = first + below(rng, count)
        if state.seat[shipment] != REFUSED:
            shipment = first + below(rng, count)  # A second draw favours the refused.
        item = demand.shipments[shipment]
        service = demand.options[item.first + below(rng, item.end - item.first)]
        span = state.spans[service]
        berth = span.first + below(rng, span.end - span.first)
        origin = state.seat[shipment]
        if berth in (span.end, origin) or not book.schemes[state.berths[berth].scheme].room & item.bit:
            continue
        steps, placed = _force_in(book, demand, state, shipment, berth, rng)
        if placed:
            for step in range(1, steps + 1):
                ejected = state.journal[step].shipment
                if state.seat[ejected] == REFUSED:
                    steps = _rehouse(book, demand, state, ejected, steps, rng)
            for gap in (int64(origin), berth):
                if gap != REFUSED:
                    steps = _refill(book, demand, state, gap, steps, rng)
            gain = state.journal[steps].gain
            if gain >= 0 or (gain > -12 * temperature and gain > temperature * math.log(chance(rng))):
                continue
        _undo(demand, state, steps)


@kernel
def top_up(book: Book, demand: Demand, state: Loading, rng: RandomState) -> None:
    """Load the best-paying refused shipments wherever there is room."""
    for berth in range(len(state.berths)):
        _refill(book, demand, state, berth, 0, rng)


@inline
def _force_in(
    book: Book, demand: Demand, state: Loading, shipment: int, berth: int, rng: RandomState
) -> tuple[int, bool]:
    """Returns the number of steps taken, and whether the shipment is aboard with all limits kept."""
    scheme = state.berths[berth].scheme
    service = state.berths[berth].service
    before = staying = load_at(state.loads[berth])
    may_fit = state.berths[berth].room & demand.shipments[shipment].bit != 0
    room = room_beside(book, demand, scheme, plus(staying, shipment)) if may_fit else NO_FIT
    while room == NO_FIT:
        if staying[0] == NOBODY:
            return 0, False
        staying = minus(staying, staying[below(rng, size_of(staying))])
        room = room_beside(book, demand, scheme, plus(staying, shipment))
    steps = 0
    for leaving in (shipment, *before):
        if leaving != NOBODY and state.seat[leaving] != REFUSED and leaving not in staying:
            steps = _unload(book, demand, state, leaving, steps)
    steps = _load(demand, state, shipment, berth, room, steps)
    for _ in range(_MOST_SHED):
        if spare_kg(demand, state.ledger, service) >= 0:
            break
        ballast = _ballast(demand, state, service, shipment, rng)
        if ballast != NOBODY:
            steps = _unload(book, demand, state, ballast, steps)
    return steps, spare_kg(demand, state.ledger, service) >= 0


@inline
def _ballast(demand: Demand, state: Loading, service: int, spared: int, rng: RandomState) -> int:
    """A shipment to take off an overweight train: of a few, the one that pays least per kg."""
    partner = demand.services[service].partner
    worst = NOBODY
    least = math.inf
    seen = 0
    if partner >= 0 and below(rng, 2) and (state.ledger.spare_kg[service] >= 0 or demand.services[partner].is_long):
        service, partner = partner, service
    for leg in (int64(service), int64(partner)):
        if leg < 0 or seen:
            break
        first = state.spans[leg].first
        count = state.spans[leg].end - state.spans[leg].first
        start = below(rng, count)
        for offset in range(count):
            for shipment in load_at(state.loads[first + (start + offset) % count]):
                item = demand.shipments[shipment]
                if shipment != spared and item.weight_kg > 0:
                    seen += 1
                    if item.revenue < least * item.weight_kg:
                        worst = shipment
                        least = item.revenue / item.weight_kg
            if seen >= 4:
                break
    return worst


@inline
def _rehouse(book: Book, demand: Demand, state: Loading, shipment: int, steps: int, rng: RandomState) -> int:
    item = demand.shipments[shipment]
    options = item.end - item.first
    option = below(rng, options)
    for _ in range(min(options, _MOST_SERVICES_TRIED)):
        option = option + 1 if option + 1 < options else 0
        service = demand.options[item.first + option]
        if item.weight_kg > spare_kg(demand, state.ledger, service):
            continue
        for berth in range(state.spans[service].first, state.spans[service].end):
            if state.berths[berth].room & item.bit:
                load = plus(load_at(state.loads[berth]), shipment)
                room = room_beside(book, demand, state.berths[berth].scheme, load)
                if room != NO_FIT:
                    return _load(demand, state, shipment, berth, room, steps)
    return steps


@inline
def _refill(book: Book, demand: Demand, state: Loading, berth: int, steps: int, rng: RandomState) -> int:
    place = state.berths[berth]
    if not place.room:
        return steps
    first = demand.services[place.service].first
    end = demand.services[place.service].end
    stride = 1 + (end - first) // _MOST_CANDIDATES_TRIED
    spare = spare_kg(demand, state.ledger, place.service)
    for candidate in range(first + below(rng, stride), end, stride):
        shipment = demand.candidates[candidate]
        item = demand.shipments[shipment]
        if (state.seat[shipment] == REFUSED) & (place.room & item.bit != 0) & (item.weight_kg <= spare):
            room = room_beside(book, demand, place.scheme, plus(load_at(state.loads[berth]), shipment))
            if room != NO_FIT:
                steps = _load(demand, state, shipment, berth, room, steps)
                spare -= item.weight_kg
                if not room:
                    break
    return steps


@inline
def _load(demand: Demand, state: Loading, shipment: int, berth: int, room: int, steps: int) -> int:
    gain = gain_of(demand, state.ledger, shipment)
    _seat(demand, state, shipment, berth)
    return _note(state, shipment, berth, room, gain, steps)


@inline
def _unload(book: Book, demand: Demand, state: Loading, shipment: int, steps: int) -> int:
    berth = state.seat[shipment]
    _unseat(demand, state, shipment, berth)
    room = room_beside(book, demand, state.berths[berth].scheme, load_at(state.loads[berth]))
    return _note(state, shipment, berth, room, -gain_of(demand, state.ledger, shipment), steps)


@inline
def _note(state: Loading, shipment: int, berth: int, room: int, gain: float, steps: int) -> int:
    step = state.journal[steps + 1]
    step.shipment = shipment
    step.berth = berth
    step.room = state.berths[berth].room
    step.gain = state.journal[steps].gain + gain
    state.berths[berth].room = room
    return steps + 1


@inline
def _undo(demand: Demand, state: Loading, steps: int) -> None:
    for index in range(steps, 0, -1):
        step = state.journal[index]
        if state.seat[step.shipment] == REFUSED:
            _seat(demand, state, step.shipment, step.berth)
        else:
            _unseat(demand, state, step.shipment, step.berth)
        state.berths[step.berth].room = step.room


@inline
def _seat(demand: Demand, state: Loading, shipment: int, berth: int) -> None:
    store(state.loads[berth], plus(load_at(state.loads[berth]), shipment))
    state.seat[shipment] = berth
    book_in(demand, state.ledger, shipment, state.berths[berth].service, 1.0)


@inline
def _unseat(demand: Demand, state: Loading, shipment: int, berth: int) -> None:
    store(state.loads[berth], minus(load_at(state.loads[berth]), shipment))
    state.seat[shipment] = REFUSED
    book_in(demand, state.ledger, shipment, state.berths[berth].service, -1.0)
