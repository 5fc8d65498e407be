"""What is proven about every plan for a network, collected from any relaxation and combined per size of fleet."""

from math import ceil
from typing import Any, NamedTuple

import numpy as np

from hinterland.planners.drayage.methods.network import Network
from hinterland.tables.arrays import Floats

_ROUNDING = 1e-6
"""A bound that exceeds a whole number by less is not rounded up beyond it."""
_SHORTEST_DRIVE_MIN = 1e-6
"""For working out a speed where a drive takes no time."""


class LinearBound(NamedTuple):
    """Any plan's driving cost is at least constant + per_truck × trucks − per_unserved × unserved jobs."""

    constant: float
    per_truck: float
    per_unserved: float
    only_for: int | None = None
    """The one size of fleet for which it holds, if not for all."""


class FleetBounds:
    """For each size of fleet from 0 on: the fewest jobs that stay unserved, and the least cost of driving."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._prices = network.problem.prices
        self._fleets = np.arange(network.most_trucks + 1)
        self._least_unserved = np.where(self._fleets > 0, 0.0, len(network))
        self._on_driving: list[LinearBound] = []
        self._on_objective = 0.0

    @property
    def is_empty(self) -> bool:
        """Whether there are trucks, and nothing is proven about them."""
        has_any = self._on_driving or self._on_objective or self._least_unserved[1:].any()
        return len(self._fleets) > 1 and not has_any

    def bound_driving(self, bound: LinearBound) -> None:
        if np.isfinite(bound.constant):
            self._on_driving.append(bound)

    def bound_unserved(self, jobs: float, per_truck: float) -> None:
        """Record that at least jobs − per_truck × trucks stay unserved."""
        if np.isfinite(jobs):
            least = np.ceil(jobs - per_truck * self._fleets - _ROUNDING)
            self._least_unserved = np.maximum(self._least_unserved, least)

    def bound_objective(self, objective: float) -> None:
        self._on_objective = max(self._on_objective, objective)

    def fewest_trucks(self, unserved: int) -> int:
        """For a plan that leaves no more jobs unserved."""
        return int(np.argmax(self._least_unserved <= unserved))

    def least_objective(self) -> float:
        """The bound over all sizes of fleet."""
        prices = self._prices
        least = prices.unserved * self._least_unserved
        for bound in self._on_driving:
            # One that credits an unserved job with more than its price is lowest when no job is served.
            unserved = self._least_unserved if bound.per_unserved <= prices.unserved else len(self._network)
            value = bound.constant + bound.per_truck * self._fleets + (prices.unserved - bound.per_unserved) * unserved
            least = np.maximum(least, self._where_it_holds(bound, value))
        return max(self._on_objective, float((least + prices.truck * self._fleets).min()))

    def to_json(self, unserved: int, largest_fleet: int) -> dict[str, Any]:
        """For plans that leave so many jobs unserved: the fewest trucks, and the least driving of each fleet."""
        prices = self._prices
        fewest = self.fewest_trucks(unserved)
        on_trucks_and_driving = self._on_objective - prices.unserved * unserved
        driving = np.maximum(self._least_driving(unserved), on_trucks_and_driving - prices.truck * self._fleets)
        if prices.truck and self._on_objective:  # Even the longest days could not make up for fewer trucks.
            dearest_day = self._network.longest_day_min * (prices.minute + prices.km * self._most_km_per_minute())
            fewest = max(fewest, ceil(on_trucks_and_driving / (prices.truck + dearest_day) - _ROUNDING))
        by_fleet = [
            {"trucks": trucks, "driving_cost": round(float(driving[trucks]), 6)}
            for trucks in range(fewest, largest_fleet + 1)
        ]
        return {"trucks": fewest, "by_fleet": by_fleet}

    def _least_driving(self, unserved: int) -> Floats:
        least = np.zeros(len(self._fleets))
        for bound in self._on_driving:
            value = bound.constant + bound.per_truck * self._fleets - bound.per_unserved * unserved
            least = np.maximum(least, self._where_it_holds(bound, value))
        return least

    def _where_it_holds(self, bound: LinearBound, per_fleet: Floats) -> Floats:
        return per_fleet if bound.only_for is None else np.where(self._fleets == bound.only_for, per_fleet, 0.0)

    def _most_km_per_minute(self) -> float:
        problem = self._network.problem
        return float((problem.km / problem.free_min.clip(_SHORTEST_DRIVE_MIN)).max())
