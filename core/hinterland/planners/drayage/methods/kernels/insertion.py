"""Cheapest insertion of unserved jobs. A job with a mate goes in together with it."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.methods.kernels.durations import duration_with
from hinterland.planners.drayage.methods.kernels.instance import FOLLOWS_ITS_MATE, Instance, arrive
from hinterland.planners.drayage.methods.kernels.routes import NO_SLOT, NOW, Routes, link, refresh, touch
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.tables.arrays import Array

LAST_RESORT = 1e300
"""A `truck_price` at which a route is opened only for a job that fits nowhere else."""
_TOO_LATE = 1 << 30
_NO_DEPOT = -1


class InsertionRules(NamedTuple):
    """When a job may open a route, and when it stays unserved."""

    most_trucks: int
    free_trucks: int
    """Up to so many routes, opening one costs only its driving."""
    truck_price: float
    """What opening one costs beyond that."""
    most_cost: float
    """A job whose driving would cost more stays unserved."""
    blink_rate: float
    """The chance that a place is overlooked."""
    timing: int
    """One of the departures of `durations.py`."""


@kernel
def insert_in_random_order(instance: Instance, routes: Routes, rules: InsertionRules, rng: RandomState) -> None:
    shuffle_unserved(routes, 0, rng)
    insert_unserved(instance, routes, rules, 0, rng)


@inner
def insert_unserved(instance: Instance, routes: Routes, rules: InsertionRules, first: int, rng: RandomState) -> None:
    """Try the unserved jobs from index `first` on, in their order. Those that fit nowhere stay listed."""
    totals = routes.totals[NOW]
    for index in range(first, totals.unserved):
        job = routes.unserved[NOW, index]
        if instance.mate[job] != FOLLOWS_ITS_MATE:
            _insert(instance, routes, rules, job, rng)
    count = 0
    for index in range(totals.unserved):
        job = routes.unserved[NOW, index]
        if routes.slots[job].head == NO_SLOT:
            routes.unserved[NOW, count] = job
            count += 1
    totals.unserved = count


@inner
def shuffle_unserved(routes: Routes, first: int, rng: RandomState) -> None:
    """Swap each unserved job from index `first` on with a random one up to it, as in Fisher and Yates's shuffle."""
    unserved = routes.unserved[NOW]
    for index in range(first, routes.totals[NOW].unserved):
        other = below(rng, index + 1)
        unserved[index], unserved[other] = unserved[other], unserved[index]


@inner
def sort_unserved(routes: Routes, first: int, keys: Array, noise: float, rng: RandomState, scratch: Array) -> None:
    """Sort the unserved jobs from index `first` on by their keys, each with a random share of `noise` added."""
    unserved = routes.unserved[NOW]
    for index in range(first, routes.totals[NOW].unserved):
        job = unserved[index]
        key = keys[job] + noise * chance(rng)
        place = index
        while place > first and scratch[place - 1] > key:
            unserved[place] = unserved[place - 1]
            scratch[place] = scratch[place - 1]
            place -= 1
        unserved[place] = job
        scratch[place] = key


@inline
def _insert(instance: Instance, routes: Routes, rules: InsertionRules, job: int, rng: RandomState) -> None:
    slots = routes.slots
    totals = routes.totals[NOW]
    after, cost = _cheapest_place(instance, slots, totals.slot_end, job, rules, rng)
    if totals.trucks < rules.most_trucks:
        price = rules.truck_price if totals.trucks >= rules.free_trucks else 0.0
        home = slots[job].home
        is_home_idle = home != NO_SLOT and slots[home].job_count == 0
        saving = instance.change_cost if is_home_idle else 0.0
        if after == NO_SLOT or price - saving < cost:
            home_depot = slots[home].home if is_home_idle else _NO_DEPOT
            start, end, cost_alone = _cheapest_depots(
                instance, routes.spare_trucks, job, home_depot, rules.blink_rate, rng
            )
            if cost_alone < rules.most_cost and (after == NO_SLOT or cost_alone + price < cost):
                after = home if start == home_depot else _idle_head(instance, slots, start)
                _open_route(routes, after, start, end)
    if after == NO_SLOT:
        return
    head = slots[after].head
    following = slots[after].next
    last = instance.mate[job]
    touch(routes, head)
    link(slots, after, job)
    if last != job:
        link(slots, job, last)
    link(slots, last, following)
    refresh(instance, routes, head, rules.timing)


@inline
def _idle_head(instance: Instance, slots: Array, depot: int) -> int:
    """The first head that is not in use and is no other depot's truck; failing that, any that is not in use."""
    idle = NO_SLOT
    for head in range(instance.jobs, len(slots)):
        if not slots[head].job_count:
            idle = head
            if slots[head].home == NO_SLOT or slots[head].home == depot:
                break
    return idle


@inline
def _open_route(routes: Routes, head: int, start: int, end: int) -> None:
    """Give a head that is not in use these depots."""
    touch(routes, head)
    route = routes.slots[head]
    route.site = start
    route.end_site = end
    route.head = head


@inner
def _cheapest_place(
    instance: Instance, slots: Array, slot_end: int, job: int, rules: InsertionRules, rng: RandomState
) -> tuple[int, float]:
    """The slot behind which the job adds least, or NO_SLOT, and what it adds. At home it saves a change.

    Slots are scanned in their own order, not along routes: the loop then chases no pointer, and rarely branches.
    """
    last = instance.mate[job]
    to_mate_min = instance.arcs[job, last].minutes if last != job else 0
    opens = instance.opens[job]
    closes = min(instance.closes[job], instance.closes[last] - to_mate_min)
    last_opens = instance.opens[last]
    arcs_in = instance.arcs_into[job]
    arcs_out = instance.arcs[last]
    home = slots[job].home
    best = NO_SLOT
    least = rules.most_cost
    for number in range(slot_end):
        slot = slots[number]
        # An unsigned index spares numba the test for a negative one.
        there = arcs_in[np.uint32(slot.site)]
        onward = arcs_out[np.uint32(slot.next_site)]
        start = max(slot.earliest + there.minutes, opens)
        slack_onward = slot.due - max(start + to_mate_min, last_opens) - onward.minutes
        if min(closes - start, slack_onward) < 0:
            continue
        cost = np.float64(there.cost + onward.cost - slot.arc_cost)
        route = slots[slot.head]
        if slot.head == home and route.site == route.home:
            cost -= instance.change_cost
        delay_cost = route.cost - route.free_flow_cost  # The job can at best take up all waiting and congestion.
        if cost - delay_cost >= least:
            continue
        if instance.is_congested and _arrive_via(instance, slot.site, job, slot.next_site, slot.earliest) > slot.due:
            continue
        if instance.minute_cost > 0:
            counted_min = there.minutes + onward.minutes - instance.arcs[slot.site, slot.next_site].minutes
            added_min = duration_with(instance, slot, job, to_mate_min) - route.duration
            cost += instance.minute_cost * (added_min - counted_min)
        if cost < least and chance(rng) >= rules.blink_rate:
            best = number
            least = cost
    return best, least


@inline
def _arrive_via(instance: Instance, origin: int, job: int, target: int, time: int) -> int:
    """The arrival at the target by way of the job and any mate; beyond every window if either would be late."""
    last = instance.mate[job]
    time = max(arrive(instance, origin, job, time), instance.opens[job])
    if time > instance.closes[job]:
        return _TOO_LATE
    if last != job:
        time = max(arrive(instance, job, last, time), instance.opens[last])
    return _TOO_LATE if time > instance.closes[last] else arrive(instance, last, target, time)


@inline
def end_depots(instance: Instance, start: int) -> range:
    """The sites at which a truck from this one may end."""
    if instance.allows_any_depot:
        return range(instance.jobs, len(instance.opens))
    return range(start, start + 1)


@inner
def _cheapest_depots(
    instance: Instance, spare_trucks: Array, job: int, home_depot: int, blink_rate: float, rng: RandomState
) -> tuple[int, int, float]:
    """The start and end of the cheapest route for this job alone, and its cost, which is infinite if there is none.

    Now and then a depot is overlooked, since a dearer shift may be the only one that other jobs can join. The job's own
    truck is idle at `home_depot`, if that is one, and taking it saves a change.
    """
    sites = len(instance.opens)
    may_blink = sites > instance.jobs + 1 and blink_rate > 0
    best_start = _NO_DEPOT
    best_end = _NO_DEPOT
    least = np.inf
    for start in range(instance.jobs, sites):
        if may_blink and chance(rng) < blink_rate:
            continue
        for end in end_depots(instance, start):
            cost = instance.arcs[start, job].cost + instance.arcs[instance.mate[job], end].cost
            if start == home_depot:
                cost -= instance.change_cost
            is_better = cost < least and spare_trucks[NOW, start - instance.jobs] > 0
            if is_better and _arrive_via(instance, start, job, end, instance.opens[start]) <= instance.closes[end]:
                best_start = start
                best_end = end
                least = cost
    return best_start, best_end, least
