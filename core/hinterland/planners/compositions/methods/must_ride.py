"""The rule that a shipment must ride, as solvers see it: a premium that outweighs all else."""

import numpy as np

from hinterland.planners.compositions.problem import Problem
from hinterland.tables.arrays import Floats

_MOST_CHANGES = 100
"""More than it ever takes to make room for one shipment."""


def premiums(problem: Problem, change_cost: float) -> Floats:
    """Per shipment, what solvers add to its revenue. For a must-ride it is more than any two plans' profits differ."""
    families = problem.families
    types = problem.wagon_types
    wagons = types.available.sum() + (problem.initial.sum(axis=2) * families.trainsets).sum()
    at_stake = (
        problem.shipments.revenue.sum()
        + problem.connections.shortfall_penalty.sum()
        + (families.bonus_per_m * families.max_length_m).sum()
        + types.available @ types.cost_per_day * problem.horizon_days
        + wagons * (problem.shunt_add_cost + problem.shunt_remove_cost)
    )
    return np.where(problem.shipments.must_ride, at_stake + _MOST_CHANGES * change_cost + 1, 0.0)
