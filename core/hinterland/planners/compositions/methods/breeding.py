"""Crossover and mutation of whole plans (4.3.2 and 4.3.3)."""

from collections.abc import Sequence

import numpy as np

from hinterland.planners.compositions.methods.construction import WORTH_HAVING
from hinterland.planners.compositions.methods.draft import Draft
from hinterland.planners.compositions.methods.train import Train, wagons_of
from hinterland.planners.compositions.methods.wagon_loaders import WagonLoader, load_wanted
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints

_MOST_ATTEMPTS = 200


class _Heir:
    """One family of a child, and the wagon groups of both parents that it has not taken yet."""

    def __init__(self, one: Train, other: Train) -> None:
        self.draft = Draft(Train.empty(one.model, one.family, one.model.fleet.least[one.family.number]))
        self._columns = np.concatenate([one.lineup[0], other.lineup[0]])
        self._loads = np.concatenate([one.loads, other.loads], axis=1).swapaxes(0, 1)
        self._is_left = np.ones(len(self._columns), dtype=bool)

    def take_required(self) -> None:
        """Algorithm 9. The required wagons are there already, and get the loads of the best groups."""
        filled = np.zeros_like(self.draft.wagons)
        while len(groups := np.flatnonzero(self._is_left & (filled < self.draft.wagons)[self._columns])):
            columns = self._columns[groups]
            trials = self.draft.retrials(columns, filled[columns])
            load_wanted(self.draft, trials, self._loads[groups])
            best = int(trials.gains.argmax())
            self.draft.accept((int(columns[best]), int(filled[columns[best]])), trials, best)
            filled[columns[best]] += 1
            self._is_left[groups[best]] = False

    def find_best(self, spare: Ints, per_wagon: bool) -> float:
        """The score of the best group that can be added, tare included."""
        groups = np.flatnonzero(self._is_left & np.isin(self._columns, self.draft.addable(spare)))
        if not len(groups):
            return -np.inf
        self._trials = self.draft.trials(self._columns[groups])
        load_wanted(self.draft, self._trials, self._loads[groups])
        scores = self.draft.scores(self._columns[groups], self._trials.gains, per_wagon)
        self._trial = int(scores.argmax())
        self._group, self.column = groups[self._trial], int(self._columns[groups[self._trial]])
        return float(scores[self._trial])

    def take_best(self) -> None:
        self.draft.add(self.column, self._trials, self._trial)
        self._is_left[self._group] = False


def crossover(
    one: Sequence[Train], other: Sequence[Train], loader: WagonLoader, per_wagon: bool, budget: Budget
) -> list[Train] | None:
    """Algorithm 6: the best of both parents' wagon groups with their loads, then filled up. None if time ran out."""
    fleet, heirs = one[0].model.fleet, [_Heir(*pair) for pair in zip(one, other, strict=True)]
    spare = fleet.available - fleet.used(fleet.least)
    for heir in heirs:
        heir.take_required()
    scores = np.array([heir.find_best(spare, per_wagon) for heir in heirs])
    while scores.max() > WORTH_HAVING and not budget.expired:
        heir = heirs[family := int(scores.argmax())]
        wagon_type, needed = fleet.wagon_type[heir.column], fleet.trainsets[family, heir.column]
        if needed <= spare[wagon_type]:  # Another family may have taken them since.
            heir.take_best()
            spare[wagon_type] -= needed
        scores[family] = heir.find_best(spare, per_wagon)
    for heir in heirs:
        if budget.expired:
            return None
        heir.draft.fill(loader)
    return [heir.draft.train() for heir in heirs]


def mutation(parent: Sequence[Train], loader: WagonLoader, generator: np.random.Generator) -> list[Train] | None:
    """Algorithm 7: one wagon group goes to another family. None if no such move was found."""
    model, fleet = parent[0].model, parent[0].model.fleet
    groups = [
        (train, wagon)
        for train in parent
        for wagon in np.flatnonzero(train.lineup[1] >= fleet.least[train.family.number, train.lineup[0]])
    ]
    spare = fleet.available - fleet.used(wagons_of(model, parent))
    for _ in range(_MOST_ATTEMPTS if groups and len(parent) > 1 else 0):
        giver, wagon = groups[generator.integers(len(groups))]
        given, taker = giver.lineup[0][wagon], (giver.family.number + generator.integers(1, len(parent))) % len(parent)
        column = int(generator.choice(np.flatnonzero(fleet.wagon_type == fleet.wagon_type[given])))
        freed = spare + fleet.trainsets[giver.family.number, given] * (np.arange(len(spare)) == fleet.wagon_type[given])
        if fleet.most[taker, column] > parent[taker].wagons[column] and column in (
            draft := Draft(parent[taker])
        ).addable(freed):
            loader(draft, trials := draft.trials(np.array([column])))
            draft.add(column, trials, 0)
            child = list(parent)
            child[giver.family.number], child[taker] = giver.without(wagon), draft.train()
            return child
    return None
