"""How one plan's move orders differ from another's, for the yards that send the wagons."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np

from hinterland.planners.changes import Change, Decision, changes_between
from hinterland.planners.empty_wagons.plan import route_words
from hinterland.planners.empty_wagons.problem import Problem
from hinterland.planners.empty_wagons.tables import MOVES
from hinterland.tables.table import Tables, table_in

_MOST_OF_A_SHORTAGE = 0.5
"""The usual cost of a change stays below this part of one wagon's shortage, so that a new demand is worth it."""


class _Order(NamedTuple):
    """A move without its size, by names, since the input may no longer have them. The standard route is empty."""

    day: int
    wagon_type: str
    origin: str
    destination: str
    route: str


def changed_orders(problem: Problem, start: Tables, plan: Tables) -> list[Change]:
    """An order has moved if its wagons differ, or if one with the same type and ends has taken its place."""
    before = _orders(problem, start)
    after = _orders(problem, plan)
    replaced = _replaced(gone=before.keys() - after.keys(), new=after.keys() - before.keys())
    differing = sorted(order for order in before | after if before[order] != after[order])
    old: dict[Hashable, Decision] = {}
    new: dict[Hashable, Decision] = {}
    for order in differing:
        if order in before:
            old[order] = _decision(problem, order, before[order])
        if order in after:
            new[replaced.get(order, order)] = _decision(problem, order, after[order])
    return list(changes_between(old, new))


def usual_change_cost(problem: Problem) -> float:
    """A change must save about a train and a reclassification."""
    train_cost = float(np.median([link.train_cost for link in problem.links.values()] or [0]))
    return max(1.0, min(train_cost + problem.prices.reclassification, _MOST_OF_A_SHORTAGE * problem.prices.shortage))


def _orders(problem: Problem, plan: Tables) -> Counter[_Order]:
    """The wagons of each. A row without a day or without wagons orders nothing."""
    table = table_in(plan, MOVES)
    table = table.take((table["day"] >= 1) & (table["wagons"] >= 1))
    numbers = problem.yards.numbers
    orders = Counter[_Order]()
    columns = (table[name].tolist() for name in (*_Order._fields, "wagons"))
    for day, wagon_type, origin, destination, route, wagons in zip(*columns, strict=True):
        is_known = bool(route) and origin in numbers and destination in numbers
        is_standard = is_known and route == route_words(
            problem, problem.standard_route(numbers[origin], numbers[destination])
        )
        orders[_Order(int(day) - 1, wagon_type, origin, destination, "" if is_standard else route)] += int(wagons)
    return orders


def _replaced(gone: Iterable[_Order], new: Iterable[_Order]) -> dict[_Order, _Order]:
    """For new orders, the nearest in time of those that are gone and had the same type and ends."""
    unmatched = defaultdict[tuple[str, str, str], list[_Order]](list)
    for order in sorted(gone):
        unmatched[order.wagon_type, order.origin, order.destination].append(order)
    replaced = {}
    for order in sorted(new):
        if alike := unmatched[order.wagon_type, order.origin, order.destination]:
            _, replaced[order] = min((abs(other.day - order.day), other) for other in alike)
            alike.remove(replaced[order])
    return replaced


def _decision(problem: Problem, order: _Order, wagons: int) -> Decision:
    words = f"{wagons} on {problem.calendar.words(order.day)}"
    if order.route:
        words += f", by {order.route}"
    return Decision(order.origin, f"{order.wagon_type} to {order.destination}", (order, wagons), words)
