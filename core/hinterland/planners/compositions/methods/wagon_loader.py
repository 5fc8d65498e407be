"""What it means to load one wagon on all services of its family (4.2), and the greedy way to do it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.kernels.given_loading import load_given
from hinterland.planners.compositions.methods.kernels.greedy_loading import Queue, fill_greedily, load_greedily
from hinterland.planners.compositions.methods.kernels.instance import NO_SHIPMENT
from hinterland.planners.compositions.methods.kernels.trials import Trials
from hinterland.planners.compositions.methods.train import Train
from hinterland.planners.compositions.methods.train_builder import TrainBuilder
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Floats


class WagonLoader(ABC):
    @abstractmethod
    def __call__(self, builder: TrainBuilder, trials: Trials, budget: Budget) -> None:
        """Load waiting shipments onto each trial, and update its residuals and its gain. `budget` pays for the work."""

    def upper_bounds(self, builder: TrainBuilder, trials: Trials) -> Floats | None:
        """A slow loader tells the most that each empty trial could gain, so that few need to be loaded."""
        return None


@dataclass(frozen=True)
class GreedyLoader(WagonLoader):
    """Algorithm 5: the shipment that gains most goes first."""

    per_weight: bool = False
    """Whether a shipment's gain is divided by its weight."""

    def __call__(self, builder: TrainBuilder, trials: Trials, budget: Budget) -> None:
        family = builder.family
        budget.charge(work_costs.greedy_loading(len(trials.gains), len(family.services), len(builder.waiting)))
        waiting = _queue_of(builder.waiting)
        scratch = _queue_of(builder.waiting)
        rooms = np.zeros(len(family.services), dtype=np.int64)
        load_greedily(builder.model.lookup, family.instance, trials, waiting, scratch, rooms, self.per_weight)
        builder.waiting = waiting.shipments  # Now in order, which the next call will mostly find unchanged.

    def fill(self, train: Train) -> Train:
        """The train with more loaded onto each wagon in turn, all in one call of a kernel."""
        family = train.family
        residuals = train.model.residuals(family, train.wagons)
        family.subtract_loads(residuals, train.loads)
        is_waiting = np.arange(len(family.shipments)) != NO_SHIPMENT
        is_waiting[train.loads] = False
        waiting = _queue_of(np.flatnonzero(is_waiting))
        loads = train.loads.swapaxes(0, 1).copy()
        rooms = np.zeros(len(family.services), dtype=np.int64)
        fill_greedily(
            train.model.lookup, family.instance, residuals, train.schemes(), loads, waiting, rooms, self.per_weight
        )
        return replace(train, loads=loads.swapaxes(0, 1).copy())


def has_room(train: Train) -> bool:
    """Whether the train could take one more shipment."""
    return bool(np.count_nonzero(GreedyLoader().fill(train).loads) > np.count_nonzero(train.loads))


def load_wanted(builder: TrainBuilder, trials: Trials, wanted: Array) -> None:
    """Load as much of these loads [trial, service, place] as is possible. Within a trial, no shipment may repeat."""
    load_given(builder.model.lookup, builder.family.instance, trials, np.ascontiguousarray(wanted), builder.is_waiting)


def _queue_of(shipments: Array) -> Queue:
    return Queue(shipments.astype(np.int32), np.zeros(len(shipments)))
