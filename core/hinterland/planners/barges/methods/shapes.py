"""A shape is a home, a turn and a number of charter days; a roundtrip that sails takes one.

That prices sailing and time exactly, and bounds the cargo far better than a variable for the days would.
"""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.problem import TOLERANCE_DAYS, Problem, Service


class Shape(NamedTuple):
    home: int
    turn: int
    days: int
    """Without whole days, the most that it may take."""
    cost: float
    spare_h: float
    """For mooring and handling."""
    most_teu: int
    """Of orders, both ways together."""


def shapes_of(problem: Problem, service: Service, *, has_empties: bool) -> list[Shape]:
    vessel = service.vessel
    longest = problem.interval(service)
    capacity = int(problem.capacity[service.vessel])
    inland, sea = (problem.downstream[problem.is_sea[problem.downstream] == kind].tolist() for kind in (False, True))
    turnovers = 2 * len(problem.km) if has_empties else 2
    least_work = problem.mooring_h[inland].min() + problem.mooring_h[sea].min()
    most_work = 2 * problem.mooring_h.sum() + 2 * turnovers * capacity * problem.handling_h.max()
    quickest = problem.order_handling_h.min(initial=np.inf)
    shapes = []
    for home, turn in product(inland, sea):
        sailing = 2 * (problem.sail_h[turn] - problem.sail_h[home])
        fuel = 2 * (problem.km[turn] - problem.km[home]) * problem.km_cost[vessel]
        fewest, most = (math.ceil((sailing + work) / 24 - TOLERANCE_DAYS) for work in (least_work, most_work))
        for days in range(fewest, min(most, longest) + 1) if problem.whole_days else [longest] * (fewest <= longest):
            spare = 24 * (days + TOLERANCE_DAYS / 2) - sailing
            charter = (days if problem.whole_days else sailing / 24) * problem.day_cost[vessel]
            teu = min(2 * capacity, (spare - least_work) / quickest if quickest else np.inf)
            shapes.append(
                Shape(home, turn, days, charter + fuel, min(spare, most_work), max(0, math.floor(teu + 1e-6)))
            )
    return shapes
