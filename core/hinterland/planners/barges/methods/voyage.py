"""The columns and rows of one possible roundtrip in the integer programme. Equation numbers are the thesis's."""

from collections import Counter, deque
from collections.abc import Collection, Mapping, Sequence
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.methods.obligations import Obligations
from hinterland.planners.barges.methods.shapes import Shape
from hinterland.planners.barges.problem import HOURS_PER_DAY, Call, Service
from hinterland.planners.barges.roundtrip import NO_ROW, OWN_EMPTIES, Load, Roundtrip, load_of
from hinterland.planners.barges.writing import calls_for
from hinterland.planners.verdict import rows_of
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Bools, Floats, Ints


class Formulation(NamedTuple):
    """What all voyages of one programme have in common. `Mip` explains those that are its options."""

    has_empties: bool
    has_sea_order: bool
    """Without empties or locks the order of the sea calls never limits the load, and is left out."""
    whole_teu: bool
    links_each_load: bool
    adds_only_empties: bool
    obligations: Obligations
    earlier: Mapping[tuple[Service, int], Roundtrip]
    """By departure, the roundtrips of a start that it costs something to change."""


class Voyage:
    """A departure of a service, which may sail or not.

    `stops` lists the calls that it could make, in sailing order. The last port of the waterway is in it once, as a call
    on the way down. `loads` lists what it could carry, the locked cargo first. A *ride* is a load with a stop to board
    at and a later one to leave at.

    Its columns, as numbers in the programme:

    - `sails`: one binary.
    - `shapes`: a binary per shape, described by `home`, `turn` and `days`. They add up to `sails`.
    - `reaches`: a binary per port, set from home to turn.
    - `calls`: a binary per stop, whose port is in `port`.
    - `rides`: one per ride, described by `load`, `order`, `origin` and `destination`. One unit of it is `teu` TEU.
    - `empties_on` and `empties_off`: the TEU of own empties per stop. They are there only if empties are planned.
    """

    def __init__(
        self, programme: Programme, formulation: Formulation, departure: Roundtrip, shapes: Sequence[Shape]
    ) -> None:
        """`departure` gives the service and the day. If it is a row of a plan, it must sail as that plan has it."""
        problem = departure.problem
        self._programme = programme
        self._problem = problem
        self._formulation = formulation
        self.locked = departure
        self.service = departure.service
        self.day = departure.day
        self._earlier = formulation.earlier.get((self.service, self.day))
        self._familiar_calls = [*departure.calls, *(self._earlier.calls if self._earlier else ())]
        self._closed_lanes = formulation.obligations.closed_lanes(self.service, self.day)
        self._must_sail = departure.row != NO_ROW
        self._capacity = int(problem.capacity[self.service.vessel])
        self._hour_cost = 0.0 if problem.whole_days else problem.day_cost[self.service.vessel] / HOURS_PER_DAY

        *earlier_ports, self._last_port = problem.downstream.tolist()
        ports_back = [port for port in reversed(earlier_ports) if formulation.has_sea_order or not problem.is_sea[port]]
        self.stops = [Call(port, is_up=False) for port in (*earlier_ports, self._last_port)]
        self.stops += [Call(port, is_up=True) for port in ports_back]
        self.port = np.array([stop.port for stop in self.stops])

        self._add_shapes(shapes)
        self._add_reach()
        self._add_calls()
        self._add_legs()
        self._add_rides()
        if formulation.has_empties:
            self._add_empties()

    def stops_among(self, calls: Collection[Call]) -> Bools:
        """Per stop, whether it is one of these calls. At the last port, down and up are the same stop."""
        as_stops = {call._replace(is_up=False) if call.port == self._last_port else call for call in calls}
        return np.array([stop in as_stops for stop in self.stops])

    def nearest_shape(self, home: int, turn: int, days: float) -> Floats:
        """Values of `shapes` that take the one with this home and turn whose days are nearest. All 0 if it has none."""
        values = np.zeros(len(self.shapes))
        fitting = np.flatnonzero((self.home == home) & (self.turn == turn))
        if len(fitting):
            values[fitting[np.abs(self.days[fitting] - days).argmin()]] = 1
        return values

    def _add_shapes(self, shapes: Sequence[Shape]) -> None:
        """The shape pays for fuel and charter, (3.4) and (3.6), and limits the hours of work, (3.5) and (3.7)."""
        programme = self._programme
        self.home = np.array([shape.home for shape in shapes], dtype=np.int64)
        self.turn = np.array([shape.turn for shape in shapes], dtype=np.int64)
        self.days = np.array([shape.days for shape in shapes], dtype=np.int64)
        self.shapes = programme.add_columns([-shape.cost for shape in shapes], 0, 1, whole=True)
        self.sails = programme.add_columns(0.0, self._must_sail, 1, whole=True)

        one_shape = programme.add_rows(at_least=0, at_most=0)
        programme.add_entries(one_shape, self.shapes)
        programme.add_entries(one_shape, self.sails, -1)
        self._hours_row = programme.add_rows(at_most=0)
        programme.add_entries(self._hours_row, self.shapes, [-shape.spare_h for shape in shapes])
        self._teu_row = programme.add_rows(at_most=0)
        programme.add_entries(self._teu_row, self.shapes, [-shape.most_teu for shape in shapes])

    def _add_reach(self) -> None:
        """Going downstream, `reaches` steps up at the home and down after the turn. It stands for (3.10) to (3.18)."""
        programme = self._programme
        rank = self._problem.rank
        self.reaches = programme.add_columns(np.zeros(len(rank)), 0, 1, whole=True)
        steps = programme.add_rows(at_least=np.zeros(len(rank) + 1), at_most=0)
        programme.add_entries(steps[rank], self.reaches, 1)
        programme.add_entries(steps[rank + 1], self.reaches, -1)
        programme.add_entries(steps[rank[self.home]], self.shapes, -1)
        programme.add_entries(steps[rank[self.turn] + 1], self.shapes, 1)

    def _add_calls(self) -> None:
        problem = self._problem
        programme = self._programme
        is_locked = self.stops_among(self.locked.calls)
        is_allowed = is_locked if self._formulation.adds_only_empties else True
        cost = problem.entry_cost[self.port] + self._hour_cost * problem.mooring_h[self.port]
        self.calls = programme.add_columns(-cost, is_locked, is_allowed, whole=True)
        programme.add_entries(self._hours_row, self.calls, problem.mooring_h[self.port])

        # Only ports within reach are called. An inland stop has its own row; the two stops of a sea port share one,
        # so that it is called at most once (3.14).
        at_sea = problem.is_sea[self.port]
        group = np.where(at_sea, -1 - self.port, np.arange(len(self.stops)))
        _, first_stop, row_of_stop = np.unique(group, return_index=True, return_inverse=True)
        within_reach = programme.add_rows(at_most=np.zeros(len(first_stop)))
        programme.add_entries(within_reach[row_of_stop], self.calls)
        programme.add_entries(within_reach, self.reaches[self.port[first_stop]], -1)

        for is_of_kind in (~at_sea, at_sea):
            calls_at_one = programme.add_rows(at_least=0)
            programme.add_entries(calls_at_one, self.calls[is_of_kind])
            programme.add_entries(calls_at_one, self.sails, -1)

    def _add_legs(self) -> None:
        """The capacity (3.9), on each leg as far as it is sailed. What boards and leaves goes in `_boarding_rows`."""
        problem = self._problem
        programme = self._programme
        aboard = programme.add_columns(np.zeros(len(self.stops) - 1))
        self._boarding_rows = self._add_flow_rows(aboard)

        start, end = self.port[:-1], self.port[1:]
        upper_port = np.where(problem.km[start] < problem.km[end], start, end)
        is_between_sea_ports = problem.is_sea[upper_port]
        is_limited = self._formulation.has_sea_order | ~is_between_sea_ports
        is_sailed = np.where(is_between_sea_ports, self.sails, self.reaches[upper_port])
        capacity = programme.add_rows(at_most=np.zeros(is_limited.sum()))
        programme.add_entries(capacity, aboard[is_limited])
        programme.add_entries(capacity, is_sailed[is_limited], -self._capacity)

    def _add_flow_rows(self, aboard: Ints) -> Ints:
        """A row per stop: the TEU on the leg before it, less those on the leg after it, plus what is entered, are 0."""
        rows = self._programme.add_rows(at_least=np.zeros(len(self.stops)), at_most=0)
        self._programme.add_entries(rows[:-1], aboard, -1)
        self._programme.add_entries(rows[1:], aboard)
        return rows

    def _open_loads(self) -> list[Load]:
        """The orders that this is the next departure for, and that some shape could carry."""
        problem = self._problem
        if self._formulation.adds_only_empties:
            return []
        ends_km = problem.km[[problem.origin, problem.destination]]
        is_open = (self._formulation.obligations.open_departure(self.service) == self.day) & (problem.size > 0)
        is_open &= ends_km.min(axis=0) >= problem.km[self.home].min(initial=np.inf)
        is_open &= ends_km.max(axis=0) <= problem.km[self.turn].max(initial=0)
        if not problem.is_line:
            is_open &= problem.size <= self._capacity
        return [load_of(problem, order) for order in rows_of(is_open)]

    def _empties_by_lane(self) -> list[Load]:
        """Those that need rides of their own, because the one flow of empties cannot tell lanes apart.

        Beside a locked row of empties, they are those of all other lanes. Otherwise they are the start's.
        """
        if not self._formulation.has_empties:
            return []
        if self._closed_lanes:
            lanes = set(permutations(range(len(self._problem.ports)), 2)) - self._closed_lanes
        else:
            earlier = self._earlier.cargo if self._earlier else []
            lanes = {(load.origin, load.destination) for load in earlier if load.order == OWN_EMPTIES}
        return [Load(OWN_EMPTIES, origin, destination, self._capacity) for origin, destination in sorted(lanes)]

    def _possible_rides(self) -> tuple[Ints, Ints, Ints]:
        """Per ride: its load, the stop at which it boards, and the stop at which it leaves."""
        stops_at = [np.flatnonzero(self.port == port).tolist() for port in range(len(self._problem.ports))]
        rides = [
            (number, start, end)
            for number, load in enumerate(self.loads)
            for start, end in product(stops_at[load.origin], stops_at[load.destination])
            if start < end
        ]
        load_numbers, starts, ends = np.array(rides, dtype=np.int64).reshape(-1, 3).T
        return load_numbers, starts, ends

    def _add_rides(self) -> None:
        """A locked load, or an operator's order, rides whole or not at all. A line's order rides TEU by TEU."""
        problem = self._problem
        programme = self._programme
        self.loads = [*self.locked.cargo, *self._open_loads(), *self._empties_by_lane()]
        self.load, start, end = self._possible_rides()
        self.order = np.array([load.order for load in self.loads], dtype=np.int64)[self.load]
        self.origin = self.port[start]
        self.destination = self.port[end]
        size = np.array([load.teu for load in self.loads], dtype=np.int64)[self.load]
        is_order = self.order != OWN_EMPTIES
        is_locked = self.load < len(self.locked.cargo)
        is_indivisible = is_locked | (not problem.is_line)
        self.teu = np.where(is_indivisible, size, 1)
        most_units = np.where(is_indivisible, 1, np.minimum(size, self._capacity))

        hours = self.teu * (problem.handling_h[self.origin] + problem.handling_h[self.destination])
        handling = self.teu * (problem.handling_cost[self.origin] + problem.handling_cost[self.destination])
        if problem.is_line:
            earned = np.where(is_order, self.teu * problem.truck_rate[self.origin, self.destination], 0.0)
        else:
            earned = problem.revenue[self.order]
        gain = earned - (handling + self._hour_cost * hours)
        self.rides = programme.add_columns(gain, 0, most_units, whole=self._formulation.whole_teu | is_locked)
        programme.add_entries(self._hours_row, self.rides, hours)
        programme.add_entries(self._teu_row, self.rides[is_order], self.teu[is_order])
        programme.add_entries(self._boarding_rows[start], self.rides, self.teu)
        programme.add_entries(self._boarding_rows[end], self.rides, -self.teu)

        for stop in (start, end):  # (3.8), at each end by itself
            self._link_to_calls(stop, most_units, group=stop)
            if self._formulation.links_each_load:
                self._link_to_calls(stop, most_units, group=self.load * len(self.stops) + stop)
        carried_once = programme.add_rows(at_least=np.ones(len(self.locked.cargo)), at_most=1)
        programme.add_entries(carried_once[self.load[is_locked]], self.rides[is_locked])

    def _link_to_calls(self, stop: Ints, most_units: Ints, *, group: Ints) -> None:
        """A row per group of rides, all of which use the same stop: without that call they carry nothing."""
        programme = self._programme
        _, first_ride, row_of_ride = np.unique(group, return_index=True, return_inverse=True)
        most_teu = np.bincount(row_of_ride, most_units * self.teu, len(first_ride))
        called = programme.add_rows(at_most=np.zeros(len(first_ride)))
        programme.add_entries(called[row_of_ride], self.rides, self.teu)
        programme.add_entries(called, self.calls[stop[first_ride]], -np.minimum(most_teu, self._capacity))

    def _add_empties(self) -> None:
        """Own empties are one commodity, which boards and leaves at any call: (3.33) and (3.34)."""
        problem = self._problem
        programme = self._programme
        cost = problem.handling_cost[self.port] + self._hour_cost * problem.handling_h[self.port]
        most = 0 if self._closed_lanes else self._capacity
        self.empties_on = programme.add_columns(-cost, 0, most, whole=self._formulation.whole_teu)
        self.empties_off = programme.add_columns(-cost, 0, most, whole=self._formulation.whole_teu)
        empties_aboard = programme.add_columns(np.zeros(len(self.stops) - 1))
        for flow_rows in (self._add_flow_rows(empties_aboard), self._boarding_rows):
            programme.add_entries(flow_rows, self.empties_on)
            programme.add_entries(flow_rows, self.empties_off, -1)

        called = programme.add_rows(at_most=np.zeros(len(self.stops)))
        programme.add_entries(called, self.calls, -self._capacity)
        for handled in (self.empties_on, self.empties_off):
            programme.add_entries(called, handled)
            programme.add_entries(self._hours_row, handled, problem.handling_h[self.port])

    @property
    def cargo_columns(self) -> Ints:
        """Those that say what it carries."""
        if self._formulation.has_empties:
            return np.concatenate([self.rides, self.empties_on, self.empties_off])
        return self.rides

    def roundtrip(self, values: Floats) -> Roundtrip | None:
        """Its roundtrip in a solution, with only the cargo that is not locked. None if it has no reason to sail."""
        solution = values.round().astype(np.int64)
        teu = np.bincount(self.load, solution[self.rides] * self.teu, len(self.loads)).astype(np.int64)
        open_loads = range(len(self.locked.cargo), len(self.loads))
        cargo = [self.loads[number]._replace(teu=int(teu[number])) for number in open_loads if teu[number]]
        if self._formulation.has_empties:
            by_lane = [load for load in cargo if load.order == OWN_EMPTIES]
            cargo = [load for load in cargo if load.order != OWN_EMPTIES] + self._empties_in(solution, by_lane)
        goes_on_sailing = self._earlier is not None and solution[self.sails]
        if not cargo and not self._must_sail and not goes_on_sailing:
            return None
        trip = Roundtrip(self._problem, self.service, self.day, cargo=cargo)
        if self._formulation.has_sea_order:
            trip.calls = self._calls_in(solution)
            self._drop_idle_calls(trip)
        else:
            trip.calls = calls_for(self._problem, cargo)
        return trip

    def _calls_in(self, solution: Ints) -> list[Call]:
        """A call at the last port that is locked, or the start's, keeps its direction."""
        calls = [stop for stop, is_called in zip(self.stops, solution[self.calls], strict=True) if is_called]
        last_going_up = Call(self._last_port, is_up=True)
        if last_going_up in self._familiar_calls:
            return [last_going_up if call.port == self._last_port else call for call in calls]
        return calls

    def _drop_idle_calls(self, trip: Roundtrip) -> None:
        """Drop the calls that are not used, locked or the start's, unless that leaves no inland or no sea call."""
        used = set[int]()
        for load in (*trip.cargo, *self.locked.cargo):
            if legs := trip.ride(load):
                used |= {legs.start, legs.stop}
        needed = [call for place, call in enumerate(trip.calls) if place in used or call in self._familiar_calls]
        if self._problem.joins_inland_and_sea(needed):
            trip.calls = needed

    def _empties_in(self, solution: Ints, by_lane: list[Load]) -> list[Load]:
        """These empties and the flow, as moves from port to port. Of the flow, those that boarded first leave first."""
        origins_aboard = deque[int]()
        moved = Counter({(load.origin, load.destination): load.teu for load in by_lane})
        taken_on = solution[self.empties_on] - solution[self.empties_off]
        for port, teu in zip(self.port.tolist(), taken_on.tolist(), strict=True):
            if teu > 0:
                origins_aboard.extend([port] * teu)
            else:
                moved.update((origins_aboard.popleft(), port) for _ in range(-teu))
        return [Load(OWN_EMPTIES, origin, end, teu) for (origin, end), teu in moved.items() if origin != end]
