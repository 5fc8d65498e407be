"""The heuristics of chapter 5, with the changes of 6.3 and chapter 7 for duration, depots and congestion."""

from collections.abc import Callable
from functools import cached_property
from math import ceil

import numpy as np
from scipy.optimize import linear_sum_assignment

from hinterland.planners.drayage.methods import work_costs as work
from hinterland.planners.drayage.methods.arrays import Arcs, Draft, lengths_and_widths, tour_of
from hinterland.planners.drayage.methods.kernels import operators
from hinterland.planners.drayage.methods.kernels.annealing import anneal
from hinterland.planners.drayage.methods.kernels.routes import AT_LATEST, EXACTLY, QUICKLY
from hinterland.planners.drayage.methods.run import Task, method
from hinterland.planners.drayage.problem import Tour
from hinterland.solving.budget import Budget

_SLICE_S = 0.05
_KEPT_BY_V1 = 50
_WIDEST_WINDOWS_MIN = 1440
_OPERATORS = 6
_OPERATORS_THAT_KEEP_ROUTES = 4
"""They come first."""


@method
def insertion(task: Task) -> None:
    task.offer((thesis := Thesis(task)).homed(thesis.inserted(thesis.arcs, task.budget.part(0.9))))


@method
def one_phase(task: Task) -> None:
    thesis = Thesis(task)
    start = thesis.or_start(thesis.inserted(thesis.arcs, task.budget.part(0.2)))
    task.offer(thesis.homed(thesis.shortened(start, task.budget.part(0.95), removes_routes=True)))


@method
def two_phases(task: Task) -> None:
    thesis = Thesis(task)
    start = thesis.or_start(thesis.fewest_trucks(task.budget.part(0.55)))
    task.offer(thesis.homed(thesis.shortened(start, task.budget.part(0.95))))


class Thesis:
    def __init__(self, task: Task) -> None:
        self._task = task
        self._parameters = task.parameters
        self._dice = task.rng()
        network = task.allocated() if task.is_sequential else task.network
        prices = task.problem.prices
        self.arcs = task.arcs(network, one_depot=True)
        self._real = task.arcs(network) if len(network.trucks) > 1 else self.arcs
        self._allocated = self.arcs if task.is_sequential else None
        customers = network.place[: len(network)]
        usual = 0.3 * task.problem.km[np.ix_(customers, customers)].mean() * (prices.km + prices.minute)
        self.threshold = self._given("threshold", usual)

    @cached_property
    def _speedup(self) -> str:
        """With days of departures to try for every move, one iteration could outlast the time limit."""
        task = self._task
        asked: str = self._parameters["speedup"]
        if task.problem.clock.is_constant:
            return "v0"
        if asked != "v3" and task.problem.prices.minute and task.network.mean_window_min > _WIDEST_WINDOWS_MIN:
            task.note("The windows are open for days, so the speed-up v3 was used.")
            return "v3"
        return asked

    def inserted(self, arcs: Arcs, budget: Budget, least_trucks: int = 0) -> Draft:
        """5.2.1: the best of many random orders."""
        self._task.report("Inserting")
        graph = arcs.graph
        draft = Draft(arcs)
        minutes = graph.arcs["minutes"][: graph.jobs].min(axis=1).clip(max=arcs.network.longest_day).sum()
        routes = max(least_trucks, ceil(minutes / arcs.network.longest_day))  # (5.1)
        empty = draft.state.slots.copy()
        best = draft.state.slots
        least = np.inf
        for _ in range(self._parameters.get("starts", 1000)):
            if draft.restore(empty).fill(self._dice, routes, QUICKLY).value < least:
                best = draft.state.slots.copy()
                least = draft.value
            budget.charge(work.insertion(graph.jobs))
            if budget.expired:
                break
        self._task.tell(least)
        return draft.restore(best)

    def or_start(self, draft: Draft) -> Draft:
        """The start instead, if that is better. The sequential approach keeps to its own allocation."""
        task = self._task
        if task.is_sequential or not task.start_tours:
            return draft
        routes = [task.network.sites_of(tour.jobs, depot=0, end_depot=0) for tour in task.start_tours]
        task.budget.charge(work.insertion(len(task.network)))
        return min(draft, Draft(self.arcs, routes).fill(self._dice), key=lambda each: each.value)

    def fewest_trucks(
        self, budget: Budget, least_trucks: int = 0, note: Callable[[Draft], None] = lambda _: None
    ) -> Draft:
        """Phase 1 (5.2.4.2). `note` sees the first plan of each size of fleet."""
        self._allocated = self._allocated or self._task.arcs(self._task.allocated(), one_depot=True)
        draft = self.inserted(self._allocated, budget.part(0.2), least_trucks)
        self._task.report("Saving trucks")
        threshold = self._given("fleet_threshold", 8 if self._task.is_sequential else 12)
        half = self._parameters["iterations"] // 2
        control = {"seeks_squares": 1, "full_threshold": threshold, "cooling": 2000, "least_trucks": least_trucks}
        note(draft)
        draft = self._annealed(draft, budget.part(0.5), half, control, note)
        draft = Draft(self.arcs, draft.routes()).fill(self._dice)
        return self._annealed(draft, budget.part(), half, control, note)

    def shortened(
        self, draft: Draft, budget: Budget, *, removes_routes: bool = False, least_trucks: int = 0, heat: float = 1.0
    ) -> Draft:
        """Phase 2, or with `removes_routes` the single phase (5.2.4.1)."""
        self._task.report("Shortening routes")
        speedup = self._speedup
        control = {
            "full_threshold": heat * self.threshold,
            "cooling": 2500,
            "least_trucks": least_trucks,
            "tabu": self._parameters.get("tabu", 0),
            "timing": AT_LATEST if speedup in ("v1", "v3") else EXACTLY,
            "skips_unlikely": speedup in ("v2", "v3"),
        }
        return self._annealed(draft, budget, self._parameters["iterations"], control, removes_routes=removes_routes)

    def homed(self, draft: Draft) -> list[Tour]:
        """6.3.3: give the routes to real depots by a transportation problem, and repair what became late."""
        arcs = self._real
        routes = draft.routes()
        task = self._task
        if arcs is self.arcs:
            return draft.tours()
        jobs = arcs.graph.jobs
        depots = np.flatnonzero(arcs.trucks).tolist()

        def cheapest(stops: list[int], depot: int) -> tuple[float, list[int]]:
            options = [[jobs + depot, *stops, jobs + end] for end in task.problem.ends_for(depot)]
            task.budget.charge(len(options) * work.timing(arcs.network, len(stops)))
            days = (task.scheduler.priced(tour_of(arcs, route)) for route in options)
            return min(
                (day.cost + 100 * arcs.typical_cost * len(day.breaches), route)
                for day, route in zip(days, options, strict=True)
            )

        offers = [[cheapest(route[1:-1], depot) for depot in depots] for route in routes]
        seats = np.repeat(np.arange(len(depots)), arcs.trucks[depots].clip(max=len(routes)))
        costs = np.array([[cost for cost, _ in row] for row in offers]).reshape(len(routes), len(depots))
        chosen = [
            offers[route][seats[seat]][1] for route, seat in zip(*linear_sum_assignment(costs[:, seats]), strict=True)
        ]
        return Draft(arcs, chosen).fill(self._dice).fill(self._dice).tours()

    def _annealed(
        self,
        draft: Draft,
        budget: Budget,
        iterations: int,
        settings: dict[str, float],
        note: Callable[[Draft], None] = lambda _: None,
        *,
        removes_routes: bool = True,
    ) -> Draft:
        graph = draft.graph
        slots = draft.state.slots
        controls = np.zeros(1, operators.CONTROL)
        control = controls[0]
        network = draft.arcs.network
        usual = {"most_trucks": network.most_trucks, "initial_trucks": draft.used, "best_rank": np.inf}
        usual |= {"threshold": settings["full_threshold"], "unserved_cost": network.problem.prices.unserved}
        for name, value in (usual | settings).items():
            control[name] = value
        length, width = lengths_and_widths(graph)
        best = np.tile(slots, (_KEPT_BY_V1 if control["timing"] == AT_LATEST else 1, 1))
        control["bests"], control["best_rank"] = 1, draft.left * len(slots) + draft.used
        control["best_measure"] = -(slots["size"] ** 2).sum() if control["seeks_squares"] else draft.cost
        lines = np.zeros((4, graph.jobs + 2), dtype=np.int64)
        barred = np.zeros(graph.arcs.shape, dtype=np.int64)
        scratch = np.zeros(graph.jobs)
        operator_count = _OPERATORS if removes_routes else _OPERATORS_THAT_KEEP_ROUTES
        run = operators.Annealing(
            controls, np.arange(operator_count), lines, barred, width - length, scratch, best, self._dice
        )
        draft.restore(slots, control["timing"])
        step = 1
        while control["iteration"] < iterations and not budget.expired:
            used = draft.used
            done = int(control["iteration"])
            started = budget.spent
            cost = work.annealing_iteration(network, graph.jobs - draft.left, used, removes_routes=removes_routes)
            anneal(graph, draft.state, run, draft.arcs.trucks, min(iterations, done + step))
            budget.charge(cost * (int(control["iteration"]) - done))
            wanted = min(_SLICE_S, budget.left)
            step = int(np.clip(step * wanted / max(budget.spent - started, 1e-6), 1, 4 * step))
            if draft.used < used:
                note(draft)
        draft.restore(min(best, key=lambda plan: (draft.restore(plan).left, draft.used, draft.cost)))
        self._task.tell(draft.value)
        return draft

    def _given(self, name: str, otherwise: float) -> float:
        return float(otherwise if self._parameters.get(name) is None else self._parameters[name])
