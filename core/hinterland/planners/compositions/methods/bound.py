"""A proven bound on the profit: the best compositions if every block earned all that its cuts allow."""

from collections.abc import Sequence

import numpy as np

from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.master import Master
from hinterland.planners.compositions.methods.model import Model
from hinterland.planners.compositions.methods.prices import Cut
from hinterland.solving.budget import Budget
from hinterland.solving.highs import INFINITY


def bounding_master(model: Model, cuts: Sequence[Sequence[Cut]], *, whole: bool) -> Master:
    fleet = model.fleet
    master = Master(fleet, np.zeros(fleet.shape), fleet.least, fleet.most, whole=whole)
    master.constant += sum(family.fixed_earnings for family in model.families)
    programme = master.programme
    for family, own in zip(model.families, cuts, strict=True):
        # Money is counted in typical shipments, so that HiGHS's tolerances suit any currency.
        unit = family.mean_gain
        has_column = master.wagons[family.number] >= 0
        earnings = programme.add_columns(np.full(len(family.blocks), unit), lower=-INFINITY)
        for cut in own:
            rows = programme.add_rows(at_most=cut.constant / unit)
            programme.add_entries(rows, earnings)
            programme.add_entries(
                rows[:, None], master.wagons[family.number, has_column], -cut.worth[:, has_column] / unit
            )
    return master


def prove(model: Model, cuts: Sequence[Sequence[Cut]], budget: Budget, *, whole: bool) -> float:
    """Infinite if the time was too short."""
    master = bounding_master(model, cuts, whole=whole)
    budget.charge(effort.building_master(model.fleet))
    return master.constant + master.programme.solve(budget, mip_heuristic_effort=0.0).bound
