"""A train under construction, wagon group by wagon group, as the thesis's methods build it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hinterland.planners.compositions.methods.kernels.greedy_loading import Queue, Trials, load_greedily
from hinterland.planners.compositions.methods.kernels.records import NOBODY, Demand, Ledger
from hinterland.planners.compositions.methods.train import Train
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.tables.arrays import Array, Ints, totals


class Draft:
    def __init__(self, train: Train) -> None:
        """Start from a train that keeps every rule."""
        self.model, self.family = train.model, train.family
        self.wagons = train.wagons.copy()
        columns, numbers = train.lineup
        self.groups: dict[tuple[int, int], Array] = {
            place: train.loads[:, wagon]
            for wagon, place in enumerate(zip(columns.tolist(), numbers.tolist(), strict=True))
        }
        """The loads [service, 4] of each wagon, by its column and its number in it."""
        self.ledger = self.model.ledger(self.family, self.wagons)
        self.is_waiting = np.arange(len(self.family.shipments)) != NOBODY
        self.waiting = np.flatnonzero(self.is_waiting).astype(np.int32)
        self._book_in(train.loads)

    def tare_kg(self, columns: Ints) -> Array:
        """[column, service]: what one more wagon adds to each service's weight."""
        return self.model.fleet.size[2:, columns].T[:, self.family.demand.services["is_long"].astype(np.int64)]

    def addable(self, spare_wagons: Ints) -> Ints:
        """The columns that may get one more wagon (Algorithm 3)."""
        fleet, family = self.model.fleet, self.family.number
        length_m = (fleet.size[:2] @ self.wagons)[:, None] + fleet.size[:2]
        possible = (length_m <= fleet.limit[family, :2, None]).all(axis=0) & (self.wagons < fleet.most[family])
        columns = np.flatnonzero(possible & (fleet.trainsets[family] <= spare_wagons[fleet.wagon_type]))
        return columns[(self.tare_kg(columns) <= self.ledger.spare_kg).all(axis=1)]

    def trials(self, columns: Ints) -> Trials:
        """One more, empty wagon in each of these columns."""
        schemes = self.model.schemes(self.family, columns, self.wagons[columns])
        loads = np.zeros((len(columns), len(schemes), POSITIONS), dtype=np.int32)
        return self._trials(schemes, loads, self.ledger.spare_kg - self.tare_kg(columns))

    def add(self, column: int, trials: Trials, trial: int) -> None:
        self.wagons[column] += 1
        self._accept((column, int(self.wagons[column]) - 1), trials, trial)

    def fill(self, loader: "WagonLoader") -> None:
        """Load more onto the wagons that are there, one after the other."""
        for place, loads in self.groups.items():
            schemes = self.model.schemes(self.family, np.array(place[:1]), np.array(place[1:]))
            trials = self._trials(schemes, loads[None].copy(), self.ledger.spare_kg[None].copy())
            loader(self, trials)
            self._accept(place, trials, 0)

    def train(self) -> Train:
        train = Train.empty(self.model, self.family, self.wagons.copy())
        for wagon, place in enumerate(sorted(self.groups)):
            train.loads[:, wagon] = self.groups[place]
        return train

    def _trials(self, schemes: Array, loads: Array, spare_kg: Array) -> Trials:
        missing_units = np.tile(self.ledger.missing_units, (len(loads), 1))
        contiguous = np.ascontiguousarray
        return Trials(contiguous(schemes.T), loads, contiguous(spare_kg), missing_units, np.zeros(len(loads)))

    def _accept(self, place: tuple[int, int], trials: Trials, trial: int) -> None:
        self.groups[place] = trials.loads[trial].copy()
        self.ledger = Ledger(trials.spare_kg[trial].copy(), trials.missing_units[trial].copy())
        self.is_waiting[trials.loads[trial]] = False
        self.waiting = self.waiting[self.is_waiting[self.waiting]]

    def _book_in(self, loads: Array) -> None:
        book_loads(self.family.demand, self.ledger, loads)
        self.is_waiting[loads] = False
        self.waiting = self.waiting[self.is_waiting[self.waiting]]


WagonLoader = Callable[[Draft, Trials], None]
"""Loads waiting shipments onto each trial, and keeps its ledger and its gain."""


@dataclass(frozen=True)
class GreedyLoader:
    per_weight: bool = False

    def __call__(self, draft: Draft, trials: Trials) -> None:
        waiting = Queue(draft.waiting, np.zeros(len(draft.waiting)))
        scratch = Queue(np.zeros_like(waiting.shipments), np.zeros_like(waiting.scores))
        rooms = np.zeros(len(draft.family.services), dtype=np.int64)
        load_greedily(draft.model.book, draft.family.demand, trials, waiting, scratch, rooms, self.per_weight)


def book_loads(demand: Demand, ledger: Ledger, loads: Array) -> None:
    """Book loads [service, ...] into a ledger."""
    service, *_ = places = np.nonzero(loads)
    aboard = demand.shipments[loads[places]]
    ledger.missing_units[:] -= totals(aboard["connection"], aboard["units"], len(ledger.missing_units))
    payload_kg, shared = totals(service, aboard["weight_kg"], len(loads)), demand.services["shared"]
    ledger.spare_kg[:] -= payload_kg + totals(shared[shared >= 0], payload_kg[shared >= 0], len(loads))
