"""Keeps back the containers that later locked moves will need, however far ahead they leave."""

import numpy as np

from hinterland.planners.depots.methods import work_costs
from hinterland.planners.depots.methods.outlook import Outlook, Policy
from hinterland.planners.depots.network import Lanes
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints, totals


def sparing_locks(policy: Policy, budget: Budget) -> Policy:
    """The same policy, less the containers that a locked move would miss."""

    def sparing(outlook: Outlook) -> Ints:
        only_today = policy(outlook)[np.newaxis]
        return spare_locks(outlook, only_today, budget)

    return sparing


def spare_locks(outlook: Outlook, planned: Ints, budget: Budget) -> Ints:
    """Of the moves `planned` [period from today, lane], return those of today that leave every lock its stock.

    A pool counts on the forecasts that may be read, on locked moves, and on what is planned to leave for it after
    today. It counts on no supply beyond the lookahead. Where it must send less, its dearest moves are cut first.
    """
    lanes = outlook.network.lanes
    containers: Ints = planned[0].copy()
    wanted = totals(lanes.origin, containers, len(outlook.network.pools)).astype(np.int64)
    pools_with_locks = lanes.origin[outlook.locked.any(axis=0)]
    if not wanted[pools_with_locks].any():
        return containers

    excess = wanted - _Projection(outlook, planned, budget).most_to_send(wanted)
    return less_the_dearest(lanes, containers, excess)


def less_the_dearest(lanes: Lanes, containers: Ints, excess: Ints) -> Ints:
    """The moves `containers` [lane], with each pool's `excess` [pool] taken off its dearest lanes."""
    containers = containers.copy()
    excess = excess.copy()
    to_cut = np.flatnonzero((containers > 0) & (excess[lanes.origin] > 0))
    for lane in to_cut[np.argsort(-lanes.cost[to_cut], kind="stable")].tolist():
        cut = min(containers[lane], excess[lanes.origin[lane]])
        containers[lane] -= cut
        excess[lanes.origin[lane]] -= cut
    return containers


class _Projection:
    """The simulator from today to the last locked move. All arrivals are given, so the pools are independent."""

    def __init__(self, outlook: Outlook, planned: Ints, budget: Budget) -> None:
        self._outlook = outlook
        self._budget = budget
        network = outlook.network
        periods = len(outlook.locked)
        later = planned[:periods].copy()
        later[0] = 0  # Today's moves may yet be cut.
        self._leaving = network.leaving(outlook.locked, periods)
        self._arriving = network.arriving(outlook.locked, periods) + network.arriving(later, periods)

    def most_to_send(self, wanted: Ints) -> Ints:
        """[pool]: how many of those wanted may leave today without adding to any lock's shortfall.

        It is found by bisection, for all pools at once.
        """
        unavoidable = self._shortfall(np.zeros_like(wanted))
        safe = np.where(self._shortfall(wanted) <= unavoidable, wanted, 0)
        too_many = np.maximum(wanted, safe + 1)
        while (too_many - safe > 1).any():
            middle = (safe + too_many) // 2
            is_safe = self._shortfall(middle) <= unavoidable
            safe = np.where(is_safe, middle, safe)
            too_many = np.where(is_safe, too_many, middle)
        return safe

    def _shortfall(self, sent_today: Ints) -> Ints:
        """[pool]: the containers that its locked moves will lack if it sends so many today."""
        state = self._outlook.state.copy()
        supply, demand = self._outlook.forecast
        self._budget.charge(len(self._leaving) * work_costs.projecting_period(state.network))
        no_flow = np.zeros_like(sent_today)
        shortfall = np.zeros_like(sent_today)
        state.stock -= sent_today
        for arriving, leaving in zip(self._arriving, self._leaving, strict=True):
            left = state.stock + arriving - leaving
            shortfall += np.maximum(0, -left)
            state.stock = np.maximum(0, left)
            if state.period < len(supply):
                state.finish_period(supply[state.period], demand[state.period])
            else:
                state.finish_period(no_flow, no_flow)
        return shortfall
