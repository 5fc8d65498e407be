"""From a line's solution with TEU in fractions to a plan."""

from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.run import LEAST_LEAD, BargesRun, Candidate
from hinterland.tables.arrays import Floats

_FOR_ROUNDING_S = 0.5
"""Spent even after Stop, since what a search has found would otherwise be lost. Few columns are left open."""
_EXACT_SHARE = 0.01
_LONGEST_EXACT_S = 0.5
"""Solving for all cargo again gains only what rounding lost, which is a few TEU."""


def offer_with_whole_teu(run: BargesRun, candidate: Candidate, mip: Mip, values: Floats, *, promise: float) -> None:
    """Round the solution. If its design promises the best profit of all, also solve for its best whole cargo."""
    rounded = mip.rounded(values, run.budget.regardless(_FOR_ROUNDING_S))
    if rounded is not None:
        run.offer_for(candidate, mip.tables(rounded))

    best = run.best_worth
    if best is None or promise > best + LEAST_LEAD:
        budget = run.budget.part(_EXACT_SHARE, at_most=_LONGEST_EXACT_S)
        exact = mip.solve(budget, above=best, design=values[mip.design_columns].round()).values
        if exact is not None:
            run.offer_for(candidate, mip.tables(exact))
