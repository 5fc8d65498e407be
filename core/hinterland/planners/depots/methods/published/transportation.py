"""The transportation problem behind both `ap` and `spl-va`."""

import numpy as np

from hinterland.planners.depots.methods.flow_model import OUTSIDE, FlowModel
from hinterland.planners.depots.methods.outlook import Outlook
from hinterland.tables.arrays import Ints

_RELUCTANCE = 1e-5
"""Added to a lane's cost, so that nothing moves for no gain."""


def transport(outlook: Outlook, *, offered: Ints, balance: Ints, serves_own_need: bool) -> Ints:
    """[lane]: the moves with the most revenue from the needs that they meet, less the cost of moving.

    Each pool can send `offered` [pool], and has a need where its `balance` [pool] is below 0. With `serves_own_need`,
    what it does not send counts towards that need.
    """
    lanes = outlook.network.lanes
    has_need = balance < 0
    useful = np.flatnonzero(outlook.is_open & (offered[lanes.origin] > 0) & has_need[lanes.destination])

    model = FlowModel()
    senders = model.add_nodes(offered, outside_cost=0.0)
    receivers = model.add_nodes(balance, outside_cost=np.where(has_need, outlook.network.pools.shortage_cost, 0.0))
    moves = model.add_arcs(
        senders[lanes.origin[useful]],
        receivers[lanes.destination[useful]],
        cost=lanes.cost[useful] + _RELUCTANCE,
        capacity=outlook.room_today[useful],
    )
    model.add_arcs(senders, receivers if serves_own_need else OUTSIDE)

    containers = outlook.no_moves()
    containers[useful] = model.solve().amount[moves]
    return containers
