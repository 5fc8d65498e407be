"""Builds the input and the workspace of the annealing kernels."""

import numpy as np

from hinterland.planners.barges.methods.auto.parcels import Parcel
from hinterland.planners.barges.methods.kernels.state import ASHORE, DOWN, NO_TURN, UP, Instance, Workspace
from hinterland.planners.barges.methods.service_types import ServiceType
from hinterland.planners.barges.problem import Problem, Service
from hinterland.solving.jit_random import new_random_state
from hinterland.tables.arrays import Ints, group_starts

_PENALTY_MARKUP = 1.2
"""A TEU too many costs this multiple of the best margin per TEU, and one more, so overloading never pays for long."""
_LEAST_H_PER_TEU = 0.02
"""An hour too many is priced as the TEU that could be handled in it. This keeps that finite if handling is instant."""
_TINY_H = 1e-9
"""Keeps the same division defined when there are no parcels."""
_CHANGES_PER_ORDER = 6
_SPARE_LOG_ROWS = 7
"""The size of the undo log. Rebuilding can refuse, accept and transfer an order, and do so again for another vessel."""
_PADDED_LENGTH = 16
"""Two cache lines, so that the counters of two threads never share one."""


def trips_of(problem: Problem, service_type: ServiceType) -> list[tuple[Service, int]]:
    """The service and the day of each trip, as the kernels number them."""
    return [(service, day) for service in service_type for day in problem.departures(service)]


def instance_of(problem: Problem, service_type: ServiceType, parcels: list[Parcel]) -> Instance:
    """The parcels, which must be sorted by client, become the kernels' orders."""
    ports = problem.downstream
    vessels = [service.vessel for service in service_type]
    clients, client = np.unique(np.array([parcel.client for parcel in parcels], dtype=np.int64), return_inverse=True)
    origin = np.array([parcel.load.origin for parcel in parcels], dtype=np.int64)
    destination = np.array([parcel.load.destination for parcel in parcels], dtype=np.int64)
    size = np.array([parcel.load.teu for parcel in parcels], dtype=np.int64)
    earns = np.array([parcel.earns for parcel in parcels])
    is_locked = np.array([parcel.is_locked for parcel in parcels], dtype=bool)
    margin = earns - size * (problem.handling_cost[origin] + problem.handling_cost[destination])
    handling_h = size * (problem.handling_h[origin] + problem.handling_h[destination])

    teu_penalty = 1.0 + _PENALTY_MARKUP * float((margin / size).max(initial=0))
    teu_per_hour = float(size.sum() / max(handling_h.sum(), _LEAST_H_PER_TEU * size.sum(), _TINY_H))
    # A locked parcel earns more than a full vessel and all charter, so that no good assignment leaves it ashore.
    lock_bonus = teu_penalty * problem.capacity.max(initial=0) + problem.cycle.days * problem.day_cost.sum()
    trips_per_vessel = [len(problem.departures(service)) for service in service_type]
    return Instance(
        whole_days=problem.whole_days,
        one_home=problem.one_home,
        teu_penalty=teu_penalty,
        hour_penalty=teu_penalty * teu_per_hour,
        km=problem.km[ports],
        sail_h=problem.sail_h[ports],
        mooring_h=problem.mooring_h[ports],
        entry_cost=problem.entry_cost[ports],
        first_trip=np.cumsum([0, *trips_per_vessel]),
        capacity=problem.capacity[vessels],
        interval=np.array([problem.interval(service) for service in service_type], dtype=np.int64),
        day_cost=problem.day_cost[vessels],
        km_cost=problem.km_cost[vessels],
        first_order=group_starts(client, len(clients)),
        client=client,
        inland=np.minimum(problem.rank[origin], problem.rank[destination]),
        sea=np.maximum(problem.rank[origin], problem.rank[destination]),
        way=np.where(problem.is_sea[origin], UP, DOWN),
        size=size,
        margin=np.where(is_locked, margin + lock_bonus, margin),
        handling_h=handling_h,
        by_worth=np.argsort(-margin / size, kind="stable"),
        trip_of=_trips_offered(problem, service_type, parcels),
    )


def _trips_offered(problem: Problem, service_type: ServiceType, parcels: list[Parcel]) -> Ints:
    """[parcel, vessel]: the trip that could take it, or ASHORE."""
    numbers = {trip: number for number, trip in enumerate(trips_of(problem, service_type))}
    offered = [
        numbers.get((service, day), ASHORE)
        for parcel in parcels
        for service, day in zip(service_type, parcel.days, strict=True)
    ]
    return np.array(offered, dtype=np.int64).reshape(len(parcels), len(service_type))


def workspace_for(instance: Instance, generator: np.random.Generator) -> Workspace:
    """With every order ashore."""
    orders = len(instance.size)
    ports = len(instance.km)
    trips = int(instance.first_trip.max())
    return Workspace(
        vessel=np.full(orders, ASHORE),
        users=np.zeros((trips, 2, ports), dtype=np.int64),
        teu=np.zeros((trips, 2), dtype=np.int64),
        work_h=np.zeros(trips),
        highest=np.full(trips, ports),
        turn=np.full(trips, NO_TURN),
        totals=np.zeros(_PADDED_LENGTH),
        counts=np.zeros(_PADDED_LENGTH, dtype=np.int64),
        undo_log=np.zeros((_CHANGES_PER_ORDER * orders + _SPARE_LOG_ROWS, 2), dtype=np.int64),
        best_vessel=np.full(orders, ASHORE),
        rng=new_random_state(generator),
    )
