"""What is proven about every plan, collected from any source and combined per size of fleet."""

from math import ceil
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from hinterland.planners.drayage.methods import work_costs as work
from hinterland.planners.drayage.methods.network import Network
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats


class Line(NamedTuple):
    """Any plan's driving cost is at least constant + per_truck × trucks − per_left × jobs left out."""

    constant: float
    per_truck: float
    per_left: float
    only_for: int | None = None
    """The one size of fleet for which it holds."""


class Bounds:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._prices = network.problem.prices
        self._trucks = np.arange(network.most_trucks + 1)
        self._least_left = np.where(self._trucks > 0, 0.0, len(network))
        self._lines: list[Line] = []
        self._overall = 0.0

    @property
    def is_empty(self) -> bool:
        return len(self._trucks) > 1 and not (self._lines or self._overall or self._least_left[1:].any())

    def add(self, line: Line) -> None:
        if np.isfinite(line.constant):
            self._lines.append(line)

    def add_shortage(self, jobs: float, per_truck: float) -> None:
        """At least jobs − per_truck × trucks are left out."""
        if np.isfinite(jobs):
            self._least_left = np.maximum(self._least_left, np.ceil(jobs - per_truck * self._trucks - 1e-6))

    def add_overall(self, value: float) -> None:
        self._overall = max(self._overall, value)

    def fewest_trucks(self, left: int) -> int:
        """For a plan that leaves no more jobs out."""
        return int(np.argmax(self._least_left <= left))

    def driving(self, left: Floats | int) -> Floats:
        """Per size of fleet, for a plan that leaves so many jobs out."""
        least = np.zeros(len(self._trucks))
        for line in self._lines:
            holds = line.only_for is None or self._trucks == line.only_for
            least = np.maximum(least, holds * (line.constant + line.per_truck * self._trucks - line.per_left * left))
        return least

    def overall(self) -> float:
        """A line that credits a left-out job with more than its price is counted at its worst."""
        prices = self._prices
        least = self._prices.unserved * self._least_left
        for line in self._lines:
            left = self._least_left if line.per_left <= prices.unserved else len(self._network)
            value = line.constant + line.per_truck * self._trucks + (prices.unserved - line.per_left) * left
            least = np.maximum(least, (line.only_for is None or self._trucks == line.only_for) * value)
        return max(self._overall, float((least + prices.truck * self._trucks).min()))

    def to_json(self, left: int, largest_fleet: int) -> dict[str, Any]:
        fewest = self.fewest_trucks(left)
        driving = self.driving(left)
        prices = self._prices
        driving = np.maximum(driving, self._overall - prices.unserved * left - prices.truck * self._trucks)
        if prices.truck and self._overall:  # Even the longest days could not make up for fewer trucks.
            day = self._network.longest_day * (prices.minute + prices.km * self._top_speed())
            fewest = max(fewest, ceil((self._overall - prices.unserved * left) / (prices.truck + day) - 1e-6))
        sizes = [{"trucks": k, "driving_cost": round(float(driving[k]), 6)} for k in range(fewest, largest_fleet + 1)]
        return {"trucks": fewest, "by_fleet": sizes}

    def _top_speed(self) -> float:
        """In km a minute."""
        problem = self._network.problem
        return float((problem.km / problem.free_min.clip(1e-6)).max())


def by_assignment(network: Network, bounds: Bounds, trucks: int, budget: Budget) -> None:
    """Every job has one successor or is left out, and one route may run on into the next by way of the depots."""
    prices = network.problem.prices
    jobs = len(network)
    budget.charge(2 * work.best_ways(network) + work.assignment(jobs))
    minutes = network.best_ways(0, 1)[1]
    is_possible = network.opens[:, None] + minutes <= network.closes
    is_possible[jobs:] &= network.trucks[:, None] > 0
    waits = network.opens - network.closes[:, None]  # What the windows force.
    minutes[:jobs, :jobs] = np.maximum(minutes, waits)[:jobs, :jobs]
    day = network.longest_day
    bounds.add_shortage(_cover(np.where(is_possible, minutes, np.inf), jobs, 0, day)[0] / day, 1)

    costs = np.where(is_possible, network.best_ways(prices.km, prices.minute)[1], np.inf)
    costs[:jobs, :jobs] = np.maximum(costs[:jobs, :jobs], prices.minute * waits[:jobs, :jobs])
    dearest = float(costs[np.isfinite(costs)].max(initial=0.0))
    per_left = min(prices.unserved, 3 * dearest)
    charge = 0.0
    step = dearest / 8
    for _ in range(6):  # A charge per route that gives about this fleet proves the most about it.
        value, routes = _cover(costs, jobs, charge, per_left)
        budget.charge(work.assignment(jobs))
        bounds.add(Line(value, -charge, per_left))
        if routes == trucks or budget.expired:
            break
        charge = charge + (step if routes > trucks else -step)
        step = step / 2


def _cover(costs: Floats, jobs: int, charge: float, per_left: float) -> tuple[float, int]:
    by_depots = costs[:jobs, jobs:].min(axis=1)[:, None] + costs[jobs:, :jobs].min(axis=0) + charge
    merged = np.minimum(costs[:jobs, :jobs], by_depots)
    np.fill_diagonal(merged, merged.diagonal().clip(max=per_left))
    chosen = linear_sum_assignment(merged)
    return float(merged[chosen].sum()), int((merged[chosen] == by_depots[chosen]).sum())
