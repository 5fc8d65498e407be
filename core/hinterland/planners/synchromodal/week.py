"""What follows from decisions in every delay scenario: times, loads, trucks, lateness and cost."""

import numpy as np

from hinterland.planners.synchromodal.problem import NONE, Decisions, Problem
from hinterland.tables.arrays import Bools, Floats, Ints, totals

_DECIMALS = 6
"""Costs are rounded, so that the order of a sum never decides which plan is cheaper."""
_LATE_TOLERANCE = 1e-9


class Week:
    """The consequences of decisions, whether or not they keep the rules. Times are minutes, and loads are TEU.

    [scenario, trip]    `runs`, `cancelled`, `load`; and `departure`, `arrival` and `ready`, which a trip that does not
                        run has as if it did at its timetabled slot
    [scenario, order]   `rides` (on a trip that runs), `lane`, `is_late` (as is any order that does not ride), and
                        `delivery`: when one that rides is at its destination
    [scenario, line]    `trips_run`
    [scenario, lane]    `trucks`
    [scenario, hub]     `needed`: the most trainsets that are away at once
    [hub]               `hired`
    [customer]          `expected_late`: orders
    """

    def __init__(self, problem: Problem, decisions: Decisions) -> None:
        self.problem = problem
        self.decisions = decisions
        self._follow_trips()
        self._follow_orders()

    def _follow_trips(self) -> None:
        problem = self.problem
        self.runs: Bools = self.decisions.slot != NONE
        self.cancelled: Bools = self.runs[0] & ~self.runs
        self.departure = problem.departure_times(self.decisions.slot)
        slot = problem.among_all_slots(self.decisions.slot)
        self.arrival: Ints = np.take_along_axis(problem.arrival, slot, axis=1)
        self.ready: Ints = np.take_along_axis(problem.ready, slot, axis=1)
        is_on_line = problem.line[:, None] == np.arange(len(problem.lines))
        self.trips_run: Ints = self.runs @ is_on_line.astype(np.int64)
        self.needed: Ints = np.zeros((len(problem.scenarios), len(problem.hubs)), dtype=np.int64)
        for scenario, hub in np.ndindex(self.needed.shape):
            _, away = self.away(scenario, hub)
            self.needed[scenario, hub] = away.max(initial=0)
        self.hired: Ints = np.maximum(0, self.needed.max(axis=0) - problem.owned)

    def _follow_orders(self) -> None:
        problem = self.problem
        chosen = self.decisions.trip
        self.rides: Bools = chosen != NONE
        scenario, order = np.nonzero(self.rides)
        self.rides[scenario, order] = self.runs[scenario, chosen[scenario, order]]

        # From here on, the arrays have an entry per order that rides in a scenario.
        scenario, order = np.nonzero(self.rides)
        trip = chosen[scenario, order]
        size = problem.size[order]
        lane = problem.lane[order, trip]
        self.lane: Ints = np.full(chosen.shape, NONE)
        self.lane[scenario, order] = lane
        self.delivery: Ints = np.zeros(chosen.shape, dtype=np.int64)
        self.delivery[scenario, order] = self.arrival[scenario, trip] + problem.lane_min[lane]
        self.is_late: Bools = ~self.rides | (self.delivery > problem.due)
        self.expected_late = totals(problem.customer, problem.chance @ self.is_late, len(problem.customers))
        self.load: Ints = np.zeros(self.runs.shape, dtype=np.int64)
        np.add.at(self.load, (scenario, trip), size)
        is_trucked = lane != NONE
        self.trucks = self._count_trucks(scenario[is_trucked], trip[is_trucked], lane[is_trucked], size[is_trucked])

    def _count_trucks(self, scenario: Ints, trip: Ints, lane: Ints, size: Ints) -> Floats:
        """Orders of one scenario, trip and lane share trucks."""
        scenarios, trips = self.runs.shape
        lanes = len(self.problem.lane_cost)
        _, first, group = np.unique((scenario * trips + trip) * lanes + lane, return_index=True, return_inverse=True)
        trucks_of_group = np.ceil(totals(group, size, len(first)) / self.problem.truck_teu)
        trucks = np.zeros((scenarios, lanes))
        np.add.at(trucks, (scenario[first], lane[first]), trucks_of_group)
        return trucks

    def away(self, scenario: int, hub: int) -> tuple[Ints, Ints]:
        """The moments at which a trainset leaves or is ready, and how many are away from each on."""
        is_own = self.runs[scenario] & (self.problem.hub == hub)
        leaving = np.sort(self.departure[scenario, is_own])
        ready = np.sort(self.ready[scenario, is_own])
        moments = np.union1d(leaving, ready)
        return moments, np.searchsorted(leaving, moments, "right") - np.searchsorted(ready, moments, "right")

    @property
    def costs(self) -> dict[str, Floats]:
        """The terms that each delay scenario has of its own, as arrays [scenario]. Lateness only if it has a price."""
        problem = self.problem
        lines = problem.lines.table
        costs = {
            "under_contract": np.maximum(0, lines["min_trips"] - self.trips_run) @ lines["under_cost"],
            "over_contract": np.maximum(0, self.trips_run - problem.max_trips) @ lines["over_cost"],
            "trucking": self.trucks @ problem.lane_cost,
            "cancellations": self.cancelled.sum(axis=1) * float(problem.prices.cancel),
            "unserved": (self.decisions.trip == NONE) @ problem.size * float(problem.prices.unserved_teu),
        }
        if problem.prices.late_min:
            minutes_late = np.where(self.rides, np.maximum(0, self.delivery - problem.due), 0)
            costs["lateness"] = minutes_late.sum(axis=1) * problem.prices.late_min
        return costs

    @property
    def terms(self) -> dict[str, float]:
        problem = self.problem
        terms = {name: problem.chance @ cost for name, cost in self.costs.items()}
        terms["service"] = self.late_beyond_promise @ problem.customers.table["miss_cost"]
        terms["hire"] = self.hired.sum() * problem.prices.hire
        return {name: round(float(amount), _DECIMALS) for name, amount in terms.items()}

    @property
    def cost(self) -> float:
        return round(sum(self.terms.values()), _DECIMALS)

    @property
    def expected_cancellations(self) -> float:
        return float(self.problem.chance @ self.cancelled.sum(axis=1))

    @property
    def expected_unserved_teu(self) -> float:
        return float(self.problem.chance @ (~self.rides @ self.problem.size))

    @property
    def late_beyond_promise(self) -> Floats:
        """Per customer, the expected late orders that it is paid for."""
        return np.maximum(0, self.expected_late - self.problem.allowed_late)

    @property
    def on_time_share(self) -> Floats:
        """Per customer, expected."""
        return 1 - self.expected_late / np.maximum(self.problem.placed, 1)

    @property
    def is_missed(self) -> Bools:
        """Per customer, whether its promise is."""
        return self.late_beyond_promise > _LATE_TOLERANCE
