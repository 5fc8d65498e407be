"""The assignment relaxation: every job has one successor or is unserved. It is ours, weak, and quick at any size.

One route may run on into the next by way of the depots, and a window counts only against its neighbours'.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.bounds import FleetBounds, LinearBound
from hinterland.planners.drayage.methods.network import Network
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats

_BISECTIONS = 6
_FIRST_STEP_SHARE = 1 / 8
"""Of the dearest arc. The multiplier per route moves by that, and then by half as much each time."""
_ARCS_PER_UNSERVED_JOB = 3
"""Serving a job never takes more than so many of the dearest arc, so a higher credit would only weaken the bound."""


class _Assignment(NamedTuple):
    cost: float
    routes: int


def add_assignment_bounds(network: Network, bounds: FleetBounds, trucks: int, budget: Budget) -> None:
    """Bound the fleet by the minutes that the jobs need, and the driving most tightly for about so many trucks."""
    prices = network.problem.prices
    jobs = len(network)
    budget.charge(2 * work_costs.best_ways(network) + work_costs.assignment(jobs))
    minutes = network.quickest_ways().costs
    is_possible = network.opens[:, None] + minutes <= network.closes
    is_possible[jobs:] &= network.trucks[:, None] > 0
    between_windows_min = (network.opens - network.closes[:, None])[:jobs, :jobs]

    minutes[:jobs, :jobs] = np.maximum(minutes[:jobs, :jobs], between_windows_min)
    day_min = network.longest_day_min
    least = _assign(np.where(is_possible, minutes, np.inf), jobs, per_route=0, per_unserved=day_min)
    bounds.bound_unserved(least.cost / day_min, per_truck=1)

    costs = np.where(is_possible, network.best_ways(km_cost=prices.km, minute_cost=prices.minute).costs, np.inf)
    costs[:jobs, :jobs] = np.maximum(costs[:jobs, :jobs], prices.minute * between_windows_min)
    dearest = float(costs[np.isfinite(costs)].max(initial=0.0))
    per_unserved = min(prices.unserved, _ARCS_PER_UNSERVED_JOB * dearest)
    # A Lagrangian multiplier on the number of routes. One that gives this fleet proves the most about it.
    multiplier = 0.0
    step = _FIRST_STEP_SHARE * dearest
    for _ in range(_BISECTIONS):
        least = _assign(costs, jobs, per_route=multiplier, per_unserved=per_unserved)
        budget.charge(work_costs.assignment(jobs))
        bounds.bound_driving(LinearBound(least.cost, per_truck=-multiplier, per_unserved=per_unserved))
        if least.routes == trucks or budget.expired:
            break
        multiplier += step if least.routes > trucks else -step
        step /= 2


def _assign(costs: Floats, jobs: int, *, per_route: float, per_unserved: float) -> _Assignment:
    """`costs` is [site, site]. A job that is its own successor is unserved."""
    by_depots = costs[:jobs, jobs:].min(axis=1)[:, None] + costs[jobs:, :jobs].min(axis=0) + per_route
    merged = np.minimum(costs[:jobs, :jobs], by_depots)
    np.fill_diagonal(merged, merged.diagonal().clip(max=per_unserved))
    chosen = linear_sum_assignment(merged)
    return _Assignment(float(merged[chosen].sum()), routes=int((merged[chosen] == by_depots[chosen]).sum()))
