"""All that a policy may know. It is made of copies, so nothing in it leads to the future."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hinterland.planners.depots.problem import Flows, Network
from hinterland.planners.depots.simulator import Simulator
from hinterland.tables.arrays import Bools, Ints


@dataclass(frozen=True)
class Outlook:
    state: Simulator
    """Between steps 1 and 2, after today's locked moves have left."""
    forecast: Flows
    """From the first period to the end of the lookahead."""
    past: Flows
    """The actuals before today."""
    locked: Ints
    """[period from today to the last locked move, lane]; those of today are 0, since they have left."""

    @property
    def network(self) -> Network:
        return self.state.network

    @property
    def today(self) -> int:
        return self.state.period

    @property
    def is_open(self) -> Bools:
        """Per lane, whether a move of today would arrive by the last period."""
        return self.today + self.network.travel < self.network.periods

    def nothing(self) -> Ints:
        return np.zeros(len(self.network.cost), dtype=np.int64)


Policy = Callable[[Outlook], Ints]
"""Today's containers per lane."""
