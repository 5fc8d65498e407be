"""A window as a minimum-cost flow. It may refuse a request or hold a container back, which the simulator may not.

Each pool and period has three nodes: the start, with stock and arrivals; the middle, with supply; and the requests.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.depots.methods import effort
from hinterland.planners.depots.methods.flow_model import OUTSIDE, FlowModel
from hinterland.planners.depots.methods.window import Window
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats, Ints

_WAIT_FOR_NEWS = 0.01
"""Added to moves that leave now, so that a tie is settled later."""
_SAFETY_SHARE = 0.15
_CHANCES_OF_NEED = 0.40, 0.23, 0.11, 0.04
"""Of each further half of a standard deviation of stock."""


class Answer(NamedTuple):
    containers: Ints
    """[period of the window, lane]"""
    bound: float
    """On the cost, without that of the locked moves."""


def best_flow(window: Window, budget: Budget, error: Floats | None = None) -> Answer | None:
    """With each pool's usual `error` of forecast it is a policy; without, its cost is a bound."""
    network = window.network
    (supply, demand) = window.flows
    young = window.young
    budget.charge(effort.BUILDING_WINDOW)
    periods_left = network.periods - window.first - np.arange(len(window))[:, None]
    # A lost request has waited as long as it could, unless it may have been rejected.
    has_waited = (young <= network.queue_limit) | (error is not None)
    loss = network.shortage_cost + network.waiting_cost * np.minimum(network.wait_limit, periods_left) * has_waited
    never = 1 + 4 * (
        loss.max(initial=0)
        + len(window) * (network.cost.max(initial=0) + network.holding_cost.max() + network.waiting_cost.max())
    )
    asked = np.maximum(0, demand - supply)
    asked[0] += window.queue
    # A locked move needs its stock. But if it arrives after the window, its gain is out of sight, and so its loss is
    # left out too. Otherwise the flow would send more to make up for a move that was chosen with later news.
    spare = np.maximum(0, supply - demand) + window.leaving_for_later
    amounts = np.array([window.arriving - window.leaving, spare, -asked])
    model = FlowModel(amounts, np.array([0 * loss + never, 0 * loss + never, np.where(asked > 0, loss, never)]))
    start, middle, requests = model.nodes
    following = np.vstack([start[1:], np.full(network.pools, OUTSIDE)])
    model.add(start, middle)
    model.add(middle, requests)
    model.add(middle, following, network.holding_cost)
    model.add(requests[1:], requests[:-1], network.waiting_cost, np.minimum(young, network.queue_limit)[:-1])
    period, lane = window.departures
    cost = network.cost[lane] + _WAIT_FOR_NEWS * ((period == 0) & (error is not None))
    moves = model.add(
        start[period, network.origin[lane]], start[period + network.travel[lane], network.destination[lane]], cost
    )
    if error is not None and error.any():
        half = error * np.sqrt(np.minimum(1 + np.arange(len(window)), 4))[:, None] / 2
        for step, chance in enumerate(_CHANCES_OF_NEED):
            room = ((step + 1) * half).round() - (step * half).round()
            reward = _SAFETY_SHARE * chance * network.shortage_cost
            model.add(
                middle[room > 0],
                following[room > 0],
                (network.holding_cost - reward + 0 * room)[room > 0],
                room[room > 0],
            )
    if (solved := model.solve(budget)) is None:
        return None
    containers = np.zeros((len(window), len(network.cost)), dtype=np.int64)
    containers[period, lane] = solved[0][moves]
    return Answer(containers, solved[1])
