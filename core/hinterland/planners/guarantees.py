"""What holds for the result of every method, whatever the method itself does."""

from dataclasses import replace
from typing import Any

from hinterland.planners.planner import Method, Outcome, Planner, Request
from hinterland.planners.verdict import Verdict
from hinterland.tables.table import Tables


def solve_with_guarantees(
    planner: Planner[Any], method: Method, request: Request[Any]
) -> tuple[Outcome, Verdict | None]:
    """The method's outcome and the checker's verdict on its plan, unless the start or its locked rows serve better.

    A start that keeps every rule is never given up for a worse plan, except by a method that stands for a paper's own
    result. A plan that breaks a rule is not returned if the locked rows alone keep them all.
    """
    start = request.start
    is_admitted = start is not None and planner.admits(request.problem, request.parameters, start)
    valid_start = _valid(planner, request, start) if is_admitted else None
    if start is not None and valid_start and planner.leaves_no_choice(request.problem, start):
        return Outcome(start, valid_start.objective).noting(
            "Everything is locked, so the plan stays as it is."
        ), valid_start
    outcome = method(request)
    verdict = None if outcome.plan is None else planner.judge(request.problem, planner.plan_tables(outcome.plan))
    is_valid = verdict is not None and not verdict.violations
    if valid_start and not (verdict and is_valid and planner.lead(valid_start.objective, verdict.objective) <= 0):
        if is_valid and method.returns_own_plan:
            return outcome.noting(f"This is the own plan of the method {method.name}. The start was better."), verdict
        kept = replace(outcome, plan=start, obstacles=())
        return kept.noting(
            f"The method {method.name} found nothing better than the start, which was kept."
        ), valid_start
    if start is not None and not is_valid and not method.values_start:
        locked = planner.fixed_rows(request.problem, start)
        if only_locked := _valid(planner, request, locked):
            kept = replace(outcome, plan=locked, obstacles=())
            words = (
                f"The method {method.name} found no plan that keeps every rule, so this one has only the locked rows."
            )
            return kept.noting(words), only_locked
    return outcome, verdict


def _valid(planner: Planner[Any], request: Request[Any], plan: Tables | None) -> Verdict | None:
    verdict = None if plan is None else planner.judge(request.problem, plan)
    return None if verdict is None or verdict.violations else verdict
