"""Annealing for an operator: which roundtrip carries each order. Calls, homes and days follow from that.

Ports are numbered downstream. Too much cargo and too many hours are allowed on the way, at a price.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.problem import TOLERANCE_DAYS
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.tables.arrays import Floats, Ints

ASHORE = -1
MARGIN, BEST = range(2)


class Canal(NamedTuple):
    whole_days: bool
    one_home: bool
    teu_price: float
    hour_price: float
    km: Floats
    sail_h: Floats
    mooring_h: Floats
    entry_cost: Floats
    # Per vessel
    first_trip: Ints
    capacity: Ints
    interval: Ints
    day_cost: Floats
    km_cost: Floats
    # Per order, sorted by client
    first_order: Ints
    client: Ints
    inland: Ints
    sea: Ints
    is_import: Ints
    size: Ints
    margin: Floats
    hours: Floats
    by_worth: Ints
    """The orders by falling margin per TEU."""
    trip_of: Ints
    """[order, vessel], or ASHORE if that vessel cannot take it."""


class Book(NamedTuple):
    vessel: Ints
    """Per order."""
    users: Ints
    """[trip, (down or at sea, up), port]: how many orders need that call."""
    teu: Ints
    """[trip, (exports, imports)]"""
    work_h: Floats
    lowest: Ints
    turn: Ints
    """Per trip; ASHORE if it does not sail."""
    figures: Floats
    log: Ints
    best: Ints
    rng: RandomState


@inline
def _call(canal: Canal, book: Book, trip: int, way: int, port: int, sign: int) -> bool:
    book.users[trip, way, port] += sign
    if book.users[trip, way, port] != (sign > 0):
        return False
    book.work_h[trip] += sign * canal.mooring_h[port]
    book.figures[MARGIN] -= sign * canal.entry_cost[port]
    return True


@inner
def _put(canal: Canal, book: Book, order: int, vessel: int) -> None:
    for sign in (-1, 1):
        own = vessel if sign > 0 else book.vessel[order]
        if own == ASHORE:
            continue
        trip = canal.trip_of[order, own]
        book.teu[trip, canal.is_import[order]] += sign * canal.size[order]
        book.work_h[trip] += sign * canal.hours[order]
        book.figures[MARGIN] += sign * canal.margin[order]
        if _call(canal, book, trip, canal.is_import[order], canal.inland[order], sign) | _call(
            canal, book, trip, 0, canal.sea[order], sign
        ):
            book.lowest[trip] = len(canal.km)
            book.turn[trip] = ASHORE
            for port in range(len(canal.km)):
                if book.users[trip, 0, port] + book.users[trip, 1, port]:
                    book.lowest[trip] = min(port, book.lowest[trip])
                    book.turn[trip] = port
    book.vessel[order] = vessel


@inline
def _move(canal: Canal, book: Book, order: int, vessel: int) -> None:
    if book.vessel[order] != vessel and book.log[-1, 0] < len(book.log) - 1:
        book.log[book.log[-1, 0], 0], book.log[book.log[-1, 0], 1] = order, book.vessel[order]
        book.log[-1, 0] += 1
        _put(canal, book, order, vessel)


@inner
def _value(canal: Canal, book: Book) -> tuple[float, float]:
    """The profit, and the price of what is broken."""
    profit = book.figures[MARGIN]
    penalty = 0.0
    for vessel in range(len(canal.capacity)):
        first = canal.first_trip[vessel]
        last = canal.first_trip[vessel + 1]
        home = len(canal.km)
        for trip in range(first, last):
            home = min(home, book.lowest[trip])
        for trip in range(first, last):
            turn = book.turn[trip]
            if turn == ASHORE:
                continue
            home = home if canal.one_home else book.lowest[trip]
            days = (2 * (canal.sail_h[turn] - canal.sail_h[home]) + book.work_h[trip]) / 24
            penalty += 24 * canal.hour_price * max(0.0, days - canal.interval[vessel] - TOLERANCE_DAYS)
            for way in range(2):
                penalty += canal.teu_price * max(0, book.teu[trip, way] - canal.capacity[vessel])
            days = np.ceil(min(days, canal.interval[vessel]) - TOLERANCE_DAYS) if canal.whole_days else days
            profit -= days * canal.day_cost[vessel] + 2 * (canal.km[turn] - canal.km[home]) * canal.km_cost[vessel]
    return profit, penalty


@inner
def _likely_vessel(canal: Canal, book: Book, order: int, shunned: int) -> int:
    """Mostly one that sails that way already and has room."""
    best = ASHORE
    most = -1.0
    for vessel in range(len(canal.capacity)):
        trip = canal.trip_of[order, vessel]
        if trip != ASHORE and vessel != shunned:
            has_room = _has_room(canal, book, order, vessel)
            merit = 1.6 * chance(book.rng) + (book.lowest[trip] <= canal.inland[order]) + 0.7 * has_room
            if merit > most:
                best = vessel
                most = merit
    return best


@inner
def _answer(canal: Canal, book: Book, client: int, accepts: bool) -> None:
    for order in range(canal.first_order[client], canal.first_order[client + 1]):
        _move(canal, book, order, _likely_vessel(canal, book, order, ASHORE) if accepts else ASHORE)


@inner
def _evict(canal: Canal, book: Book, order: int, moves: bool) -> None:
    """To another vessel, or else its client is refused."""
    vessel = _likely_vessel(canal, book, order, book.vessel[order]) if moves else ASHORE
    if vessel == ASHORE:
        _answer(canal, book, canal.client[order], False)
    else:
        _move(canal, book, order, vessel)


@inline
def _trip(canal: Canal, book: Book, order: int) -> int:
    return ASHORE if book.vessel[order] == ASHORE else canal.trip_of[order, book.vessel[order]]


@inner
def _rebuild(canal: Canal, book: Book, seed: int, vessel: int) -> None:
    """Give a roundtrip, or all of its vessel, the seed's port as a home: clear it, and perhaps fill it again."""
    rng = book.rng
    first = canal.trip_of[seed, vessel]
    last = canal.trip_of[seed, vessel] + 1
    if canal.one_home and chance(rng) < 0.6:
        first = canal.first_trip[vessel]
        last = canal.first_trip[vessel + 1]
    home = canal.inland[seed]
    turn = canal.sea[seed] if chance(rng) < 0.3 else len(canal.km) - 1
    clears_all = chance(rng) < 0.5
    fills = chance(rng) < 0.8
    takes_over = chance(rng) < 0.5
    for order in range(len(canal.size)):
        if first <= _trip(canal, book, order) < last and (
            clears_all or canal.inland[order] < home or canal.sea[order] > turn
        ):
            _answer(canal, book, canal.client[order], False)
    days = canal.interval[vessel] if chance(rng) < 0.5 else 1 + below(rng, canal.interval[vessel])
    spare_h = 24 * days - 2 * (canal.sail_h[turn] - canal.sail_h[home]) - 2 * canal.mooring_h[home]
    for order in canal.by_worth[: len(canal.size) * fills]:
        trip = canal.trip_of[order, vessel]
        if not first <= trip < last or canal.inland[order] < home or canal.sea[order] > turn or chance(rng) < 0.05:
            continue
        if _has_room(canal, book, order, vessel) and book.work_h[trip] + canal.hours[order] <= spare_h:
            if book.vessel[order] == ASHORE:
                _answer(canal, book, canal.client[order], True)
            elif not takes_over:
                continue
            _move(canal, book, order, vessel)
    for order in canal.by_worth:  # The other roundtrips take what they can as they are.
        for other in range(len(canal.capacity)):
            trip = canal.trip_of[order, other]
            if (
                book.vessel[order] == ASHORE
                and other != vessel
                and trip != ASHORE
                and _fits_as_it_is(canal, book, order, other)
            ):
                _answer(canal, book, canal.client[order], True)
                _move(canal, book, order, other)


@inline
def _has_room(canal: Canal, book: Book, order: int, vessel: int) -> bool:
    return book.teu[canal.trip_of[order, vessel], canal.is_import[order]] + canal.size[order] <= canal.capacity[vessel]  # type: ignore[no-any-return]


@inline
def _fits_as_it_is(canal: Canal, book: Book, order: int, vessel: int) -> bool:
    trip = canal.trip_of[order, vessel]
    if book.lowest[trip] > canal.inland[order] or book.turn[trip] < canal.sea[order]:
        return False
    hours = 2 * (canal.sail_h[book.turn[trip]] - canal.sail_h[book.lowest[trip]]) + book.work_h[trip]
    more = canal.hours[order] + canal.mooring_h[canal.inland[order]]
    return _has_room(canal, book, order, vessel) and np.ceil((hours + more) / 24) == np.ceil(hours / 24)


@inner
def _change(canal: Canal, book: Book) -> None:
    rng = book.rng
    order = below(rng, len(canal.size))
    kind = chance(rng)
    if kind < 0.004:
        vessel = below(rng, len(canal.capacity))
        if canal.trip_of[order, vessel] != ASHORE:
            _rebuild(canal, book, order, vessel)
        return
    if book.vessel[order] == ASHORE:
        _answer(canal, book, canal.client[order], True)
    else:
        _evict(canal, book, order, kind < 0.8)
    trip = _trip(canal, book, order)
    for _ in range(0 if trip == ASHORE else below(rng, 3)):  # Others make room for it.
        for _ in range(40):
            other = below(rng, len(canal.size))
            if _trip(canal, book, other) == trip and canal.client[other] != canal.client[order]:
                _evict(canal, book, other, chance(rng) < 0.5)
                break


@kernel
def anneal(canal: Canal, book: Book, steps: int, temperature: float) -> None:
    profit, penalty = _value(canal, book)
    present = profit - penalty
    for _ in range(steps):
        book.log[-1, 0] = 0
        _change(canal, book)
        profit, penalty = _value(canal, book)
        if profit - penalty >= present + temperature * np.log(chance(book.rng)):
            present = profit - penalty
            if not penalty and profit > book.figures[BEST] + 1e-6:
                book.figures[BEST] = profit
                for order in range(len(book.best)):
                    book.best[order] = book.vessel[order]
        else:
            for move in range(book.log[-1, 0] - 1, -1, -1):
                _put(canal, book, book.log[move, 0], book.log[move, 1])
