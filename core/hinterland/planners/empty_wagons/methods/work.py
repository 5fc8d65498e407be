"""What each piece of the methods charges to the budget: about its seconds on one core, from its size alone."""

from hinterland.planners.empty_wagons.methods.layout import Layout

KERNEL_CALL = 8e-5
"""Handing the state of a search to a kernel, and noting the result."""
_LOTS_OF_A_FULL_STEP = 150
"""A step takes out more groups in a fuller week, until it has as many as a step may."""
_ARCS_OF_A_DOUBLE_WALK = 250
"""With so many arcs in the core over all days, a walk takes twice as long as on a tree."""


def of_layout(layout: Layout) -> float:
    return 1.5e-3 + 4e-7 * len(layout.graph.room)


def of_step(layout: Layout) -> float:
    """One ruin and recreate."""
    return (2.5e-6 + 1e-7 * min(_lots(layout), _LOTS_OF_A_FULL_STEP)) * _walk_length(layout)


def of_completing(layout: Layout) -> float:
    return KERNEL_CALL + _lots(layout) * of_step(layout)


def of_bound_round(layout: Layout) -> float:
    return 1e-4 + 8e-7 * len(layout.pair_need) * _walk_length(layout)


def of_judging(moves: int) -> float:
    return 7e-4 + 3e-5 * moves


def of_wagon_type(columns: int) -> float:
    """Adding its part to an integer programme."""
    return 1.5e-3 + 1.5e-6 * columns


def _lots(layout: Layout) -> int:
    return len(layout.source_lots) + len(layout.need_lots)


def _walk_length(layout: Layout) -> float:
    graph = layout.graph
    core_arcs = int((graph.first_spur - graph.first_arc[:-1]).sum())
    return 1 + graph.days * core_arcs / _ARCS_OF_A_DOUBLE_WALK
