"""Solves one of the thesis's programmes for one service type, in as many attempts as there is time for."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.published.diving import dive_for_better
from hinterland.planners.barges.methods.service_types import ServiceType
from hinterland.planners.barges.plan import Plan
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats
from hinterland.tables.table import Tables

_WITH_FIXED_DESIGN_S = 0.5
"""For valuing a start, or for rounding. Both take a moment, and without either an attempt could end with no plan."""
_LEAST_FOR_A_DIVE_S = 1.0
"""A dive that is cut short gives nothing, so it may outlast its attempt by this much, though never the whole run."""


class Attempt(NamedTuple):
    plan: Tables | None
    bound: float
    is_final: bool
    """Whether the plan is optimal, or there is none."""


class BranchAndBound:
    """Each attempt starts from the best solution of the one before, and the first from the calls of a given plan.

    An operator's orders are binary, as in (3.19). A line's are continuous, as in (3.38), but a plan needs whole TEU. So
    a line's programme is first solved with fractions, which are rounded; and only once that is optimal, with whole TEU.
    With fractions, a dive may replace the given calls by better ones.
    """

    def __init__(
        self,
        locked: Plan,
        service_type: ServiceType,
        start: Plan,
        run_budget: Budget,
        *,
        loaded_only: bool = False,
        adds_only_empties: bool = False,
    ) -> None:
        self._locked = locked
        self._service_type = service_type
        self._start = start
        self._run_budget = run_budget
        self._loaded_only = loaded_only
        self._adds_only_empties = adds_only_empties
        self._has_fractions = locked.problem.is_line
        self._values: Floats | None = None
        """The best solution of the programme that is solved next."""

    def attempt(self, budget: Budget) -> Attempt:
        whole = self._mip(budget, whole_teu=True)
        bound = np.inf
        if self._has_fractions:
            bound = self._improve(self._mip(budget, whole_teu=False), budget)
            is_cut_short = budget.expired
            rounded = self._rounded(whole, budget.regardless(_WITH_FIXED_DESIGN_S))
            if is_cut_short:
                return Attempt(None if rounded is None else whole.tables(rounded), bound, is_final=False)
            self._has_fractions = False
            self._values = rounded
        bound = min(bound, self._improve(whole, budget))
        plan = None if self._values is None else whole.tables(self._values)
        return Attempt(plan, bound, is_final=not budget.expired)

    def _mip(self, budget: Budget, *, whole_teu: bool) -> Mip:
        """It is built anew each time, since those of all types together could fill the memory."""
        return Mip(
            self._locked,
            self._service_type,
            budget,
            whole_teu=whole_teu,
            loaded_only=self._loaded_only,
            adds_only_empties=self._adds_only_empties,
        )

    def _improve(self, mip: Mip, budget: Budget) -> float:
        """Solve from the best solution so far, keep what comes out, and return the bound."""
        if self._values is None:
            design = mip.design_of(self._start)
            if self._has_fractions:
                for_dive = self._run_budget.part(at_most=max(budget.left, _LEAST_FOR_A_DIVE_S))
                design = dive_for_better(mip, design, for_dive)
            self._values = mip.solve(budget.fresh(_WITH_FIXED_DESIGN_S), design=design).values
        values, bound = mip.solve(budget, start=self._values)
        if values is not None:
            self._values = values
        return bound

    def _rounded(self, whole: Mip, budget: Budget) -> Floats | None:
        """The best solution with whole TEU. If no rounding keeps the rules, its calls get their cargo anew."""
        if self._values is None:
            return None
        rounded = whole.rounded(self._values, budget)
        if rounded is None:
            return whole.solve(budget, design=self._values[whole.design_columns].round()).values
        return rounded
