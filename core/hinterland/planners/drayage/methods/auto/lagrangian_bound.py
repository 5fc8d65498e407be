"""Lagrangian bounds. Give each job a prize; then no route is worth more than the best walk through the parts.

So k trucks cost at least all prizes plus k times the cheapest walk less its prizes. Any prizes prove that, and
good ones are found by L-BFGS on a soft minimum over all walks, which is sharpened stage by stage.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from hinterland.planners.drayage.methods import work_costs as work
from hinterland.planners.drayage.methods.bounds import Bounds, Line
from hinterland.planners.drayage.methods.kernels.dynamic_programming import cheapest_to_end, weigh_walks
from hinterland.planners.drayage.methods.network import Network
from hinterland.planners.drayage.methods.time_expanded import narrowest, partitioned
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Floats, totals

_LINKS_PER_SECOND = 1_100_000
_MOST_LINKS = 4_000_000
_SOFTNESS = np.geomspace(0.25, 0.004, 14)
"""Per stage, as a share of a typical prize."""
_NEGLIGIBLE = 20
_REACH = 4
"""In units of softness: links dearer than the best by this much are dropped, and prizes move this far per stage."""


@dataclass(frozen=True)
class _Walks:
    """After the parts come one state for the start and one for the end. Links are in the order of time."""

    job: Array
    origin: Array
    target: Array
    jobs: int

    def to_end(self, cost: Floats, prizes: Floats) -> Floats:
        value = np.full(len(self.job) + 2, np.inf)
        value[-1] = 0.0
        cheapest_to_end(self.origin, self.target, cost, self.per_state(prizes), value)
        return value

    def per_state(self, per_job: Floats) -> Floats:
        return np.append(per_job[self.job], [0.0, 0.0])


def by_walks(network: Network, bounds: Bounds, trucks: int, budget: Budget) -> None:
    """Does nothing if the time is too short for this many jobs, or if some arc takes no time."""
    most_links = min(_MOST_LINKS, int(budget.left * _LINKS_PER_SECOND))
    if network.way_count > most_links // 2:
        return
    budget.charge(work.all_ways(network))
    if not len(ways := network.all_ways()):
        return
    width = narrowest(ways, 1, most_links)
    if width is None or width > ways.minutes[ways.origin < len(network)].min(initial=width):
        return
    links = partitioned(ways, width, relaxed=True)
    budget.charge(work.links(len(links.way)))
    parts = len(links.site) - len(network.trucks)
    origin = links.origin.clip(max=parts)
    order = np.argsort((origin + 1) % (parts + 1), kind="stable")
    target = np.where(links.target < parts, links.target, parts + 1).astype(np.int32)
    walks = _Walks(links.site[:parts], origin[order], target[order], len(network))
    cost = links.cost[order]
    runs = [lambda: _bound_fleet(walks, bounds, budget), lambda: _bound_cost(walks, cost, bounds, trucks, budget)]
    if budget.workers == 1:
        runs[0] = lambda: _bound_fleet(walks, bounds, budget.part(0.4))
    budget.map(lambda run: run(), runs)


def _bound_fleet(walks: _Walks, bounds: Bounds, budget: Budget) -> None:
    cost = np.zeros(len(walks.origin))
    prizes = np.ones(walks.jobs)
    for stage, softness in enumerate([*_SOFTNESS, None]):
        if not np.isfinite((value := walks.to_end(cost, prizes))[-2]):
            bounds.add_shortage(walks.jobs, 0)
            return
        bounds.add_shortage(prizes.sum() / prizes.max(), max(0.0, -value[-2]) / prizes.max())
        if softness is None or budget.expired:
            return
        prizes = _improved(walks, cost, prizes, value, softness, None, budget.part(1 / (len(_SOFTNESS) - stage)))


def _bound_cost(walks: _Walks, cost: Floats, bounds: Bounds, trucks: int, budget: Budget) -> None:
    typical = float(cost.mean()) if len(cost) else 0.0
    prizes = np.full(walks.jobs, 0.5 * typical)
    for stage, softness in enumerate([*_SOFTNESS, None] if typical and trucks else []):
        if not np.isfinite((value := walks.to_end(cost, prizes))[-2]):
            return
        bounds.add(Line(float(prizes.sum()), float(value[-2]), max(0.0, float(prizes.max()))))
        if softness is None or budget.expired:
            return
        share = budget.part(1 / (len(_SOFTNESS) - stage))
        prizes = _improved(walks, cost, prizes, value, softness * typical / 2, trucks, share)


def _improved(
    walks: _Walks, cost: Floats, prizes: Floats, value: Floats, softness: float, trucks: int | None, budget: Budget
) -> Floats:
    """Without `trucks`, the prizes keep their sum. Costs count from the best walk's, so no weight overflows."""
    budget.charge(work.cheapest_walks(len(cost)))
    with np.errstate(invalid="ignore"):
        excess = cost + (value - walks.per_state(prizes))[walks.target] - value[walks.origin]
    near = np.flatnonzero(excess < _NEGLIGIBLE * softness)
    origin = walks.origin[near]
    target = walks.target[near]
    weight = np.exp(excess[near] / -softness)

    def loss(move: Floats) -> tuple[float, Floats]:
        move = move - move.mean() if trucks is None else move
        ahead, behind = np.zeros((2, len(value)))
        ahead[-1] = behind[-2] = 1.0
        weigh_walks(origin, target, weight, np.exp(walks.per_state(move)), ahead, behind)
        budget.charge(work.weighing_walks(len(near)))
        if not 0 < (total := ahead[-2]) < 1e300:
            return 1e9, np.zeros_like(move)
        visits = totals(walks.job, (ahead / total * behind)[:-2], walks.jobs)
        if trucks is None:
            return float(np.log(total)), visits - visits.mean()
        return float(trucks * np.log(total) - move.sum()), trucks * visits - 1

    def watch(_: Floats) -> None:
        if budget.expired:
            raise StopIteration

    limits = [(-_REACH, _REACH)] * walks.jobs
    options = {"maxiter": 40, "ftol": 1e-7}
    move = minimize(loss, np.zeros(walks.jobs), jac=True, bounds=limits, callback=watch, options=options).x
    return np.asarray(prizes + softness * (move - move.mean() if trucks is None else move))
