"""A diving heuristic, which gives branch and bound a good start where HiGHS would need seconds to find one."""

import numpy as np

from hinterland.planners.barges.methods.mip import INTEGRALITY, Mip
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Relaxation
from hinterland.tables.arrays import Floats, Ints


def dive_for_better(mip: Mip, design: Floats, budget: Budget) -> Floats:
    """The design that a dive ends in, if that beats the given one and is found in time; and else the given one.

    The dive solves the linear relaxation, fixes one fractional binary on the side where the relaxation is worth more,
    and solves again, until none is left. It never goes back. Designs are values of `Mip.design_columns`.
    """
    if not mip.voyages:
        return design
    with_given_design = Relaxation(mip.programme)
    with_given_design.fix(mip.design_columns, design)
    to_beat, _ = with_given_design.solve(budget)

    coarse_to_fine = [
        np.array([voyage.sails for voyage in mip.voyages]),
        np.concatenate([voyage.reaches for voyage in mip.voyages]),
        np.concatenate([voyage.shapes for voyage in mip.voyages]),
        np.concatenate([voyage.calls for voyage in mip.voyages]),
    ]
    lp = Relaxation(mip.programme)
    worth, values = lp.solve(budget)
    while values is not None and worth > to_beat:
        column = _next_to_fix(coarse_to_fine, values)
        if column is None:
            return values[mip.design_columns].round()
        worth, values = _fix_on_better_side(lp, column, budget)
    return design


def _next_to_fix(groups: list[Ints], values: Floats) -> int | None:
    """In the first group that has fractional columns, the largest of them."""
    for columns in groups:
        fractional = columns[np.abs(values[columns] - values[columns].round()) > INTEGRALITY]
        if len(fractional):
            return int(fractional[values[fractional].argmax()])
    return None


def _fix_on_better_side(lp: Relaxation, column: int, budget: Budget) -> tuple[float, Floats | None]:
    """Return the optimum of the relaxation on that side, and its values."""
    columns = np.array([column])
    lp.fix(columns, np.zeros(1))
    worth_at_0, values_at_0 = lp.solve(budget)
    lp.fix(columns, np.ones(1))
    worth_at_1, values_at_1 = lp.solve(budget, above=worth_at_0)
    if worth_at_1 >= worth_at_0:
        return worth_at_1, values_at_1
    lp.fix(columns, np.zeros(1))
    return worth_at_0, values_at_0
