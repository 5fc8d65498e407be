"""A window as a minimum-cost flow of containers on a time-space network.

Each pool has three nodes in each period:

    start ------> middle ------> start of the next period      (at the holding cost)
      |             |
      | a lane      v
      v           requests ----> requests of the period before  (at the waiting cost)
    start of another pool

Stock and arrivals enter at `start`, and supply at `middle`, so that it cannot leave in its own period. `requests` needs
the demand, and a need that is not met is a lost request. A container that flows back in time serves a waiting one.

Where the stock is counted, the count enters at `start`, and all that would have come there leaves the network.

The flow may refuse a request or hold a container back, which the simulator may not. So it is a relaxation.
"""

import numpy as np

from hinterland.planners.depots.methods import work_costs
from hinterland.planners.depots.methods.auto.move_arcs import MoveArcs
from hinterland.planners.depots.methods.auto.window import Window
from hinterland.planners.depots.methods.flow_model import OUTSIDE, FlowModel
from hinterland.planners.depots.network import Network
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats, Ints

_ARCS_PER_POOL = 4
"""In each period, besides lanes and safety stock."""
_WAIT_FOR_NEWS = 0.01
"""Added to the cost of moves that leave today, so that a move which can as well leave later waits for newer facts."""
_CHANCES_OF_NEED = (0.40, 0.23, 0.11, 0.04)
"""That a normal error reaches the middle of each further half standard deviation of safety stock."""
_SAFETY_SHARE = 0.15
"""Of the shortage cost: what a missing container is taken to cost. Most such requests only wait for the next move."""
_MOST_PERIODS_OF_ERROR = 4
"""Errors add up over the coming periods, but later moves can make up for those further ahead than this."""
_PROHIBITIVE_MARGIN = 4
"""How many times the dearest way of one container a prohibitive cost is, so that no chain of changes outweighs it."""


def best_moves(window: Window, standard_error: Floats, budget: Budget) -> Ints | None:
    """[period, lane]: the moves to plan, given each pool's error of forecast. None if the budget ends first."""
    budget.charge(work_costs.BUILDING_WINDOW)
    departures = window.departures
    move_cost = departures.cost + np.where(departures.period == 0, _WAIT_FOR_NEWS, 0.0)
    loss_cost = window.network.pools.shortage_cost + _cost_of_longest_wait(window)
    graph = _TimeSpaceNetwork(window, loss_cost=loss_cost, move_cost=move_cost)
    if standard_error.any():
        graph.reward_safety_stock(standard_error)
    containers = graph.moves.solve(budget)
    return None if containers is None else window.per_lane(containers)


def lower_bound(window: Window, budget: Budget) -> float | None:
    """No replay of the window costs less, the locked moves' own cost aside. None if the budget ends first."""
    budget.charge(work_costs.BUILDING_WINDOW)
    # A lost request has waited as long as it could, unless it may have been rejected at once.
    may_be_rejected = window.patient > window.network.queue_limit
    waiting_cost = np.where(may_be_rejected, 0.0, _cost_of_longest_wait(window))
    graph = _TimeSpaceNetwork(
        window, loss_cost=window.network.pools.shortage_cost + waiting_cost, move_cost=window.departures.cost
    )
    flow = graph.model.solve_within(budget)
    return None if flow is None else flow.cost


def arc_count(network: Network) -> int:
    """About how many arcs the flows of all types have together, over all periods."""
    return network.periods * (len(network.lanes) + _ARCS_PER_POOL * len(network.pools))


class _TimeSpaceNetwork:
    """The nodes and arcs that policy and bound have in common.

    `loss_cost` [period, pool] is that of a request which is never served, and `move_cost` that of each departure.
    `moves` holds the arcs of the departures.
    """

    def __init__(self, window: Window, *, loss_cost: Floats, move_cost: Floats) -> None:
        self._window = window
        self.model = FlowModel()
        pools = window.network.pools
        supply, demand = window.flows
        prohibitive = _prohibitive_cost(window, loss_cost)

        # A period's supply serves its own demand first, so only the difference enters the network.
        unmet = np.maximum(0, demand - supply)
        unmet[0] += window.queue
        # A locked move needs its stock. But if it arrives after the window, its gain is out of sight, and so its loss
        # is left out too. Otherwise the flow would send more to make up for a move that was chosen with later news.
        surplus = np.maximum(0, supply - demand) + window.leaving_for_later
        start = self.model.add_nodes(window.arriving - window.leaving, outside_cost=prohibitive)
        self._middle = self.model.add_nodes(surplus, outside_cost=prohibitive)
        requests = self.model.add_nodes(-unmet, outside_cost=np.where(unmet > 0, loss_cost, prohibitive))
        entrance = np.where(window.is_counted, OUTSIDE, start)
        self._next_start = np.vstack([entrance[1:], np.full(len(pools), OUTSIDE)])

        self.model.add_arcs(start, self._middle)
        self.model.add_arcs(self._middle, requests)
        self.model.add_arcs(self._middle, self._next_start, cost=pools.holding_cost)
        self.model.add_arcs(requests[1:], requests[:-1], cost=pools.waiting_cost, capacity=window.most_waiting[:-1])
        departures = window.departures
        self.moves = MoveArcs(
            self.model,
            window,
            tail=start[departures.period, departures.origin],
            head=entrance[departures.arrival, departures.destination],
            cost=move_cost,
        )

    def reward_safety_stock(self, standard_error: Floats) -> None:
        """Add cheaper arcs beside each holding arc. Each is half a standard deviation wide, and saves less."""
        pools = self._window.network.pools
        periods_of_error = np.minimum(1 + np.arange(self._window.periods), _MOST_PERIODS_OF_ERROR)
        half_deviation = standard_error * np.sqrt(periods_of_error)[:, None] / 2
        for step, chance in enumerate(_CHANCES_OF_NEED):
            width = ((step + 1) * half_deviation).round() - (step * half_deviation).round()
            cost = pools.holding_cost - _SAFETY_SHARE * chance * pools.shortage_cost
            period, pool = np.nonzero(width)
            self.model.add_arcs(
                self._middle[period, pool],
                self._next_start[period, pool],
                cost=cost[pool],
                capacity=width[period, pool],
            )


def _cost_of_longest_wait(window: Window) -> Floats:
    """[period, pool]: what a request of that period pays if it waits until it cancels or the last period ends."""
    network = window.network
    periods_left = network.periods - window.first_period - np.arange(window.periods)[:, None]
    return np.asarray(network.pools.waiting_cost * np.minimum(network.wait_limit, periods_left))


def _prohibitive_cost(window: Window, loss_cost: Floats) -> float:
    """The price of making a container vanish, or of conjuring one up for a locked move."""
    pools = window.network.pools
    dearest_period = window.network.lanes.cost.max(initial=0) + pools.holding_cost.max() + pools.waiting_cost.max()
    dearest_way = loss_cost.max(initial=0) + window.periods * (dearest_period + window.change_cost)
    return float(1 + _PROHIBITIVE_MARGIN * dearest_way)
