"""Simulated annealing of one search, for as long as a budget lasts."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.methods import work_costs
from hinterland.planners.empty_wagons.methods.large_neighbourhood_search import Search
from hinterland.planners.empty_wagons.methods.run import EmptyWagonsRun
from hinterland.planners.empty_wagons.methods.subproblem import Subproblem
from hinterland.planners.incumbent import ROUNDING
from hinterland.solving.budget import Budget, paced

HOTTEST = 0.2
COLDEST = 0.01
"""In units of `temperature_unit`. At first a step that adds a train is accepted now and then, and at last never."""
_SHARE_OF_TRAVEL = 0.1
"""A little of one wagon's travel counts too, so that there is some heat where trains are free."""
_LEAST_UNIT = 1e-6


class Cooling(NamedTuple):
    """The temperature falls geometrically from the first to the last."""

    first: float
    last: float

    def at(self, progress: float) -> float:
        return float(self.first * (self.last / self.first) ** progress)


def temperature_unit(subproblem: Subproblem) -> float:
    """About what it costs to send a group over one more link, on a train of its own."""
    prices = subproblem.prices
    link_costs = [link.train_cost + _SHARE_OF_TRAVEL * prices.km * link.km for link in subproblem.links.values()]
    return float(np.median(link_costs or [0])) + prices.reclassification + prices.handling + _LEAST_UNIT


def anneal(run: EmptyWagonsRun, search: Search, budget: Budget, cooling: Cooling) -> None:
    """Offer the best plan that it passes, if that beats the incumbent."""
    objective = run.incumbent.objective
    cost_to_beat = np.inf if objective is None else objective - ROUNDING
    best_moves = None
    for steps in paced(budget, work_costs.of_step(search.arrays)):
        if run.incumbent.is_proven:
            break
        search.anneal(steps, cooling.at(budget.used_share))
        budget.charge(work_costs.KERNEL_CALL)
        if search.cost < cost_to_beat:
            best_moves = search.snapshot()
            cost_to_beat = search.cost
    if best_moves is not None:
        run.offer_moves(best_moves)
