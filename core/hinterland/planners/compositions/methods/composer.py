"""Proposes whole compositions for all families, from what prices and trial loadings have taught."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.kernels import composing
from hinterland.planners.compositions.methods.kernels.records import records
from hinterland.planners.compositions.methods.model import Family, Model
from hinterland.planners.compositions.methods.prices import Cut
from hinterland.solving.budget import Budget
from hinterland.solving.jit_random import new_random_state
from hinterland.tables.arrays import Array, Floats, Ints

_MOVES_PER_SLICE = 20_000
_LEAST_SLICES = 20
_COLD = 0.003

# How fast a wagon's worth falls as its train gains capacity for one type of shipment, and in all.
# Fitted to the error of a single cut on trial loadings; the search varies the overall factor.
_CURVATURE_BY_TYPE = 0.2
_CURVATURE_IN_ALL = 16.0


@dataclass(frozen=True)
class Mood:
    """How boldly to search."""

    distrust: float
    hot: float
    """As a share of a typical wagon's worth."""
    moves: int


class Composer:
    def __init__(self, model: Model, cuts: Sequence[Cut], usage: Sequence[Floats], wagons: Floats) -> None:
        """From the cuts at the best fractional `wagons`."""
        self._model = model
        self._curvature = np.array([_curvature(*given) for given in zip(model.families, cuts, usage, strict=True)])
        worth = np.array([cut.worth.sum(axis=0) for cut in cuts])
        typical = np.abs(worth * wagons).sum() / max(wagons.sum(), 1.0)
        self._typical_worth = max(typical, np.mean([family.mean_gain for family in model.families]))

    def propose(
        self,
        planes: Sequence[Sequence[Cut]],
        start: Ints,
        centre: Array,
        mood: Mood,
        budget: Budget,
        generator: np.random.Generator,
    ) -> Ints:
        """Compositions that keep every rule, as `start` must. Distance from `centre` is distrusted."""
        yard = self._yard(planes, start, centre, mood.distrust)
        rng = new_random_state(generator)
        at_once = min(_MOVES_PER_SLICE, mood.moves // _LEAST_SLICES + 1)
        made = 0
        slice_cost = effort.KERNEL_CALL + at_once * effort.composing_move(self._model.fleet)
        while (done := max(made / mood.moves, budget.used_share)) < 1:
            composing.compose(yard, self._typical_worth * mood.hot * (_COLD / mood.hot) ** done, at_once, rng)
            budget.charge(slice_cost)
            made += at_once
        composing.compose(yard, 0.0, at_once, rng)
        budget.charge(slice_cost)
        wagons: Ints = yard.choices["wagons"].astype(np.int64)
        return wagons if self._model.fleet.is_feasible(wagons) else start  # Sums of lengths can drift.

    def _yard(self, planes: Sequence[Sequence[Cut]], start: Ints, centre: Array, distrust: float) -> composing.Yard:
        fleet = self._model.fleet
        blocks = np.array([len(family.blocks) for family in self._model.families])
        first = np.cumsum(blocks) - blocks
        most_planes = max(map(len, planes))
        slopes = np.zeros((blocks.sum(), fleet.shape[1], most_planes))
        heights = np.full((blocks.sum(), most_planes), 1e30)
        for family, own in enumerate(planes):
            rows = slice(first[family], first[family] + blocks[family])
            slopes[rows, :, : len(own)] = np.stack([cut.worth for cut in own], axis=-1)
            heights[rows, : len(own)] = np.stack([cut.at(start[family]) for cut in own], axis=-1)
        curvature = distrust * self._curvature
        is_open = fleet.most > fleet.least
        prices = {name: getattr(fleet, name) for name in ("add_cost", "remove_cost", "cost")}
        counts = {name: getattr(fleet, name) for name in ("least", "most", "initial", "trainsets", "wagon_type")}
        pull = np.einsum("fij,fj->fi", curvature, start - centre)
        return composing.Yard(
            records(composing.CHOICE, fleet.shape, wagons=start, pull=pull, **counts, **prices),
            records(
                composing.TRAIN,
                len(blocks),
                size=start @ fleet.size.T,
                limit=fleet.limit,
                bonus_above=fleet.bonus_above_m,
                bonus_rate=fleet.bonus_per_m,
                first=first,
                end=first + blocks,
                wanted=is_open.sum(axis=1),
            ),
            np.argsort(~is_open, axis=1, kind="stable"),
            np.ascontiguousarray(fleet.size.T),
            fleet.available - fleet.used(start),
            slopes,
            heights,
            curvature,
            records(composing.CHANGE, composing.CHAIN_LENGTH),
            np.zeros(most_planes),
        )


def _curvature(family: Family, cut: Cut, usage: Floats) -> Floats:
    """[column, column]. Wagons that would carry the same shipments lower each other's worth."""
    offered = np.zeros((len(usage), usage.shape[2]))
    for block, span in enumerate(family.demand.blocks):
        offered[block] = np.bincount(
            family.demand.shipments["type"][span["first"] : span["end"]], minlength=usage.shape[2]
        )
    few = 3  # Keeps a type with hardly any shipments from counting for too much.
    scaled = usage[:, :, :-1] / np.sqrt(offered[:, None, :-1] + few)  # The last type is NOBODY's.
    by_type = np.tensordot(scaled, scaled, axes=([0, 2], [0, 2])) * family.mean_gain
    in_all = (cut.worth.T / (offered.sum(axis=1) + few)) @ cut.worth / family.mean_gain
    return np.asarray(_CURVATURE_BY_TYPE * by_type + _CURVATURE_IN_ALL * in_all)
