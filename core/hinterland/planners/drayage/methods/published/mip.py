"""Trucks as flows in HiGHS: the arc model (P4.2) and the model on parts of windows (P5.3) differ only in links."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array

from hinterland.planners.drayage.methods.network import Ways
from hinterland.planners.drayage.methods.time_expanded import WAIT, Links
from hinterland.planners.drayage.problem import Tour
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Floats, Ints


class Aim(NamedTuple):
    """What is minimised."""

    per_left: float
    per_truck: float
    driving: float
    trucks: int | None = None
    """Exactly so many."""


class Flow:
    """If trucks must come home, each depot has its own layer of links."""

    def __init__(self, links: Links, aim: Aim, *, whole: bool) -> None:
        network = links.ways.network
        self._links = links
        self._aim = aim
        self.programme = (programme := Programme())
        jobs = len(network)
        (origin, target) = (links.site[ends] for ends in (links.origin, links.target))
        leaves = origin >= jobs
        layers = []
        for depot in [None] if network.problem.allows_any_depot else (jobs + np.flatnonzero(network.trucks)).tolist():
            layers.append(
                np.flatnonzero(
                    (np.maximum(origin, target) < jobs) | (depot is None) | (origin == depot) | (target == depot)
                )
            )
        self._link = link = np.concatenate(layers)
        layer = np.repeat(np.arange(len(layers)), list(map(len, layers)))
        self.taken = taken = programme.add_columns(
            -aim.driving * links.cost[link] - aim.per_truck * leaves[link], upper=1, whole=whole
        )

        served = programme.add_rows(at_least=np.ones(jobs), at_most=1)
        programme.add_entries(served, programme.add_columns(np.full(jobs, -aim.per_left), upper=1))
        visits = (target[link] < jobs) & (links.way[link] != WAIT)
        programme.add_entries(served[target[link][visits]], taken[visits])

        balance = programme.add_rows(at_least=np.zeros((len(layers), len(links.site))), at_most=0)
        for states, sign in ((links.target[link], 1), (links.origin[link], -1)):
            at_job = links.site[states] < jobs
            programme.add_entries(balance[layer, states][at_job], taken[at_job], sign)

        out = leaves[link]
        programme.add_entries(programme.add_rows(at_most=network.trucks)[origin[link][out] - jobs], taken[out])
        if aim.trucks is not None:
            programme.add_entries(programme.add_rows(at_least=aim.trucks, at_most=aim.trucks), taken[out])

    def add_times(self, *, weak: bool = False) -> None:
        """(4.9) and (4.10), for links that are whole ways; or, if `weak`, (5.22) and (5.23)."""
        programme = self.programme
        ways = self._links.ways[self._links.way[self._link]]
        network = ways.network
        jobs = len(ways.network)
        taken = self.taken
        minutes = ways.minutes
        opens = network.opens[:jobs]
        closes = np.maximum(network.opens, network.closes)[:jobs]
        start = programme.add_columns(np.zeros(jobs), opens, closes)
        # A job has one way in and one out, so these two kinds of row need no big M.
        into = ways.target < jobs
        out = ways.origin < jobs
        soonest = programme.add_rows(at_least=np.zeros(jobs))
        latest = programme.add_rows(at_most=closes)
        programme.add_entries(soonest, start)
        programme.add_entries(soonest[ways.target[into]], taken[into], -(network.opens[ways.origin] + minutes)[into])
        programme.add_entries(latest, start)
        earlier = closes[ways.origin[out]] - (network.closes[ways.target] - minutes)[out]
        programme.add_entries(latest[ways.origin[out]], taken[out], earlier.clip(0))
        if weak:
            return
        i, j, taken, minutes = (each[into & out] for each in (ways.origin, ways.target, taken, minutes))
        big = (closes[i] + minutes - opens[j]).clip(0)
        self._add_differences(start[j], start[i], taken, minutes, big)
        if (price := self._aim.driving * network.problem.prices.minute) > 0:
            waits = programme.add_columns(np.full(jobs, -price), upper=network.problem.horizon + 1)
            rows = self._add_differences(start[i], start[j], taken, -minutes, (closes[j] - opens[i] - minutes).clip(0))
            programme.add_entries(rows, waits[j])
        if (instant := minutes == 0).any():  # Times cannot forbid a circle that takes none.
            order = programme.add_columns(np.zeros(jobs), upper=jobs)
            self._add_differences(order[j[instant]], order[i[instant]], taken[instant], minutes[instant] + 1, jobs + 1)

    def _add_differences(self, later: Ints, earlier: Ints, taken: Ints, least: Ints, big: Ints | int) -> Ints:
        """If taken, later − earlier ≥ least."""
        rows = self.programme.add_rows(at_least=least - big)
        for columns, factor in ((later, 1), (earlier, -1), (taken, -big)):
            self.programme.add_entries(rows, columns, factor)
        return rows

    def least_in_fractions(self, budget: Budget) -> float:
        """A proven bound on the aim, from the linear programme.

        The interior point method stops within a share of the optimum, on either side of it. So the bound is worked
        out from its duals, by Lagrangian relaxation, which holds for any duals since every column has limits.
        """
        solution = self.programme.solve(budget, in_subprocess=True, solver="ipm", run_crossover="off")
        if not solution.optimal:
            return -np.inf
        model = self.programme.model()
        limits = np.where(solution.duals > 0, model.at_most, model.at_least)
        has_limit = np.isfinite(limits)
        duals = solution.duals * has_limit
        matrix = csc_array((model.values, model.rows, model.column_starts), shape=(len(duals), len(model.gain)))
        gains = model.gain - matrix.T @ duals
        from_columns = np.maximum(gains * model.lower, gains * model.upper).sum()
        return -float(duals[has_limit] @ limits[has_limit] + from_columns)

    def tours(self, values: Floats) -> list[Tour]:
        links = self._links
        leaving = defaultdict(list)
        chosen = np.flatnonzero(values[self.taken] > 0.5)
        jobs = len(links.ways.network)
        tours = []
        for link in self._link[chosen].tolist():
            leaving[links.origin[link]].append(link)
        for first in (link for link in self._link[chosen].tolist() if links.site[links.origin[link]] >= jobs):
            path = [first]
            while links.site[state := links.target[path[-1]]] < jobs:
                path.append(leaving[state][0])
            tours.append(links.ways.network.tour(links.ways[links.way[path]]))
        return tours


def whole_ways(ways: Ways) -> Links:
    """One link per way, at its cost in free flow."""
    prices = ways.network.problem.prices
    cost = prices.km * ways.km + prices.minute * ways.minutes
    return Links(ways, np.arange(len(ways.network.place)), ways.origin, ways.target, np.arange(len(ways)), cost)
