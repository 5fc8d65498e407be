"""The part of every model that is about orders, and the whole problem as the report's delay list model.

`mip_timetable` has the other part, and says what a copy is. Numbers in brackets are the report's equations.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.synchromodal.methods import work_costs
from hinterland.planners.synchromodal.methods.arrays import Assignment
from hinterland.planners.synchromodal.methods.mip_timetable import Scope, TimetableModel
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Start
from hinterland.tables.arrays import Floats, Ints, spread, totals


class Answer(NamedTuple):
    """What HiGHS made of a model. The costs are the model's own."""

    assignment: Assignment | None = None
    """With a row per copy. None if it found no solution in time."""
    cost: float = np.inf
    bound: float = -np.inf
    is_optimal: bool = False


class LinearAnswer(NamedTuple):
    """The optimum of a model without whole numbers."""

    leaves: Floats
    """[copy, slot]"""
    rides: Floats
    """[copy, option]"""
    reduced_cost: Floats
    """[copy, option]: what it would cost at least to take it; infinite if it is not open."""


class Lateness(NamedTuple):
    """Columns that each make an order late, with the expected number of late orders per unit. The three broadcast."""

    order: Ints
    column: Ints
    expected: Floats | float


class RoutingModel(TimetableModel):
    """Trips, orders and trucks, with their capacities and the contracts. A subclass adds lateness and the fleet.

    A ride is an open pair of a copy and an option. The arrays `ride_...` say which each is.
    """

    in_subprocess = True
    """Whether a large model is solved in a process of its own, which Stop can end at once."""

    def __init__(self, scope: Scope, weight: Floats) -> None:
        super().__init__(scope, weight)
        instance = self.instance
        programme = self.programme
        self.ride_copy, self.ride_option = np.nonzero(scope.open_rides())
        self.ride_trip = instance.option_trip[self.ride_option]
        self.ride_order = instance.option_order[self.ride_option]
        self.rides = programme.add_columns(np.zeros(len(self.ride_option)), 0, 1, whole=scope.whole_orders)
        """y of (3.2) and (4.3). Only an order that is released in time has an option, which is (3.15)."""
        unserved_cost = weight[:, None] * instance.size * instance.unserved_cost
        self.unserved = programme.add_columns(-unserved_cost, 0, scope.may_stay)
        """[copy, order]"""
        once = programme.add_rows(at_least=np.ones(self.unserved.shape), at_most=1)  # (3.10), (4.12)
        programme.add_entries(once[self.ride_copy, self.ride_order], self.rides)
        programme.add_entries(once, self.unserved)
        self._add_capacities()
        self._add_trucks()
        self.add_contracts()

    def _add_capacities(self) -> None:
        programme = self.programme
        trip_runs = programme.add_rows(at_most=np.zeros(len(self.rides)))  # (3.11), (4.14)
        programme.add_entries(trip_runs, self.rides)
        programme.add_entries(trip_runs, self.runs[self.ride_copy, self.ride_trip], -1)
        room = programme.add_rows(at_most=np.zeros(self.runs.shape))  # (3.13), (4.17)
        programme.add_entries(room[self.ride_copy, self.ride_trip], self.rides, self.instance.size[self.ride_order])
        programme.add_entries(room, self.runs, -self.instance.capacity)

    def _add_trucks(self) -> None:
        """r of (3.4) and (4.5), per copy and truck group. z is y itself, by (3.12) and (4.13)."""
        instance = self.instance
        programme = self.programme
        self._trucked = np.flatnonzero(instance.lane_cost[self.ride_option])
        rides = self.rides[self._trucked]
        copy = self.ride_copy[self._trucked]
        option = self.ride_option[self._trucked]
        size = instance.size[self.ride_order[self._trucked]]
        groups = np.unique_all(copy * len(instance.truck_group) + instance.truck_group[option])
        self._truck_group = group = groups.inverse_indices
        cost = (self.weight[copy] * instance.lane_cost[option])[groups.indices]
        self._trucks = programme.add_columns(-cost, whole=self.scope.whole_orders)
        room = programme.add_rows(at_most=np.zeros(len(cost)))  # (3.14), (4.18)
        programme.add_entries(room[group], rides, size)
        programme.add_entries(room, self._trucks, -instance.truck_teu)

        # A valid inequality of ours: an order with a part load needs a truck beyond all the full loads.
        full_loads, part_load = np.divmod(size, instance.truck_teu)
        further_trucks = programme.add_columns(np.zeros(len(cost)))
        count = programme.add_rows(at_least=np.zeros(len(cost)), at_most=0)
        programme.add_entries(count, self._trucks)
        programme.add_entries(count, further_trucks, -1)
        programme.add_entries(count[group], rides, -full_loads)
        needs_one = programme.add_rows(at_least=np.zeros(np.count_nonzero(part_load)))
        programme.add_entries(needs_one, further_trucks[group[part_load > 0]])
        programme.add_entries(needs_one, rides[part_load > 0], -1)

    def add_promises(self, *lateness: Lateness) -> None:
        """(3.18) and (4.19), which may be exceeded at the cost of a miss."""
        instance = self.instance
        programme = self.programme
        self.missed = programme.add_columns(-instance.miss_cost)
        """[customer]: expected late orders beyond the promise."""
        promise = programme.add_rows(at_most=instance.allowed_late)
        programme.add_entries(promise, self.missed, -1)
        for late in lateness:
            programme.add_entries(promise[instance.customer[late.order]], late.column, late.expected)

    def add_ride_costs(self, cost: Floats) -> Ints:
        """`cost[ride]` is paid if it is taken, and is at least 0. Return the rows that say so, or NONE for no cost."""
        programme = self.programme
        rides = np.flatnonzero(cost)
        rows = np.full(len(cost), NONE)
        rows[rides] = programme.add_rows(at_least=np.zeros(len(rides)))
        programme.add_entries(rows[rides], programme.add_columns(-cost[rides]))
        programme.add_entries(rows[rides], self.rides[rides], -1)
        return rows

    def lateness_of_unserved(self) -> Lateness:
        return Lateness(np.arange(len(self.instance.size)), self.unserved, self.weight[:, None])

    def solve(self, budget: Budget, start: Assignment | None = None, *, gap: float = 0.0) -> Answer:
        """If orders may be split, the answer has only those on a trip that mostly ride it."""
        budget.charge(work_costs.of_building_model(self.programme.column_count))
        columns = None if start is None else self._start_from(start)
        solution = self.programme.solve(budget, gap=gap, start=columns, in_subprocess=self.in_subprocess)
        if solution.values is None:
            return Answer(bound=-solution.bound)
        options = np.full(self.unserved.shape, NONE)
        is_taken = solution.values[self.rides] > 0.5
        options[self.ride_copy[is_taken], self.ride_order[is_taken]] = self.ride_option[is_taken]
        assignment = Assignment(self.slots_in(solution.values), options)
        return Answer(assignment, -solution.objective, -solution.bound, solution.optimal)

    def solve_linear(self, budget: Budget) -> LinearAnswer | None:
        """For a scope without whole numbers. None if there is no optimum, or none in time."""
        budget.charge(work_costs.of_building_model(self.programme.column_count))
        solution = self.programme.solve(budget)
        if solution.values is None:
            return None
        rides = np.zeros(self.scope.may_ride.shape)
        rides[self.ride_copy, self.ride_option] = solution.values[self.rides]
        reduced_cost = np.full(rides.shape, np.inf)
        reduced_cost[self.ride_copy, self.ride_option] = np.maximum(0, -solution.reduced_gains[self.rides])
        return LinearAnswer(solution.values[self.leaves], rides, reduced_cost)

    def _start_from(self, start: Assignment) -> Start:
        """The whole-number columns, from which HiGHS works out the others."""
        instance = self.instance
        parts = self.timetable_start(start.slots)
        if self.scope.whole_orders:
            rides = (start.options[self.ride_copy, self.ride_order] == self.ride_option).astype(np.float64)
            teu = (rides * instance.size[self.ride_order])[self._trucked]
            trucks = np.ceil(totals(self._truck_group, teu, len(self._trucks)) / instance.truck_teu)
            parts += [(self.rides, rides), (self._trucks, trucks)]
        columns = np.concatenate([columns.ravel() for columns, _ in parts])
        values = np.concatenate([values.ravel() for _, values in parts])
        order = np.argsort(columns)
        return columns[order], values[order]


class DelayListModel(RoutingModel):
    """The whole problem, with a copy per delay scenario (section 5)."""

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope, scope.instance.chance)
        self.add_cancellations()
        self.add_fleet()
        self.add_promises(*self._lateness_by_slot(), self.lateness_of_unserved())
        if self.instance.late_cost:
            self._add_hours_late()

    def _add_hours_late(self) -> None:
        """Each slot adds to a ride's minutes late. The ride pays for those, unless its trip takes an earlier slot."""
        instance = self.instance
        first = instance.first_slot[self.ride_trip]
        last = instance.first_slot[self.ride_trip + 1] - 1
        minutes_so_far = np.zeros(len(self.rides), dtype=np.int64)
        for step in range(np.diff(instance.first_slot).max(initial=0)):
            arrival = instance.arrival[self.ride_copy, np.minimum(first + step, last)]
            minutes = np.maximum(0, arrival - instance.deadline[self.ride_option])
            rows = self.add_ride_costs(self.weight[self.ride_copy] * instance.late_cost * (minutes - minutes_so_far))
            pays = rows != NONE
            earlier_slots = first[pays, None] + np.arange(step)
            self.programme.add_entries(rows[pays, None], self.leaves[self.ride_copy[pays, None], earlier_slots])
            minutes_so_far = minutes

    def _lateness_by_slot(self) -> tuple[Lateness, Lateness]:
        """I of (4.1) and Algorithm 2: for rides that are late at every slot, and for those that are late at some.

        Our y has no index for the slot. So a ride of the second kind gets a column that is 1 unless its trip takes one
        of the slots that are in time.
        """
        instance = self.instance
        programme = self.programme
        ride_count = len(self.rides)
        slot, ride = spread(instance.first_slot[self.ride_trip], np.diff(instance.first_slot)[self.ride_trip])
        is_in_time = instance.arrival[self.ride_copy[ride], slot] <= instance.deadline[self.ride_option[ride]]
        can_be_in_time = totals(ride, is_in_time, ride_count) > 0
        can_be_late = totals(ride, ~is_in_time, ride_count) > 0
        depends = can_be_in_time & can_be_late

        late = programme.add_columns(np.zeros(depends.sum()))
        rows = np.full(ride_count, NONE)
        rows[depends] = programme.add_rows(at_least=np.zeros(len(late)))
        programme.add_entries(rows[depends], late)
        programme.add_entries(rows[depends], self.rides[depends], -1)
        helps = is_in_time & depends[ride]
        programme.add_entries(rows[ride[helps]], self.leaves[self.ride_copy[ride[helps]], slot[helps]])

        chance = self.weight[self.ride_copy]
        always = Lateness(self.ride_order, self.rides, np.where(can_be_in_time, 0.0, chance))
        return always, Lateness(self.ride_order[depends], late, chance[depends])
