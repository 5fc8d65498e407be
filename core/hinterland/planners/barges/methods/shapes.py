"""A shape is a home, a turn and a number of charter days. A roundtrip that sails takes exactly one.

A binary column per shape prices sailing and time exactly, and bounds the cargo far better than a column for the days.
"""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.problem import HOURS_PER_DAY, TOLERANCE_DAYS, Problem, Service

_ROUNDING_TEU = 1e-6
"""Keeps a number of TEU that is whole but for rounding from being floored to one less."""


class Shape(NamedTuple):
    home: int
    turn: int
    days: int
    """With charter by the hour, the most that it may take."""
    cost: float
    """Fuel and charter. With charter by the hour, that of mooring and handling comes on top."""
    spare_h: float
    """For mooring and handling."""
    most_teu: int
    """Of orders, both ways together."""


def shapes_of(problem: Problem, service: Service, *, has_empties: bool) -> list[Shape]:
    """All that fit between two departures, but for those with more days than any cargo could need."""
    vessel = service.vessel
    interval = problem.interval(service)
    capacity = int(problem.capacity[vessel])
    inland_ports = [port for port in problem.downstream.tolist() if not problem.is_sea[port]]
    sea_ports = [port for port in problem.downstream.tolist() if problem.is_sea[port]]

    # Orders fill a vessel once each way. Empties may board and leave at any call.
    most_shiploads = 2 * len(problem.ports) if has_empties else 2
    least_work_h = problem.mooring_h[inland_ports].min() + problem.mooring_h[sea_ports].min()
    most_work_h = 2 * problem.mooring_h.sum() + 2 * most_shiploads * capacity * problem.handling_h.max()
    least_h_per_teu = problem.order_handling_h.min(initial=np.inf)

    shapes = []
    for home, turn in product(inland_ports, sea_ports):
        sailing_h = 2 * (problem.sail_h[turn] - problem.sail_h[home])
        fuel = 2 * (problem.km[turn] - problem.km[home]) * problem.km_cost[vessel]
        fewest_days = _days_begun(sailing_h + least_work_h)
        most_days = min(_days_begun(sailing_h + most_work_h), interval)
        if fewest_days > interval:
            continue
        day_counts = range(fewest_days, most_days + 1) if problem.whole_days else [interval]
        for days in day_counts:
            # Half the tolerance, so that the solver's own slack still ends within the checker's.
            spare_h = HOURS_PER_DAY * (days + TOLERANCE_DAYS / 2) - sailing_h
            paid_days = days if problem.whole_days else sailing_h / HOURS_PER_DAY
            teu_in_time = (spare_h - least_work_h) / least_h_per_teu if least_h_per_teu else np.inf
            shape = Shape(
                home=home,
                turn=turn,
                days=days,
                cost=paid_days * problem.day_cost[vessel] + fuel,
                spare_h=min(spare_h, most_work_h),
                most_teu=max(0, math.floor(min(2 * capacity, teu_in_time) + _ROUNDING_TEU)),
            )
            shapes.append(shape)
    return shapes


def _days_begun(hours: float) -> int:
    return math.ceil(hours / HOURS_PER_DAY - TOLERANCE_DAYS)
