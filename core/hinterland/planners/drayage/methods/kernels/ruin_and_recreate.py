"""Ruin and recreate, after Christiaens and Vanden Berghe's string removals, with swapped tails and depots."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.methods.kernels.insertion import Terms, insert_left, sort_left
from hinterland.planners.drayage.methods.kernels.instance import Graph, arrive
from hinterland.planners.drayage.methods.kernels.routes import (
    EXACTLY,
    OUT,
    QUICKLY,
    Routes,
    begin,
    copy_slots,
    leave_out,
    link,
    mend,
    refresh,
    roll_back,
    touch,
)
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.tables.arrays import Array

_BLINK = 0.01
_MOST_RETRIED = 20
"""Of the jobs that were left out before a step."""
_DEPARTURE_GAIN_MIN = 12
"""About the most that better departures save a step under congestion."""

CONTROL = np.dtype(
    [
        ("is_shrinking", "i8"),  # Whether it seeks a smaller fleet, or else lower cost.
        ("most_trucks", "i8"),
        ("excused", "i8"),  # With no more jobs left out than this, a plan counts as complete.
        ("complete_steps", "i8"),
        ("longest_string", "i8"),
        ("mean_removed", "f8"),
        ("swap_noise", "f8"),
        ("temperature", "f8"),
        ("absence_price", "f8"),  # What each step of being left out adds to a job's price.
        ("left_price", "f8"),  # The prices that steer the search,
        ("truck_price", "f8"),
        ("unserved_cost", "f8"),  # and the true ones, which pick the best plan.
        ("truck_cost", "f8"),
        ("best_value", "f8"),
    ]
)


class Search(NamedTuple):
    control: Array
    related: Array
    """Per job, the jobs most like it, itself first."""
    orders: Array
    """[way of sorting, job]: keys from 0 to 1."""
    absences: Array
    cuts: Array
    scratch: Array
    best: Array
    rng: RandomState


@kernel
def rebuild(graph: Graph, routes: Routes, search: Search, steps: int) -> None:
    """With no steps, it only inserts what is left out."""
    control = search.control[0]
    tally = routes.tally[0]
    rng = search.rng
    for step in range(max(steps, 1)):
        begin(routes)
        first = _choose_retried(routes, rng) if steps else 0
        if steps and not _ruin(graph, routes, search):
            roll_back(routes)
            continue
        # What does not pay for one job may pay for several, so every other step ignores the price of leaving it out.
        most_trucks = control.most_trucks
        most_cost = np.inf if step % 2 else control.unserved_cost
        if not step % 2 and control.truck_cost >= control.unserved_cost:
            most_trucks = tally.used
        terms = Terms(most_trucks, 0, control.truck_price, most_cost, _BLINK if steps else 0.0, QUICKLY)
        sort_left(routes, first, search.orders[below(rng, len(search.orders))], 0.3, rng, search.scratch)
        for _ in range(2):  # A partner for a street turn may have made room meanwhile.
            insert_left(graph, routes, terms, first, rng)
        if len(graph.opens) > graph.jobs + 1:
            _change_depots(graph, routes)
        is_accepted = not steps or _is_accepted(graph, routes, search)
        value = control.unserved_cost * tally.left + control.truck_cost * tally.used + tally.cost
        if value < control.best_value - 1e-6:  # Even if the prices that steer the search would have it refused.
            control.best_value = value
            copy_slots(routes.slots, search.best)
        elif not is_accepted:
            roll_back(routes)
        control.complete_steps += tally.left <= control.excused
        if control.is_shrinking and tally.left <= control.excused:
            _drop_shortest_route(graph, routes, search)
        for index in range(tally.left):
            search.absences[routes.left[0, index]] += 1


@inline
def _choose_retried(routes: Routes, rng: RandomState) -> int:
    """Move a sample of the left-out jobs to the end of their list, and tell where it starts."""
    left = routes.left
    count = routes.tally[0].left
    first = max(0, count - _MOST_RETRIED)
    for index in range(first if first else count, count):
        other = below(rng, index + 1)
        left[0, index], left[0, other] = left[0, other], left[0, index]
    return first


@inner
def _ruin(graph: Graph, routes: Routes, search: Search) -> bool:
    """False if locked jobs are late afterwards."""
    slots = routes.slots
    tally = routes.tally[0]
    control = search.control[0]
    rng = search.rng
    longest = min(control.longest_string, (graph.jobs - tally.left) / max(1, tally.used))
    strings = min(int(1 + chance(rng) * (4 * control.mean_removed / (1 + longest) - 1)), len(search.cuts))
    seed = routes.left[0, below(rng, tally.left)] if tally.left and below(rng, 2) else below(rng, graph.jobs)
    count = 0
    for job in search.related[seed]:
        head = slots[job].head
        if head == OUT or slots[head].is_touched:
            continue
        touch(routes, head)
        length = int(1 + chance(rng) * min(longest, slots[head].size))
        for _ in range(below(rng, length)):
            job = slots[job].previous if slots[job].previous != head else job
        for _ in range(length):
            if job != head:
                following = slots[job].next
                if not slots[job].is_locked:
                    leave_out(routes, job)
                job = following
        search.cuts[count] = slots[job].previous
        count = count + 1
        if count >= strings:
            break
    for index in range(tally.touched):
        if not mend(graph, routes, routes.touched[index], QUICKLY):
            return False
    for cut in search.cuts[:count]:
        if slots[cut].head != OUT and slots[slots[cut].head].size:
            other = _partner_for(graph, slots, tally.high, cut, control.swap_noise, rng)
            if other != OUT:
                _swap_tails(graph, routes, cut, other)
    return True


@inner
def _partner_for(graph: Graph, slots: Array, high: int, cut: int, noise: float, rng: RandomState) -> int:
    """The slot in another route with which swapping tails costs least, give or take some noise."""
    own = slots[cut]
    best = OUT
    least = noise
    out_of = graph.arcs[own.site]
    into = graph.into[own.next_site]
    for number in range(0 if slots[own.head].is_locked else high):
        slot = slots[number]
        there = out_of[np.uint32(slot.next_site)]
        back = into[np.uint32(slot.site)]
        if min(slot.due - own.earliest - there.minutes, own.due - slot.earliest - back.minutes) < 0:
            continue
        cost = there.cost + back.cost - own.leg - slot.leg + noise * chance(rng)
        if cost < least and slot.head != own.head and not slots[slot.head].is_locked:
            best = number
            least = cost
    return best


@inner
def _swap_tails(graph: Graph, routes: Routes, one: int, other: int) -> None:
    slots = routes.slots
    a = routes.slots[one]
    b = routes.slots[other]
    head_a = a.head
    head_b = b.head
    if arrive(graph, a.site, b.next_site, a.earliest) > b.due or arrive(graph, b.site, a.next_site, b.earliest) > a.due:
        return
    touch(routes, head_b)
    tails = (b.next, slots[head_b].previous, head_b), (a.next, slots[head_a].previous, head_a)
    for side in range(2):
        (first, last, old_head) = tails[side]
        cut = (one, other)[side]
        head = tails[1 - side][2]
        link(slots, cut, head if first == old_head else first)
        if first != old_head:
            link(slots, last, head)
    mend(graph, routes, head_a, QUICKLY)
    mend(graph, routes, head_b, QUICKLY)


@inner
def _change_depots(graph: Graph, routes: Routes) -> None:
    slots = routes.slots
    sites = len(graph.opens)
    for index in range(routes.tally[0].touched):
        head = routes.touched[index]
        top = slots[head]
        for start in range(graph.jobs, sites if top.size else 0):
            if start != top.site and (top.is_locked or routes.spare[0, start - graph.jobs] <= 0):
                continue
            for end in range(graph.jobs, sites) if graph.allows_any_depot else range(start, start + 1):
                last = slots[top.previous]
                if graph.arcs[start, top.next].cost + graph.arcs[last.site, end].cost < top.leg + last.leg - 1e-4:
                    old_start = top.site
                    old_end = top.end_site
                    old_cost = top.cost
                    if _rehome(graph, routes, head, start, end) != OUT or top.cost > old_cost:
                        _rehome(graph, routes, head, old_start, old_end)


@inline
def _rehome(graph: Graph, routes: Routes, head: int, start: int, end: int) -> int:
    top = routes.slots[head]
    routes.spare[0, top.site - graph.jobs] += 1
    routes.spare[0, start - graph.jobs] -= 1
    top.site = start
    top.end_site = end
    return refresh(graph, routes, head, QUICKLY)


@inner
def _is_accepted(graph: Graph, routes: Routes, search: Search) -> bool:
    control = search.control[0]
    now = routes.tally[0]
    before = routes.tally[1]
    absences = 0.0
    for index in range(now.left):
        absences += search.absences[routes.left[0, index]]
    for index in range(before.left):
        absences -= search.absences[routes.left[1, index]]
    allowed = before.cost - control.temperature * np.log(chance(search.rng)) - control.absence_price * absences
    allowed -= control.left_price * (now.left - before.left) + control.truck_price * (now.used - before.used)
    is_rough = graph.is_congested and graph.minute_cost > 0 and not control.is_shrinking
    if is_rough and now.cost < allowed + _DEPARTURE_GAIN_MIN * graph.minute_cost:
        for index in range(now.touched):
            refresh(graph, routes, routes.touched[index], EXACTLY)
    return bool(now.cost < allowed)


@inner
def _drop_shortest_route(graph: Graph, routes: Routes, search: Search) -> None:
    slots = routes.slots
    shortest = OUT
    for head in range(graph.jobs, routes.tally[0].high):
        if (
            slots[head].size
            and not slots[head].is_locked
            and (shortest == OUT or slots[head].size < slots[shortest].size)
        ):
            shortest = head
    if shortest != OUT:
        while slots[shortest].next != shortest:
            leave_out(routes, slots[shortest].next)
        refresh(graph, routes, shortest, QUICKLY)
        search.control[0].most_trucks = routes.tally[0].used
