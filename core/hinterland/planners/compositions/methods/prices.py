"""One family's prices, and the bounds on its earnings that they prove."""

import copy
from dataclasses import dataclass

import numpy as np

from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.kernels import pricing
from hinterland.planners.compositions.methods.kernels.records import records
from hinterland.planners.compositions.methods.model import Family, Model
from hinterland.planners.compositions.tables import THROUGH
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Floats, group_starts, totals

_FIRST_PLACE_PRICE = 0.7
"""At the start, a place on a wagon is guessed to be worth this share of a typical shipment."""


@dataclass(frozen=True)
class Cut:
    """Whatever the composition, block b earns at most constant[b] + worth[b] @ wagons."""

    constant: Floats
    worth: Floats

    def at(self, wagons: Array) -> Floats:
        return np.asarray(self.constant + self.worth @ wagons)


def schedule(steps: Floats, *, memory: float, blend: float) -> Floats:
    """For `Prices.settle`. Steps are shares of a typical shipment's worth; `memory` is counted in steps."""
    return np.column_stack(np.broadcast_arrays(steps, 1 - 1 / memory, 0.4 * memory, blend))


class Prices:
    """Different blocks may be worked on by different threads at once."""

    def __init__(self, model: Model, family: Family) -> None:
        self.model = model
        self.family = family
        demand = family.demand
        fleet = model.fleet
        typical = family.mean_gain
        items = demand.shipments
        start = np.maximum(0.0, items["revenue"] - _FIRST_PLACE_PRICE * typical)
        per_kg = 2 * typical / max(items["weight_kg"].mean(), 1.0) / np.maximum(family.ledger.spare_kg, 1.0)
        offered = totals(items["connection"][1:], items["units"][1:], len(demand.penalty_per_unit))
        per_unit = typical / (items["units"].mean() or 1.0) / np.where(offered > 0, offered, 1.0)
        self._market = pricing.Market(
            records(pricing.PRICE, len(items), price=start, average=start, scale=typical, ceiling=family.gains),
            records(pricing.PRICE, len(per_kg), scale=per_kg, ceiling=np.inf),
            records(pricing.PRICE, len(offered), scale=per_unit, ceiling=demand.penalty_per_unit),
        )
        possible = np.flatnonzero(fleet.most[family.number] > 0)
        self._columns = records(
            pricing.COLUMN,
            len(possible),
            tare_kg=fleet.size[2, possible],
            is_through=fleet.portion[possible] == THROUGH,
            number=possible,
            wagon_type=fleet.wagon_type[possible],
        )
        self._first_pin = group_starts(family.pins["service"], len(demand.services))
        self._desks = [self._desk() for _ in family.blocks]
        by_block = (demand.services[span["first_service"] : span["end_service"]] for span in demand.blocks)
        self._block_sizes = [(int((runs["end"] - runs["first"]).sum()), len(runs)) for runs in by_block]
        """Per block, its numbers of candidates and of services."""
        self.worth = np.zeros((len(family.blocks), fleet.shape[1]))
        """[block, column], at the prices of the last step that priced the column."""

    @property
    def worth_of_a_kg(self) -> float:
        """Of one more on every service."""
        return float(self._market.services["average"].sum())

    def copy(self) -> "Prices":
        other = copy.copy(self)
        other._market = pricing.Market(*(part.copy() for part in self._market))
        other._desks = [self._desk() for _ in self._desks]
        other.worth = self.worth.copy()
        return other

    def supply(self, wagons: Array, *, every_column: bool = False) -> pricing.Supply:
        """Steps need only the columns that have wagons, and are several times as quick without the others."""
        columns = self._columns.copy()
        family = self.family
        columns["wagons"] = wagons[columns["number"]]
        kept = columns if every_column else columns[columns["wagons"] > 0]
        return pricing.Supply(kept, family.scheme_on, family.pins, self._first_pin, family.ledger)

    def settle(self, block: int, supply: pricing.Supply, steps: Floats, budget: Budget) -> None:
        budget.charge(self._work(block, supply, len(steps)))
        given = self.model.book, self.family.demand, supply, self._market
        pricing.settle(*given, block, self._desks[block], self.worth[block], steps)

    def cut(self, budget: Budget, usage: Floats | None = None) -> Cut:
        """The bound that the averaged prices prove.

        `usage` [block, column, shipment type] is filled with what a wagon of each column would carry.
        """
        market = pricing.Market(*(part.copy() for part in self._market))
        for part in market:
            part["price"] = part["average"]
        constant = np.zeros(len(self.worth))
        worth = np.zeros_like(self.worth)
        supply = self.supply(np.zeros(worth.shape[1]), every_column=True)
        given = (self.model.book, self.family.demand, supply, market)
        for block, desk in enumerate(self._desks):
            budget.charge(self._work(block, supply, steps=1))
            counting = desk if usage is None else desk._replace(usage=usage[block])
            constant[block] = pricing.appraise(*given, block, counting, worth[block])
        return Cut(constant, worth)

    def _work(self, block: int, supply: pricing.Supply, steps: int) -> float:
        candidates, services = self._block_sizes[block]
        return effort.pricing(steps, candidates, services, len(supply.columns))

    def _desk(self) -> pricing.Desk:
        schemes = len(self.model.book.schemes)
        offers = records(pricing.OFFER, schemes, value=-1.0)
        asked = np.zeros(schemes, dtype=np.int32)
        return pricing.Desk(self.model.ranking(self.family), offers, asked, np.zeros((0, 0)))
