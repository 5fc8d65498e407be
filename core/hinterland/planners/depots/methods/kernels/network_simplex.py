"""This planner's one kernel: the shared network simplex, compiled so that Python can call it."""

from hinterland.solving.jit import kernel
from hinterland.solving.jit_flow import Flow, optimise


@kernel
def pivot(flow: Flow, most_pivots: int) -> bool:
    """Improve the flow in place by at most so many pivots, and tell whether it is optimal."""
    return optimise(flow, most_pivots)
