"""Crossover and mutation of whole plans (4.3.2 and 4.3.3)."""

import heapq
from functools import cache

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.construction import LEAST_GAIN
from hinterland.planners.compositions.methods.kernels.crossover import (
    CHILD_COLUMN,
    CHILD_LENGTH,
    GROUP,
    NO_GROUP,
    Child,
    take_and_find_next,
)
from hinterland.planners.compositions.methods.kernels.instance import Residuals
from hinterland.planners.compositions.methods.train import Train, Trains, wagons_of
from hinterland.planners.compositions.methods.train_builder import TrainBuilder
from hinterland.planners.compositions.methods.wagon_loader import GreedyLoader, WagonLoader, load_wanted
from hinterland.solving.budget import Budget
from hinterland.solving.jit_records import records
from hinterland.tables.arrays import Array, Bools, Ints

_MOST_ATTEMPTS = 200
"""At one mutation. The thesis tries until it succeeds, which may be never."""


def crossover(one: Trains, other: Trains, loader: GreedyLoader) -> list[Train]:
    """Algorithm 6: both parents' wagon groups with their loads, by falling gain while they pay, and then filled up."""
    fleet = one[0].model.fleet
    children = [_ChildTrain(*parents) for parents in zip(one, other, strict=True)]
    spare_wagons = fleet.spare(fleet.least)
    queue = sorted((-child.step(spare_wagons), family) for family, child in enumerate(children))
    while True:
        loss, family = queue[0]
        if -loss <= LEAST_GAIN:
            return [loader.fill(child.train()) for child in children]
        heapq.heapreplace(queue, (-children[family].step(spare_wagons), family))


class _ChildTrain:
    """One family of a child, which takes its parents' wagon groups one by one."""

    def __init__(self, one: Train, other: Train) -> None:
        fleet = one.model.fleet
        family = one.family
        own = family.number
        group_columns = np.concatenate([one.lineup.columns, other.lineup.columns])
        parent_loads = np.concatenate([one.loads, other.loads], axis=1).swapaxes(0, 1).copy()
        self._builder = builder = TrainBuilder(Train.empty(one.model, family, fleet.least[own]))
        is_open = _take_required(builder, group_columns, parent_loads)
        columns = records(
            CHILD_COLUMN,
            fleet.column_count,
            free_places=fleet.most[own] - builder.wagons,
            below_initial=fleet.initial[own] - builder.wagons,
            wagon_type=fleet.wagon_type,
            trainsets=fleet.trainsets[own],
            value_if_kept=fleet.remove_cost[own] - fleet.cost[own],
            value_if_added=-fleet.add_cost[own] - fleet.cost[own],
            length_m=fleet.length_m.T,
            tare_kg=fleet.tare_kg.T,
        )
        length_m = fleet.length_m @ builder.wagons
        lengths = records(
            CHILD_LENGTH,
            len(length_m),
            spare_m=fleet.max_length_m[own] - length_m,
            above_threshold_m=length_m - fleet.bonus_above_m[own],
            bonus_per_m=fleet.bonus_per_m[own],
        )
        self._state = Child(
            groups=records(GROUP, len(group_columns), column=group_columns, is_open=is_open),
            parent_loads=parent_loads,
            loads=np.zeros_like(parent_loads),
            schemes=family.schemes(np.arange(fleet.column_count), builder.wagons),
            columns=columns,
            lengths=lengths,
            residuals=builder.residuals,
            trial_residuals=Residuals(*(array.copy() for array in builder.residuals)),
            is_waiting=builder.is_waiting,
        )
        self._best = NO_GROUP

    def step(self, spare_wagons: Ints) -> float:
        """Take the best group, unless other families have used up its type. Returns the gain of the next best."""
        state = self._state
        taken = self._best
        if taken != NO_GROUP:
            column = state.columns[state.groups[taken]["column"]]
            if column["trainsets"] > spare_wagons[column["wagon_type"]]:
                taken = NO_GROUP
        builder = self._builder
        self._best, gain = take_and_find_next(builder.model.lookup, builder.family.instance, state, taken, spare_wagons)
        return gain

    def train(self) -> Train:
        builder = self._builder
        is_taken = self._state.groups["is_taken"]
        columns = self._state.groups["column"][is_taken]
        for column, loads in zip(columns.tolist(), self._state.loads[is_taken], strict=True):
            builder.groups[column, int(builder.wagons[column])] = loads
            builder.wagons[column] += 1
        return builder.train().cleared_of_outages()


def _take_required(builder: TrainBuilder, columns: Ints, parent_loads: Array) -> Bools:
    """Algorithm 9. The required wagons are there already, and get the loads of the best groups. Returns the others."""
    filled = np.zeros_like(builder.wagons)
    is_open = np.ones(len(columns), dtype=bool)
    while True:
        groups = np.flatnonzero(is_open & (filled < builder.wagons)[columns])
        if not len(groups):
            return is_open
        trials = builder.retrials(columns[groups], filled[columns[groups]])
        load_wanted(builder, trials, parent_loads[groups])
        best = int(trials.gains.argmax())
        column = int(columns[groups[best]])
        builder.accept((column, int(filled[column])), trials, best)
        filled[column] += 1
        is_open[groups[best]] = False


def mutation(parent: Trains, loader: WagonLoader, budget: Budget, generator: np.random.Generator) -> list[Train] | None:
    """Algorithm 7: one wagon group goes to another family, and is loaded there. None if no such move was found."""
    model = parent[0].model
    fleet = model.fleet
    groups = [(train, wagon) for train in parent for wagon in _movable_wagons(train)]
    if not groups or len(parent) < 2:
        return None
    spare_wagons = fleet.spare(wagons_of(model, parent))

    @cache
    def builder_of(family: int) -> TrainBuilder:
        budget.charge(work_costs.preparing_train(parent[family].family))
        return TrainBuilder(parent[family])

    for _ in range(_MOST_ATTEMPTS):
        budget.charge(work_costs.MUTATION_ATTEMPT)
        giver, wagon = groups[generator.integers(len(groups))]
        old_column = giver.lineup.columns[wagon]
        wagon_type = fleet.wagon_type[old_column]
        taker = (giver.family.number + int(generator.integers(1, len(parent)))) % len(parent)
        column = int(generator.choice(np.flatnonzero(fleet.wagon_type == wagon_type)))  # In either portion.
        available = spare_wagons.copy()
        available[wagon_type] += fleet.trainsets[giver.family.number, old_column]
        if fleet.most[taker, column] > parent[taker].wagons[column] and builder_of(taker).addable(available)[column]:
            builder = builder_of(taker)
            trials = builder.trials(np.array([column]))
            loader(builder, trials, budget)
            builder.add(column, trials, 0)
            child = list(parent)
            child[giver.family.number] = giver.without(wagon)
            child[taker] = builder.train()
            return child
    return None


def _movable_wagons(train: Train) -> list[int]:
    """Those that no requirement and no lock holds."""
    least = train.model.fleet.least[train.family.number]
    return [int(wagon) for wagon in np.flatnonzero(train.lineup.numbers >= least[train.lineup.columns])]
