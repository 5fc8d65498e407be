"""One family's Lagrange multipliers, and the cuts that they prove."""

import copy

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.auto.lagrangian_bound import Cut
from hinterland.planners.compositions.methods.family import Family
from hinterland.planners.compositions.methods.kernels import subgradient
from hinterland.planners.compositions.methods.kernels.subgradient import (
    MULTIPLIER,
    NOT_SOLVED,
    PRICED_COLUMN,
    STEP_RULE,
    SUBPROBLEM,
    Prices,
    Supply,
    Workspace,
)
from hinterland.planners.compositions.problem import WHOLE
from hinterland.planners.compositions.tables import THROUGH
from hinterland.solving.budget import Budget
from hinterland.solving.jit_records import records
from hinterland.tables.arrays import Array, Floats, group_starts, totals

_FIRST_PLACE_WORTH = 0.7
"""At the start, a place on a wagon is guessed to be worth this share of a typical shipment."""
_MOMENTUM_WEIGHT_PER_STEP = 0.4
"""Of each remembered subgradient, against 1 for the latest."""


def schedule(sizes: Floats, *, memory: float, averaging: float) -> Array:
    """Rules for subgradient steps of these sizes, which are shares of a typical shipment's worth.

    Subgradients are remembered for about `memory` steps. `averaging` is the part of each new price in the average.
    """
    return records(
        STEP_RULE,
        len(sizes),
        step_size=sizes,
        memory=1 - 1 / memory,
        momentum_weight=_MOMENTUM_WEIGHT_PER_STEP * memory,
        averaging=averaging,
    )


class Multipliers:
    """The prices of one family. Different blocks may be worked on by different threads at once."""

    def __init__(self, model: Model, family: Family) -> None:
        self._model = model
        self.family = family
        self.prices = _first_prices(family)
        fleet = model.fleet
        possible = np.flatnonzero(fleet.most[family.number] > 0)
        self._columns = records(
            PRICED_COLUMN,
            len(possible),
            tare_kg=fleet.tare_kg[WHOLE, possible],
            is_through=fleet.portion[possible] == THROUGH,
            number=possible,
            wagon_type=fleet.wagon_type[possible],
        )
        self._first_locked_wagon = group_starts(family.locked_wagons["service"], len(family.services))
        self._workspaces = [self._new_workspace() for _ in family.blocks]
        counts = [family.candidate_counts[family.block_services(block)] for block in family.blocks]
        self._block_sizes = [(int(own.sum()), len(own)) for own in counts]
        """Per block, its numbers of candidates and of services."""
        self.worth = np.zeros((len(family.blocks), fleet.column_count))
        """[block, column]: what a wagon earns, at the prices of the last step that priced its column."""

    @property
    def worth_of_a_kg(self) -> float:
        """What one more kg on every service would earn."""
        return float(self.prices.services["average"].sum())

    def copy(self) -> "Multipliers":
        other = copy.copy(self)
        other.prices = self._copy_of_prices()
        other._workspaces = [self._new_workspace() for _ in self._workspaces]
        other.worth = self.worth.copy()
        return other

    def supply(self, wagons: Array, *, every_column: bool = False) -> Supply:
        """Steps need only the columns that have wagons, and are several times as quick without the others."""
        columns = self._columns.copy()
        columns["wagons"] = wagons[columns["number"]]
        return Supply(
            columns=columns if every_column else columns[columns["wagons"] > 0],
            scheme_on=self.family.scheme_on,
            locked_wagons=self.family.locked_wagons,
            first_locked_wagon=self._first_locked_wagon,
            residuals=self.family.residuals,
        )

    def take_steps(self, block: int, supply: Supply, steps: Array, budget: Budget) -> None:
        """Move a block's prices by the steps of a `schedule`."""
        budget.charge(self._work(block, supply, len(steps)))
        lookup = self._model.lookup
        workspace = self._workspaces[block]
        subgradient.take_steps(
            lookup, self.family.instance, supply, self.prices, block, workspace, self.worth[block], steps
        )

    def cut(self, budget: Budget, usage: Floats | None = None) -> Cut:
        """The cut that the averaged prices prove.

        `usage` [block, column, shipment type] is filled with what a wagon of each column would carry.
        """
        prices = self._copy_of_prices()
        for multipliers in prices:
            multipliers["price"] = multipliers["average"]
        constant = np.zeros(len(self.family.blocks))
        worth = np.zeros_like(self.worth)
        supply = self.supply(np.zeros(self._model.fleet.column_count), every_column=True)
        for block, workspace in enumerate(self._workspaces):
            budget.charge(self._work(block, supply, steps=1))
            if usage is not None:
                workspace = workspace._replace(usage=usage[block])
            constant[block] = subgradient.evaluate(
                self._model.lookup, self.family.instance, supply, prices, block, workspace, worth[block]
            )
        return Cut(constant, worth)

    def _copy_of_prices(self) -> Prices:
        return Prices(*(multipliers.copy() for multipliers in self.prices))

    def _work(self, block: int, supply: Supply, steps: int) -> float:
        candidates, services = self._block_sizes[block]
        return work_costs.subgradient_steps(steps, candidates, services, len(supply.columns))

    def _new_workspace(self) -> Workspace:
        schemes = len(self._model.lookup.schemes)
        return Workspace(
            ranking=self._model.ranking(self.family),
            subproblems=records(SUBPROBLEM, schemes, value=NOT_SOLVED),
            solved_schemes=np.zeros(schemes, dtype=np.int32),
            usage=np.zeros((0, 0)),
        )


def _first_prices(family: Family) -> Prices:
    """The scales make a step of one size move each kind of price by a like share of a typical shipment's worth."""
    items = family.instance.shipments
    penalty_per_unit = family.instance.penalty_per_unit
    typical = family.mean_gain
    first = np.maximum(0.0, items["revenue"] - _FIRST_PLACE_WORTH * typical)
    kg_scale = 2 * typical / max(items["weight_kg"].mean(), 1.0) / np.maximum(family.residuals.spare_kg, 1.0)
    offered = totals(items["connection"][1:], items["units"][1:], len(penalty_per_unit))
    unit_scale = typical / (items["units"].mean() or 1.0) / np.where(offered > 0, offered, 1.0)
    return Prices(
        shipments=records(MULTIPLIER, len(items), price=first, average=first, scale=typical, ceiling=family.gains),
        services=records(MULTIPLIER, len(kg_scale), scale=kg_scale, ceiling=np.inf),
        connections=records(MULTIPLIER, len(offered), scale=unit_scale, ceiling=penalty_per_unit),
    )
