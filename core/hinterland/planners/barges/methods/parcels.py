"""What the annealer books: an operator's orders, or a rough picture of a line's work."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.methods.fleets import Fleet
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Problem, Service
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load
from hinterland.planners.verdict import rows_of
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Floats, totals

_PIECES_PER_VESSEL = 8
_FOR_TRUCK_RATES_S = 1.0


class Parcel(NamedTuple):
    client: int
    load: Load
    earns: float
    days: tuple[int, ...]
    """Per service, the departure that could take it, or 0."""
    is_locked: bool = False


def parcels_of(locked: Plan, fleet: Fleet, budget: Budget) -> list[Parcel]:
    """By client. A client with an order that no service can take is left out."""
    problem = locked.problem
    found = _of_a_line(locked, fleet, budget) if problem.is_line else _orders(locked, fleet)
    fitting = [
        parcel._replace(
            days=tuple(
                day * (parcel.load.teu <= int(problem.capacity[s.vessel]))
                for day, s in zip(parcel.days, fleet, strict=True)
            )
        )
        for parcel in found
    ]
    hopeless = {parcel.client for parcel in fitting if not any(parcel.days)}
    return sorted(parcel for parcel in fitting if parcel.client not in hopeless)


def _orders(locked: Plan, fleet: Fleet) -> Iterator[Parcel]:
    problem = locked.problem
    offered = [problem.next_departure(service).tolist() for service in fleet]
    for order in rows_of(problem.size > 0):
        load = Load(order, int(problem.origin[order]), int(problem.destination[order]), int(problem.size[order]))
        earns = (
            load.teu * problem.truck_rate[load.origin, load.destination] if problem.is_line else problem.revenue[order]
        )
        on = {trip.service for trip, _ in locked.parts.get(order, ())}
        days = tuple(each[order] * (not on or service in on) for each, service in zip(offered, fleet, strict=True))
        yield Parcel(int(problem.client[order]), load, float(earns), days, bool(on))


def _of_a_line(locked: Plan, fleet: Fleet, budget: Budget) -> Iterator[Parcel]:
    """Each piece is a client of its own, which earns the trucking that it saves."""
    largest = max(1, min((int(locked.problem.capacity[s.vessel]) for s in fleet), default=0) // _PIECES_PER_VESSEL)
    pieces = 0
    for parcel in (*_orders(locked, fleet), *_empties(locked.problem, fleet, budget)):
        teu = parcel.load.teu
        for piece in np.diff(np.linspace(0, teu, 1 + min(-(-teu // largest), 40)).round()).astype(int).tolist():
            pieces += 1
            yield parcel._replace(client=pieces, load=parcel.load._replace(teu=piece), earns=parcel.earns * piece / teu)


def _empties(problem: Problem, fleet: Fleet, budget: Budget) -> Iterator[Parcel]:
    """Each inland port's surplus or lack, evenly over the weeks, to or from the first sea port."""
    ports = len(problem.ports)
    cycle = problem.cycle
    gain = totals(problem.destination, problem.size, ports) - totals(problem.origin, problem.size, ports)
    sea = int(problem.downstream[problem.is_sea[problem.downstream].argmax()]) if ports else 0
    rates = _trucking_per_empty(problem, gain, budget)
    for port in rows_of(~problem.is_sea & (np.abs(gain) >= cycle.weeks) & problem.is_sea.any()):
        ends = (port, sea) if gain[port] > 0 else (sea, port)
        starts = range(1, cycle.days + 1, cycle.period_days)
        for day, teu in zip(
            starts, np.diff(np.linspace(0, abs(gain[port]), len(starts) + 1).round()).tolist(), strict=True
        ):
            if teu:
                yield Parcel(
                    0,
                    Load(OWN_EMPTIES, *ends, int(teu)),
                    float(rates[port] * teu),
                    tuple(_first_from(problem, s, day) for s in fleet),
                )


def _trucking_per_empty(problem: Problem, gain: Floats, budget: Budget) -> Floats:
    """Per inland port, if trucks balanced all ports. Two inland ports share the cost of the trucks between them."""
    programme = Programme()
    trucks = programme.add_columns(-problem.truck_rate)
    balance = programme.add_rows(at_least=gain, at_most=gain)
    programme.add_entries(balance[:, None], trucks)
    programme.add_entries(balance, trucks, -1)
    if (teu := programme.solve(budget.regardless(_FOR_TRUCK_RATES_S)).values) is None:
        return np.zeros(len(gain))
    is_inland = 1.0 * ~problem.is_sea
    cost = teu[trucks] * problem.truck_rate / np.maximum(is_inland[:, None] + is_inland, 1)
    return np.asarray((cost.sum(axis=0) + cost.sum(axis=1)) / np.maximum(np.abs(gain), 1))


def _first_from(problem: Problem, service: Service, day: int) -> int:
    return min(problem.departures(service), key=lambda departure: (departure - day) % problem.cycle.days)
