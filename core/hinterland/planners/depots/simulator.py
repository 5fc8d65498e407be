"""The one simulator. The checker replays a plan with it, and policies look ahead with a copy of it.

In every period, each pool goes through these steps:

1. Arrive. The containers whose travel ends now join the stock. If the stock is then counted, the count replaces it.
2. Dispatch. The period's moves leave the stock. So an arrival can travel on at once, and the period's supply cannot.
3. Serve. Supply joins the stock and demand the queue. The oldest requests are served until one of the two is empty.
4. Cancel. The requests that have waited for `wait_limit` periods after their own give up.
5. Reject. The newest requests are turned away until at most `queue_limit` wait.

`take_count` ends step 1, and `dispatch` is step 2. `finish_period` is steps 3 to 5, and the next period's arrivals.
"""

from copy import copy
from typing import NamedTuple

import numpy as np

from hinterland.planners.depots.network import Network
from hinterland.tables.arrays import Floats, Ints, totals


class Counts(NamedTuple):
    """What became of requests and containers: as [pool] for one period, or as [period, pool] for a whole replay."""

    served: Ints
    unserved: Ints
    """The requests that are left after serving, before any cancel or are rejected."""
    cancelled: Ints
    rejected: Ints
    queue: Ints
    """At the end of the period."""
    stock: Ints
    """At the end of the period, without the next one's arrivals."""


class Simulator:
    """The state of all pools at the moment of decision in `period`, which is after its arrivals.

    It is handed the flows one period at a time and keeps no future ones, so a policy may be given a copy.

    stock       [pool] containers on hand; never below 0
    arriving    [period, pool] dispatched containers, by the period in which they arrive
    corrected   [pool] the last period in which a count changed its stock, or 0
    _admitted   [period, pool] all requests before that period that were not rejected; filled in up to `period`
    _departed   [pool] how many of those have been served or have cancelled

    Requests leave a queue in the order in which they joined it, so these two running totals tell the age of each.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self.period = 0
        self.stock = network.pools.initial_stock.copy()
        self.arriving = np.zeros((network.periods + 1, len(network.pools)), dtype=np.int64)
        self.corrected = np.zeros_like(self.stock)
        self._admitted = np.zeros_like(self.arriving)
        self._departed = np.zeros_like(self.stock)

    def copy(self) -> "Simulator":
        other = copy(self)
        other.stock = self.stock.copy()
        other.arriving = self.arriving.copy()
        other.corrected = self.corrected.copy()
        other._admitted = self._admitted.copy()
        other._departed = self._departed.copy()
        return other

    @property
    def has_ended(self) -> bool:
        return self.period == self.network.periods

    @property
    def queue(self) -> Ints:
        """[pool]: the requests of earlier periods that are waiting."""
        return np.asarray(self._admitted[self.period] - self._departed)

    def patient_queue(self, periods: int) -> Ints:
        """[period from now, pool]: how many of the present queue would not have cancelled by the end of each period."""
        following = self.period + 1 + np.arange(periods)
        expired = self._admitted[np.clip(following - self.network.wait_limit, 0, self.period)]
        return np.asarray(self._admitted[self.period] - np.maximum(expired, self._departed))

    def take_count(self, counted: Floats) -> None:
        """Replace the stock by `counted` [pool], except where that is NaN."""
        stock = np.where(np.isnan(counted), self.stock, counted).astype(np.int64)
        self.corrected[stock != self.stock] = self.period
        self.stock = stock

    def dispatch(self, containers: Ints) -> Ints:
        """Send off `containers[lane]`, reducing stock. Return each pool's shortfall; the moves arrive whole anyway."""
        lanes = self.network.lanes
        used = np.flatnonzero(containers)
        arrival = self.period + lanes.travel_periods[used]
        np.add.at(self.arriving, (arrival, lanes.destination[used]), containers[used])
        sent = totals(lanes.origin[used], containers[used], len(self.stock)).astype(np.int64)
        shortfall: Ints = np.maximum(0, sent - self.stock)
        self.stock = np.maximum(0, self.stock - sent)
        return shortfall

    def finish_period(self, supply: Ints, demand: Ints) -> Counts:
        """Serve, cancel and reject with these flows [pool], and go on to the next period."""
        following = self.period + 1
        self._admitted[following] = self._admitted[self.period] + demand

        available = self.stock + supply
        asking = self._admitted[following] - self._departed
        served = np.minimum(available, asking)
        unserved = asking - served
        stock = available - served
        self._departed += served

        expired = self._admitted[max(0, following - self.network.wait_limit)]
        cancelled = np.maximum(0, expired - self._departed)
        self._departed += cancelled

        rejected = np.maximum(0, unserved - cancelled - self.network.queue_limit)
        self._admitted[following] -= rejected

        self.period = following
        self.stock = stock + self.arriving[following]
        return Counts(
            served=served, unserved=unserved, cancelled=cancelled, rejected=rejected, queue=self.queue, stock=stock
        )
