"""The steps that every loader takes: change a load, test it against its scheme, and account for a shipment."""

from numba import int64

from hinterland.planners.compositions.methods.kernels.instance import (
    NO_SHIPMENT,
    WORD_BITS,
    Instance,
    Load,
    Residuals,
    SchemeLookup,
)
from hinterland.solving.jit import inline
from hinterland.solving.jit_bits import lowest_bit
from hinterland.tables.arrays import Array

NO_FIT = -1


@inline
def load_at(row: Array) -> Load:
    """A row of an array of loads as a tuple, which stays in registers."""
    return int64(row[0]), int64(row[1]), int64(row[2]), int64(row[3])


@inline
def store(row: Array, load: Load) -> None:
    row[0], row[1], row[2], row[3] = load


@inline
def size_of(load: Load) -> int:
    return (load[0] != NO_SHIPMENT) + (load[1] != NO_SHIPMENT) + (load[2] != NO_SHIPMENT) + (load[3] != NO_SHIPMENT)


@inline
def with_shipment(load: Load, shipment: int) -> Load:
    """The load, which must have a free place, with one more shipment. It is an insertion sort without branches."""
    a, b, c, _ = load
    return max(a, shipment), max(b, min(a, shipment)), max(c, min(b, shipment)), min(c, shipment)


@inline
def without_shipment(load: Load, shipment: int) -> Load:
    """The load without a shipment that it must have. The lighter ones move up."""
    a, b, c, d = load
    return a if a > shipment else b, b if b > shipment else c, c if c > shipment else d, NO_SHIPMENT


@inline
def room_beside(lookup: SchemeLookup, instance: Instance, scheme: int, load: Load) -> int:
    """The room that is left beside a load, or NO_FIT if no combination of the scheme takes the load."""
    a = instance.shipments[load[0]]
    b = instance.shipments[load[1]]
    c = instance.shipments[load[2]]
    d = instance.shipments[load[3]]
    fits = False
    room = 0
    for word in range(lookup.schemes[scheme].first_word, lookup.schemes[scheme].end_word):
        takers = lookup.matching[word]
        patterns = takers[0, a.type] & takers[1, b.type] & takers[2, c.type] & takers[3, d.type]
        while patterns:
            pattern = lookup.patterns[WORD_BITS * word + lowest_bit(patterns)]
            patterns &= patterns - 1  # Clears the lowest bit.
            room |= pattern.room
            vector = pattern.first_vector
            while not fits and vector < pattern.end_vector and a.level <= lookup.limits[vector, 0]:
                limit = lookup.limits[vector]
                fits = (b.level <= limit[1]) & (c.level <= limit[2]) & (d.level <= limit[3])
                vector += 1
    return room if fits else NO_FIT


@inline
def spare_kg(instance: Instance, residuals: Residuals, service: int) -> float:
    """The weight that a service may still load. A long leg has no more than its short leg."""
    spare: float = residuals.spare_kg[service]
    short_leg = instance.services[service].short_leg
    return spare if short_leg < 0 else min(spare, residuals.spare_kg[short_leg])


@inline
def gain_of(instance: Instance, residuals: Residuals, shipment: int) -> float:
    """What carrying a shipment would earn now: its revenue, and the penalty that it saves."""
    item = instance.shipments[shipment]
    counted_units = min(item.units, max(0.0, residuals.missing_units[item.connection]))
    gain: float = item.revenue + instance.penalty_per_unit[item.connection] * counted_units
    return gain


@inline
def account_for(instance: Instance, residuals: Residuals, shipment: int, service: int, sign: float) -> None:
    """Update the residuals for a shipment that joins a service (sign 1) or leaves it (sign -1)."""
    item = instance.shipments[shipment]
    residuals.missing_units[item.connection] -= sign * item.units
    residuals.spare_kg[service] -= sign * item.weight_kg
    short_leg = instance.services[service].short_leg
    if short_leg >= 0:
        residuals.spare_kg[short_leg] -= sign * item.weight_kg


@inline
def add_shipment(instance: Instance, residuals: Residuals, aboard: Array, shipment: int, service: int) -> float:
    """Add a shipment to the load in `aboard`, update the residuals, and return the gain."""
    gain = gain_of(instance, residuals, shipment)
    account_for(instance, residuals, shipment, service, 1.0)
    store(aboard, with_shipment(load_at(aboard), shipment))
    return gain


@inline
def sort_falling(keys: Array, items: Array, first: int, end: int) -> None:
    """Shell sort of both arrays by key, with Knuth's gaps. It needs no memory, and is quick on nearly sorted runs."""
    gap = 1
    while 9 * gap < end - first:
        gap = 3 * gap + 1
    while gap:
        for start in range(first + gap, end):
            key = keys[start]
            item = items[start]
            place = start
            while place - gap >= first and keys[place - gap] < key:
                keys[place] = keys[place - gap]
                items[place] = items[place - gap]
                place -= gap
            keys[place] = key
            items[place] = item
        gap //= 3
