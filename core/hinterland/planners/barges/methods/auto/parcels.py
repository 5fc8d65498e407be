"""What the annealer assigns to vessels: an operator's orders, or a rough picture of a line's work."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.methods.obligations import Obligations
from hinterland.planners.barges.methods.service_types import ServiceType
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import NO_DEPARTURE, Problem
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load, load_of
from hinterland.planners.verdict import rows_of
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Floats, totals

_PIECES_PER_VESSEL = 8
"""A line's loads are cut so small that this many fill the smallest vessel. The annealer cannot split one itself."""
_MOST_PIECES_PER_LOAD = 40
"""So that a huge order does not swamp the annealer."""
_FOR_TRUCK_RATES_S = 1.0
"""Spent even after Stop. It is ample for a transportation problem between the ports."""
_NO_CLIENT = 0


class Parcel(NamedTuple):
    """A load that rides whole or not at all, and only if all other parcels of its client ride too."""

    client: int
    load: Load
    earns: float
    """The freight, or for a line the trucking that it saves."""
    days: tuple[int, ...]
    """Per service of the type, the departure that could take it, or NO_DEPARTURE."""
    is_locked: bool = False


def parcels_of(locked: Plan, service_type: ServiceType, budget: Budget) -> list[Parcel]:
    """Sorted by client. A client with a parcel that no service can take is left out."""
    problem = locked.problem
    wanted = _pieces_of_a_line(locked, service_type, budget) if problem.is_line else _orders(locked, service_type)
    capacities = [int(problem.capacity[service.vessel]) for service in service_type]
    parcels = [_only_where_it_fits(parcel, capacities) for parcel in wanted]
    hopeless = {parcel.client for parcel in parcels if all(day == NO_DEPARTURE for day in parcel.days)}
    return sorted(parcel for parcel in parcels if parcel.client not in hopeless)


def _only_where_it_fits(parcel: Parcel, capacities: list[int]) -> Parcel:
    days = [
        day if parcel.load.teu <= capacity else NO_DEPARTURE
        for day, capacity in zip(parcel.days, capacities, strict=True)
    ]
    return parcel._replace(days=tuple(days))


def _orders(locked: Plan, service_type: ServiceType) -> Iterator[Parcel]:
    """A parcel for each load that is kept, which only its own roundtrip can take, and one for the rest of each order.

    An order that is owed is a client of its own, so that it sails even if another of its client cannot.
    """
    problem = locked.problem
    obligations = Obligations(locked)
    departures = [obligations.open_departure(service).tolist() for service in service_type]
    for order in rows_of(problem.size > 0):
        is_owed = bool(obligations.is_owed[order])
        client = len(problem.clients) + order if is_owed else int(problem.client[order])
        for trip, load in locked.parts.get(order, ()):
            days = tuple(trip.day if service == trip.service else NO_DEPARTURE for service in service_type)
            yield Parcel(client, load, _earnings(problem, load), days, is_locked=True)
        if locked.ashore[order] and (problem.is_line or not locked.carried[order]):
            load = load_of(problem, order, int(locked.ashore[order]))
            days = tuple(offered[order] for offered in departures)
            yield Parcel(client, load, _earnings(problem, load), days, is_locked=is_owed)


def _earnings(problem: Problem, load: Load) -> float:
    return load.trucking_cost(problem) if problem.is_line else float(problem.revenue[load.order])


def _pieces_of_a_line(locked: Plan, service_type: ServiceType, budget: Budget) -> Iterator[Parcel]:
    """Its orders and its likely empties, in pieces. Each piece is a client of its own."""
    problem = locked.problem
    least_capacity = min((int(problem.capacity[service.vessel]) for service in service_type), default=0)
    piece_teu = max(1, least_capacity // _PIECES_PER_VESSEL)
    client = _NO_CLIENT
    for parcel in (*_orders(locked, service_type), *_likely_empties(problem, service_type, budget)):
        whole_teu = parcel.load.teu
        pieces = min(math.ceil(whole_teu / piece_teu), _MOST_PIECES_PER_LOAD)
        for teu in _split_evenly(whole_teu, pieces):
            client += 1
            load = parcel.load._replace(teu=teu)
            yield parcel._replace(client=client, load=load, earns=parcel.earns * teu / whole_teu)


def _likely_empties(problem: Problem, service_type: ServiceType, budget: Budget) -> Iterator[Parcel]:
    """Each inland port's surplus or lack, spread evenly over the stock periods, to or from the first sea port."""
    cycle = problem.cycle
    arriving = totals(problem.destination, problem.size, len(problem.ports))
    leaving = totals(problem.origin, problem.size, len(problem.ports))
    surplus = arriving - leaving
    saving = _trucking_per_empty(problem, surplus, budget)
    sea_ports = [port for port in problem.downstream.tolist() if problem.is_sea[port]]
    if not sea_ports:
        return
    hub = sea_ports[0]
    first_days = range(1, cycle.days + 1, cycle.period_days)
    has_a_teu_a_week = np.abs(surplus) >= cycle.weeks
    for port in rows_of(~problem.is_sea & has_a_teu_a_week):
        origin, destination = (port, hub) if surplus[port] > 0 else (hub, port)
        for day, teu in zip(first_days, _split_evenly(abs(surplus[port]), len(first_days)), strict=True):
            if teu:
                first = [problem.first_departure_from(service, day) for service in service_type]
                days = tuple(each if each >= cycle.first_open_day else NO_DEPARTURE for each in first)
                yield Parcel(_NO_CLIENT, Load(OWN_EMPTIES, origin, destination, teu), float(saving[port] * teu), days)


def _trucking_per_empty(problem: Problem, surplus: Floats, budget: Budget) -> Floats:
    """Per inland port, what a TEU of its surplus or lack costs if trucks balance all ports as cheaply as they can.

    Two inland ports share the cost of the trucks between them.
    """
    programme = Programme()
    trucks = programme.add_columns(-problem.truck_rate)
    balance = programme.add_rows(at_least=surplus, at_most=surplus)
    programme.add_entries(balance[:, None], trucks)
    programme.add_entries(balance[None, :], trucks, -1)
    values = programme.solve(budget.regardless(_FOR_TRUCK_RATES_S)).values
    if values is None:
        return np.zeros(len(surplus))
    is_inland = ~problem.is_sea
    payers = np.where(is_inland[:, None] & is_inland[None, :], 2, 1)
    cost = values[trucks] * problem.truck_rate / payers
    return np.asarray((cost.sum(axis=0) + cost.sum(axis=1)) / np.maximum(np.abs(surplus), 1))


def _split_evenly(teu: float, parts: int) -> list[int]:
    """Whole numbers that add up to `teu` and differ as little as they can."""
    return [int(part) for part in np.diff(np.linspace(0, teu, parts + 1).round())]
