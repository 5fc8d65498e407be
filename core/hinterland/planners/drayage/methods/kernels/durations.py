"""The duration of a route, for when minutes have a price: its best departure, and what one more job would add.

The slots are those of `routes.py`. Numbers of sections are those of Braekers (2012).
"""

from typing import Any

from hinterland.planners.drayage.methods.kernels.instance import NEVER, Instance, arrive, depart
from hinterland.solving.jit import inline, inner
from hinterland.tables.arrays import Array

# Which departure gives a route's duration under congestion. At constant speed, the first that avoids waiting is best.
FIRST_GOOD_DEPARTURE = 0
BEST_DEPARTURE = 1
LAST_DEPARTURE = 2

_DEPARTURES_TRIED = 300
"""A truck that may leave within twice as many minutes tries every one. With more room it tries this many, evenly."""

Slot = Any
"""One record of `routes.SLOT`."""


@inner
def schedule(
    instance: Instance, slots: Array, head: int, size: int, free_flow_min: int, last_departure: int, timing: int
) -> int:
    """Choose the departure of a route of `size` jobs that is in time (7.4.2), and return its duration.

    For each return time, only the latest departure that still gives it can be best.
    """
    route = slots[head]
    shortest = NEVER
    best = last_departure
    departure = last_departure if timing == LAST_DEPARTURE and instance.is_congested else instance.opens[route.site]
    stride = max(1, (last_departure - departure) // _DEPARTURES_TRIED)
    while departure <= last_departure and shortest > free_flow_min:
        time = departure
        at = head
        for _ in range(size):
            time = max(arrive(instance, slots[at].site, slots[at].next_site, time), instance.opens[slots[at].next])
            at = slots[at].next
        back = arrive(instance, slots[at].site, route.end_site, time)

        time = back
        for _ in range(size):
            time = min(depart(instance, at, slots[at].next_site, time), instance.closes[at])
            at = slots[at].previous
        departure = max(departure, depart(instance, route.site, route.next_site, time))

        if back - departure < shortest:
            shortest = back - departure
            best = departure
        if timing != BEST_DEPARTURE or not instance.is_congested:
            break
        # Leaving later never returns earlier, so no departure before this one can give a shorter day.
        departure = max(departure + stride, back - shortest + 1)
    _store_time_labels(instance, slots, head, best)
    return shortest


@inner
def _store_time_labels(instance: Instance, slots: Array, head: int, departure: int) -> None:
    """Fill the fields that `duration_with` reads, taking each arc to last as long as after this departure.

    With fixed arc times, a duration is the larger of their sum, and the earliest return less the latest departure.
    """
    route = slots[head]
    at = head
    time = departure
    ready = instance.opens[route.site]
    minutes = 0
    leave_by = NEVER
    while True:
        slot = slots[at]
        slot.scheduled = time
        slot.ready = ready
        slot.minutes_before = minutes
        slot.leave_by = leave_by
        arc_min = arrive(instance, slot.site, slot.next_site, time) - time
        time += arc_min
        ready += arc_min
        minutes += arc_min
        leave_by = min(leave_by, instance.closes[slot.next_site] - minutes)
        at = slot.next
        if at == head:
            break
        time = max(time, instance.opens[at])
        ready = max(ready, instance.opens[at])
    route.duration = max(minutes, ready - leave_by)

    minutes_after = 0
    next_by = instance.closes[route.end_site]
    back_from = 0
    while True:
        at = slots[at].previous
        slot = slots[at]
        slot.minutes_after = minutes_after
        slot.next_by = next_by
        slot.back_from = back_from
        if at == head:
            break
        arc_min = minutes - minutes_after - slot.minutes_before
        minutes_after += arc_min
        next_by = min(next_by - arc_min, instance.closes[at])
        back_from = max(back_from, instance.opens[at] + minutes_after)


@inline
def duration_with(instance: Instance, slot: Slot, job: int, to_mate_min: int) -> int:
    """The duration of the slot's route if the job, with any mate, were put behind the slot.

    It is exact at constant speed (6.3.1). Under congestion, the other arcs are taken to last as long as now.
    """
    last = instance.mate[job]
    there_min = arrive(instance, slot.site, job, slot.scheduled) - slot.scheduled
    last_start = min(max(slot.scheduled + there_min + to_mate_min, instance.opens[last]), instance.closes[last])
    onward_min = arrive(instance, last, slot.next_site, last_start) - last_start
    without_waiting = slot.minutes_before + there_min + to_mate_min + onward_min + slot.minutes_after

    ready = max(max(slot.ready + there_min, instance.opens[job]) + to_mate_min, instance.opens[last])
    earliest_return = max(ready + onward_min + slot.minutes_after, slot.back_from)
    start_by = min(instance.closes[job], min(instance.closes[last], slot.next_by - onward_min) - to_mate_min)
    latest_departure = min(slot.leave_by, start_by - there_min - slot.minutes_before)
    return int(max(without_waiting, earliest_return - latest_departure))
