"""Minimum-cost flow by the primal network simplex, for kernels. After a change of costs it goes on from its last tree.

One further node, the outside, is the root of the spanning tree. Every node has an arc of its own to or from the
outside, at a price. Those arcs are the first tree, so no flow is infeasible.

Each pivot takes an arc that would lower the cost (block search), pushes flow round the cycle that it closes in the
tree, and swaps it for an arc that this fills or empties. The tree stays strongly feasible, so pivots cannot cycle.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hinterland.solving.jit import inline, inner
from hinterland.tables.arrays import Floats, Ints

UNLIMITED = 1 << 50
"""The room of an arc without a limit. A float holds it exactly."""
_TOLERANCE = 1e-7
"""A smaller gain per unit may come from rounding in the potentials."""
_LEAST_BLOCK = 10
"""Added to the square root of the number of arcs, so that a small network has a choice of entering arcs too."""
_NONE = -1
"""In place of a node or an arc."""

# An arc's state is the direction in which its flow can change.
_EMPTY = 1
_IN_TREE = 0
_FULL = -1


class Flow(NamedTuple):
    """A network, a feasible flow on it, and the spanning tree that belongs to that flow.

    The outside is the last node, and the arcs with it are the last arcs, one for each other node in their order.
    An arc that is not in the tree is empty or full. A caller may change `cost` between calls, and nothing else.
    """

    # [arc]
    tail: Ints
    head: Ints
    cost: Floats
    room: Ints
    """The capacity."""
    amount: Ints
    state: Ints

    # [node]
    potential: Floats
    """An arc's reduced cost is its cost, plus the potential of its tail, less that of its head. The outside's is 0."""
    parent: Ints
    parent_arc: Ints
    """The arc between a node and its parent, which may point either way."""
    depth: Ints
    child: Ints
    """The first one. The children of a node are a doubly linked list."""
    next_sibling: Ints
    last_sibling: Ints
    """The previous one in that list."""


def new_flow(supply: Ints, outside_cost: ArrayLike, tail: Ints, head: Ints, cost: ArrayLike, room: ArrayLike) -> Flow:
    """The flow in which every node deals with the outside alone, whose number is `len(supply)`.

    A node's own arc leads out, without limit. If its `supply` is below 0 it leads in instead, up to that need.
    """
    outside = len(supply)
    arcs = len(tail)
    nodes = np.arange(outside)
    gives = supply >= 0
    return Flow(
        tail=np.append(tail, np.where(gives, nodes, outside)).astype(np.int64),
        head=np.append(head, np.where(gives, outside, nodes)).astype(np.int64),
        cost=np.append(np.broadcast_to(cost, arcs), np.broadcast_to(outside_cost, len(nodes))).astype(np.float64),
        room=np.append(np.broadcast_to(room, arcs), np.where(gives, UNLIMITED, -supply)).astype(np.int64),
        amount=np.append(np.zeros(arcs), np.abs(supply)).astype(np.int64),
        state=np.append(np.full(arcs, _EMPTY), np.full(len(nodes), _IN_TREE)),
        potential=np.zeros(len(nodes) + 1),
        parent=np.append(np.full(len(nodes), outside), _NONE),
        parent_arc=np.append(arcs + nodes, _NONE),
        depth=np.zeros(len(nodes) + 1, dtype=np.int64),
        child=np.append(np.full(len(nodes), _NONE), 0 if len(nodes) else _NONE),
        next_sibling=np.append(np.where(nodes + 1 < outside, nodes + 1, _NONE), _NONE),
        last_sibling=np.append(np.where(nodes > 0, nodes - 1, _NONE), _NONE),
    )


@inner
def optimise(flow: Flow, most_pivots: int) -> bool:
    """Make at most so many pivots, and tell whether the flow is optimal. If not, call it again."""
    outside = len(flow.parent) - 1
    node = flow.child[outside]
    while node != _NONE:  # The costs may have changed since the last call.
        _update_subtree(flow, node)
        node = flow.next_sibling[node]

    block = int(len(flow.tail) ** 0.5) + _LEAST_BLOCK
    next_arc = 0
    for _ in range(most_pivots):
        entering, next_arc = _entering_arc(flow, next_arc, block)
        if entering == _NONE:
            return True
        _pivot(flow, entering)
    return False


@inline
def _entering_arc(flow: Flow, arc: int, block: int) -> tuple[int, int]:
    """The arc that gains most among the `block` from `arc` on, or else the first later one that gains, or else _NONE.

    Also the arc at which the next search should start.
    """
    arcs = len(flow.tail)
    best = _NONE
    steepest = -_TOLERANCE
    left_in_block = block
    for _ in range(arcs):
        reduced_cost = flow.cost[arc] + flow.potential[flow.tail[arc]] - flow.potential[flow.head[arc]]
        slope = flow.state[arc] * reduced_cost
        if slope < steepest:
            best = arc
            steepest = slope
        arc = arc + 1 if arc + 1 < arcs else 0
        left_in_block -= 1
        if left_in_block <= 0 and best != _NONE:
            break
    return best, arc


@inline
def _pivot(flow: Flow, entering: int) -> None:
    """Push as much as fits round the cycle: from its apex down to `start`, along the entering arc, and up from `end`.

    Of the arcs that block the cycle, the last on that way leaves the tree. That keeps the tree strongly feasible.
    """
    direction = flow.state[entering]
    start = flow.tail[entering]
    end = flow.head[entering]
    if direction == _FULL:
        start, end = end, start
    apex = _common_ancestor(flow, start, end)

    amount = flow.room[entering]
    blocked = _NONE  # The node whose arc to its parent blocks the cycle.
    blocks_way_up = False
    node = start
    while node != apex:
        spare = _spare(flow, flow.parent_arc[node], flow.parent[node])
        if spare < amount:
            amount = spare
            blocked = node
        node = flow.parent[node]
    node = end
    while node != apex:
        spare = _spare(flow, flow.parent_arc[node], node)
        if spare <= amount:
            amount = spare
            blocked = node
            blocks_way_up = True
        node = flow.parent[node]

    if amount:
        flow.amount[entering] += direction * amount
        _push_up(flow, start, apex, -amount)
        _push_up(flow, end, apex, amount)
    if blocked == _NONE:  # The entering arc itself goes from empty to full, or back.
        flow.state[entering] = -direction
        return

    leaving = flow.parent_arc[blocked]
    flow.state[entering] = _IN_TREE
    flow.state[leaving] = _FULL if flow.amount[leaving] else _EMPTY
    cut_off_end, other_end = (end, start) if blocks_way_up else (start, end)
    _rehang(flow, blocked, cut_off_end, other_end, entering)


@inline
def _common_ancestor(flow: Flow, one: int, other: int) -> int:
    while one != other:
        if flow.depth[one] >= flow.depth[other]:
            one = flow.parent[one]
        else:
            other = flow.parent[other]
    return one


@inline
def _spare(flow: Flow, arc: int, from_node: int) -> int:
    """How much more can cross the arc from this end of it."""
    spare: int = flow.room[arc] - flow.amount[arc] if flow.tail[arc] == from_node else flow.amount[arc]
    return spare


@inline
def _push_up(flow: Flow, node: int, ancestor: int, amount: int) -> None:
    """Send an amount along the tree from a node to its ancestor. One below 0 goes the other way."""
    while node != ancestor:
        arc = flow.parent_arc[node]
        flow.amount[arc] += amount if flow.tail[arc] == node else -amount
        node = flow.parent[node]


@inline
def _rehang(flow: Flow, old_top: int, new_top: int, parent: int, arc: int) -> None:
    """Cut off the subtree of `old_top`, and hang it by its node `new_top` from `parent`, with this arc.

    The path between the two tops turns round.
    """
    node = new_top
    while parent != old_top:
        former_parent = flow.parent[node]
        former_arc = flow.parent_arc[node]
        _set_parent(flow, node, parent, arc)
        parent = node
        node = former_parent
        arc = former_arc
    _update_subtree(flow, new_top)


@inline
def _set_parent(flow: Flow, node: int, parent: int, arc: int) -> None:
    """Take the node from among its siblings, and make it the first child of `parent`."""
    before = flow.last_sibling[node]
    after = flow.next_sibling[node]
    if before == _NONE:
        flow.child[flow.parent[node]] = after
    else:
        flow.next_sibling[before] = after
    if after != _NONE:
        flow.last_sibling[after] = before

    first = flow.child[parent]
    if first != _NONE:
        flow.last_sibling[first] = node
    flow.next_sibling[node] = first
    flow.last_sibling[node] = _NONE
    flow.child[parent] = node
    flow.parent[node] = parent
    flow.parent_arc[node] = arc


@inline
def _update_subtree(flow: Flow, top: int) -> None:
    """Set the depths and potentials from `top` down, in preorder, so that each tree arc has a reduced cost of 0."""
    node = top
    while True:
        parent = flow.parent[node]
        arc = flow.parent_arc[node]
        flow.depth[node] = flow.depth[parent] + 1
        step = flow.cost[arc] if flow.head[arc] == node else -flow.cost[arc]
        flow.potential[node] = flow.potential[parent] + step
        if flow.child[node] != _NONE:
            node = flow.child[node]
            continue
        while node != top and flow.next_sibling[node] == _NONE:
            node = flow.parent[node]
        if node == top:
            return
        node = flow.next_sibling[node]
