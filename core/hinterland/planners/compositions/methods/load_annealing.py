"""Loads given trains by simulated annealing, in slices short enough to obey Stop."""

from dataclasses import dataclass, replace

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.kernels import load_annealing
from hinterland.planners.compositions.methods.kernels.load_annealing import (
    REFUSED,
    SLOT,
    SLOT_RANGE,
    STEP,
    UNDO_LOG_LENGTH,
    Loading,
)
from hinterland.planners.compositions.methods.train import Train, Trains
from hinterland.planners.compositions.tables import MAIN, POSITIONS, THROUGH
from hinterland.solving.budget import Budget
from hinterland.solving.jit_random import new_random_state
from hinterland.solving.jit_records import records

# The temperature falls between slices, so even a short run needs several.
_LEAST_SLICES = 12
_MOST_MOVES_PER_SLICE = 100_000
_MOST_MOVES_PER_SHIPMENT_IN_A_SLICE = 10


@dataclass(frozen=True)
class Cooling:
    """A geometric cooling schedule. Temperatures are shares of a typical shipment's worth."""

    hot: float
    cold: float
    moves_per_shipment: float

    @classmethod
    def brief(cls, moves_per_shipment: float) -> "Cooling":
        """For a quick estimate of what a train earns."""
        return cls(hot=0.05, cold=0.006, moves_per_shipment=moves_per_shipment)

    @classmethod
    def thorough(cls, moves_per_shipment: float) -> "Cooling":
        """For a loading that is to be kept. With more moves, a wider range of temperatures pays."""
        return cls(hot=0.06, cold=0.005, moves_per_shipment=moves_per_shipment)


class LoadAnnealer:
    """A train being loaded. Its blocks may be annealed by different threads at once."""

    def __init__(self, train: Train, generator: np.random.Generator) -> None:
        """The train may be too heavy, and is then relieved of shipments until it is not."""
        self._train = replace(train, loads=train.loads.copy())
        self.family = family = train.family
        self._lookup = train.model.lookup
        self._instance = family.instance
        services, wagons, _ = train.loads.shape
        first_slot = np.arange(services) * wagons
        main_wagons = train.wagons[train.model.fleet.portion == MAIN].sum()
        self._state = Loading(
            loads=self._train.loads.reshape(-1, POSITIONS),
            slots=records(
                SLOT,
                services * wagons,
                scheme=train.schemes().T.ravel(),
                service=np.repeat(np.arange(services), wagons),
            ),
            slot_ranges=records(
                SLOT_RANGE,
                services,
                first=first_slot + np.where(family.loads_on[:, MAIN], 0, main_wagons),
                end=first_slot + np.where(family.loads_on[:, THROUGH], wagons, main_wagons),
            ),
            slot_of=np.full(len(family.shipments), REFUSED, dtype=np.int32),
            residuals=train.model.residuals(family, train.wagons),
            undo_log=records(STEP, UNDO_LOG_LENGTH),
        )
        self._rng_of_block = [new_random_state(generator) for _ in family.blocks]
        self._rng = new_random_state(generator)
        load_annealing.initialise(self._lookup, self._instance, self._state, self._rng)

    def anneal(self, block: int, cooling: Cooling, budget: Budget) -> None:
        """Cool over the given moves, or over the budget if that ends first. A last slice takes only gains."""
        state = self._state._replace(undo_log=records(STEP, UNDO_LOG_LENGTH))
        rng = self._rng_of_block[block]
        size = self.family.block_size(block)
        moves = cooling.moves_per_shipment * size
        per_slice = 1 + int(
            min(_MOST_MOVES_PER_SLICE, moves / _LEAST_SLICES, _MOST_MOVES_PER_SHIPMENT_IN_A_SLICE * size)
        )

        def run_slice(temperature: float) -> None:
            load_annealing.anneal(self._lookup, self._instance, state, block, temperature, per_slice, rng)
            budget.charge(work_costs.KERNEL_CALL + per_slice * work_costs.LOADING_MOVE)

        made = 0
        while moves and (done := max(made / moves, budget.used_share)) < 1:
            run_slice(self.family.mean_gain * cooling.hot * (cooling.cold / cooling.hot) ** done)
            made += per_slice
        if made:
            run_slice(0.0)

    def result(self) -> Train:
        """The train as it stands, topped up."""
        load_annealing.top_up(self._lookup, self._instance, self._state, self._rng)
        return replace(self._train, loads=self._train.loads.copy())


def repaired(train: Train, generator: np.random.Generator) -> Train:
    """The train within its weight limits, and topped up."""
    return LoadAnnealer(train, generator).result()


def load_train(train: Train, cooling: Cooling, budget: Budget, generator: np.random.Generator) -> Train:
    """Load one train on the calling thread."""
    budget.charge(work_costs.preparing_train(train.family))
    annealer = LoadAnnealer(train, generator)
    for block in train.family.blocks:
        annealer.anneal(block, cooling, budget)
    return annealer.result()


def load_trains(trains: Trains, cooling: Cooling, budget: Budget, generator: np.random.Generator) -> list[Train]:
    """Load trains on all workers. Each block gets its share of the time, and no block comes out worse."""
    budget.charge(sum(work_costs.preparing_train(train.family) for train in trains))
    annealers = [LoadAnnealer(train, generator) for train in trains]
    before = [annealer.result() for annealer in annealers]
    tasks = [(annealer, block) for annealer in annealers for block in annealer.family.blocks]
    sizes = np.array([annealer.family.block_size(block) for annealer, block in tasks], dtype=np.int64)
    largest_first = np.argsort(-sizes, kind="stable")
    size_from_here_on = np.zeros_like(sizes)
    size_from_here_on[largest_first[::-1]] = np.cumsum(sizes[largest_first[::-1]])
    shares = np.minimum(1.0, budget.workers * sizes / np.maximum(1, size_from_here_on))

    def anneal(task: int) -> None:
        annealer, block = tasks[task]
        annealer.anneal(block, cooling, budget.part(shares[task]))

    budget.map(anneal, largest_first.tolist())
    return [old.merged(annealer.result()) for old, annealer in zip(before, annealers, strict=True)]
