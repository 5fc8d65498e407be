"""Builds the kernels' input from a network. The heuristics keep to one way for each pair of sites."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.methods.kernels.instance import ARC, LEGS_PER_ARC, NEVER, Instance
from hinterland.planners.drayage.methods.network import BestWays, Network, Route, Ways
from hinterland.planners.drayage.problem import Tour
from hinterland.tables.arrays import Floats, Ints

_MOST_SHARE_OF_TIME = 0.5
"""Minutes without a price are taken to be worth at most this share of a typical drive's cost."""
_TIE_BREAK = 1e-9
"""Added to both prices, so that of two equal ways the shorter wins."""
_KM_TIE_BREAK = 1e-6
"""The same, among the quickest ways."""


class Arcs(NamedTuple):
    """An `Instance`, with what it takes to turn its routes back into tours."""

    network: Network
    instance: Instance
    ways: Ways
    """[origin, target]: the way that each arc stands for. An imaginary depot's are those of the nearest real one."""
    trucks: Ints
    """Per depot of the instance."""
    typical_cost: float
    """Of driving between two customers. It sets the scale of temperatures and penalties."""

    def tour(self, route: Route) -> Tour:
        """The instance must have the real depots."""
        return self.network.tour(self.ways[np.array(route[:-1]), np.array(route[1:])])


def build_arcs(
    network: Network, *, one_depot: bool = False, change_cost: float = 0.0, following: Sequence[Tour] = ()
) -> Arcs:
    """With `one_depot`, several depots become one imaginary depot, which is as near to each job as the nearest.

    Along the tours that it is `following`, no arc is slower than their own way, so that they stay in time.
    """
    problem = network.problem
    jobs = len(network)
    mean_km = network.between_customers(problem.km).mean()
    mean_min = network.between_customers(problem.free_min).mean()
    typical_cost = float(problem.prices.of_driving(mean_km, mean_min)) or 1.0
    # Minutes are what fills a truck, so they have some worth even if they have no price.
    minute_worth = min(
        problem.prices.truck / network.longest_day_min, _MOST_SHARE_OF_TIME * typical_cost / max(mean_min, 1.0)
    )
    ways, costs = _chosen_ways(network, max(problem.prices.minute, minute_worth))
    if following:
        ways = _with_quicker_ways_of(following, ways)

    trucks = network.trucks
    opens = network.opens
    closes = network.closes
    if one_depot and len(trucks) > 1:
        nearest = _by_nearest_depots(network, costs)
        ways = ways[nearest]
        costs = costs[nearest]
        trucks = np.array([network.most_trucks])
        opens = np.append(opens[:jobs], opens[jobs:].min())
        closes = np.append(closes[:jobs], closes[jobs:].max())

    arcs = np.zeros(costs.shape, ARC)
    arcs["cost"] = ways.cost
    arcs["minutes"] = np.where(np.isfinite(costs), ways.minutes.clip(0, NEVER), NEVER)
    is_congested = not problem.clock.is_constant
    if is_congested:
        legs = np.ascontiguousarray(np.array(ways.legs).transpose(2, 3, 0, 1))
    else:
        legs = np.zeros((0, 0, LEGS_PER_ARC, 2))
    # Twice the horizon and a little, so that a drive which ends late is still seen to.
    progress = problem.clock.progress(np.arange(2 * problem.horizon + 3))
    instance = Instance(
        jobs=jobs,
        arcs=arcs,
        arcs_into=arcs.T.copy(),
        opens=opens,
        closes=closes,
        mate=network.mate,
        minute_cost=float(problem.prices.minute),
        change_cost=float(change_cost),
        allows_any_depot=problem.allows_any_depot,
        is_congested=is_congested,
        legs=legs,
        progress=progress,
        reached=np.searchsorted(progress, np.arange(int(progress[-1]) + 1)),
    )
    # A copy without the cached legs, which are large.
    return Arcs(network, instance, replace(ways), trucks, typical_cost)


def _chosen_ways(network: Network, minute_cost: float) -> BestWays:
    """The cheapest way for each pair; or the quickest, where only that can be in time."""
    km_cost = network.problem.prices.km
    ways, costs = network.best_ways(km_cost=km_cost + _TIE_BREAK, minute_cost=minute_cost + _TIE_BREAK)
    quickest, quickest_min = network.best_ways(km_cost=_KM_TIE_BREAK, minute_cost=1)
    is_late = network.opens[:, None] + ways.minutes > network.closes
    needs_quickest = is_late & (network.opens[:, None] + np.floor(quickest_min) <= network.closes)
    if needs_quickest.any():
        ways = replace(
            ways,
            first_call=np.where(needs_quickest, quickest.first_call, ways.first_call),
            second_call=np.where(needs_quickest, quickest.second_call, ways.second_call),
        )
    return BestWays(ways, costs)


def _with_quicker_ways_of(tours: Sequence[Tour], ways: Ways) -> Ways:
    """The ways of all pairs, with the terminals for empties that these tours have wherever those are quicker."""
    network = ways.network
    jobs = network.problem.jobs
    first_call = ways.first_call.copy()
    second_call = ways.second_call.copy()
    for tour in tours:
        route = network.route_of(tour.jobs, tour.depot, tour.end_depot)
        for stop, (job, terminal) in enumerate(zip(tour.jobs, tour.empty_terminals, strict=True)):
            before, site, after = route[stop : stop + 3]
            if jobs.needs_empty[job]:
                second_call[before, site] = terminal
            elif jobs.frees_empty[job]:
                first_call[site, after] = terminal
    differs = np.nonzero((first_call != ways.first_call) | (second_call != ways.second_call))
    own_ways = replace(ways, first_call=first_call, second_call=second_call)
    is_quicker = np.zeros(first_call.shape, dtype=bool)
    is_quicker[differs] = own_ways[differs].minutes <= ways[differs].minutes
    return replace(
        ways,
        first_call=np.where(is_quicker, first_call, ways.first_call),
        second_call=np.where(is_quicker, second_call, ways.second_call),
    )


def _by_nearest_depots(network: Network, costs: Floats) -> tuple[Ints, Ints]:
    """[origin, target] with one depot: the real origins and targets, with the cheapest depot that has trucks."""
    jobs = len(network)
    has_trucks = network.trucks > 0
    origin, target = np.indices((jobs + 1, jobs + 1))
    origin[jobs, :jobs] += np.where(has_trucks[:, None], costs[jobs:, :jobs], np.inf).argmin(axis=0)
    target[:jobs, jobs] += np.where(has_trucks, costs[:jobs, jobs:], np.inf).argmin(axis=1)
    return origin, target


def lengths_and_widths(instance: Instance) -> tuple[Floats, Floats]:
    """Per job, from 0 to 1: the least minutes to come and go, and the width of its window."""
    minutes = instance.arcs["minutes"]
    length = (minutes.min(axis=0) + minutes.min(axis=1))[: instance.jobs].clip(1, instance.closes.max() + 1)
    width = (instance.closes - instance.opens)[: instance.jobs].clip(1)
    return length / length.max(), width / width.max()
