"""A proven bound on the profit: that of the best compositions, if every block earned all that its cuts allow."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.auto.mip import CompositionMip
from hinterland.solving.budget import Budget
from hinterland.solving.highs import INFINITY
from hinterland.tables.arrays import Array, Floats, Ints


@dataclass(frozen=True)
class Cut:
    """The Lagrangian function of one family at fixed multipliers, which is linear in its wagons.

    Whatever the composition, block b earns at most constant[b] + worth[b] @ wagons.
    """

    constant: Floats
    """Per block."""
    worth: Floats
    """[block, column]"""

    def at(self, wagons: Array) -> Floats:
        """Per block."""
        return np.asarray(self.constant + self.worth @ wagons)


def lowest_cuts(cuts: Sequence[Cut], wagons: Ints, count: int) -> list[Cut]:
    """Those that are tightest at this composition."""
    return sorted(cuts, key=lambda cut: cut.at(wagons).sum())[:count]


def lagrangian_bound(model: Model, cuts: Sequence[Sequence[Cut]], budget: Budget, *, whole: bool) -> float:
    """From each family's cuts, over whole or over fractional compositions. It is infinite if time was too short."""
    mip = CompositionMip(model.fleet, whole=whole)
    programme = mip.programme
    for family, own in zip(model.families, cuts, strict=True):
        # Money is counted in typical shipments, so that HiGHS's tolerances suit any currency.
        unit = family.mean_gain
        is_open = mip.is_open[family.number]
        earnings = programme.add_columns(np.full(len(family.blocks), unit), lower=-INFINITY)
        for cut in own:
            rows = programme.add_rows(at_most=cut.constant / unit)
            programme.add_entries(rows, earnings)
            programme.add_entries(rows[:, None], mip.wagons[family.number, is_open], -cut.worth[:, is_open] / unit)
    budget.charge(work_costs.building_composition_mip(model.fleet))
    return mip.constant + model.fixed_earnings + programme.solve(budget, mip_heuristic_effort=0.0).bound
