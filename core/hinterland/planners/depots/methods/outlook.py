"""What a policy is, and all that it may know."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hinterland.planners.depots.network import Flows, Network
from hinterland.planners.depots.simulator import Simulator
from hinterland.tables.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Outlook:
    """What is known when today's moves are decided. The flows are copies, so nothing here leads to the future.

    A policy is asked only while some lane is open, so there is always a tomorrow, and it has a forecast.
    """

    state: Simulator
    """After today's arrivals have come, any count has been taken, and today's locked moves have left."""
    forecast: Flows
    """From the first period to the end of the lookahead."""
    past: Flows
    """The actuals before today."""
    locked: Ints
    """[period from today to the last locked move, lane] containers. Those of today are 0, since they have left."""
    lane_room: Floats
    """[period from today, lane]: the most containers that the policy may send."""

    @property
    def network(self) -> Network:
        return self.state.network

    @property
    def today(self) -> int:
        return self.state.period

    @property
    def room_today(self) -> Floats:
        """[lane]: the most containers that the policy may send today."""
        return np.asarray(self.lane_room[0])

    @property
    def is_open(self) -> Bools:
        """[lane]: whether the policy may send anything today."""
        return self.room_today > 0

    def no_moves(self) -> Ints:
        """[lane]: a new array of zeros, to fill in."""
        return np.zeros(len(self.network.lanes), dtype=np.int64)


Policy = Callable[[Outlook], Ints]
"""Returns the containers [lane] that leave today, within each pool's stock and each lane's room."""
