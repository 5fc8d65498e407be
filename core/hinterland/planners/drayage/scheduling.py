"""For jobs in a given order: where the empties go, when the truck leaves, and where one more job would fit.

A *node* is a job's number, or a depot's with its bits flipped (~depot). Its time is the start of service.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.problem import FOREVER, NONE, Problem, Tour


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
        self._problem, self._clock = problem, problem.clock
        self._with_empties: list[int] = np.flatnonzero(problem.terminals.has_empties).tolist()
        # From the end of a list, ~depot finds the depots.
        self._earliest: list[int] = [*problem.jobs.earliest.tolist(), *[-FOREVER] * len(problem.depots)]
        self._latest: list[int] = [*problem.jobs.latest.tolist(), *problem.depots.closes[::-1].tolist()]
        self._place: list[int] = [*problem.jobs.place.tolist(), *problem.depots.place[::-1].tolist()]
        self._ways: dict[tuple[int, int], list[Way]] = {}

    def timed(self, tour: Tour) -> Tour:
        """With the departure that gives the shortest day, the earliest of equals; if it is late anyway, at opening."""
        nodes, jobs = _nodes(tour.jobs, tour.depot, tour.end_depot), self._problem.jobs
        pairs = list(zip(tour.jobs, tour.empty_terminals, strict=True))
        drops = [NONE, *(via if jobs.frees_empty[job] else NONE for job, via in pairs)]
        fetches = [*(via if jobs.needs_empty[job] else NONE for job, via in pairs), NONE]
        ways = [self._way(*ends, *vias) for ends, *vias in zip(pairwise(nodes), drops, fetches, strict=True)]
        best = departure = int(self._problem.depots.opens[tour.depot])
        shortest = FOREVER
        while (back := self._return_time(nodes, ways, departure)) is not None:
            departure = back
            for node, way in zip(nodes[:0:-1], ways[::-1], strict=True):
                departure = self._departure(way, min(departure, self._latest[node]))
            if back - departure < shortest:
                best, shortest = departure, back - departure
            if self._clock.is_constant:  # Then leaving later still never shortens the day.
                break
            departure += 1
        return tour._replace(departure=best)

    def arranged(self, jobs: Sequence[int], depot: int, end_depot: int) -> Day:
        """The cheapest day found for this order. It breaks a rule only if every choice of terminals does."""
        nodes, prices = _nodes(jobs, depot, end_depot), self._problem.prices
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
        vias = (tuple(max(into.fetch, out.drop) for into, out in pairwise(label.ways)) for label in labels)
        days = (Day(self._problem, self.timed(Tour(tuple(jobs), each, depot, end_depot))) for each in vias)
        return min(days, key=rank)

    def alone(self, job: int, depots: Sequence[int]) -> Iterator[Day]:
        """A truck for this job only, from each of these depots to each that it may end at."""
        return (self.arranged([job], depot, end) for depot in depots for end in self._problem.ends_for(depot))

    def gaps_for(self, job: int, jobs: Sequence[int], depot: int, end_depot: int) -> list[int]:
        """The places in this order at which the job can be put with every stop in time."""
        nodes = _nodes(jobs, depot, end_depot)
        earliest, latest = [int(self._problem.depots.opens[depot])], [self._latest[nodes[-1]]]
        for origin, node in pairwise(nodes[:-1]):
            earliest.append(self._soonest(origin, node, earliest[-1]))
        for node, origin in pairwise(nodes[:0:-1]):
            leaving = max((self._departure(way, latest[-1]) for way in self.ways(origin, node)), default=-FOREVER)
            latest.append(min(leaving, self._latest[origin]) if leaving >= self._earliest[origin] else -FOREVER)
        return [
            gap
            for gap, (start, due) in enumerate(zip(earliest, reversed(latest), strict=True))
            if start <= self._latest[job] and due >= self._earliest[job]
            if self._soonest(job, nodes[gap + 1], self._soonest(nodes[gap], job, start)) <= due
        ]

    def ways(self, origin: int, node: int) -> list[Way]:
        if (origin, node) not in self._ways:
            jobs = self._problem.jobs
            frees, needs = origin >= 0 and jobs.frees_empty[origin], node >= 0 and jobs.needs_empty[node]
            vias = list(product(self._with_empties if frees else [NONE], self._with_empties if needs else [NONE]))
            vias += [(NONE, NONE)] if frees and needs and self._problem.may_turn(origin, node) else []
            self._ways[origin, node] = [self._way(origin, node, *via) for via in vias]
        return self._ways[origin, node]

    def _way(self, origin: int, node: int, drop: int, fetch: int) -> Way:
        problem, jobs, terminals = self._problem, self._problem.jobs, self._problem.terminals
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

    def _soonest(self, origin: int, node: int, time: int) -> int:
        """FOREVER and a minute if that is too late."""
        arrival = min((self._arrival(way, time) for way in self.ways(origin, node)), default=FOREVER + 1)
        return max(arrival, self._earliest[node]) if arrival <= self._latest[node] else FOREVER + 1

    def _return_time(self, nodes: Sequence[int], ways: Sequence[Way], time: int) -> int | None:
        for node, way in zip(nodes[1:], ways, strict=True):
            if (time := max(self._arrival(way, time), self._earliest[node])) > self._latest[node]:
                return None
        return time


def rank(day: Day) -> tuple[int, float]:
    """Lower is better."""
    return len(day.breaches), day.cost


def _nodes(jobs: Sequence[int], depot: int, end_depot: int) -> list[int]:
    return [~depot, *jobs, ~end_depot]
