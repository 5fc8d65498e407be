"""Short runs of `kernels.booking` on one service type."""

import numpy as np

from hinterland.planners.barges.methods import work
from hinterland.planners.barges.methods.fleets import Fleet
from hinterland.planners.barges.methods.kernels import booking
from hinterland.planners.barges.methods.kernels.booking import ASHORE, BEST
from hinterland.planners.barges.methods.parcels import parcels_of
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.roundtrip import Roundtrip
from hinterland.planners.barges.writing import calls_for
from hinterland.planners.verdict import rows_of
from hinterland.solving.budget import Budget, paced
from hinterland.solving.jit_random import new_random_state
from hinterland.tables.arrays import group_starts

_SECONDS_PER_PARCEL = 1e-3
_HOTTEST = 0.4
_COLDEST = 0.03
"""In mean margins of a client."""


class Annealer:
    def __init__(self, locked: Plan, fleet: Fleet, generator: np.random.Generator, budget: Budget) -> None:
        self._problem = problem = locked.problem
        self._trips = [(service, day) for service in fleet for day in problem.departures(service)]
        self._parcels = parcels = parcels_of(locked, fleet, budget)
        budget.charge(work.of_annealer(len(parcels)))
        number = {trip: place for place, trip in enumerate(self._trips)}
        trip_of = [[number.get(trip, ASHORE) for trip in zip(fleet, parcel.days, strict=True)] for parcel in parcels]
        vessels = [service.vessel for service in fleet]
        ports = problem.downstream
        rank = np.argsort(problem.downstream)
        clients, client = np.unique(
            np.array([parcel.client for parcel in parcels], dtype=np.int64), return_inverse=True
        )
        _, origin, destination, size, _ = (
            np.array([parcel.load for parcel in parcels], dtype=np.int64).reshape(-1, 5).T.copy()
        )
        margin = np.array([parcel.earns for parcel in parcels]) - size * (
            problem.handling_cost[origin] + problem.handling_cost[destination]
        )
        hours = size * (problem.handling_h[origin] + problem.handling_h[destination])
        self._unit = float(np.abs(margin).sum()) / max(len(clients), 1)
        teu_price = 1.0 + 1.2 * float((margin / size).max(initial=0))
        must = teu_price * problem.capacity.max(initial=0) + problem.cycle.days * problem.day_cost.sum()
        self._canal = booking.Canal(
            whole_days=problem.whole_days,
            one_home=problem.one_home,
            teu_price=teu_price,
            hour_price=teu_price * float(size.sum() / max(hours.sum(), 0.02 * size.sum(), 1e-9)),
            km=problem.km[ports],
            sail_h=problem.sail_h[ports],
            mooring_h=problem.mooring_h[ports],
            entry_cost=problem.entry_cost[ports],
            first_trip=np.cumsum([0, *(len(problem.departures(service)) for service in fleet)]),
            capacity=problem.capacity[vessels],
            interval=np.array([problem.interval(service) for service in fleet], dtype=np.int64),
            day_cost=problem.day_cost[vessels],
            km_cost=problem.km_cost[vessels],
            first_order=group_starts(client, len(clients)),
            client=client,
            inland=np.minimum(rank[origin], rank[destination]),
            sea=np.maximum(rank[origin], rank[destination]),
            is_import=(rank[origin] > rank[destination]).astype(np.int64),
            size=size,
            margin=margin + must * np.array([parcel.is_locked for parcel in parcels]),
            hours=hours,
            by_worth=np.argsort(-margin / size, kind="stable"),
            trip_of=np.array(trip_of, dtype=np.int64).reshape(len(parcels), len(fleet)),
        )
        trips = len(self._trips)
        self._book = booking.Book(
            vessel=np.full(len(parcels), ASHORE),
            users=np.zeros((trips, 2, len(ports)), dtype=np.int64),
            teu=np.zeros((trips, 2), dtype=np.int64),
            work_h=np.zeros(trips),
            lowest=np.full(trips, len(ports)),
            turn=np.full(trips, ASHORE),
            figures=np.zeros(16),
            log=np.zeros((6 * len(parcels) + 8, 2), dtype=np.int64),
            best=np.full(len(parcels), ASHORE),
            rng=new_random_state(generator),
        )

    def step(self, steps: int, heat: float) -> None:
        booking.anneal(self._canal, self._book, steps if self._parcels else 0, self._unit * heat)

    def cool(self, budget: Budget) -> list[Roundtrip]:
        """The best of one run, with its calls."""
        cooling = budget.part(at_most=0.002 + _SECONDS_PER_PARCEL * len(self._parcels))
        self._book.figures[BEST] = 0.0
        self._book.best[:] = ASHORE
        for steps in paced(cooling, work.ANNEALING_STEP):
            self.step(steps, _HOTTEST * (_COLDEST / _HOTTEST) ** cooling.used_share)
            cooling.charge(work.KERNEL_CALL)
        trips = [Roundtrip(self._problem, service, day) for service, day in self._trips]
        best = self._book.best
        for place in rows_of(best != ASHORE):
            trips[self._canal.trip_of[place, best[place]]].cargo.append(self._parcels[place].load)
        for trip in trips:
            trip.calls = calls_for(self._problem, trip.cargo)
        return [trip for trip in trips if trip.cargo]
