"""The one simulator. The checker replays a plan with it, and policies look ahead with a copy. It holds no flows."""

from copy import copy
from typing import NamedTuple

import numpy as np

from hinterland.planners.depots.problem import Network
from hinterland.tables.arrays import Ints, totals


class Period(NamedTuple):
    """Per pool."""

    served: Ints
    unserved: Ints
    """Waiting after step 5, before any cancel or are rejected."""
    cancelled: Ints
    rejected: Ints
    queue: Ints
    stock: Ints


class Simulator:
    """It stands between steps 1 and 2 of `period`. Requests are served in order, so counting them is enough."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.period = 0
        self.stock = network.initial_stock.copy()
        self.arriving = np.zeros((network.periods + 1, network.pools), dtype=np.int64)
        """[period, pool]"""
        self.admitted = np.zeros_like(self.arriving)
        """[period, pool]: the requests before that period that were not rejected."""
        self.gone = np.zeros(network.pools, dtype=np.int64)
        """How many of them have been served or have cancelled."""

    def copy(self) -> "Simulator":
        other = copy(self)
        other.stock, other.arriving, other.admitted, other.gone = (
            each.copy() for each in (self.stock, self.arriving, self.admitted, self.gone)
        )
        return other

    @property
    def queue(self) -> Ints:
        return np.asarray(self.admitted[self.period] - self.gone)

    def send(self, containers: Ints) -> Ints:
        """Step 2, for so many per lane. Per pool, how many more it sends than it has."""
        network = self.network
        lanes = np.flatnonzero(containers)
        np.add.at(self.arriving, (self.period + network.travel[lanes], network.destination[lanes]), containers[lanes])
        left = self.stock - totals(network.origin[lanes], containers[lanes], network.pools).astype(np.int64)
        self.stock = np.maximum(0, left)
        return self.stock - left

    def trade(self, supply: Ints, demand: Ints) -> Period:
        """Steps 3 to 7, and step 1 of the next period."""
        network = self.network
        following = self.period + 1
        self.admitted[following] = self.admitted[self.period] + demand
        served = np.minimum(self.stock + supply, self.admitted[following] - self.gone)
        stock = self.stock + supply - served
        self.gone = self.gone + served
        unserved = self.admitted[following] - self.gone
        cancelled = np.maximum(0, self.admitted[max(0, following - network.wait_limit)] - self.gone)
        rejected = np.maximum(0, unserved - cancelled - network.queue_limit)
        self.gone += cancelled
        self.admitted[following] -= rejected
        self.period, self.stock = following, stock + self.arriving[following]
        return Period(served, unserved, cancelled, rejected, self.queue, stock)
