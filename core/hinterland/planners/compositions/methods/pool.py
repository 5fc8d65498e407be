"""Loaded trains that have been tried, and the best choice of one per family."""

from collections.abc import Iterable, Sequence

import numpy as np

from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.model import Model
from hinterland.planners.compositions.methods.train import Train, total_profit, wagons_of
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Ints

_MOST_PER_FAMILY = 60


class Pool:
    def __init__(self, model: Model, chosen: Sequence[Train]) -> None:
        self._model = model
        self.trains: list[dict[bytes, Train]] = [{} for _ in chosen]
        self.add(chosen)
        self.chosen = list(chosen)
        """One per family, and together within the fleet."""

    def find(self, family: int, wagons: Ints) -> Train | None:
        return self.trains[family].get(wagons.tobytes())

    def add(self, trains: Iterable[Train]) -> None:
        for train in trains:
            own = self.trains[train.family.number]
            known = own.pop(train.wagons.tobytes(), None)
            own[train.wagons.tobytes()] = train if known is None else known.merged(train)

    def choose(self, budget: Budget) -> None:
        """Set partitioning under the fleet limits, started from the present choice."""
        fleet = self._model.fleet
        self.chosen = [own[train.wagons.tobytes()] for own, train in zip(self.trains, self.chosen, strict=True)]
        self.add(self.chosen)
        for own in self.trains:  # The oldest go first.
            for key in list(own)[:-_MOST_PER_FAMILY]:
                del own[key]
        trains = [train for own in self.trains for train in own.values()]
        if len(trains) == len(self.chosen):
            return
        family = np.array([train.family.number for train in trains])
        gains = np.array([train.profit - self.chosen[train.family.number].profit for train in trains])
        programme = Programme()
        picks = programme.add_columns(gains, 0, 1, whole=True)
        programme.add_entries(programme.add_rows(at_least=np.ones(len(self.chosen)), at_most=1)[family], picks)
        needed = np.array([train.wagons for train in trains]) * fleet.trainsets[family]
        programme.add_entries(programme.add_rows(at_most=fleet.available)[fleet.wagon_type], picks[:, None], needed)
        present = np.array([train is self.chosen[train.family.number] for train in trains], dtype=np.float64)
        budget.charge(effort.PROGRAMME)
        values = programme.solve(budget, gap=0.01, start=present).values
        if values is not None:
            picked = [trains[index] for index in np.flatnonzero(values > 0.5)]
            if total_profit(picked) > total_profit(self.chosen) and fleet.is_feasible(wagons_of(self._model, picked)):
                self.chosen = picked
