"""The choice of compositions as a linear or integer programme. Callers add what the wagons earn."""

import numpy as np

from hinterland.planners.compositions.methods.fleet import Fleet
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Array, Bools, Floats

WAGON_TOLERANCE = 1e-9
"""A fractional count this near to a value is taken to be that value."""


class CompositionMip:
    """The fleet, length, tare and requirement rules, with wagon costs, shunting and the long-train bonus."""

    def __init__(
        self,
        fleet: Fleet,
        *,
        whole: bool,
        worth: Floats | float = 0.0,
        least: Array | None = None,
        most: Array | None = None,
    ) -> None:
        """Each wagon earns its `worth`. `least` and `most` narrow the fleet's own ranges. All are [family, column]."""
        least = fleet.least if least is None else least
        most = fleet.most if most is None else most
        self.programme = programme = Programme()
        self.is_open = most > 0
        """[family, column]: whether there can be a wagon."""
        family, column = np.nonzero(self.is_open)

        # A wagon of today's train saves its removal. `_add_shunting` takes that back from those beyond today's count.
        saves_removal = self.is_open & (fleet.initial > least)
        gain = worth - fleet.cost + np.where(saves_removal, fleet.remove_cost, -fleet.add_cost)
        per_initial_wagon = np.where(saves_removal | ~self.is_open, -fleet.remove_cost, fleet.add_cost)
        self.constant = float((per_initial_wagon * fleet.initial).sum())
        """To be added to the programme's objective."""
        wagons = programme.add_columns(gain[self.is_open], least[self.is_open], most[self.is_open], whole=whole)
        self.wagons = np.full(fleet.shape, -1)
        """[family, column]: the programme's variable, where that is open."""
        self.wagons[self.is_open] = wagons

        self.fleet_rows = programme.add_rows(at_most=fleet.available)
        programme.add_entries(self.fleet_rows[fleet.wagon_type[column]], wagons, fleet.trainsets[self.is_open])
        self.limit_rows = programme.add_rows(at_most=fleet.limit)
        programme.add_entries(self.limit_rows[family], wagons[:, None], fleet.size.T[column])
        self._add_shunting(fleet, saves_removal & (fleet.initial < most))
        self._add_bonuses(fleet, whole)

    def _add_shunting(self, fleet: Fleet, may_cross: Bools) -> None:
        """For the counts that may end on either side of today's."""
        programme = self.programme
        added = programme.add_columns(-(fleet.add_cost + fleet.remove_cost)[may_cross])
        rows = programme.add_rows(at_most=fleet.initial[may_cross])
        programme.add_entries(rows, self.wagons[may_cross], 1.0)
        programme.add_entries(rows, added, -1.0)

    def _add_bonuses(self, fleet: Fleet, whole: bool) -> None:
        """A bonus is convex in the length, so it needs a binary variable that says whether the threshold is passed."""
        programme = self.programme
        longest_m = np.minimum(fleet.max_length_m, fleet.most @ fleet.length_m.T)
        for family, part in np.argwhere((fleet.bonus_per_m > 0) & (longest_m > fleet.bonus_above_m)):
            threshold_m = fleet.bonus_above_m[family, part]
            is_open = self.is_open[family]
            paid_m = programme.add_columns(fleet.bonus_per_m[family, part])
            is_long = programme.add_columns(0.0, 0, 1, whole=whole)
            within_train, only_if_long = programme.add_rows(at_most=[0.0, 0.0])
            programme.add_entries(within_train, [paid_m, is_long], [1.0, threshold_m])
            programme.add_entries(within_train, self.wagons[family, is_open], -fleet.length_m[part, is_open])
            programme.add_entries(only_if_long, [paid_m, is_long], [1.0, threshold_m - longest_m[family, part]])

    def by_column(self, values: Floats) -> Floats:
        """Of values for all of the programme's variables, those of the wagons, as [family, column]."""
        picked = np.zeros(self.wagons.shape)
        picked[self.is_open] = values[self.wagons[self.is_open]]
        return picked
