"""The thesis's heuristics know one depot. With several, they search from an imaginary one (6.3.3)."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.arrays import Arcs
from hinterland.planners.drayage.methods.network import Route
from hinterland.planners.drayage.methods.published.sequential import allocated_network
from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.drayage.methods.solution import Solution
from hinterland.planners.drayage.problem import Tour
from hinterland.solving.jit_random import new_random_state

_BREACH_PENALTY = 100
"""In typical drives, so that a route gets a depot at which it is late only if it must."""
_REPAIR_PASSES = 2
"""A job that did not fit may do so once its partner in a street turn is in."""


class _Option(NamedTuple):
    cost: float
    route: Route


class SingleDepotProblem:
    """The run's problem as the heuristics see it: with one depot, and if it is sequential with allocated empties."""

    def __init__(self, run: DrayageRun) -> None:
        self.run = run
        self.rng = new_random_state(run.generator)
        self.network = allocated_network(run) if run.is_sequential else run.network
        self.arcs = run.arcs(self.network, one_depot=True)
        self._real_arcs = run.arcs(self.network) if len(self.network.trucks) > 1 else self.arcs

    @cached_property
    def allocated_arcs(self) -> Arcs:
        """With allocated empties, whatever the approach."""
        if self.run.is_sequential:
            return self.arcs
        return self.run.arcs(allocated_network(self.run), one_depot=True)

    def solution_of(self, job_lists: list[list[int]]) -> Solution:
        """With a route for each list of sites."""
        depot = len(self.network)
        return Solution(self.arcs, [[depot, *jobs, depot] for jobs in job_lists])

    def tours(self, solution: Solution) -> list[Tour]:
        """Give the routes to real depots by a transportation problem, and insert the jobs anew that became late."""
        arcs = self._real_arcs
        if arcs is self.arcs:
            return solution.tours()
        routes = solution.routes()
        depots = np.flatnonzero(arcs.trucks).tolist()
        options = [[self._from_depot(jobs, depot) for depot in depots] for _, *jobs, _ in routes]
        costs = np.array([[option.cost for option in row] for row in options]).reshape(len(routes), len(depots))
        depot_of_truck = np.repeat(np.arange(len(depots)), arcs.trucks[depots].clip(max=len(routes)))
        assigned = zip(*linear_sum_assignment(costs[:, depot_of_truck]), strict=True)
        real = Solution(arcs, [options[route][depot_of_truck[truck]].route for route, truck in assigned])
        for _ in range(_REPAIR_PASSES):
            real.insert_unserved(self.rng)
        return real.tours()

    def _from_depot(self, jobs: list[int], depot: int) -> _Option:
        """These jobs from this depot, to the end that costs least."""
        arcs = self._real_arcs
        options = []
        for end in self.run.problem.ends_for(depot):
            route = [len(self.network) + depot, *jobs, len(self.network) + end]
            self.run.budget.charge(work_costs.timing(self.network, len(jobs)))
            day = self.run.scheduler.priced(arcs.tour(route))
            options.append(_Option(day.cost + _BREACH_PENALTY * arcs.typical_cost * len(day.breaches), route))
        return min(options)
