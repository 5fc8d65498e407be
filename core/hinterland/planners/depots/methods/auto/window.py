"""Some periods of one container type, as the flow and the integer programme see them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hinterland.planners.depots.network import Flows, Network, Subnetwork
from hinterland.planners.depots.simulator import Simulator
from hinterland.tables.arrays import Array, Bools, Floats, Ints


class Departures(NamedTuple):
    """The moves that a model may choose, which are those that would arrive within the window. One entry for each."""

    period: Ints
    lane: Ints
    origin: Ints
    destination: Ints
    arrival: Ints
    cost: Floats
    """Per container."""
    room: Floats
    """The most containers."""
    promised: Ints
    """The containers of the start. Where they are above 0, any other number costs the window's `change_cost`."""


@dataclass(frozen=True)
class Window:
    """The input of both models. Periods count from the window's first, and arrays are [period, pool] unless noted."""

    network: Network
    """Of this container type alone."""
    first_period: int
    """Among all periods."""
    flows: Flows
    queue: Ints
    """[pool]: the requests that wait at the start."""
    patient: Ints
    """The requests that would still be within the longest wait at the end of each period, if none were served."""
    arriving: Ints
    """The containers under way and those of locked moves. In the first period it is the stock."""
    leaving: Ints
    """The containers of locked moves."""
    leaving_for_later: Ints
    """Those of them that arrive after the window. There are none in a window that reaches the last period."""
    departures: Departures
    is_counted: Bools
    """Where `arriving` is the whole stock, whatever was held or sent there before."""
    change_cost: float = 0.0

    @classmethod
    def of(cls, state: Simulator, part: Subnetwork, flows: Flows, *, locked: Ints, lane_room: Floats) -> "Window":
        """The window that starts at `state` and is as long as `flows`.

        `flows`, `locked` and `lane_room` start in the state's period, and cover the whole network.
        """
        network = part.network
        periods = len(flows.supply)
        own_flows = Flows(flows.supply[:, part.pools], flows.demand[:, part.pools])
        own_locked = locked[:periods, part.lanes]
        arrives_later = np.arange(len(own_locked))[:, None] + network.lanes.travel_periods >= periods
        under_way = state.arriving[state.period : state.period + periods, part.pools].copy()
        under_way[0] = state.stock[part.pools]
        return cls(
            network=network,
            first_period=state.period,
            flows=own_flows,
            queue=state.queue[part.pools],
            patient=state.patient_queue(periods)[:, part.pools] + _recent(own_flows.demand, network.wait_limit),
            arriving=under_way + network.arriving(own_locked, periods),
            leaving=network.leaving(own_locked, periods),
            leaving_for_later=network.leaving(np.where(arrives_later, own_locked, 0), periods),
            departures=_departures(network, lane_room[:periods, part.lanes]),
            is_counted=np.zeros(under_way.shape, dtype=bool),
        )

    def with_counts(self, counted: Floats) -> "Window":
        """With `counted` as the stock before the moves leave, except where it is NaN. Only the bound knows such."""
        is_counted = ~np.isnan(counted)
        arriving = np.where(is_counted, counted, self.arriving).astype(np.int64)
        return replace(self, arriving=arriving, is_counted=is_counted)

    def with_promises(self, containers: Ints, change_cost: float) -> "Window":
        """With a cost on changing each of the moves `containers` [period, lane]."""
        promised = containers[self.departures.period, self.departures.lane]
        return replace(self, departures=self.departures._replace(promised=promised), change_cost=change_cost)

    @property
    def periods(self) -> int:
        return len(self.arriving)

    @property
    def most_waiting(self) -> Ints:
        """The longest that a queue can be at the end of each period."""
        return np.minimum(self.patient, self.network.queue_limit)

    def per_lane(self, per_departure: Array) -> Ints:
        """[period, lane]: the containers that a model chose for each of `departures`."""
        containers = np.zeros((self.periods, len(self.network.lanes)), dtype=np.int64)
        containers[self.departures.period, self.departures.lane] = per_departure
        return containers


def _recent(demand: Ints, periods: int) -> Ints:
    """[period, pool]: the sum of the demand in the last so many periods, each period's own included."""
    total_before = np.vstack([np.zeros_like(demand[0]), demand.cumsum(axis=0)])
    following = np.arange(1, len(demand) + 1)
    return np.asarray(total_before[following] - total_before[np.maximum(0, following - periods)])


def _departures(network: Network, lane_room: Floats) -> Departures:
    lanes = network.lanes
    periods = len(lane_room)
    arrives_within = np.arange(periods)[:, None] + lanes.travel_periods < periods
    period, lane = np.nonzero((lane_room > 0) & arrives_within)
    return Departures(
        period=period,
        lane=lane,
        origin=lanes.origin[lane],
        destination=lanes.destination[lane],
        arrival=period + lanes.travel_periods[lane],
        cost=lanes.cost[lane],
        room=lane_room[period, lane],
        promised=np.zeros_like(lane),
    )
