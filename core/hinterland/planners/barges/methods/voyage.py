"""One possible roundtrip in the integer programme."""

from collections import Counter, deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.methods.shapes import Shape
from hinterland.planners.barges.problem import Call, Problem, Service
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load, Roundtrip
from hinterland.planners.barges.writing import calls_for
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Floats, Ints


class Rules(NamedTuple):
    has_empties: bool
    has_sea_order: bool
    """Without empties or locks the order of sea calls never limits the load, and is left out."""
    whole_teu: bool
    is_light: bool
    is_closed: bool
    """No calls and no orders beyond the locked ones."""


class Voyage:
    def __init__(
        self,
        programme: Programme,
        problem: Problem,
        service: Service,
        day: int,
        rules: Rules,
        shapes: Sequence[Shape],
        locked: Roundtrip | None,
    ) -> None:
        self._programme = programme
        self._problem = problem
        self._rules = rules
        self.service = service
        self.day = day
        self.locked = locked or Roundtrip(problem, service, day)
        ports = problem.downstream.tolist()
        self._capacity = int(problem.capacity[service.vessel])
        back = [port for port in ports[-2::-1] if rules.has_sea_order or not problem.is_sea[port]]
        self.stops = [*(Call(port, False) for port in ports), *(Call(port, True) for port in back)]
        self.port = np.array([stop.port for stop in self.stops])
        self._hour_cost = 0.0 if problem.whole_days else problem.day_cost[service.vessel] / 24
        self._add_shapes(shapes, must_sail=locked is not None)
        self._add_calls()
        self._add_legs()
        self._add_rides()
        if rules.has_empties:
            self._add_empties()

    def _add_shapes(self, shapes: Sequence[Shape], *, must_sail: bool) -> None:
        programme = self._programme
        home, turn, self.days, cost, spare_h, most_teu = np.array(shapes).reshape(-1, 6).T
        self.home = home.astype(np.int64)
        self.turn = turn.astype(np.int64)
        self.shapes = programme.add_columns(-cost, 0, 1, whole=True)
        self.sails = programme.add_columns(0.0, must_sail, 1, whole=True)
        one = programme.add_rows(at_least=0, at_most=0)
        programme.add_entries(one, self.shapes)
        programme.add_entries(one, self.sails, -1)
        self._time, self._cargo = programme.add_rows(at_most=np.zeros(2))  # (3.6), (3.7)
        programme.add_entries(self._time, self.shapes, -spare_h)
        programme.add_entries(self._cargo, self.shapes, -most_teu)

    def _add_calls(self) -> None:
        problem = self._problem
        programme = self._programme
        km = self._problem.km
        self.reaches = programme.add_columns(np.zeros(len(km)), 0, 1, whole=True)
        """Per port: whether it lies between home and turn."""
        rank = np.argsort(problem.downstream)
        steps = programme.add_rows(at_least=np.zeros(len(km) + 1), at_most=0)
        for rows, columns, sign in (
            (rank, self.reaches, 1),
            (rank + 1, self.reaches, -1),
            (rank[self.home], self.shapes, -1),
            (rank[self.turn] + 1, self.shapes, 1),
        ):
            programme.add_entries(steps[rows], columns, sign)
        last = Call(int(problem.downstream[-1]), True)
        given = np.array(
            [stop in self.locked.calls or (stop.port == last.port and last in self.locked.calls) for stop in self.stops]
        )
        cost = problem.entry_cost[self.port] + self._hour_cost * problem.mooring_h[self.port]
        self.calls = programme.add_columns(-cost, given, given | (not self._rules.is_closed), whole=True)
        programme.add_entries(self._time, self.calls, problem.mooring_h[self.port])
        at_sea = problem.is_sea[self.port]
        _, first, visit = np.unique(
            np.where(at_sea, -1 - self.port, np.arange(len(at_sea))), return_index=True, return_inverse=True
        )
        within = programme.add_rows(at_most=np.zeros(len(first)))
        programme.add_entries(within[visit], self.calls)
        programme.add_entries(within, self.reaches[self.port[first]], -1)
        both_kinds = programme.add_rows(at_least=np.zeros(2))
        programme.add_entries(both_kinds[at_sea.astype(np.int64)], self.calls)
        programme.add_entries(both_kinds, self.sails, -1)

    def _add_legs(self) -> None:
        """(3.5), on each leg as far as it is sailed. What boards and leaves is entered in `_boarding`."""
        problem = self._problem
        programme = self._programme
        aboard = programme.add_columns(np.zeros(len(self.stops) - 1))
        self._boarding = programme.add_rows(at_least=np.zeros(len(self.stops)), at_most=0)
        programme.add_entries(self._boarding[:-1], aboard, -1)
        programme.add_entries(self._boarding[1:], aboard)
        start = self.port[:-1]
        end = self.port[1:]
        upper = np.where(problem.km[start] < problem.km[end], start, end)
        is_limited = self._rules.has_sea_order | ~problem.is_sea[upper]
        room = programme.add_rows(at_most=np.zeros(is_limited.sum()))
        programme.add_entries(room, aboard[is_limited])
        programme.add_entries(
            room, np.where(problem.is_sea[upper], self.sails, self.reaches[upper])[is_limited], -self._capacity
        )

    def _add_rides(self) -> None:
        """A column per load and pair of stops that could carry it.

        Those of an operator or a lock are all or nothing.
        """
        problem = self._problem
        programme = self._programme
        fixed = self.locked.cargo
        is_open = (problem.next_departure(self.service) == self.day) & (problem.size > 0) & (not self._rules.is_closed)
        ends = problem.km[[problem.origin, problem.destination]]
        is_open &= (ends.min(axis=0) >= problem.km[self.home].min(initial=np.inf)) & (
            ends.max(axis=0) <= problem.km[self.turn].max(initial=0)
        )
        is_open &= problem.is_line | (problem.size <= self._capacity)
        free = [
            Load(o, problem.origin[o], problem.destination[o], problem.size[o])
            for o in np.flatnonzero(is_open).tolist()
        ]
        self.loads = [*fixed, *free]
        places = [np.flatnonzero(self.port == port).tolist() for port in range(len(problem.km))]
        rides = [
            (number, start, end)
            for number, load in enumerate(self.loads)
            for start in places[load.origin]
            for end in places[load.destination]
            if start < end
            and not any(
                start < other < end
                for other in (*places[load.origin], *places[load.destination])
                if not problem.is_sea[self.port[other]] and load.order != OWN_EMPTIES
            )
        ]
        self.load, start, end = np.array(rides, dtype=np.int64).reshape(-1, 3).T
        self.order, origin, destination, size, _ = np.array(self.loads, dtype=np.int64).reshape(-1, 5)[self.load].T
        is_whole = (self.load < len(fixed)) | (not problem.is_line)
        self.teu, most = np.where(is_whole, size, 1), np.where(is_whole, 1, np.minimum(size, self._capacity))
        """What one unit of the column is."""
        hours = self.teu * (problem.handling_h[origin] + problem.handling_h[destination])
        earned = self.teu * problem.truck_rate[origin, destination] if problem.is_line else problem.revenue[self.order]
        cost = self.teu * (problem.handling_cost[origin] + problem.handling_cost[destination]) + self._hour_cost * hours
        self.rides = programme.add_columns(
            earned * (self.order != OWN_EMPTIES) - cost, 0, most, whole=self._rules.whole_teu | (self.load < len(fixed))
        )
        programme.add_entries(self._time, self.rides, hours)
        programme.add_entries(self._cargo, self.rides, self.teu * (self.order != OWN_EMPTIES))
        programme.add_entries(self._boarding[start], self.rides, self.teu)
        programme.add_entries(self._boarding[end], self.rides, -self.teu)
        for stop in (start, end):  # (3.8), at both ends
            self._tie_to_calls(stop, stop, most)
            if not self._rules.is_light:
                self._tie_to_calls(stop, self.load * len(self.stops) + stop, most)
        kept = programme.add_rows(at_least=np.ones(len(fixed)), at_most=1)
        programme.add_entries(kept[self.load[self.load < len(fixed)]], self.rides[self.load < len(fixed)])

    def _tie_to_calls(self, stop: Ints, group: Ints, most: Ints) -> None:
        """A row per group of rides. A stop's rides together are enough; load by load gives a far better bound."""
        _, first, member = np.unique(group, return_index=True, return_inverse=True)
        called = self._programme.add_rows(at_most=np.zeros(len(first)))
        self._programme.add_entries(called[member], self.rides, self.teu)
        self._programme.add_entries(
            called,
            self.calls[stop[first]],
            -np.minimum(np.bincount(member, most * self.teu, len(first)), self._capacity),
        )

    def _add_empties(self) -> None:
        """One commodity that boards and leaves at any call: (3.33) and (3.34), for both ends."""
        problem = self._problem
        programme = self._programme
        count = len(self.stops)
        cost = problem.handling_cost[self.port] + self._hour_cost * problem.handling_h[self.port]
        self.empties = programme.add_columns(-cost + np.zeros((2, 1)), 0, self._capacity, whole=self._rules.whole_teu)
        """[(boarding, leaving), stop]"""
        aboard = programme.add_columns(np.zeros(count - 1))
        signs = np.array([[1], [-1]])
        carried = programme.add_rows(at_least=np.zeros(count), at_most=0)
        called = programme.add_rows(at_most=np.zeros(count))
        programme.add_entries(carried[:-1], aboard, -1)
        programme.add_entries(carried[1:], aboard)
        for rows in (carried, self._boarding):
            programme.add_entries(rows, self.empties, signs)
        programme.add_entries(called, self.empties)
        programme.add_entries(called, self.calls, -self._capacity)
        programme.add_entries(self._time, self.empties, problem.handling_h[self.port])

    def roundtrip(self, values: Floats) -> Roundtrip | None:
        """With the cargo that is not locked, and without calls that nothing uses."""
        whole = values.round().astype(np.int64)
        fixed = len(self.locked.cargo)
        teu = np.bincount(self.load, whole[self.rides] * self.teu, len(self.loads)).astype(np.int64)
        cargo = [load._replace(teu=int(n)) for load, n in zip(self.loads[fixed:], teu[fixed:], strict=True) if n]
        cargo += self._empties_in(whole) if self._rules.has_empties else []
        if not cargo and self.locked.row < 0:
            return None
        trip = Roundtrip(self._problem, self.service, self.day, cargo=cargo)
        if not self._rules.has_sea_order:
            trip.calls = calls_for(self._problem, cargo)
            return trip
        given = self.locked.calls
        last = self.stops[len(self._problem.km) - 1]
        trip.calls = [stop for stop, called in zip(self.stops, whole[self.calls], strict=True) if called]
        if (turned := last._replace(is_up=True)) in given:
            trip.calls[trip.calls.index(last)] = turned
        ends = {
            k for load in (*cargo, *self.locked.cargo) if (legs := trip.ride(load)) for k in (legs.start, legs.stop)
        }
        needed = [call for k, call in enumerate(trip.calls) if k in ends or call in given]
        if len({bool(self._problem.is_sea[call.port]) for call in needed}) == 2:
            trip.calls = needed
        return trip

    def _empties_in(self, whole: Ints) -> list[Load]:
        aboard = deque[int]()
        moved = Counter[tuple[int, int]]()
        for port, change in zip(
            self.port.tolist(), (whole[self.empties[0]] - whole[self.empties[1]]).tolist(), strict=True
        ):
            aboard.extend([port] * change)
            moved.update((aboard.popleft(), port) for _ in range(-change))
        return [Load(OWN_EMPTIES, origin, end, teu) for (origin, end), teu in moved.items() if origin != end]
