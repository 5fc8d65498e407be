"""The six operators of section 5.2.2. Each starts from a random route, and makes the first acceptable move.

A route is unpacked into a *line*: its head, then its jobs. A job and its mate count as one.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.methods.kernels.insertion import Terms, insert_left, sort_left
from hinterland.planners.drayage.methods.kernels.instance import Graph, arrive
from hinterland.planners.drayage.methods.kernels.routes import (
    OUT,
    Routes,
    Slot,
    begin,
    leave_out,
    link,
    refresh,
    roll_back,
    touch,
)
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_random import RandomState, below
from hinterland.tables.arrays import Array

REORDER, RELOCATE, SWAP_TAILS, EXCHANGE, EMPTY_ONE, REFILL = range(6)
_GROUPS = ((1, 1), (2, 1), (2, 2), (3, 2), (3, 3))
_ORDERS = ((0, 2, 1), (1, 0, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0))
_ONE, _OTHER, _NEW, _NEW_OTHER = range(4)

CONTROL = np.dtype(
    [
        ("seeks_squares", "i8"),  # Phase 1: long and short routes rather than even ones.
        ("least_trucks", "i8"),
        ("most_trucks", "i8"),
        ("initial_trucks", "i8"),
        ("tabu", "i8"),
        ("timing", "i8"),
        ("skips_unlikely", "i8"),
        ("iteration", "i8"),
        ("idle", "i8"),
        ("bests", "i8"),
        ("unserved_cost", "f8"),
        ("full_threshold", "f8"),
        ("threshold", "f8"),
        ("cooling", "f8"),
        ("best_rank", "f8"),
        ("best_measure", "f8"),
    ]
)


class Annealing(NamedTuple):
    control: Array
    order: Array
    """The operators in use."""
    lines: Array
    barred: Array
    """[site, site]: the last iteration in which the arc is tabu."""
    ease: Array
    """Per job; low for a long one with a narrow window."""
    scratch: Array
    best: Array
    """The latest best plans, in a ring."""
    rng: RandomState


@inner
def apply(graph: Graph, routes: Routes, run: Annealing, operator: int) -> None:
    slots = routes.slots
    heads = routes.tally[0].high - graph.jobs
    if not routes.tally[0].used:
        return
    head = graph.jobs + below(run.rng, heads)
    while not slots[head].size:
        head = graph.jobs + below(run.rng, heads)
    size = _unpack(slots, head, run.lines[_ONE])
    if operator >= EMPTY_ONE:
        _remove_a_route(graph, routes, run, head if operator == EMPTY_ONE else OUT)
    elif operator == REORDER:
        _reorder(graph, routes, run, size)
    else:
        first = below(run.rng, heads)
        mine, theirs = _GROUPS[below(run.rng, len(_GROUPS))] if operator == EXCHANGE else (1, 0)
        if operator == SWAP_TAILS:
            mine = theirs = -1
        for offset in range(heads):
            other = graph.jobs + (first + offset) % heads
            if other == head:
                if operator == RELOCATE and _relocate_within(graph, routes, run, size):
                    return
            elif slots[other].size and _exchange(graph, routes, run, size, other, mine, theirs):
                return


@inline
def _unpack(slots: Array, head: int, line: Array) -> int:
    line[0] = head
    for place in range(slots[head].size):
        line[place + 1] = slots[line[place]].next
    return int(slots[head].size)


@inline
def _group_end(graph: Graph, line: Array, size: int, after: int, count: int) -> int:
    """The last place of `count` jobs after this one, or of all if it is -1; beyond `size` if there are too few."""
    if count < 0:
        return size
    for _ in range(count):
        after += 2 if after + 1 < size and graph.mate[line[after + 1]] == line[after + 2] else 1
    return after


@inline
def _cost_between(graph: Graph, before: Slot, line: Array, first: int, last: int, step: int, end: Slot) -> float:
    """Of leaving slot `before`, visiting a stretch of a line, and going on to what follows slot `end`."""
    site = before.site
    time = before.earliest
    cost = 0.0
    for place in range(first, last + step, step):
        job = line[place]
        cost += graph.arcs[site, job].cost
        site, time = job, max(arrive(graph, site, job, time), graph.opens[job])
        if time > graph.closes[job]:
            return np.inf
    if min(site, end.next_site) >= graph.jobs:
        return cost
    return np.inf if arrive(graph, site, end.next_site, time) > end.due else cost + graph.arcs[site, end.next_site].cost


@inline
def _present_cost(slots: Array, line: Array, before: int, last: int) -> float:
    cost = 0.0
    for place in range(before, last + 1):
        cost += slots[line[place]].leg
    return cost


@inner
def _exchange(graph: Graph, routes: Routes, run: Annealing, size: int, other: int, mine: int, theirs: int) -> bool:
    """Relocate, 2-opt* and exchange alike: a group of each route takes the other's place."""
    slots = routes.slots
    a = run.lines[_ONE]
    b = run.lines[_OTHER]
    other_size = _unpack(slots, other, b)
    for i in range(size + 1):
        i_end = _group_end(graph, a, size, i, mine)
        if i_end > size:
            break
        before_a = slots[a[i]]
        end_a = slots[a[i_end]]
        for k in range(other_size + 1):
            before_b = slots[b[k]]
            k_end = _group_end(graph, b, other_size, k, theirs)
            if k_end > other_size or before_b.earliest > end_a.due:
                break
            end_b = slots[b[k_end]]
            if before_a.earliest > end_b.due or (mine < 0 and (i + k == 0 or (i, k) == (size, other_size))):
                continue
            for step in range(1, -2 if mine > 1 else 0, -2):
                first, last = (i + 1, i_end) if step > 0 else (i_end, i + 1)
                cost = _cost_between(graph, before_b, a, first, last, step, end_b)
                if cost == np.inf:
                    continue
                their_first, their_last = (k + 1, k_end) if step > 0 else (k_end, k + 1)
                cost += _cost_between(graph, before_a, b, their_first, their_last, step, end_a)
                cost -= _present_cost(slots, a, i, i_end) + _present_cost(slots, b, k, k_end)
                gained = (k_end - k) - (i_end - i)
                if _is_promising(graph, routes, run, cost, a[0], other, gained):
                    _splice(run.lines[_NEW], a, size, i, i_end, b, their_first, their_last, step)
                    _splice(run.lines[_NEW_OTHER], b, other_size, k, k_end, a, first, last, step)
                    if _attempt(graph, routes, run, size + gained, other_size - gained):
                        return True
    return False


@inline
def _splice(
    new: Array, line: Array, size: int, i: int, i_end: int, source: Array, first: int, last: int, step: int
) -> None:
    for place in range(i + 1):
        new[place] = line[place]
    for place in range(first, last + step, step):
        i += 1
        new[i] = source[place]
    for place in range(i_end + 1, size + 1):
        i += 1
        new[i] = line[place]


@inner
def _reorder(graph: Graph, routes: Routes, run: Annealing, size: int) -> None:
    line = run.lines[_ONE]
    new = run.lines[_NEW]
    for i in range(size):
        cuts = (
            i,
            _group_end(graph, line, size, i, 1),
            _group_end(graph, line, size, i, 2),
            _group_end(graph, line, size, i, 3),
        )
        for order in range(len(_ORDERS) if cuts[3] <= size else 0):
            _splice(new, line, size, size, size, line, 1, 0, 1)
            place = i
            for group in _ORDERS[order]:
                for source in range(cuts[group], cuts[group + 1]):
                    place += 1
                    new[place] = line[source + 1]
            if _attempt_within(graph, routes, run, size, i, cuts[3]):
                return


@inner
def _relocate_within(graph: Graph, routes: Routes, run: Annealing, size: int) -> bool:
    """Moving a job along its route rotates the stretch that it passes."""
    line = run.lines[_ONE]
    new = run.lines[_NEW]
    for i in range(size):
        for end in range(i + 2, size + 1):
            ahead = _group_end(graph, line, size, i, 1) - i
            for turn in (ahead, end - i - (2 if graph.mate[line[end]] < 0 else 1)):
                if 0 < turn < end - i:
                    _splice(new, line, size, size, size, line, 1, 0, 1)
                    for offset in range(end - i):
                        new[i + 1 + offset] = line[i + 1 + (offset + turn) % (end - i)]
                    if _attempt_within(graph, routes, run, size, i, end):
                        return True
    return False


@inner
def _attempt_within(graph: Graph, routes: Routes, run: Annealing, size: int, i: int, end: int) -> bool:
    slots = routes.slots
    line = run.lines[_ONE]
    cost = _cost_between(graph, slots[line[i]], run.lines[_NEW], i + 1, end, 1, slots[line[end]])
    cost -= _present_cost(slots, line, i, end)
    return _is_promising(graph, routes, run, cost, line[0], line[0], 0) and _attempt(graph, routes, run, size, -1)


@inline
def _is_promising(
    graph: Graph, routes: Routes, run: Annealing, cost: float, head: int, other: int, gained: int
) -> bool:
    """`cost` is the change in free flow, and `gained` the jobs that go from the other route to this one."""
    control = run.control[0]
    one = routes.slots[head]
    two = routes.slots[other]
    if cost == np.inf:
        return False
    if one.size + gained == 0 or two.size == gained:
        return bool(routes.tally[0].used > control.least_trucks)
    if control.seeks_squares:
        return bool(-2 * gained * (one.size - two.size + gained) < control.threshold)
    if graph.is_congested and control.skips_unlikely and cost > control.threshold + control.full_threshold:
        return False
    return bool(cost - (one.cost - one.least_cost) - (two.cost - two.least_cost) < control.threshold)


@inner
def _attempt(graph: Graph, routes: Routes, run: Annealing, size: int, other_size: int) -> bool:
    """Make the new lines the routes, unless that is tabu or too dear. An `other_size` of -1 changes only one."""
    slots = routes.slots
    control = run.control[0]
    count = 2 if other_size >= 0 else 1
    for side in range(count if control.tabu else 0):
        line = run.lines[_NEW + side]
        last = (size, other_size)[side]
        for place in range(last + 1):
            slot = slots[line[place]]
            site = line[place + 1] if place < last else slots[line[0]].end_site
            if site != slot.next_site and run.barred[slot.site, site] >= control.iteration:
                return False
    begin(routes)
    for side in range(count):
        touch(routes, run.lines[_NEW + side, 0])
    is_late = False
    for side in range(count):
        line = run.lines[_NEW + side]
        last = (size, other_size)[side]
        for place in range(last + 1):
            link(slots, line[place], line[(place + 1) % (last + 1)])
        is_late |= refresh(graph, routes, line[0], control.timing) != OUT
    now = routes.tally[0]
    before = routes.tally[1]
    if is_late or not (control.seeks_squares or now.used < before.used or now.cost - before.cost < control.threshold):
        roll_back(routes)
        return False
    for side in range(count if control.tabu else 0):
        for place in range((size, other_size)[side] + 1):
            old = routes.saved[run.lines[_NEW + side, place]]
            new = slots[run.lines[_NEW + side, place]]
            if old.next_site != new.next_site:
                run.barred[old.site, old.next_site] = control.iteration + control.tabu
    return True


@inner
def _remove_a_route(graph: Graph, routes: Routes, run: Annealing, head: int) -> None:
    """Empty this route into the others; or, given OUT, refill the shortest fifth of the routes into one fewer."""
    slots = routes.slots
    tally = routes.tally[0]
    control = run.control[0]
    used = tally.used
    left = tally.left
    if used <= max(control.least_trucks, 1):
        return
    for _ in range(1 if head != OUT else max(2, used // 5)):
        chosen = head
        for other in range(graph.jobs, tally.high if head == OUT else 0):
            if slots[other].size and (chosen == OUT or slots[other].size < slots[chosen].size):
                chosen = other
        touch(routes, chosen)
        while slots[chosen].next != chosen:
            leave_out(routes, slots[chosen].next)
        refresh(graph, routes, chosen, control.timing)
    sort_left(routes, left, run.ease, 0.0 if head == OUT else 1e9, run.rng, run.scratch)
    insert_left(graph, routes, Terms(used - 1, used - 1, 1e300, np.inf, 0.0, control.timing), left, run.rng)
    if tally.left > left or tally.used < control.least_trucks:
        roll_back(routes)
