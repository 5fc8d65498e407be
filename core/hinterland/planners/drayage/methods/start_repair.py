"""The plan to continue from, made to fit today's input. It may be stale, or typed by hand."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.check import judge
from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.feasible_orders import Itinerary, with_helpers
from hinterland.planners.drayage.plan import Plan, Truck, routes_table
from hinterland.planners.drayage.problem import Tour
from hinterland.planners.drayage.reasons import scheduler_of
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Bools

_ON_THE_FIRST_STOP = ("depot", "departure", "end_depot")


class RepairedStart(NamedTuple):
    plan: Plan
    broken_trucks: list[str]
    """Those whose locked rows break a rule in any route that was tried. All others keep every rule."""


def repair_start(plan: Plan, budget: Budget) -> RepairedStart:
    """Locked jobs keep their truck, its depot and their order. Other jobs stay where they still fit, unless refused."""
    if not judge(plan).violations:
        return RepairedStart(plan, [])
    refused_jobs = np.flatnonzero(plan.is_refused).tolist()
    plan = _without(plan, _stray_rows(plan))
    repair = _Repair(plan, refused_jobs, budget)
    tours = repair.tours()
    is_broken = np.isin(plan.table["truck"], repair.broken_trucks)
    is_moved = np.isin(plan.job, [job for tour in tours.values() for job in tour.jobs])
    table = _without(plan, ~is_broken | is_moved).table.appended(routes_table(plan, tours))
    return RepairedStart(Plan(plan.problem, {table.name: table}, plan), repair.broken_trucks)


def _stray_rows(plan: Plan) -> Bools:
    """The unlocked rows without a truck, or whose job is unknown, is refused or has another row."""
    is_stray: Bools = ~plan.locked
    seen = {*plan.job[plan.locked].tolist(), *np.flatnonzero(plan.is_refused).tolist()}
    for row in np.flatnonzero(~plan.locked & (plan.job >= 0) & (plan.table["truck"] != "")).tolist():
        is_stray[row] = plan.job[row] in seen
        seen.add(plan.job[row])
    return is_stray


def _without(plan: Plan, is_dropped: Bools) -> Plan:
    """The plan without these rows. A truck that loses its first stop keeps the depots and departure that it had."""
    table = plan.table.put(np.flatnonzero(~plan.locked), {"locked": "no"})
    for truck in plan.trucks.values():
        staying = [row for row in truck.rows if not is_dropped[row]]
        if staying and is_dropped[truck.first_row]:
            (first_stop,) = table.take(np.array([truck.first_row])).rows()
            table = table.put(staying[:1], {column: first_stop[column] for column in _ON_THE_FIRST_STOP})
    return Plan(plan.problem, {table.name: table.take(~is_dropped)}, plan)


class _Repair:
    """First every locked truck gets the fewest jobs with which it is in time. Then all get back their other jobs."""

    def __init__(self, plan: Plan, refused_jobs: list[int], budget: Budget) -> None:
        self._plan = plan
        self._problem = plan.problem
        self._budget = budget
        self._scheduler = scheduler_of(plan.problem)
        self._taken_jobs: set[int] = {*plan.job[plan.locked].tolist(), *refused_jobs}
        self._spare_trucks = plan.problem.depots.trucks - plan.count_per_depot(plan.with_locks)
        self.broken_trucks: list[str] = []

    def tours(self) -> dict[str, Tour]:
        trucks = self._plan.trucks
        itineraries: dict[str, Itinerary] = {}
        # Sound trucks come first, so that no other takes a job that one of them cannot do without.
        for name in sorted(self._plan.with_locks, key=lambda name: _sound_tour(trucks[name]) is None):
            itinerary = self._around_locks(trucks[name])
            if itinerary is None:
                self.broken_trucks.append(name)
                continue
            itineraries[name] = itinerary
            self._taken_jobs.update(itinerary.jobs)
            if trucks[name].depot is None:  # It has only now got one.
                self._spare_trucks[itinerary.depot] -= 1

        tours = {name: self._refilled(trucks[name], itinerary) for name, itinerary in itineraries.items()}
        for name, truck in trucks.items():
            if name in self._plan.with_locks or truck.depot is None or self._spare_trucks[truck.depot] <= 0:
                continue
            tour = self._refilled(truck, Itinerary([], truck.depot, self._ends(truck, truck.depot)[0]))
            if tour.jobs:
                tours[name] = tour
                self._spare_trucks[truck.depot] -= 1
        return tours

    def _around_locks(self, truck: Truck) -> Itinerary | None:
        """The truck's locked jobs, with any helpers that they need: its own other jobs if these will do."""
        plan = self._plan
        locked = [int(plan.job[row]) for row in truck.rows if plan.locked[row]]
        has_unknown_job = min(locked) < 0
        has_job_twice = np.isin(plan.job, locked).sum() > len(set(locked))
        if not truck.name or has_unknown_job or has_job_twice:
            return None
        own = [job for job in plan.job[truck.rows].tolist() if job not in self._taken_jobs]
        others = [job for job in range(len(self._problem.jobs)) if job not in self._taken_jobs and job not in own]
        for helpers in (own, own + others):
            for depot, end_depot in self._depot_pairs(truck):
                if found := with_helpers(self._problem, Itinerary(locked, depot, end_depot), helpers, self._budget):
                    return found
            if tour := _sound_tour(truck):
                return Itinerary(list(tour.jobs), tour.depot, tour.end_depot)
        return None

    def _depot_pairs(self, truck: Truck) -> Iterator[tuple[int, int]]:
        """The starts and ends that it may have. A lock that names no depot leaves the choice open."""
        if truck.depot is not None:
            depots = [truck.depot]
        elif self._plan.table["depot"][truck.first_row]:  # It names one that does not exist.
            depots = []
        else:
            depots = np.flatnonzero(self._spare_trucks > 0).tolist()
        return ((depot, end_depot) for depot in depots for end_depot in self._ends(truck, depot))

    def _ends(self, truck: Truck, depot: int) -> list[int]:
        """The depots at which it may end, its own first."""
        own = self._problem.depots.numbers.get(self._plan.table["end_depot"][truck.first_row], depot)
        return sorted(self._problem.ends_for(depot), key=lambda end_depot: end_depot != own)

    def _refilled(self, truck: Truck, itinerary: Itinerary) -> Tour:
        """The itinerary with all of the truck's old jobs that are still free, or else with those that fit in turn."""
        jobs, depot, end_depot = itinerary
        old_jobs = [job for job in self._plan.job[truck.rows].tolist() if job in jobs or job not in self._taken_jobs]
        old_tour = _sound_tour(truck)
        if old_tour and list(old_tour.jobs) == old_jobs:
            return old_tour
        has_no_new_job = bool(old_jobs) and set(jobs) <= set(old_jobs)
        if has_no_new_job and with_helpers(self._problem, itinerary._replace(jobs=old_jobs), [], self._budget):
            jobs = old_jobs
        for job in [job for job in old_jobs if job not in jobs]:
            self._budget.charge(work_costs.NEXT_STOP * len(jobs))
            if gaps := self._scheduler.gaps_for(job, jobs, depot, end_depot):
                last_gap = max(gaps)
                jobs = [*jobs[:last_gap], job, *jobs[last_gap:]]
        return self._scheduler.arranged(jobs, depot, end_depot).tour if jobs else Tour((), (), depot, end_depot)


def _sound_tour(truck: Truck) -> Tour | None:
    """The truck's tour, if it can be followed and keeps every rule."""
    return truck.day.tour if truck.day and not truck.day.breaches else None
