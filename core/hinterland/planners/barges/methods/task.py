"""A request as all methods see it: the locks, the service types, and the best plan of each."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hinterland.planners.barges import report
from hinterland.planners.barges.methods import work
from hinterland.planners.barges.methods.fleets import Fleet, Fleets, keeps_to, words_of
from hinterland.planners.barges.methods.model import Model
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.planner import BargesPlanner
from hinterland.planners.barges.problem import Problem
from hinterland.planners.planner import Request
from hinterland.planners.shortlist import Shortlist
from hinterland.planners.verdict import Verdict
from hinterland.solving.budget import Budget, gap_between
from hinterland.tables.arrays import among
from hinterland.tables.table import Tables

_FOR_A_FIRST_PLAN_S = 1.5


@dataclass(eq=False)
class Candidate:
    fleet: Fleet
    bound: float = np.inf
    objective: float = -np.inf
    verdict: Verdict[Plan] | None = None


class Task(Shortlist[Problem]):
    def __init__(self, request: Request[Problem]) -> None:
        super().__init__(BargesPlanner(), request)
        self.problem = request.problem
        self.start = Plan(request.problem, request.start or {})
        self.locked = Plan(self.problem, _locked_rows(self.start))
        self.fleets = Fleets(self.problem, self.locked.services, request.parameters["barge_service"])
        self.candidates: list[Candidate] = []
        self.rest: Candidate | None = None
        """All service types as one, if there are too many to list."""
        if request.start is not None and keeps_to(self.start, request.parameters["barge_service"]):
            self.offer(request.start)
        self.offer(self.locked.tables)
        if self.objective is None:
            self._complete_locks()

    def _complete_locks(self) -> None:
        """There must be a plan even if Stop has been pressed."""
        for is_closed in (True, False):
            if self.objective is None:
                model = Model(self.locked, tuple(self.locked.services), self.budget, is_closed=is_closed)
                values, _ = model.solve(self.budget.regardless(_FOR_A_FIRST_PLAN_S))
                if values is not None:
                    self.offer(model.tables(values))

    def offer(self, plan: Tables) -> Verdict[Plan]:
        self.budget.charge(work.of_judging(sum(map(len, plan.values()))))
        return super().offer(plan)

    def offer_for(self, candidate: Candidate, plan: Tables) -> None:
        verdict = self.offer(plan)
        if not verdict.violations and verdict.objective > candidate.objective:
            candidate.objective = verdict.objective
            candidate.verdict = verdict

    def could_win(self, candidate: Candidate) -> bool:
        return not self.is_proven and candidate.bound > (-np.inf if self.objective is None else self.objective + 1e-4)

    def relax(self, candidate: Candidate, model: Model, budget: Budget) -> None:
        solution = model.programme.relaxed(budget)
        candidate.bound = min(candidate.bound, -np.inf if solution.is_infeasible else solution.bound + model.constant)

    @property
    def to_bound(self) -> list[Candidate]:
        return [self.rest] if self.rest else self.candidates

    def prove_highest(self) -> None:
        highest = max((each.bound for each in self.to_bound), default=-np.inf)
        self.prove(highest if self.objective is None else max(highest, self.objective))

    def comparison(self) -> list[dict[str, Any]]:
        """The service types, the best first."""
        rows = []
        for each in sorted(self.candidates, key=lambda each: (-each.objective, -each.bound)):
            objective = each.verdict.objective if each.verdict else None
            bound = round(max(each.bound, each.objective), 6) if np.isfinite(each.bound) else None
            row = {
                "service": words_of(self.problem, each.fleet),
                "objective": objective,
                "bound": bound,
                "gap": gap_between(objective, bound),
            }
            if each.verdict:
                row |= {
                    "weekly_objective": each.objective / self.problem.cycle.weeks,
                    **report.measures(each.verdict.plan),
                }
            rows.append(row)
        return rows


def _locked_rows(plan: Plan) -> Tables:
    """With the roundtrips that they name."""
    tables = {name: table.take(table["locked"] == "yes") for name, table in plan.tables.items()}
    named = {name for table in tables.values() for name in table["roundtrip"].tolist()}
    return tables | {
        plan.roundtrip_table.name: plan.roundtrip_table.take(among(plan.roundtrip_table["roundtrip"], named))
    }
