"""The jobs that no plan can serve, whatever else its trucks do."""

import numpy as np

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.network import Network
from hinterland.planners.drayage.problem import Problem
from hinterland.planners.drayage.reasons import unservable
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Bools, Floats, Ints

_MOST_DEPOTS_APART = 10
"""With more, a truck is taken to end at any depot. That is quicker, and may prove less."""


def out_of_reach(problem: Problem, budget: Budget) -> Ints:
    """The jobs that no chain of other jobs brings in time.

    That a truck cannot do a job alone proves nothing, since the way there or back may be quicker by another job.
    """
    jobs = len(problem.jobs)
    late_alone = np.array(list(unservable(problem)), dtype=np.int64)
    homes = jobs + np.flatnonzero(problem.depots.trucks > 0)
    if not len(late_alone) or not len(homes):
        return late_alone
    network = Network.of(problem, np.arange(jobs), problem.depots.trucks)
    if problem.allows_any_depot or len(homes) > _MOST_DEPOTS_APART:
        starts_and_ends = [(homes, jobs + np.arange(len(problem.depots)))]
    else:
        starts_and_ends = [(home, home) for home in homes[:, None]]
    budget.charge(work_costs.best_ways(network) * (1 + len(starts_and_ends)))
    minutes = network.quickest_ways().costs
    is_lost = np.isin(np.arange(network.site_count), late_alone)
    for starts, ends in starts_and_ends:
        earliest = _earliest_starts(minutes, network.opens, network.closes, starts, jobs)
        # With the arcs reversed and time running backwards, the earliest start is the latest.
        latest = -_earliest_starts(minutes.T, -network.closes, -network.opens, ends, jobs)
        is_in_reach = is_lost & (earliest <= latest)
        if not problem.clock.is_constant:
            is_in_reach &= _is_in_reach_in_traffic(network, is_in_reach, earliest, latest)
        is_lost &= ~is_in_reach
    return np.flatnonzero(is_lost)


def _earliest_starts(minutes: Floats, opens: Ints, closes: Ints, depots: Ints, jobs: int) -> Floats:
    """Per site, the first start in free flow by way of any jobs; infinite if none is in time. It is Bellman-Ford."""
    times = np.full(len(minutes), np.inf)
    times[depots] = opens[depots]
    improved = depots
    while len(improved):
        starts = np.maximum((times[improved, None] + minutes[improved]).min(axis=0), opens)
        is_improved = (starts <= closes) & (starts < times)
        improved = np.flatnonzero(is_improved[:jobs])
        times[improved] = starts[improved]
    return times


def _is_in_reach_in_traffic(network: Network, is_asked: Bools, earliest: Floats, latest: Floats) -> Bools:
    """Per site that is asked for. The ways into it and out of it meet congestion, and the rest of the route none."""
    into = network.ways_between(np.isfinite(earliest), is_asked)
    starts = network.closes + 1
    np.minimum.at(starts, into.target, into.arrivals(earliest[into.origin].astype(np.int64)))
    starts = np.maximum(starts, network.opens)
    onward = network.ways_between(is_asked & (starts <= network.closes), np.isfinite(latest))
    is_in_time = onward.arrivals(starts[onward.origin]) <= latest[onward.target]
    return np.isin(np.arange(len(starts)), onward.origin[is_in_time])
