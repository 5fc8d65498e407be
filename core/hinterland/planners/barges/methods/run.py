"""One run of any barge method: the locks, the service types, and the best plan of each."""

import threading
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from hinterland.planners.barges.alignment import on_days_of, with_sea_calls_of, with_vessels_of
from hinterland.planners.barges.measures import measures
from hinterland.planners.barges.methods import work_costs
from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.obligations import Obligations, kept_of
from hinterland.planners.barges.methods.service_types import ServiceType, ServiceTypes, keeps_to, words_of
from hinterland.planners.barges.past import waiting_rows
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.planner import BargesPlanner
from hinterland.planners.barges.problem import Problem
from hinterland.planners.barges.writing import with_additions
from hinterland.planners.planner import Outcome, Request
from hinterland.planners.run import CheckedRun
from hinterland.planners.verdict import Verdict
from hinterland.solving.budget import gap_between
from hinterland.tables.table import Tables

LEAST_LEAD = 1e-4
"""A bound must exceed a profit by this much to leave room for a better plan. Less is the solver's rounding."""
FOR_A_FIRST_PLAN_S = 1.5
"""Spent even after Stop, since there must be a plan. It is ample for a programme with the locked services alone."""
_SHORTFALL_PER_BROKEN_RULE = 10**12
"""Any shortfall is better than a plan that cannot be sailed."""


@dataclass(eq=False)
class Candidate:
    """A service type, with the best bound and the best valid plan that are known for it.

    `objective` and `bound` are less the penalty for any shortfall, and a solution with one is no `plan`.
    """

    service_type: ServiceType
    bound: float = np.inf
    objective: float = -np.inf
    plan: Plan | None = None

    def tighten(self, bound: float) -> None:
        self.bound = min(self.bound, bound)


class BargesRun(CheckedRun[Problem, Plan]):
    """It begins with a plan that keeps the locks, if there is one: the start, or the locked rows with what they need.

    A method lists the service types that it looks at in `candidates`, and offers each plan for its candidate.
    """

    def __init__(self, request: Request[Problem]) -> None:
        super().__init__(BargesPlanner(), request)
        requested = self.parameters["barge_service"]
        self.locked = kept_of(self.start)
        """The locked rows and the past."""
        self.obligations = Obligations(self.locked)
        self._faults_of_the_past = self.obligations.faults_of_the_past()
        self._guard = threading.Lock()
        self.best_worth: float | None = None
        """The highest profit so far, less the penalty for any shortfall. It is what a programme must beat."""
        self.service_types = ServiceTypes(self.problem, self.locked.services, requested)
        self.candidates: list[Candidate] = []
        self.all_types: Candidate | None = None
        """Every service at once, which is bounded in place of the candidates if there are too many types to list."""
        if request.start is not None and keeps_to(self.start, requested):
            self.offer(request.start, is_start=True)
        self.offer(self.locked.tables)
        if not self.is_update:
            self.ensure_a_plan()

    @property
    def is_update(self) -> bool:
        """Whether the start has anything to lose, at a cost. Its repair is then a better first plan than its locks."""
        return bool(self.change_cost and (self.start.roundtrips or self.start.trucked_empties))

    def ensure_a_plan(self) -> None:
        if self.incumbent.objective is None:
            self._complete_locks(adds_only_empties=True)
        if self.incumbent.objective is None:
            self._complete_locks(adds_only_empties=False)

    def _complete_locks(self, *, adds_only_empties: bool) -> None:
        """Add what the locked rows need to keep the rules: a line's empties, or also calls and a client's orders."""
        mip = Mip(self.locked, self.locked.services, self.budget, adds_only_empties=adds_only_empties)
        values = mip.solve(self.budget.regardless(FOR_A_FIRST_PLAN_S)).values
        if values is not None:
            self.offer(mip.tables(values))

    def offer(self, plan: Tables, *, is_start: bool = False) -> Verdict[Plan]:
        return self._offered(plan, is_start=is_start)[0]

    def _offered(self, plan: Tables, *, is_start: bool = False) -> tuple[Verdict[Plan], float]:
        """The verdict, and the profit less the penalty. That is minus infinity if the future breaks another rule."""
        self.budget.charge(work_costs.of_checking(sum(map(len, plan.values()))))
        if self.start.trucked_empties and not is_start:
            plan = self._with_trucks_on_their_days(plan)
        verdict = self.planner.judge(self.problem, plan)
        shortfall = self.obligations.shortfall(verdict.plan)
        others = self.obligations.beyond_shortfall(verdict)
        broken = sum(finding.message not in self._faults_of_the_past for finding in others)
        self.incumbent.offer(
            plan,
            verdict.objective,
            broken_rules=_SHORTFALL_PER_BROKEN_RULE * broken + shortfall,
            charge=self.planner.charge_for(self.request, plan),
            is_start=is_start,
        )
        if broken:
            return verdict, -np.inf
        worth = verdict.objective - self.obligations.penalty * shortfall
        with self._guard:
            self.best_worth = worth if self.best_worth is None else max(worth, self.best_worth)
        return verdict, worth

    def _with_trucks_on_their_days(self, tables: Tables) -> Tables:
        """The trucks that a method has added come after the kept rows. They get the days that they had in the start."""
        plan = Plan(self.problem, tables)
        added = [truck for truck in plan.trucked_empties if truck.load.row >= len(self.locked.cargo_table)]
        cargo = plan.cargo_table.without([truck.load.row for truck in added])
        return with_additions(Plan(self.problem, plan.tables | {cargo.name: cargo}), [], on_days_of(self.start, added))

    def offer_for(self, candidate: Candidate, plan: Tables) -> None:
        """Offer a plan as the best of all, and as the best of its service type."""
        verdict, worth = self._offered(plan)
        if worth > candidate.objective:
            candidate.objective = worth
            candidate.plan = verdict.plan if worth == verdict.objective else None

    def tables_of(self, solution: Tables) -> Tables:
        if not self.start.roundtrips or self.incumbent.is_start:
            return solution
        tables = with_vessels_of(self.start, Plan(self.problem, solution), self.service_types.interchangeable)
        return with_sea_calls_of(self.start, Plan(self.problem, tables))

    def outcome(self, alternatives: Mapping[str, Tables] | None = None) -> Outcome:
        if self._faults_of_the_past:
            self.note("What left before now breaks a rule. It stays as it is, and the rest was planned around it.")
        if self.obligations.shortfall(self.best_plan()):
            self.note("No plan was found that keeps every rule. This one comes nearest, and its broken rules say why.")
        if waiting_rows(self.start).sum() > waiting_rows(self.locked).sum():
            self.note("Some cargo that was waiting for a roundtrip can no longer sail on it, and goes by truck.")
        return super().outcome(alternatives)

    def could_win(self, candidate: Candidate) -> bool:
        """Whether its bound leaves room for a better plan than the best of all."""
        best = self.best_worth
        to_beat = -np.inf if best is None else best + LEAST_LEAD
        return not self.incumbent.is_proven and candidate.bound > to_beat

    @property
    def covering_candidates(self) -> list[Candidate]:
        """Those that hold every plan between them, so that the highest of their bounds is a bound on all."""
        return [self.all_types] if self.all_types else self.candidates

    def prove_highest_bound(self) -> None:
        highest = max((candidate.bound for candidate in self.covering_candidates), default=-np.inf)
        best = self.incumbent.objective
        if best is not None:
            self.incumbent.prove(max(highest, best))
        elif not self._may_fall_short:
            self.incumbent.prove(highest)

    @property
    def _may_fall_short(self) -> bool:
        return bool(self.obligations.is_owed.any() or self.problem.cycle.past_periods)

    def record_comparison(self) -> None:
        """Put the candidates side by side in the details, the best first."""
        ranked = sorted(self.candidates, key=lambda candidate: (-candidate.objective, -candidate.bound))
        self.details["service_types"] = [self._row_of(candidate) for candidate in ranked]

    def record_only(self, plan: Plan) -> None:
        """In place of a comparison, for a run that has tried no other service type than this plan's."""
        if plan.services and self.incumbent.objective is not None:
            self.candidates = [Candidate(tuple(plan.services), objective=self.incumbent.objective, plan=plan)]
        self.record_comparison()

    def _row_of(self, candidate: Candidate) -> dict[str, Any]:
        objective = candidate.objective if candidate.plan else None
        has_bound = np.isfinite(candidate.bound) and (candidate.plan is not None or not self._may_fall_short)
        bound = round(max(candidate.bound, candidate.objective), 6) if has_bound else None
        row: dict[str, Any] = {
            "service": words_of(self.problem, candidate.service_type),
            "objective": objective,
            "bound": bound,
            "gap": gap_between(objective, bound),
        }
        if candidate.plan:
            row["weekly_objective"] = candidate.objective / self.problem.cycle.weeks
            row |= measures(candidate.plan, candidate.service_type)
        return row
