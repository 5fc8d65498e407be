"""Routes in the kernels' own form, and the way to and from it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.methods.kernels.annealing import insert_at_random
from hinterland.planners.drayage.methods.kernels.insertion import Terms
from hinterland.planners.drayage.methods.kernels.instance import ARC, NEVER, Graph
from hinterland.planners.drayage.methods.kernels.routes import EXACTLY, OUT, SLOT, TALLY, Routes, restore
from hinterland.planners.drayage.methods.network import Network, Ways
from hinterland.planners.drayage.problem import Tour
from hinterland.solving.jit_random import RandomState
from hinterland.tables.arrays import Array, Floats

Route = list[int]
"""Sites, from depot to depot."""


class Arcs(NamedTuple):
    """One fixed way per pair of sites, for the heuristics."""

    network: Network
    graph: Graph
    first: Array
    second: Array
    trucks: Array
    typical_cost: float
    """Of driving between two customers."""


def arcs_of(network: Network, *, one_depot: bool = False) -> Arcs:
    """With `one_depot`, that is an imaginary one which is the nearest to every job (6.3.3)."""
    problem = network.problem
    prices = network.problem.prices
    jobs = len(network)
    customers = np.ix_(network.place[:jobs], network.place[:jobs])
    km = problem.km[customers].mean()
    minutes = problem.free_min[customers].mean()
    typical = float(prices.km * km + prices.minute * minutes) or 1.0
    # Minutes are what fills a truck, so they have some worth even if they have no price.
    worth = min(prices.truck / network.longest_day, 0.5 * typical / max(minutes, 1.0))
    ways, found = network.best_ways(prices.km + 1e-9, max(prices.minute, worth) + 1e-9)
    is_late = network.opens[:, None] + ways.minutes > network.closes
    quickest, quick_min = network.best_ways(1e-6, 1)
    is_rescued = is_late & (network.opens[:, None] + np.floor(quick_min) <= network.closes)
    if is_rescued.any():
        ways.first[is_rescued], ways.second[is_rescued] = quickest.first[is_rescued], quickest.second[is_rescued]
        ways = replace(ways)  # Without the km and minutes cached for the old calls.
    first = ways.first
    second = ways.second
    trucks = network.trucks
    opens = network.opens
    closes = network.closes
    if one_depot and len(trucks) > 1:
        origin, target = np.indices((jobs + 1, jobs + 1))
        origin[jobs, :jobs] += np.where(trucks[:, None] > 0, found[jobs:, :jobs], np.inf).argmin(axis=0)
        target[:jobs, jobs] += np.where(trucks > 0, found[:jobs, jobs:], np.inf).argmin(axis=1)
        ways = ways[origin, target]
        found = found[origin, target]
        trucks = np.array([network.most_trucks])
        opens = np.append(opens[:jobs], opens[jobs:].min())
        closes = np.append(closes[:jobs], closes[jobs:].max())
    arcs = np.zeros(found.shape, ARC)
    arcs["cost"] = prices.km * ways.km + prices.minute * ways.minutes
    arcs["minutes"] = np.where(np.isfinite(found), ways.minutes.clip(0, NEVER), NEVER)
    legs = np.zeros((0, 0, 3, 2)) if problem.clock.is_constant else np.array(ways.legs).transpose(2, 3, 0, 1)
    progress = problem.clock.progress(np.arange(2 * problem.horizon + 3))
    graph = Graph(
        jobs,
        arcs,
        arcs.T.copy(),
        opens,
        closes,
        network.mate,
        prices.minute,
        problem.allows_any_depot,
        not problem.clock.is_constant,
        np.ascontiguousarray(legs),
        progress,
        np.searchsorted(progress, np.arange(int(progress[-1]) + 1)),
    )
    return Arcs(network, graph, first, second, trucks, typical)


class Draft:
    def __init__(self, arcs: Arcs, routes: Iterable[Route] = (), locked: Sequence[int] = ()) -> None:
        """Jobs that are late in these routes are left out."""
        self.arcs = arcs
        self.graph = arcs.graph
        jobs = arcs.graph.jobs
        slots = np.zeros(jobs + arcs.network.most_trucks, SLOT)
        slots["next"] = slots["previous"] = np.arange(len(slots))
        slots["site"] = np.arange(len(slots)).clip(0, jobs)
        slots["head"] = OUT
        slots["end_site"] = jobs
        slots["is_locked"][list(locked)] = 1
        for head, (start, *stops, end) in enumerate(routes, start=jobs):
            ring = [head, *stops]
            slots["next"][ring], slots["previous"][ring], slots["head"][ring] = (
                np.roll(ring, -1),
                np.roll(ring, 1),
                head,
            )
            slots["site"][head] = start
            slots["end_site"][head] = end
            slots["is_locked"][head] = slots["is_locked"][stops].any()
        spare = np.zeros((2, len(arcs.trucks)), dtype=np.int64)
        left = np.zeros((2, jobs), dtype=np.int64)
        touched, tally = np.zeros(len(slots), dtype=np.int64), np.zeros(8, TALLY)  # Padded against false sharing.
        self.state = Routes(slots, slots.copy(), touched, tally, left, spare)
        self.restore(slots)

    @property
    def used(self) -> int:
        return int(self.state.tally[0]["used"])

    @property
    def left(self) -> int:
        return int(self.state.tally[0]["left"])

    @property
    def cost(self) -> float:
        """Of driving."""
        return float(self.state.tally[0]["cost"])

    @property
    def value(self) -> float:
        prices = self.arcs.network.problem.prices
        return prices.unserved * self.left + prices.truck * self.used + self.cost

    def restore(self, snapshot: Array, timing: int = EXACTLY) -> "Draft":
        restore(self.graph, self.state, snapshot, self.arcs.trucks, timing)
        return self

    def fill(self, rng: RandomState, free_trucks: int = 0, timing: int = EXACTLY) -> "Draft":
        """Insert what is left out, in random order. Beyond `free_trucks`, a route opens only if none fits."""
        network = self.arcs.network
        terms = Terms(network.most_trucks, free_trucks, 1e300, network.problem.prices.unserved, 0.0, timing)
        insert_at_random(self.graph, self.state, terms, rng)
        return self

    def in_time(self) -> list[bool]:
        """Per head. Only locked jobs can keep a route late."""
        return [not is_late for is_late in self.state.slots["is_late"][self.graph.jobs :].tolist()]

    def routes(self) -> list[Route]:
        slots = self.state.slots
        found = []
        following = slots["next"].tolist()
        for head in np.flatnonzero(slots["size"]).tolist():
            route = [int(slots["site"][head])]
            at = head
            while (at := following[at]) != head:
                route.append(at)
            found.append([*route, int(slots["end_site"][head])])
        return found

    def tours(self) -> list[Tour]:
        return [tour_of(self.arcs, route) for route in self.routes()]


def tour_of(arcs: Arcs, route: Route) -> Tour:
    from_to = np.array(route[:-1]), np.array(route[1:])
    return arcs.network.tour(Ways(arcs.network, *from_to, arcs.first[from_to], arcs.second[from_to]))


def lengths_and_widths(graph: Graph) -> tuple[Floats, Floats]:
    """Per job, from 0 to 1: the least minutes to come and go, and the width of its window."""
    minutes = graph.arcs["minutes"]
    length = (minutes.min(axis=0) + minutes.min(axis=1))[: graph.jobs].clip(1, graph.closes.max() + 1)
    width = (graph.closes - graph.opens)[: graph.jobs].clip(1)
    return length / length.max(), width / width.max()
