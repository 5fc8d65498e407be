"""A solution in the kernels' own form, as Python code sees it."""

from collections.abc import Iterable, Sequence

import numpy as np

from hinterland.planners.drayage.methods.arrays import Arcs
from hinterland.planners.drayage.methods.kernels.durations import BEST_DEPARTURE
from hinterland.planners.drayage.methods.kernels.insertion import LAST_RESORT, InsertionRules, insert_in_random_order
from hinterland.planners.drayage.methods.kernels.routes import NO_SLOT, NOW, SLOT, TOTALS, Routes, restore
from hinterland.planners.drayage.methods.network import Route
from hinterland.planners.drayage.problem import Tour
from hinterland.solving.jit_random import RandomState
from hinterland.tables.arrays import Array, Ints

_PADDED_TOTALS = 8
"""Two records are used. The others keep the totals of two threads out of one cache line."""


class Solution:
    """Routes over some arcs. Kernels change its `state` in place."""

    def __init__(
        self, arcs: Arcs, routes: Iterable[Route] = (), locked: Sequence[int] = (), homes: Sequence[Ints] = ()
    ) -> None:
        """Jobs that are late in these routes are left out, unless they are `locked`.

        `homes` has, for each of the first routes, the jobs that its truck had in the start.
        """
        self.arcs = arcs
        self.instance = arcs.instance
        jobs = arcs.instance.jobs
        slots = np.zeros(jobs + arcs.network.most_trucks, SLOT)
        slots["next"] = np.arange(len(slots))
        slots["previous"] = np.arange(len(slots))
        slots["site"] = np.arange(len(slots)).clip(0, jobs)  # An idle truck stands at the first depot.
        slots["end_site"] = jobs
        slots["head"] = NO_SLOT
        slots["is_locked"][list(locked)] = 1
        for head, (start, *stops, end) in enumerate(routes, start=jobs):
            ring = [head, *stops]
            slots["next"][ring] = np.roll(ring, -1)
            slots["previous"][ring] = np.roll(ring, 1)
            slots["head"][ring] = head
            slots["site"][head] = start
            slots["end_site"][head] = end
            slots["is_locked"][head] = slots["is_locked"][stops].any()
        slots["home"] = NO_SLOT
        for head, own_jobs in enumerate(homes, start=jobs):
            slots["home"][own_jobs] = head
            slots["home"][head] = slots["site"][head]
        self.state = Routes(
            slots=slots,
            saved_slots=slots.copy(),
            touched=np.zeros(len(slots), dtype=np.int64),
            totals=np.zeros(_PADDED_TOTALS, TOTALS),
            unserved=np.zeros((2, jobs), dtype=np.int64),
            spare_trucks=np.zeros((2, len(arcs.trucks)), dtype=np.int64),
        )
        self.restore(slots)

    @property
    def trucks(self) -> int:
        return int(self.state.totals[NOW]["trucks"])

    @property
    def unserved(self) -> int:
        return int(self.state.totals[NOW]["unserved"])

    @property
    def cost(self) -> float:
        """Of driving."""
        return float(self.state.totals[NOW]["cost"])

    @property
    def objective(self) -> float:
        """For the jobs of its network alone."""
        prices = self.arcs.network.problem.prices
        return prices.unserved * self.unserved + prices.truck * self.trucks + self.cost

    @property
    def charged_objective(self) -> float:
        """The objective with the cost of its changes, less a constant: that of changing every job of the start."""
        return self.objective - self.instance.change_cost * int(self.state.totals[NOW]["at_home"])

    def snapshot(self) -> Array:
        return self.state.slots.copy()

    def restore(self, snapshot: Array, timing: int = BEST_DEPARTURE) -> None:
        """Become the solution of a snapshot that was taken on the same arcs."""
        restore(self.instance, self.state, snapshot, self.arcs.trucks, timing)

    def insert_unserved(self, rng: RandomState, *, free_trucks: int = 0, timing: int = BEST_DEPARTURE) -> None:
        """By cheapest insertion in random order. Beyond `free_trucks`, a route opens only for a job that fits none."""
        network = self.arcs.network
        rules = InsertionRules(
            most_trucks=network.most_trucks,
            free_trucks=free_trucks,
            truck_price=LAST_RESORT,
            most_cost=float(network.problem.prices.unserved),
            blink_rate=0.0,
            timing=timing,
        )
        insert_in_random_order(self.instance, self.state, rules, rng)

    def is_late(self, route: int) -> bool:
        """By its number among the routes that the solution was made with. Only locked jobs can keep one late."""
        return bool(self.state.slots["is_late"][self.instance.jobs + route])

    def routes(self) -> list[Route]:
        slots = self.state.slots
        successors = slots["next"].tolist()
        return [
            [int(slots["site"][head]), *jobs_of_ring(successors, head), int(slots["end_site"][head])]
            for head in np.flatnonzero(slots["job_count"]).tolist()
        ]

    def tours(self) -> list[Tour]:
        return [self.arcs.tour(route) for route in self.routes()]


def jobs_of_ring(successors: Sequence[int], head: int) -> list[int]:
    """In their order, from the field `next` of all slots."""
    jobs = []
    at = successors[head]
    while at != head:
        jobs.append(at)
        at = successors[at]
    return jobs
