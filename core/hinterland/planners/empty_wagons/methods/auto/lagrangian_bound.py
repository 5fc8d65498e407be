"""A Lagrangian bound by cost sharing, round by round. `kernels.cost_sharing` says why it holds."""

import numpy as np

from hinterland.planners.empty_wagons.methods import work_costs
from hinterland.planners.empty_wagons.methods.arrays import Arrays
from hinterland.planners.empty_wagons.methods.kernels import cost_sharing
from hinterland.planners.empty_wagons.methods.kernels.instance import NONE, Network
from hinterland.planners.empty_wagons.methods.kernels.search_state import Guide
from hinterland.planners.empty_wagons.methods.large_neighbourhood_search import ranked_guide
from hinterland.solving.budget import Budget
from hinterland.solving.jit_flow import UNLIMITED, new_flow
from hinterland.tables.arrays import Floats, Ints

_PAIRS_PER_SLICE = 20_000
_PIVOTS_PER_SLICE = 5000
"""Each is a few hundredths of a second, after which Stop is looked at."""
_MOST_CLAIMS = 256
"""Per source or sink: a dozen paths of twenty resources."""
_FIRST_STEP_SIZE = 2.0
_LAST_STEP_SIZE = 0.05
_ROUNDS_PER_FULL_PRICING = 50
"""The bound needs only the pairs that could be used. The guide ranks all, so now and then all are priced."""
_USUAL_GROUP_WAGONS = 8
_USUAL_GROUP_M = 150
"""Parking tolls move in steps of what it costs, per metre, to take such a group away."""
_LEAST_WEIGHT = 0.03
"""Of the latest round in the averages for the guide, which so remember about thirty rounds."""
_MOST_DISCOUNT = 0.4
"""The part of its price that the guide takes off a resource which the relaxation uses in every round."""


class LagrangianBound:
    """`value` is the best bound so far. The relaxation's solutions also tell the search where to look."""

    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self._tolled_nights = _nights_at_dead_ends(arrays.network)
        self._relaxation = _first_relaxation(arrays, self._tolled_nights)
        self._round_work = work_costs.of_bound_round(arrays)
        self._rounds = 0
        self._source_value: Floats = np.zeros(len(arrays.source_lots))
        """[source]: a moving average of its dual, which is what a wagon of it is worth elsewhere."""
        self._frequency: Floats = np.zeros(len(arrays.network.price))
        """[resource]: in what share of the last rounds it was used."""
        self.value = arrays.fixed_cost

    def improve(self, budget: Budget, progress: float) -> None:
        """One round, unless time runs out. `progress` goes from 0 to 1 over all rounds, and shortens the steps."""
        if not self._solve_relaxation(budget):
            return
        flow = self._relaxation.flow
        multipliers = self._relaxation.multipliers
        nights = self._tolled_nights
        parking_credit = multipliers.toll[nights] @ self._arrays.network.capacity[nights]
        relaxed_cost = float((flow.cost * flow.amount).sum() - parking_credit)
        self.value = max(self.value, self._arrays.fixed_cost + relaxed_cost)

        step_size = _FIRST_STEP_SIZE * (_LAST_STEP_SIZE / _FIRST_STEP_SIZE) ** progress
        cost_sharing.update_multipliers(self._relaxation, step_size)
        self._rounds += 1
        budget.charge(self._round_work)

        weight = max(_LEAST_WEIGHT, 2 / (self._rounds + 1))
        source_duals = flow.potential[: len(self._source_value)]
        self._source_value += weight * (source_duals - self._source_value)
        self._frequency += weight * ((multipliers.load > 0) - self._frequency)

    def guide(self) -> Guide:
        """It prefers the sources and the trains that the relaxation has lately used."""
        return ranked_guide(
            self._arrays,
            pair_cost=self._relaxation.pairs.average_cost,
            source_value=self._source_value.copy(),
            price=self._arrays.network.price * (1 - _MOST_DISCOUNT * self._frequency),
        )

    def _solve_relaxation(self, budget: Budget) -> bool:
        """Solve the transport problem under the tolls, pricing pairs only as needed. Return whether time allowed it."""
        relaxation = self._relaxation
        pairs = relaxation.pairs
        flow = relaxation.flow
        pair_count = len(pairs.is_priced)
        pairs.is_priced[:] = False
        flow.cost[:pair_count] = pairs.travel_cost
        cost_sharing.price_leftovers(relaxation)
        prices_all = self._rounds % _ROUNDS_PER_FULL_PRICING == 0
        while True:
            for first in range(0, pair_count, _PAIRS_PER_SLICE):
                if budget.expired:
                    return False
                cost_sharing.price_pairs(relaxation, first, min(pair_count, first + _PAIRS_PER_SLICE), prices_all)
            while not cost_sharing.transport(flow, _PIVOTS_PER_SLICE):
                if budget.expired:
                    return False
            if pairs.is_priced[flow.amount[:pair_count] > 0].all():
                return True


def _nights_at_dead_ends(network: Network) -> Ints:
    """The nights whose parking limit the bound counts.

    A toll on any other yard could make it pay to park on a branch, and paths within their corridor would be no bound.
    """
    is_dead_end = (np.diff(network.first_arc) == 1) & (network.inward_arc != NONE)
    nights = np.flatnonzero(network.is_night)[np.tile(is_dead_end, network.days)]
    limited: Ints = nights[np.isfinite(network.capacity[nights])]
    return limited


def _first_relaxation(arrays: Arrays, tolled_nights: Ints) -> cost_sharing.Relaxation:
    """At first the whole price of each resource is on its trainload."""
    network = arrays.network
    sources = arrays.instance.sources
    sinks = arrays.instance.sinks
    supply = np.append(sources.wagons, -sinks.wagons)

    # A train that a locked move pays for is free to all.
    price = np.where(network.is_night | (arrays.locked_load > 0), 0.0, network.price)
    way_out = network.inward_arc[tolled_nights % network.resources_per_day - network.first_night]
    wagon_cost = network.travel_cost[way_out] + network.handling_cost
    price[tolled_nights] = (network.price[way_out] + _USUAL_GROUP_WAGONS * wagon_cost) / _USUAL_GROUP_M

    claims_shape = len(supply), _MOST_CLAIMS
    multipliers = cost_sharing.Multipliers(
        price=price,
        toll=np.where(network.is_night, 0.0, price / np.maximum(network.capacity, 1)),
        trainload_share=np.ones(len(price)),
        trainload_use=np.zeros(len(price)),
        load=np.zeros(len(price)),
        share_sum=np.ones(len(price)),
        node_wagons=np.abs(supply).astype(np.float64),
        claim_count=np.zeros(len(supply), dtype=np.int64),
        claim_resource=np.zeros(claims_shape, dtype=np.int64),
        claim_share=np.zeros(claims_shape),
        claim_use=np.zeros(claims_shape),
    )
    pairs = cost_sharing.Pairs(
        travel_cost=arrays.pair_travel_cost,
        is_priced=np.zeros(len(arrays.pair_sink), dtype=bool),
        average_cost=arrays.pair_travel_cost.copy(),
    )
    flow = new_flow(
        supply=supply,
        outside_cost=np.append(sources.price, sinks.price),
        tail=arrays.pair_source,
        head=len(sources.yard) + arrays.pair_sink,
        cost=arrays.pair_travel_cost,
        room=UNLIMITED,
    )
    # A way round a closed move may lead out of the corridor, so the bound holds only if it leaves all moves open.
    all_open = network._replace(closure_of=np.full_like(network.closure_of, NONE))
    instance = arrays.instance._replace(network=all_open)
    return cost_sharing.Relaxation(instance, arrays.new_workspace(), multipliers, pairs, flow)
