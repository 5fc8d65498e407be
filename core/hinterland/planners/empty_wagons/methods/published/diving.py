"""A first solution of a large programme, by diving from its linear relaxation.

HiGHS adds cuts for a minute before it has a useful solution to a full-size week. The dive uses nothing but the
programme itself, like the heuristics that are built into a solver.
"""

from dataclasses import replace

import numpy as np

from hinterland.planners.empty_wagons.methods.mip import Model
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Relaxation, Solution

_FEWEST_COLUMNS = 2000
"""On a smaller model HiGHS finds solutions sooner by itself."""
_SHARE_ROUNDED = 0.2
"""Of the fractional counts, in each round. The wagons then gather on the trains that are paid for, and empty others."""
_FEWEST_ROUNDED = 10
_DIVING_SHARE = 0.85
"""Of the budget. After that all counts are rounded up at once, so that there is a plan in time."""
_WHOLE_WITHIN = 1e-6
_GAP = 1e-3
"""For the whole wagons on the trains that the dive has chosen."""


def dive(model: Model, budget: Budget) -> Solution | None:
    """Round the numbers of trains and reclassifications up, the fullest first, and let the wagons follow each time.

    The solution's bound is that of the relaxation. It has no values if the dive fails or the budget ends it.
    """
    programme = model.programme
    if programme.column_count < _FEWEST_COLUMNS:
        return None
    relaxation = Relaxation(programme)
    bound, values = relaxation.solve(budget)
    if values is None:
        return None

    overflow = model.overflow_columns.ravel()
    no_overflow = np.zeros(len(overflow))
    relaxation.fix(overflow, no_overflow)
    counts = model.count_columns
    while True:
        _, values = relaxation.solve(budget)
        if values is None:
            return Solution(None, -np.inf, bound, optimal=False, duals=np.zeros(0), reduced_gains=np.zeros(0))
        rounded_up = np.ceil(values[counts] - _WHOLE_WITHIN)
        unused = rounded_up - values[counts]
        fractional = np.flatnonzero(unused > _WHOLE_WITHIN)
        if not len(fractional) or budget.used_share > _DIVING_SHARE:
            break
        fullest_first = fractional[np.argsort(unused[fractional], kind="stable")]
        chosen = fullest_first[: max(_FEWEST_ROUNDED, int(_SHARE_ROUNDED * len(fractional)))]
        relaxation.fix(counts[chosen], rounded_up[chosen])

    fixed = np.append(counts, overflow), np.append(rounded_up, no_overflow)
    return replace(programme.solve(budget, gap=_GAP, fixed=fixed, in_subprocess=True), bound=bound, optimal=False)
