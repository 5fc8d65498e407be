"""Jobs and depots as sites, with every terminal call folded into the arcs between them.

A job's time is the start of its service. Sites below `jobs` are jobs, and the rest depots.
"""

from typing import NamedTuple

import numpy as np

from hinterland.solving.jit import inline, inner
from hinterland.tables.arrays import Array

NEVER = 1 << 20
"""A minute beyond every horizon, and the length of an arc that does not exist."""
_TOLERANCE_MIN = 1e-6

ARC = np.dtype([("cost", "f4"), ("minutes", "i4")])
"""Both in free flow, so they are the least that it can take."""


class Graph(NamedTuple):
    jobs: int
    arcs: Array
    into: Array
    """`arcs` transposed, so that the arcs into a job lie side by side too."""
    opens: Array
    closes: Array
    mate: Array
    """Per job, the job that must follow it, or else itself; -1 for a job that must follow another."""
    minute_cost: float
    allows_any_depot: bool
    is_congested: bool
    legs: Array
    """Only under congestion: [site, site, leg, (pause, free-flow minutes)]."""
    progress: Array
    """Per minute, the free-flow minutes that could have been driven by then."""
    reached: Array
    """Its inverse: per whole free-flow minute, the first minute with that much progress."""


@inline
def arrive(graph: Graph, origin: int, target: int, time: int) -> int:
    least = time + graph.arcs[origin, target].minutes
    if graph.is_congested and least < NEVER:
        return _arrive_slowly(graph.legs, graph.progress, graph.reached, origin, target, time)
    return min(least, NEVER)


@inline
def depart(graph: Graph, origin: int, target: int, time: int) -> int:
    """The latest time at the origin that reaches the target by `time`; negative if there is none."""
    latest = time - graph.arcs[origin, target].minutes
    if graph.is_congested and latest >= 0:
        return _depart_slowly(graph.legs, graph.progress, graph.reached, origin, target, time)
    return max(latest, -1)


@inner
def _arrive_slowly(legs: Array, progress: Array, reached: Array, origin: int, target: int, time: int) -> int:
    last = len(progress) - 1
    for leg in range(3):
        time += int(legs[origin, target, leg, 0])
        drive = legs[origin, target, leg, 1] - _TOLERANCE_MIN
        if drive > 0:
            goal = progress[min(time, last)] + drive
            if goal > progress[last]:
                return max(time, last)
            time = reached[int(goal)]
            while progress[time] < goal:
                time += 1
    return time


@inner
def _depart_slowly(legs: Array, progress: Array, reached: Array, origin: int, target: int, time: int) -> int:
    for leg in range(2, -1, -1):
        drive = legs[origin, target, leg, 1] - _TOLERANCE_MIN
        if drive > 0:
            goal = progress[max(time, 0)] - drive
            if goal < 0:
                return -1
            time = reached[int(goal)]
            while progress[time] <= goal:
                time += 1
            time -= 1
        time -= int(legs[origin, target, leg, 0])
    return time
