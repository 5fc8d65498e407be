"""The steps that every loader takes: test a load against its scheme, and book a shipment."""

from typing import Any

from numba import int64, types
from numba.extending import intrinsic

from hinterland.planners.compositions.methods.kernels.records import NOBODY, Array, Book, Demand, Ledger, Load
from hinterland.solving.jit import inline

NO_FIT = -1


@intrinsic  # type: ignore[untyped-decorator]
def lowest_bit(context: Any, bits: Any) -> Any:
    """The number of the lowest bit that is set, in one instruction."""
    return int64(int64), lambda c, builder, _, args: builder.cttz(args[0], c.get_constant(types.boolean, 1))


@inline
def load_at(row: Array) -> Load:
    return int64(row[0]), int64(row[1]), int64(row[2]), int64(row[3])


@inline
def store(row: Array, load: Load) -> None:
    row[0], row[1], row[2], row[3] = load


@inline
def size_of(load: Load) -> int:
    return (load[0] != NOBODY) + (load[1] != NOBODY) + (load[2] != NOBODY) + (load[3] != NOBODY)


@inline
def plus(load: Load, shipment: int) -> Load:
    """The load, which must have a free place, with one more shipment."""
    a, b, c, _ = load
    return max(a, shipment), max(b, min(a, shipment)), max(c, min(b, shipment)), min(c, shipment)


@inline
def minus(load: Load, shipment: int) -> Load:
    a, b, c, d = load
    return a if a > shipment else b, b if b > shipment else c, c if c > shipment else d, NOBODY


@inline
def room_beside(book: Book, demand: Demand, scheme: int, load: Load) -> int:
    """The room that is left beside a load, or NO_FIT."""
    shipments = demand.shipments
    a = shipments[load[0]]
    b = shipments[load[1]]
    c = shipments[load[2]]
    d = shipments[load[3]]
    fits = False
    room = 0
    for word in range(book.schemes[scheme].first_word, book.schemes[scheme].end_word):
        takers = book.matching[word]
        patterns = takers[0, a.type] & takers[1, b.type] & takers[2, c.type] & takers[3, d.type]
        while patterns:
            pattern = book.patterns[64 * word + lowest_bit(patterns)]
            patterns &= patterns - 1
            room |= pattern.room
            vector = pattern.first
            while not fits and vector < pattern.end and a.level <= book.limits[vector, 0]:
                limit = book.limits[vector]
                fits = (b.level <= limit[1]) & (c.level <= limit[2]) & (d.level <= limit[3])
                vector += 1
    return room if fits else NO_FIT


@inline
def spare_kg(demand: Demand, ledger: Ledger, service: int) -> float:
    spare: float = ledger.spare_kg[service]
    shared = demand.services[service].shared
    return spare if shared < 0 else min(spare, ledger.spare_kg[shared])


@inline
def gain_of(demand: Demand, ledger: Ledger, shipment: int) -> float:
    """What carrying it would earn now: its revenue, and the penalty that it saves."""
    item = demand.shipments[shipment]
    counted = min(item.units, max(0.0, ledger.missing_units[item.connection]))
    gain: float = item.revenue + demand.penalty_per_unit[item.connection] * counted
    return gain


@inline
def book_in(demand: Demand, ledger: Ledger, shipment: int, service: int, sign: float) -> None:
    """Book a shipment on a service (sign 1) or off it (sign -1)."""
    item = demand.shipments[shipment]
    ledger.missing_units[item.connection] -= sign * item.units
    ledger.spare_kg[service] -= sign * item.weight_kg
    shared = demand.services[service].shared
    if shared >= 0:
        ledger.spare_kg[shared] -= sign * item.weight_kg


@inline
def board(demand: Demand, ledger: Ledger, aboard: Array, shipment: int, service: int) -> float:
    """Add a shipment to the load in `aboard`, and return what it gains."""
    gain = gain_of(demand, ledger, shipment)
    book_in(demand, ledger, shipment, service, 1.0)
    store(aboard, plus(load_at(aboard), shipment))
    return gain


@inline
def sort_falling(keys: Array, items: Array, first: int, end: int) -> None:
    """Shell sort of both arrays by key: no memory, little code, and quick on short or nearly sorted runs."""
    gap = 1
    while 9 * gap < end - first:
        gap = 3 * gap + 1
    while gap:
        for start in range(first + gap, end):
            key = keys[start]
            item = items[start]
            place = start
            while place - gap >= first and keys[place - gap] < key:
                keys[place], items[place] = keys[place - gap], items[place - gap]
                place -= gap
            keys[place] = key
            items[place] = item
        gap //= 3
