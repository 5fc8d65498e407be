"""What each piece of work costs a budget: about its seconds on one core, worked out from its size alone."""

from hinterland.planners.depots.network import Network

BUILDING_WINDOW = 6e-4
"""Cutting one container type's window out of the problem, and listing its arcs."""
BUILDING_MIP = 3e-3
MIP_HARDNESS = 3
"""The integer programme is full of big-M rows, so HiGHS's rounds of cuts take this many times their usual work."""


def deciding_period(network: Network) -> float:
    """Replaying a period, and a decision by one of the paper's policies."""
    return 2e-4 + 6e-7 * len(network.lanes)


def projecting_period(network: Network) -> float:
    """One period of the simulator, with no decision."""
    return 3e-5 + 5e-8 * len(network.pools)


def building_flow(arcs: int) -> float:
    return 1e-4 + 5e-8 * arcs


def pivot(nodes: int) -> float:
    """One pivot of the network simplex."""
    return 8e-7 + 3.7e-10 * nodes
