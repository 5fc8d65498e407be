"""The removal operators: each takes some related groups out of the plan."""

import numpy as np

from hinterland.planners.empty_wagons.methods.kernels.groups import (
    CROWDED_NIGHTS,
    FIRST_PATH_SLOT,
    crowding_cost,
    group_of,
)
from hinterland.planners.empty_wagons.methods.kernels.instance import LEFTOVER, NONE
from hinterland.planners.empty_wagons.methods.kernels.search_state import (
    REMOVED,
    State,
    open_sink,
    open_source,
    remove_group,
)
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_random import below, chance

# One draw from 0 to 1 chooses the operator. Crowded nights get their share only while there are any.
_CROWDED_NIGHT_BELOW = 0.2
_CHAIN_BELOW = 0.5
_MOST_REMOVED = 30
"""No list is emptied beyond so many groups in a step: greedy insertion seldom rebuilds more as well as they were."""
_LONGEST_CHAIN = 5
_MEAN_CANDIDATE_RANK = 4
"""A chain draws the rank of its next source from an exponential distribution, so mostly one of the best few."""
_LEFTOVER_CHANCE = 0.3
"""Of starting from a source's leftovers when it serves sinks too. Leftovers mostly stand still and cost nothing."""
_MOST_RESOURCES_EMPTIED = 2
_NEARLY_FULL = 0.7
"""Parking is free, so emptying a yard can help only if others may be kept out of it."""


@inner
def ruin(state: State) -> None:
    draw = chance(state.rng)
    if state.groups.counters[CROWDED_NIGHTS] and draw < _CROWDED_NIGHT_BELOW:
        night = _random_crowded_night(state)
        if night != NONE:
            _empty_list(state, night)
            return
    if draw < _CHAIN_BELOW and len(state.instance.sinks.yard):
        _ruin_chain(state)
    else:
        _ruin_along_path(state)


@inline
def _random_crowded_night(state: State) -> int:
    network = state.instance.network
    resource_count = len(network.capacity)
    first = below(state.rng, resource_count)
    for offset in range(resource_count):
        resource = (first + offset) % resource_count
        if network.is_night[resource] and crowding_cost(network, resource, state.groups.load[resource]):
            return resource
    return NONE


@inner
def _ruin_chain(state: State) -> None:
    """An ejection chain: free a source that suits a random sink, then one that suits the sink that loses by it, ..."""
    groups = state.groups
    guide = state.guide
    sink = below(state.rng, len(state.instance.sinks.yard))
    for _ in range(1 + below(state.rng, _LONGEST_CHAIN)):
        open_sink(state.step, sink)
        _empty_list(state, groups.first_sink_list + sink)
        candidate_count = guide.first_candidate[sink + 1] - guide.first_candidate[sink]
        if not candidate_count:
            return
        rank = int(-_MEAN_CANDIDATE_RANK * np.log(chance(state.rng))) % candidate_count
        source = guide.candidates[guide.first_candidate[sink] + rank]
        rival = _random_group(state, groups.first_source_list + source)
        if rival != NONE:
            sink = groups.sink[rival]
            _release(state, rival)


@inline
def _ruin_along_path(state: State) -> None:
    """Empty a train, a reclassification or a nearly full yard that a random group uses. Only that saves its price."""
    network = state.instance.network
    groups = state.groups
    rng = state.rng
    source = below(rng, len(state.instance.sources.yard))
    leftovers = groups.first_leftover_list + source
    group = _random_group(state, groups.first_source_list + source)
    if group == NONE or (groups.first_entry[leftovers] >= 0 and chance(rng) < _LEFTOVER_CHANCE):
        group = _random_group(state, leftovers)
    if group == NONE:
        open_source(state, source)
        return
    path_length = groups.slot_count[group] - FIRST_PATH_SLOT
    for _ in range(1 + below(rng, _MOST_RESOURCES_EMPTIED)):
        if path_length > 0:
            resource = groups.list_of[group, FIRST_PATH_SLOT + below(rng, path_length)]
            if not network.is_night[resource] or groups.load[resource] > _NEARLY_FULL * network.capacity[resource]:
                _empty_list(state, resource)
    if not state.step.counters[REMOVED]:
        _release(state, group)


@inner
def _empty_list(state: State, listed: int) -> None:
    while state.groups.first_entry[listed] >= 0 and state.step.counters[REMOVED] < _MOST_REMOVED:
        _release(state, _random_group(state, listed))


@inner
def _release(state: State, group: int) -> None:
    """Take out a group, and with it all leftovers of its source."""
    if state.groups.sink[group] != LEFTOVER:
        remove_group(state, group)
    open_source(state, state.groups.source[group])


@inner
def _random_group(state: State, listed: int) -> int:
    """One of a list by reservoir sampling, or NONE if it is empty."""
    groups = state.groups
    entry = groups.first_entry[listed]
    chosen = NONE
    seen = 0
    while entry >= 0:
        seen += 1
        if below(state.rng, seen) == 0:
            chosen = group_of(groups, entry)
        entry = groups.next_entry[entry]
    return chosen
