"""The inner loops of the Lagrangian bound, which shares out the price of every train and reclassification.

Three kinds of constraint force a resource to be paid: once per trainload; once if all wagons of a source use it; and
once if all wagons of a sink do. Their multipliers are shares of its price, which add up to 1. However it is shared,
each wagon may be charged its part as a toll, and the cheapest transport under those tolls is a lower bound.

The transport problem is a `Flow`. Its nodes are the sources and then the sinks. Its arcs are the pairs of a source and
a sink; then one per source to the outside, for leftovers; and then one per sink from the outside, for shortage.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.methods.kernels.instance import LEFTOVER, NONE, Instance, Network
from hinterland.planners.empty_wagons.methods.kernels.shortest_path import (
    CORRIDOR,
    PATH_LENGTH,
    Trip,
    Workspace,
    path_search,
    trace_path,
    trip_of,
)
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_flow import Flow, optimise
from hinterland.tables.arrays import Bools, Floats, Ints

_LEAST_USED_SHARE = 0.02
"""Times the step size: what a share is raised to when it is used, since nothing can be multiplied up from 0."""
_LEAST_TRAINLOAD_SHARE = 1e-9
"""It keeps the sum of a resource's shares above 0."""
_NEGLIGIBLE = 1e-4
"""A smaller use is forgotten, and so is a smaller share, measured in step sizes."""
_MEMORY = 0.5
"""The weight of earlier rounds in a use. It damps the swings of the flow from one round to the next."""
_MOST_TRAINLOADS = 5.0
"""A greater use counts as this, or one busy round would wipe out all other shares."""
_LEAST_PARKING_M = 100.0
"""An excess is measured against at least so much track, because a closed yard has none."""
_PAIR_COST_WEIGHT = 0.1
"""Of the latest round, in the moving average of a pair's cost."""
_ADD = 1.0
_REMOVE = -1.0


class Multipliers(NamedTuple):
    """The shares of each resource's price, and how much each has lately been used.

    A claim is the share of one node, a source or a sink, in one resource. Between rounds, a resource's trainload share
    and all claims on it add up to 1. `toll` holds a node's claims only while paths for that node are searched.
    """

    price: Floats
    """[resource]: what there is to share. For a night, the scale of its toll per metre, or 0 if it has none."""
    toll: Floats
    """[resource]: per wagon, from the trainload share. For a night, per metre."""
    trainload_share: Floats
    """[resource]"""
    trainload_use: Floats
    """[resource]: a moving average of its load, in trainloads."""
    load: Floats
    """[resource]: the wagons on it in the last round. For a night, their metres."""
    share_sum: Floats
    """[resource]: of all its shares, before they are scaled back to 1."""
    node_wagons: Floats
    """[node]"""
    claim_count: Ints
    """[node]"""
    claim_resource: Ints
    """[node, claim]"""
    claim_share: Floats
    """[node, claim]"""
    claim_use: Floats
    """[node, claim]: a moving average of the part of the node's wagons that use the resource."""


class Pairs(NamedTuple):
    """The sources and sinks that could be matched. Each array has one entry per pair, which is also its arc."""

    travel_cost: Floats
    """Per wagon. No path costs less, so it stands in for the cost until the pair is priced."""
    is_priced: Bools
    """Whether its cost in the flow is that of its cheapest path under this round's tolls."""
    average_cost: Floats
    """Over the last rounds in which it was priced."""


class Relaxation(NamedTuple):
    """All that the bound holds. The flow keeps its basis from round to round."""

    instance: Instance
    workspace: Workspace
    multipliers: Multipliers
    pairs: Pairs
    flow: Flow


@inline
def _ride_cost(network: Network, toll: Floats, trip: Trip, day: int, of_day: int) -> float:
    return toll[day * network.resources_per_day + of_day]  # type: ignore[no-any-return]


@inline
def _night_cost(network: Network, toll: Floats, trip: Trip, day: int, of_day: int) -> float:
    return trip.length_m * toll[day * network.resources_per_day + of_day]  # type: ignore[no-any-return]


_search = path_search(ride_cost=_ride_cost, night_cost=_night_cost)


@inline
def _change_tolls(multipliers: Multipliers, node: int, sign: float) -> None:
    """_ADD the claims of a node to the tolls, spread over its wagons, or _REMOVE them again."""
    per_wagon = sign / multipliers.node_wagons[node]
    for claim in range(multipliers.claim_count[node]):
        resource = multipliers.claim_resource[node, claim]
        multipliers.toll[resource] += per_wagon * multipliers.claim_share[node, claim] * multipliers.price[resource]


@inline
def _path_cost(relaxation: Relaxation, source: int, sink: int) -> float:
    """For one wagon. The claims of the sink must already be in the tolls."""
    instance = relaxation.instance
    multipliers = relaxation.multipliers
    trip = trip_of(instance, source, sink, 1, CORRIDOR)
    _change_tolls(multipliers, source, _ADD)
    cost = _search(instance.network, relaxation.workspace, multipliers.toll, trip, np.inf)
    _change_tolls(multipliers, source, _REMOVE)
    return cost


@kernel
def price_pairs(relaxation: Relaxation, first: int, last: int, prices_all: bool) -> None:
    """Find the cheapest paths of these pairs: of all, or of those that carry wagons or could by the duals."""
    multipliers = relaxation.multipliers
    pairs = relaxation.pairs
    flow = relaxation.flow
    source_count = len(relaxation.instance.sources.yard)
    node_in_tolls = NONE  # Pairs are sorted by sink, so its claims can stay for the next pair.
    for pair in range(first, last):
        source = flow.tail[pair]
        sink_node = flow.head[pair]
        could_enter = pairs.travel_cost[pair] < flow.potential[sink_node] - flow.potential[source]
        if pairs.is_priced[pair] or not (prices_all or could_enter or flow.amount[pair]):
            continue
        if sink_node != node_in_tolls:
            if node_in_tolls != NONE:
                _change_tolls(multipliers, node_in_tolls, _REMOVE)
            _change_tolls(multipliers, sink_node, _ADD)
            node_in_tolls = sink_node
        cost = _path_cost(relaxation, source, sink_node - source_count)
        flow.cost[pair] = cost
        pairs.is_priced[pair] = True
        weight = 1.0 if prices_all else _PAIR_COST_WEIGHT
        pairs.average_cost[pair] += weight * (cost - pairs.average_cost[pair])
    if node_in_tolls != NONE:
        _change_tolls(multipliers, node_in_tolls, _REMOVE)


@kernel
def price_leftovers(relaxation: Relaxation) -> None:
    """Find each source's cheapest way to keep a wagon until the week ends."""
    first_leftover_arc = len(relaxation.pairs.is_priced)
    for source in range(len(relaxation.instance.sources.yard)):
        relaxation.flow.cost[first_leftover_arc + source] = _path_cost(relaxation, source, LEFTOVER)


@kernel
def transport(flow: Flow, most_pivots: int) -> bool:
    """Go on with the network simplex. Return whether the flow is optimal."""
    return optimise(flow, most_pivots)


@kernel
def update_multipliers(relaxation: Relaxation, step_size: float) -> None:
    """An exponentiated subgradient step: multiply each share by how fully it has lately been used, and scale back."""
    network = relaxation.instance.network
    multipliers = relaxation.multipliers
    flow = relaxation.flow
    pair_count = len(relaxation.pairs.is_priced)
    source_count = len(relaxation.instance.sources.yard)

    multipliers.load[:] = 0.0
    for arc in range(pair_count + source_count):
        if flow.amount[arc]:
            sink = flow.head[arc] - source_count if arc < pair_count else LEFTOVER
            _record_use(relaxation, flow.tail[arc], sink, flow.amount[arc])

    for resource in range(len(multipliers.price)):
        if network.is_night[resource]:
            _update_parking_toll(multipliers, resource, network.capacity[resource], step_size)
        else:
            _grow_trainload_share(multipliers, resource, network.capacity[resource], step_size)
        multipliers.share_sum[resource] = multipliers.trainload_share[resource]
    for node in range(len(multipliers.claim_count)):
        _grow_claims(multipliers, node, step_size)
    _scale_shares_to_one(network, multipliers)


@inner
def _record_use(relaxation: Relaxation, source: int, sink: int, wagons: int) -> None:
    """Add the wagons on one arc of the flow to the loads and the claims along their cheapest path."""
    instance = relaxation.instance
    workspace = relaxation.workspace
    multipliers = relaxation.multipliers
    sink_node = len(instance.sources.yard) + sink
    if sink != LEFTOVER:
        _change_tolls(multipliers, sink_node, _ADD)
    _path_cost(relaxation, source, sink)
    if sink != LEFTOVER:
        _change_tolls(multipliers, sink_node, _REMOVE)
    trace_path(instance.network, workspace, trip_of(instance, source, sink, 1, CORRIDOR))
    for resource in workspace.path[: workspace.counters[PATH_LENGTH]]:
        if instance.network.is_night[resource]:
            multipliers.load[resource] += wagons * instance.sources.length_m[source]
        elif multipliers.price[resource]:
            multipliers.load[resource] += wagons
            _use_claim(multipliers, source, resource, wagons)
            if sink != LEFTOVER:
                _use_claim(multipliers, sink_node, resource, wagons)


@inline
def _use_claim(multipliers: Multipliers, node: int, resource: int, wagons: int) -> None:
    """A new claim starts without a share, so that the tolls of this round stay as they are."""
    claim = 0
    while claim < multipliers.claim_count[node] and multipliers.claim_resource[node, claim] != resource:
        claim += 1
    if claim == multipliers.claim_resource.shape[1]:
        return  # The node has no room for another. The bound holds without it.
    if claim == multipliers.claim_count[node]:
        multipliers.claim_count[node] += 1
        multipliers.claim_resource[node, claim] = resource
        multipliers.claim_share[node, claim] = 0.0
        multipliers.claim_use[node, claim] = 0.0
    multipliers.claim_use[node, claim] += (1 - _MEMORY) * wagons / multipliers.node_wagons[node]


@inline
def _update_parking_toll(multipliers: Multipliers, night: int, parking_m: float, step_size: float) -> None:
    """A plain subgradient step: up if the yard overflows, and down towards 0 if it has room."""
    if multipliers.price[night]:
        excess = min(1.0, (multipliers.load[night] - parking_m) / max(parking_m, _LEAST_PARKING_M))
        multipliers.toll[night] = max(0.0, multipliers.toll[night] + step_size * multipliers.price[night] * excess)


@inline
def _grow_trainload_share(multipliers: Multipliers, resource: int, capacity: float, step_size: float) -> None:
    load = multipliers.load[resource]
    share = multipliers.trainload_share[resource]
    if load or multipliers.trainload_use[resource] or share < 1:
        use = _MEMORY * multipliers.trainload_use[resource] + (1 - _MEMORY) * load / capacity
        multipliers.trainload_use[resource] = use if use > _NEGLIGIBLE else 0.0
        least = _LEAST_USED_SHARE * step_size if load >= capacity else _LEAST_TRAINLOAD_SHARE
        multipliers.trainload_share[resource] = max(share, least) * np.exp(step_size * min(use, _MOST_TRAINLOADS))


@inline
def _grow_claims(multipliers: Multipliers, node: int, step_size: float) -> None:
    """Add them to `share_sum`, and drop those that have dwindled away."""
    kept = 0
    for claim in range(multipliers.claim_count[node]):
        resource = multipliers.claim_resource[node, claim]
        use = multipliers.claim_use[node, claim]
        share = max(multipliers.claim_share[node, claim], _LEAST_USED_SHARE * step_size * use)
        if share > _NEGLIGIBLE * step_size:
            share *= np.exp(step_size * use)
            multipliers.claim_resource[node, kept] = resource
            multipliers.claim_use[node, kept] = _MEMORY * use
            multipliers.claim_share[node, kept] = share
            multipliers.share_sum[resource] += share
            kept += 1
    multipliers.claim_count[node] = kept


@inline
def _scale_shares_to_one(network: Network, multipliers: Multipliers) -> None:
    for node in range(len(multipliers.claim_count)):
        for claim in range(multipliers.claim_count[node]):
            multipliers.claim_share[node, claim] /= multipliers.share_sum[multipliers.claim_resource[node, claim]]
    for resource in range(len(multipliers.price)):
        if not network.is_night[resource]:
            multipliers.trainload_share[resource] /= multipliers.share_sum[resource]
            shared_price = multipliers.trainload_share[resource] * multipliers.price[resource]
            multipliers.toll[resource] = shared_price / network.capacity[resource]
