"""Routes as doubly linked rings of slots, with a journal so that a trial change can be taken back.

A change goes: `begin`; `touch` each route before it changes; `link` or `leave_out`; `refresh`; and perhaps `roll_back`.
"""

from typing import NamedTuple

from hinterland.planners.drayage.methods.kernels.durations import schedule
from hinterland.planners.drayage.methods.kernels.instance import NEVER, Instance, arrive, depart
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_records import record
from hinterland.tables.arrays import Array

NO_SLOT = -1
"""The head of an unserved job, and what a search for a slot gives when it finds none."""

NOW, AT_BEGIN = range(2)
"""The rows of `Routes.totals`, `Routes.unserved` and `Routes.spare_trucks`."""

SLOT = record(
    site="i4",  # The job itself, or for a head the depot that its truck leaves.
    earliest="i4",  # The earliest start here; NEVER if nothing can follow this slot.
    next_site="i4",
    due="i4",  # The latest start at the next site that keeps the rest of the route in time.
    arc_cost="f4",  # Of the arc to the next site.
    next="i4",
    previous="i4",
    head="i4",
    is_locked="i4",  # In a head: whether the route has a locked job.
    home="i4",  # As in the start: a job's head, or the depot that a head's truck leaves. NO_SLOT for a new one.
    # Only if minutes have a price. They take each arc to last as long as in the present schedule.
    scheduled="i4",  # The start here in that schedule.
    ready="i4",  # The start here if the truck leaves when its depot opens.
    minutes_before="i4",  # Of the arcs up to here.
    minutes_after="i4",  # Of the arcs from the next site on.
    leave_by="i4",  # The latest departure that the stops up to here allow.
    next_by="i4",  # The latest start at the next site.
    back_from="i4",  # The earliest return that the later stops allow.
    # Only in heads.
    end_site="i4",
    job_count="i4",  # 0 for a truck that is not in use.
    at_home="i4",  # The jobs whose home it is. A truck from another depot than its own has none.
    duration="i4",
    is_touched="i4",
    is_late="i4",
    free_flow_cost="f8",  # The sum of the arcs' costs.
    cost="f8",  # With the minutes of waiting and congestion too.
)

TOTALS = record(
    trucks="i8",  # In use.
    unserved="i8",
    at_home="i8",  # The jobs that are on the truck which they had in the start.
    slot_end="i8",  # It lies beyond every slot in use, so that scans can stop there.
    touched="i8",  # The number of routes touched since `begin`.
    cost="f8",  # Of driving.
)


class Routes(NamedTuple):
    """A solution that kernels change in place.

    Slot j belongs to job j. After those comes a *head* per truck, which stands for its depots and holds the figures
    of its route. A route is a ring from its head through its jobs. Between changes every job is either in one ring or
    listed in `unserved`, and every route is refreshed and in time, unless locked jobs make it late.
    """

    slots: Array
    """[job, then truck] of SLOT."""
    saved_slots: Array
    """The same shape. It holds the slots of the touched routes as they were at `begin`."""
    touched: Array
    """The heads of those routes. `totals` says how many there are."""
    totals: Array
    """[NOW or AT_BEGIN] of TOTALS."""
    unserved: Array
    """[NOW or AT_BEGIN, index]: jobs. `totals` says how many there are."""
    spare_trucks: Array
    """[NOW or AT_BEGIN, depot]"""


@inner
def begin(routes: Routes) -> None:
    """Make the present state the one that `roll_back` returns to."""
    for index in range(routes.totals[NOW].touched):
        routes.slots[routes.touched[index]].is_touched = 0
    routes.totals[NOW].touched = 0
    _copy_row(routes, NOW, AT_BEGIN)


@inner
def touch(routes: Routes, head: int) -> None:
    """Save a route in the journal. This must come before any change to it."""
    slots = routes.slots
    totals = routes.totals[NOW]
    if slots[head].is_touched:
        return
    routes.saved_slots[head] = slots[head]
    at = slots[head].next
    while at != head:
        routes.saved_slots[at] = slots[at]
        at = slots[at].next
    slots[head].is_touched = 1
    routes.touched[totals.touched] = head
    totals.touched += 1


@inner
def roll_back(routes: Routes) -> None:
    """Take back every change since `begin`."""
    slots = routes.slots
    saved = routes.saved_slots
    for index in range(routes.totals[NOW].touched):
        head = routes.touched[index]
        slots[head] = saved[head]
        at = saved[head].next
        while at != head:
            slots[at] = saved[at]
            at = saved[at].next
    _copy_row(routes, AT_BEGIN, NOW)
    for index in range(routes.totals[NOW].unserved):
        slot = slots[routes.unserved[NOW, index]]
        slot.head = NO_SLOT
        slot.earliest = NEVER


@inline
def _copy_row(routes: Routes, source: int, target: int) -> None:
    routes.totals[target] = routes.totals[source]
    for index in range(routes.totals[source].unserved):
        routes.unserved[target, index] = routes.unserved[source, index]
    for depot in range(routes.spare_trucks.shape[1]):
        routes.spare_trucks[target, depot] = routes.spare_trucks[source, depot]


@inline
def link(slots: Array, slot: int, following: int) -> None:
    slots[slot].next = following
    slots[following].previous = slot


@inline
def leave_out(routes: Routes, job: int) -> None:
    """Move a job to the end of the unserved ones. Its route must have been touched, and needs a refresh."""
    slot = routes.slots[job]
    totals = routes.totals[NOW]
    link(routes.slots, slot.previous, slot.next)
    slot.head = NO_SLOT
    slot.earliest = NEVER
    routes.unserved[NOW, totals.unserved] = job
    totals.unserved += 1


@inline
def empty_route(instance: Instance, routes: Routes, head: int, timing: int) -> None:
    """Leave out all jobs of a route."""
    while routes.slots[head].next != head:
        leave_out(routes, routes.slots[head].next)
    refresh(instance, routes, head, timing)


@inner
def shortest_route(instance: Instance, routes: Routes) -> int:
    """The head of the unlocked route with the fewest jobs, or NO_SLOT."""
    slots = routes.slots
    shortest = NO_SLOT
    for head in range(instance.jobs, routes.totals[NOW].slot_end):
        route = slots[head]
        if (
            route.job_count
            and not route.is_locked
            and (shortest == NO_SLOT or route.job_count < slots[shortest].job_count)
        ):
            shortest = head
    return shortest


@inner
def refresh(instance: Instance, routes: Routes, head: int, timing: int) -> int:
    """Work out a route's times and cost from its ring, and update the totals. Return its first late slot, or NO_SLOT.

    `timing` is one of the departures of `durations.py`.
    """
    slots = routes.slots
    route = slots[head]
    size = 0
    at_home = 0
    free_flow_cost = 0.0
    free_flow_min = 0
    first_late = NO_SLOT
    time = instance.opens[route.site]
    at = head
    while route.next != head:
        slot = slots[at]
        slot.head = head
        slot.earliest = time
        slot.next_site = route.end_site if slot.next == head else slot.next
        arc = instance.arcs[slot.site, slot.next_site]
        slot.arc_cost = arc.cost
        free_flow_cost += arc.cost
        free_flow_min += arc.minutes
        time = arrive(instance, slot.site, slot.next_site, time)
        at = slot.next
        if first_late == NO_SLOT and time > instance.closes[slot.next_site]:
            first_late = at
        if at == head:
            break
        size += 1
        at_home += int(slots[at].home == head)
        time = max(time, instance.opens[at])

    if route.site != route.home:
        at_home = 0
    cost = free_flow_cost
    if size:
        last_departure = _store_latest_times(instance, slots, head)
        if instance.minute_cost > 0 and first_late == NO_SLOT:
            duration = schedule(instance, slots, head, size, free_flow_min, last_departure, timing)
            cost += instance.minute_cost * (duration - free_flow_min)
    else:
        route.earliest = NEVER

    totals = routes.totals[NOW]
    more_trucks = int(size > 0) - int(route.job_count > 0)
    totals.trucks += more_trucks
    totals.at_home += at_home - route.at_home
    totals.cost = totals.cost + cost - route.cost
    totals.slot_end = max(totals.slot_end, head + 1)
    routes.spare_trucks[NOW, route.site - instance.jobs] -= more_trucks
    route.job_count = size
    route.at_home = at_home
    route.free_flow_cost = free_flow_cost
    route.cost = cost
    route.is_late = first_late != NO_SLOT
    return first_late


@inline
def _store_latest_times(instance: Instance, slots: Array, head: int) -> int:
    """Fill `due`, going backwards from the end depot. Return the latest departure."""
    time = instance.closes[slots[head].end_site]
    at = head
    while True:
        at = slots[at].previous
        slot = slots[at]
        slot.due = time
        time = depart(instance, slot.site, slot.next_site, time)
        if at == head:
            return int(time)
        time = min(time, instance.closes[slot.site])


@inner
def repair(instance: Instance, routes: Routes, head: int, timing: int) -> bool:
    """Refresh a route, leaving unlocked jobs out until it is in time. Return False if it stays late."""
    slots = routes.slots
    late = refresh(instance, routes, head, timing)
    while late != NO_SLOT:
        job = slots[head].previous if late == head else late
        while job != head and slots[job].is_locked:
            job = slots[job].previous
        if job == head:
            return False
        leave_out(routes, job)
        late = refresh(instance, routes, head, timing)
    return True


@inner
def copy_slots(source: Array, target: Array) -> None:
    for slot in range(len(source)):
        target[slot] = source[slot]


@kernel
def restore(instance: Instance, routes: Routes, snapshot: Array, trucks: Array, timing: int) -> None:
    """Take over the rings and depots of a copy of `slots`, and work out all else. Jobs that are late are left out.

    `trucks` is the number that each depot has.
    """
    slots = routes.slots
    copy_slots(snapshot, slots)
    totals = routes.totals[NOW]
    totals.trucks = 0
    totals.unserved = 0
    totals.at_home = 0
    totals.slot_end = instance.jobs
    totals.touched = 0
    totals.cost = 0.0
    for depot in range(len(trucks)):
        routes.spare_trucks[NOW, depot] = trucks[depot]
    for job in range(instance.jobs):
        if slots[job].head == NO_SLOT:
            slots[job].earliest = NEVER
            routes.unserved[NOW, totals.unserved] = job
            totals.unserved += 1
    for head in range(instance.jobs, len(slots)):
        route = slots[head]
        route.job_count = 0
        route.at_home = 0
        route.cost = 0.0
        route.is_touched = 0
        route.earliest = NEVER
        if route.next != head:
            repair(instance, routes, head, timing)
    begin(routes)
