"""The cheapest path of some wagons through the week, under any prices for the resources.

A path keeps to its corridor: in from its source to the core of the network, through the core, and out to its goal. Any
other branch could only serve as parking, and a `wide` walk takes those too.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hinterland.solving.jit import inline, inner
from hinterland.tables.arrays import Bools, Floats, Ints

ANYWHERE = -1
"""As a need: the wagons are left over, and end the week in any yard."""
STAMP, LAST_DAY, LAST_ARC, STEPS = range(4)
"""The walker's notes."""
_GAIN = 1e-9


class Graph(NamedTuple):
    days: int
    per_day: int
    """A day's resources are its arcs, then its turns, then its nights."""
    first_night: int
    handling: float
    tail: Ints
    head: Ints
    back: Ints
    travel: Floats
    first_arc: Ints
    first_spur: Ints
    """A yard's arcs within the core come before these."""
    inward: Ints
    """Per yard, its arc towards the core, or -1."""
    turn: Ints
    """The turn from arc a to arc b is resource `turn[a] + b`."""
    room: Floats
    price: Floats
    is_night: Bools
    goal: Ints
    to_go: Floats
    """[goal of a need, yard]: the least cost of travel per wagon."""


class Lots(NamedTuple):
    wagon_type: Ints
    moment: Ints
    yard: Ints
    wagons: Ints
    price: Floats
    length_m: Floats
    first_of_type: Ints


class Walker(NamedTuple):
    at_yard: Floats
    on_arc: Floats
    seen: Ints
    is_queued: Bools
    queue: Ints
    reached: Ints
    outward: Ints
    came_by: Ints
    came_from: Ints
    notes: Ints
    path: Ints


class Trip(NamedTuple):
    moment: int
    yard: int
    last_moment: int
    last_yard: int
    goal: int
    wagons: int
    length_m: float


@inline
def trip_of(graph: Graph, sources: Lots, needs: Lots, source: int, need: int, wagons: int) -> Trip:
    last_moment = 2 * graph.days
    last_yard = ANYWHERE
    if need != ANYWHERE:
        last_moment = needs.moment[need]
        last_yard = needs.yard[need]
    start = sources.moment[source], sources.yard[source]
    return Trip(start[0], start[1], last_moment, last_yard, graph.goal[need], wagons, sources.length_m[source])


Charge = Callable[[Graph, Any, Trip, int, int], float]
"""For a trip, a day and one of that day's resources."""


def walker_for(ride: Charge, night: Charge) -> Callable[[Graph, Walker, Any, Trip, float, bool], float]:
    """A walk under these charges. It gives the least cost if that is below the limit, and else infinity."""

    @inline
    def rest(graph: Graph, prices: Any, trip: Trip, yard: int, first_day: int) -> float:
        cost = 0.0
        for day in range(first_day, trip.last_moment // 2):
            cost += night(graph, prices, trip, day, graph.first_night + yard)
        return cost

    @inline
    def go_on(
        graph: Graph,
        walker: Walker,
        prices: Any,
        trip: Trip,
        day: int,
        yard: int,
        before: int,
        cost: float,
        limit: float,
        wide: bool,
        queued: int,
    ) -> int:
        last = graph.first_arc[yard + 1] if wide else graph.first_spur[yard]
        for slot in range(graph.first_arc[yard], last if wide else last + 2):
            arc = slot if slot < last else graph.inward[yard] if slot == last else walker.outward[yard]
            if arc < 0 or graph.back[arc] == before:
                continue
            total = cost + trip.wagons * graph.travel[arc]
            slack = limit - trip.wagons * graph.to_go[trip.goal, graph.head[arc]]
            if total >= slack:
                continue
            total += ride(graph, prices, trip, day, arc)
            if before >= 0:
                total += ride(graph, prices, trip, day, graph.turn[before] + arc)
            if total < slack and (walker.seen[arc] != walker.notes[STAMP] or total < walker.on_arc[arc] - _GAIN):
                walker.seen[arc] = walker.notes[STAMP]
                walker.on_arc[arc] = total
                walker.came_from[day, arc] = before
                if not walker.is_queued[arc]:
                    walker.is_queued[arc] = True
                    walker.queue[queued & (len(walker.queue) - 1)] = arc
                    queued += 1
        return queued

    @inner
    def walk(graph: Graph, walker: Walker, prices: Any, trip: Trip, limit: float, wide: bool) -> float:
        best = np.inf
        count = 1
        if trip.last_yard == trip.yard or trip.last_yard == ANYWHERE:
            staying = rest(graph, prices, trip, trip.yard, trip.moment // 2)
            if staying < limit:
                best = staying
                limit = staying
                walker.notes[LAST_ARC] = -1
        _mark_way_out(graph, walker, trip.last_yard, True)
        walker.reached[0] = trip.yard
        walker.at_yard[trip.yard] = 0.0
        for day in range(trip.moment // 2, (trip.last_moment + 1) // 2):
            walker.notes[STAMP] += 1
            done = queued = 0
            for yard in walker.reached[:count]:
                walker.came_by[day, yard] = -1
                cost = walker.at_yard[yard] + trip.wagons * graph.handling
                if 2 * day >= trip.moment and cost < limit:
                    queued = go_on(graph, walker, prices, trip, day, yard, -1, cost, limit, wide, queued)
            while done < queued:
                arc = walker.queue[done & (len(walker.queue) - 1)]
                done = done + 1
                walker.is_queued[arc] = False
                yard = graph.head[arc]
                cost = walker.on_arc[arc]
                if cost < walker.at_yard[yard]:
                    if walker.at_yard[yard] == np.inf:
                        walker.reached[count] = yard
                        count = count + 1
                    walker.at_yard[yard] = cost
                    walker.came_by[day, yard] = arc
                    if trip.last_yard == yard or trip.last_yard == ANYWHERE:
                        total = cost + rest(graph, prices, trip, yard, day)
                        if total < limit:
                            best = total
                            limit = total
                            walker.notes[LAST_DAY] = day
                            walker.notes[LAST_ARC] = arc
                queued = go_on(graph, walker, prices, trip, day, yard, arc, cost, limit, wide, queued)
            for yard in walker.reached[:count]:
                walker.at_yard[yard] += night(graph, prices, trip, day, graph.first_night + yard)
        for yard in walker.reached[:count]:
            walker.at_yard[yard] = np.inf
        _mark_way_out(graph, walker, trip.last_yard, False)
        return best

    return walk


@inline
def _mark_way_out(graph: Graph, walker: Walker, yard: int, is_open: bool) -> None:
    while yard >= 0 and graph.inward[yard] >= 0:
        arc = graph.inward[yard]
        yard = graph.head[arc]
        walker.outward[yard] = graph.back[arc] if is_open else -1


@inner
def trace(graph: Graph, walker: Walker, trip: Trip) -> float:
    """Put the resources of the last walk in `walker.path`, last first. Its cost of travel and handling per wagon.

    If `notes[STEPS]` ends above the length of the path, the walk did not fit.
    """
    last_arc = walker.notes[LAST_ARC]
    cost = 0.0
    steps = 0
    yard = graph.head[last_arc] if last_arc >= 0 else trip.yard
    for day in range((trip.last_moment + 1) // 2 - 1, trip.moment // 2 - 1, -1):
        today = day * graph.per_day
        arc = -1
        if day < trip.last_moment // 2:
            steps = _note(walker, steps, today + graph.first_night + yard)
        if last_arc >= 0 and day <= walker.notes[LAST_DAY]:
            arc = last_arc if day == walker.notes[LAST_DAY] else walker.came_by[day, yard]
        cost += graph.handling * (arc >= 0)
        while arc >= 0:
            steps = _note(walker, steps, today + arc)
            before = walker.came_from[day, arc]
            if before >= 0:
                steps = _note(walker, steps, today + graph.turn[before] + arc)
            cost = cost + graph.travel[arc]
            yard = graph.tail[arc]
            arc = before
    walker.notes[STEPS] = steps
    return cost


@inline
def _note(walker: Walker, steps: int, resource: int) -> int:
    if steps < len(walker.path):
        walker.path[steps] = resource
    return steps + 1
