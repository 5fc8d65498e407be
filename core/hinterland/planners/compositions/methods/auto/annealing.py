"""Proposes whole compositions for all families, by simulated annealing on the cuts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.auto.lagrangian_bound import Cut
from hinterland.planners.compositions.methods.family import Family
from hinterland.planners.compositions.methods.kernels import composition_annealing
from hinterland.planners.compositions.methods.kernels.composition_annealing import (
    CHAIN_LENGTH,
    CHANGE,
    COLUMN_STATE,
    TRAIN_STATE,
    Compositions,
)
from hinterland.solving.budget import Budget
from hinterland.solving.jit_random import new_random_state
from hinterland.solving.jit_records import records
from hinterland.tables.arrays import Array, Floats, Ints

_MOST_MOVES_PER_SLICE = 20_000
_LEAST_SLICES = 20
"""The temperature falls between slices, so even a short run needs several."""
_COLD = 0.003
"""The last temperature, as a share of a typical wagon's worth."""
_NO_PLANE = 1e30
"""The height of a plane that a family lacks, which is then never the lowest."""

# How fast a wagon's worth falls as its train gains capacity for one type of shipment, and in all.
# Fitted to the error of a single cut on trial loadings; the search varies the overall factor.
_CURVATURE_BY_TYPE = 0.2
_CURVATURE_IN_ALL = 16.0
_PRIOR_SHIPMENTS = 3
"""Added to every count, so that a type with hardly any shipments does not count for too much."""


@dataclass(frozen=True)
class AnnealingSettings:
    proximal_weight: float
    """The higher it is, the nearer a proposal stays to the centre."""
    hot: float
    """The first temperature, as a share of a typical wagon's worth."""
    moves: int


class CompositionAnnealer:
    def __init__(self, model: Model, cuts: Sequence[Cut], usage: Sequence[Floats], wagons: Floats) -> None:
        """From each family's cut and usage at the best fractional `wagons`."""
        self._model = model
        self._curvature = np.array(
            [_curvature(family, cuts[family.number], usage[family.number]) for family in model.families]
        )
        worth = np.array([cut.worth.sum(axis=0) for cut in cuts])
        mean_worth = np.abs(worth * wagons).sum() / max(wagons.sum(), 1.0)
        self._typical_worth = max(mean_worth, np.mean([family.mean_gain for family in model.families]))

    def propose(
        self,
        planes: Sequence[Sequence[Cut]],
        settings: AnnealingSettings,
        budget: Budget,
        generator: np.random.Generator,
        *,
        start: Ints,
        centre: Array,
    ) -> Ints:
        """Compositions [family, column] that keep every rule, as `start` must, and that lie near `centre`."""
        fleet = self._model.fleet
        state = self._state(planes, start, centre, settings.proximal_weight)
        rng = new_random_state(generator)
        per_slice = min(_MOST_MOVES_PER_SLICE, settings.moves // _LEAST_SLICES + 1)

        def run_slice(temperature: float) -> None:
            composition_annealing.anneal(state, temperature, per_slice, rng)
            budget.charge(work_costs.KERNEL_CALL + per_slice * work_costs.composition_move(fleet))

        made = 0
        while (done := max(made / settings.moves, budget.used_share)) < 1:
            run_slice(self._typical_worth * settings.hot * (_COLD / settings.hot) ** done)
            made += per_slice
        run_slice(0.0)
        wagons: Ints = state.columns["wagons"].astype(np.int64)
        return wagons if fleet.is_feasible(wagons) else start  # Sums of lengths can drift.

    def _state(
        self, planes: Sequence[Sequence[Cut]], start: Ints, centre: Array, proximal_weight: float
    ) -> Compositions:
        fleet = self._model.fleet
        blocks = np.array([len(family.blocks) for family in self._model.families])
        end_block = np.cumsum(blocks)
        first_block = end_block - blocks
        most_planes = max(map(len, planes))
        slopes = np.zeros((blocks.sum(), fleet.column_count, most_planes))
        heights = np.full((blocks.sum(), most_planes), _NO_PLANE)
        for family, own in enumerate(planes):
            rows = slice(first_block[family], end_block[family])
            slopes[rows, :, : len(own)] = np.stack([cut.worth for cut in own], axis=-1)
            heights[rows, : len(own)] = np.stack([cut.at(start[family]) for cut in own], axis=-1)
        curvature = proximal_weight * self._curvature
        is_open = fleet.most > fleet.least
        columns = records(
            COLUMN_STATE,
            fleet.shape,
            wagons=start,
            least=fleet.least,
            most=fleet.most,
            initial=fleet.initial,
            trainsets=fleet.trainsets,
            wagon_type=fleet.wagon_type,
            add_cost=fleet.add_cost,
            remove_cost=fleet.remove_cost,
            cost=fleet.cost,
            proximal_slope=np.einsum("fij,fj->fi", curvature, start - centre),
        )
        trains = records(
            TRAIN_STATE,
            len(blocks),
            used=start @ fleet.size.T,
            limit=fleet.limit,
            bonus_above_m=fleet.bonus_above_m,
            bonus_per_m=fleet.bonus_per_m,
            first_block=first_block,
            end_block=end_block,
            open_count=is_open.sum(axis=1),
        )
        return Compositions(
            columns=columns,
            trains=trains,
            open_columns=np.argsort(~is_open, axis=1, kind="stable"),
            size=np.ascontiguousarray(fleet.size.T),
            spare_wagons=fleet.spare(start),
            slopes=slopes,
            heights=heights,
            curvature=curvature,
            chain=records(CHANGE, CHAIN_LENGTH),
            heights_after=np.zeros(most_planes),
        )


def _curvature(family: Family, cut: Cut, usage: Floats) -> Floats:
    """[column, column]. Wagons that would carry the same shipments lower each other's worth."""
    usage = usage[:, :, :-1]  # The last type is that of NO_SHIPMENT.
    blocks, _, types = usage.shape
    offered = np.zeros((blocks, types))
    for block, span in enumerate(family.instance.blocks):
        own = family.instance.shipments[span["first_shipment"] : span["end_shipment"]]
        offered[block] = np.bincount(own["type"], minlength=types)
    scaled = usage / np.sqrt(offered[:, None, :] + _PRIOR_SHIPMENTS)
    by_type = np.tensordot(scaled, scaled, axes=([0, 2], [0, 2])) * family.mean_gain
    in_all = (cut.worth.T / (offered.sum(axis=1) + _PRIOR_SHIPMENTS)) @ cut.worth / family.mean_gain
    return np.asarray(_CURVATURE_BY_TYPE * by_type + _CURVATURE_IN_ALL * in_all)
