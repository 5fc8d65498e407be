"""A proven bound by sharing out the price of every train and reclassification.

A resource is paid at least once per trainload; at least once if all wagons of a source use it; and likewise for a need.
So however its price is shared among those three kinds of claim, each wagon may be charged its part as a toll. The
cheapest transport under the tolls is then a bound. Parking has a toll only at dead ends, or corridors would not do.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.methods.kernels.walking import (
    ANYWHERE,
    STEPS,
    Graph,
    Lots,
    Trip,
    Walker,
    trace,
    trip_of,
    walker_for,
)
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_flow import Flow, optimise
from hinterland.tables.arrays import Bools, Floats, Ints

_LEAST_SHARE = 0.02
"""What a claim is raised to when it is used, since nothing can be multiplied up from 0."""
_FORGOTTEN = 1e-4
_MEMORY = 0.5


class Shares(NamedTuple):
    """A holder is a source or, after those, a need; the nodes of the flow are the same."""

    price: Floats
    """Per resource: what there is to share. For a night, the scale of its toll."""
    toll: Floats
    """Per wagon for the trainload's share; for a night, per metre."""
    common: Floats
    load: Floats
    common_use: Floats
    total: Floats
    claims: Ints
    """Per holder, how many it has."""
    resource: Ints
    """[holder, claim]"""
    share: Floats
    use: Floats
    size: Floats
    is_exact: Bools
    """Per pair: whether its cost in the flow was walked in this round. If not, it is only its travel."""
    usual_cost: Floats
    least_cost: Floats


@inline
def _ride(graph: Graph, toll: Floats, trip: Trip, day: int, resource: int) -> float:
    return toll[day * graph.per_day + resource]  # type: ignore[no-any-return]


@inline
def _night(graph: Graph, toll: Floats, trip: Trip, day: int, resource: int) -> float:
    return trip.length_m * toll[day * graph.per_day + resource]  # type: ignore[no-any-return]


_walk = walker_for(_ride, _night)


@inline
def _charge(shares: Shares, holder: int, sign: float) -> None:
    per_wagon = sign / shares.size[holder]
    for claim in range(shares.claims[holder]):
        resource = shares.resource[holder, claim]
        shares.toll[resource] += per_wagon * shares.share[holder, claim] * shares.price[resource]


@inner
def _walk_arc(
    graph: Graph, sources: Lots, needs: Lots, walker: Walker, shares: Shares, source: int, need: int
) -> float:
    """The need's tolls are already charged."""
    _charge(shares, source, 1.0)
    cost = _walk(graph, walker, shares.toll, trip_of(graph, sources, needs, source, need, 1), np.inf, False)
    _charge(shares, source, -1.0)
    return cost


@kernel
def price_pairs(
    graph: Graph,
    sources: Lots,
    needs: Lots,
    walker: Walker,
    shares: Shares,
    flow: Flow,
    first: int,
    last: int,
    margin: float,
) -> None:
    """Walk those of these pairs that could come within the margin of being used, or that are used."""
    charged = -1
    for pair in range(first, last):
        source = flow.tail[pair]
        holder = flow.head[pair]
        worth = flow.potential[holder] - flow.potential[source]
        if shares.is_exact[pair] or (shares.least_cost[pair] >= worth + margin and not flow.amount[pair]):
            continue
        if holder != charged:
            if charged >= 0:
                _charge(shares, charged, -1.0)
            _charge(shares, holder, 1.0)
            charged = holder
        cost = _walk_arc(graph, sources, needs, walker, shares, source, holder - len(sources.yard))
        flow.cost[pair] = cost
        shares.is_exact[pair] = True
        shares.usual_cost[pair] += (
            0.1 * (cost - shares.usual_cost[pair]) if margin < np.inf else cost - shares.usual_cost[pair]
        )
    if charged >= 0:
        _charge(shares, charged, -1.0)


@kernel
def price_leftovers(graph: Graph, sources: Lots, needs: Lots, walker: Walker, shares: Shares, flow: Flow) -> None:
    for source in range(len(sources.yard)):
        flow.cost[len(shares.is_exact) + source] = _walk_arc(graph, sources, needs, walker, shares, source, ANYWHERE)


@kernel
def transport(flow: Flow, most_pivots: int) -> bool:
    return optimise(flow, most_pivots)


@kernel
def reshare(graph: Graph, sources: Lots, needs: Lots, walker: Walker, shares: Shares, flow: Flow, step: float) -> None:
    """Follow the flow's paths, and multiply each share by how fully its claim has lately been used."""
    shares.load[:] = 0.0
    for arc in range(len(shares.is_exact) + len(sources.yard)):
        if flow.amount[arc]:
            _follow(graph, sources, needs, walker, shares, flow.tail[arc], flow.head[arc], flow.amount[arc])

    for resource in range(len(shares.price)):
        room = graph.room[resource]
        load = shares.load[resource]
        if graph.is_night[resource]:
            if shares.price[resource]:
                excess = min(1.0, (load - room) / max(room, 100.0))
                shares.toll[resource] = max(0.0, shares.toll[resource] + step * shares.price[resource] * excess)
        elif load or shares.common_use[resource] or shares.common[resource] < 1:
            use = _MEMORY * shares.common_use[resource] + (1 - _MEMORY) * load / room
            shares.common_use[resource] = use if use > _FORGOTTEN else 0.0
            least = _LEAST_SHARE * step if load >= room else 1e-9
            shares.common[resource] = max(shares.common[resource], least) * np.exp(step * min(use, 5.0))
        shares.total[resource] = shares.common[resource]
    for holder in range(len(shares.claims)):
        kept = 0
        for claim in range(shares.claims[holder]):
            resource = shares.resource[holder, claim]
            use = shares.use[holder, claim]
            share = shares.share[holder, claim]
            share = max(share, _LEAST_SHARE * step * use)
            if share > _FORGOTTEN * step:
                share *= np.exp(step * use)
                shares.resource[holder, kept] = resource
                shares.use[holder, kept] = _MEMORY * use
                shares.share[holder, kept] = share
                kept = kept + 1
                shares.total[resource] += share
        shares.claims[holder] = kept
    for holder in range(len(shares.claims)):
        for claim in range(shares.claims[holder]):
            shares.share[holder, claim] /= shares.total[shares.resource[holder, claim]]
    for resource in range(len(shares.price)):
        if not graph.is_night[resource]:
            shares.common[resource] /= shares.total[resource]
            shares.toll[resource] = shares.common[resource] * shares.price[resource] / graph.room[resource]


@inner
def _follow(
    graph: Graph, sources: Lots, needs: Lots, walker: Walker, shares: Shares, source: int, holder: int, wagons: int
) -> None:
    need = holder - len(sources.yard) if holder < len(shares.claims) else ANYWHERE
    if need != ANYWHERE:
        _charge(shares, holder, 1.0)
    _walk_arc(graph, sources, needs, walker, shares, source, need)
    if need != ANYWHERE:
        _charge(shares, holder, -1.0)
    trace(graph, walker, trip_of(graph, sources, needs, source, need, 1))
    for resource in walker.path[: walker.notes[STEPS]]:
        if graph.is_night[resource]:
            shares.load[resource] += wagons * sources.length_m[source]
        elif shares.price[resource]:
            shares.load[resource] += wagons
            _claim(shares, source, resource, wagons)
            if need != ANYWHERE:
                _claim(shares, holder, resource, wagons)


@inline
def _claim(shares: Shares, holder: int, resource: int, wagons: int) -> None:
    """A new claim gets its share only when all are rescaled, so that the tolls of this round stay as they are."""
    claim = 0
    while claim < shares.claims[holder] and shares.resource[holder, claim] != resource:
        claim += 1
    if claim == shares.resource.shape[1]:
        return
    if claim == shares.claims[holder]:
        shares.claims[holder] += 1
        shares.resource[holder, claim] = resource
        shares.share[holder, claim] = 0.0
        shares.use[holder, claim] = 0.0
    shares.use[holder, claim] += (1 - _MEMORY) * wagons / shares.size[holder]
