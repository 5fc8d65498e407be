"""The integer programme and the three heuristics of Blom's chapter 4."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hinterland.planners.empty_wagons import precheck
from hinterland.planners.empty_wagons.methods import programme
from hinterland.planners.empty_wagons.methods.auto import keep_rules
from hinterland.planners.empty_wagons.methods.regions import Regions, Solver
from hinterland.planners.empty_wagons.methods.search import first_search
from hinterland.planners.empty_wagons.methods.task import Task
from hinterland.planners.empty_wagons.methods.week import Week, lots
from hinterland.planners.empty_wagons.problem import Move, Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints

_LEAST_USEFUL_S = 0.02


class _Programmes:
    """Solves subproblems. Where time runs out first, cheapest insertion stands in if it is better."""

    def __init__(self, gap: float) -> None:
        self._gap = gap
        self.bound = -np.inf
        self._solved = 0
        self._stand_ins = 0

    def __call__(self, week: Week, budget: Budget) -> list[Move]:
        search = first_search(week, budget)
        inserted = list(search.snapshot())
        cost = search.cost
        if cost == 0:
            self.bound = 0.0
            return inserted
        answer = programme.solve(week, budget if budget.left > _LEAST_USEFUL_S else budget.fresh(0), self._gap)
        self.bound, self._solved = answer.bound, self._solved + 1
        if answer.moves is not None and (answer.cost <= cost or not budget.expired):
            return answer.moves
        self._stand_ins += 1
        return inserted

    @property
    def details(self) -> dict[str, str]:
        note = f"Cheapest insertion stood in for {self._stand_ins} of {self._solved} integer programmes."
        return {"note": note} if self._stand_ins else {}


def whole_week(request: Request[Problem]) -> Outcome:
    if obstacles := list(precheck.obstacles(request.problem)):
        return Outcome(None, obstacles=obstacles)
    task = Task(request)
    programmes = _Programmes(request.parameters["ip_gap"])
    request.report("Solving the week")
    task.offer_moves(programmes(task.week, request.budget))
    task.prove(programmes.bound)
    return task.outcome(programmes.details)


def daily(request: Request[Problem]) -> Outcome:
    return _day_by_day(request, lambda solver: solver)


def hub_regions(request: Request[Problem]) -> Outcome:
    return _day_by_day(request, lambda solver: Regions(request.problem.parent, solver, to_the_bottom=False).plan)


def base_regions(request: Request[Problem]) -> Outcome:
    return _day_by_day(request, lambda solver: Regions(request.problem.parent, solver, to_the_bottom=True).plan)


def _day_by_day(request: Request[Problem], divided: Callable[[Solver], Solver]) -> Outcome:
    if obstacles := list(precheck.obstacles(request.problem)):
        return Outcome(None, obstacles=obstacles)
    task = Task(request)
    programmes = _Programmes(request.parameters["ip_gap"])
    days = task.problem.days
    stock = task.problem.opening
    moves = list[Move]()
    solver = divided(programmes)
    for day in range(days):
        request.report(f"Day {day + 1} of {days}")
        planned = solver(_one_day(task, day, stock), request.budget.part(1 / (days - day)))
        possible, stock = task.carry_out(day, stock, [move._replace(day=day) for move in planned])
        moves += possible
    task.offer_moves(moves)
    if task.objective is None:
        request.report("Keeping the rules")
        keep_rules(task, request.budget)
        if task.objective is not None:
            return task.outcome().noting("Planning day by day broke a rule, so the week was planned as a whole.")
    return task.outcome(programmes.details)


def _one_day(task: Task, day: int, stock: Ints) -> Week:
    """All that it knows of the future is what tomorrow's locked moves need, or on the last day the opening stock."""
    week = task.week
    problem = task.problem
    morning = 2 * day
    ready = stock + problem.supply[day]
    tomorrow = -problem.supply[day + 1] if day + 1 < problem.days else np.zeros_like(stock)
    for move in task.locked:
        if move.day == day:
            ready[move.route[0], move.wagon_type] -= move.wagons
        elif move.day == day + 1:
            tomorrow[move.route[0], move.wagon_type] += move.wagons
    arriving = [lot._replace(moment=1) for lot in week.sources if lot.moment == morning + 1]
    wanted = [
        lot._replace(moment=lot.moment - morning)
        for lot in week.needs
        if lot.moment == morning + 1 or lot.moment == morning + 2 == 2 * problem.days
    ]
    return replace(
        week,
        parking_m=week.parking_m[day : day + 1],
        sources=[*lots(ready[None], 0), *arriving],
        needs=[*wanted, *lots(tomorrow[None], 2, week.prohibitive)],
        fixed=[move._replace(day=0) for move in task.locked if move.day == day],
    )
