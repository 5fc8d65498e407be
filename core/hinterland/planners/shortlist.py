"""The best plan that a method has found so far, by the checker's word."""

import threading
from collections.abc import Mapping
from typing import Any, Generic

from hinterland.planners.planner import Outcome, Planner, Problem, Request
from hinterland.planners.verdict import Verdict
from hinterland.tables.table import Tables


class Shortlist(Generic[Problem]):
    """It passes every gain on as progress. Any thread may use it."""

    def __init__(self, planner: Planner[Problem, Any], request: Request[Problem]) -> None:
        self._planner = planner
        self._request = request
        self.budget = request.budget
        self._sign = -1 if planner.maximises else 1
        self._guard = threading.Lock()
        self.plan: Tables | None = None
        self.verdict: Verdict[Any] | None = None
        self.bound: float | None = None

    @property
    def objective(self) -> float | None:
        """None until there is a plan that keeps every rule."""
        return None if self.verdict is None or self.verdict.violations else self.verdict.objective

    @property
    def is_proven(self) -> bool:
        return self._planner.proves(self.bound, self.objective)

    def offer(self, plan: Tables) -> Verdict[Any]:
        """Fewer broken rules come before a better objective, and of two equal plans the earlier stays."""
        verdict = self._planner.judge(self._request.problem, plan)
        with self._guard:
            if self.verdict is None or self._rank(verdict) < self._rank(self.verdict):
                self.plan = plan
                self.verdict = verdict
                self._request.report(objective=self.objective)
        return verdict

    def prove(self, bound: float) -> None:
        with self._guard:
            if abs(bound) < float("inf") and (self.bound is None or self._sign * (bound - self.bound) > 0):
                self.bound = float(bound)
                self._request.report(bound=bound)

    def outcome(self, details: Mapping[str, Any] | None = None) -> Outcome:
        return Outcome(self.plan, self.bound, details=details or {})

    def _rank(self, verdict: Verdict[Any]) -> tuple[int, float]:
        return len(verdict.violations), self._sign * verdict.objective
