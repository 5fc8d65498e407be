"""What holds for the result of every method, whatever the method itself does."""

from dataclasses import replace

from hinterland.planners.incumbent import ROUNDING
from hinterland.planners.planner import Method, Outcome, Plan, Planner, Problem, Request
from hinterland.planners.verdict import Verdict
from hinterland.tables.table import Tables


def solve_with_guarantees(
    planner: Planner[Problem, Plan], method: Method, request: Request[Problem]
) -> tuple[Outcome, Verdict[Plan] | None]:
    """The method's outcome and the checker's verdict on its plan, unless the start or its locked rows serve better.

    A start that keeps every rule is never given up for a worse plan, except by a method that stands for a paper's own
    result. Nor is it given up for a gain that does not pay for the changes. A plan that breaks a rule is not returned
    if the locked rows alone keep them all.
    """
    problem = request.problem
    start = request.start
    valid_start = None
    if start is not None and planner.admits(problem, request.parameters, start):
        valid_start = _if_valid(planner.judge(problem, start))
        if valid_start and planner.leaves_no_choice(problem, start):
            unchanged = Outcome(start, valid_start.objective)
            return unchanged.noting("Everything is locked, so the plan stays as it is."), valid_start

    outcome = method(request)
    if start is not None and outcome.plan is not None:
        outcome = replace(outcome, plan=planner.aligned(problem, start, planner.plan_tables(outcome.plan)))
    verdict = None if outcome.plan is None else planner.judge(problem, planner.plan_tables(outcome.plan))
    valid = _if_valid(verdict)
    start_was_kept = f"The method {method.name} found nothing better than the start, which was kept."

    charge = planner.charge_for(request, outcome.plan) if valid_start and outcome.plan is not None else 0.0
    if valid_start and (
        not valid or not _is_worth(planner.lead(valid.objective, valid_start.objective), charge, request)
    ):
        if valid and method.returns_own_plan:
            return outcome.noting(f"The start was better than this plan, which {method.name} made."), verdict
        return _with_plan(outcome, start).noting(start_was_kept), valid_start

    if start is not None and not valid and not method.values_start:
        locked = planner.fixed_rows(problem, start)
        if valid_locked := _if_valid(planner.judge(problem, locked)):
            note = (
                f"The method {method.name} found no plan that keeps every rule, so this one has only the locked rows."
            )
            return _with_plan(outcome, locked).noting(note), valid_locked

    if outcome.is_start and not method.values_start:
        return outcome.noting(start_was_kept), verdict
    return outcome, verdict


def _is_worth(gain: float, charge: float, request: Request[Problem]) -> bool:
    """Whether to give up the start. Whoever puts a price on changes wants none that gains nothing."""
    return gain - charge > ROUNDING if request.change_cost else gain >= 0


def _if_valid(verdict: Verdict[Plan] | None) -> Verdict[Plan] | None:
    return None if verdict is None or verdict.violations else verdict


def _with_plan(outcome: Outcome, plan: Tables | None) -> Outcome:
    return replace(outcome, plan=plan, obstacles=())
