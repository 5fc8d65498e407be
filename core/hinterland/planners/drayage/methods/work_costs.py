"""What each piece of work is charged to a budget: about its seconds on one core, worked out from its size alone.

The figures are fitted to CPU times on days of 3 to 1,000 jobs. Most are a fixed part and a part per item.
"""

from math import sqrt

from hinterland.planners.drayage.methods.network import Network

NEXT_STOP = 4e-5
"""Of the scheduler, to find when a truck can start at one more stop."""


def best_ways(network: Network) -> float:
    return 4e-4 + network.site_count**2 * (4e-8 + 2e-8 * len(network.problem.terminals))


def arcs(network: Network) -> float:
    return 3 * best_ways(network)


def allocation(network: Network) -> float:
    return best_ways(network) + 3e-5 * len(network)


def all_ways(network: Network) -> float:
    return 5e-4 + 3e-7 * network.way_count


def links(count: int) -> float:
    """Of cutting the windows into parts."""
    return 5e-4 + 1.5e-7 * count


def programme(columns: int) -> float:
    """Of building it. HiGHS's own work is charged as it runs."""
    return 1e-3 + 5e-7 * columns


def assignment(jobs: int) -> float:
    return 1e-4 + 4e-8 * jobs**2 + 2.5e-10 * jobs**3


def shortest_paths(link_count: int) -> float:
    """With the choice of the links that lie near the shortest paths."""
    return 3e-4 + 1.5e-8 * link_count


def forward_backward(link_count: int) -> float:
    """With a step of L-BFGS."""
    return 1.1e-4 + 7e-9 * link_count


def labels(count: int) -> float:
    return 2e-4 + 8e-7 * count


def subset_updates(count: int) -> float:
    return 2e-9 * count


def timing(network: Network, jobs: int) -> float:
    """Of finding the departures for tours with so many jobs, and following their days."""
    if network.problem.clock.is_constant:
        return 3e-4 + 4e-5 * jobs
    return 3e-4 + (1.5e-4 + 1e-8 * network.mean_window_min) * jobs


def insertion(jobs: int) -> float:
    """Of all jobs, in one order."""
    return 3e-5 + 5e-7 * jobs + 6e-9 * jobs**2


def annealing_iteration(network: Network, served: int, trucks: int, *, eliminates_routes: bool) -> float:
    """A move ends at the first place that will do, so its work grows more slowly once there are many routes."""
    between_routes = min(2.5e-7 * served**1.35, 4.5e-6 * sqrt(served))
    within_a_route = 5e-8 * (served / max(1, trucks)) ** 2
    moves = between_routes + within_a_route
    if not network.problem.clock.is_constant:
        moves *= 2.7
    if network.problem.prices.minute:
        moves *= 1.4
    eliminations = 4e-7 * served + 6e-10 * served**2 if eliminates_routes else 0.0
    return float(1e-6 + moves + eliminations)


def ruin_and_recreate_step(network: Network) -> float:
    """If minutes have a price under congestion, it tries departures: the more, the wider the windows are."""
    step = float(1.5e-6 + 3.3e-7 * len(network) ** 0.75)
    if network.problem.clock.is_constant:
        return step
    departures = min(1 + network.mean_window_min / 1000, 10.0) if network.problem.prices.minute else 1.0
    return 1.7 * step * departures
