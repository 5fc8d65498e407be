"""The node decomposition heuristic, from section 4.3 of the paper: pools make offers alone, and others accept them.

It lies beside `auto` and `published` because it is the quickest policy, and so stands in when time runs out.
"""

import numpy as np

from hinterland.planners.depots.methods.outlook import Outlook
from hinterland.planners.depots.methods.two_periods import TwoPeriods
from hinterland.tables.arrays import Ints


def single_period_offers(outlook: Outlook) -> Ints:
    """The policy `ndh-sp`. Both a pool's spare stock and its need are those up to the end of tomorrow."""
    pools = TwoPeriods.assuming_one_period_of_travel(outlook)
    return match_offers(outlook, spare=pools.spare, need=pools.need[outlook.network.lanes.destination])


def match_offers(outlook: Outlook, spare: Ints, need: Ints) -> Ints:
    """Return today's containers [lane], from each pool's `spare` [pool] and the `need` [lane] at each lane's end.

    1. Offer. Each pool offers containers as if it were the only sender.
    2. Accept. Each destination takes the offers on its cheapest lanes, up to its need.
    3. Refill. Spare containers that were not taken go to the needs that are still open, cheapest lane first.

    Among equal lanes, the one with the earlier origin and then the earlier destination comes first.
    """
    network = outlook.network
    lanes = network.lanes
    gain = network.pools.shortage_cost[lanes.destination] - lanes.cost
    useful = np.flatnonzero(outlook.is_open & (gain > 0) & (need > 0) & (outlook.state.stock[lanes.origin] > 0))
    offered = _offers(outlook, useful[np.argsort(-gain[useful], kind="stable")], spare, need)

    containers = outlook.no_moves()
    origin = lanes.origin.tolist()
    destination = lanes.destination.tolist()
    room = outlook.room_today.tolist()
    sent = [0] * len(network.pools)
    received = [0] * len(network.pools)

    def send(lane: int, available: int) -> None:
        amount = min(available, need[lane] - received[destination[lane]])
        if amount > 0:
            amount = int(min(amount, room[lane] - containers[lane]))
            containers[lane] += amount
            sent[origin[lane]] += amount
            received[destination[lane]] += amount

    cheapest_first = useful[np.argsort(lanes.cost[useful], kind="stable")].tolist()
    for lane in cheapest_first:
        send(lane, offered[lane])
    for lane in cheapest_first:
        send(lane, spare[origin[lane]] - sent[origin[lane]])
    return containers


def _offers(outlook: Outlook, best_first: Ints, spare: Ints, need: Ints) -> Ints:
    """[lane]: what each pool would send if no other did. `best_first` holds the useful lanes by falling gain.

    The paper solves an integer programme per pool. Each container gains a fixed amount on a lane, up to the need
    there, so filling the lanes in this order gives that programme's optimum.
    """
    lanes = outlook.network.lanes
    shortage_cost = outlook.network.pools.shortage_cost
    # A pool gives up even what its own customers want, on a lane that gains more than they would pay.
    beats_own_customers = shortage_cost[lanes.destination] - lanes.cost > shortage_cost[lanes.origin]
    available = np.where(beats_own_customers, outlook.state.stock[lanes.origin], spare[lanes.origin]).tolist()
    wanted = np.minimum(need, outlook.room_today).astype(np.int64).tolist()
    origin = lanes.origin.tolist()

    offered = outlook.no_moves()
    promised = [0] * len(spare)
    for lane in best_first.tolist():
        amount = max(0, min(wanted[lane], available[lane] - promised[origin[lane]]))
        offered[lane] = amount
        promised[origin[lane]] += amount
    return offered
