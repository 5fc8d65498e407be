"""Crossover and mutation of whole plans (4.3.2 and 4.3.3)."""

import heapq
from collections.abc import Sequence
from functools import cache

import numpy as np

from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.construction import WORTH_HAVING
from hinterland.planners.compositions.methods.draft import Draft
from hinterland.planners.compositions.methods.kernels.inheriting import GROUP, LENGTH, TERMS, Estate, inherit
from hinterland.planners.compositions.methods.kernels.records import Ledger, records
from hinterland.planners.compositions.methods.train import Train, wagons_of
from hinterland.planners.compositions.methods.wagon_loaders import GreedyLoader, WagonLoader, load_wanted
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Bools, Ints

_MOST_ATTEMPTS = 200


class _Heir:
    """One family of a child."""

    def __init__(self, one: Train, other: Train, per_wagon: bool) -> None:
        model = one.model
        family = one.family
        fleet = one.model.fleet
        columns = np.concatenate([one.lineup[0], other.lineup[0]])
        f = family.number
        wanted = np.concatenate([one.loads, other.loads], axis=1).swapaxes(0, 1).copy()
        self._draft = draft = Draft(Train.empty(model, family, fleet.least[f]))
        is_left = _take_required(draft, columns, wanted)
        length_m = fleet.size[:2] @ draft.wagons
        every_column = np.arange(fleet.shape[1])
        terms = records(
            TERMS,
            fleet.shape[1],
            room=fleet.most[f] - draft.wagons,
            below_today=fleet.initial[f] - draft.wagons,
            wagon_type=fleet.wagon_type,
            trainsets=fleet.trainsets[f],
            keep=fleet.remove_cost[f] - fleet.cost[f],
            add=-fleet.add_cost[f] - fleet.cost[f],
            divisor=np.maximum(1, fleet.trainsets[f] * per_wagon),
            size=fleet.size.T,
        )
        lengths = {"room_m": fleet.limit[f, :2] - length_m, "above_m": length_m - fleet.bonus_above_m[f]}
        self._estate = Estate(
            records(GROUP, len(columns), column=columns, is_left=is_left),
            wanted,
            np.zeros_like(wanted),
            family.schemes(every_column, draft.wagons),
            terms,
            records(LENGTH, 2, bonus_per_m=fleet.bonus_per_m[f], **lengths),
            draft.ledger,
            Ledger(*(part.copy() for part in draft.ledger)),
            draft.is_waiting,
        )
        self._best = -1

    def step(self, spare: Ints) -> float:
        """Take the best group, unless other families have used up its type. Returns the score of the next best."""
        terms = self._estate.terms[self._estate.groups[self._best]["column"]] if self._best >= 0 else None
        taken = self._best if terms is not None and terms["trainsets"] <= spare[terms["wagon_type"]] else -1
        self._best, score = inherit(self._draft.model.book, self._draft.family.demand, self._estate, taken, spare)
        return score

    def train(self) -> Train:
        draft = self._draft
        groups = self._estate.groups
        for column, loads in zip(
            groups["column"][groups["is_taken"]].tolist(), self._estate.loads[groups["is_taken"]], strict=True
        ):
            draft.groups[column, int(draft.wagons[column])] = loads
            draft.wagons[column] += 1
        return draft.train()


def _take_required(draft: Draft, columns: Ints, wanted: Array) -> Bools:
    """Algorithm 9. The required wagons are there already, and get the loads of the best groups. Returns the others."""
    filled = np.zeros_like(draft.wagons)
    is_left = np.ones(len(columns), dtype=bool)
    while len(groups := np.flatnonzero(is_left & (filled < draft.wagons)[columns])):
        trials = draft.retrials(columns[groups], filled[columns[groups]])
        load_wanted(draft, trials, wanted[groups])
        column = int(columns[groups[best := int(trials.gains.argmax())]])
        draft.accept((column, int(filled[column])), trials, best)
        filled[column] += 1
        is_left[groups[best]] = False
    return is_left


def crossover(one: Sequence[Train], other: Sequence[Train], loader: GreedyLoader, per_wagon: bool) -> list[Train]:
    """Algorithm 6: the best of both parents' wagon groups with their loads, then filled up."""
    fleet = one[0].model.fleet
    heirs = [_Heir(*pair, per_wagon) for pair in zip(one, other, strict=True)]
    spare = fleet.available - fleet.used(fleet.least)
    queue = sorted((-heir.step(spare), family) for family, heir in enumerate(heirs))
    while -queue[0][0] > WORTH_HAVING:
        heapq.heapreplace(queue, (-heirs[queue[0][1]].step(spare), queue[0][1]))
    return [loader.fill(heir.train()) for heir in heirs]


def mutation(
    parent: Sequence[Train], loader: WagonLoader, budget: Budget, generator: np.random.Generator
) -> list[Train] | None:
    """Algorithm 7: one wagon group goes to another family. None if no such move was found."""
    model = parent[0].model
    fleet = parent[0].model.fleet
    groups = [
        (train, wagon)
        for train in parent
        for wagon in np.flatnonzero(train.lineup[1] >= fleet.least[train.family.number, train.lineup[0]]).tolist()
    ]
    spare = fleet.available - fleet.used(wagons_of(model, parent))

    @cache
    def draft_of(family: int) -> Draft:
        budget.charge(effort.preparing_train(parent[family].family))
        return Draft(parent[family])

    for _ in range(_MOST_ATTEMPTS if groups and len(parent) > 1 else 0):
        giver, wagon = groups[generator.integers(len(groups))]
        given = giver.lineup[0][wagon]
        taker = (giver.family.number + int(generator.integers(1, len(parent)))) % len(parent)
        column = int(generator.choice(np.flatnonzero(fleet.wagon_type == fleet.wagon_type[given])))
        freed = spare + fleet.trainsets[giver.family.number, given] * (np.arange(len(spare)) == fleet.wagon_type[given])
        budget.charge(effort.MUTATION_ATTEMPT)
        if fleet.most[taker, column] > parent[taker].wagons[column] and draft_of(taker).addable(freed)[column]:
            draft = draft_of(taker)
            loader(draft, trials := draft.trials(np.array([column])), budget)
            draft.add(column, trials, 0)
            child = list(parent)
            child[giver.family.number], child[taker] = giver.without(wagon), draft.train()
            return child
    return None
