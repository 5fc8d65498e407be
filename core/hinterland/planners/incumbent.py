"""The best solution that a method has found so far, and the best bound that it has proved."""

import math
import threading
from typing import Generic, TypeVar

from hinterland.planners.planner import AnyPlanner
from hinterland.solving.budget import Reporter

Solution = TypeVar("Solution")

ROUNDING = 1e-6
"""Sums of the same amounts in another order may differ by this much, so a smaller gain is none."""


class Incumbent(Generic[Solution]):
    """Keeps the best solution and the tightest bound, and passes every gain on as progress. Any thread may use it.

    A solution may have any form that suits a method. Objectives and bounds are those of the whole plan. Fewer broken
    rules come before a better objective, and of two equal solutions the earlier stays. A `charge` for changing the
    start counts against a solution when two are compared, and is no part of its objective.
    """

    def __init__(self, planner: AnyPlanner, report: Reporter) -> None:
        self._planner = planner
        self._report = report
        self._guard = threading.Lock()
        self._broken_rules = 0
        self._objective = math.nan
        self._charge = 0.0
        self.solution: Solution | None = None
        self.is_start = False
        """Whether the solution is the start, which nothing has beaten."""
        self.bound: float | None = None

    @property
    def objective(self) -> float | None:
        """None until there is a solution that keeps every rule."""
        return None if self.solution is None or self._broken_rules else self._objective

    @property
    def is_proven(self) -> bool:
        """Whether the bound shows that the solution is optimal. One that is charged might be matched for less."""
        return not self._charge and self._planner.proves(self.bound, self.objective)

    def would_take(self, objective: float, broken_rules: int = 0, charge: float = 0.0) -> bool:
        """Whether such a solution is better than the one held. Ask this first if building one is costly."""
        if self.solution is None:
            return True
        if broken_rules != self._broken_rules:
            return broken_rules < self._broken_rules
        return self._planner.lead(objective, self._objective) - (charge - self._charge) > ROUNDING

    def offer(
        self,
        solution: Solution,
        objective: float,
        *,
        broken_rules: int = 0,
        charge: float = 0.0,
        is_start: bool = False,
    ) -> bool:
        """Keep the solution if it is the best so far, and tell whether it was."""
        with self._guard:
            if not self.would_take(objective, broken_rules, charge):
                return False
            self.solution = solution
            self._objective = objective
            self._charge = charge
            self._broken_rules = broken_rules
            self.is_start = is_start
            self._report(objective=self.objective)
            return True

    def prove(self, bound: float) -> None:
        """Keep the bound if it is the tightest so far. An infinite one proves nothing."""
        with self._guard:
            if math.isfinite(bound) and (self.bound is None or self._planner.lead(self.bound, bound) > 0):
                self.bound = float(bound)
                self._report(bound=bound)
