"""What each piece of the methods charges to the budget: about its seconds on one core, from its size alone.

Each rate has a fixed part, and a part that grows with the size.
"""

from hinterland.planners.empty_wagons.methods.arrays import Arrays

KERNEL_CALL = 8e-5
"""Handing the state of a search to a kernel, and noting the result."""
_LOTS_OF_A_FULL_STEP = 150
"""A step takes out more groups in a fuller week, until it has as many as a step may."""
_ARCS_OF_A_DOUBLE_SEARCH = 250
"""With so many arcs in the core over all days, a path search takes twice as long as on a tree."""


def of_building(arrays: Arrays) -> float:
    return 1.5e-3 + 4e-7 * len(arrays.network.capacity)


def of_step(arrays: Arrays) -> float:
    """One ruin and recreate."""
    return (2.5e-6 + 1e-7 * min(_lot_count(arrays), _LOTS_OF_A_FULL_STEP)) * _path_search_factor(arrays)


def of_completing(arrays: Arrays) -> float:
    """Cheapest insertion of everything."""
    return KERNEL_CALL + _lot_count(arrays) * of_step(arrays)


def of_bound_round(arrays: Arrays) -> float:
    return 1e-4 + 8e-7 * len(arrays.pair_sink) * _path_search_factor(arrays)


def of_judging(moves: int) -> float:
    return 7e-4 + 3e-5 * moves


def of_wagon_type(columns: int) -> float:
    """Adding its part to an integer programme."""
    return 1.5e-3 + 1.5e-6 * columns


def _lot_count(arrays: Arrays) -> int:
    return len(arrays.source_lots) + len(arrays.sink_lots)


def _path_search_factor(arrays: Arrays) -> float:
    network = arrays.network
    core_arcs = int((network.first_branch_arc - network.first_arc[:-1]).sum())
    return 1 + network.days * core_arcs / _ARCS_OF_A_DOUBLE_SEARCH
