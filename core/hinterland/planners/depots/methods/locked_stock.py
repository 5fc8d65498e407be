"""Keeps back the containers that later locked moves will need, however far ahead they leave."""

import numpy as np

from hinterland.planners.depots.methods import effort
from hinterland.planners.depots.methods.outlook import Outlook, Policy
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints, totals


def sparing_locks(policy: Policy, budget: Budget) -> Policy:
    """The same policy, less the containers that a locked move would miss."""
    return lambda outlook: spare_locks(outlook, policy(outlook)[None], budget)


def spare_locks(outlook: Outlook, planned: Ints, budget: Budget) -> Ints:
    """Of the moves `planned` [period from today on, lane], those of today that leave every lock its stock.

    A pool counts on the forecasts that may be read, on locked moves, and on what is planned to arrive after today.
    It counts on no supply beyond the lookahead. Where it must send less, its dearest moves are cut first.
    """
    network = outlook.network
    containers: Ints = planned[0].copy()
    projection = _Projection(outlook, planned, budget)
    wanted = totals(network.origin, containers, network.pools).astype(np.int64)
    if not wanted[projection.has_locks].any():
        return containers
    excess = wanted - projection.most_to_send(wanted)
    lanes = np.flatnonzero((containers > 0) & (excess[network.origin] > 0))
    for lane in lanes[np.argsort(-network.cost[lanes], kind="stable")].tolist():
        cut = min(containers[lane], excess[network.origin[lane]])
        containers[lane] -= cut
        excess[network.origin[lane]] -= cut
    return containers


class _Projection:
    """The simulator from today to the last locked move. Its pools are independent, since all arrivals are given."""

    def __init__(self, outlook: Outlook, planned: Ints, budget: Budget) -> None:
        self._outlook = outlook
        self._budget = budget
        network = outlook.network
        length = len(outlook.locked)
        self._leaving = network.leaving(outlook.locked, length)
        self.has_locks = self._leaving.any(axis=0)
        later = planned[:length].copy()
        later[0] = 0  # Today's moves may yet be cut.
        self._arriving = network.arriving(outlook.locked, length) + network.arriving(later, length)

    def most_to_send(self, wanted: Ints) -> Ints:
        """Per pool, how many of these may leave today without any locked move lacking more. By bisection."""
        unavoidable = self._lacking(np.zeros_like(wanted))
        safe = np.where(self._lacking(wanted) <= unavoidable, wanted, 0)
        too_many = np.maximum(wanted, safe + 1)
        while (too_many - safe > 1).any():
            middle = (safe + too_many) // 2
            is_safe = self._lacking(middle) <= unavoidable
            safe = np.where(is_safe, middle, safe)
            too_many = np.where(is_safe, too_many, middle)
        return safe

    def _lacking(self, sent: Ints) -> Ints:
        """Per pool, the containers that its locked moves will lack if it sends so many today."""
        state = self._outlook.state.copy()
        (supply, demand) = self._outlook.forecast
        self._budget.charge(len(self._leaving) * effort.projecting_period(state.network))
        nothing = np.zeros_like(sent)
        lacking = nothing.copy()
        state.stock -= sent
        for arriving, leaving in zip(self._arriving, self._leaving, strict=True):
            left = state.stock + arriving - leaving
            lacking += np.maximum(0, -left)
            state.stock = np.maximum(0, left)
            if state.period < len(supply):
                state.trade(supply[state.period], demand[state.period])
            else:
                state.trade(nothing, nothing)
        return lacking
