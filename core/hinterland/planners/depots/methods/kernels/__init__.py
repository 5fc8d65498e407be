"""Compiled inner loops."""

from hinterland.solving.jit import kernel
from hinterland.solving.jit_flow import Flow, optimise


@kernel
def pivot(flow: Flow, most_pivots: int) -> bool:
    return optimise(flow, most_pivots)
