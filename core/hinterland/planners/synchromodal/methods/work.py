"""What each piece of the methods charges to the budget: about its seconds on one core, from its size alone."""

from hinterland.planners.synchromodal.methods.kernels.timetable import Net

KERNEL_CALL = 1e-4
"""Handing the state of a search to a kernel."""


def of_design_step(net: Net) -> float:
    return 7e-7 + 2.5e-9 * _rides(net)


def of_repricing(net: Net) -> float:
    return 2e-4 + 1e-7 * _rides(net)


def of_new_search(net: Net) -> float:
    """Setting up or copying a design or a routing."""
    return 5e-4 + 3e-8 * _rides(net)


def of_routing_round(net: Net) -> float:
    """It moves a fixed number of orders, and each weighs all its trips."""
    return 5e-6 + 1.6e-5 * len(net.option_trip) / max(len(net.size), 1)


def of_judging(net: Net) -> float:
    return 1.2e-3 + 4e-8 * _rides(net)


def of_relaxation(net: Net) -> float:
    """One step of the bound."""
    return 1.8e-4 + 2e-8 * _rides(net)


def of_model(columns: int) -> float:
    """Building it."""
    return 1.5e-3 + 4e-7 * columns


def _rides(net: Net) -> int:
    """The ways in which an order can ride a trip, over all delay scenarios."""
    return len(net.chance) * len(net.option_trip)
