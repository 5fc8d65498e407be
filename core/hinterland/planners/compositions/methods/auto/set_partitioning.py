"""A pool of loaded trains, and the best choice of one per family by set partitioning."""

from collections.abc import Iterable

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.train import Train, Trains, total_profit, wagons_of
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Ints

_MOST_PER_FAMILY = 60
"""It keeps the programme small enough to be solved after every step of the search."""
_GAP = 0.01
"""Of the gain over the present choice, which is small beside the profit."""


class Pool:
    def __init__(self, model: Model, chosen: Trains) -> None:
        self._model = model
        self.trains: list[dict[bytes, Train]] = [{} for _ in chosen]
        """Per family and composition, the best loading so far. The most recently tried comes last."""
        self.add(chosen)
        self.chosen = list(chosen)
        """One per family, and together within the fleet."""

    def find(self, family: int, wagons: Ints) -> Train | None:
        return self.trains[family].get(wagons.tobytes())

    def add(self, trains: Iterable[Train]) -> None:
        for train in trains:
            own = self.trains[train.family.number]
            key = train.wagons.tobytes()
            known = own.pop(key, None)
            own[key] = train if known is None else known.merged(train)

    def choose(self, budget: Budget) -> None:
        """Update `chosen`, which never gets worse."""
        self.chosen = [own[train.wagons.tobytes()] for own, train in zip(self.trains, self.chosen, strict=True)]
        self.add(self.chosen)  # As the most recent, they are not forgotten.
        for own in self.trains:
            for oldest in list(own)[:-_MOST_PER_FAMILY]:
                del own[oldest]
        trains = [train for own in self.trains for train in own.values()]
        if len(trains) == len(self.chosen):
            return
        picked = self._best_partition(trains, budget)
        is_better = total_profit(picked) > total_profit(self.chosen)
        if is_better and self._model.fleet.is_feasible(wagons_of(self._model, picked)):
            self.chosen = picked

    def _best_partition(self, trains: list[Train], budget: Budget) -> list[Train]:
        fleet = self._model.fleet
        family = np.array([train.family.number for train in trains])
        gains = np.array([train.profit - self.chosen[train.family.number].profit for train in trains])
        wagons_needed = np.array([train.wagons for train in trains]) * fleet.trainsets[family]
        is_chosen = np.array([train is self.chosen[train.family.number] for train in trains], dtype=np.float64)

        programme = Programme()
        picks = programme.add_columns(gains, 0, 1, whole=True)
        one_per_family = programme.add_rows(at_least=np.ones(len(self.chosen)), at_most=1)
        programme.add_entries(one_per_family[family], picks)
        within_fleet = programme.add_rows(at_most=fleet.available)
        programme.add_entries(within_fleet[fleet.wagon_type], picks[:, None], wagons_needed)
        budget.charge(work_costs.PROGRAMME)
        values = programme.solve(budget, gap=_GAP, start=is_chosen).values
        if values is None:
            return self.chosen
        return [trains[index] for index in np.flatnonzero(values > 0.5)]
