"""Minimum-cost flow by the primal network simplex, for kernels. After a change of costs it goes on from its last tree.

Every node has an arc of its own to or from the outside, at a price. Those arcs are the first tree, so no flow is
infeasible.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hinterland.solving.jit import inline, inner
from hinterland.tables.arrays import Floats, Ints

UNLIMITED = 1 << 50
_TOLERANCE = 1e-7
_EMPTY = 1
_IN_TREE = 0
_FULL = -1
"""An arc's state is the direction in which its flow can change."""


class Flow(NamedTuple):
    tail: Ints
    head: Ints
    cost: Floats
    room: Ints
    amount: Ints
    state: Ints
    potential: Floats
    """An arc's reduced cost is its cost, plus the potential of its tail, less that of its head. The outside's is 0."""
    parent: Ints
    parent_arc: Ints
    depth: Ints
    child: Ints
    next_sibling: Ints
    last_sibling: Ints


def new_flow(supply: Ints, outside_cost: ArrayLike, tail: Ints, head: Ints, cost: ArrayLike, room: ArrayLike) -> Flow:
    """The arcs with the outside come last, one per node. It leads in, up to the need, if the supply is below 0."""
    outside = len(supply)
    arcs = len(tail)
    nodes = np.arange(len(supply))
    gives = supply >= 0
    return Flow(
        np.append(tail, np.where(gives, nodes, outside)).astype(np.int64),
        np.append(head, np.where(gives, outside, nodes)).astype(np.int64),
        np.append(np.broadcast_to(cost, arcs), np.broadcast_to(outside_cost, outside)).astype(np.float64),
        np.append(np.broadcast_to(room, arcs), np.where(gives, UNLIMITED, -supply)).astype(np.int64),
        np.append(np.zeros(arcs), np.abs(supply)).astype(np.int64),
        np.repeat([_EMPTY, _IN_TREE], [arcs, outside]),
        np.zeros(outside + 1),
        np.append(np.full(outside, outside), -1),
        np.append(arcs + nodes, -1),
        np.zeros(outside + 1, dtype=np.int64),
        np.append(np.full(outside, -1), 0 if outside else -1),
        np.append(np.where(nodes + 1 < outside, nodes + 1, -1), -1),
        np.append(nodes - 1, -1),
    )


@inner
def optimise(flow: Flow, most_pivots: int) -> bool:
    """Whether the flow is optimal. If not, call it again."""
    node = flow.child[-1]
    while node >= 0:
        _hang(flow, node)
        node = flow.next_sibling[node]
    arcs = len(flow.tail)
    arc = 0
    block = int(arcs**0.5) + 10
    for _ in range(most_pivots):
        best = -1
        steepest = -_TOLERANCE
        left = block
        for _ in range(arcs):
            slope = flow.state[arc] * (flow.cost[arc] + flow.potential[flow.tail[arc]] - flow.potential[flow.head[arc]])
            if slope < steepest:
                best = arc
                steepest = slope
            arc = arc + 1 if arc + 1 < arcs else 0
            left = left - 1
            if left <= 0 and best >= 0:
                break
        if best < 0:
            return True
        _pivot(flow, best)
    return False


@inline
def _pivot(flow: Flow, entering: int) -> None:
    """Of the arcs that block the cycle, the last from its apex leaves. That keeps the tree strongly feasible."""
    sign = flow.state[entering]
    start = flow.tail[entering]
    end = flow.head[entering]
    if sign == _FULL:
        start, end = end, start
    apex = start
    other = end
    while apex != other:
        if flow.depth[apex] >= flow.depth[other]:
            apex = flow.parent[apex]
        else:
            other = flow.parent[other]

    most = flow.room[entering]
    cut = -1
    inside = start
    for rising in range(2):
        node = end if rising else start
        while node != apex:
            arc = flow.parent_arc[node]
            spare = flow.room[arc] - flow.amount[arc] if (flow.tail[arc] == node) == rising else flow.amount[arc]
            if spare < most + rising:
                most = spare
                cut = node
                inside = end if rising else start
            node = flow.parent[node]
    flow.amount[entering] += sign * most
    for rising in range(2 if most else 0):
        node = end if rising else start
        while node != apex:
            arc = flow.parent_arc[node]
            flow.amount[arc] += most if (flow.tail[arc] == node) == rising else -most
            node = flow.parent[node]

    if cut < 0:
        flow.state[entering] = -sign
        return
    leaving = flow.parent_arc[cut]
    flow.state[entering], flow.state[leaving] = _IN_TREE, _FULL if flow.amount[leaving] else _EMPTY
    node = inside
    above = start + end - inside
    arc = entering
    while above != cut:
        former = flow.parent[node]
        former_arc = flow.parent_arc[node]
        _move(flow, node, above, arc)
        node, above, arc = former, node, former_arc
    _hang(flow, inside)


@inline
def _move(flow: Flow, node: int, parent: int, arc: int) -> None:
    before = flow.last_sibling[node]
    after = flow.next_sibling[node]
    if before >= 0:
        flow.next_sibling[before] = after
    else:
        flow.child[flow.parent[node]] = after
    if after >= 0:
        flow.last_sibling[after] = before
    first = flow.child[parent]
    if first >= 0:
        flow.last_sibling[first] = node
    flow.next_sibling[node] = first
    flow.last_sibling[node] = -1
    flow.child[parent] = node
    flow.parent[node] = parent
    flow.parent_arc[node] = arc


@inline
def _hang(flow: Flow, top: int) -> None:
    """Work out the depths and potentials of a subtree."""
    node = top
    while True:
        parent = flow.parent[node]
        arc = flow.parent_arc[node]
        flow.depth[node] = flow.depth[parent] + 1
        flow.potential[node] = flow.potential[parent] + (flow.cost[arc] if flow.head[arc] == node else -flow.cost[arc])
        if flow.child[node] >= 0:
            node = flow.child[node]
            continue
        while node != top and flow.next_sibling[node] < 0:
            node = flow.parent[node]
        if node == top:
            return
        node = flow.next_sibling[node]
