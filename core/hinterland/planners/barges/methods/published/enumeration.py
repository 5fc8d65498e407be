"""The thesis's two ways to compare service types (sections 3.3 and 3.4)."""

from collections.abc import Callable
from functools import partial
from itertools import islice

from hinterland.errors import HinterlandError
from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.run import BargesRun, Candidate
from hinterland.planners.barges.methods.service_types import words_of
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget

_MOST_TYPES = 2000


def simultaneous(request: Request[Problem]) -> Outcome:
    run = BargesRun(request)
    is_complete = _compare(run, request, _at_once)
    if is_complete:
        run.prove_highest_bound()
    return _outcome(run, is_complete)


def separate(request: Request[Problem]) -> Outcome:
    if not request.problem.is_line:
        raise HinterlandError("The method separate is for a shipping line. Set barge_perspective to line.")
    run = BargesRun(request)
    return _outcome(run, _compare(run, request, _in_two_steps))


def _compare(run: BargesRun, request: Request[Problem], solve: Callable[[BargesRun, Candidate, Budget], None]) -> bool:
    """Whether every type was tried. Time that one leaves goes to the rest, and then to those that were cut short."""
    run.candidates = [Candidate(fleet) for fleet in islice(run.service_types.every(), _MOST_TYPES + 1)]
    budget = request.budget.part(0.98)
    request.report(f"Solving {len(run.candidates)} service types")
    budget.share([partial(solve, run, each) for each in run.candidates])
    unfinished = [each for each in run.candidates if each.bound > each.objective + 1e-4 and solve is _at_once]
    if budget.used_share < 0.7:
        budget.share([partial(solve, run, each) for each in unfinished])
    return len(run.candidates) <= _MOST_TYPES


def _at_once(run: BargesRun, candidate: Candidate, budget: Budget) -> None:
    if not budget.expired:
        model = Mip(run.locked, candidate.service_type, budget)
        values, bound = model.solve(budget)
        candidate.bound = min(candidate.bound, bound)
        if values is not None:
            run.offer_for(candidate, model.tables(values))


def _in_two_steps(run: BargesRun, candidate: Candidate, budget: Budget) -> None:
    if budget.expired:
        return
    loaded = Mip(run.locked, candidate.service_type, budget, loaded_only=True)
    if (values := loaded.solve(budget.part(0.7))[0]) is not None:
        empties = Mip(Plan(run.problem, loaded.tables(values)), candidate.service_type, budget, adds_only_empties=True)
        if (values := empties.solve(budget.fresh(max(budget.left, 0.2)))[0]) is not None:
            run.offer_for(candidate, empties.tables(values))


def _outcome(run: BargesRun, is_complete: bool) -> Outcome:
    planned = {words_of(run.problem, each.service_type): each.plan.tables for each in run.candidates if each.plan}
    run.record_comparison()
    if len(planned) < len(run.candidates) or not is_complete:
        run.note(f"Only {len(planned)} service types got a plan. The others allow none, or lacked time.")
    return run.outcome({words: plan for words, plan in planned.items() if plan != run.incumbent.solution})
