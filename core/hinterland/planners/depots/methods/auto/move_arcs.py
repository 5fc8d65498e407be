"""The moves of a window as arcs of its flow, with the cost of changing one that the start promised.

That cost is due once, however many containers differ, and a flow knows only costs per container. So it is spread over
the containers by slope scaling: at first over as many as could differ, and after each solve over as many as did.
"""

import numpy as np

from hinterland.planners.depots.methods.auto.window import Window
from hinterland.planners.depots.methods.flow_model import FlowModel
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats, Ints

_MOST_SOLVES = 8
"""A limit on the time. Slopes only rise, and mostly settle sooner."""


class MoveArcs:
    """Each departure has an arc. A promised one has a second, cheaper by its slope, for the promised containers.

    _promises    the departures that are promised; the following have an entry for each
    _most_fewer  over how many containers the cost of sending fewer is spread
    _most_more   the same for sending more
    """

    def __init__(self, model: FlowModel, window: Window, *, tail: Ints, head: Ints, cost: Floats) -> None:
        departures = window.departures
        self._model = model
        self._change_cost = window.change_cost
        self._promises = promises = np.flatnonzero(departures.promised)
        self._promised = departures.promised[promises]
        self._leaves_today = departures.period[promises] == 0
        self._cost = cost[promises]
        self._most_fewer = self._promised
        self._most_more = np.full(len(promises), 1 + window.arriving.sum() + window.flows.supply.sum())

        further_cost = cost.copy()
        further_cost[promises] = self._cost_of_more
        self._further = model.add_arcs(tail, head, cost=further_cost, capacity=departures.room - departures.promised)
        self._kept = model.add_arcs(tail[promises], head[promises], cost=self._cost_of_kept, capacity=self._promised)

    def solve(self, budget: Budget) -> Ints | None:
        """[departure]: the containers, once every change of today pays its whole cost. None if the budget ends."""
        for _ in range(_MOST_SOLVES):
            flow = self._model.solve_within(budget)
            if flow is None:
                return None
            containers: Ints = flow.amount[self._further]
            containers[self._promises] += flow.amount[self._kept]
            more = containers[self._promises] - self._promised
            underpays_more = (more > 0) & (more < self._most_more)
            underpays_fewer = (more < 0) & (-more < self._most_fewer)
            if not (underpays_more | underpays_fewer)[self._leaves_today].any():
                break
            self._most_more = np.where(underpays_more, more, self._most_more)
            self._most_fewer = np.where(underpays_fewer, -more, self._most_fewer)
            self._model.reprice(self._further[self._promises], self._cost_of_more)
            self._model.reprice(self._kept, self._cost_of_kept)
        return containers

    @property
    def _cost_of_kept(self) -> Floats:
        return self._cost - self._change_cost / self._most_fewer

    @property
    def _cost_of_more(self) -> Floats:
        return np.asarray(self._cost + self._change_cost / self._most_more)
