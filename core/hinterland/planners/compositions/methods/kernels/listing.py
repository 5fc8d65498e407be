"""Every load that one wagon can take on one service."""

from hinterland.planners.compositions.methods.kernels.fit import NO_FIT, load_at, plus, room_beside, size_of, store
from hinterland.planners.compositions.methods.kernels.records import NO_LOAD, Array, Book, Demand
from hinterland.solving.jit import kernel


@kernel
def list_loads(book: Book, demand: Demand, scheme: int, shipments: Array, found: Array) -> int:
    """Fill `found` with the empty load and all loads of these shipments. Returns their number, or -1 if too many.

    Part of a load that fits also fits, so each is found by adding a lighter shipment to a shorter one.
    """
    store(found[0], NO_LOAD)
    count = 1
    grown = 0
    while grown < count:
        load = load_at(found[grown])
        size = size_of(load)
        room = room_beside(book, demand, scheme, load)
        for shipment in shipments:
            is_lighter = size == 0 or shipment < load[size - 1]
            if is_lighter and room & demand.shipments[shipment].bit:
                if room_beside(book, demand, scheme, plus(load, shipment)) == NO_FIT:
                    continue
                if count == len(found):
                    return -1
                store(found[count], plus(load, shipment))
                count += 1
        grown += 1
    return count
