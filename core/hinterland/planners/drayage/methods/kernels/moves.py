"""What the thesis's local search operators share: pricing a change to a route, and accepting or refusing a move."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.methods.kernels.annealing_state import Workspace
from hinterland.planners.drayage.methods.kernels.durations import Slot
from hinterland.planners.drayage.methods.kernels.instance import Instance, arrive
from hinterland.planners.drayage.methods.kernels.routes import (
    AT_BEGIN,
    NO_SLOT,
    NOW,
    Routes,
    begin,
    link,
    refresh,
    roll_back,
    touch,
)
from hinterland.solving.jit import inline, inner
from hinterland.tables.arrays import Array

UNCHANGED = -1
"""In place of the new size of the second route, for a move within one."""


class Segment(NamedTuple):
    """The places of a sequence behind `after`, up to and with `last`. It is empty if the two are equal."""

    after: int
    last: int


class Replacement(NamedTuple):
    """One route's half of a move: it loses a segment, and gains one of the other route.

    If `changed` is wider than `removed`, the jobs in the difference change sides: the gained segment then goes in one
    place earlier or later than the lost one.
    """

    removed: Segment
    changed: Segment
    gained: Segment
    is_reversed: bool


class Walk(NamedTuple):
    """The start of a trial route: its last site, the start there, and its cost so far, which is infinite if late."""

    site: int
    time: int
    cost: float


@inline
def unpack(slots: Array, head: int, sequence: Array) -> int:
    """Lay a route out as a sequence, and return its size."""
    sequence[0] = head
    for place in range(slots[head].job_count):
        sequence[place + 1] = slots[sequence[place]].next
    return int(slots[head].job_count)


@inline
def walk_from(slot: Slot) -> Walk:
    return Walk(np.int64(slot.site), np.int64(slot.earliest), 0.0)  # type: ignore[arg-type]


@inline
def walk_along(instance: Instance, walk: Walk, sequence: Array, segment: Segment, is_reversed: bool) -> Walk:
    site, time, cost = walk
    for step in range(segment.last - segment.after):
        job = sequence[segment.last - step if is_reversed else segment.after + 1 + step]
        arc = instance.arcs[site, job]
        if time + arc.minutes > instance.closes[job]:  # Late even in free flow, which is quicker to see.
            return Walk(site, time, np.inf)
        time = max(arrive(instance, site, job, time), instance.opens[job])
        if time > instance.closes[job]:
            return Walk(site, time, np.inf)
        cost += arc.cost
        site = job
    return Walk(site, time, cost)


@inline
def cost_to_rejoin(instance: Instance, walk: Walk, slot: Slot) -> float:
    """The walk's cost with the arc to what now follows this slot; infinite if the rest of that route would be late."""
    if min(walk.site, slot.next_site) >= instance.jobs:  # From depot to depot: the route is gone.
        return walk.cost
    arc = instance.arcs[walk.site, slot.next_site]
    if walk.cost == np.inf or walk.time + arc.minutes > slot.due:
        return np.inf
    if arrive(instance, walk.site, slot.next_site, walk.time) > slot.due:
        return np.inf
    return float(walk.cost + arc.cost)


@inline
def present_cost(slots: Array, sequence: Array, segment: Segment) -> float:
    """Of the arcs into, within and out of a segment."""
    cost = 0.0
    for place in range(segment.after, segment.last + 1):
        cost += slots[sequence[place]].arc_cost
    return cost


@inline
def cost_change(instance: Instance, slots: Array, own: Array, other: Array, replacement: Replacement) -> float:
    """What a replacement adds to the sequence `own` in free flow; infinite if that would be late."""
    removed, changed, gained, is_reversed = replacement
    walk = walk_from(slots[own[changed.after]])
    walk = walk_along(instance, walk, own, Segment(removed.last, changed.last), False)
    walk = walk_along(instance, walk, other, gained, is_reversed)
    if walk.cost == np.inf:
        return np.inf
    walk = walk_along(instance, walk, own, Segment(changed.after, removed.after), False)
    cost = cost_to_rejoin(instance, walk, slots[own[changed.last]])
    return cost if cost == np.inf else cost - present_cost(slots, own, changed)


@inner
def write_replacement(new: Array, own: Array, size: int, other: Array, replacement: Replacement) -> int:
    """Write what a replacement makes of the sequence `own` into `new`, and return the new size."""
    removed, changed, gained, is_reversed = replacement
    new[0] = own[0]
    new_size = append(new, 0, own, Segment(0, changed.after), False)
    new_size = append(new, new_size, own, Segment(removed.last, changed.last), False)
    new_size = append(new, new_size, other, gained, is_reversed)
    new_size = append(new, new_size, own, Segment(changed.after, removed.after), False)
    return append(new, new_size, own, Segment(changed.last, size), False)


@inline
def append(new: Array, size: int, sequence: Array, segment: Segment, is_reversed: bool) -> int:
    """Write a segment behind the first `size` jobs of `new`, and return the new size."""
    count = segment.last - segment.after
    for step in range(count):
        new[size + 1 + step] = sequence[segment.last - step if is_reversed else segment.after + 1 + step]
    return size + count


@inline
def may_be_accepted(routes: Routes, workspace: Workspace, cost: float, head: int, other_head: int, gain: int) -> bool:
    """The acceptance rule, as far as it can be told before a move is made.

    `cost` is the move's change in free flow, and `gain` the number of jobs by which the first route grows.
    """
    control = workspace.control[0]
    route = routes.slots[head]
    other = routes.slots[other_head]
    if cost == np.inf:
        return False
    if route.job_count + gain == 0 or other.job_count - gain == 0:
        return bool(routes.totals[NOW].trucks > control.least_trucks)
    if control.is_first_phase:
        loss_of_squares = -2 * gain * (route.job_count - other.job_count + gain)
        return bool(loss_of_squares < control.threshold or (loss_of_squares == 0 and cost < 0))
    if control.skips_unlikely_moves and cost > control.threshold + control.most_threshold:
        return False
    # The move can at best take up all waiting and congestion of both routes.
    delay_cost = (route.cost - route.free_flow_cost) + (other.cost - other.free_flow_cost)
    return bool(cost - delay_cost < control.threshold)


@inner
def try_move(instance: Instance, routes: Routes, workspace: Workspace, size: int, other_size: int) -> bool:
    """Make the new sequences, of these sizes, the routes; unless that is tabu, late or too dear."""
    control = workspace.control[0]
    new = workspace.new_sequence
    new_other = workspace.new_other_sequence
    has_other = other_size != UNCHANGED
    if control.tabu_iterations:
        if _has_tabu_arc(routes.slots, workspace, new, size):
            return False
        if has_other and _has_tabu_arc(routes.slots, workspace, new_other, other_size):
            return False

    begin(routes)
    touch(routes, new[0])
    if has_other:
        touch(routes, new_other[0])
    is_in_time = _relink(instance, routes, new, size, control.timing)
    if has_other:
        is_in_time &= _relink(instance, routes, new_other, other_size, control.timing)
    now = routes.totals[NOW]
    before = routes.totals[AT_BEGIN]
    is_acceptable = control.is_first_phase or now.trucks < before.trucks or now.cost - before.cost < control.threshold
    if not (is_in_time and is_acceptable):
        roll_back(routes)
        return False

    if control.tabu_iterations:
        _bar_removed_arcs(routes, workspace, new, size)
        if has_other:
            _bar_removed_arcs(routes, workspace, new_other, other_size)
    return True


@inner
def _relink(instance: Instance, routes: Routes, sequence: Array, size: int, timing: int) -> bool:
    """Make a sequence its head's ring, and tell whether that is in time."""
    head = sequence[0]
    for place in range(size):
        link(routes.slots, sequence[place], sequence[place + 1])
    link(routes.slots, sequence[size], head)
    return refresh(instance, routes, head, timing) == NO_SLOT


@inner
def _has_tabu_arc(slots: Array, workspace: Workspace, sequence: Array, size: int) -> bool:
    for place in range(size + 1):
        slot = slots[sequence[place]]
        target = sequence[place + 1] if place < size else slots[sequence[0]].end_site
        if target != slot.next_site and workspace.tabu_until[slot.site, target] >= workspace.control[0].iteration:
            return True
    return False


@inner
def _bar_removed_arcs(routes: Routes, workspace: Workspace, sequence: Array, size: int) -> None:
    control = workspace.control[0]
    for place in range(size + 1):
        old = routes.saved_slots[sequence[place]]
        if old.next_site != routes.slots[sequence[place]].next_site:
            workspace.tabu_until[old.site, old.next_site] = control.iteration + control.tabu_iterations
