"""The method `service-types`: one integer programme for each service type (sections 3.3.1 and 3.4.1).

For a line it plans loaded boxes and empties simultaneously. The thesis solves each programme to optimality, however
long that takes. Here they share a time limit, so each has a start, and the best types get further and longer attempts.
"""

import math
from functools import partial
from typing import NamedTuple

from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.published.branch_and_bound import BranchAndBound
from hinterland.planners.barges.methods.published.enumeration import SOLVING_SHARE, list_service_types, outcome_of
from hinterland.planners.barges.methods.published.separate import plan_separately
from hinterland.planners.barges.methods.run import LEAST_LEAD, BargesRun, Candidate
from hinterland.planners.barges.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget

# Each share is of the time that is left when its phase begins.
_LP_SHARE = 0.1
_SEPARATE_SHARE = 0.25


class _Pass(NamedTuple):
    share_of_types: float
    share_of_time: float


_PASSES = _Pass(1, 1 / 3), _Pass(1 / 3, 1 / 2), _Pass(1 / 9, 1), _Pass(1, 1)
"""Three equally long passes, each on the best third of the one before; and one for any time that those leave over."""


def solve(request: Request[Problem]) -> Outcome:
    run = BargesRun(request)
    budget = run.budget.part(SOLVING_SHARE)
    is_complete = list_service_types(run)
    _rank_by_lp_bound(run, budget.part(_LP_SHARE))
    if run.problem.is_line:
        plan_separately(run, budget.part(_SEPARATE_SHARE))

    comparison = _Comparison(run)
    for each_pass in _PASSES:
        comparison.solve_best(each_pass, budget)
    if is_complete:
        run.prove_highest_bound()
    comparison.note_starts()
    return outcome_of(run, solved=[candidate for candidate in run.candidates if _is_optimal(candidate)])


def _rank_by_lp_bound(run: BargesRun, budget: Budget) -> None:
    """Put the highest first, so that the types which time does not reach are the least promising."""

    def bound(candidate: Candidate) -> None:
        if not budget.expired:
            candidate.tighten(Mip(run.locked, candidate.service_type, budget).lp_bound(budget))

    run.report(f"Bounding {len(run.candidates)} service types")
    budget.map(bound, run.candidates)
    run.candidates.sort(key=lambda candidate: -candidate.bound)


def _is_optimal(candidate: Candidate) -> bool:
    return candidate.plan is not None and candidate.bound <= candidate.objective + LEAST_LEAD


class _Comparison:
    """The programmes of all candidates. Each starts from the plan that its candidate has, or else with no sailing."""

    def __init__(self, run: BargesRun) -> None:
        self._run = run
        self._separate_profits = {each: each.objective for each in run.candidates if each.plan}
        self._unfinished = {
            each: BranchAndBound(run.locked, each.service_type, start=each.plan or run.locked, run_budget=run.budget)
            for each in run.candidates
        }
        self._attempted = set[Candidate]()

    def solve_best(self, this_pass: _Pass, budget: Budget) -> None:
        """Give equal shares of the pass's time to the most promising types that are not finished."""
        count = max(budget.workers, math.ceil(this_pass.share_of_types * len(self._run.candidates)))
        chosen = sorted(self._unfinished, key=self._priority)[:count]
        if not chosen or budget.expired:
            return
        # With a worker for each type that is left, there is no reason to break off and start again.
        share = 1.0 if len(self._unfinished) <= budget.workers else this_pass.share_of_time
        self._run.report(f"Solving {len(chosen)} service types")
        budget.part(share).share([partial(self._attempt, candidate) for candidate in chosen])

    def _priority(self, candidate: Candidate) -> tuple[int, float]:
        """First those of which only the bound is known, by that. Then by their plans, but last those that cannot win.

        An attempt that was too short to make a vessel sail says nothing of its type, which may well be the best.
        """
        could_win = self._run.could_win(candidate)
        sails = candidate.plan is not None and bool(candidate.plan.roundtrips)
        if candidate not in self._attempted or (could_win and not sails):
            return 0, -candidate.bound
        if could_win:
            return 1, -candidate.objective
        return 2, -candidate.objective

    def _attempt(self, candidate: Candidate, budget: Budget) -> None:
        if budget.expired:
            return
        attempt = self._unfinished[candidate].attempt(budget)
        self._attempted.add(candidate)
        candidate.tighten(attempt.bound)
        if attempt.plan is not None:
            self._run.offer_for(candidate, attempt.plan)
        if attempt.is_final:
            del self._unfinished[candidate]

    def note_starts(self) -> None:
        """Tell for how many of a line's types the plan is still that of `separate`."""
        if not self._run.problem.is_line:
            return
        starts = self._separate_profits
        improved = sum(candidate.objective > profit + LEAST_LEAD for candidate, profit in starts.items())
        self._run.details["types_improved"] = improved
        self._run.note(
            f"Planning the empties afterwards gave a start to {len(starts):,} of the service types, "
            f"and planning them simultaneously improved on {improved:,} of those."
        )
