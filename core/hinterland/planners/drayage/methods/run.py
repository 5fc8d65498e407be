"""What all methods do before and after their own work: locks, the start, progress and the plan."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

import numpy as np

from hinterland.planners.drayage.methods import work_costs as work
from hinterland.planners.drayage.methods.allocation import allocated
from hinterland.planners.drayage.methods.arrays import Arcs, arcs_of
from hinterland.planners.drayage.methods.bounds import Bounds
from hinterland.planners.drayage.methods.network import Network
from hinterland.planners.drayage.methods.reachability import out_of_reach
from hinterland.planners.drayage.methods.start_repair import mended
from hinterland.planners.drayage.plan import Plan, routes_table, truck_names
from hinterland.planners.drayage.planner import METRE
from hinterland.planners.drayage.problem import Problem, Tour
from hinterland.planners.drayage.reasons import scheduler_of
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.jit_random import RandomState, new_random_state
from hinterland.tables.table import Tables

_ROUNDING = 1e-6
"""Sums of the same costs in another order may differ by this much."""


class Task:
    """One run of a method: what is left for it to plan, and the best tours and the bounds that it has found for that.

    The network lacks the trucks that are `kept` as they are, with their jobs, and the jobs that are out of reach.
    `best`, `value` and `bounds` are about the network alone. What is reported is about the whole plan.
    """

    def __init__(self, request: Request[Problem]) -> None:
        self.problem = request.problem
        self.parameters = request.parameters
        self.budget = request.budget
        self.report = request.report
        self.generator = np.random.default_rng(self.budget.seed)
        self.scheduler = scheduler_of(self.problem)
        self.start, self.broken = mended(Plan(self.problem, request.start or {}), self.budget)
        self.is_sequential = self.parameters.get("approach") == "sequential"
        self.details: dict[str, Any] = {}
        self.alternatives: dict[str, list[Tour]] = {}
        self._out_of_reach = out_of_reach(self.problem, self.budget)
        self.keep_whole(self.start.with_locks)

    def keep_whole(self, trucks: list[str]) -> None:
        """These trucks of the start stay as they are, and the network has the other jobs and trucks."""
        start = self.start
        problem = self.problem
        self.kept = trucks
        self.kept_rows = sorted(row for name in trucks for row in start.trucks[name].rows)
        others = np.setdiff1d(np.arange(len(problem.jobs)), start.job[self.kept_rows])
        jobs = np.setdiff1d(others, self._out_of_reach)
        self.network = Network.of(problem, jobs, problem.depots.trucks - start.count_per_depot(trucks))
        self.bounds = Bounds(self.network)
        self._lost = len(others) - len(jobs)
        driving = sum(start.days[name].cost for name in trucks if name in start.days)
        self._fixed_cost = problem.prices.unserved * self._lost + problem.prices.truck * len(trucks) + driving
        self._locked_jobs = set(np.intersect1d(jobs, start.job[start.locked]).tolist())
        self.best: list[Tour] = []
        self.value = np.inf

    @property
    def is_all_locked(self) -> bool:
        """Whether every job that can be served has its truck and its place in the order."""
        settled = np.append(self.start.job[self.start.locked], self._out_of_reach)
        return bool(self.start.with_locks and np.isin(np.arange(len(self.problem.jobs)), settled).all())

    @property
    def start_tours(self) -> list[Tour]:
        """Of the trucks that are not kept."""
        return [day.tour for name, day in self.start.days.items() if name not in self.kept]

    def arcs(self, network: Network, *, one_depot: bool = False) -> Arcs:
        self.budget.charge(work.arcs(network))
        return arcs_of(network, one_depot=one_depot)

    def allocated(self) -> Network:
        self.budget.charge(work.allocation(self.network))
        return allocated(self.network)

    def rng(self) -> RandomState:
        return new_random_state(self.generator)

    def offer(self, tours: Iterable[Tour]) -> bool:
        """Keep them, with their best departures, if they have every locked job and are the best so far."""
        days = [day for day in map(self.scheduler.priced, tours) if not day.breaches]
        served = {job for day in days for job in day.tour.jobs}
        self.budget.charge(work.timing(self.network, len(served)))
        prices = self.problem.prices
        value = prices.unserved * (len(self.network) - len(served)) + prices.truck * len(days)
        value += sum(day.cost for day in days)
        if value > self.value - _ROUNDING or not self._locked_jobs <= served:
            return False
        self.best = [self.scheduler.timed(day.tour) for day in days]
        self.value = value
        self.tell(value)
        return True

    def fall_back_on_start(self) -> bool:
        """If that is better than all that the method has offered, which is returned."""
        is_better = bool(self.start_tours) and self.offer(self.start_tours)
        if is_better:
            self.note("The method found nothing better than the start, which was kept.")
        return is_better

    def note(self, sentence: str) -> None:
        """Add it to what the user is told about the run."""
        self.details["note"] = f"{self.details.get('note', '')} {sentence}".strip()

    def tell(self, value: float) -> None:
        self.report(objective=value + self._fixed_cost, bound=self.bound)

    @property
    def bound(self) -> float | None:
        """None if the method proved nothing, or had less freedom than a plan has."""
        if self.kept or self.is_sequential or self.bounds.is_empty:
            return None
        return self.bounds.overall() + self._fixed_cost

    def is_proven(self, value: float) -> bool:
        """Whether no tours for the network cost a metre less than this."""
        return self.bound is not None and value + self._fixed_cost <= self.bound + METRE

    def outcome(self) -> Outcome:
        self.fall_back_on_start()
        self.offer([])
        if self.is_all_locked:
            self.note("Every job that can be served is locked, so all keep their trucks and their order.")
        if self.bound is not None:
            left = len(self.network) - sum(len(tour.jobs) for tour in self.best)
            largest = max(map(len, [self.best, *self.alternatives.values()]))
            self.details["bounds"] = {"unserved_jobs": left + self._lost, **self.bounds.to_json(left, largest)}
        others = {words: self.tables(tours) for words, tours in self.alternatives.items()}
        return Outcome(self.tables(self.best), self.bound, details=self.details, alternatives=others)

    def tables(self, tours: list[Tour]) -> Tables:
        """A truck takes the name that its locked jobs had, or else a free one that most of its jobs had."""
        start = self.start
        named = dict[str, Tour]()
        fresh = truck_names(start.trucks)
        for tour in sorted(tours, key=lambda tour: (not self._is_locked(tour), tour.departure)):
            rows = [row for job in tour.jobs if (row := start.row_of[job]) >= 0]
            earlier = start.table["truck"][[row for row in rows if start.locked[row]] or rows].tolist()
            free = [name for name in earlier if name and name not in named and name not in self.kept]
            named[max(free, key=free.count) if free else next(fresh)] = tour
        kept = start.table.take(np.array(self.kept_rows, dtype=np.int64))
        return {kept.name: kept.appended(routes_table(start, named))}

    def _is_locked(self, tour: Tour) -> bool:
        return any(row >= 0 and self.start.locked[row] for row in self.start.row_of[list(tour.jobs)])


def method(plan: Callable[[Task], None]) -> Callable[[Request[Problem]], Outcome]:
    """`plan` is spared the case of no jobs or no trucks."""

    @wraps(plan)
    def run(request: Request[Problem]) -> Outcome:
        if (task := Task(request)).network.most_trucks:
            plan(task)
        return task.outcome()

    return run
