"""What all methods do before and after their own work: locks, the start, progress and the plan."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

import numpy as np

from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.methods.allocation import allocated
from hinterland.planners.drayage.methods.bounds import Bounds
from hinterland.planners.drayage.methods.network import Network
from hinterland.planners.drayage.plan import Plan, routes_table, truck_names
from hinterland.planners.drayage.problem import Problem, Tour
from hinterland.planners.drayage.reasons import scheduler_of
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.jit_random import Dice, new_dice
from hinterland.tables.table import Tables


class Task:
    def __init__(self, request: Request[Problem]) -> None:
        self.problem, self.parameters = request.problem, request.parameters
        self.budget, self.report = request.budget, request.report
        self.generator, self.scheduler = np.random.default_rng(self.budget.seed), scheduler_of(self.problem)
        self.start = Plan(self.problem, request.start or {})
        self.with_locks = [name for name, truck in self.start.trucks.items() if self.start.locked[truck.rows].any()]
        self.is_sequential = self.parameters.get("approach") == "sequential"
        self.details: dict[str, Any] = {}
        self.alternatives: dict[str, list[Tour]] = {}
        self.keep_whole(self.with_locks)

    def keep_whole(self, trucks: list[str]) -> None:
        """These trucks of the start stay as they are, and the network has the other jobs and trucks."""
        start, problem = self.start, self.problem
        self.kept_rows = sorted(row for name in trucks for row in start.trucks[name].rows)
        self.kept = trucks
        days = [start.days[name] for name in trucks if name in start.days]
        out = np.bincount([day.tour.depot for day in days], minlength=len(problem.depots))
        jobs = np.setdiff1d(np.arange(len(problem.jobs)), start.job[self.kept_rows])
        self.network = Network.of(problem, jobs, problem.depots.trucks - out)
        self.bounds = Bounds(self.network)
        self._kept_cost = problem.prices.truck * len(trucks) + sum(day.cost for day in days)
        self.best: list[Tour] = []
        self.value = np.inf

    def planned_network(self) -> Network:
        return allocated(self.network) if self.is_sequential else self.network

    def dice(self) -> Dice:
        return new_dice(self.generator)

    def offer(self, tours: Iterable[Tour]) -> None:
        """Give them their departures, and keep them if they are the best so far."""
        days = [Day(self.problem, self.scheduler.timed(tour)) for tour in tours]
        days, prices = [day for day in days if not day.breaches], self.problem.prices
        left = len(self.network) - sum(len(day.tour.jobs) for day in days)
        if (value := prices.unserved * left + prices.truck * len(days) + sum(day.cost for day in days)) < self.value:
            self.best, self.value = [day.tour for day in days], value
            self.tell(value)

    def tell(self, value: float) -> None:
        self.report(objective=value + self._kept_cost, bound=self.bound)

    @property
    def bound(self) -> float | None:
        """None if the method proved nothing, or had less freedom than a plan has."""
        return None if self.kept or self.is_sequential or self.bounds.is_empty else self.bounds.overall()

    def outcome(self) -> Outcome:
        if not np.isin(self.network.jobs, self.start.job[self.start.locked]).any():
            self.offer([])
        if self.bound is not None:
            left = len(self.network) - sum(len(tour.jobs) for tour in self.best)
            largest = max(map(len, [self.best, *self.alternatives.values()]))
            self.details["bounds"] = self.bounds.to_json(left, largest)
        others = {words: self.tables(tours) for words, tours in self.alternatives.items()}
        return Outcome(self.tables(self.best), self.bound, details=self.details, alternatives=others)

    def tables(self, tours: list[Tour]) -> Tables:
        """A truck takes the name that its locked jobs had, or else a free one that most of its jobs had."""
        start, named = self.start, dict[str, Tour]()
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


def method(work: Callable[[Task], None]) -> Callable[[Request[Problem]], Outcome]:
    """`work` is spared the case of no jobs or no trucks."""

    @wraps(work)
    def run(request: Request[Problem]) -> Outcome:
        if (task := Task(request)).network.most_trucks:
            work(task)
        return task.outcome()

    return run
