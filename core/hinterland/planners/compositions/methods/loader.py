"""Runs the annealing kernel on trains, in slices short enough to obey Stop."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.kernels import annealing
from hinterland.planners.compositions.methods.kernels.records import records
from hinterland.planners.compositions.methods.train import Train
from hinterland.planners.compositions.tables import MAIN, POSITIONS, THROUGH
from hinterland.solving.budget import Budget
from hinterland.solving.jit_random import new_random_state

_MOVES_PER_SLICE = 100_000
_LEAST_SLICES = 12


@dataclass(frozen=True)
class Cooling:
    """Temperatures are shares of a typical shipment's worth."""

    hot: float
    cold: float
    moves_per_shipment: float


class Loader:
    """A train being loaded. Its blocks may be annealed by different threads at once."""

    def __init__(self, train: Train, generator: np.random.Generator) -> None:
        self._train = replace(train, loads=train.loads.copy())
        model = train.model
        family = train.family
        self.family = family
        self._book = model.book
        self._demand = family.demand
        services, wagons, _ = train.loads.shape
        first = np.arange(services) * wagons
        main_wagons = train.wagons[model.fleet.portion == MAIN].sum()
        self._state = annealing.Loading(
            self._train.loads.reshape(-1, POSITIONS),
            records(
                annealing.BERTH,
                services * wagons,
                scheme=family.schemes(*train.lineup).T.ravel(),
                service=np.repeat(np.arange(services), wagons),
            ),
            records(
                annealing.SPAN,
                services,
                first=first + np.where(family.loads_on[:, MAIN], 0, main_wagons),
                end=first + np.where(family.loads_on[:, THROUGH], wagons, main_wagons),
            ),
            np.full(len(family.shipments), annealing.REFUSED, dtype=np.int32),
            model.ledger(family, train.wagons),
            records(annealing.STEP, annealing.JOURNAL_LENGTH),
        )
        self._dice = [new_random_state(generator) for _ in range(len(family.blocks) + 1)]
        annealing.survey(self._book, self._demand, self._state, self._dice[-1])

    def anneal(self, block: int, cooling: Cooling, budget: Budget) -> None:
        """Cool over the given moves, or over the budget if that ends first."""
        state = self._state._replace(journal=records(annealing.STEP, annealing.JOURNAL_LENGTH))
        moves = cooling.moves_per_shipment * self.family.block_size(block)
        at_once = int(min(_MOVES_PER_SLICE, moves / _LEAST_SLICES, 10 * self.family.block_size(block))) + 1
        slice_cost = effort.KERNEL_CALL + at_once * effort.ANNEALING_MOVE
        made = 0
        while moves and (done := max(made / moves, budget.used_share)) < 1:
            temperature = self.family.mean_gain * cooling.hot * (cooling.cold / cooling.hot) ** done
            annealing.anneal(self._book, self._demand, state, block, temperature, at_once, self._dice[block])
            budget.charge(slice_cost)
            made += at_once
        if made:
            annealing.anneal(self._book, self._demand, state, block, 0.0, at_once, self._dice[block])
            budget.charge(slice_cost)

    def result(self) -> Train:
        """The train as it stands, topped up."""
        annealing.top_up(self._book, self._demand, self._state, self._dice[-1])
        return replace(self._train, loads=self._train.loads.copy())


def load_train(train: Train, cooling: Cooling, budget: Budget, generator: np.random.Generator) -> Train:
    """Load one train on the calling thread."""
    budget.charge(effort.preparing_train(train.family))
    loader = Loader(train, generator)
    for block in train.family.blocks:
        loader.anneal(block, cooling, budget)
    return loader.result()


def load_trains(
    trains: Sequence[Train], cooling: Cooling, budget: Budget, generator: np.random.Generator
) -> list[Train]:
    """Load trains on all workers. Each block gets its share of the time, and no block comes out worse."""
    budget.charge(sum(effort.preparing_train(train.family) for train in trains))
    loaders = [Loader(train, generator) for train in trains]
    before = [loader.result() for loader in loaders]
    tasks = [(loader, block) for loader in loaders for block in loader.family.blocks]
    tasks.sort(key=lambda task: -task[0].family.block_size(task[1]))
    sizes = np.array([loader.family.block_size(block) for loader, block in tasks])
    shares = np.minimum(1.0, budget.workers * sizes / np.maximum(1, np.cumsum(sizes[::-1])[::-1]))

    def work(index: int) -> None:
        loader, block = tasks[index]
        loader.anneal(block, cooling, budget.part(shares[index]))

    budget.map(work, range(len(tasks)))
    return [old.merged(loader.result()) for old, loader in zip(before, loaders, strict=True)]
