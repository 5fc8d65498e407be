"""Simulated annealing on one service type, in short coolings that each go on from where the last one ended."""

import numpy as np

from hinterland.planners.barges.methods import work_costs
from hinterland.planners.barges.methods.auto.arrays import instance_of, trips_of, workspace_for
from hinterland.planners.barges.methods.auto.parcels import Parcel, parcels_of
from hinterland.planners.barges.methods.kernels.annealing import anneal
from hinterland.planners.barges.methods.kernels.state import ASHORE, BEST_PROFIT
from hinterland.planners.barges.methods.service_types import ServiceType
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Problem
from hinterland.planners.barges.roundtrip import Roundtrip
from hinterland.planners.barges.writing import calls_for
from hinterland.planners.verdict import rows_of
from hinterland.solving.budget import Budget, paced

_SHORTEST_COOLING_S = 0.002
_COOLING_S_PER_PARCEL = 1e-3
"""About 2,000 moves for each. Many short coolings let the race change its mind between them."""
_HOTTEST = 0.4
_COLDEST = 0.03
"""In mean margins of a client. At first the loss of such a client is accepted once in 12 times, and at last never."""


class Annealer:
    def __init__(self, locked: Plan, service_type: ServiceType, generator: np.random.Generator, budget: Budget) -> None:
        self._problem = locked.problem
        self._service_type = service_type
        self._parcels = parcels_of(locked, service_type, budget)
        budget.charge(work_costs.of_building_annealer(len(self._parcels)))
        self._client_margin = _mean_client_margin(self._problem, self._parcels)
        self._instance = instance_of(self._problem, service_type, self._parcels)
        self._workspace = workspace_for(self._instance, generator)

    def step(self, steps: int, temperature: float) -> None:
        """Try so many moves. The temperature is in mean margins of a client."""
        possible_steps = steps if self._parcels else 0
        anneal(self._instance, self._workspace, possible_steps, self._client_margin * temperature)

    def cool(self, budget: Budget) -> list[Roundtrip]:
        """Cool geometrically from hottest to coldest, and return the best roundtrips on the way, with their calls."""
        cooling = budget.part(at_most=_SHORTEST_COOLING_S + _COOLING_S_PER_PARCEL * len(self._parcels))
        self._workspace.totals[BEST_PROFIT] = 0.0
        self._workspace.best_vessel[:] = ASHORE
        for steps in paced(cooling, work_costs.ANNEALING_STEP):
            self.step(steps, _HOTTEST * (_COLDEST / _HOTTEST) ** cooling.used_share)
            cooling.charge(work_costs.KERNEL_CALL)
        return self._best_roundtrips()

    def _best_roundtrips(self) -> list[Roundtrip]:
        problem = self._problem
        vessel_of = self._workspace.best_vessel
        trips = [Roundtrip(problem, service, day) for service, day in trips_of(problem, self._service_type)]
        for parcel in rows_of(vessel_of != ASHORE):
            trips[self._instance.trip_of[parcel, vessel_of[parcel]]].cargo.append(self._parcels[parcel].load)
        for trip in trips:
            trip.calls = calls_for(problem, trip.cargo)
        return [trip for trip in trips if trip.cargo]


def _mean_client_margin(problem: Problem, parcels: list[Parcel]) -> float:
    """The scale of the temperature. A loss counts like a gain."""
    clients = {parcel.client for parcel in parcels}
    margins = [parcel.earns - parcel.load.handling_cost(problem) for parcel in parcels]
    return float(np.abs(margins).sum()) / max(len(clients), 1)
