"""The choice of compositions as a linear or integer programme. Callers add what the wagons earn."""

import numpy as np

from hinterland.planners.compositions.methods.fleet import Fleet
from hinterland.solving.highs import Programme, Solution
from hinterland.tables.arrays import Array, Floats


class Master:
    """The fleet, length, tare and requirement rules, with wagon costs, shunting and the bonus."""

    def __init__(self, fleet: Fleet, worth: Floats, least: Array, most: Array, *, whole: bool) -> None:
        self.programme = programme = Programme()
        self._open = most > 0
        family, column = np.nonzero(self._open)
        # A wagon of today's train saves its removal; those beyond that count give the saving back.
        keeps_today = self._open & (fleet.initial > least)
        gain = worth - fleet.cost + np.where(keeps_today, fleet.remove_cost, -fleet.add_cost)
        per_initial_wagon = np.where(keeps_today | ~self._open, -fleet.remove_cost, fleet.add_cost)
        self.constant = float((per_initial_wagon * fleet.initial).sum())
        """To be added to the programme's objective."""
        wagons = programme.add_columns(gain[self._open], least[self._open], most[self._open], whole=whole)
        self.wagons = np.full(fleet.shape, -1)
        """The programme's column for each family and column; -1 where there can be no wagon."""
        self.wagons[self._open] = wagons

        self.fleet_rows = programme.add_rows(at_most=fleet.available)
        programme.add_entries(self.fleet_rows[fleet.wagon_type[column]], wagons, fleet.trainsets[self._open])
        self.limit_rows = programme.add_rows(at_most=fleet.limit)
        programme.add_entries(self.limit_rows[family], wagons[:, None], fleet.size.T[column])

        crosses = keeps_today & (fleet.initial < most)
        added = programme.add_columns(-(fleet.add_cost + fleet.remove_cost)[crosses])
        beyond = programme.add_rows(at_most=fleet.initial[crosses])
        programme.add_entries(beyond, self.wagons[crosses], 1.0)
        programme.add_entries(beyond, added, -1.0)

        longest_m = np.minimum(fleet.limit[:, :2], fleet.most @ fleet.size[:2].T)
        for f, part in np.argwhere((fleet.bonus_per_m > 0) & (longest_m > fleet.bonus_above_m)):
            above_m = fleet.bonus_above_m[f, part]
            own = self._open[f]
            paid_m = programme.add_columns(fleet.bonus_per_m[f, part])
            is_long = programme.add_columns(0.0, 0, 1, whole=whole)
            within_train, only_if_long = programme.add_rows(at_most=[0.0, 0.0])
            programme.add_entries(within_train, [paid_m, is_long], [1.0, above_m])
            programme.add_entries(within_train, self.wagons[f, own], -fleet.size[part, own])
            programme.add_entries(only_if_long, [paid_m, is_long], [1.0, above_m - longest_m[f, part]])

    def wagons_in(self, solution: Solution) -> Floats | None:
        return None if solution.values is None else self.by_column(solution.values)

    def by_column(self, values: Floats) -> Floats:
        """Of values for the programme's columns, those of the wagons, as [family, column]."""
        picked = np.zeros(self.wagons.shape)
        picked[self._open] = values[self.wagons[self._open]]
        return picked
