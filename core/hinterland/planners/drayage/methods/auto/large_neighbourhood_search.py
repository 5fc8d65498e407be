"""Runs ruin and recreate on all workers, in slices short enough to obey Stop."""

from collections.abc import Callable
from itertools import cycle

import numpy as np

from hinterland.planners.drayage.methods import work_costs as work
from hinterland.planners.drayage.methods.arrays import Draft, lengths_and_widths
from hinterland.planners.drayage.methods.kernels.ruin_and_recreate import CONTROL, Search, rebuild
from hinterland.solving.budget import Budget
from hinterland.solving.jit_random import new_random_state
from hinterland.tables.arrays import Array

_SLICE_S = 0.004
_ROUND_S = 0.1
_HOT = 0.13
_COLD = 0.014
_SHRINKING_HEAT = 0.015
_SWAP_NOISE = 0.04
_ABSENCE_PRICE = 1e-4
"""As shares of the cost of a typical drive."""
_SHRINKING_LEFT_PRICE = 3
_SHRINKING_ABSENCE_PRICE = 1e-3
"""As shares of the driving cost per job."""
_MEMORY = 20_000
"""The steps after which an absence is mostly forgotten."""
_RUINS = ((4, 4), (7, 6))
"""The mean number of jobs removed and the longest string. Slices take them in turn."""
_RELATED = 200
_TIME_WEIGHT = 0.2
"""A minute between two windows makes jobs as unlike as this much of a minute's drive."""
_TRUCKS_COME_FIRST = 20
"""If a truck costs more typical drives than this."""
_MEETINGS = (0.5, 0.7, 0.85)
"""The shares of the annealing at which all workers go on from the best plan."""


class _Worker:
    def __init__(self, start: Draft, related: Array, orders: Array, generator: np.random.Generator) -> None:
        self.draft = Draft(start.arcs).restore(start.state.slots)
        jobs = len(related)
        prices = start.arcs.network.problem.prices
        control, absences, cuts = np.zeros(3, CONTROL), np.zeros(jobs), np.zeros(32, dtype=np.int64)  # 3: as padding.
        best = start.state.slots.copy()
        rng = new_random_state(generator)
        self.search = Search(control, related, orders, absences, cuts, np.zeros(jobs), best, rng)
        self.control = control[0]
        self.steps = 1
        self._ruins = cycle(_RUINS)
        self._step_cost = work.rebuilding_step(start.arcs.network)
        self.set(unserved_cost=prices.unserved, truck_cost=prices.truck, truck_price=prices.truck)
        self.set(best_value=start.value, swap_noise=_SWAP_NOISE * start.arcs.typical_cost)
        self.set(most_trucks=start.arcs.network.most_trucks)
        rebuild(self.draft.graph, self.draft.state, self.search, 0)

    def set(self, **values: float) -> None:
        for name, value in values.items():
            self.control[name] = value

    def run_slice(self, budget: Budget) -> float:
        """Returns the share of its steps that ended complete."""
        self.control["mean_removed"], self.control["longest_string"] = next(self._ruins)
        self.control["complete_steps"] = 0
        started = budget.spent
        steps = self.steps
        rebuild(self.draft.graph, self.draft.state, self.search, steps)
        budget.charge(steps * self._step_cost)
        self.search.absences[:] *= np.exp(-steps / _MEMORY)
        self.steps = int(np.clip(steps * _SLICE_S / max(budget.spent - started, 1e-6), 2, 4 * steps))
        return float(self.control["complete_steps"] / steps)


class Searchers:
    def __init__(
        self, start: Draft, budget: Budget, generator: np.random.Generator, tell: Callable[[float], None]
    ) -> None:
        length, width = lengths_and_widths(start.graph)
        at_random = np.zeros_like(length)
        related = _related(start)
        orders = np.array([at_random, at_random, width, 1 - length])
        self._workers = [_Worker(start, related, orders, generator) for _ in range(budget.workers)]
        budget.charge(work.best_ways(start.arcs.network) + work.insertion(start.left))
        self.best = start
        self._tell = tell
        self._value = np.inf
        self._network = start.arcs.network
        self._typical = start.arcs.typical_cost
        self._collect()

    def shrink(self, budget: Budget, patience_s: float, hopeless: int, fewest: Callable[[int], int]) -> None:
        """Serve more jobs and drop route after route, until none has gone for a while or `fewest` is reached."""
        waited = budget.fresh(patience_s)
        excused = hopeless
        fleet = None
        while not budget.expired and not waited.expired:
            best = self.best
            if (best.left, best.used) != fleet:
                fleet = (best.left, best.used)
                waited = budget.fresh(max(patience_s, 0.5 * budget.spent))
            if best.left > excused and waited.used_share > 0.6:  # These jobs will not all be served; trucks may yet go.
                excused = best.left
            if best.left <= excused and best.used <= fewest(best.left):
                return
            per_job = best.cost / max(1, len(self._network) - best.left) or self._typical
            leader = min(self._workers, key=lambda worker: worker.control["most_trucks"])
            for worker in self._workers:
                if worker.control["most_trucks"] > leader.control["most_trucks"]:
                    worker.draft.restore(leader.draft.state.slots)
                worker.set(is_shrinking=1, excused=min(excused, best.left), most_trucks=leader.control["most_trucks"])
                worker.set(truck_price=0, temperature=_SHRINKING_HEAT * self._typical)
                worker.set(left_price=_SHRINKING_LEFT_PRICE * per_job, absence_price=_SHRINKING_ABSENCE_PRICE * per_job)
            self._run_round(budget, _Worker.run_slice)

    def anneal(self, budget: Budget) -> None:
        """Jobs may be left out for a while, at a price that keeps half the steps complete."""
        prices = self._network.problem.prices
        meetings = [0.0, *_MEETINGS]
        holds_fleet = prices.truck > _TRUCKS_COME_FIRST * self._typical

        def run_slice(worker: _Worker, one_round: Budget) -> None:
            worker.set(temperature=self._typical * _HOT * (_COLD / _HOT) ** budget.used_share)
            price = worker.control["left_price"] * (1.03 if worker.run_slice(one_round) < 0.5 else 0.97)
            worker.set(
                left_price=min(max(price, 0.1 * self._typical), prices.unserved) if holds_fleet else prices.unserved
            )

        for worker in self._workers:
            worker.set(
                is_shrinking=0,
                absence_price=_ABSENCE_PRICE * self._typical,
                left_price=min(3 * self._typical, prices.unserved),
            )
            worker.set(truck_price=0 if holds_fleet else prices.truck)
        while not budget.expired:
            best = self.best
            is_meeting = bool(meetings) and budget.used_share >= meetings[0]
            meetings = meetings[is_meeting:]
            most = best.used if holds_fleet else self._network.most_trucks
            for worker in self._workers:
                if is_meeting or worker.draft.used > most:
                    worker.draft.restore(best.state.slots)
                worker.set(excused=best.left, most_trucks=most)
            self._run_round(budget, run_slice)

    def _run_round(self, budget: Budget, run_slice: Callable[[_Worker, Budget], object]) -> None:
        one_round = budget.part(at_most=_ROUND_S)

        def search(worker: _Worker) -> None:
            while not one_round.expired:
                run_slice(worker, one_round)

        budget.map(search, self._workers)
        self._collect()

    def _collect(self) -> None:
        leader = min(self._workers, key=lambda worker: worker.control["best_value"])
        if leader.control["best_value"] < self._value:
            self._value = leader.control["best_value"]
            self._tell(self.best.restore(leader.search.best).value)


def _related(start: Draft) -> Array:
    network = start.arcs.network
    jobs = start.graph.jobs
    middle = (network.opens + network.closes)[:jobs] / 2
    apart = network.problem.free_min[np.ix_(network.place[:jobs], network.place[:jobs])]
    apart = apart + _TIME_WEIGHT * np.abs(middle[:, None] - middle)
    np.fill_diagonal(apart, -1)
    return np.ascontiguousarray(np.argsort(apart, axis=1)[:, :_RELATED])
