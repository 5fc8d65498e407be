"""Recursions for `auto`: over a network whose links are listed in the order of time, and over subsets of jobs."""

from hinterland.solving.jit import kernel
from hinterland.tables.arrays import Array


@kernel
def shortest_paths_to_end(origin: Array, target: Array, cost: Array, prize: Array, value: Array) -> None:
    """Fill `value` with each state's least cost to the end. A state's prize is won on entering it.

    On entry `value` is 0 at the end and infinite elsewhere.
    """
    for link in range(len(origin) - 1, -1, -1):
        by_this_link = cost[link] - prize[target[link]] + value[target[link]]
        value[origin[link]] = min(value[origin[link]], by_this_link)


@kernel
def forward_backward(origin: Array, target: Array, weight: Array, factor: Array, to_end: Array, to_here: Array) -> None:
    """Sum, per state, the weights of all walks from the start `to_here`, and from here `to_end`.

    A walk's weight is the product of its links' weights and of the factors of the states that it enters. On entry
    `to_here` is 1 at the start, `to_end` is 1 at the end, and all else is 0.
    """
    for link in range(len(origin)):
        to_here[target[link]] += to_here[origin[link]] * weight[link] * factor[target[link]]
    for link in range(len(origin) - 1, -1, -1):
        to_end[origin[link]] += to_end[target[link]] * weight[link] * factor[target[link]]


@kernel
def add_a_truck(before: Array, after: Array, subsets: Array, costs: Array) -> None:
    """Lower `after` to the least cost of serving each set of jobs with one more truck than `before`.

    Sets are bit sets, and index both arrays. The truck may serve any one of `subsets`, at its cost.
    """
    all_jobs = len(before) - 1
    for index in range(len(subsets)):
        own = subsets[index]
        cost = costs[index]
        others = all_jobs ^ own
        rest = others
        while True:
            after[rest | own] = min(after[rest | own], before[rest] + cost)
            if not rest:
                break
            rest = (rest - 1) & others  # The next smaller subset of the others.
