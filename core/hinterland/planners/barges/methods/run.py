"""One run of any barge method: the locks, the service types, and the best plan of each."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hinterland.planners.barges.measures import measures
from hinterland.planners.barges.methods import work_costs
from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.service_types import ServiceType, ServiceTypes, keeps_to, words_of
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.planner import BargesPlanner
from hinterland.planners.barges.problem import Problem
from hinterland.planners.planner import Request
from hinterland.planners.run import CheckedRun
from hinterland.planners.verdict import Verdict
from hinterland.solving.budget import gap_between
from hinterland.tables.arrays import among
from hinterland.tables.table import Tables

LEAST_LEAD = 1e-4
"""A bound must exceed a profit by this much to leave room for a better plan. Less is the solver's rounding."""
_FOR_A_FIRST_PLAN_S = 1.5
"""Spent even after Stop, since there must be a plan. It is ample for a programme with the locked services alone."""


@dataclass(eq=False)
class Candidate:
    """A service type, with the best bound and the best valid plan that are known for it."""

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
        self.locked = Plan(self.problem, _locked_rows(self.start))
        self.service_types = ServiceTypes(self.problem, self.locked.services, requested)
        self.candidates: list[Candidate] = []
        self.all_types: Candidate | None = None
        """Every service at once, which is bounded in place of the candidates if there are too many types to list."""
        if request.start is not None and keeps_to(self.start, requested):
            self.offer(request.start, is_start=True)
        self.offer(self.locked.tables)
        if self.incumbent.objective is None:
            self._complete_locks(adds_only_empties=True)
        if self.incumbent.objective is None:
            self._complete_locks(adds_only_empties=False)

    def _complete_locks(self, *, adds_only_empties: bool) -> None:
        """Add what the locked rows need to keep the rules: a line's empties, or also calls and a client's orders."""
        mip = Mip(self.locked, self.locked.services, self.budget, adds_only_empties=adds_only_empties)
        values = mip.solve(self.budget.regardless(_FOR_A_FIRST_PLAN_S)).values
        if values is not None:
            self.offer(mip.tables(values))

    def offer(self, plan: Tables, *, is_start: bool = False) -> Verdict[Plan]:
        self.budget.charge(work_costs.of_checking(sum(map(len, plan.values()))))
        return super().offer(plan, is_start=is_start)

    def offer_for(self, candidate: Candidate, plan: Tables) -> None:
        """Offer a plan as the best of all, and as the best of its service type."""
        verdict = self.offer(plan)
        if not verdict.violations and verdict.objective > candidate.objective:
            candidate.objective = verdict.objective
            candidate.plan = verdict.plan

    def could_win(self, candidate: Candidate) -> bool:
        """Whether its bound leaves room for a better plan than the best of all."""
        best = self.incumbent.objective
        to_beat = -np.inf if best is None else best + LEAST_LEAD
        return not self.incumbent.is_proven and candidate.bound > to_beat

    @property
    def covering_candidates(self) -> list[Candidate]:
        """Those that hold every plan between them, so that the highest of their bounds is a bound on all."""
        return [self.all_types] if self.all_types else self.candidates

    def prove_highest_bound(self) -> None:
        highest = max((candidate.bound for candidate in self.covering_candidates), default=-np.inf)
        best = self.incumbent.objective
        self.incumbent.prove(highest if best is None else max(highest, best))

    def record_comparison(self) -> None:
        """Put the candidates side by side in the details, the best first."""
        ranked = sorted(self.candidates, key=lambda candidate: (-candidate.objective, -candidate.bound))
        self.details["service_types"] = [self._row_of(candidate) for candidate in ranked]

    def _row_of(self, candidate: Candidate) -> dict[str, Any]:
        objective = candidate.objective if candidate.plan else None
        bound = round(max(candidate.bound, candidate.objective), 6) if np.isfinite(candidate.bound) else None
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


def _locked_rows(plan: Plan) -> Tables:
    """The locked rows of a plan, with the roundtrips that they name."""
    tables = {name: table.take(table["locked"] == "yes") for name, table in plan.tables.items()}
    named = {name for table in tables.values() for name in table["roundtrip"].tolist()}
    roundtrips = plan.roundtrip_table
    return tables | {roundtrips.name: roundtrips.take(among(roundtrips["roundtrip"], named))}
