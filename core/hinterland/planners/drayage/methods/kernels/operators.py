"""The four local search operators of 5.2.2. Each starts at a random place, and makes the first acceptable move.

A job and its mate count as one. A move that would part them needs an arc that does not exist, and so is late.
"""

import numpy as np

from hinterland.planners.drayage.methods.kernels.annealing_state import EXCHANGE, TWO_OPT_STAR, Workspace
from hinterland.planners.drayage.methods.kernels.instance import FOLLOWS_ITS_MATE, Instance
from hinterland.planners.drayage.methods.kernels.moves import (
    UNCHANGED,
    Replacement,
    Segment,
    append,
    cost_change,
    cost_to_rejoin,
    may_be_accepted,
    present_cost,
    try_move,
    unpack,
    walk_along,
    walk_from,
    write_replacement,
)
from hinterland.planners.drayage.methods.kernels.routes import NOW, Routes
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_random import below
from hinterland.tables.arrays import Array

_OTHER_ORDERS_OF_THREE = ((0, 2, 1), (1, 0, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0))
_EXCHANGES = ((1, 1), (2, 1), (2, 2), (3, 2), (3, 3))
"""How many jobs the first route gives, and how many it takes."""

_IN_PLACE, _REVERSED, _ONE_EARLIER, _ONE_LATER = range(4)
"""The ways in which the jobs that a route takes can fill the gap of those that it gives."""


@inner
def intra_route(instance: Instance, routes: Routes, workspace: Workspace, head: int) -> None:
    """Put three successive jobs of a route in another order."""
    slots = routes.slots
    sequence = workspace.sequence
    new = workspace.new_sequence
    size = unpack(slots, head, sequence)
    offset = below(workspace.rng, size)
    for turn in range(size):
        first = _jobs_behind(instance, sequence, size, (offset + turn) % size, 1)
        second = _jobs_behind(instance, sequence, size, first.last, 1)
        third = _jobs_behind(instance, sequence, size, second.last, 1)
        if third.last > size:
            continue
        three = (first, second, third)
        for order in _OTHER_ORDERS_OF_THREE:
            walk = walk_from(slots[sequence[first.after]])
            for index in order:
                walk = walk_along(instance, walk, sequence, three[index], False)
            cost = cost_to_rejoin(instance, walk, slots[sequence[third.last]])
            cost -= present_cost(slots, sequence, Segment(first.after, third.last))
            if not may_be_accepted(routes, workspace, cost, head, head, 0):
                continue
            for place in range(size + 1):
                new[place] = sequence[place]
            written = first.after
            for index in order:
                written = append(new, written, sequence, three[index], False)
            if try_move(instance, routes, workspace, size, UNCHANGED):
                return


@inner
def inter_route(instance: Instance, routes: Routes, workspace: Workspace, head: int, operator: int) -> None:
    """Try relocate, 2-opt* or one size of exchange between this route and each of the others."""
    slots = routes.slots
    rng = workspace.rng
    unpack(slots, head, workspace.sequence)
    gives, takes = _EXCHANGES[below(rng, len(_EXCHANGES))] if operator == EXCHANGE else (1, 0)
    heads = routes.totals[NOW].slot_end - instance.jobs
    offset = below(rng, heads)
    for turn in range(heads):
        other_head = instance.jobs + (offset + turn) % heads
        if other_head == head or not slots[other_head].job_count:
            continue
        unpack(slots, other_head, workspace.other_sequence)
        if operator == TWO_OPT_STAR:
            has_moved = _two_opt_star(instance, routes, workspace)
        else:
            has_moved = _exchange(instance, routes, workspace, gives, takes)
        if has_moved:
            return


@inner
def _two_opt_star(instance: Instance, routes: Routes, workspace: Workspace) -> bool:
    """Swap the tails of the two sequences. With one depot, (5.2) and (5.3) tell at once whether that is in time."""
    slots = routes.slots
    own = workspace.sequence
    other = workspace.other_sequence
    size = _size(slots, own)
    other_size = _size(slots, other)
    offset = below(workspace.rng, size + 1)
    for turn in range(size + 1):
        tail = Segment((offset + turn) % (size + 1), size)
        cut = slots[own[tail.after]]
        for other_after in range(other_size + 1):
            other_tail = Segment(other_after, other_size)
            other_cut = slots[other[other_after]]
            if other_cut.earliest > cut.due:
                break
            swaps_all = tail.after == 0 and other_after == 0
            swaps_nothing = tail.after == size and other_after == other_size
            if cut.earliest > other_cut.due or swaps_all or swaps_nothing:
                continue
            cost = cost_to_rejoin(instance, walk_from(cut), other_cut) - cut.arc_cost
            cost += cost_to_rejoin(instance, walk_from(other_cut), cut) - other_cut.arc_cost
            gain = _length(other_tail) - _length(tail)
            if may_be_accepted(routes, workspace, cost, own[0], other[0], gain):
                here = Replacement(removed=tail, changed=tail, gained=other_tail, is_reversed=False)
                there = Replacement(removed=other_tail, changed=other_tail, gained=tail, is_reversed=False)
                if _try_replacements(instance, routes, workspace, here, there):
                    return True
    return False


@inner
def _exchange(instance: Instance, routes: Routes, workspace: Workspace, gives: int, takes: int) -> bool:
    """Swap so many successive jobs of the first sequence for so many of the second. Relocate takes none."""
    slots = routes.slots
    own = workspace.sequence
    other = workspace.other_sequence
    size = _size(slots, own)
    other_size = _size(slots, other)
    may_shift = gives == 1 and takes == 1
    offset = below(workspace.rng, size)
    for turn in range(size):
        given = _jobs_behind(instance, own, size, (offset + turn) % size, gives)
        if given.last > size:
            continue
        for other_after in range(other_size + 1):
            taken = _jobs_behind(instance, other, other_size, other_after, takes)
            if taken.last > other_size:
                break
            soonest_place = _place_before(instance, other, other_after) if may_shift else other_after
            if slots[other[soonest_place]].earliest > instance.closes[own[given.last]]:
                break  # All further places are later still.
            for way_there in range(_ONE_LATER + 1):
                if not _is_tried(way_there, gives, may_shift):
                    continue
                there = _replacement(instance, other, other_size, taken, given, way_there)
                cost_there = cost_change(instance, slots, other, own, there)
                if cost_there == np.inf:
                    continue
                for way_here in range(_ONE_LATER + 1):
                    if not _is_tried(way_here, takes, may_shift):
                        continue
                    here = _replacement(instance, own, size, given, taken, way_here)
                    cost = cost_there + cost_change(instance, slots, own, other, here)
                    if not may_be_accepted(routes, workspace, cost, own[0], other[0], _length(taken) - _length(given)):
                        continue
                    if _try_replacements(instance, routes, workspace, here, there):
                        return True
    return False


@inline
def _is_tried(way: int, jobs: int, may_shift: bool) -> bool:
    """Several jobs may also go in reversed, and those of exchange(1,1) one place earlier or later."""
    if way == _IN_PLACE:
        return True
    return jobs > 1 if way == _REVERSED else may_shift


@inline
def _replacement(
    instance: Instance, sequence: Array, size: int, removed: Segment, gained: Segment, way: int
) -> Replacement:
    """At either end of a route, a shift beyond it is none."""
    after, last = removed
    if way == _ONE_EARLIER:
        after = _place_before(instance, sequence, after)
    elif way == _ONE_LATER:
        last = min(size, _jobs_behind(instance, sequence, size, last, 1).last)
    return Replacement(removed=removed, changed=Segment(after, last), gained=gained, is_reversed=way == _REVERSED)


@inner
def _try_replacements(
    instance: Instance, routes: Routes, workspace: Workspace, here: Replacement, there: Replacement
) -> bool:
    own = workspace.sequence
    other = workspace.other_sequence
    size = write_replacement(workspace.new_sequence, own, _size(routes.slots, own), other, here)
    other_size = write_replacement(workspace.new_other_sequence, other, _size(routes.slots, other), own, there)
    return try_move(instance, routes, workspace, size, other_size)


@inline
def _jobs_behind(instance: Instance, sequence: Array, size: int, after: int, count: int) -> Segment:
    """The next `count` jobs behind a place, each with any mate. The segment ends beyond `size` if there are fewer."""
    last = after
    for _ in range(count):
        has_mate = last + 2 <= size and instance.mate[sequence[last + 1]] == sequence[last + 2]
        last += 2 if has_mate else 1
    return Segment(after, last)


@inline
def _place_before(instance: Instance, sequence: Array, place: int) -> int:
    """The place before the job at this one and any mate of it; 0 at the head."""
    if place <= 1:
        return 0
    return place - 2 if instance.mate[sequence[place]] == FOLLOWS_ITS_MATE else place - 1


@inline
def _length(segment: Segment) -> int:
    return segment.last - segment.after


@inline
def _size(slots: Array, sequence: Array) -> int:
    """Widened, so that all segments have one type."""
    return np.int64(slots[sequence[0]].job_count)  # type: ignore[return-value]
