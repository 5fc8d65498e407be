"""Rounds of sharing out the prices: see `kernels.sharing`."""

import numpy as np

from hinterland.planners.empty_wagons.methods import work
from hinterland.planners.empty_wagons.methods.kernels import sharing
from hinterland.planners.empty_wagons.methods.layout import Layout
from hinterland.solving.budget import Budget
from hinterland.solving.jit_flow import UNLIMITED, new_flow
from hinterland.tables.arrays import Floats

_PAIRS_PER_SLICE = 20_000
_PIVOTS_PER_SLICE = 5000
_MOST_CLAIMS = 256
_FIRST_STEP = 2.0
_LAST_STEP = 0.05
_METRES_OF_A_GROUP = 150


class Bound:
    def __init__(self, layout: Layout) -> None:
        graph = layout.graph
        sources = layout.sources
        needs = layout.needs
        self._layout = layout
        self._rounds = 0
        self._round_cost = work.of_bound_round(layout)
        supply = np.append(sources.wagons, -needs.wagons)
        ends = layout.pair_source, len(sources.yard) + layout.pair_need
        self._flow = new_flow(supply, np.append(sources.price, needs.price), *ends, layout.pair_travel, UNLIMITED)

        # A train that a locked move pays for is free to all.
        price = np.where(graph.is_night | (layout.fixed_load > 0), 0.0, graph.price)
        is_dead_end = (np.diff(graph.first_arc) == 1) & (graph.inward >= 0)
        self._tolled = np.flatnonzero(graph.is_night)[np.tile(is_dead_end, graph.days)]
        self._tolled = self._tolled[np.isfinite(graph.room[self._tolled])]
        way_out = graph.inward[self._tolled % graph.per_day - graph.first_night]
        price[self._tolled] = (graph.price[way_out] + 8 * (graph.travel[way_out] + graph.handling)) / _METRES_OF_A_GROUP

        claims = len(supply), _MOST_CLAIMS
        self._shares = sharing.Shares(
            price=price,
            toll=np.where(graph.is_night, 0.0, price / np.maximum(graph.room, 1)),
            common=np.ones(len(price)),
            load=np.zeros(len(price)),
            common_use=np.zeros(len(price)),
            total=np.ones(len(price)),
            claims=np.zeros(len(supply), dtype=np.int64),
            resource=np.zeros(claims, dtype=np.int64),
            share=np.zeros(claims),
            use=np.zeros(claims),
            size=np.abs(supply).astype(np.float64),
            is_exact=np.zeros(len(layout.pair_need), dtype=bool),
            usual_cost=layout.pair_travel.copy(),
            least_cost=layout.pair_travel,
        )
        self._arguments = graph, sources, needs, layout.new_walker(), self._shares, self._flow
        self.value = layout.fixed_cost
        self.source_worth: Floats = np.zeros(len(sources.yard))
        """What a wagon of each source is worth elsewhere, on average over the last rounds."""
        self.popularity: Floats = np.zeros(len(price))
        """Per resource, in what share of the last rounds it was used."""

    @property
    def pair_cost(self) -> Floats:
        return self._shares.usual_cost

    def improve(self, budget: Budget, progress: float) -> None:
        """One round, unless time runs out. `progress` goes from 0 to 1 over all rounds, and shortens the steps."""
        shares = self._shares
        flow = self._flow
        pairs = len(self._shares.is_exact)
        shares.is_exact[:], flow.cost[:pairs] = False, shares.least_cost
        sharing.price_leftovers(*self._arguments)
        margin = 0.0 if self._rounds % 50 else np.inf
        while True:
            for first in range(0, pairs, _PAIRS_PER_SLICE):
                if budget.expired:
                    return
                sharing.price_pairs(*self._arguments, first, min(pairs, first + _PAIRS_PER_SLICE), margin)
            while not sharing.transport(flow, _PIVOTS_PER_SLICE):
                if budget.expired:
                    return
            if shares.is_exact[flow.amount[:pairs] > 0].all():
                break
        rent = shares.toll[self._tolled] @ self._layout.graph.room[self._tolled]
        self.value = max(self.value, self._layout.fixed_cost + float((flow.cost * flow.amount).sum() - rent))
        sharing.reshare(*self._arguments, _FIRST_STEP * (_LAST_STEP / _FIRST_STEP) ** progress)
        self._rounds += 1
        budget.charge(self._round_cost)
        weight = max(0.03, 2 / (self._rounds + 1))
        self.source_worth += weight * (flow.potential[: len(self.source_worth)] - self.source_worth)
        self.popularity += weight * ((shares.load > 0) - self.popularity)
