"""The thesis's two ways to compare service types (sections 3.3 and 3.4)."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice

from hinterland.errors import HinterlandError
from hinterland.planners.barges.methods.fleets import words_of
from hinterland.planners.barges.methods.model import Model
from hinterland.planners.barges.methods.task import Candidate, Task
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget

_MOST_TYPES = 2000


def simultaneous(request: Request[Problem]) -> Outcome:
    task = Task(request)
    is_complete = _compare(task, request, _at_once)
    if is_complete:
        task.prove_highest()
    return _outcome(task, is_complete)


def separate(request: Request[Problem]) -> Outcome:
    if not request.problem.is_line:
        raise HinterlandError("The method separate is for a shipping line. Set barge_perspective to line.")
    task = Task(request)
    return _outcome(task, _compare(task, request, _in_two_steps))


def _compare(task: Task, request: Request[Problem], solve: Callable[[Task, Candidate, Budget], None]) -> bool:
    """Whether every type was tried. Time that one leaves goes to the rest, and then to those that were cut short."""
    task.candidates = [Candidate(fleet) for fleet in islice(task.fleets.every(), _MOST_TYPES + 1)]
    budget = request.budget.part(0.98)
    request.report(f"Solving {len(task.candidates)} service types")
    budget.share([partial(solve, task, each) for each in task.candidates])
    unfinished = [each for each in task.candidates if each.bound > each.objective + 1e-4 and solve is _at_once]
    if budget.used_share < 0.7:
        budget.share([partial(solve, task, each) for each in unfinished])
    return len(task.candidates) <= _MOST_TYPES


def _at_once(task: Task, candidate: Candidate, budget: Budget) -> None:
    if not budget.expired:
        model = Model(task.locked, candidate.fleet, budget)
        values, bound = model.solve(budget)
        candidate.bound = min(candidate.bound, bound)
        if values is not None:
            task.offer_for(candidate, model.tables(values))


def _in_two_steps(task: Task, candidate: Candidate, budget: Budget) -> None:
    if budget.expired:
        return
    loaded = Model(task.locked, candidate.fleet, budget, loaded_only=True)
    if (values := loaded.solve(budget.part(0.7))[0]) is not None:
        empties = Model(Plan(task.problem, loaded.tables(values)), candidate.fleet, budget, is_closed=True)
        if (values := empties.solve(budget.fresh(max(budget.left, 0.2)))[0]) is not None:
            task.offer_for(candidate, empties.tables(values))


def _outcome(task: Task, is_complete: bool) -> Outcome:
    planned = {words_of(task.problem, each.fleet): each.verdict for each in task.candidates if each.verdict}
    details: dict[str, object] = {"service_types": task.comparison()}
    if len(planned) < len(task.candidates) or not is_complete:
        details["note"] = f"Only {len(planned)} service types got a plan. The others allow none, or lacked time."
    others = {words: verdict.plan.tables for words, verdict in planned.items() if verdict is not task.verdict}
    return replace(task.outcome(details), alternatives=others)
