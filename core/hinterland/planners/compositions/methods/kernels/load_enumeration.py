"""Every load that one wagon can take on one service."""

from hinterland.planners.compositions.methods.kernels.instance import NO_LOAD, Instance, SchemeLookup
from hinterland.planners.compositions.methods.kernels.loads import (
    NO_FIT,
    load_at,
    room_beside,
    size_of,
    store,
    with_shipment,
)
from hinterland.solving.jit import kernel
from hinterland.tables.arrays import Array

TOO_MANY = -1


@kernel
def list_loads(lookup: SchemeLookup, instance: Instance, scheme: int, shipments: Array, found: Array) -> int:
    """Fill `found` with the empty load and all loads of these shipments. Returns their number, or TOO_MANY.

    Part of a load that fits also fits, so a breadth-first search finds each by adding a lighter shipment to another.
    """
    store(found[0], NO_LOAD)
    count = 1
    extended = 0
    while extended < count:
        load = load_at(found[extended])
        size = size_of(load)
        room = room_beside(lookup, instance, scheme, load)
        for shipment in shipments:
            is_lighter = size == 0 or shipment < load[size - 1]
            if is_lighter and room & instance.shipments[shipment].type_bit:
                longer = with_shipment(load, shipment)
                if room_beside(lookup, instance, scheme, longer) == NO_FIT:
                    continue
                if count == len(found):
                    return TOO_MANY
                store(found[count], longer)
                count += 1
        extended += 1
    return count
