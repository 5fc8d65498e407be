"""A train under construction, wagon group by wagon group."""

from collections.abc import Callable, Iterable

import numpy as np

from hinterland.planners.compositions.methods.kernels.instance import NO_SHIPMENT, Residuals
from hinterland.planners.compositions.methods.kernels.trials import Trials
from hinterland.planners.compositions.methods.train import Train
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.tables.arrays import Array, Bools, Floats, Ints

Place = tuple[int, int]
"""A wagon's column, and its number in that column."""


class TrainBuilder:
    """It keeps every rule after every step, and `residuals` and the waiting shipments agree with `groups`.

    A step has two halves. A loader fills `Trials`, which changes nothing here, and then one of them is accepted.
    """

    def __init__(self, train: Train) -> None:
        """Start from a train that keeps every rule."""
        self.model = train.model
        self.family = train.family
        self.wagons = train.wagons.copy()
        self.groups = {place: train.loads[:, wagon] for wagon, place in enumerate(train.lineup.places())}
        """The loads [service, place in the load] of each wagon."""
        self._tare_kg = self.model.fleet.tare_kg[self.family.part].T.copy()
        """[column, service]: what one more wagon adds to each service's weight."""
        self.residuals = self.model.residuals(self.family, self.wagons)
        self.family.subtract_loads(self.residuals, train.loads)
        self.is_waiting = np.arange(len(self.family.shipments)) != NO_SHIPMENT
        self.waiting = np.flatnonzero(self.is_waiting).astype(np.int32)
        """The same shipments as a list, which a loader may reorder."""
        self._mark_carried(train.loads)

    def addable(self, spare_wagons: Ints) -> Bools:
        """Per column, whether it may get one more wagon (Algorithm 3)."""
        fleet = self.model.fleet
        family = self.family.number
        spare_m = fleet.max_length_m[family] - fleet.length_m @ self.wagons
        possible: Bools = self.wagons < fleet.most[family]
        possible &= fleet.trainsets[family] <= spare_wagons[fleet.wagon_type]
        possible &= (spare_m >= fleet.length_m.T).all(axis=1)
        possible &= (self._tare_kg <= self.residuals.spare_kg).all(axis=1)
        return possible

    def trials(self, columns: Ints) -> Trials:
        """One more, empty wagon in each of these columns."""
        trials = self.retrials(columns, self.wagons[columns])
        trials.spare_kg[:] -= self._tare_kg[columns]
        return trials

    def retrials(self, columns: Ints, numbers: Ints) -> Trials:
        """Wagons that the train has already, as if they were empty."""
        schemes = self.family.schemes(columns, numbers)
        return Trials(
            schemes=schemes,
            loads=np.zeros((*schemes.shape, POSITIONS), np.int32),
            spare_kg=self.residuals.spare_kg[None].repeat(len(columns), axis=0),
            missing_units=self.residuals.missing_units[None].repeat(len(columns), axis=0),
            gains=np.zeros(len(columns)),
        )

    def scores(self, columns: Ints, gains: Floats, per_wagon: bool) -> Floats:
        """What one more wagon in each column adds to the profit, if its loads gain this much (Algorithm 4)."""
        fleet = self.model.fleet
        profits: Floats = gains + fleet.value_of_one_more(self.family.number, self.wagons)[columns]
        if per_wagon:
            profits /= np.maximum(1, fleet.trainsets[self.family.number, columns])
        return profits

    def add(self, column: int, trials: Trials, trial: int) -> None:
        """Add a wagon to this column, with the trial's loads."""
        self.accept((column, int(self.wagons[column])), trials, trial)
        self.wagons[column] += 1

    def accept(self, place: Place, trials: Trials, trial: int) -> None:
        """Give a wagon the trial's loads."""
        self.groups[place] = trials.loads[trial].copy()
        self.residuals = Residuals(trials.spare_kg[trial].copy(), trials.missing_units[trial].copy())
        self._mark_carried(trials.loads[trial])

    def fill(self, load: Callable[["TrainBuilder", Trials], None], places: Iterable[Place]) -> None:
        """Load more onto these wagons, one after the other."""
        for column, number in places:
            trials = self.retrials(np.array([column]), np.array([number]))
            trials.loads[0] = self.groups[column, number]
            load(self, trials)
            self.accept((column, number), trials, 0)

    def train(self) -> Train:
        train = Train.empty(self.model, self.family, self.wagons.copy())
        for wagon, place in enumerate(sorted(self.groups)):
            train.loads[:, wagon] = self.groups[place]
        return train

    def _mark_carried(self, loads: Array) -> None:
        self.is_waiting[loads] = False
        self.waiting = self.waiting[self.is_waiting[self.waiting]]
