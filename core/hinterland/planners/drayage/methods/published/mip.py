"""Trucks as flows in HiGHS. The arc model P4.2 and the models on parts of windows differ in their links and times."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array

from hinterland.planners.drayage.methods.time_expanded import WAIT, Links
from hinterland.planners.drayage.problem import Tour
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Floats, Ints


class Objective(NamedTuple):
    """What a model minimises."""

    per_link: Floats
    per_unserved: float
    per_truck: float = 0.0


class FlowModel:
    """A column per link, and one per job for leaving it unserved. Flow is conserved in every state of a job.

    If trucks must come home, each depot has its own copy of the links, called a layer. With `trucks`, exactly so many
    leave the depots. The programme maximises, so its gains are the negated costs.
    """

    def __init__(self, links: Links, objective: Objective, *, whole: bool, trucks: int | None = None) -> None:
        network = links.ways.network
        jobs = len(network)
        self._links = links
        layers = _layers(links)
        self._link = np.concatenate(layers)
        """Per column of `taken`, as are the arrays below."""
        layer = np.repeat(np.arange(len(layers)), [len(members) for members in layers])
        origin_state = links.origin[self._link]
        target_state = links.target[self._link]
        origin = links.site[origin_state]
        target = links.site[target_state]
        leaves_depot = origin >= jobs
        enters_job = (target < jobs) & (links.way[self._link] != WAIT)

        programme = Programme()
        self.programme = programme
        cost = objective.per_link[self._link] + np.where(leaves_depot, objective.per_truck, 0.0)
        self.taken = programme.add_columns(-cost, upper=1, whole=whole)
        unserved = programme.add_columns(np.full(jobs, -objective.per_unserved), upper=1)

        once = programme.add_rows(at_least=np.ones(jobs), at_most=1)
        programme.add_entries(once, unserved)
        programme.add_entries(once[target[enters_job]], self.taken[enters_job])

        balance = programme.add_rows(at_least=np.zeros((len(layers), len(links.site))), at_most=0)
        programme.add_entries(balance[layer, target_state][target < jobs], self.taken[target < jobs], 1)
        programme.add_entries(balance[layer, origin_state][origin < jobs], self.taken[origin < jobs], -1)

        fleet_of_depot = programme.add_rows(at_most=network.trucks)
        programme.add_entries(fleet_of_depot[origin[leaves_depot] - jobs], self.taken[leaves_depot])
        if trucks is not None:
            programme.add_entries(programme.add_rows(at_least=trucks, at_most=trucks), self.taken[leaves_depot])

    def lp_bound(self, budget: Budget) -> float:
        """The optimum of a linear programme, as a proven bound: infinite if it has none, negative if it is cut short.

        The interior point method stops within a share of the optimum, on either side of it. So the bound is worked
        out from its duals, by Lagrangian relaxation, which holds for any duals since every column has limits.
        """
        solution = self.programme.solve(budget, in_subprocess=True, solver="ipm", run_crossover="off")
        if not solution.optimal:
            return np.inf if solution.is_infeasible else -np.inf
        model = self.programme.model()
        limits = np.where(solution.duals > 0, model.at_most, model.at_least)
        has_limit = np.isfinite(limits)
        duals = np.where(has_limit, solution.duals, 0.0)
        matrix = csc_array((model.values, model.rows, model.column_starts), shape=(len(duals), len(model.gain)))
        reduced_gains = model.gain - matrix.T @ duals
        from_columns = np.maximum(reduced_gains * model.lower, reduced_gains * model.upper).sum()
        return -float(duals[has_limit] @ limits[has_limit] + from_columns)

    def tours(self, values: Floats) -> list[Tour]:
        """Of a solution in whole numbers."""
        links = self._links
        network = links.ways.network
        chosen = self._link[values[self.taken] > 0.5].tolist()
        link_out_of = {links.origin[link]: link for link in chosen}
        tours = []
        for first in chosen:
            if links.site[links.origin[first]] < len(network):
                continue
            path = [first]
            while links.site[links.target[path[-1]]] < len(network):
                path.append(link_out_of[links.target[path[-1]]])
            tours.append(network.tour(links.ways[links.way[path]]))
        return tours


class ArcModel(FlowModel):
    """P4.2: the links are whole ways, and each job has a column for its start. The caller adds the rows on times."""

    def __init__(self, links: Links, objective: Objective, *, whole: bool, trucks: int | None = None) -> None:
        super().__init__(links, objective, whole=whole, trucks=trucks)
        network = links.ways.network
        jobs = len(network)
        self._ways = links.ways[links.way[self._link]]
        self._opens = network.opens[:jobs]
        self._closes = np.maximum(network.opens, network.closes)[:jobs]
        self._start = self.programme.add_columns(np.zeros(jobs), self._opens, self._closes)
        is_between_jobs = (self._ways.origin < jobs) & (self._ways.target < jobs)
        self._between_jobs = self._ways[is_between_jobs]
        self._taken_between_jobs = self.taken[is_between_jobs]

    def add_window_rows(self, *, only_at_depots: bool = False) -> None:
        """A job's start must suit the window of the site before it (5.22), and of the site after it (5.23).

        A job has one way in and one out, so one row of each kind does for all its ways, with no big M.
        """
        programme = self.programme
        ways = self._ways
        network = ways.network
        enters = ways.target < len(network)
        leaves = ways.origin < len(network)
        if only_at_depots:
            enters, leaves = ~leaves, ~enters
        not_before = programme.add_rows(at_least=np.zeros(len(network)))
        programme.add_entries(not_before, self._start)
        soonest = (network.opens[ways.origin] + ways.minutes)[enters]
        programme.add_entries(not_before[ways.target[enters]], self.taken[enters], -soonest)

        not_after = programme.add_rows(at_most=self._closes)
        programme.add_entries(not_after, self._start)
        latest = (network.closes[ways.target] - ways.minutes)[leaves]
        before_closing = (self._closes[ways.origin[leaves]] - latest).clip(0)
        programme.add_entries(not_after[ways.origin[leaves]], self.taken[leaves], before_closing)

    def add_precedence_rows(self) -> None:
        """(4.9): a job starts no sooner than the way from the job before it allows."""
        ways = self._between_jobs
        big_m = (self._closes[ways.origin] + ways.minutes - self._opens[ways.target]).clip(0)
        later = self._start[ways.target]
        earlier = self._start[ways.origin]
        self._require_gap(later, earlier, taken=self._taken_between_jobs, least=ways.minutes, big_m=big_m)

    def add_waiting(self, minute_cost: float) -> None:
        """A column per job for the minutes between its arrival and its start."""
        ways = self._between_jobs
        network = ways.network
        waits = self.programme.add_columns(np.full(len(network), -minute_cost), upper=network.problem.horizon + 1)
        big_m = (self._closes[ways.target] - self._opens[ways.origin] - ways.minutes).clip(0)
        # The start before, less this start, plus the wait, is at least minus the way.
        before = self._start[ways.origin]
        here = self._start[ways.target]
        rows = self._require_gap(before, here, taken=self._taken_between_jobs, least=-ways.minutes, big_m=big_m)
        self.programme.add_entries(rows, waits[ways.target])

    def forbid_instant_cycles(self) -> None:
        """Times cannot forbid a cycle of ways that take none, so such ways must raise a rank."""
        is_instant = self._between_jobs.minutes == 0
        if not is_instant.any():
            return
        ways = self._between_jobs[is_instant]
        jobs = len(ways.network)
        rank = self.programme.add_columns(np.zeros(jobs), upper=jobs)
        taken = self._taken_between_jobs[is_instant]
        self._require_gap(rank[ways.target], rank[ways.origin], taken=taken, least=np.ones_like(taken), big_m=jobs + 1)

    def _require_gap(self, larger: Ints, smaller: Ints, *, taken: Ints, least: Ints, big_m: Ints | int) -> Ints:
        """Add and return rows for: if the link is taken, larger − smaller ≥ least."""
        rows = self.programme.add_rows(at_least=least - big_m)
        self.programme.add_entries(rows, larger, 1)
        self.programme.add_entries(rows, smaller, -1)
        self.programme.add_entries(rows, taken, -big_m)
        return rows


def _layers(links: Links) -> list[Ints]:
    """The links of each layer: all between jobs, and those from and to its own depot."""
    network = links.ways.network
    if network.problem.allows_any_depot:
        return [np.arange(len(links))]
    origin = links.site[links.origin]
    target = links.site[links.target]
    is_between_jobs = np.maximum(origin, target) < len(network)
    depots = len(network) + np.flatnonzero(network.trucks)
    return [np.flatnonzero(is_between_jobs | (origin == depot) | (target == depot)) for depot in depots]
