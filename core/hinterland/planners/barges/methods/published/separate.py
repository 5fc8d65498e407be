"""The method `separate`: a line plans its loaded boxes first, and its empties afterwards (section 3.4)."""

from functools import partial

from hinterland.errors import HinterlandError
from hinterland.planners.barges.methods.published.branch_and_bound import BranchAndBound
from hinterland.planners.barges.methods.published.enumeration import SOLVING_SHARE, list_service_types, outcome_of
from hinterland.planners.barges.methods.run import BargesRun, Candidate
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget

_LOADED_SHARE = 0.85
"""Of a type's time. The second step has little to decide."""
_LEAST_FOR_EMPTIES_S = 0.2
"""Spent even if the first step ran over, since that is no plan without the second."""


def solve(request: Request[Problem]) -> Outcome:
    if not request.problem.is_line:
        raise HinterlandError("The method separate is for a shipping line. Set barge_perspective to line.")
    run = BargesRun(request)
    list_service_types(run)
    run.candidates.reverse()  # If time runs out, it is better to miss the types with the fewest vessels.
    solved = plan_separately(run, run.budget.part(SOLVING_SHARE))
    return outcome_of(run, solved)


def plan_separately(run: BargesRun, budget: Budget) -> list[Candidate]:
    """Give each candidate its plan, in equal shares of the time. Return those for which both steps were optimal."""
    solved: list[Candidate] = []

    def plan_one(candidate: Candidate, share: Budget) -> None:
        if not share.expired and _in_two_steps(run, candidate, share):
            solved.append(candidate)

    run.report(f"Planning {len(run.candidates)} service types, the empties afterwards")
    budget.share([partial(plan_one, candidate) for candidate in run.candidates])
    return solved


def _in_two_steps(run: BargesRun, candidate: Candidate, budget: Budget) -> bool:
    """The second step keeps the roundtrips, calls and loaded cargo of the first. Return whether both were optimal."""
    first_step = BranchAndBound(
        run.locked, candidate.service_type, start=run.locked, run_budget=run.budget, loaded_only=True
    )
    loaded = first_step.attempt(budget.part(_LOADED_SHARE))
    if loaded.plan is None:
        return False
    fixed = Plan(run.problem, loaded.plan)
    second_step = BranchAndBound(
        fixed, candidate.service_type, start=fixed, run_budget=run.budget, adds_only_empties=True
    )
    with_empties = second_step.attempt(budget.fresh(max(budget.left, _LEAST_FOR_EMPTIES_S)))
    if with_empties.plan is None:
        return False
    run.offer_for(candidate, with_empties.plan)
    return loaded.is_final and with_empties.is_final
