"""The quick policies that plan where a method has no time left."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.depots.methods.locked_stock import less_the_dearest
from hinterland.planners.depots.methods.offers import single_period_offers
from hinterland.planners.depots.methods.outlook import Outlook, Policy
from hinterland.planners.depots.parameters import STAND_IN
from hinterland.tables.arrays import Ints, totals


class StandIn(NamedTuple):
    policy: Policy
    deed: str
    """What it did, as the end of a note."""


BY_OFFERS = StandIn(single_period_offers, f'"{STAND_IN}" planned')


def keeping(promised: Ints) -> StandIn:
    """For a run that is to change little. It sends `promised` [period, lane], as far as there is stock."""

    def policy(outlook: Outlook) -> Ints:
        lanes = outlook.network.lanes
        stock = outlook.state.stock
        containers = promised[outlook.today]
        wanted = totals(lanes.origin, containers, len(stock)).astype(np.int64)
        return less_the_dearest(lanes, containers, wanted - stock)

    return StandIn(policy, "the start's moves were kept, as far as there was stock")
