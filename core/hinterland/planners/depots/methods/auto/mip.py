"""The simulator itself as a mixed-integer programme, for a small window that reaches the last period.

Unlike the flow it has no say in who is served. Three binaries per pool and period, with big-M rows, force serving,
cancelling and rejecting to go as they do in the simulator. Only the moves are free.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hinterland.planners.depots.methods import work_costs
from hinterland.planners.depots.methods.auto.window import Window
from hinterland.planners.depots.network import NO_LIMIT
from hinterland.solving.budget import Budget
from hinterland.solving.highs import INFINITY, Programme, Solution
from hinterland.tables.arrays import Floats, Ints

MOST_POOL_PERIODS = 110
"""Up to about this size HiGHS proves the optimum in seconds."""


class MipResult(NamedTuple):
    containers: Ints | None
    """[period, lane]; None unless they are proven optimal."""
    bound: float
    """On the window's cost, the locked moves' own cost aside. Minus infinity if nothing was proved."""


def is_small_enough(window: Window) -> bool:
    return window.periods * len(window.network.pools) <= MOST_POOL_PERIODS


def solve(window: Window, budget: Budget) -> MipResult:
    model = _Model(window)
    solution = _solve_and_charge(model.programme, budget)
    bound = -solution.bound  # A Programme maximises.
    if solution.values is None or not solution.optimal:
        return MipResult(None, bound)
    return MipResult(window.per_lane(solution.values[model.moves].round()), bound)


class _Model:
    """The programme of a window. `moves` has a column per departure; all other columns and rows are [period, pool].

    `_stock` and `_queue` are those at the end of a period. The arrays `_most_...` are their upper limits, and serve as
    the big Ms.
    """

    def __init__(self, window: Window) -> None:
        self._window = window
        self._shape = window.arriving.shape
        self.programme = Programme()
        network = window.network
        supply, demand = window.flows

        unmet = np.maximum(0, demand - supply)
        entering = window.arriving + np.maximum(0, supply - demand)
        self._most_stock = entering.sum(axis=1).cumsum()[:, None]
        self._most_unserved = np.vstack([window.queue, window.most_waiting[:-1]]) + unmet
        most_cancelled = 0 if network.wait_limit == NO_LIMIT else self._most_unserved
        most_rejected = np.where(window.patient > network.queue_limit, unmet, 0)

        pools = network.pools
        queue_cost = np.tile(pools.waiting_cost, (window.periods, 1))
        queue_cost[-1] += pools.shortage_cost  # Whoever waits after the last period is lost.
        self.moves = self.programme.add_columns(-window.departures.cost, upper=window.departures.room, whole=True)
        self._stock = self._add_columns(cost=pools.holding_cost, most=self._most_stock)
        self._queue = self._add_columns(cost=queue_cost, most=window.most_waiting)
        self._cancelled = self._add_columns(cost=pools.shortage_cost, most=most_cancelled)
        self._rejected = self._add_columns(cost=pools.shortage_cost, most=most_rejected)
        self._is_empty = self._add_binaries()
        self._some_cancel = self._add_binaries()
        self._some_rejected = self._add_binaries()

        self._conserve_containers()
        self._serve_while_there_is_stock()
        self._keep_the_limits_on_waiting()
        self._charge_for_changes()

    def _conserve_containers(self) -> None:
        """A pool sends no more than it has, and whatever it gains or lacks ends up as stock or as requests."""
        window = self._window
        supply, demand = window.flows
        given = window.arriving - window.leaving
        net = given + supply - demand
        net[0] -= window.queue

        within_stock = self._add_rows(at_most=given)
        balance = self._add_rows(
            (self._stock, 1), (self._queue, -1), (self._cancelled, -1), (self._rejected, -1), at_least=net, at_most=net
        )
        self.programme.add_entries(balance[1:], self._queue[:-1], 1)
        departures = window.departures
        is_carried_over = ~window.is_counted[1:]
        adds_to_stock = ~window.is_counted[departures.arrival, departures.destination]
        for rows in (within_stock, balance):
            self.programme.add_entries(rows[1:][is_carried_over], self._stock[:-1][is_carried_over], -1)
            self.programme.add_entries(rows[departures.period, departures.origin], self.moves, 1)
            on_arrival = rows[departures.arrival, departures.destination]
            self.programme.add_entries(on_arrival[adds_to_stock], self.moves[adds_to_stock], -1)

    def _serve_while_there_is_stock(self) -> None:
        """A request goes unserved only if the stock is empty."""
        self._add_rows((self._stock, 1), (self._is_empty, self._most_stock), at_most=self._most_stock)
        unserved = [(self._queue, 1), (self._cancelled, 1), (self._rejected, 1)]
        self._add_rows(*unserved, (self._is_empty, -self._most_unserved), at_most=0)

    def _keep_the_limits_on_waiting(self) -> None:
        """Requests are rejected only from a full queue, and cancel exactly when they have waited too long."""
        window = self._window
        self._add_rows((self._cancelled, 1), (self._some_cancel, -self._most_unserved), at_most=0)
        self._add_rows((self._rejected, 1), (self._some_rejected, -window.flows.demand), at_most=0)
        self._add_rows((self._queue, 1), (self._some_rejected, -window.most_waiting), at_least=0)

        # Only patient requests can wait, less those of them that were rejected. The oldest are served first, so if
        # some cancel, then all of those do wait.
        only_patient_wait = self._add_rows((self._queue, 1), at_most=window.patient)
        all_patient_wait = self._add_rows((self._queue, 1), (self._some_cancel, -window.patient), at_least=0)
        for rows in (only_patient_wait, all_patient_wait):
            for age in range(min(window.network.wait_limit, window.periods)):
                self.programme.add_entries(rows[age:], self._rejected[: window.periods - age], 1)

    def _charge_for_changes(self) -> None:
        """A promised move sends what was promised, unless a binary pays for the change."""
        departures = self._window.departures
        promises = np.flatnonzero(departures.promised)
        if not len(promises):
            return
        promised = departures.promised[promises]
        is_changed = self.programme.add_columns(np.full(len(promises), -self._window.change_cost), upper=1, whole=True)
        no_fewer = self.programme.add_rows(at_least=promised, at_most=INFINITY)
        no_more = self.programme.add_rows(at_least=np.full(len(promises), -INFINITY), at_most=promised)
        most_on_hand = self._most_stock[departures.period[promises], 0]
        for rows, leeway in ((no_fewer, promised), (no_more, -most_on_hand)):
            self.programme.add_entries(rows, self.moves[promises], 1)
            self.programme.add_entries(rows, is_changed, leeway)

    def _add_columns(self, *, cost: Floats, most: ArrayLike) -> Ints:
        return self.programme.add_columns(np.broadcast_to(-cost, self._shape), upper=most)

    def _add_binaries(self) -> Ints:
        return self.programme.add_columns(np.zeros(self._shape), upper=1, whole=True)

    def _add_rows(
        self, *terms: tuple[Ints, ArrayLike], at_least: ArrayLike = -INFINITY, at_most: ArrayLike = INFINITY
    ) -> Ints:
        """A row per period and pool, which limits the sum of the terms. Each term is (columns, coefficients)."""
        rows = self.programme.add_rows(at_least=np.broadcast_to(at_least, self._shape), at_most=at_most)
        for columns, coefficients in terms:
            self.programme.add_entries(rows, columns, coefficients)
        return rows


def _solve_and_charge(programme: Programme, budget: Budget) -> Solution:
    """On a budget of work, HiGHS's own count is multiplied by this programme's hardness."""
    budget.charge(work_costs.BUILDING_MIP)
    if not budget.clock.counts_work:
        return programme.solve(budget)
    counted = budget.part(1 / work_costs.MIP_HARDNESS)
    solution = programme.solve(counted)
    budget.charge((work_costs.MIP_HARDNESS - 1) * counted.spent)
    return solution
