"""Routes as rings of slots, with a journal so that a trial change can be taken back.

There is a slot per job, and after those a *head* per truck, which stands for its depots.
"""

from typing import Any, NamedTuple

import numpy as np

from hinterland.planners.drayage.methods.kernels.instance import NEVER, Graph, arrive, depart
from hinterland.solving.jit import inline, inner, kernel
from hinterland.tables.arrays import Array

OUT = -1
"""The head of a job that is left out."""
QUICKLY, EXACTLY, AT_LATEST = range(3)
"""How a route's duration is found under congestion: from its first good departure, its best, or its last."""
_DEPARTURES_TRIED = 300
"""A truck that may leave within twice as many minutes tries every one. With more room it tries this many, evenly."""

SLOT = np.dtype(
    [
        ("site", "i4"),
        ("earliest", "i4"),  # NEVER if nothing can follow this slot.
        ("next_site", "i4"),
        ("due", "i4"),  # The latest time at the next site.
        ("leg", "f4"),  # The cost of the arc to it.
        ("next", "i4"),
        ("previous", "i4"),
        ("head", "i4"),
        ("is_locked", "i4"),
        # Only if minutes have a price. They take each arc to last as long as in the present schedule.
        ("timed", "i4"),
        ("ready", "i4"),
        ("minutes_before", "i4"),
        ("minutes_after", "i4"),  # From the next site on.
        ("leave_by", "i4"),  # The latest departure that the stops up to here allow.
        ("next_by", "i4"),
        ("back_from", "i4"),  # The earliest return that the later stops allow.
        # Only in heads.
        ("end_site", "i4"),
        ("size", "i4"),
        ("duration", "i4"),
        ("is_touched", "i4"),
        ("is_late", "i4"),
        ("least_cost", "f8"),
        ("cost", "f8"),
    ],
    align=True,
)
Slot = Any
"""One record of SLOT."""

TALLY = np.dtype([("used", "i8"), ("left", "i8"), ("high", "i8"), ("touched", "i8"), ("cost", "f8")])
"""`high` lies beyond every slot in use."""


class Routes(NamedTuple):
    """The first row of the last three arrays is now, and the second is as at `begin`."""

    slots: Array
    saved: Array
    touched: Array
    tally: Array
    left: Array
    spare: Array
    """Trucks, per depot."""


@inner
def begin(routes: Routes) -> None:
    for index in range(routes.tally[0].touched):
        routes.slots[routes.touched[index]].is_touched = 0
    routes.tally[0].touched = 0
    _copy_row(routes, 0, 1)


@inner
def touch(routes: Routes, head: int) -> None:
    """To be called before a route is changed."""
    slots = routes.slots
    tally = routes.tally[0]
    if not slots[head].is_touched:
        routes.saved[head], slot = slots[head], slots[head].next
        while slot != head:
            routes.saved[slot] = slots[slot]
            slot = slots[slot].next
        slots[head].is_touched = 1
        routes.touched[tally.touched] = head
        tally.touched += 1


@inner
def roll_back(routes: Routes) -> None:
    slots = routes.slots
    saved = routes.saved
    for index in range(routes.tally[0].touched):
        head = routes.touched[index]
        slots[head], slot = saved[head], saved[head].next
        while slot != head:
            slots[slot] = saved[slot]
            slot = saved[slot].next
    _copy_row(routes, 1, 0)
    for index in range(routes.tally[0].left):
        slots[routes.left[0, index]].head = OUT
        slots[routes.left[0, index]].earliest = NEVER


@inline
def _copy_row(routes: Routes, source: int, target: int) -> None:
    routes.tally[target] = routes.tally[source]
    for index in range(routes.tally[source].left):
        routes.left[target, index] = routes.left[source, index]
    for depot in range(routes.spare.shape[1]):
        routes.spare[target, depot] = routes.spare[source, depot]


@inline
def link(slots: Array, slot: int, following: int) -> None:
    slots[slot].next = following
    slots[following].previous = slot


@inline
def leave_out(routes: Routes, job: int) -> None:
    """Its route must have been touched, and needs a refresh."""
    slot = routes.slots[job]
    tally = routes.tally[0]
    link(routes.slots, slot.previous, slot.next)
    slot.head = OUT
    slot.earliest = NEVER
    routes.left[0, tally.left] = job
    tally.left += 1


@inner
def refresh(graph: Graph, routes: Routes, head: int, timing: int) -> int:
    """Work out a route's times and cost from its ring. Returns its first late slot, or OUT if it has none."""
    slots = routes.slots
    tally = routes.tally[0]
    top = routes.slots[head]
    size = 0
    least_cost = 0.0
    least_minutes = 0
    late = OUT
    time = graph.opens[top.site]
    at = head
    while top.next != head:
        slot = slots[at]
        slot.head, slot.earliest, slot.next_site = head, time, top.end_site if slot.next == head else slot.next
        arc = graph.arcs[slot.site, slot.next_site]
        slot.leg = arc.cost
        least_cost = least_cost + arc.cost
        least_minutes = least_minutes + arc.minutes
        time = arrive(graph, slot.site, slot.next_site, time)
        at = slot.next
        if late == OUT and time > graph.closes[slot.next_site]:
            late = at
        if at == head:
            break
        size = size + 1
        time = max(time, graph.opens[at])
    cost = least_cost
    if size:
        time = graph.closes[top.end_site]
        for _ in range(size + 1):
            at = slots[at].previous
            slot = slots[at]
            slot.due = time
            time = min(depart(graph, slot.site, slot.next_site, time), graph.closes[slot.site] if at != head else NEVER)
        if graph.minute_cost > 0 and late == OUT:
            cost += graph.minute_cost * (
                _schedule(graph, slots, head, size, least_minutes, time, timing) - least_minutes
            )
    else:
        top.earliest = NEVER
    opened = int(size > 0) - int(top.size > 0)
    tally.used, tally.cost, tally.high = tally.used + opened, tally.cost + cost - top.cost, max(tally.high, head + 1)
    routes.spare[0, top.site - graph.jobs] -= opened
    top.size = size
    top.least_cost = least_cost
    top.cost = cost
    top.is_late = late != OUT
    return late


@inner
def _schedule(
    graph: Graph, slots: Array, head: int, size: int, least_minutes: int, last_departure: int, timing: int
) -> int:
    """The shortest duration (7.4.2): for each return time, leave as late as still gives it."""
    top = slots[head]
    shortest = NEVER
    best = last_departure
    departure = last_departure if timing == AT_LATEST and graph.is_congested else graph.opens[top.site]
    stride = max(1, (last_departure - departure) // _DEPARTURES_TRIED)
    while departure <= last_departure and shortest > least_minutes:
        time = departure
        at = head
        for _ in range(size):
            time = max(arrive(graph, slots[at].site, slots[at].next_site, time), graph.opens[slots[at].next])
            at = slots[at].next
        back = time = arrive(graph, slots[at].site, top.end_site, time)
        for _ in range(size):
            time = min(depart(graph, at, slots[at].next_site, time), graph.closes[at])
            at = slots[at].previous
        departure = max(departure, depart(graph, top.site, top.next_site, time))
        if back - departure < shortest:
            shortest = back - departure
            best = departure
        if timing != EXACTLY or not graph.is_congested:
            break
        # Leaving later never returns earlier, so no departure before this one can give a shorter day.
        departure = max(departure + stride, back - shortest + 1)
    _freeze(graph, slots, head, best)
    return shortest


@inner
def _freeze(graph: Graph, slots: Array, head: int, departure: int) -> None:
    """With fixed arc times, a duration is the larger of their sum, and earliest return less latest departure."""
    top = slots[head]
    at = head
    time = departure
    ready = graph.opens[top.site]
    minutes = 0
    leave_by = NEVER
    while True:
        slot = slots[at]
        slot.timed = time
        slot.ready = ready
        slot.minutes_before = minutes
        slot.leave_by = leave_by
        taken = arrive(graph, slot.site, slot.next_site, time) - time
        time = time + taken
        ready = ready + taken
        minutes = minutes + taken
        at = slot.next
        leave_by = min(leave_by, graph.closes[slot.next_site] - minutes)
        if at == head:
            break
        time = max(time, graph.opens[at])
        ready = max(ready, graph.opens[at])
    top.duration = max(minutes, ready - leave_by)
    after = 0
    next_by = graph.closes[top.end_site]
    back_from = 0
    while True:
        at = slots[at].previous
        slot = slots[at]
        slot.minutes_after = after
        slot.next_by = next_by
        slot.back_from = back_from
        if at == head:
            break
        taken = minutes - after - slot.minutes_before
        after = after + taken
        next_by = min(next_by - taken, graph.closes[at])
        back_from = max(back_from, graph.opens[at] + after)


@inner
def mend(graph: Graph, routes: Routes, head: int, timing: int) -> bool:
    """Refresh a route, leaving jobs out until it is in time: without a street turn, fewer jobs can take longer."""
    slots = routes.slots
    late = refresh(graph, routes, head, timing)
    while late != OUT:
        job = slots[head].previous if late == head else late
        while job != head and slots[job].is_locked:
            job = slots[job].previous
        if job == head:
            return False
        leave_out(routes, job)
        late = refresh(graph, routes, head, timing)
    return True


@inner
def copy_slots(source: Array, target: Array) -> None:
    for slot in range(len(source)):
        target[slot] = source[slot]


@kernel
def restore(graph: Graph, routes: Routes, snapshot: Array, trucks: Array, timing: int) -> None:
    """Take over the rings and depots of `snapshot`, and work out all else. Jobs that are late are left out."""
    slots = routes.slots
    tally = routes.tally[0]
    copy_slots(snapshot, slots)
    tally.used = 0
    tally.left = 0
    tally.high = graph.jobs
    tally.touched = 0
    tally.cost = 0.0
    for depot in range(len(trucks)):
        routes.spare[0, depot] = trucks[depot]
    for job in range(graph.jobs):
        if slots[job].head == OUT:
            slots[job].earliest = NEVER
            routes.left[0, tally.left] = job
            tally.left += 1
    for head in range(graph.jobs, len(slots)):
        top = slots[head]
        top.size = 0
        top.cost = 0.0
        top.is_touched = 0
        top.earliest = NEVER
        if top.next != head:
            mend(graph, routes, head, timing)
    begin(routes)
