"""Passes over a network whose links are listed in the order of time, and over subsets of jobs."""

from hinterland.solving.jit import kernel
from hinterland.tables.arrays import Array


@kernel
def cheapest_to_end(origin: Array, target: Array, cost: Array, prize: Array, value: Array) -> None:
    """`value` is 0 at the end and infinite elsewhere. A state's prize is won on entering it."""
    for link in range(len(origin) - 1, -1, -1):
        value[origin[link]] = min(value[origin[link]], cost[link] - prize[target[link]] + value[target[link]])


@kernel
def weigh_walks(origin: Array, target: Array, weight: Array, factor: Array, ahead: Array, behind: Array) -> None:
    """Sum, per state, the products of weights along all walks from the start and to the end. Both begin as 1 there."""
    for link in range(len(origin)):
        behind[target[link]] += behind[origin[link]] * weight[link] * factor[target[link]]
    for link in range(len(origin) - 1, -1, -1):
        ahead[origin[link]] += ahead[target[link]] * weight[link] * factor[target[link]]


@kernel
def add_a_truck(before: Array, after: Array, subsets: Array, costs: Array) -> None:
    """The least cost of serving each set of jobs, with one more truck that may do any of these subsets."""
    for index in range(len(subsets)):
        own = subsets[index]
        cost = costs[index]
        rest = others = (len(before) - 1) ^ own
        while True:
            after[rest | own] = min(after[rest | own], before[rest] + cost)
            if not rest:
                break
            rest = (rest - 1) & others
