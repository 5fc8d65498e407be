"""Lagrangian bounds on the fleet and on the driving.

Relax "serve each job once" with a multiplier per job, here called its prize, and relax a route to a walk through the
time-expanded network, which may visit a job twice and end at any depot. Then k trucks cost at least the sum of all
prizes, plus k times the least that a walk costs after its prizes. Any prizes prove that. Good ones are found by L-BFGS
on a smoothed dual: a soft minimum over all walks, which is sharpened stage by stage.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.bounds import FleetBounds, LinearBound
from hinterland.planners.drayage.methods.kernels.dynamic_programming import forward_backward, shortest_paths_to_end
from hinterland.planners.drayage.methods.network import Network
from hinterland.planners.drayage.methods.time_expanded import Links, narrowest_width, partitioned
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Floats, totals

_LINKS_PER_SECOND = 1_100_000
_MOST_LINKS = 4_000_000
"""With more, the stages would get too few steps, or the memory too large."""
_FLEET_SHARE = 0.4
"""Of the time, if one worker has to find both bounds."""
_SOFTNESS = np.geomspace(0.25, 0.004, 14)
"""Per stage, the temperature of the soft minimum, as a share of a typical prize."""
_NEGLIGIBLE_EXCESS = 20
"""In units of softness. A link that makes the best walk so much dearer has almost no weight, and is dropped."""
_LARGEST_MOVE = 4
"""In units of softness, of a prize in one stage. Beyond that the dropped links would begin to count."""
_LBFGS_OPTIONS = {"maxiter": 40, "ftol": 1e-7}
_LARGEST_WEIGHT = 1e300
_OVERFLOW_LOSS = 1e9
"""For prizes at which the weights overflow, so that the line search backs off."""

_START = -2
_END = -1
"""The two states that follow the parts of the windows. They stand for all depots."""


@dataclass(frozen=True)
class _Walks:
    """The time-expanded network with one start and one end. Its links are in the order of time."""

    jobs: int
    job_of_part: Array
    origin: Array
    target: Array

    def least_to_end(self, cost: Floats, prizes: Floats) -> Floats:
        """Per state, the least cost less prizes of any walk from there to the end."""
        value = np.full(len(self.job_of_part) + 2, np.inf)
        value[_END] = 0.0
        shortest_paths_to_end(self.origin, self.target, cost, self.per_state(prizes), value)
        return value

    def per_state(self, per_job: Floats) -> Floats:
        return np.append(per_job[self.job_of_part], [0.0, 0.0])


def add_lagrangian_bounds(network: Network, bounds: FleetBounds, trucks: int, budget: Budget) -> None:
    """The bound on driving is tightest for so many trucks. Nothing is added if the time is too short for the jobs."""
    links = _relaxed_links(network, budget)
    if links is None:
        return
    parts = len(links.site) - len(network.trucks)
    start, end = parts, parts + 1
    origin = links.origin.clip(max=start)
    target = np.where(links.target < parts, links.target, end).astype(np.int32)
    by_time = np.argsort(np.where(origin == start, -1, origin), kind="stable")
    walks = _Walks(len(network), links.site[:parts], origin[by_time], target[by_time])
    cost = links.cost[by_time]
    fleet_budget = budget.part(_FLEET_SHARE) if budget.workers == 1 else budget
    budget.together(
        lambda: _bound_fleet(walks, bounds, fleet_budget),
        lambda: _bound_driving(walks, cost, bounds, trucks, budget),
    )


def _relaxed_links(network: Network, budget: Budget) -> Links | None:
    """With parts as narrow as the time allows. None if a way could then stay within one, and so close a cycle."""
    most_links = min(_MOST_LINKS, int(budget.left * _LINKS_PER_SECOND))
    if network.way_count > most_links // 2:
        return None
    budget.charge(work_costs.all_ways(network))
    ways = network.all_ways()
    width = narrowest_width(ways, 1, most_links) if len(ways) else None
    if width is None or width > ways.minutes[ways.origin < len(network)].min(initial=width):
        return None
    links = partitioned(ways, width, relaxed=True)
    budget.charge(work_costs.links(len(links)))
    return links


def _bound_fleet(walks: _Walks, bounds: FleetBounds, budget: Budget) -> None:
    """Without costs: no truck wins more prizes than the best walk, and an unserved job saves at most the largest."""
    cost = np.zeros(len(walks.origin))
    prizes = np.ones(walks.jobs)
    for stage in range(len(_SOFTNESS) + 1):
        value = walks.least_to_end(cost, prizes)
        if not np.isfinite(value[_START]):  # There is no walk at all.
            bounds.bound_unserved(walks.jobs, per_truck=0)
            return
        bounds.bound_unserved(prizes.sum() / prizes.max(), per_truck=max(0.0, -value[_START]) / prizes.max())
        if stage == len(_SOFTNESS) or budget.expired:
            return
        dual = _SmoothedDual(walks, _SOFTNESS[stage], trucks=None, budget=_part_for_stage(budget, stage))
        prizes = dual.better_prizes(cost, prizes, value)


def _bound_driving(walks: _Walks, cost: Floats, bounds: FleetBounds, trucks: int, budget: Budget) -> None:
    typical_prize = float(cost.mean()) / 2 if len(cost) else 0.0  # A good route takes arcs far below the mean.
    if not typical_prize or not trucks:
        return
    prizes = np.full(walks.jobs, typical_prize)
    for stage in range(len(_SOFTNESS) + 1):
        value = walks.least_to_end(cost, prizes)
        if not np.isfinite(value[_START]):
            return
        largest_prize = max(0.0, float(prizes.max()))
        bounds.bound_driving(LinearBound(float(prizes.sum()), float(value[_START]), per_unserved=largest_prize))
        if stage == len(_SOFTNESS) or budget.expired:
            return
        dual = _SmoothedDual(walks, _SOFTNESS[stage] * typical_prize, trucks, budget=_part_for_stage(budget, stage))
        prizes = dual.better_prizes(cost, prizes, value)


def _part_for_stage(budget: Budget, stage: int) -> Budget:
    return budget.part(1 / (len(_SOFTNESS) - stage))


@dataclass(frozen=True)
class _SmoothedDual:
    """One stage: the dual function, with the least cost of a walk replaced by a soft minimum.

    Each walk has the weight exp(−cost / softness). The gradient is how often a walk drawn by weight visits each job.
    """

    walks: _Walks
    softness: float
    trucks: int | None
    """None for the bound on the fleet, whose prizes keep their sum."""
    budget: Budget

    def better_prizes(self, cost: Floats, prizes: Floats, value: Floats) -> Floats:
        """`value` is `least_to_end` at these prizes. Costs count from the best walk's, so that no weight overflows."""
        walks = self.walks
        self.budget.charge(work_costs.shortest_paths(len(cost)))
        with np.errstate(invalid="ignore"):  # States that lead nowhere give NaN, and are dropped.
            excess = cost + (value - walks.per_state(prizes))[walks.target] - value[walks.origin]
        near = np.flatnonzero(excess < _NEGLIGIBLE_EXCESS * self.softness)
        found = minimize(
            self._loss,
            np.zeros(walks.jobs),
            args=(walks.origin[near], walks.target[near], np.exp(excess[near] / -self.softness)),
            jac=True,
            bounds=[(-_LARGEST_MOVE, _LARGEST_MOVE)] * walks.jobs,
            callback=self._stop_if_expired,
            options=_LBFGS_OPTIONS,
        )
        return prizes + self.softness * self._allowed(found.x)

    def _loss(self, move: Floats, origin: Array, target: Array, weight: Floats) -> tuple[float, Floats]:
        """The negated dual and its gradient, after a move of the prizes in units of softness."""
        walks = self.walks
        move = self._allowed(move)
        factor = np.exp(walks.per_state(move))
        to_end = np.zeros(len(factor))
        to_end[_END] = 1.0
        to_here = np.zeros(len(factor))
        to_here[_START] = 1.0
        forward_backward(origin, target, weight, factor, to_end, to_here)
        self.budget.charge(work_costs.forward_backward(len(origin)))
        total = to_end[_START]
        if not 0 < total < _LARGEST_WEIGHT:
            return _OVERFLOW_LOSS, np.zeros_like(move)
        visits = totals(walks.job_of_part, (to_end / total * to_here)[:_START], walks.jobs)
        if self.trucks is None:
            return float(np.log(total)), visits - visits.mean()
        return float(self.trucks * np.log(total) - move.sum()), self.trucks * visits - 1

    def _allowed(self, move: Floats) -> Floats:
        return move - move.mean() if self.trucks is None else move

    def _stop_if_expired(self, _: Floats) -> None:
        if self.budget.expired:
            raise StopIteration
