"""One family's part of a solution: its wagons, and what each carries on every service."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.family import Family
from hinterland.planners.compositions.methods.kernels.instance import IDLE_SCHEME, NO_SHIPMENT
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.tables.arrays import Array, Floats, Ints, spread, totals


class Lineup(NamedTuple):
    """A train's wagons, in the order of their columns."""

    columns: Ints
    numbers: Ints
    """Each wagon's number within its column, from 0."""

    def places(self) -> list[tuple[int, int]]:
        """The column and number of each wagon."""
        return list(zip(self.columns.tolist(), self.numbers.tolist(), strict=True))


@dataclass(frozen=True, eq=False)
class Train:
    """One wagon stands for a whole *wagon group*: its like in every trainset of the family.

    Every load fits its wagon's scheme, and no shipment rides twice. Its arrays must not change once a profit has been
    read, because that is cached. Solutions may therefore share a train.
    """

    model: Model
    family: Family
    wagons: Ints
    """Per column."""
    loads: Array
    """[service, wagon, place in the load], with the wagons as in `lineup`. Locked loads are not in here."""

    @classmethod
    def empty(cls, model: Model, family: Family, wagons: Ints) -> "Train":
        return cls(model, family, wagons, np.zeros((len(family.services), wagons.sum(), POSITIONS), dtype=np.int32))

    @cached_property
    def lineup(self) -> Lineup:
        numbers, columns = spread(np.zeros_like(self.wagons), self.wagons)
        return Lineup(columns, numbers)

    def schemes(self) -> Array:
        """[wagon, service]"""
        return self.family.schemes(self.lineup.columns, self.lineup.numbers)

    @cached_property
    def earnings(self) -> Floats:
        """Per block, revenue less penalties."""
        instance = self.family.instance
        aboard = instance.shipments[self.loads[self.loads != NO_SHIPMENT]]
        connections = len(instance.penalty_per_unit)
        revenue = totals(aboard["connection"], aboard["revenue"], connections)
        missing = self.family.residuals.missing_units - totals(aboard["connection"], aboard["units"], connections)
        earned = revenue - instance.penalty_per_unit * missing.clip(0)
        return np.add.reduceat(earned, instance.blocks["first_connection"]) if connections else earned

    @cached_property
    def profit(self) -> float:
        """Less the premium of each must-ride that is left behind."""
        fixed = self.family.fixed_earnings + self.model.fleet.value(self.family.number, self.wagons)
        return float(fixed + self.earnings.sum())

    @cached_property
    def premiums_missed(self) -> Floats:
        """Those of the must-rides that are left behind."""
        premiums = self.family.premiums
        return premiums[np.setdiff1d(np.flatnonzero(premiums), self.loads)] if premiums.any() else premiums[:0]

    def recomposed(self, wagons: Ints) -> "Train":
        """With another composition. The wagons that stay keep their loads, which may now be too heavy together."""
        train = Train.empty(self.model, self.family, wagons)
        was_there = train.lineup.numbers < self.wagons[train.lineup.columns]
        stays = self.lineup.numbers < wagons[self.lineup.columns]
        train.loads[:, was_there] = self.loads[:, stays]
        return train

    def without(self, wagon: int) -> "Train":
        """With one wagon fewer. It must have no locked loads, nor may any wagon after it in its column."""
        wagons = self.wagons.copy()
        wagons[self.lineup.columns[wagon]] -= 1
        return replace(self, wagons=wagons, loads=np.delete(self.loads, wagon, axis=1)).cleared_of_outages()

    def cleared_of_outages(self) -> "Train":
        """Without loads on wagons that are out of order, where they may have come by a change of wagon numbers."""
        if not len(self.family.idle_wagons):
            return self
        return replace(self, loads=np.where((self.schemes().T == IDLE_SCHEME)[:, :, None], NO_SHIPMENT, self.loads))

    def unloaded(self, wagon: int) -> "Train":
        """With one wagon empty on every service."""
        loads = self.loads.copy()
        loads[:, wagon] = NO_SHIPMENT
        return replace(self, loads=loads)

    def merged(self, other: "Train") -> "Train":
        """Of two loadings of the same wagons, the better one in each block."""
        blocks = self.family.instance.blocks
        is_better = np.repeat(other.earnings > self.earnings, blocks["end_service"] - blocks["first_service"])
        if not is_better.any():
            return self
        return replace(self, loads=np.where(is_better[:, None, None], other.loads, self.loads))


Trains = Sequence[Train]
"""A whole solution: one train for each family, in their order."""


def total_profit(trains: Trains) -> float:
    return sum(train.profit for train in trains)


def plain_profit(trains: Trains) -> float:
    """As the checker counts it, with no premium for a must-ride."""
    return total_profit(trains) + sum(float(train.premiums_missed.sum()) for train in trains)


def must_rides_missed(trains: Trains) -> int:
    return sum(len(train.premiums_missed) for train in trains)


def wagons_of(model: Model, trains: Trains) -> Ints:
    """[family, column]"""
    return np.array([train.wagons for train in trains], dtype=np.int64).reshape(model.fleet.shape)


def bare_trains(model: Model) -> list[Train]:
    """The wagons that requirements and locks ask for, with no open shipment aboard."""
    return [Train.empty(model, family, model.fleet.least[family.number]) for family in model.families]
