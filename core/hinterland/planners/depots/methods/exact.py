"""The simulator itself as an integer programme, for a small window that reaches the last period."""

import numpy as np

from hinterland.planners.depots.methods import effort
from hinterland.planners.depots.methods.time_space import Answer
from hinterland.planners.depots.methods.window import Window
from hinterland.planners.depots.problem import NO_LIMIT
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme, Solution
from hinterland.tables.arrays import Array, Ints

MOST_POOL_PERIODS = 110


def best_moves(window: Window, budget: Budget) -> tuple[Answer | None, float]:
    """The moves if they are proven best; and in any case a bound."""
    network = window.network
    (supply, demand) = window.flows
    programme = Programme()
    young = window.young
    zero = np.zeros(demand.shape)
    most_waiting = np.minimum(young, network.queue_limit)
    most_unserved = np.vstack([window.queue, most_waiting[:-1]]) + np.maximum(0, demand - supply)
    most_stock = (window.arriving + np.maximum(0, supply - demand)).sum(axis=1).cumsum()[:, None] + zero
    period, lane = window.departures
    moves = programme.add_columns(-network.cost[lane], whole=True)
    stock = programme.add_columns(zero - network.holding_cost, 0, most_stock)
    queue = programme.add_columns(
        zero - network.waiting_cost - network.shortage_cost * (np.arange(len(window)) == len(window) - 1)[:, None],
        0,
        most_waiting,
    )
    cancelled = programme.add_columns(zero - network.shortage_cost, 0, most_unserved * (network.wait_limit < NO_LIMIT))
    rejected = programme.add_columns(
        zero - network.shortage_cost, 0, np.maximum(0, demand - supply) * (young > network.queue_limit)
    )

    def rows(terms: list[tuple[Ints, Array | float]], **limits: Array) -> Ints:
        made = programme.add_rows(**limits)
        for columns, values in terms:
            programme.add_entries(made, columns, values)
        return made

    # Steps 1 and 2 leave no debt, and steps 3 to 7 leave stock or requests.
    change = window.arriving - window.leaving + zero
    net = change + supply - demand
    net[0] -= window.queue
    can_send = rows([], at_most=change)
    balance = rows([(stock, 1), (queue, -1), (cancelled, -1), (rejected, -1)], at_least=net, at_most=net)
    programme.add_entries(balance[1:], queue[:-1])
    for made in (can_send, balance):
        programme.add_entries(made[1:], stock[:-1], -1)
        programme.add_entries(made[period, network.origin[lane]], moves)
        programme.add_entries(made[period + network.travel[lane], network.destination[lane]], moves, -1)

    is_empty, some_cancel, some_rejected = programme.add_columns(np.zeros((3, *zero.shape)), 0, 1, whole=True)
    rows([(stock, 1), (is_empty, most_stock)], at_most=most_stock)
    rows([(queue, 1), (cancelled, 1), (rejected, 1), (is_empty, -most_unserved)], at_most=zero)
    rows([(cancelled, 1), (some_cancel, -most_unserved)], at_most=zero)
    rows([(rejected, 1), (some_rejected, -demand)], at_most=zero)
    rows([(queue, 1), (some_rejected, -most_waiting)], at_least=zero)
    # Only young requests that were not rejected can wait; if some cancel, all of those do.
    for made in (rows([(queue, 1)], at_most=young + zero), rows([(queue, 1), (some_cancel, -young)], at_least=zero)):
        for age in range(min(network.wait_limit, len(window))):
            programme.add_entries(made[age:], rejected[: len(window) - age])

    solution = _solve(programme, budget)
    if solution.values is None or not solution.optimal:
        return None, -solution.bound
    containers = np.zeros((len(window), len(network.cost)), dtype=np.int64)
    containers[period, lane] = solution.values[moves].round()
    return Answer(containers, -solution.bound), -solution.bound


def _solve(programme: Programme, budget: Budget) -> Solution:
    budget.charge(effort.BUILDING_PROGRAMME)
    if not budget.clock.counts_work:
        return programme.solve(budget)
    own = budget.part(1 / effort.PROGRAMME_HARDNESS)
    solution = programme.solve(own)
    budget.charge((effort.PROGRAMME_HARDNESS - 1) * own.spent)
    return solution
