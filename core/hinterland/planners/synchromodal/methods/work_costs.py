"""What each piece of the methods charges to the budget: about its seconds on one core, from its size alone.

Each formula is a fixed part and a part that grows with the problem, fitted to timings of generated weeks.
"""

from hinterland.planners.synchromodal.methods.arrays import ride_count
from hinterland.planners.synchromodal.methods.kernels.instance import Instance

KERNEL_CALL = 1e-4
"""Handing the state of a search to a kernel."""


def of_timetable_step(instance: Instance) -> float:
    return 7e-7 + 2.5e-9 * ride_count(instance)


def of_repricing(instance: Instance) -> float:
    return 2e-4 + 1e-7 * ride_count(instance)


def of_new_search(instance: Instance) -> float:
    """Setting up or copying either kind of annealing."""
    return 5e-4 + 3e-8 * ride_count(instance)


def of_routing_round(instance: Instance) -> float:
    """It moves a fixed number of orders, and each weighs all its trips."""
    return 5e-6 + 1.6e-5 * len(instance.option_trip) / max(len(instance.size), 1)


def of_judging(instance: Instance) -> float:
    return 1.2e-3 + 4e-8 * ride_count(instance)


def of_subproblem(instance: Instance) -> float:
    """One step of the Lagrangian bound."""
    return 1.8e-4 + 2e-8 * ride_count(instance)


def of_building_model(columns: int) -> float:
    return 1.5e-3 + 4e-7 * columns
