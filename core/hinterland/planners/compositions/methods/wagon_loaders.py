"""The thesis's ways to load one wagon on all services of its family (4.2). The MILP ones have their own module."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from hinterland.planners.compositions.methods.draft import Draft
from hinterland.planners.compositions.methods.kernels.given_loading import load_given
from hinterland.planners.compositions.methods.kernels.greedy_loading import Queue, Trials, load_greedily
from hinterland.planners.compositions.methods.kernels.records import records
from hinterland.planners.compositions.methods.kernels.sorted_loading import EASE, TALLY, Sorting, load_sorted
from hinterland.tables.arrays import Array, Floats

_ALMOST_NOTHING = 1e-3
"""Stands in for a weight or a revenue of 0 in a division."""


class WagonLoader(ABC):
    @abstractmethod
    def __call__(self, draft: Draft, trials: Trials) -> None:
        """Load waiting shipments onto each trial, and keep its ledger and its gain."""

    def ceilings(self, draft: Draft, trials: Trials) -> Floats | None:
        """A slow loader tells the most that each empty trial could gain, so that few need to be loaded."""
        return None


@dataclass(frozen=True)
class GreedyLoader(WagonLoader):
    per_weight: bool = False

    def __call__(self, draft: Draft, trials: Trials) -> None:
        waiting = Queue(draft.waiting.copy(), np.zeros(len(draft.waiting)))
        scratch = Queue(np.zeros_like(waiting.shipments), np.zeros_like(waiting.scores))
        rooms = np.zeros(len(draft.family.services), dtype=np.int64)
        load_greedily(draft.model.book, draft.family.demand, trials, waiting, scratch, rooms, self.per_weight)
        draft.waiting = waiting.shipments  # Now in order, which the next call will mostly find unchanged.


@dataclass(frozen=True)
class SortedLoader(WagonLoader):
    per_value: bool = False

    def __call__(self, draft: Draft, trials: Trials) -> None:
        demand, items = draft.family.demand, draft.family.demand.shipments
        factor = 1 / np.maximum(1, items["end"] - items["first"])
        if self.per_value:
            factor *= items["weight_kg"].clip(_ALMOST_NOTHING) / items["revenue"].clip(_ALMOST_NOTHING)
        ease, tallies = records(EASE, len(items), factor=factor), records(TALLY, len(demand.services))
        state = Sorting(ease, tallies, np.zeros(len(demand.candidates), dtype=bool))
        load_sorted(draft.model.book, demand, trials, draft.is_waiting, state)


def load_wanted(draft: Draft, trials: Trials, wanted: Array) -> None:
    """As much of these loads [trial, service, 4] as is possible. Within a trial, no shipment may repeat."""
    load_given(draft.model.book, draft.family.demand, trials, np.ascontiguousarray(wanted), draft.is_waiting)
