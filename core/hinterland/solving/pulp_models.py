"""Solves a PuLP model with HiGHS, under a budget and from a start, on PuLP 3 and 4 alike."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pulp

from hinterland.solving.budget import Budget
from hinterland.solving.highs_runs import USUAL_OPTIONS, checked, has_solution, run_within, set_options


def minimise(model: Any, budget: Budget, start: Mapping[str, float]) -> dict[str, float] | None:
    """The values by variable name; None if nothing was found in time. `start` need only name what is not 0."""
    solver = _Solver(budget, start)
    model.solve(solver)
    return solver.values


class _Solver(pulp.HiGHS):  # type: ignore[misc]
    """PuLP's own status is no guide: version 3 calls a run optimal that was cut short without a solution."""

    def __init__(self, budget: Budget, start: Mapping[str, float]) -> None:
        super().__init__(msg=False)
        self._budget = budget
        self._start = start
        self.values: dict[str, float] | None = None

    def callSolver(self, model: Any, **_: Any) -> None:
        highs = model.solverModel
        names = [variable.name for variable in model.variables()]
        set_options(highs, **USUAL_OPTIONS, mip_rel_gap=0.0)
        start = np.array([self._start.get(name, 0.0) for name in names])
        checked(highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start), "take a start")
        run_within(highs, self._budget)
        if has_solution(highs):
            self.values = dict(zip(names, highs.getSolution().col_value, strict=True))
