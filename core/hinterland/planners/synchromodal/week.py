"""What follows from decisions in every delay scenario: times, loads, trucks, lateness and cost."""

import numpy as np

from hinterland.planners.synchromodal.problem import NONE, Decisions, Problem
from hinterland.tables.arrays import Bools, Floats, Ints, totals


class Week:
    """Arrays are [scenario, trip], [scenario, order], [scenario, line] or [scenario, hub]."""

    def __init__(self, problem: Problem, decisions: Decisions) -> None:
        self.problem = problem
        self.decisions = decisions
        slot, trip = decisions
        scenarios, trips = slot.shape
        self.runs: Bools = slot != NONE
        self.departure: Ints = problem.slot_time[problem.first_slot[:-1] + np.maximum(slot, 0)]
        self.arrival = self.departure + problem.travel + problem.delay
        self.ready = self.arrival + problem.back + problem.return_delay
        self.cancelled = self.runs[0] & ~self.runs
        self.trips_run = self.runs @ np.eye(len(problem.lines), dtype=np.int64)[problem.line]
        self.needed = np.array(
            [[self.away(s, hub)[1].max(initial=0) for hub in range(len(problem.hubs))] for s in range(scenarios)],
            dtype=np.int64,
        )
        self.hired: Ints = np.maximum(0, self.needed.max(axis=0) - problem.owned)

        self.rides: Bools = np.take_along_axis(np.pad(self.runs, ((0, 0), (0, 1))), trip, axis=1)
        scenario, order = np.nonzero(self.rides)
        on = trip[scenario, order]
        size = problem.size[order]
        self.lane = np.full(trip.shape, NONE)
        self.lane[scenario, order] = lane = problem.lane[order, on]
        self.delivered = np.full(trip.shape, np.inf)
        self.delivered[scenario, order] = self.arrival[scenario, on] + problem.lane_min[lane]
        self.is_late = self.delivered > problem.due
        self.load = totals(scenario * trips + on, size, scenarios * trips).reshape(slot.shape).astype(np.int64)
        lanes = len(problem.lane_cost)
        groups, group = np.unique(((scenario * trips + on) * lanes + lane)[lane != NONE], return_inverse=True)
        trucks = np.ceil(totals(group, size[lane != NONE], len(groups)) / problem.truck_teu)
        self.trucks = totals(
            groups // lanes // max(trips, 1) * lanes + groups % lanes, trucks, scenarios * lanes
        ).reshape(scenarios, lanes)
        """[scenario, lane]"""
        self.expected_late = totals(problem.customer, problem.chance @ self.is_late, len(problem.customers))

    def away(self, scenario: int, hub: int) -> tuple[Ints, Ints]:
        """The moments at which a trainset leaves or is ready, and how many are away from each on."""
        own = self.runs[scenario] & (self.problem.hub == hub)
        leaving = np.sort(self.departure[scenario, own])
        ready = np.sort(self.ready[scenario, own])
        moments = np.union1d(leaving, ready)
        return moments, np.searchsorted(leaving, moments, "right") - np.searchsorted(ready, moments, "right")

    @property
    def costs(self) -> dict[str, Floats]:
        """The terms that each delay scenario has of its own."""
        problem = self.problem
        lines = self.problem.lines.table
        prices = self.problem.prices
        return {
            "under_contract": np.maximum(0, lines["min_trips"] - self.trips_run) @ lines["under_cost"],
            "over_contract": np.maximum(0, self.trips_run - problem.max_trips) @ lines["over_cost"],
            "trucking": self.trucks @ problem.lane_cost,
            "cancellations": self.cancelled.sum(axis=1) * float(prices.cancel),
            "unserved": (self.decisions.trip == NONE) @ problem.size * float(prices.unserved_teu),
        }

    @property
    def terms(self) -> dict[str, float]:
        problem = self.problem
        terms = {name: problem.chance @ cost for name, cost in self.costs.items()}
        terms["service"] = (
            np.maximum(0, self.expected_late - problem.allowed_late) @ problem.customers.table["miss_cost"]
        )
        terms["hire"] = self.hired.sum() * problem.prices.hire
        return {name: round(float(amount), 6) for name, amount in terms.items()}

    @property
    def cost(self) -> float:
        return round(sum(self.terms.values()), 6)

    @property
    def on_time_share(self) -> Floats:
        """Per customer, expected."""
        return 1 - self.expected_late / np.maximum(self.problem.placed, 1)

    @property
    def is_missed(self) -> Bools:
        return self.expected_late > self.problem.allowed_late + 1e-9
