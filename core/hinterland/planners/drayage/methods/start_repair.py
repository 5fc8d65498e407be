"""The plan to continue from, made to fit today's input. It may be stale, or typed by hand."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.check import judge
from hinterland.planners.drayage.methods import work_costs as work
from hinterland.planners.drayage.methods.feasible_orders import order_in_time
from hinterland.planners.drayage.plan import Plan, Truck, routes_table
from hinterland.planners.drayage.problem import Tour
from hinterland.planners.drayage.reasons import scheduler_of
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Bools

_ON_THE_FIRST_STOP = ("depot", "departure", "end_depot")


class Start(NamedTuple):
    plan: Plan
    broken: list[str]
    """The trucks whose locked rows break a rule in any route that was tried. All others keep every rule."""


class _Order(NamedTuple):
    jobs: list[int]
    depot: int
    end_depot: int


def mended(plan: Plan, budget: Budget) -> Start:
    """Locked jobs keep their truck, its depot and their order. Other jobs stay where they still fit."""
    if not judge(plan).violations:
        return Start(plan, [])
    plan = _without(plan, _stray_rows(plan))
    mender = _Mender(plan, budget)
    tours = mender.tours()
    is_broken = np.isin(plan.table["truck"], mender.broken)
    is_moved = np.isin(plan.job, [job for tour in tours.values() for job in tour.jobs])
    table = _without(plan, ~is_broken | is_moved).table.appended(routes_table(plan, tours))
    return Start(Plan(plan.problem, {table.name: table}, plan), mender.broken)


def _stray_rows(plan: Plan) -> Bools:
    """The unlocked rows without a truck, or whose job is unknown or has another row."""
    is_stray: Bools = ~plan.locked
    seen = set(plan.job[plan.locked].tolist())
    for row in np.flatnonzero(~plan.locked & (plan.job >= 0) & (plan.table["truck"] != "")).tolist():
        is_stray[row] = plan.job[row] in seen
        seen.add(plan.job[row])
    return is_stray


def _without(plan: Plan, is_dropped: Bools) -> Plan:
    """A truck that loses its first stop keeps the depots and the departure that stood there."""
    table = plan.table.put(np.flatnonzero(~plan.locked), {"locked": "no"})
    for truck in plan.trucks.values():
        staying = [row for row in truck.rows if not is_dropped[row]]
        if staying and is_dropped[truck.rows[0]]:
            (first,) = table.take(np.array(truck.rows[:1])).rows()
            table = table.put(staying[:1], {column: first[column] for column in _ON_THE_FIRST_STOP})
    return Plan(plan.problem, {table.name: table.take(~is_dropped)}, plan)


class _Mender:
    """First every locked truck gets the fewest jobs with which it is in time. Then all get back their other jobs."""

    def __init__(self, plan: Plan, budget: Budget) -> None:
        self._plan = plan
        self._problem = plan.problem
        self._budget = budget
        self._scheduler = scheduler_of(plan.problem)
        self._taken: set[int] = set(plan.job[plan.locked].tolist())
        self._spare = plan.problem.depots.trucks - plan.count_per_depot(plan.with_locks)
        self.broken: list[str] = []

    def tours(self) -> dict[str, Tour]:
        trucks = self._plan.trucks
        orders: dict[str, _Order] = {}
        # Sound trucks come first, so that no other takes a job that one of them cannot do without.
        for name in sorted(self._plan.with_locks, key=lambda name: not _is_sound(trucks[name])):
            if order := self._around_locks(trucks[name]):
                orders[name] = order
                self._taken.update(order.jobs)
                self._spare[order.depot] -= trucks[name].depot is None
            else:
                self.broken.append(name)
        tours = {name: self._refilled(trucks[name], order) for name, order in orders.items()}
        for name, truck in trucks.items():
            if name not in self._plan.with_locks and truck.depot is not None and self._spare[truck.depot] > 0:
                tours[name] = self._refilled(truck, _Order([], truck.depot, self._ends(truck, truck.depot)[0]))
                self._spare[truck.depot] -= bool(tours[name].jobs)
        return {name: tour for name, tour in tours.items() if tour.jobs}

    def _around_locks(self, truck: Truck) -> _Order | None:
        plan = self._plan
        locked = [int(plan.job[row]) for row in truck.rows if plan.locked[row]]
        has_job_twice = np.isin(plan.job, locked).sum() > len(set(locked))
        if not truck.name or min(locked) < 0 or has_job_twice:
            return None
        own = [job for job in plan.job[truck.rows].tolist() if job not in self._taken]
        others = [job for job in range(len(self._problem.jobs)) if job not in self._taken and job not in own]
        for helpers in (own, own + others):
            for depot, end_depot in self._shifts(truck):
                if jobs := order_in_time(self._problem, locked, helpers, depot, end_depot, self._budget):
                    return _Order(jobs, depot, end_depot)
            if truck.day and _is_sound(truck):
                return _Order(list(truck.day.tour.jobs), truck.day.tour.depot, truck.day.tour.end_depot)
        return None

    def _shifts(self, truck: Truck) -> Iterator[tuple[int, int]]:
        """A lock that names no depot leaves the choice open."""
        if truck.depot is not None:
            depots = [truck.depot]
        elif self._plan.table["depot"][truck.rows[0]]:
            depots = []
        else:
            depots = np.flatnonzero(self._spare > 0).tolist()
        return ((depot, end_depot) for depot in depots for end_depot in self._ends(truck, depot))

    def _ends(self, truck: Truck, depot: int) -> list[int]:
        """The depots at which it may end, its own first."""
        own = self._problem.depots.numbers.get(self._plan.table["end_depot"][truck.rows[0]], depot)
        return sorted(self._problem.ends_for(depot), key=lambda end_depot: end_depot != own)

    def _refilled(self, truck: Truck, order: _Order) -> Tour:
        """With all of its old jobs that are still free, or else with those that fit one by one."""
        jobs, depot, end_depot = order
        old = [job for job in self._plan.job[truck.rows].tolist() if job in jobs or job not in self._taken]
        if truck.day and _is_sound(truck) and list(truck.day.tour.jobs) == old:
            return truck.day.tour
        if old and set(jobs) <= set(old) and order_in_time(self._problem, old, [], depot, end_depot, self._budget):
            jobs = old
        for job in [job for job in old if job not in jobs]:
            self._budget.charge(work.NEXT_STOP * len(jobs))
            if gaps := self._scheduler.gaps_for(job, jobs, depot, end_depot):
                jobs = [*jobs[: gaps[-1]], job, *jobs[gaps[-1] :]]
        return self._scheduler.arranged(jobs, depot, end_depot).tour if jobs else Tour((), (), depot, end_depot)


def _is_sound(truck: Truck) -> bool:
    return truck.day is not None and not truck.day.breaches
