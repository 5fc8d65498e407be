"""A plan as groups of wagons, each with one path from a source to a need or to the end of the week.

Every resource lists the groups that use it. So do each source, for its groups that serve a need; each need; and each
source again, for its groups that are left over. A place in such a list is `group * width + slot`.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.methods.kernels.walking import ANYWHERE, Graph, Lots
from hinterland.planners.empty_wagons.problem import PARKING_TOLERANCE_M
from hinterland.solving.jit import inline, inner, kernel
from hinterland.tables.arrays import Floats, Ints

FREE, CROWDED, WANTED_SLOTS = range(3)
"""The counts: of unused groups, of nights with too many wagons, and of the slots of the longest path turned away."""
FIRST_RESOURCE = 2
"""The slots before it hold the lists of the group's source and need."""


class Groups(NamedTuple):
    first_source: int
    first_need: int
    first_leftover: int
    load: Floats
    first: Ints
    following: Ints
    preceding: Ints
    source: Ints
    need: Ints
    wagons: Ints
    variable_cost: Floats
    slots: Ints
    """0 for a group that is not in the plan."""
    uses: Ints
    unused: Ints
    counts: Ints


@inline
def overflow_cost(graph: Graph, night: int, load_m: float) -> float:
    excess = load_m - graph.room[night]
    return graph.price[night] * (1 + excess / 10) if excess > PARKING_TOLERANCE_M else 0.0


@inline
def more_trains(load: float, more: float, room: float) -> float:
    if load + more <= room and load <= room:
        return int(load + more > 0) - int(load > 0)
    return np.ceil((load + more) / room) - np.ceil(load / room)  # type: ignore[no-any-return]


@inner
def book(graph: Graph, sources: Lots, needs: Lots, groups: Groups, group: int, sign: int) -> float:
    """Put a group in the plan, or with a sign of -1 take it out. The change in cost."""
    wagons = sign * groups.wagons[group]
    need = groups.need[group]
    width = groups.uses.shape[1]
    change = wagons * (groups.variable_cost[group] - (0.0 if need == ANYWHERE else needs.price[need]))
    for slot in range(groups.slots[group]):
        resource = groups.uses[group, slot]
        place = group * width + slot
        more = float(wagons)
        load = groups.load[resource]
        if slot >= FIRST_RESOURCE and graph.is_night[resource]:
            more *= sources.length_m[groups.source[group]]
            before = overflow_cost(graph, resource, load)
            after = overflow_cost(graph, resource, load + more)
            groups.counts[CROWDED] += int(after > 0) - int(before > 0)
            change += after - before
        elif slot >= FIRST_RESOURCE:
            change += graph.price[resource] * more_trains(load, more, graph.room[resource])
        groups.load[resource] = load + more
        if sign > 0:
            following = groups.first[resource]
            preceding = -1
            groups.following[place] = following
            groups.preceding[place] = -1
            groups.first[resource] = place
            if following >= 0:
                groups.preceding[following] = place
        else:
            following = groups.following[place]
            preceding = groups.preceding[place]
            if following >= 0:
                groups.preceding[following] = preceding
            if preceding >= 0:
                groups.following[preceding] = following
            else:
                groups.first[resource] = following
    return change  # type: ignore[no-any-return]


@inner
def new_group(groups: Groups, source: int, need: int, wagons: int, variable_cost: float, path: Ints) -> int:
    """It is not yet booked."""
    groups.counts[FREE] -= 1
    group = groups.unused[groups.counts[FREE]]
    groups.source[group] = source
    groups.need[group] = need
    groups.wagons[group] = wagons
    groups.variable_cost[group], groups.slots[group] = variable_cost, FIRST_RESOURCE + len(path)
    groups.uses[group, 0] = source + (groups.first_leftover if need == ANYWHERE else groups.first_source)
    groups.uses[group, 1] = groups.first_need + need if need != ANYWHERE else len(groups.load) - 1
    for step in range(len(path)):
        groups.uses[group, FIRST_RESOURCE + step] = path[step]
    return group  # type: ignore[no-any-return]


@inline
def discard(groups: Groups, group: int) -> None:
    groups.slots[group] = 0
    groups.unused[groups.counts[FREE]] = group
    groups.counts[FREE] += 1


@kernel
def add_group(
    graph: Graph,
    sources: Lots,
    needs: Lots,
    groups: Groups,
    source: int,
    need: int,
    wagons: int,
    variable_cost: float,
    path: Ints,
) -> float:
    return book(graph, sources, needs, groups, new_group(groups, source, need, wagons, variable_cost, path), 1)
