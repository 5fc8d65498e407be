"""What a little more of each limit would earn, estimated from the duals of the fractional compositions."""

import numpy as np

from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.auto.mip import WAGON_TOLERANCE, CompositionMip
from hinterland.planners.compositions.methods.fleet import LENGTHS, TARES
from hinterland.solving.highs import Solution
from hinterland.tables.arrays import Floats, Texts


class ShadowPrices:
    """Moving averages over the last rounds, since the duals of a single LP are noisy."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._per_wagon = np.zeros(len(model.fleet.available))
        self._per_size = np.zeros(model.fleet.limit.shape)
        """[family, limit], per metre or kg."""
        self._beyond_most = np.zeros(model.fleet.shape)
        """[family, column]: the reduced gain of a count that is at its upper bound."""

    def observe(self, lp: CompositionMip, solution: Solution, wagons: Floats, averaging: float) -> None:
        """Take in the duals of one LP, with `averaging` as their part in the averages."""
        is_at_most = wagons >= self._model.fleet.most - WAGON_TOLERANCE
        for average, latest in (
            (self._per_wagon, solution.duals[lp.fleet_rows]),
            (self._per_size, solution.duals[lp.limit_rows]),
            (self._beyond_most, np.where(is_at_most, lp.by_column(solution.reduced_gains), 0.0)),
        ):
            average += averaging * (latest - average)

    def advice(self, per_kg_of_load: Floats) -> dict[str, dict[str, float]]:
        """By name: the gain from one more wagon of a type, and from 10 m or 10 t more for a family."""
        problem = self._model.problem
        fleet = self._model.fleet
        # A count at its upper bound holds worth that belongs to the limit which set that bound, if only one did.
        tightest = fleet.headroom.each().min(axis=0)
        has_one_cause = (fleet.headroom.each() == tightest).sum(axis=0) == 1
        held = np.where(has_one_cause, self._beyond_most.clip(0), 0.0)

        held_by_fleet = np.where(fleet.headroom.by_fleet == tightest, held, 0.0) / np.maximum(1, fleet.trainsets)
        by_type = held_by_fleet.reshape(-1, max(1, len(fleet.available)))
        per_wagon = self._per_wagon + by_type.max(axis=0, initial=0.0)

        size = np.where(fleet.size > 0, fleet.size, np.inf)[:, None, :]
        held_by_limit = np.where(fleet.headroom.by_limit == tightest, held, 0.0) / size
        per_size = self._per_size + held_by_limit.max(axis=2, initial=0.0).T
        return {
            "per_wagon": _by_name(problem.wagon_types.names, per_wagon),
            "per_10_m": _by_name(problem.families.names, 10 * per_size[:, LENGTHS].sum(axis=1)),
            "per_10_t": _by_name(problem.families.names, 10_000 * (per_size[:, TARES].sum(axis=1) + per_kg_of_load)),
        }


def _by_name(names: Texts, gains: Floats) -> dict[str, float]:
    rounded = gains.clip(0).round(2) + 0.0  # Adding 0 turns -0.0 into 0.0.
    return dict(zip(names, rounded.tolist(), strict=True))
