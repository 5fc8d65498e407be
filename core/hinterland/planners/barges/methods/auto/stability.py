"""The cost of changing a start, as columns and rows of the integer programme. It counts as `changes` does."""

from collections import Counter, defaultdict

import numpy as np
from numpy.typing import ArrayLike

from hinterland.planners.barges.alignment import lane_of
from hinterland.planners.barges.breaches import Breaches
from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.voyage import Voyage
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load, Roundtrip


class Stability:
    """Each decision of the start gets a binary that earns the cost of a change, and can be 1 only if it is kept.

    `sound` has the binaries of those that no broken rule touches. With all of them fixed at 1, the programme only
    repairs the start and adds to it. `new_calls` has the columns of the calls that the start does not make.
    """

    def __init__(self, mip: Mip, start: Plan, change_cost: float) -> None:
        self._mip = mip
        self._start = start
        self._change_cost = change_cost
        self._breaches = Breaches(start)
        self._voyages = {(voyage.service, voyage.day): voyage for voyage in mip.voyages}
        self.sound: list[int] = []
        trips = start.by_departure
        self.new_calls: list[int] = []
        for departure, voyage in self._voyages.items():
            calls = trips[departure].calls if departure in trips else []
            self.new_calls += voyage.calls[~voyage.stops_among(calls)].tolist()
        for trip in start.roundtrips.values():
            if (trip.service, trip.day) in self._voyages:
                self._add_roundtrip(trip, self._voyages[trip.service, trip.day])
        self._add_orders()
        self._add_trucks()

    def _decision(self, *, is_sound: bool) -> int:
        is_kept = int(self._mip.programme.add_columns(self._change_cost, 0, 1, whole=True))
        if is_sound:
            self.sound.append(is_kept)
        return is_kept

    def _require(self, is_kept: ArrayLike, amount: ArrayLike, columns: ArrayLike, units: ArrayLike = 1) -> None:
        """The columns, in these units, add up to at least the amounts of the decisions that are kept."""
        programme = self._mip.programme
        row = programme.add_rows(at_least=0)
        programme.add_entries(row, columns, units)
        programme.add_entries(row, is_kept, np.negative(amount))

    def _require_aboard(self, is_kept: int, voyage: Voyage, load: Load) -> None:
        rides = (voyage.order == load.order) & (voyage.origin == load.origin) & (voyage.destination == load.destination)
        self._require(is_kept, load.teu, voyage.rides[rides], voyage.teu[rides])

    def _add_roundtrip(self, trip: Roundtrip, voyage: Voyage) -> None:
        """That it sails, each of its calls, and its empties on each lane."""
        is_sound = not self._breaches.roundtrips[trip.name]
        self._require(self._decision(is_sound=is_sound), 1, voyage.sails)
        for call in voyage.calls[voyage.stops_among(trip.calls)]:
            self._require(self._decision(is_sound=is_sound), 1, call)
        empties = Counter[tuple[int, int]]()
        for load in trip.cargo:
            if load.order == OWN_EMPTIES:
                empties[load.origin, load.destination] += load.teu
        for (origin, destination), teu in empties.items():
            is_kept = self._decision(is_sound=is_sound and not self._breaches.of_stock)
            self._require_aboard(is_kept, voyage, Load(OWN_EMPTIES, origin, destination, teu))

    def _add_orders(self) -> None:
        """An order is kept if all its parts are. An operator's client may have to go ashore as a whole."""
        problem = self._mip.problem
        at_fault = set(self._breaches.orders)
        for trip in self._start.roundtrips.values():
            if self._breaches.roundtrips[trip.name] or not (trip.has_left or (trip.service, trip.day) in self._voyages):
                at_fault |= {load.order for load in trip.cargo if load.order != OWN_EMPTIES}
        clients_at_fault = set() if problem.is_line else {problem.client[order] for order in at_fault}
        for order, parts in self._start.parts.items():
            to_come = [(self._voyages.get((trip.service, trip.day)), load) for trip, load in parts if not trip.has_left]
            aboard = [(voyage, load) for voyage, load in to_come if voyage]
            if aboard and len(aboard) == len(to_come):
                is_sound = order not in at_fault and problem.client[order] not in clients_at_fault
                is_kept = self._decision(is_sound=is_sound)
                for voyage, load in aboard:
                    self._require_aboard(is_kept, voyage, load)

    def _add_trucks(self) -> None:
        """The days of one lane share its column. None is sound, since cargo that moves to a barge saves trucks."""
        problem = self._mip.problem
        days = defaultdict[tuple[int, int, int], Counter[int]](Counter)
        for truck in self._start.trucked_empties:
            if truck.day >= problem.cycle.first_open_day:
                days[lane_of(problem, truck)][truck.day] += truck.load.teu
        for lane, teu in days.items():
            if lane in self._mip.trucks:
                are_kept = [self._decision(is_sound=False) for _ in teu]
                self._require(are_kept, list(teu.values()), self._mip.trucks[lane])
