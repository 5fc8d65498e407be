"""A train under construction, wagon group by wagon group, as the thesis's methods build it."""

from collections.abc import Callable, Iterable

import numpy as np

from hinterland.planners.compositions.methods.kernels.greedy_loading import Trials
from hinterland.planners.compositions.methods.kernels.records import NOBODY, Demand, Ledger
from hinterland.planners.compositions.methods.train import Train
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.tables.arrays import Array, Bools, Floats, Ints, totals


class Draft:
    def __init__(self, train: Train) -> None:
        """Start from a train that keeps every rule."""
        self.model = train.model
        self.family = train.family
        self.wagons = train.wagons.copy()
        columns, numbers = train.lineup
        self.groups: dict[tuple[int, int], Array] = {
            place: train.loads[:, wagon]
            for wagon, place in enumerate(zip(columns.tolist(), numbers.tolist(), strict=True))
        }
        """The loads [service, 4] of each wagon, by its column and its number in it."""
        self._tare_kg = self.model.fleet.size[2 + self.family.demand.services["is_long"]].T.copy()
        """[column, service]: what one more wagon adds to each service's weight."""
        self.ledger = self.model.ledger(self.family, self.wagons)
        self.is_waiting = np.arange(len(self.family.shipments)) != NOBODY
        self.waiting = np.flatnonzero(self.is_waiting).astype(np.int32)
        book_loads(self.family.demand, self.ledger, train.loads)
        self._note_carried(train.loads)

    def addable(self, spare_wagons: Ints) -> Bools:
        """Per column, whether it may get one more wagon (Algorithm 3)."""
        fleet = self.model.fleet
        family = self.family.number
        room_m = fleet.limit[family, :2] - fleet.size[:2] @ self.wagons
        possible: Bools = (self.wagons < fleet.most[family]) & (
            fleet.trainsets[family] <= spare_wagons[fleet.wagon_type]
        )
        possible &= (room_m >= fleet.size[:2].T).all(axis=1) & (self._tare_kg <= self.ledger.spare_kg).all(axis=1)
        return possible

    def trials(self, columns: Ints) -> Trials:
        """One more, empty wagon in each of these columns."""
        trials = self.retrials(columns, self.wagons[columns])
        trials.spare_kg[:] -= self._tare_kg[columns]
        return trials

    def retrials(self, columns: Ints, numbers: Ints) -> Trials:
        """Wagons that the train has already, as if they were empty."""
        schemes = self.family.schemes(columns, numbers)
        count = len(columns)
        spare_kg, missing_units = (part[None].repeat(count, axis=0) for part in self.ledger)
        return Trials(
            schemes, np.zeros((*schemes.shape, POSITIONS), np.int32), spare_kg, missing_units, np.zeros(count)
        )

    def scores(self, columns: Ints, gains: Floats, per_wagon: bool) -> Floats:
        """What one more wagon in each column adds to the profit, if its loads gain this much (Algorithm 4)."""
        fleet = self.model.fleet
        family = self.family.number
        profits: Floats = gains + fleet.value_of_one_more(family, self.wagons)[columns]
        return profits / np.maximum(1, fleet.trainsets[family, columns]) if per_wagon else profits

    def add(self, column: int, trials: Trials, trial: int) -> None:
        self.wagons[column] += 1
        self.accept((column, int(self.wagons[column]) - 1), trials, trial)

    def accept(self, place: tuple[int, int], trials: Trials, trial: int) -> None:
        """Give the wagon in this column and with this number the trial's loads."""
        self.groups[place] = trials.loads[trial].copy()
        self.ledger = Ledger(trials.spare_kg[trial].copy(), trials.missing_units[trial].copy())
        self._note_carried(trials.loads[trial])

    def fill(self, loader: Callable[["Draft", Trials], None], places: Iterable[tuple[int, int]] | None = None) -> None:
        """Load more onto these wagons, or onto all, one after the other."""
        for place in places or list(self.groups):
            trials = self.retrials(np.array(place[:1]), np.array(place[1:]))
            trials.loads[0] = self.groups[place]
            loader(self, trials)
            self.accept(place, trials, 0)

    def train(self) -> Train:
        train = Train.empty(self.model, self.family, self.wagons.copy())
        for wagon, place in enumerate(sorted(self.groups)):
            train.loads[:, wagon] = self.groups[place]
        return train

    def _note_carried(self, loads: Array) -> None:
        self.is_waiting[loads] = False
        self.waiting = self.waiting[self.is_waiting[self.waiting]]


def copied(trials: Trials) -> Trials:
    return Trials(*(part.copy() for part in trials))


def book_loads(demand: Demand, ledger: Ledger, loads: Array) -> None:
    """Book loads [service, ...] into a ledger."""
    service, *_ = places = np.nonzero(loads)
    aboard = demand.shipments[loads[places]]
    ledger.missing_units[:] -= totals(aboard["connection"], aboard["units"], len(ledger.missing_units))
    payload_kg = totals(service, aboard["weight_kg"], len(loads))
    shared = demand.services["shared"]
    ledger.spare_kg[:] -= payload_kg + totals(shared[shared >= 0], payload_kg[shared >= 0], len(loads))
