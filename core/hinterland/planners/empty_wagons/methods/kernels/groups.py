"""A plan as groups of wagons, each with one path from a source to a sink or to the end of the week."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.methods.kernels.instance import LEFTOVER, NONE, Instance, Network, Orders
from hinterland.planners.empty_wagons.problem import PARKING_TOLERANCE_M
from hinterland.solving.jit import inline, inner, kernel
from hinterland.tables.arrays import Floats, Ints

GROUP_COUNTERS = range(3)
FREE_GROUPS, CROWDED_NIGHTS, WANTED_SLOTS = GROUP_COUNTERS
"""The counters: of groups not in use, of nights with more wagons than fit, and of the slots of the longest path that
had to be turned away."""
SOURCE_SLOT, SINK_SLOT, FIRST_PATH_SLOT = range(3)
"""A group's first two slots are for its source and its sink. Each further one is for a resource on its path."""
PUT_IN = 1
TAKE_OUT = -1
_METRES_PER_PENALTY = 10
"""The crowding penalty is paid once more for so many metres too many, so that the search gains by each wagon less."""


class Groups(NamedTuple):
    """The groups, and doubly linked lists that find them by what they use.

    There is a list for each resource, numbered like it. After those come one per source, for its groups that serve a
    sink; one per sink; one per source for its leftover groups; and one for all leftovers, in place of their sink. A
    group is in one list for each of its slots, as the entry `group * width + slot`, where `width` is that of `list_of`.

    `load` and the counter of crowded nights always agree with the groups in the lists. A group that a step has taken
    out keeps its slots until the step is accepted, so that it can be put back.
    """

    first_source_list: int
    first_sink_list: int
    first_leftover_list: int
    no_sink_list: int
    load: Floats
    """[list]: the wagons of its groups and of locked moves; for a night, their metres."""
    order_load: Ints
    """[order]: the wagons of the groups that make its move."""
    first_entry: Ints
    """[list]: NONE if it is empty."""
    next_entry: Ints
    """[entry]"""
    previous_entry: Ints
    """[entry]"""
    source: Ints
    """[group]"""
    sink: Ints
    """[group]: or LEFTOVER."""
    wagons: Ints
    """[group]"""
    variable_cost: Floats
    """[group]: of travel and handling, per wagon."""
    slot_count: Ints
    """[group]: 0 for a group that is not in use."""
    list_of: Ints
    """[group, slot]"""
    free: Ints
    """A stack of the groups that are not in use, `counters[FREE_GROUPS]` high."""
    counters: Ints


class NewGroup(NamedTuple):
    """What a new group is made from."""

    source: int
    sink: int
    wagons: int
    variable_cost: float
    path: Ints
    """Its resources."""


@inline
def group_of(groups: Groups, entry: int) -> int:
    return entry // groups.list_of.shape[1]  # type: ignore[no-any-return]


@inline
def crowding_cost(network: Network, night: int, load_m: float) -> float:
    excess_m = load_m - network.capacity[night]
    if excess_m > PARKING_TOLERANCE_M:
        return network.price[night] * (1 + excess_m / _METRES_PER_PENALTY)  # type: ignore[no-any-return]
    return 0.0


@inline
def extra_trains(load: float, extra_load: float, capacity: float) -> float:
    """How many more trains the extra wagons take. Both may be negative."""
    if load + extra_load <= capacity and load <= capacity:  # The usual case needs no division.
        return int(load + extra_load > 0) - int(load > 0)
    return np.ceil((load + extra_load) / capacity) - np.ceil(load / capacity)  # type: ignore[no-any-return]


@inner
def update_plan(instance: Instance, groups: Groups, group: int, sign: int) -> float:
    """PUT_IN or TAKE_OUT a group, with its loads and its entries in the lists. Return the change in cost."""
    network = instance.network
    wagons = sign * groups.wagons[group]
    sink = groups.sink[group]
    saved_per_wagon = 0.0 if sink == LEFTOVER else instance.sinks.price[sink]
    change = wagons * (groups.variable_cost[group] - saved_per_wagon)
    for slot in range(groups.slot_count[group]):
        listed = groups.list_of[group, slot]
        load = groups.load[listed]
        extra_load = float(wagons)
        if slot >= FIRST_PATH_SLOT and network.is_night[listed]:
            extra_load *= instance.sources.length_m[groups.source[group]]
            before = crowding_cost(network, listed, load)
            after = crowding_cost(network, listed, load + extra_load)
            groups.counters[CROWDED_NIGHTS] += int(after > 0) - int(before > 0)
            change += after - before
        elif slot >= FIRST_PATH_SLOT:
            change += network.price[listed] * extra_trains(load, extra_load, network.capacity[listed])
        groups.load[listed] = load + extra_load
        entry = group * groups.list_of.shape[1] + slot
        if sign == PUT_IN:
            _link(groups, listed, entry)
        else:
            _unlink(groups, listed, entry)
    if len(groups.order_load):
        change += _update_orders(instance, groups, group, wagons)
    return change  # type: ignore[no-any-return]


@inner
def _update_orders(instance: Instance, groups: Groups, group: int, wagons: int) -> float:
    """Add these wagons to each order whose move the group makes. Return the change in what is charged for changes."""
    orders = instance.orders
    wagon_type = instance.sources.wagon_type[groups.source[group]]
    path = groups.list_of[group, FIRST_PATH_SLOT : groups.slot_count[group]]
    changed = 0
    first = 0
    for end in range(len(path) + 1):
        if end < len(path) and not instance.network.is_night[path[end]]:
            continue
        order = _order_of(orders, wagon_type, path[first:end])  # What lies between two nights is one move.
        if order != NONE:
            changed += int(groups.order_load[order] == orders.wagons[order])
            groups.order_load[order] += wagons
            changed -= int(groups.order_load[order] == orders.wagons[order])
        first = end + 1
    return changed * orders.change_cost


@inline
def _order_of(orders: Orders, wagon_type: int, resources: Ints) -> int:
    """The order for wagons of this type over exactly these resources, or NONE."""
    if len(resources):
        for order in range(orders.first_ending_with[resources[0]], orders.first_ending_with[resources[0] + 1]):
            own = orders.resources[orders.first_resource[order] : orders.first_resource[order + 1]]
            if orders.wagon_type[order] == wagon_type and _are_equal(own, resources):
                return order
    return NONE


@inline
def _are_equal(one: Ints, other: Ints) -> bool:
    """Unlike a comparison of arrays, it allocates nothing."""
    if len(one) != len(other):
        return False
    position = 0
    while position < len(one) and one[position] == other[position]:
        position += 1
    return position == len(one)


@inline
def _link(groups: Groups, listed: int, entry: int) -> None:
    following = groups.first_entry[listed]
    groups.next_entry[entry] = following
    groups.previous_entry[entry] = NONE
    groups.first_entry[listed] = entry
    if following >= 0:
        groups.previous_entry[following] = entry


@inline
def _unlink(groups: Groups, listed: int, entry: int) -> None:
    following = groups.next_entry[entry]
    preceding = groups.previous_entry[entry]
    if following >= 0:
        groups.previous_entry[following] = preceding
    if preceding >= 0:
        groups.next_entry[preceding] = following
    else:
        groups.first_entry[listed] = following


@inner
def new_group(groups: Groups, given: NewGroup) -> int:
    """Fill in a free group, which is not yet in the plan. One must be free, and have slots enough."""
    groups.counters[FREE_GROUPS] -= 1
    group = groups.free[groups.counters[FREE_GROUPS]]
    groups.source[group] = given.source
    groups.sink[group] = given.sink
    groups.wagons[group] = given.wagons
    groups.variable_cost[group] = given.variable_cost
    groups.slot_count[group] = FIRST_PATH_SLOT + len(given.path)
    if given.sink == LEFTOVER:
        groups.list_of[group, SOURCE_SLOT] = groups.first_leftover_list + given.source
        groups.list_of[group, SINK_SLOT] = groups.no_sink_list
    else:
        groups.list_of[group, SOURCE_SLOT] = groups.first_source_list + given.source
        groups.list_of[group, SINK_SLOT] = groups.first_sink_list + given.sink
    for position in range(len(given.path)):
        groups.list_of[group, FIRST_PATH_SLOT + position] = given.path[position]
    return group  # type: ignore[no-any-return]


@inline
def free_group(groups: Groups, group: int) -> None:
    """It must have been taken out of the plan."""
    groups.slot_count[group] = 0
    groups.free[groups.counters[FREE_GROUPS]] = group
    groups.counters[FREE_GROUPS] += 1


@kernel
def add_group(instance: Instance, groups: Groups, given: NewGroup) -> float:
    """Put a new group in the plan. Return the change in cost."""
    return update_plan(instance, groups, new_group(groups, given), PUT_IN)
