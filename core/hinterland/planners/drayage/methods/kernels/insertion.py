"""Putting left-out jobs where they are cheapest. A job with a mate goes in together with it."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.methods.kernels.instance import Graph, arrive
from hinterland.planners.drayage.methods.kernels.routes import OUT, Routes, Slot, link, refresh, touch
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_random import RandomState, chance
from hinterland.tables.arrays import Array


class Terms(NamedTuple):
    """On which jobs are inserted."""

    most_trucks: int
    free_trucks: int
    """Up to so many, opening a route costs only its driving."""
    truck_price: float
    most_cost: float
    """A job whose driving would cost more stays out."""
    blink: float
    """The chance that a place is overlooked."""
    timing: int


@inner
def insert_left(graph: Graph, routes: Routes, terms: Terms, first: int, rng: RandomState) -> None:
    """Try the left-out jobs from the `first` on, in their order."""
    tally = routes.tally[0]
    left = routes.left
    for index in range(first, tally.left):
        job = left[0, index]
        if graph.mate[job] >= 0:
            _insert(graph, routes, terms, job, rng)
    count = 0
    for index in range(tally.left):
        job = left[0, index]
        if routes.slots[job].head == OUT:
            left[0, count] = job
            count = count + 1
    tally.left = count


@inner
def sort_left(routes: Routes, first: int, keys: Array, noise: float, rng: RandomState, scratch: Array) -> None:
    """Order the left-out jobs from the `first` on by their keys, each with some noise added."""
    left = routes.left
    for index in range(first, routes.tally[0].left):
        job = left[0, index]
        place = index
        key = keys[job] + noise * chance(rng)
        while place > first and scratch[place - 1] > key:
            left[0, place], scratch[place] = left[0, place - 1], scratch[place - 1]
            place -= 1
        left[0, place] = job
        scratch[place] = key


@inline
def _insert(graph: Graph, routes: Routes, terms: Terms, job: int, rng: RandomState) -> None:
    slots = routes.slots
    tally = routes.tally[0]
    last = graph.mate[job]
    after, cost = _cheapest_place(graph, slots, tally.high, job, terms, rng)
    if tally.used < terms.most_trucks:
        price = terms.truck_price if tally.used >= terms.free_trucks else 0.0
        if after == OUT or price < cost:
            start, end, alone = _cheapest_depots(graph, routes.spare, job, terms.blink, rng)
            if alone < terms.most_cost and (after == OUT or alone + price < cost):
                after = graph.jobs
                while slots[after].size:
                    after += 1
                touch(routes, after)
                slots[after].site = start
                slots[after].end_site = end
                slots[after].head = after
    if after != OUT:
        head = slots[after].head
        following = slots[after].next
        touch(routes, head)
        link(slots, after, job)
        if last != job:
            link(slots, job, last)
        link(slots, last, following)
        refresh(graph, routes, head, terms.timing)


@inner
def _cheapest_place(
    graph: Graph, slots: Array, high: int, job: int, terms: Terms, rng: RandomState
) -> tuple[int, float]:
    """Slots are scanned in their own order, not along routes: the loop then chases no pointer, and rarely branches."""
    last = graph.mate[job]
    best = OUT
    least = terms.most_cost
    within = graph.arcs[job, last].minutes if last != job else 0
    opens = graph.opens[job]
    closes = min(graph.closes[job], graph.closes[last] - within)
    last_opens = graph.opens[last]
    into = graph.into[job]
    out_of = graph.arcs[last]
    for number in range(high):
        slot = slots[number]
        there = into[np.uint32(slot.site)]
        on = out_of[np.uint32(slot.next_site)]
        start = max(slot.earliest + there.minutes, opens)
        if min(closes - start, slot.due - max(start + within, last_opens) - on.minutes) < 0:
            continue
        cost = np.float64(there.cost + on.cost - slot.leg)
        top = slots[slot.head]
        if cost - (top.cost - top.least_cost) >= least:
            continue
        if graph.is_congested and _return_through(graph, slot.site, job, slot.next_site, slot.earliest) > slot.due:
            continue
        if graph.minute_cost > 0:
            free_flow = there.minutes + on.minutes - graph.arcs[slot.site, slot.next_site].minutes
            cost += graph.minute_cost * (_duration_with(graph, slot, job, within) - top.duration - free_flow)
        if cost < least and chance(rng) >= terms.blink:
            best = number
            least = cost
    return best, least


@inline
def _return_through(graph: Graph, origin: int, job: int, target: int, time: int) -> int:
    """The arrival at the target by way of the job; beyond every window if the job would be late."""
    last = graph.mate[job]
    too_late = 1 << 30
    time = max(arrive(graph, origin, job, time), graph.opens[job])
    if time > graph.closes[job]:
        return too_late
    if last != job:
        time = max(arrive(graph, job, last, time), graph.opens[last])
    return too_late if time > graph.closes[last] else arrive(graph, last, target, time)


@inline
def _duration_with(graph: Graph, slot: Slot, job: int, within: int) -> int:
    """Exact at constant speed (6.3.1). Under congestion, the other arcs are taken to last as long as now."""
    last = graph.mate[job]
    there = arrive(graph, slot.site, job, slot.timed) - slot.timed
    leaves = min(max(slot.timed + there + within, graph.opens[last]), graph.closes[last])
    on = arrive(graph, last, slot.next_site, leaves) - leaves
    ready = max(max(slot.ready + there, graph.opens[job]) + within, graph.opens[last])
    back = max(ready + on + slot.minutes_after, slot.back_from)
    start_by = min(graph.closes[job], min(graph.closes[last], slot.next_by - on) - within)
    leave_by = min(slot.leave_by, start_by - there - slot.minutes_before)
    return int(max(slot.minutes_before + there + within + on + slot.minutes_after, back - leave_by))


@inner
def _cheapest_depots(graph: Graph, spare: Array, job: int, blink: float, rng: RandomState) -> tuple[int, int, float]:
    """Now and then a depot is overlooked, since a dearer shift may be the only one that other jobs can join."""
    best_start = OUT
    best_end = OUT
    least = np.inf
    sites = len(graph.opens)
    for start in range(graph.jobs, sites):
        if sites > graph.jobs + 1 and blink > 0 and chance(rng) < blink:
            continue
        for end in range(graph.jobs, sites) if graph.allows_any_depot else range(start, start + 1):
            cost = graph.arcs[start, job].cost + graph.arcs[graph.mate[job], end].cost
            is_better = cost < least and spare[0, start - graph.jobs] > 0
            if is_better and _return_through(graph, start, job, end, graph.opens[start]) <= graph.closes[end]:
                best_start = start
                best_end = end
                least = cost
    return best_start, best_end, least
