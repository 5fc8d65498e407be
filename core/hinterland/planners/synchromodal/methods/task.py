"""A request as all methods see it: the problem with its locks as arrays, and the best plan."""

import numpy as np

from hinterland import limits
from hinterland.planners.planner import Request
from hinterland.planners.shortlist import Shortlist
from hinterland.planners.synchromodal.locks import may_ride
from hinterland.planners.synchromodal.methods import work
from hinterland.planners.synchromodal.methods.kernels.timetable import FREE, Net
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.planner import SynchromodalPlanner
from hinterland.planners.synchromodal.problem import NONE, Decisions, Problem
from hinterland.tables.arrays import Ints, group_starts


class Task(Shortlist[Problem]):
    def __init__(self, request: Request[Problem]) -> None:
        super().__init__(SynchromodalPlanner(), request)
        self.problem = request.problem
        self.start = Plan(request.problem, request.start or {})
        order, trip = np.nonzero(self.problem.can_carry)
        limits.SCENARIO_OPTIONS.check(len(order) * len(self.problem.scenarios), "The input")
        self._option = np.full((len(self.problem.orders), len(self.problem.trips) + 1), NONE)
        self._option[order, trip] = np.arange(len(order))
        self.net = self._net(order, trip)

    def options_of(self, trips: Ints) -> Ints:
        """[scenario, order]; NONE where the order cannot ride that trip."""
        return np.asarray(self._option[np.arange(trips.shape[1]), trips])

    def decisions_of(self, slots: Ints, options: Ints) -> Decisions:
        """From the kernels' numbers."""
        return Decisions(
            np.where(slots == NONE, NONE, slots - self.net.first_slot[:-1]),
            np.append(self.net.option_trip, NONE)[options],
        )

    def offer_decisions(self, decisions: Decisions) -> float:
        """Their cost. A lock that breaks a rule stays, for the checker to name."""
        start = self.start
        slot = np.where(start.departures.is_locked, start.decisions.slot, decisions.slot)
        trip = np.where(start.routings.is_locked, start.decisions.trip, decisions.trip)
        self.budget.charge(work.of_judging(self.net))
        return self.offer(start.tables_for(Decisions(slot, trip), tidy=True)).objective

    def _net(self, order: Ints, trip: Ints) -> Net:
        problem = self.problem
        start = self.start
        lines = self.problem.lines.table
        slot_trip = np.repeat(np.arange(len(problem.trips)), problem.slot_count)
        arrival = problem.slot_time + (problem.travel + problem.delay)[:, slot_trip]
        lane = problem.lane[order, trip]

        is_locked = start.departures.is_locked
        locked_slot = start.decisions.slot
        rank = np.arange(len(slot_trip)) - problem.first_slot[slot_trip]
        is_allowed = ~is_locked[:, slot_trip] | (locked_slot[:, slot_trip] == rank)
        locked = np.where(start.routings.is_locked, self.options_of(start.decisions.trip), FREE)
        locked[(locked == FREE) & ~may_ride(start)] = NONE  # So that the bound counts it as lost from the first.
        must_run = is_locked & (locked_slot != NONE)
        must_run[np.nonzero(locked >= 0)[0], trip[locked[locked >= 0]]] = True
        must_run[0] = must_run.any(axis=0)
        given = {
            "chance": problem.chance,
            "owned": problem.owned,
            "min_trips": lines["min_trips"],
            "max_trips": np.minimum(problem.max_trips, len(problem.trips)),
            "under_cost": lines["under_cost"],
            "over_cost": lines["over_cost"],
            "miss_cost": problem.customers.table["miss_cost"],
            "allowed_late": problem.allowed_late,
            "hub": problem.hub,
            "line": problem.line,
            "capacity": problem.capacity,
            "first_slot": problem.first_slot,
            "slot_trip": slot_trip,
            "slot_time": problem.slot_time,
            "by_time": np.argsort(problem.slot_time, kind="stable"),
            "arrival": arrival,
            "ready": arrival + (problem.back + problem.return_delay)[:, slot_trip],
            "is_allowed": is_allowed,
            "must_run": must_run,
            "size": problem.size,
            "customer": problem.customer,
            "first_option": group_starts(order, len(problem.orders)),
            "option_order": order,
            "option_trip": trip,
            "deadline": problem.due[order] - problem.lane_min[lane],
            "lane_cost": problem.lane_cost[lane],
            "truck_cost": problem.lane_cost[lane] * problem.size[order] / problem.truck_teu,
            "convoy": np.unique(trip * len(problem.lane_cost) + lane + 1, return_inverse=True)[1],
            "first_rider": group_starts(trip, len(problem.trips)),
            "riders": np.argsort(trip, kind="stable"),
            "locked": locked,
        }
        hire, cancel, unserved = map(float, problem.prices)
        # Fresh copies are all writable and contiguous, so the kernels are compiled for one kind of array only.
        arrays = {name: np.array(values, order="C") for name, values in given.items()}
        return Net(hire_cost=hire, cancel_cost=cancel, unserved_cost=unserved, truck_teu=problem.truck_teu, **arrays)
