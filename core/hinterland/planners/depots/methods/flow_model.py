"""A minimum-cost flow, built from whole arrays of arcs at a time."""

import numpy as np
from numpy.typing import ArrayLike

from hinterland.planners.depots.methods import effort
from hinterland.planners.depots.methods.kernels import pivot
from hinterland.solving.budget import Budget
from hinterland.solving.jit_flow import UNLIMITED, new_flow
from hinterland.tables.arrays import Array, Floats, Ints

OUTSIDE = -1
_PIVOTS_PER_SLICE = 3000


class FlowModel:
    def __init__(self, supply: Ints, outside_cost: Floats) -> None:
        """A node's supply may leave, or its need be met from outside, at its `outside_cost`."""
        self._supply = supply.ravel()
        self._outside_cost = outside_cost.ravel()
        self._count = 0
        self._arcs: list[list[Array]] = []
        self.nodes = np.arange(supply.size).reshape(supply.shape)

    def add(self, tail: ArrayLike, head: ArrayLike, cost: ArrayLike = 0.0, room: ArrayLike = UNLIMITED) -> Ints:
        """The numbers of the new arcs."""
        self._arcs.append([each.ravel() for each in np.broadcast_arrays(tail, head, cost, room)])
        self._count += len(self._arcs[-1][0])
        return np.arange(self._count - len(self._arcs[-1][0]), self._count)

    def solve(self, budget: Budget | None = None) -> tuple[Ints, float] | None:
        """The flow on each arc and its cost, unless the budget ends first. Without a budget it always finishes."""
        tail, head, cost, room = map(np.concatenate, zip(*self._arcs, strict=True))
        flow = new_flow(
            self._supply, self._outside_cost, tail, np.where(head == OUTSIDE, len(self._supply), head), cost, room
        )
        nodes = len(self._supply)
        if budget:  # The kernel does not count its pivots. The last slice is taken to have one for each node.
            budget.charge(effort.building_flow(self._count) + min(nodes, _PIVOTS_PER_SLICE) * effort.pivot(nodes))
        while not pivot(flow, _PIVOTS_PER_SLICE):
            if budget:
                budget.charge(_PIVOTS_PER_SLICE * effort.pivot(nodes))
                if budget.expired:
                    return None
        return flow.amount, float((flow.cost * flow.amount).sum())
