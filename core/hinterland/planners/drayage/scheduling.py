"""For jobs in a given order: where the empties go, when the truck leaves, and where one more job would fit.

A *node* is a job's number, or a depot's with its bits flipped (~depot). Its time is the start of service.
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

_BLOCK_MIN = 16
"""Wider blocks are fewer, but harder to rule out."""
_MOST_LABELS = 12
"""Per stop, from the quickest choice of terminals to the cheapest. On a route of weeks there would be thousands."""
_MOST_PRICED = 4
"""Of the cheapest labels at the end. A later departure may change which of them is best."""
_TOURS_REMEMBERED = 2000


class Way(NamedTuple):
    """From the start of one node to the arrival at the next."""

    drop: int
    fetch: int
    km: float
    legs: tuple[tuple[int, float], ...]
    """A pause and then a drive, in minutes and free-flow minutes."""


class _Label(NamedTuple):
    time: int
    cost: float
    ways: tuple[Way, ...]


class Scheduler:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._clock = problem.clock
        self._with_empties: list[int] = np.flatnonzero(problem.terminals.has_empties).tolist()
        # From the end of a list, ~depot finds the depots.
        self._earliest: list[int] = [*problem.jobs.earliest.tolist(), *[-FOREVER] * len(problem.depots)]
        self._latest: list[int] = [*problem.jobs.latest.tolist(), *problem.depots.closes[::-1].tolist()]
        self._place: list[int] = [*problem.jobs.place.tolist(), *problem.depots.place[::-1].tolist()]
        self._ways: dict[tuple[int, int], list[Way]] = {}
        self._known_departure = lru_cache(_TOURS_REMEMBERED)(self._best_departure)

    def timed(self, tour: Tour) -> Tour:
        """With the departure that gives the shortest day, the earliest of equals; if it is late anyway, at opening."""
        return tour._replace(departure=self._known_departure(tour._replace(departure=0)))

    def priced(self, tour: Tour) -> Day:
        """A day with the cost and the breaches of the timed tour. If minutes have no price, it begins at opening."""
        if self._problem.prices.minute:
            return Day(self._problem, self.timed(tour))
        return Day(self._problem, tour._replace(departure=int(self._problem.depots.opens[tour.depot])))

    def _best_departure(self, tour: Tour) -> int:
        nodes = _nodes(tour.jobs, tour.depot, tour.end_depot)
        jobs = self._problem.jobs
        pairs = list(zip(tour.jobs, tour.empty_terminals, strict=True))
        drops = [NONE, *(via if jobs.frees_empty[job] else NONE for job, via in pairs)]
        fetches = [*(via if jobs.needs_empty[job] else NONE for job, via in pairs), NONE]
        ways = [self._way(*ends, *vias) for ends, *vias in zip(pairwise(nodes), drops, fetches, strict=True)]
        opens = int(self._problem.depots.opens[tour.depot])
        if (back := self._return_time(nodes, ways, opens)) is None:
            return opens
        if self._clock.is_constant:  # Then leaving so late that the truck returns later never shortens the day.
            return self._last_departure(nodes, ways, back)
        return self._quickest_departure(nodes, ways, opens, self._last_departure(nodes, ways, FOREVER))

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

    def arranged(self, jobs: Sequence[int], depot: int, end_depot: int) -> Day:
        """The cheapest day found for this order. It breaks a rule only if every choice of terminals does."""
        nodes = _nodes(jobs, depot, end_depot)
        prices = self._problem.prices
        labels = [_Label(int(self._problem.depots.opens[depot]), 0.0, ())]
        for origin, node in pairwise(nodes):
            reached = []
            for label, way in product(labels, self.ways(origin, node) or [self._way(origin, node, NONE, NONE)]):
                arrival = self._arrival(way, label.time)
                cost = label.cost + prices.km * way.km + prices.minute * (arrival - label.time) + 1e-9 * way.km
                reached.append(_Label(max(arrival, self._earliest[node]), cost, (*label.ways, way)))
            quickest, *others = sorted(reached)
            labels = [quickest]
            for label in others:
                if label.time <= self._latest[node] and label.cost < labels[-1].cost:
                    labels.append(label)
            if len(labels) > _MOST_LABELS:
                labels = [labels[index] for index in np.linspace(0, len(labels) - 1, _MOST_LABELS, dtype=int)]
        cheapest = labels[-_MOST_PRICED:]
        vias = (tuple(max(into.fetch, out.drop) for into, out in pairwise(label.ways)) for label in cheapest)
        best = min((self.priced(Tour(tuple(jobs), each, depot, end_depot)) for each in vias), key=rank)
        return Day(self._problem, self.timed(best.tour))

    def alone(self, job: int, depots: Sequence[int]) -> Iterator[Day]:
        """A truck for this job only, from each of these depots to each that it may end at."""
        return (self.arranged([job], depot, end) for depot in depots for end in self._problem.ends_for(depot))

    def gaps_for(self, job: int, jobs: Sequence[int], depot: int, end_depot: int) -> list[int]:
        """The places in this order at which the job can be put with every stop in time."""
        nodes = _nodes(jobs, depot, end_depot)
        earliest = [int(self._problem.depots.opens[depot])]
        latest = [self._latest[nodes[-1]]]
        for origin, node in pairwise(nodes[:-1]):
            earliest.append(self.soonest(origin, node, earliest[-1]))
        for node, origin in pairwise(nodes[:0:-1]):
            leaving = max((self._departure(way, latest[-1]) for way in self.ways(origin, node)), default=-FOREVER)
            latest.append(min(leaving, self._latest[origin]) if leaving >= self._earliest[origin] else -FOREVER)
        return [
            gap
            for gap, (start, due) in enumerate(zip(earliest, reversed(latest), strict=True))
            if start <= self._latest[job] and due >= self._earliest[job]
            if self.soonest(job, nodes[gap + 1], self.soonest(nodes[gap], job, start)) <= due
        ]

    def ways(self, origin: int, node: int) -> list[Way]:
        if (origin, node) not in self._ways:
            jobs = self._problem.jobs
            frees = origin >= 0 and jobs.frees_empty[origin]
            needs = node >= 0 and jobs.needs_empty[node]
            vias = list(product(self._with_empties if frees else [NONE], self._with_empties if needs else [NONE]))
            vias += [(NONE, NONE)] if frees and needs and self._problem.may_turn(origin, node) else []
            self._ways[origin, node] = [self._way(origin, node, *via) for via in vias]
        return self._ways[origin, node]

    def _way(self, origin: int, node: int, drop: int, fetch: int) -> Way:
        problem = self._problem
        jobs = self._problem.jobs
        terminals = self._problem.terminals
        pause = int(jobs.service_min[origin]) if origin >= 0 else 0
        if min(origin, node) >= 0 and drop == fetch == NONE and jobs.frees_empty[origin] and jobs.needs_empty[node]:
            pause += problem.street_turn_min
        first = jobs.terminal[origin] if origin >= 0 and jobs.is_export[origin] else drop
        second = jobs.terminal[node] if node >= 0 and jobs.is_import[node] else fetch
        calls = [terminal for terminal in (first, second) if terminal != NONE]
        places = [self._place[origin], *(terminals.place.item(call) for call in calls), self._place[node]]
        pauses = [pause, *(terminals.handling_min.item(call) for call in calls)]
        drives = [problem.free_min.item(ends) for ends in pairwise(places)]
        km = sum(problem.km.item(ends) for ends in pairwise(places))
        return Way(drop, fetch, km, tuple(zip(pauses, drives, strict=True)))

    def _arrival(self, way: Way, time: int) -> int:
        for pause, drive in way.legs:
            time = self._clock.arrival(time + pause, drive)
        return time

    def _departure(self, way: Way, time: int) -> int:
        for pause, drive in reversed(way.legs):
            time = self._clock.departure(time, drive) - pause
        return time

    def soonest(self, origin: int, node: int, time: int) -> int:
        """The first start at the node after one at the origin; FOREVER and a minute if that is too late."""
        arrival = min((self._arrival(way, time) for way in self.ways(origin, node)), default=FOREVER + 1)
        return max(arrival, self._earliest[node]) if arrival <= self._latest[node] else FOREVER + 1

    def _return_time(self, nodes: Sequence[int], ways: Sequence[Way], time: int) -> int | None:
        for node, way in zip(nodes[1:], ways, strict=True):
            if (time := max(self._arrival(way, time), self._earliest[node])) > self._latest[node]:
                return None
        return time

    def _return_times(self, nodes: Sequence[int], ways: Sequence[Way], departures: Ints) -> Ints:
        """For departures that are known to be in time."""
        times = departures
        for node, way in zip(nodes[1:], ways, strict=True):
            for pause, drive in way.legs:
                times = self._clock.arrivals(times + pause, drive)
            times = np.maximum(times, self._earliest[node])
        return times

    def _last_departure(self, nodes: Sequence[int], ways: Sequence[Way], back_by: int) -> int:
        time = back_by
        for node, way in zip(nodes[:0:-1], ways[::-1], strict=True):
            time = self._departure(way, min(time, self._latest[node]))
        return time


def rank(day: Day) -> tuple[int, float]:
    """Lower is better."""
    return len(day.breaches), day.cost


def _nodes(jobs: Sequence[int], depot: int, end_depot: int) -> list[int]:
    return [~depot, *jobs, ~end_depot]
