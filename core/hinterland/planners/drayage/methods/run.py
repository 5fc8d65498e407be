"""What all methods do before and after their own work: locks, the start, progress and the plan."""

from collections.abc import Iterable, Mapping

import numpy as np

from hinterland.errors import quote
from hinterland.planners.drayage.alignment import Workload, inherited_names
from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.arrays import Arcs, build_arcs
from hinterland.planners.drayage.methods.bounds import FleetBounds
from hinterland.planners.drayage.methods.network import Network
from hinterland.planners.drayage.methods.reachability import out_of_reach
from hinterland.planners.drayage.methods.solution import Solution
from hinterland.planners.drayage.methods.start_repair import repair_start
from hinterland.planners.drayage.plan import Plan, routes_table
from hinterland.planners.drayage.planner import DrayagePlanner
from hinterland.planners.drayage.problem import Problem, Tour
from hinterland.planners.drayage.reasons import scheduler_of
from hinterland.planners.planner import Outcome, Request
from hinterland.planners.run import Run
from hinterland.tables.table import Tables


class DrayageRun(Run[Problem, Plan, list[Tour]]):
    """One run of a method. Its solutions are the tours for `network`.

    The network lacks the trucks that are kept as they are, with their jobs, and the jobs that are refused or out of
    reach. Those add a fixed cost. Methods give tours, objectives and `bounds` for the network alone, and the run adds
    that cost, so that the incumbent's figures are those of the whole plan.

    `start` has the repaired routes of `given_start`. Changes count from the latter, and so do the names of trucks.
    """

    def __init__(self, request: Request[Problem]) -> None:
        super().__init__(DrayagePlanner(), request)
        self.generator = np.random.default_rng(self.budget.seed)
        self.scheduler = scheduler_of(self.problem)
        self.given_start = given = self.start
        self.start, self.broken_trucks = repair_start(given, self.budget)
        self.is_updating = bool(self.change_cost and given.trucks)
        """Whether there are routes to change, and a price on doing so."""
        sound_days = [day for day in given.days.values() if self.is_updating and not day.breaches]
        self._given_days = {(day.tour.depot, frozenset(day.tour.jobs)): day for day in sound_days}
        self.is_sequential = self.parameters.get("approach") == "sequential"
        self.alternatives: dict[str, list[Tour]] = {}
        """Other solutions worth keeping, by a few words that tell them apart."""
        refused = np.setdiff1d(np.flatnonzero(given.is_refused), given.locked_jobs)
        self._set_aside = np.union1d(out_of_reach(self.problem, self.budget), refused)
        for name in given.refusals["job"][given.refused_job < 0].tolist():
            self.note(f"The refusal of {quote(name)} was dropped, since there is no such job.")
        self.keep_trucks(self.start.with_locks)

    def keep_trucks(self, trucks: list[str]) -> None:
        """Leave these trucks of the start as they are, and give the network all else. This precedes any offer."""
        start = self.start
        problem = self.problem
        self.kept_trucks = trucks
        self._kept_rows = sorted(row for name in trucks for row in start.trucks[name].rows)
        other_jobs = np.setdiff1d(np.arange(len(problem.jobs)), start.job[self._kept_rows])
        jobs = np.setdiff1d(other_jobs, self._set_aside)
        self.network = Network.of(problem, jobs, problem.depots.trucks - start.count_per_depot(trucks))
        self.bounds = FleetBounds(self.network)
        self._lost_jobs = len(other_jobs) - len(jobs)
        driving = sum(start.days[name].cost for name in trucks if name in start.days)
        self._fixed_cost = problem.prices.unserved * self._lost_jobs + problem.prices.truck * len(trucks) + driving
        self._locked_jobs = set(np.intersect1d(jobs, start.job[start.locked]).tolist())

    @property
    def is_all_locked(self) -> bool:
        """Whether every job that can be served has its truck and its place in the order."""
        settled = np.append(self.start.job[self.start.locked], self._set_aside)
        return bool(self.start.with_locks and np.isin(np.arange(len(self.problem.jobs)), settled).all())

    @property
    def start_tours(self) -> list[Tour]:
        """Of the trucks that are not kept."""
        return [day.tour for name, day in self.start.days.items() if name not in self.kept_trucks]

    @property
    def best_tours(self) -> list[Tour]:
        return self.incumbent.solution or []

    @property
    def best_objective(self) -> float:
        """Of the best tours, for the network alone; infinite before the first offer."""
        objective = self.incumbent.objective
        return np.inf if objective is None else objective - self._fixed_cost

    @property
    def best_unserved(self) -> int:
        """How many jobs of the network the best tours leave out."""
        return len(self.network) - sum(len(tour.jobs) for tour in self.best_tours)

    def arcs(self, network: Network, *, one_depot: bool = False) -> Arcs:
        self.budget.charge(work_costs.arcs(network))
        following = self.start_tours if self.is_updating else []
        return build_arcs(network, one_depot=one_depot, change_cost=self.change_cost, following=following)

    def offer(self, tours: Iterable[Tour], *, is_start: bool = False) -> float:
        """Offer those of the tours that keep every rule, with their best departures. Return their objective.

        They are refused if they lack a locked job.
        """
        days = [day for day in map(self._day_of, tours) if not day.breaches]
        served = {job for day in days for job in day.tour.jobs}
        self.budget.charge(work_costs.timing(self.network, len(served)))
        prices = self.problem.prices
        objective = prices.unserved * (len(self.network) - len(served)) + prices.truck * len(days)
        objective += sum(day.cost for day in days)
        charge = self._charge(day.tour for day in days)
        if self._locked_jobs <= served and self.incumbent.would_take(objective + self._fixed_cost, charge=charge):
            timed = [self._timed(day) for day in days]
            self._report_figures(objective, len(self.network) - len(served), len(days))
            self.incumbent.offer(timed, objective + self._fixed_cost, charge=charge, is_start=is_start)
        return objective

    def offer_start(self) -> None:
        """This comes after the method's own offers, so that the start is kept only if it is better."""
        if self.start_tours:
            self.offer(self.start_tours, is_start=True)

    def report_progress(self, solution: Solution) -> None:
        """Show a search's best solution, which is too costly to offer at every gain."""
        self._report_figures(solution.objective, solution.unserved, solution.trucks)
        self.publish_bound()

    def _report_figures(self, objective: float, unserved: int, trucks: int) -> None:
        terms = {"unserved_jobs": unserved + self._lost_jobs, "trucks": trucks + len(self.kept_trucks)}
        self.report(objective=objective + self._fixed_cost, terms=terms)

    def publish_bound(self) -> None:
        """Give the incumbent what `bounds` has proved, unless the method had less freedom than a plan has."""
        if not (self.kept_trucks or self.is_sequential or self.bounds.is_empty):
            self.incumbent.prove(self.bounds.least_objective() + self._fixed_cost)

    def is_optimal(self, objective: float) -> bool:
        """Whether the published bound shows that no tours for the network cost less."""
        return self.planner.proves(self.incumbent.bound, objective + self._fixed_cost)

    def outcome(self, alternatives: Mapping[str, Tables] | None = None) -> Outcome:
        self.offer_start()
        self.offer([])
        self.publish_bound()
        if self.is_all_locked:
            self.note("Every job that can be served is locked, so all keep their trucks and their order.")
        if self.incumbent.bound is not None:
            largest_fleet = max(len(tours) for tours in [self.best_tours, *self.alternatives.values()])
            self.details["bounds"] = {
                "unserved_jobs": self.best_unserved + self._lost_jobs,
                **self.bounds.to_json(self.best_unserved, largest_fleet),
            }
        others = {words: self.tables_of(tours) for words, tours in self.alternatives.items()}
        return super().outcome({**others, **(alternatives or {})})

    def tables_of(self, solution: list[Tour]) -> Tables:
        """With the trucks that are kept, and the refusals."""
        kept = self.start.table.take(np.array(self._kept_rows, dtype=np.int64))
        routes = kept.appended(routes_table(self.start, self._named(solution)))
        given = self.given_start
        refusals = given.refusals.take((given.refusals["locked"] == "yes") & (given.refused_job >= 0))
        return {routes.name: routes, refusals.name: refusals}

    def _named(self, tours: Iterable[Tour]) -> dict[str, Tour]:
        """By the names of the start's trucks, as far as they go. New trucks are numbered in the order of leaving."""
        ordered = sorted(tours, key=lambda tour: tour.departure)
        workloads = [Workload(tour.depot, tour.jobs) for tour in ordered]
        return dict(zip(inherited_names(self.given_start, workloads, self.kept_trucks), ordered, strict=True))

    def _charge(self, tours: Iterable[Tour]) -> float:
        """For each row of the start whose job these tours, and the kept trucks, do not leave with its truck."""
        if not self.is_updating:
            return 0.0
        given = self.given_start
        staying = len(self._kept_rows)
        for name, tour in self._named(tours).items():
            if name in given.trucks and given.trucks[name].depot == tour.depot:
                staying += int(np.isin(given.job[given.trucks[name].rows], tour.jobs).sum())
        return self.change_cost * (len(given.table) - staying)

    def _day_of(self, tour: Tour) -> Day:
        """In an update, a truck that keeps its jobs keeps its whole day, unless another saves more than one change."""
        day = self.scheduler.priced(tour)
        old = self._given_days.get((tour.depot, frozenset(tour.jobs)))
        return old if old and (day.breaches or old.cost <= day.cost + self.change_cost) else day

    def _timed(self, day: Day) -> Tour:
        """With its best departure, unless it is a day of the start that stays as it is."""
        return day.tour if day in self._given_days.values() else self.scheduler.timed(day.tour)
