"""The report's two models, from the same blocks. Numbers in brackets are its equations.

The delay list model has one copy of the week's decisions per delay scenario. The infinite wagon model has a single copy
for all, with only the timetabled slots and no fleet.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hinterland.planners.synchromodal.methods import work
from hinterland.planners.synchromodal.methods.kernels.timetable import FREE
from hinterland.planners.synchromodal.methods.task import Task
from hinterland.planners.synchromodal.problem import NONE, Decisions
from hinterland.planners.synchromodal.week import Week
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Array, Bools, Floats, Ints, spread

MOST_COLUMNS = 500_000


class Answer(NamedTuple):
    decisions: Decisions | None
    value: float
    bound: float


NO_ANSWER = Answer(None, np.inf, -np.inf)


@dataclass(frozen=True)
class Kept:
    """What a heuristic keeps of a plan, as masks that broadcast to [scenario, trip] and [scenario, order]."""

    week: Week
    trips: Bools | bool = False
    routes: Bools | bool = False
    fewest_hired: bool = False
    """Minimise only the hire, with no more unserved TEU or service cost than the plan has."""


class _Model:
    def __init__(
        self, task: Task, chance: Floats, may_leave: Bools, must_run: Bools, routes: Ints, price: float = 1.0
    ) -> None:
        """The arrays have a row per copy. `price` is what a unit of cost other than hire counts."""
        self.task = task
        self.net = task.net
        self.programme = Programme()
        self._chance = price * chance
        self._price = price
        self._add_trips(may_leave, must_run)
        self._add_rides(may_leave, routes)

    def _add_trips(self, may_leave: Bools, must_run: Bools) -> None:
        net = self.net
        programme = self.programme
        self.leaves = programme.add_columns(0.0, 0, may_leave, whole=True)  # x: (3.1), (4.2)
        self.runs = programme.add_columns(0.0, must_run, 1, whole=True)
        one_slot = programme.add_rows(at_least=np.zeros(must_run.shape), at_most=0)
        programme.add_entries(one_slot[:, net.slot_trip], self.leaves)
        programme.add_entries(one_slot, self.runs, -1)

    def _add_rides(self, may_leave: Bools, routes: Ints) -> None:
        net = self.net
        programme = self.programme
        can_run = np.zeros(self.runs.shape, dtype=bool)
        copy, slot = np.nonzero(may_leave)
        can_run[copy, net.slot_trip[slot]] = True
        route = routes[:, net.option_order]
        is_open = (route == FREE) | (route == np.arange(len(net.option_order)))
        self.copy, self.option = np.nonzero(can_run[:, net.option_trip] & is_open)
        self.trip, self.order = net.option_trip[self.option], net.option_order[self.option]
        self.rides = programme.add_columns(np.zeros(len(self.trip)), 0, 1, whole=True)  # y: (3.2), (4.3); (3.15)
        self.unserved = programme.add_columns(-self._chance[:, None] * net.size * net.unserved_cost, 0, routes < 0)
        once = programme.add_rows(at_least=np.ones(routes.shape), at_most=1)  # (3.10), (4.12)
        programme.add_entries(once[self.copy, self.order], self.rides)
        programme.add_entries(once, self.unserved)

    def add_capacities(self) -> None:
        net = self.net
        programme = self.programme
        size = self.net.size[self.order]
        running = programme.add_rows(at_most=np.zeros(len(self.rides)))  # (3.11), (4.14)
        programme.add_entries(running, self.rides)
        programme.add_entries(running, self.runs[self.copy, self.trip], -1)
        room = programme.add_rows(at_most=np.zeros(self.runs.shape))  # (3.13), (4.17)
        programme.add_entries(room[self.copy, self.trip], self.rides, size)
        programme.add_entries(room, self.runs, -net.capacity)

    def add_trucks(self) -> None:
        """z of (3.3) and (4.4) is y itself, by (3.12) and (4.13)."""
        net = self.net
        programme = self.programme
        trucked = np.flatnonzero(net.lane_cost[self.option])
        copy = self.copy[trucked]
        option = self.option[trucked]
        _, first, convoy = np.unique(
            copy * len(net.convoy) + net.convoy[option], return_index=True, return_inverse=True
        )
        self._trucks = programme.add_columns(-(self._chance[copy] * net.lane_cost[option])[first], whole=True)  # r
        self._trucked = trucked, convoy
        room = programme.add_rows(at_most=np.zeros(len(first)))  # (3.14), (4.18)
        programme.add_entries(room[convoy], self.rides[trucked], net.size[self.order[trucked]])
        programme.add_entries(room, self._trucks, -net.truck_teu)
        # Not in the report: an order with a part load needs a truck beyond all the full loads.
        full, part = np.divmod(net.size[self.order[trucked]], net.truck_teu)
        spare = programme.add_columns(np.zeros(len(first)))
        beyond = programme.add_rows(at_least=np.zeros(len(first)), at_most=0)
        for rows, columns, values in (
            (beyond, self._trucks, 1),
            (beyond, spare, -1),
            (beyond[convoy], self.rides[trucked], -full),
        ):
            programme.add_entries(rows, columns, values)
        needs = programme.add_rows(at_least=np.zeros(np.count_nonzero(part)))
        programme.add_entries(needs, spare[convoy[part > 0]])
        programme.add_entries(needs, self.rides[trucked[part > 0]], -1)

    def add_contracts(self) -> None:
        """(3.19) and (3.20); (4.21) and (4.22)."""
        net = self.net
        programme = self.programme
        for sign, limit, cost in ((1, net.min_trips, net.under_cost), (-1, net.max_trips, net.over_cost)):
            beyond = programme.add_columns(-self._chance[:, None] * cost)
            contract = programme.add_rows(at_least=sign * limit + np.zeros(beyond.shape))
            programme.add_entries(contract, beyond)
            programme.add_entries(contract[:, net.line], self.runs, sign)

    def add_promises(self, *late: tuple[Ints, Ints, Array]) -> Ints:
        """(3.18), (4.19), priced. Each part has orders, columns, and the expected lateness that they stand for."""
        net = self.net
        programme = self.programme
        missed = programme.add_columns(-self._price * net.miss_cost)
        promise = programme.add_rows(at_most=net.allowed_late)
        programme.add_entries(promise, missed, -1)
        for orders, columns, amounts in late:
            programme.add_entries(promise[net.customer[orders]], columns, amounts)
        return missed

    def lateness_by_slot(self) -> list[tuple[Ints, Ints, Array]]:
        """I of (4.1) and Algorithm 2.

        Our y has no index for the slot, so a ride that some slots make late gets a column.
        """
        net = self.net
        programme = self.programme
        chance = self.net.chance[self.copy]
        slot, ride = spread(net.first_slot[self.trip], np.diff(net.first_slot)[self.trip])
        is_on_time = net.arrival[self.copy[ride], slot] <= net.deadline[self.option[ride]]
        ever, not_always = (np.bincount(ride, each, len(self.rides)) > 0 for each in (is_on_time, ~is_on_time))
        depends = ever & not_always
        late = programme.add_columns(np.zeros(depends.sum()))
        rows = np.full(len(self.rides), NONE)
        rows[depends] = programme.add_rows(at_least=np.zeros(len(late)))
        programme.add_entries(rows[depends], late)
        programme.add_entries(rows[depends], self.rides[depends], -1)
        helps = is_on_time & depends[ride]
        programme.add_entries(rows[ride[helps]], self.leaves[self.copy[ride[helps]], slot[helps]])
        return [(self.order, self.rides, chance * ~ever), (self.order[depends], late, chance[depends])]

    def add_cancellations(self) -> None:
        """(4.15), (4.16)"""
        cancelled = self.programme.add_columns(
            -self._chance[1:, None] * self.net.cancel_cost + np.zeros(self.runs[1:].shape)
        )
        rows = self.programme.add_rows(at_least=np.zeros(cancelled.shape), at_most=0)
        for columns, sign in ((cancelled, 1), (self.runs[1:], 1), (self.runs[0], -1)):
            self.programme.add_entries(rows, columns, sign)

    def add_fleet(self) -> None:
        """(4.20), at every slot of every hub. A trainset that is not yet back is away."""
        net = self.net
        programme = self.programme
        hub = self.net.hub[self.net.slot_trip]
        self._hired = programme.add_columns(
            -(net.hire_cost if self._price else 1.0) + np.zeros(len(net.owned)), whole=True
        )
        fleet = programme.add_rows(at_most=net.owned[hub] + np.zeros(self.leaves.shape))
        programme.add_entries(fleet, self._hired[hub], -1)
        moment, slot = np.nonzero((hub[:, None] == hub) & (net.slot_time[:, None] >= net.slot_time))
        copy, pair = np.nonzero(net.ready[:, slot] > net.slot_time[moment])
        programme.add_entries(fleet[copy, moment[pair]], self.leaves[copy, slot[pair]])

    def start_from(self, week: Week) -> tuple[Ints, Floats]:
        """The whole-number columns, from which HiGHS works out the others."""
        net = self.net
        (slot, trip) = week.decisions
        leaves = (slot + net.first_slot[:-1])[:, net.slot_trip] == np.arange(len(net.slot_trip))
        rides = trip[self.copy, self.order] == self.trip
        trucked, convoy = self._trucked
        trucks = np.ceil(
            np.bincount(convoy, (rides * net.size[self.order])[trucked], len(self._trucks)) / net.truck_teu
        )
        columns = np.concatenate([self.leaves.ravel(), self.runs.ravel(), self.rides, self._trucks, self._hired])
        return columns, np.concatenate([leaves.ravel(), week.runs.ravel(), rides, trucks, week.hired]).astype(
            np.float64
        )

    def solve(self, budget: Budget, start: Week | None = None) -> Answer:
        net = self.net
        scenarios = len(self.net.chance)
        budget.charge(work.of_model(self.programme.column_count))
        solution = self.programme.solve(budget, start=self.start_from(start) if start else None, in_subprocess=True)
        if solution.values is None:
            return NO_ANSWER._replace(bound=-solution.bound)
        slots = np.full(self.runs.shape, NONE)
        options = np.full(self.unserved.shape, NONE)
        copy, slot = np.nonzero(solution.values[self.leaves] > 0.5)
        slots[copy, net.slot_trip[slot]] = slot
        taken = solution.values[self.rides] > 0.5
        options[self.copy[taken], self.order[taken]] = self.option[taken]
        every = (np.broadcast_to(each, (scenarios, len(each[0]))) for each in (slots, options))
        return Answer(self.task.decisions_of(*every), -solution.objective, -solution.bound)


def infinite_wagon_model(task: Task, budget: Budget, *, big_m: bool = False) -> Answer:
    """Sections 4.2 and 4.3. It takes the locks of the base for all delay scenarios."""
    net = task.net
    everyone = np.arange(len(task.net.size))
    may_leave = np.zeros((1, len(net.slot_trip)), dtype=bool)
    allowed = np.flatnonzero(net.is_allowed[0])
    first_slot = net.first_slot[:-1].copy()
    first_slot[net.slot_trip[allowed[::-1]]] = allowed[::-1]
    may_leave[0, first_slot] = net.is_allowed[0, first_slot]
    model = _Model(task, np.ones(1), may_leave, net.must_run[:1], net.locked[:1])
    model.add_capacities()
    model.add_trucks()
    model.add_contracts()
    lateness = net.arrival[:, first_slot[model.trip]] - net.deadline[model.option]
    if not big_m:  # Algorithm 1
        model.add_promises(
            (model.order, model.rides, net.chance @ (lateness > 0)), (everyone, model.unserved[0], np.ones(1))
        )
        return model.solve(budget)
    programme = model.programme
    latest = np.zeros(len(everyone))
    np.maximum.at(latest, model.order, lateness.max(axis=0, initial=0))
    is_late = programme.add_columns(np.zeros((len(net.chance), len(everyone))), 0, 1, whole=True)  # (3.6)
    overdue = programme.add_columns(np.zeros(is_late.shape), -np.inf)  # a of (3.5), less the due time
    arrival = programme.add_rows(at_least=np.zeros(is_late.shape), at_most=0)  # (3.16)
    programme.add_entries(arrival, overdue, -1)
    programme.add_entries(arrival[:, model.order], model.rides, lateness)
    for column, big in ((overdue, latest), (model.unserved[0], 1)):  # (3.17)
        rows = programme.add_rows(at_most=np.zeros(is_late.shape))
        programme.add_entries(rows, column)
        programme.add_entries(rows, is_late, -big)
    model.add_promises((everyone, is_late, net.chance[:, None]))
    return model.solve(budget)


def dlm_columns(task: Task) -> int:
    return len(task.net.chance) * len(task.net.option_trip)


def delay_list_model(task: Task, budget: Budget, kept: Kept) -> Answer:
    """Section 5, starting from the plan in `kept`. A model that is too large is not tried."""
    net = task.net
    week = kept.week
    may_leave = net.is_allowed & ~(kept.trips & ~week.runs)[:, net.slot_trip]
    routes = np.where(kept.routes & (net.locked == FREE), task.options_of(week.decisions.trip), net.locked)
    if budget.expired or (routes == FREE).sum() * dlm_columns(task) > MOST_COLUMNS * routes.size:
        return NO_ANSWER
    model = _Model(
        task, net.chance, may_leave, net.must_run | (kept.trips & week.runs), routes, float(not kept.fewest_hired)
    )
    model.add_capacities()
    model.add_trucks()
    model.add_contracts()
    model.add_cancellations()
    model.add_fleet()
    unserved = np.arange(len(net.size)), model.unserved, net.chance[:, None]
    missed = model.add_promises(*model.lateness_by_slot(), unserved)
    if kept.fewest_hired:
        teu = net.chance[:, None] * net.size
        limits = model.programme.add_rows(at_most=np.add([(teu * ~week.rides).sum(), week.terms["service"]], 1e-6))
        model.programme.add_entries(limits[0], model.unserved, teu)
        model.programme.add_entries(limits[1], missed, net.miss_cost)
    return model.solve(budget, week)
