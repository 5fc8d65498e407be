"""Our own method: a bound by sharing out prices, ruin and recreate under its guidance, and a proof for small weeks."""

from functools import partial

import numpy as np

from hinterland.planners.empty_wagons import precheck
from hinterland.planners.empty_wagons.check import judge
from hinterland.planners.empty_wagons.methods import programme, work
from hinterland.planners.empty_wagons.methods.bound import Bound
from hinterland.planners.empty_wagons.methods.layout import Layout
from hinterland.planners.empty_wagons.methods.search import Search, first_search, guide_for
from hinterland.planners.empty_wagons.methods.task import Task
from hinterland.planners.empty_wagons.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget, paced

_HOTTEST = 0.2
_COLDEST = 0.01
"""In prices of a train and a reclassification."""
_MOST_NEEDS_TO_PROVE = 14
_ENOUGH_ROUNDS = 600
_MOST_ROUNDS = 3000
_MEETINGS = 24
_FIRST_LOOK_S = 0.01
"""After so long, and then twice as long each time, a search for any plan that keeps the rules shows what it has."""


def auto(request: Request[Problem]) -> Outcome:
    if obstacles := list(precheck.obstacles(request.problem)):
        return Outcome(None, obstacles=obstacles)
    request.report("First plan")
    task = Task(request)
    budget = request.budget
    layout = Layout(task.week)
    generator = np.random.default_rng(budget.seed)
    budget.charge(work.of_layout(layout))
    guide = guide_for(layout)
    bound = Bound(layout)
    searches = [Search(layout, guide, generator)]
    if request.start is not None and not judge(task.start).violations:
        searches[0].load(task.start)
    searches[0].complete(budget)
    task.offer_moves(searches[0].snapshot())

    request.report("Proving")
    unit = _unit(layout)
    early = budget.part(0.5).stoppable()
    hot = unit * _HOTTEST
    early.together(partial(_prove, task, bound, early), partial(_anneal, task, searches[0], early, hot, hot))
    if budget.expired or task.is_proven:
        return task.outcome()

    request.report("Bundling wagons")
    guide = guide_for(layout, bound)
    searches[0].follow(guide)
    for _ in range(1, budget.workers):
        searches.append(Search(layout, guide, generator))
        searches[-1].copy_of(searches[0])
    if len(layout.need_lots) <= _MOST_NEEDS_TO_PROVE:
        _cool(task, searches, budget.part(0.1, at_most=0.5), unit)
        exact = budget.part(0.9).stoppable()
        budget.together(partial(_close, task, exact), partial(_anneal, task, searches[0], exact, unit, unit * _COLDEST))
    _cool(task, searches, budget.part(0.995), unit)
    return task.outcome()


def keep_rules(task: Task, budget: Budget) -> None:
    """Plan the whole week, but only until some plan keeps every rule."""
    search = first_search(task.week, budget)
    task.offer_moves(search.snapshot())
    is_small = len(search.layout.need_lots) <= _MOST_NEEDS_TO_PROVE
    searching = budget.part(0.1, at_most=0.5) if is_small else budget
    heat = _unit(search.layout) * _HOTTEST
    while task.objective is None and not searching.expired:
        _anneal(task, search, searching.part(at_most=_FIRST_LOOK_S + searching.spent), heat, heat)
    if task.objective is None and (moves := programme.solve(task.week, budget, 0.0).moves) is not None:
        task.offer_moves(moves)


def _unit(layout: Layout) -> float:
    week = layout.week
    steps = [link.train_cost + 0.1 * week.prices.km * link.km for link in week.links.values()]
    return float(np.median(steps or [0])) + week.prices.reclassification + week.prices.handling + 1e-6


def _prove(task: Task, bound: Bound, budget: Budget) -> None:
    """In a quarter of the budget if that gives enough rounds. Then it stops the budget."""
    for rounds in range(_MOST_ROUNDS):
        used = budget.used_share
        progress = max(used, rounds / _MOST_ROUNDS, min(4 * used, rounds / _ENOUGH_ROUNDS))
        if progress >= 1 or task.is_proven:
            break
        bound.improve(budget, progress)
        task.prove(bound.value)
    budget.stop.set()


def _close(task: Task, budget: Budget) -> None:
    if not task.is_proven:
        answer = programme.solve(task.week, budget, 0.0)
        if answer.moves is not None:
            task.offer_moves(answer.moves)
        task.prove(answer.bound)
    budget.stop.set()


def _cool(task: Task, searches: list[Search], budget: Budget, unit: float) -> None:
    """All searches anneal side by side, and go on from the best of them whenever they meet."""
    temperatures = unit * np.geomspace(_HOTTEST, _COLDEST, _MEETINGS + 1)
    for meeting in range(_MEETINGS):
        if budget.expired or task.is_proven:
            return
        best = min(searches, key=lambda search: search.cost)
        for search in searches:
            if search is not best:
                search.copy_of(best)
        part = budget.part(1 / (_MEETINGS - meeting))
        (hot, cold) = temperatures[meeting : meeting + 2]
        budget.map(partial(_anneal, task, budget=part, hot=hot, cold=cold), searches)


def _anneal(task: Task, search: Search, budget: Budget, hot: float, cold: float) -> None:
    best = None
    least = np.inf if task.objective is None else task.objective - 1e-6
    for steps in paced(budget, work.of_step(search.layout)):
        if task.is_proven:
            break
        search.anneal(steps, hot * (cold / hot) ** budget.used_share)
        budget.charge(work.KERNEL_CALL)
        if search.cost < least:
            best = search.snapshot()
            least = search.cost
    if best is not None:
        task.offer_moves(best)
