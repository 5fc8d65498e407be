"""Pools, the lanes between them, and their flows, as arrays.

A pool is one container type at one depot. Periods count from 0 here, and from 1 in every table.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from hinterland.tables.arrays import Floats, Ints

NO_LIMIT = 1 << 40
"""Stands for a wait or a queue without limit. It is beyond any count, and can still be added to without overflow."""


class Flows(NamedTuple):
    """The containers that come back and the requests for one, each as [period, pool]."""

    supply: Ints
    demand: Ints

    def before(self, period: int) -> "Flows":
        """The earlier periods, as a copy through which the later ones cannot be reached."""
        return Flows(self.supply[:period].copy(), self.demand[:period].copy())


@dataclass(frozen=True)
class _Columns:
    """Arrays of equal length. Rows are taken from all fields alike, so a new field needs no further code."""

    def take(self, rows: Ints) -> Self:
        return replace(self, **{name: column[rows] for name, column in vars(self).items()})


@dataclass(frozen=True)
class Pools(_Columns):
    """One entry per pool, in the order of the table `depots`."""

    container_type: Ints
    """An index into `Problem.types`."""
    initial_stock: Ints
    shortage_cost: Floats
    """Per request that is never served."""
    waiting_cost: Floats
    """Per waiting request and period."""
    holding_cost: Floats
    """Per stored container and period."""

    def __len__(self) -> int:
        return len(self.container_type)


@dataclass(frozen=True)
class Lanes(_Columns):
    """One entry per lane, sorted by origin and then destination.

    A lane joins two pools of the same type, so a row of `depot_lanes` without a type gives one lane for each type.
    """

    origin: Ints
    """A pool."""
    destination: Ints
    """A pool."""
    cost: Floats
    """Per container."""
    travel_periods: Ints
    """At least 1."""
    distance_km: Floats
    """NaN where it is not given."""

    def __len__(self) -> int:
        return len(self.origin)


@dataclass(frozen=True)
class Network:
    """All of the input but the flows. It holds nothing about the future, so every policy may see all of it."""

    pools: Pools
    lanes: Lanes
    periods: int
    wait_limit: int
    """The periods that a request waits after its own, or NO_LIMIT."""
    queue_limit: int
    """The requests that a pool lets wait, or NO_LIMIT."""
    lookahead: int
    """The periods after today whose forecasts a policy may read."""

    def leaving(self, containers: Ints, periods: int) -> Ints:
        """[period, pool]: what the moves `containers[period, lane]` take away in the first `periods` periods."""
        period, lane = np.nonzero(containers)
        return self._per_pool(period, self.lanes.origin[lane], containers[period, lane], periods)

    def arriving(self, containers: Ints, periods: int) -> Ints:
        """[period, pool]: what the moves `containers[period, lane]` bring in the first `periods` periods."""
        period, lane = np.nonzero(containers)
        arrival = period + self.lanes.travel_periods[lane]
        return self._per_pool(arrival, self.lanes.destination[lane], containers[period, lane], periods)

    def _per_pool(self, period: Ints, pool: Ints, containers: Ints, periods: int) -> Ints:
        counts = np.zeros((periods, len(self.pools)), dtype=np.int64)
        is_within = period < periods
        np.add.at(counts, (period[is_within], pool[is_within]), containers[is_within])
        return counts

    def of_type(self, container_type: int) -> "Subnetwork":
        """One container type alone. Types never stand in for each other, so each can be planned by itself."""
        is_of_type = self.pools.container_type == container_type
        pools = np.flatnonzero(is_of_type)
        lanes = np.flatnonzero(is_of_type[self.lanes.origin])
        new_number = np.cumsum(is_of_type) - 1
        kept = self.lanes.take(lanes)
        renumbered = replace(kept, origin=new_number[kept.origin], destination=new_number[kept.destination])
        return Subnetwork(replace(self, pools=self.pools.take(pools), lanes=renumbered), pools, lanes)


class Subnetwork(NamedTuple):
    """A part of a network, and the numbers that its pools and lanes have in the whole."""

    network: Network
    pools: Ints
    lanes: Ints
