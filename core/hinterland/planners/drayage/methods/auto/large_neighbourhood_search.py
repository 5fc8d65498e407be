"""Steers ruin and recreate on all workers, in slices short enough to obey Stop.

The figures below were found by trial on made-up days of 100 to 1,000 jobs.
"""

from collections import deque
from collections.abc import Callable
from itertools import cycle
from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.arrays import lengths_and_widths
from hinterland.planners.drayage.methods.kernels.ruin_and_recreate import (
    CONTROL,
    Workspace,
    construct,
    ruin_and_recreate,
)
from hinterland.planners.drayage.methods.network import Network
from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.drayage.methods.solution import Solution
from hinterland.solving.budget import Budget
from hinterland.solving.jit_random import RandomState, new_random_state
from hinterland.tables.arrays import Array

_SLICE_S = 0.004
"""Between slices a worker looks at the clock, and adjusts its temperature and prices."""
_ROUND_S = 0.1
"""Between rounds the workers compare their solutions."""
_LEAST_STEPS = 2
"""Per slice, since even and odd steps differ."""
_MOST_STEP_GROWTH = 4
_SHORTEST_SLICE_S = 1e-6


class _Ruin(NamedTuple):
    mean_removed: int
    longest_string: int


_RUINS = (_Ruin(mean_removed=4, longest_string=4), _Ruin(mean_removed=7, longest_string=6))
"""Slices take them in turn."""
_MOST_STRINGS = 32
_NEIGHBOURS = 200
_TIME_WEIGHT = 0.2
"""A minute between two windows makes jobs as unlike as this much of a minute's drive."""
_ABSENCE_MEMORY = 20_000
"""The steps after which an absence is mostly forgotten."""
_PADDED_CONTROL = 3
"""One record is used. The others keep the controls of two threads out of one cache line."""

# As shares of the cost of a typical drive.
_SWAP_NOISE = 0.04
_FLEET_TEMPERATURE = 0.015
_FIRST_TEMPERATURE = 0.13
_LAST_TEMPERATURE = 0.014
_ABSENCE_PRICE = 1e-4
_FIRST_UNSERVED_PRICE = 3
_LEAST_UNSERVED_PRICE = 0.1
_DEAR_TRUCK = 20
"""If a truck costs more, the annealing keeps to the best fleet."""

# While the fleet is minimised, as shares of the driving cost per job.
_FLEET_UNSERVED_PRICE = 3
_FLEET_ABSENCE_PRICE = 1e-3

_PATIENCE_GROWTH = 0.5
"""The wait for the next truck to go is at least this share of the time that the earlier ones took."""
_PATIENCE_WITH_UNSERVED = 0.6
"""After this share of the wait, the jobs that are still unserved are excused, so that trucks may yet go."""
_COMPLETE_SHARE = 0.5
_PRICE_RISE = 1.03
_PRICE_FALL = 0.97
"""The price of an unserved job rises after a slice with fewer complete steps than that share, and else falls."""
_MEETINGS = (0.0, 0.5, 0.7, 0.85)
"""The shares of the annealing at which all workers go on from the best solution."""

# In an update, for the fleet and again for the cost.
_ATTEMPT_S_PER_JOB = 5e-4
_SHORTEST_ATTEMPT_S = 0.01
_LONGEST_ATTEMPT_S = 0.2
_MOST_IDLE_ATTEMPTS = 3
_LEAST_GAIN_SHARE = 0.5
"""Of the cost of a change. An attempt that gains less was idle; one that undoes a change tends to gain more."""


class _Worker:
    """One thread's search. It starts by inserting what its start leaves unserved."""

    def __init__(self, start: Solution, neighbours: Array, sort_keys: Array, rng: RandomState) -> None:
        network = start.arcs.network
        self.solution = Solution(start.arcs)
        self.solution.restore(start.state.slots)
        controls = np.zeros(_PADDED_CONTROL, CONTROL)
        self.control = controls[0]
        self.workspace = Workspace(
            control=controls,
            neighbours=neighbours,
            sort_keys=sort_keys,
            absences=np.zeros(len(network)),
            cuts=np.zeros(_MOST_STRINGS, dtype=np.int64),
            scratch_keys=np.zeros(len(network)),
            best_slots=start.snapshot(),
            rng=rng,
        )
        self._steps = 1
        self._ruins = cycle(_RUINS)
        self._step_cost = work_costs.ruin_and_recreate_step(network)
        prices = network.problem.prices
        self.set(
            unserved_cost=prices.unserved,
            truck_cost=prices.truck,
            truck_price=prices.truck,
            best_objective=start.charged_objective,
            swap_noise=_SWAP_NOISE * start.arcs.typical_cost,
            most_trucks=network.most_trucks,
        )
        construct(self.solution.instance, self.solution.state, self.workspace)

    def set(self, **values: float) -> None:
        """Set fields of CONTROL."""
        for name, value in values.items():
            self.control[name] = value

    def run_slice(self, budget: Budget) -> float:
        """Take as many steps as fill a slice, and return the share of them that ended complete."""
        ruin = next(self._ruins)
        self.set(mean_removed=ruin.mean_removed, longest_string=ruin.longest_string, complete_steps=0)
        steps = self._steps
        started = budget.spent
        ruin_and_recreate(self.solution.instance, self.solution.state, self.workspace, steps)
        budget.charge(steps * self._step_cost)
        self.workspace.absences[:] *= np.exp(-steps / _ABSENCE_MEMORY)
        fitting = steps * _SLICE_S / max(budget.spent - started, _SHORTEST_SLICE_S)
        self._steps = int(np.clip(fitting, _LEAST_STEPS, _MOST_STEP_GROWTH * steps))
        return float(self.control["complete_steps"] / steps)


class LargeNeighbourhoodSearch:
    """A worker per core. `best` is the best solution that any of them had at the end of the last round."""

    def __init__(self, run: DrayageRun, start: Solution, budget: Budget) -> None:
        """This completes `start` by insertion, and takes it over as `best`."""
        self._run = run
        self._network = start.arcs.network
        self._typical_cost = start.arcs.typical_cost
        self._change_cost = start.instance.change_cost
        length, width = lengths_and_widths(start.instance)
        at_random = np.zeros_like(length)
        # Half the steps insert in random order, a quarter narrow windows first, and a quarter long jobs first.
        sort_keys = np.array([at_random, at_random, width, 1 - length])
        neighbours = _neighbours(self._network)
        self._workers = [
            _Worker(start, neighbours, sort_keys, new_random_state(run.generator)) for _ in range(budget.workers)
        ]
        budget.charge(work_costs.best_ways(self._network) + work_costs.insertion(start.unserved))
        self.best = start
        self._best_objective = np.inf
        self._collect_best()

    def minimise_fleet(self, budget: Budget, *, patience: float, excused: int) -> None:
        """Serve more jobs and drop route after route, until the run's bound is reached or none has gone for a while.

        A route is dropped whenever no more than `excused` jobs are unserved.
        """
        wait = budget.fresh(patience)
        reached = None
        while not budget.expired and not wait.expired:
            best = self.best
            if (best.unserved, best.trucks) != reached:
                reached = (best.unserved, best.trucks)
                wait = budget.fresh(max(patience, _PATIENCE_GROWTH * budget.spent))
            if best.unserved > excused and wait.used_share > _PATIENCE_WITH_UNSERVED:
                excused = best.unserved
            if best.unserved <= excused and best.trucks <= self._run.bounds.fewest_trucks(best.unserved):
                return
            cost_per_job = best.cost / max(1, len(self._network) - best.unserved) or self._typical_cost
            cost_per_job += self._change_cost
            leader = min(self._workers, key=lambda worker: worker.control["most_trucks"])
            for worker in self._workers:
                if worker.control["most_trucks"] > leader.control["most_trucks"]:
                    worker.solution.restore(leader.solution.state.slots)
                worker.set(
                    minimises_fleet=True,
                    excused=min(excused, best.unserved),
                    most_trucks=leader.control["most_trucks"],
                    truck_price=0,
                    temperature=_FLEET_TEMPERATURE * self._typical_cost,
                    unserved_price=_FLEET_UNSERVED_PRICE * cost_per_job,
                    absence_price=_FLEET_ABSENCE_PRICE * cost_per_job,
                )
            self._run_round(budget, _Worker.run_slice)

    def minimise_cost(self, budget: Budget) -> None:
        """Simulated annealing with geometric cooling.

        If trucks are dear, it keeps to the best fleet, and jobs may be unserved for a while at an adaptive price.
        """
        prices = self._network.problem.prices
        typical_cost = self._typical_cost
        typical_move = typical_cost + self._change_cost
        holds_fleet = prices.truck > _DEAR_TRUCK * typical_cost

        def run_slice(worker: _Worker, one_round: Budget) -> None:
            cooling = (_LAST_TEMPERATURE / _FIRST_TEMPERATURE) ** budget.used_share
            worker.set(temperature=typical_cost * _FIRST_TEMPERATURE * cooling)
            complete_share = worker.run_slice(one_round)
            price = prices.unserved
            if holds_fleet:
                change = _PRICE_RISE if complete_share < _COMPLETE_SHARE else _PRICE_FALL
                price = min(max(worker.control["unserved_price"] * change, _LEAST_UNSERVED_PRICE * typical_cost), price)
            worker.set(unserved_price=price)

        for worker in self._workers:
            worker.set(
                minimises_fleet=False,
                absence_price=_ABSENCE_PRICE * typical_move,
                unserved_price=min(_FIRST_UNSERVED_PRICE * typical_move, prices.unserved),
                truck_price=0 if holds_fleet else prices.truck,
            )
        meetings = deque(_MEETINGS)
        while not budget.expired:
            is_meeting = bool(meetings) and budget.used_share >= meetings[0]
            if is_meeting:
                meetings.popleft()
            most_trucks = self.best.trucks if holds_fleet else self._network.most_trucks
            for worker in self._workers:
                if is_meeting or worker.solution.trucks > most_trucks:
                    worker.solution.restore(self.best.state.slots)
                worker.set(excused=self.best.unserved, most_trucks=most_trucks)
            self._run_round(budget, run_slice)

    def update(self, budget: Budget, *, excused: int) -> None:
        """Brief attempts at the fleet and the cost, each from the best solution, until several in a row gain little.

        One long search would stray ever further from the start, and every step of that way has a price.
        """
        attempt = float(np.clip(_ATTEMPT_S_PER_JOB * len(self._network), _SHORTEST_ATTEMPT_S, _LONGEST_ATTEMPT_S))
        least_gain = _LEAST_GAIN_SHARE * self._change_cost
        idle_attempts = 0
        while idle_attempts < _MOST_IDLE_ATTEMPTS and not budget.expired:
            before = self._best_objective
            for worker in self._workers:
                worker.solution.restore(self.best.state.slots)
                worker.set(most_trucks=self._network.most_trucks)
            self.minimise_fleet(budget.part(at_most=attempt), patience=attempt, excused=excused)
            self.minimise_cost(budget.part(at_most=attempt))
            idle_attempts = 0 if before - self._best_objective >= least_gain else idle_attempts + 1

    def _run_round(self, budget: Budget, run_slice: Callable[[_Worker, Budget], object]) -> None:
        one_round = budget.part(at_most=_ROUND_S)

        def search(worker: _Worker) -> None:
            while not one_round.expired:
                run_slice(worker, one_round)

        budget.map(search, self._workers)
        self._collect_best()

    def _collect_best(self) -> None:
        leader = min(self._workers, key=lambda worker: worker.control["best_objective"])
        if leader.control["best_objective"] < self._best_objective:
            self._best_objective = leader.control["best_objective"]
            self.best.restore(leader.workspace.best_slots)
            self._run.report_progress(self.best)


def _neighbours(network: Network) -> Array:
    """[job, rank]: the nearest jobs by the drive and by the middles of the windows."""
    middle = (network.opens + network.closes)[: len(network)] / 2
    apart = network.between_customers(network.problem.free_min) + _TIME_WEIGHT * np.abs(middle[:, None] - middle)
    np.fill_diagonal(apart, -1)  # Each job comes first in its own list.
    return np.ascontiguousarray(np.argsort(apart, axis=1)[:, :_NEIGHBOURS])
