"""The kernels' read-only input: a routing problem with time windows, whose arcs include the calls at terminals."""

from typing import NamedTuple

from hinterland.planners.drayage.roads import TOLERANCE_MIN
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_records import record
from hinterland.tables.arrays import Array

NEVER = 1 << 20
"""A minute beyond every horizon, and the length of an arc that does not exist."""
TOO_EARLY = -1
"""A minute before every horizon."""
FOLLOWS_ITS_MATE = -1
"""In `Instance.mate`, for the second job of a fixed street turn."""

LEGS_PER_ARC = 3
"""An arc has up to two calls, and so up to three drives."""
PAUSE, DRIVE = range(2)
"""The last axis of `Instance.legs`."""

ARC = record(cost="f4", minutes="i4")
"""Both in free flow and without waiting, so they are the least that the arc can take."""


class Instance(NamedTuple):
    """Sites and the arcs between them. Sites below `jobs` are jobs, and the others depots.

    The time of a job is the start of its service. An arc leads from then to the arrival at the next site, so it holds
    the service and any calls. Times are whole minutes. Arcs break the triangle inequality, because a street turn saves
    two calls: taking a job out of a route can make that route late.
    """

    jobs: int
    arcs: Array
    """[origin, target] of ARC."""
    arcs_into: Array
    """[target, origin]: the same, so that the arcs into a job lie side by side in memory too."""
    opens: Array
    """Per site, the first minute of its window."""
    closes: Array
    """Per site, the last minute of its window."""
    mate: Array
    """Per job: the job that must follow it in a fixed street turn, or FOLLOWS_ITS_MATE, or else the job itself."""
    minute_cost: float
    change_cost: float
    """What each job costs that has a home, as `routes.SLOT` calls it, and is not there."""
    allows_any_depot: bool
    is_congested: bool
    legs: Array
    """[origin, target, leg, PAUSE or DRIVE] in free-flow minutes. It is empty without congestion."""
    progress: Array
    """Per minute, the free-flow minutes that a truck which never stops has covered by then."""
    reached: Array
    """The inverse: per whole free-flow minute, the first minute with that much progress."""


@inline
def arrive(instance: Instance, origin: int, target: int, time: int) -> int:
    """The arrival at the target after a start at the origin at `time`."""
    in_free_flow = time + instance.arcs[origin, target].minutes
    if instance.is_congested and in_free_flow < NEVER:
        return _arrive_in_traffic(instance.legs, instance.progress, instance.reached, origin, target, time)
    return min(in_free_flow, NEVER)


@inline
def depart(instance: Instance, origin: int, target: int, time: int) -> int:
    """The latest start at the origin that reaches the target by `time`; negative if there is none."""
    in_free_flow = time - instance.arcs[origin, target].minutes
    if instance.is_congested and in_free_flow >= 0:
        return _depart_in_traffic(instance.legs, instance.progress, instance.reached, origin, target, time)
    return max(in_free_flow, TOO_EARLY)


@inner
def _arrive_in_traffic(legs: Array, progress: Array, reached: Array, origin: int, target: int, time: int) -> int:
    last_minute = len(progress) - 1
    for leg in range(LEGS_PER_ARC):
        time += int(legs[origin, target, leg, PAUSE])
        drive = legs[origin, target, leg, DRIVE] - TOLERANCE_MIN
        if drive > 0:
            goal = progress[min(time, last_minute)] + drive
            if goal > progress[last_minute]:
                return max(time, last_minute)
            time = reached[int(goal)]
            while progress[time] < goal:
                time += 1
    return time


@inner
def _depart_in_traffic(legs: Array, progress: Array, reached: Array, origin: int, target: int, time: int) -> int:
    for leg in range(LEGS_PER_ARC - 1, -1, -1):
        drive = legs[origin, target, leg, DRIVE] - TOLERANCE_MIN
        if drive > 0:
            goal = progress[max(time, 0)] - drive
            if goal < 0:
                return TOO_EARLY
            time = reached[int(goal)]
            while progress[time] <= goal:
                time += 1
            time -= 1
        time -= int(legs[origin, target, leg, PAUSE])
    return time
