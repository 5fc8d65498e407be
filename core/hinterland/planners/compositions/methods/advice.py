"""What a little more of each limit would earn, estimated from the duals of the fractional compositions."""

import numpy as np

from hinterland.planners.compositions.methods.master import Master
from hinterland.planners.compositions.methods.model import Model
from hinterland.solving.highs import Solution
from hinterland.tables.arrays import Floats


class ShadowPrices:
    """Averaged over the last rounds, since those of a single LP are noisy."""

    def __init__(self, model: Model) -> None:
        self._model = model
        fleet = model.fleet
        self._per_wagon = np.zeros(len(fleet.available))
        self._per_size = np.zeros(fleet.limit.shape)
        self._beyond_most = np.zeros(fleet.shape)

    def observe(self, master: Master, solution: Solution, wagons: Floats, blend: float) -> None:
        beyond_most = master.by_column(solution.reduced_gains) * (wagons >= self._model.fleet.most - 1e-9)
        for average, latest in (
            (self._per_wagon, solution.duals[master.fleet_rows]),
            (self._per_size, solution.duals[master.limit_rows]),
            (self._beyond_most, beyond_most),
        ):
            average += blend * (latest - average)

    def advice(self, per_kg_of_load: Floats) -> dict[str, dict[str, float]]:
        """By name: the gain from one more wagon of a type, and from 10 m or 10 t more for a family."""
        problem = self._model.problem
        fleet = self._model.fleet
        # A column at its upper bound holds worth that belongs to the one limit which set that bound.
        is_tightest = fleet.rooms == fleet.rooms.min(axis=0)
        held = self._beyond_most.clip(0) * is_tightest * (is_tightest.sum(axis=0) == 1)
        by_type = (held[0] / np.maximum(1, fleet.trainsets)).reshape(-1, max(1, len(fleet.available)))
        per_wagon = self._per_wagon + by_type.max(axis=0, initial=0.0)
        by_limit = held[1:-1] / np.where(fleet.size > 0, fleet.size, np.inf)[:, None, :]
        per_size = self._per_size + by_limit.max(axis=2, initial=0.0).T
        gains = {
            "per_wagon": (problem.wagon_types.names, per_wagon),
            "per_10_m": (problem.families.names, 10 * per_size[:, :2].sum(axis=1)),
            "per_10_t": (problem.families.names, 10_000 * (per_size[:, 2:].sum(axis=1) + per_kg_of_load)),
        }
        return {
            key: dict(zip(names, (values.clip(0).round(2) + 0.0).tolist(), strict=True))
            for key, (names, values) in gains.items()
        }
