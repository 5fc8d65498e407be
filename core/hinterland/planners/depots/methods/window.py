"""Some periods of one container type, as the flow and the integer programme see them."""

from dataclasses import dataclass

import numpy as np

from hinterland.planners.depots.problem import Flows, Network
from hinterland.planners.depots.simulator import Simulator
from hinterland.tables.arrays import Ints


@dataclass(frozen=True)
class Window:
    """Arrays are [period of the window, pool]."""

    network: Network
    first: int
    flows: Flows
    arriving: Ints
    """With the stock in the first period, and with locked moves."""
    leaving: Ints
    """Locked moves."""
    leaving_for_later: Ints
    """Those of them that arrive after the window. There are none in a window that reaches the last period."""
    waiting: Ints
    """[period of the window, pool]: how many of today's queue are still within the longest wait after that period."""
    queue: Ints
    closed: int = 0
    """So many periods at the start are past, and get no moves."""

    @classmethod
    def of(cls, state: Simulator, kind: int, flows: Flows, locked: Ints, closed: int = 0) -> "Window":
        """`flows` and `locked` start today, and cover all types."""
        (network, pools, lanes) = state.network.of_kind(kind)
        first = state.period
        length = len(flows.supply)
        arriving = state.arriving[first : first + length, pools].copy()
        arriving[0] = state.stock[pools]
        locked = locked[:length, lanes]
        arrives_later = np.arange(len(locked))[:, None] + network.travel >= length
        too_old = state.admitted[np.clip(first + 1 + np.arange(length) - network.wait_limit, 0, first)]
        waiting = (state.admitted[first] - np.maximum(too_old, state.gone))[:, pools]
        return cls(
            network,
            first,
            Flows(flows.supply[:, pools], flows.demand[:, pools]),
            arriving + network.arriving(locked, length),
            network.leaving(locked, length),
            network.leaving(locked * arrives_later, length),
            waiting,
            state.queue[pools],
            closed,
        )

    def __len__(self) -> int:
        return len(self.arriving)

    @property
    def young(self) -> Ints:
        """The requests that could still be waiting after each period."""
        asked = np.vstack([np.zeros_like(self.queue), self.flows.demand.cumsum(axis=0)])
        return np.asarray(
            self.waiting + asked[1:] - asked[np.maximum(0, 1 + np.arange(len(self)) - self.network.wait_limit)]
        )

    @property
    def departures(self) -> tuple[Ints, Ints]:
        """The periods and lanes of all moves that would arrive within the window."""
        periods = np.arange(len(self))[:, None]
        period, lane = np.nonzero((periods >= self.closed) & (periods + self.network.travel < len(self)))
        return period, lane
