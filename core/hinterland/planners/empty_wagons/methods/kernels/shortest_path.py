"""The cheapest path of some wagons through the time-expanded network, under any prices for the resources.

It is a label-correcting search, day by day. Labels are on arcs, because a reclassification depends on the arc before.
A label is dropped when its cost and the travel still to come reach the limit, or the cost of the best path so far.

A label does not know where its move began. So a day has one sweep for the moves from all yards from which any move is
allowed, and one more for each yard from which a lock forbids some. The first is numbered like the day, and the others
come after all days, in the order of their closures.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from hinterland.planners.empty_wagons.methods.kernels.instance import LEFTOVER, NONE, Instance, Network
from hinterland.solving.jit import inline, inner
from hinterland.tables.arrays import Bools, Floats, Ints

CORRIDOR, ALL_BRANCHES = range(2)
"""The scope of a trip. Its corridor leads in from its source to the core, through the core, and out to its sink. Any
other branch can serve only as parking."""
STAMP, LAST_DAY, LAST_SWEEP, LAST_ARC, PATH_LENGTH = range(5)
"""The counters of a workspace: the number of sweeps so far; the day, the sweep and the arc of the last arrival on the
best path, where NONE means that the wagons stay; and the number of resources in `path`."""
_LEAST_GAIN = 1e-9
"""A label must gain more than rounding errors do, or it could circle for ever."""


class Workspace(NamedTuple):
    """The scratch memory of one thread's path searches.

    Between searches `yard_cost` is infinite, `is_queued` is false and `outward_arc` is NONE throughout. The result of a
    search stays in the last arrays until the next one, for `trace_path` to read.
    """

    yard_cost: Floats
    """[yard]: the least cost of standing there on the day that is being searched."""
    starting_cost: Floats
    """[yard]: the least cost of starting a move there that morning."""
    arc_cost: Floats
    """[arc]: the least cost of having just run over it in this sweep."""
    arc_stamp: Ints
    """[arc]: its cost holds only if this is `counters[STAMP]`, which saves clearing all arcs for each sweep."""
    is_queued: Bools
    """[arc]"""
    queue: Ints
    """A ring of the arcs whose labels are still to be extended. Its length is a power of two above that of all arcs."""
    reached: Ints
    """The yards with a finite cost, in the order in which they got it."""
    outward_arc: Ints
    """[yard]: the arc that leads from it away from the core and towards the trip's last yard."""
    arrived_by: Ints
    """[day, yard]: the last arc of the cheapest way to be there that evening, or NONE if that is to wait."""
    arrived_in: Ints
    """[day, yard]: the sweep that found that way."""
    previous_arc: Ints
    """[sweep, arc]: the arc before it, or NONE where a move starts."""
    counters: Ints
    path: Ints
    """The resources of the path that was traced last, from its end to its start."""


class Trip(NamedTuple):
    """Some wagons of one source that are to reach one sink, or the end of the week."""

    source: int
    sink: int
    wagons: int
    scope: int
    wagon_type: int
    length_m: float
    """Of one wagon."""
    first_moment: int
    first_yard: int
    last_moment: int
    last_yard: int
    """NONE if any will do."""
    goal: int


class _Label(NamedTuple):
    day: int
    sweep: int
    yard: int
    arc: int
    """By which the wagons came, or NONE if a move starts here."""
    cost: float


@inline
def trip_of(instance: Instance, source: int, sink: int, wagons: int, scope: int) -> Trip:
    if sink == LEFTOVER:
        last_moment = 2 * instance.network.days
        last_yard = NONE
        goal = instance.network.goal_of_leftovers
    else:
        last_moment = instance.sinks.moment[sink]
        last_yard = instance.sinks.yard[sink]
        goal = instance.network.goal_of_sink[sink]
    return Trip(
        source=source,
        sink=sink,
        wagons=wagons,
        scope=scope,
        wagon_type=instance.sources.wagon_type[source],
        length_m=instance.sources.length_m[source],
        first_moment=instance.sources.moment[source],
        first_yard=instance.sources.yard[source],
        last_moment=last_moment,
        last_yard=last_yard,
        goal=goal,
    )


Prices = TypeVar("Prices")
Charge = Callable[[Network, Prices, Trip, int, int], float]
"""What a trip pays, given a day and the number of a resource within that day."""


def path_search(
    *, ride_cost: Charge[Prices], night_cost: Charge[Prices]
) -> Callable[[Network, Workspace, Prices, Trip, float], float]:
    """Compile the search for one way of charging: `ride_cost` for trains and reclassifications, and `night_cost`.

    The search returns the cost of the cheapest path if that is below its limit, and else infinity.
    """

    @inline
    def waiting_cost(network: Network, prices: Prices, trip: Trip, yard: int, first_day: int) -> float:
        """Of standing in a yard from the evening of this day until the trip ends."""
        cost = 0.0
        for day in range(first_day, trip.last_moment // 2):
            cost += night_cost(network, prices, trip, day, network.first_night + yard)
        return cost

    @inline
    def extend(
        network: Network, workspace: Workspace, prices: Prices, trip: Trip, label: _Label, limit: float, queue_end: int
    ) -> int:
        """Extend a label over each arc in the trip's scope, and queue those that gain. Return the queue's new end."""
        day = label.day
        yard = label.yard
        if trip.scope == ALL_BRANCHES:
            end_of_arcs = end_of_choices = network.first_arc[yard + 1]
        else:
            end_of_arcs = network.first_branch_arc[yard]
            end_of_choices = end_of_arcs + 2  # After the arcs in the core, the one inward and the one outward.
        for choice in range(network.first_arc[yard], end_of_choices):
            if choice < end_of_arcs:
                arc = choice
            elif choice == end_of_arcs:
                arc = network.inward_arc[yard]
            else:
                arc = workspace.outward_arc[yard]
            if arc < 0 or network.reverse[arc] == label.arc:
                continue
            cost = label.cost + trip.wagons * network.travel_cost[arc]
            allowed = limit - trip.wagons * network.least_travel_cost[trip.goal, network.head[arc]]
            if cost >= allowed:
                continue
            cost += ride_cost(network, prices, trip, day, arc)
            if label.arc >= 0:
                cost += ride_cost(network, prices, trip, day, network.turn_offset[label.arc] + arc)
            if cost < allowed and _beats_label(workspace, arc, cost):
                workspace.arc_stamp[arc] = workspace.counters[STAMP]
                workspace.arc_cost[arc] = cost
                workspace.previous_arc[label.sweep, arc] = label.arc
                if not workspace.is_queued[arc]:
                    workspace.is_queued[arc] = True
                    workspace.queue[_in_ring(workspace, queue_end)] = arc
                    queue_end += 1
        return queue_end

    @inner
    def search(network: Network, workspace: Workspace, prices: Prices, trip: Trip, limit: float) -> float:
        best = np.inf
        if _may_end_at(trip, trip.first_yard):
            cost = waiting_cost(network, prices, trip, trip.first_yard, trip.first_moment // 2)
            if cost < limit:
                best = limit = cost
                workspace.counters[LAST_ARC] = NONE
        _open_way_out(network, workspace, trip.last_yard)
        workspace.yard_cost[trip.first_yard] = 0.0
        workspace.reached[0] = trip.first_yard
        reached_count = 1
        is_all_open = len(network.is_closed) == 0

        for day in range(trip.first_moment // 2, (trip.last_moment + 1) // 2):
            origins = workspace.reached[:reached_count]
            for yard in origins:
                workspace.arrived_by[day, yard] = NONE
                workspace.starting_cost[yard] = workspace.yard_cost[yard] + trip.wagons * network.handling_cost
            sweeps = 1 if is_all_open else 1 + len(origins)
            for turn in range(sweeps if 2 * day >= trip.first_moment else 0):
                closure = network.closure_of[trip.wagon_type, day, origins[turn - 1]] if turn else NONE
                if turn and closure == NONE:
                    continue
                sweep = network.days + closure if turn else day

                # In the morning a move may start from every yard reached so far.
                workspace.counters[STAMP] += 1
                queue_start = queue_end = 0
                for yard in origins:
                    cost = workspace.starting_cost[yard]
                    if cost < limit and (is_all_open or network.closure_of[trip.wagon_type, day, yard] == closure):
                        label = _Label(day, sweep, yard, NONE, cost)
                        queue_end = extend(network, workspace, prices, trip, label, limit, queue_end)

                # At the end of each arc the move may stop, or go on.
                while queue_start < queue_end:
                    arc = workspace.queue[_in_ring(workspace, queue_start)]
                    queue_start += 1
                    workspace.is_queued[arc] = False
                    yard = network.head[arc]
                    cost = workspace.arc_cost[arc]
                    if cost < workspace.yard_cost[yard] and (closure == NONE or not network.is_closed[closure, yard]):
                        if workspace.yard_cost[yard] == np.inf:
                            workspace.reached[reached_count] = yard
                            reached_count += 1
                        workspace.yard_cost[yard] = cost
                        workspace.arrived_by[day, yard] = arc
                        workspace.arrived_in[day, yard] = sweep
                        if _may_end_at(trip, yard):
                            total = cost + waiting_cost(network, prices, trip, yard, day)
                            if total < limit:
                                best = limit = total
                                workspace.counters[LAST_DAY] = day
                                workspace.counters[LAST_SWEEP] = sweep
                                workspace.counters[LAST_ARC] = arc
                    label = _Label(day, sweep, yard, arc, cost)
                    queue_end = extend(network, workspace, prices, trip, label, limit, queue_end)

            for yard in workspace.reached[:reached_count]:
                workspace.yard_cost[yard] += night_cost(network, prices, trip, day, network.first_night + yard)

        for yard in workspace.reached[:reached_count]:
            workspace.yard_cost[yard] = np.inf
        _close_way_out(network, workspace, trip.last_yard)
        return best

    return search


@inline
def _may_end_at(trip: Trip, yard: int) -> bool:
    return trip.last_yard == yard or trip.last_yard == NONE


@inline
def _beats_label(workspace: Workspace, arc: int, cost: float) -> bool:
    if workspace.arc_stamp[arc] != workspace.counters[STAMP]:
        return True
    return cost < workspace.arc_cost[arc] - _LEAST_GAIN  # type: ignore[no-any-return]


@inline
def _in_ring(workspace: Workspace, position: int) -> int:
    return position & (len(workspace.queue) - 1)


@inline
def _open_way_out(network: Network, workspace: Workspace, yard: int) -> None:
    """Add the arcs from the core out to this yard to the corridor."""
    while yard >= 0 and network.inward_arc[yard] >= 0:
        arc = network.inward_arc[yard]
        yard = network.head[arc]
        workspace.outward_arc[yard] = network.reverse[arc]


@inline
def _close_way_out(network: Network, workspace: Workspace, yard: int) -> None:
    while yard >= 0 and network.inward_arc[yard] >= 0:
        yard = network.head[network.inward_arc[yard]]
        workspace.outward_arc[yard] = NONE


@inner
def trace_path(network: Network, workspace: Workspace, trip: Trip) -> float:
    """Write the path that the last search found to `workspace.path`. Return its travel and handling cost per wagon."""
    last_arc = workspace.counters[LAST_ARC]
    last_day = workspace.counters[LAST_DAY]
    yard = network.head[last_arc] if last_arc >= 0 else trip.first_yard
    cost = 0.0
    length = 0
    for day in range((trip.last_moment + 1) // 2 - 1, trip.first_moment // 2 - 1, -1):
        first_of_day = day * network.resources_per_day
        if day < trip.last_moment // 2:
            length = _append(workspace, length, first_of_day + network.first_night + yard)
        if last_arc < 0 or day > last_day:
            continue
        arc = last_arc if day == last_day else workspace.arrived_by[day, yard]
        sweep = workspace.counters[LAST_SWEEP] if day == last_day else workspace.arrived_in[day, yard]
        if arc >= 0:
            cost += network.handling_cost
        while arc >= 0:
            length = _append(workspace, length, first_of_day + arc)
            previous = workspace.previous_arc[sweep, arc]
            if previous >= 0:
                length = _append(workspace, length, first_of_day + network.turn_offset[previous] + arc)
            cost += network.travel_cost[arc]
            yard = network.tail[arc]
            arc = previous
    workspace.counters[PATH_LENGTH] = length
    return cost


@inline
def _append(workspace: Workspace, length: int, resource: int) -> int:
    if length < len(workspace.path):
        workspace.path[length] = resource
    return length + 1
