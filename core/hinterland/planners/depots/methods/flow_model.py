"""A minimum-cost flow problem, built from whole arrays of nodes and arcs at a time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hinterland.planners.depots.methods import work_costs
from hinterland.planners.depots.methods.kernels.network_simplex import pivot
from hinterland.solving.budget import Budget
from hinterland.solving.jit_flow import UNLIMITED, Flow, new_flow
from hinterland.tables.arrays import Array, Floats, Ints

OUTSIDE = -1
"""As the head of an arc: a node that takes any amount."""
_PIVOTS_PER_SLICE = 3000
"""A few milliseconds' worth, after which the budget is looked at."""


class OptimalFlow(NamedTuple):
    amount: Ints
    """Indexed by the numbers that `add_arcs` returned."""
    cost: float


class _Arcs(NamedTuple):
    tail: Array
    head: Array
    cost: Array
    capacity: Array


class FlowModel:
    """Every node can also deal with the outside at a price of its own, so the problem always has a solution."""

    def __init__(self) -> None:
        self._node_count = 0
        self._arc_count = 0
        self._supplies: list[Array] = []
        self._outside_costs: list[Array] = []
        self._arcs: list[_Arcs] = []
        self._flow: Flow | None = None

    def add_nodes(self, supply: Ints, outside_cost: ArrayLike) -> Ints:
        """Return the numbers of the new nodes, in the shape of `supply`, which is below 0 for a need.

        Each unit of supply that is not used, and each unit of need that is not met, costs `outside_cost`.
        """
        self._supplies.append(supply.ravel())
        self._outside_costs.append(np.broadcast_to(outside_cost, supply.shape).ravel())
        first = self._node_count
        self._node_count += supply.size
        return np.arange(first, self._node_count).reshape(supply.shape)

    def add_arcs(
        self, tail: ArrayLike, head: ArrayLike, *, cost: ArrayLike = 0.0, capacity: ArrayLike = np.inf
    ) -> Ints:
        """Return the numbers of the new arcs, as a flat array. The arguments are broadcast together."""
        arcs = _Arcs._make(array.ravel() for array in np.broadcast_arrays(tail, head, cost, capacity))
        self._arcs.append(arcs)
        first = self._arc_count
        self._arc_count += len(arcs.tail)
        return np.arange(first, self._arc_count)

    def solve(self) -> OptimalFlow:
        """For a problem so small that it need not be interrupted."""
        flow = self._first_flow()
        is_optimal = False
        while not is_optimal:
            is_optimal = pivot(flow, _PIVOTS_PER_SLICE)
        return _read(flow)

    def solve_within(self, budget: Budget) -> OptimalFlow | None:
        """None if the budget ends first. A further call goes on from the last flow, so add nothing in between."""
        if self._flow is None:
            self._flow = self._first_flow()
        flow = self._flow
        pivot_work = work_costs.pivot(self._node_count)
        # The kernel does not count its pivots. The last slice is taken to have one for each node, and is paid first.
        last_slice = min(self._node_count, _PIVOTS_PER_SLICE)
        budget.charge(work_costs.building_flow(self._arc_count) + last_slice * pivot_work)
        while not pivot(flow, _PIVOTS_PER_SLICE):
            budget.charge(_PIVOTS_PER_SLICE * pivot_work)
            if budget.expired:
                return None
        return _read(flow)

    def reprice(self, arcs: Ints, cost: Floats) -> None:
        """Change the costs of some arcs between two calls of `solve_within`."""
        assert self._flow is not None
        self._flow.cost[arcs] = cost

    def _first_flow(self) -> Flow:
        arcs = _Arcs._make(np.concatenate(parts) for parts in zip(*self._arcs, strict=True))
        return new_flow(
            supply=np.concatenate(self._supplies),
            outside_cost=np.concatenate(self._outside_costs),
            tail=arcs.tail,
            head=np.where(arcs.head == OUTSIDE, self._node_count, arcs.head),
            cost=arcs.cost,
            room=np.minimum(arcs.capacity, UNLIMITED),
        )


def _read(flow: Flow) -> OptimalFlow:
    return OptimalFlow(flow.amount, float((flow.cost * flow.amount).sum()))
