"""For jobs in a given order: where the empties go, when the truck leaves, and where one more job would fit.

A *node* is a job's number, or the negative number that `depot_node` gives. A job's time is the start of its service.
This needs no kernel, so that a change by hand never waits for one.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, product
from math import ceil
from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.problem import FOREVER, NONE, Problem, Tour
from hinterland.planners.drayage.roads import TOLERANCE_MIN
from hinterland.tables.arrays import Ints

_TOO_LATE = FOREVER + 1
"""Even for a window that never closes."""
_BLOCK_MIN = 16
"""Wider blocks are fewer, but harder to rule out."""
_MOST_LABELS = 12
"""Per stop, from the quickest choice of terminals to the cheapest. On a route of weeks there would be thousands."""
_MOST_PRICED = 4
"""Of the cheapest labels at the end. A later departure may change which of them is best."""
_KM_TIE_BREAK = 1e-9
"""So that the shorter of two ways wins even if km have no price."""
_TOURS_REMEMBERED = 2000


class Way(NamedTuple):
    """From the start of one node to the arrival at the next."""

    drop: int
    """The terminal for the first node's empty, or NONE."""
    fetch: int
    """The terminal for the second node's empty, or NONE."""
    km: float
    legs: tuple[tuple[int, float], ...]
    """A pause and then a drive, in minutes and free-flow minutes."""


class _Label(NamedTuple):
    """One choice of ways up to a stop, with the start there after leaving when the depot opens."""

    time: int
    cost: float
    ways: tuple[Way, ...]


def depot_node(depot: int) -> int:
    """-1 for the first depot, -2 for the second, and so on."""
    return -1 - depot


def rank(day: Day) -> tuple[int, float]:
    """A key for sorting days from the best on."""
    return len(day.breaches), day.cost


class Scheduler:
    """It remembers the ways between nodes, and the best departures of recent tours."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._clock = problem.clock
        self._with_empties: list[int] = np.flatnonzero(problem.terminals.has_empties).tolist()
        # Per node. The depots stand at the end in reverse, where their negative numbers find them.
        self._earliest: list[int] = [*problem.jobs.earliest.tolist(), *[-FOREVER] * len(problem.depots)]
        self._latest: list[int] = [*problem.jobs.latest.tolist(), *problem.depots.closes[::-1].tolist()]
        self._place: list[int] = [*problem.jobs.place.tolist(), *problem.depots.place[::-1].tolist()]
        self._ways: dict[tuple[int, int], list[Way]] = {}
        self._known_departure = lru_cache(_TOURS_REMEMBERED)(self._best_departure)

    def timed(self, tour: Tour) -> Tour:
        """With the departure that gives the shortest day, the earliest of equals.

        A stop that is late even after leaving at opening gets no later than that, and no other stop becomes late.
        """
        return tour._replace(departure=self._known_departure(tour._replace(departure=0)))

    def priced(self, tour: Tour) -> Day:
        """A day with the cost and the breaches of the timed tour. If minutes have no price, it begins at opening."""
        if self._problem.prices.minute:
            return Day(self._problem, self.timed(tour))
        return Day(self._problem, tour._replace(departure=self._opens(tour.depot)))

    def arranged(self, jobs: Sequence[int], depot: int, end_depot: int) -> Day:
        """The cheapest day found for this order. It breaks a rule only if every choice of terminals does."""
        labels = [_Label(self._opens(depot), 0.0, ())]
        for origin, node in pairwise(_nodes(jobs, depot, end_depot)):
            labels = self._extended(labels, origin, node)
        days = []
        for label in labels[-_MOST_PRICED:]:
            terminals = [out.drop if into.fetch == NONE else into.fetch for into, out in pairwise(label.ways)]
            days.append(self.priced(Tour(tuple(jobs), tuple(terminals), depot, end_depot)))
        return Day(self._problem, self.timed(min(days, key=rank).tour))

    def alone(self, job: int, depot_pairs: Sequence[tuple[int, int]]) -> Iterator[Day]:
        """A truck for this job only, with each of these starts and ends."""
        return (self.arranged([job], depot, end_depot) for depot, end_depot in depot_pairs)

    def fits_alone(self, job: int, depot_pairs: Sequence[tuple[int, int]]) -> bool:
        return any(self.gaps_for(job, (), depot, end_depot) for depot, end_depot in depot_pairs)

    def gaps_for(self, job: int, jobs: Sequence[int], depot: int, end_depot: int) -> list[int]:
        """The places in this order at which the job can be put with every stop in time."""
        nodes = _nodes(jobs, depot, end_depot)
        # Per gap: the earliest start at the node before it, and the latest at the node after it.
        earliest = [self._opens(depot)]
        for origin, node in pairwise(nodes[:-1]):
            earliest.append(self.soonest(origin, node, earliest[-1]))
        latest = [self._latest[depot_node(end_depot)]]
        for node, origin in pairwise(reversed(nodes[1:])):
            latest.append(self._last_start(origin, node, latest[-1]))
        latest.reverse()

        gaps = []
        for gap, (before, after) in enumerate(pairwise(nodes)):
            if earliest[gap] > self._latest[job] or latest[gap] < self._earliest[job]:
                continue
            start = self.soonest(before, job, earliest[gap])
            if self.soonest(job, after, start) <= latest[gap]:
                gaps.append(gap)
        return gaps

    def soonest(self, origin: int, node: int, time: int) -> int:
        """The first start at the node after one at the origin; beyond every window if that is too late."""
        arrival = min((self._arrival(way, time) for way in self.ways(origin, node)), default=_TOO_LATE)
        return max(arrival, self._earliest[node]) if arrival <= self._latest[node] else _TOO_LATE

    def ways(self, origin: int, node: int) -> list[Way]:
        """Every way that keeps the rules on empties."""
        if (origin, node) not in self._ways:
            frees = self._frees_empty(origin)
            needs = self._needs_empty(node)
            drops = self._with_empties if frees else [NONE]
            fetches = self._with_empties if needs else [NONE]
            ways = [self._way(origin, node, drop, fetch) for drop, fetch in product(drops, fetches)]
            if frees and needs and self._problem.may_turn(origin, node):
                ways.append(self._way(origin, node, NONE, NONE))
            self._ways[origin, node] = ways
        return self._ways[origin, node]

    def _extended(self, labels: list[_Label], origin: int, node: int) -> list[_Label]:
        """The labels at the next node that no other dominates, from the quickest, even if late, to the cheapest."""
        prices = self._problem.prices
        ways = self.ways(origin, node) or [self._way(origin, node, NONE, NONE)]
        reached = []
        for label, way in product(labels, ways):
            arrival = self._arrival(way, label.time)
            cost = label.cost + prices.km * way.km + prices.minute * (arrival - label.time) + _KM_TIE_BREAK * way.km
            reached.append(_Label(max(arrival, self._earliest[node]), cost, (*label.ways, way)))
        quickest, *others = sorted(reached)
        kept = [quickest]
        for label in others:
            if label.time <= self._latest[node] and label.cost < kept[-1].cost:
                kept.append(label)
        if len(kept) > _MOST_LABELS:
            return [kept[index] for index in np.linspace(0, len(kept) - 1, _MOST_LABELS, dtype=int)]
        return kept

    def _best_departure(self, tour: Tour) -> int:
        nodes = _nodes(tour.jobs, tour.depot, tour.end_depot)
        terminals = [NONE, *tour.empty_terminals, NONE]
        ways = []
        for (origin, node), (drop, fetch) in zip(pairwise(nodes), pairwise(terminals), strict=True):
            drop = drop if self._frees_empty(origin) else NONE
            fetch = fetch if self._needs_empty(node) else NONE
            ways.append(self._way(origin, node, drop, fetch))
        opens = self._opens(tour.depot)
        soonest = self._starts(nodes, ways, opens)
        limits = [max(start, self._latest[node]) for node, start in zip(nodes[1:], soonest, strict=True)]
        if self._clock.is_constant:  # Then leaving so late that the truck returns later never shortens the day.
            return self._last_departure(ways, limits, soonest[-1])
        return self._quickest_departure(nodes, ways, opens, self._last_departure(ways, limits, FOREVER))

    def _quickest_departure(self, nodes: Sequence[int], ways: Sequence[Way], first: int, last: int) -> int:
        """There may be weeks to choose from, so the minutes go in blocks, of which most are ruled out by their first.

        Leaving later never returns earlier, and no day is shorter than in free flow. Both bound a block's durations.
        """
        blocks = np.arange(first, last + 1, _BLOCK_MIN)
        durations = self._return_times(nodes, ways, blocks) - blocks
        free_flow = sum(pause + ceil(drive - TOLERANCE_MIN) for way in ways for pause, drive in way.legs)
        least = np.maximum(durations - (_BLOCK_MIN - 1), free_flow)
        best = durations.argmin()
        may_win = (least < durations[best]) | ((least == durations[best]) & (blocks <= blocks[best]))
        departures = (blocks[may_win, None] + np.arange(_BLOCK_MIN)).ravel().clip(max=last)
        return int(departures[(self._return_times(nodes, ways, departures) - departures).argmin()])

    def _way(self, origin: int, node: int, drop: int, fetch: int) -> Way:
        problem = self._problem
        jobs = problem.jobs
        terminals = problem.terminals
        pause = int(jobs.service_min[origin]) if origin >= 0 else 0
        if drop == fetch == NONE and self._frees_empty(origin) and self._needs_empty(node):
            pause += problem.street_turn_min
        first_call = jobs.terminal[origin] if origin >= 0 and jobs.is_export[origin] else drop
        second_call = jobs.terminal[node] if node >= 0 and jobs.is_import[node] else fetch
        calls = [terminal for terminal in (first_call, second_call) if terminal != NONE]
        places = [self._place[origin], *(terminals.place.item(call) for call in calls), self._place[node]]
        pauses = [pause, *(terminals.handling_min.item(call) for call in calls)]
        drives = [problem.free_min.item(ends) for ends in pairwise(places)]
        km = sum(problem.km.item(ends) for ends in pairwise(places))
        return Way(drop, fetch, km, tuple(zip(pauses, drives, strict=True)))

    def _frees_empty(self, node: int) -> bool:
        return node >= 0 and bool(self._problem.jobs.frees_empty[node])

    def _needs_empty(self, node: int) -> bool:
        return node >= 0 and bool(self._problem.jobs.needs_empty[node])

    def _opens(self, depot: int) -> int:
        return int(self._problem.depots.opens[depot])

    def _arrival(self, way: Way, time: int) -> int:
        for pause, drive in way.legs:
            time = self._clock.arrival(time + pause, drive)
        return time

    def _departure(self, way: Way, time: int) -> int:
        for pause, drive in reversed(way.legs):
            time = self._clock.departure(time, drive) - pause
        return time

    def _last_start(self, origin: int, node: int, time: int) -> int:
        """The last start at the origin that reaches the node by then; before every window if that is too early."""
        start = max((self._departure(way, time) for way in self.ways(origin, node)), default=-FOREVER)
        return min(start, self._latest[origin]) if start >= self._earliest[origin] else -FOREVER

    def _starts(self, nodes: Sequence[int], ways: Sequence[Way], time: int) -> list[int]:
        """At each node after the first, late or not, for a truck that leaves at this time."""
        starts = []
        for node, way in zip(nodes[1:], ways, strict=True):
            time = max(self._arrival(way, time), self._earliest[node])
            starts.append(time)
        return starts

    def _return_times(self, nodes: Sequence[int], ways: Sequence[Way], departures: Ints) -> Ints:
        """Lateness is not looked at."""
        times = departures
        for node, way in zip(nodes[1:], ways, strict=True):
            for pause, drive in way.legs:
                times = self._clock.arrivals(times + pause, drive)
            times = np.maximum(times, self._earliest[node])
        return times

    def _last_departure(self, ways: Sequence[Way], limits: Sequence[int], back_by: int) -> int:
        """`limits` has the last start that is allowed at the end of each way."""
        time = back_by
        for limit, way in zip(reversed(limits), reversed(ways), strict=True):
            time = self._departure(way, min(time, limit))
        return time


def _nodes(jobs: Sequence[int], depot: int, end_depot: int) -> list[int]:
    return [depot_node(depot), *jobs, depot_node(end_depot)]
