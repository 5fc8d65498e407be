"""The thesis's ways to load one wagon on all services of its family (4.2). The MILP ones have their own module."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.draft import Draft, book_loads
from hinterland.planners.compositions.methods.kernels.given_loading import load_given
from hinterland.planners.compositions.methods.kernels.greedy_loading import Queue, Trials, fill_greedily, load_greedily
from hinterland.planners.compositions.methods.kernels.records import NOBODY, records
from hinterland.planners.compositions.methods.kernels.sorted_loading import EASE, TALLY, Sorting, load_sorted
from hinterland.planners.compositions.methods.train import Train
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Floats

_LEAST_KG = 1e-3
_LEAST_REVENUE = 1e-15
"""They stand in for 0 in a division, so that what earns nothing comes last even if it weighs nothing."""


class WagonLoader(ABC):
    @abstractmethod
    def __call__(self, draft: Draft, trials: Trials, budget: Budget) -> None:
        """Load waiting shipments onto each trial, and keep its ledger and its gain. The work is charged to `budget`."""

    def ceilings(self, draft: Draft, trials: Trials) -> Floats | None:
        """A slow loader tells the most that each empty trial could gain, so that few need to be loaded."""
        return None


@dataclass(frozen=True)
class GreedyLoader(WagonLoader):
    per_weight: bool = False

    def __call__(self, draft: Draft, trials: Trials, budget: Budget) -> None:
        budget.charge(effort.greedy_loading(len(trials.gains), len(draft.family.services), len(draft.waiting)))
        waiting = Queue(draft.waiting.copy(), np.zeros(len(draft.waiting)))
        scratch = Queue(np.zeros_like(waiting.shipments), np.zeros_like(waiting.scores))
        rooms = np.zeros(len(draft.family.services), dtype=np.int64)
        load_greedily(draft.model.book, draft.family.demand, trials, waiting, scratch, rooms, self.per_weight)
        draft.waiting = waiting.shipments  # Now in order, which the next call will mostly find unchanged.

    def fill(self, train: Train) -> Train:
        """As `Draft.fill` with this loader, in one call."""
        family = train.family
        loads = train.loads.swapaxes(0, 1).copy()
        ledger = train.model.ledger(family, train.wagons)
        is_waiting = np.arange(len(family.shipments)) != NOBODY
        book_loads(family.demand, ledger, train.loads)
        is_waiting[loads] = False
        waiting = Queue(shipments := np.flatnonzero(is_waiting).astype(np.int32), np.zeros(len(shipments)))
        schemes = family.schemes(*train.lineup)
        rooms = np.zeros(len(family.services), dtype=np.int64)
        fill_greedily(train.model.book, family.demand, ledger, schemes, loads, waiting, rooms, self.per_weight)
        return replace(train, loads=loads.swapaxes(0, 1).copy())


@dataclass(frozen=True)
class SortedLoader(WagonLoader):
    per_value: bool = False

    def __call__(self, draft: Draft, trials: Trials, budget: Budget) -> None:
        budget.charge(effort.ranking_candidates(len(trials.gains), draft.family))
        demand = draft.family.demand
        items = draft.family.demand.shipments
        factor = 1 / np.maximum(1, items["end"] - items["first"])
        if self.per_value:
            factor *= items["weight_kg"].clip(_LEAST_KG) / items["revenue"].clip(_LEAST_REVENUE)
        ease = records(EASE, len(items), factor=factor)
        tallies = records(TALLY, len(demand.services))
        state = Sorting(ease, tallies, np.zeros(len(demand.candidates), dtype=bool))
        load_sorted(draft.model.book, demand, trials, draft.is_waiting, state)


def has_room(train: Train) -> bool:
    """Whether the train could take one more shipment that earns anything."""
    return bool(np.count_nonzero(GreedyLoader().fill(train).loads) > np.count_nonzero(train.loads))


def load_wanted(draft: Draft, trials: Trials, wanted: Array) -> None:
    """As much of these loads [trial, service, 4] as is possible. Within a trial, no shipment may repeat."""
    load_given(draft.model.book, draft.family.demand, trials, np.ascontiguousarray(wanted), draft.is_waiting)
