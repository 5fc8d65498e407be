"""What the methods solve: the whole problem, or one day or region of it.

Time runs in moments: 2d is the morning of day d, 2d + 1 its evening, and the last moment is the morning after the week.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.problem import Link, Move, Prices, Problem
from hinterland.tables.arrays import Floats, Ints


class Lot(NamedTuple):
    """Wagons that appear somewhere, or are wanted there."""

    wagon_type: int
    moment: int
    yard: int
    wagons: int
    price: float = 0.0
    """Of each wanted wagon that does not come."""


@dataclass(frozen=True)
class Week:
    links: Mapping[tuple[int, int], Link]
    parking_m: Floats
    """[night, yard]"""
    length_m: Floats
    prices: Prices
    prohibitive: float
    """A price for breaking a rule, above all that one wagon could otherwise cost."""
    sources: Sequence[Lot]
    needs: Sequence[Lot]
    fixed: Sequence[Move] = ()
    """Locked moves, which fill trains. Their wagons are among the needs and the sources."""

    @property
    def days(self) -> int:
        return len(self.parking_m)

    @property
    def yards(self) -> int:
        return int(self.parking_m.shape[1])

    @cached_property
    def neighbours(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in range(self.yards)]
        for start, end in self.links:
            found[start].append(end)
        return found

    @cached_property
    def way_in(self) -> list[int]:
        """Per yard on a dead-end branch, the next towards the core; -1 in the core, which has all the loops."""
        inward = [-1] * self.yards
        degree = [len(others) for others in self.neighbours]
        ends = [yard for yard in range(self.yards) if degree[yard] == 1]
        for yard in ends:  # It grows as branches are cut back.
            if degree[yard] == 1:
                inward[yard] = above = next(other for other in self.neighbours[yard] if degree[other])
                degree[yard], degree[above] = 0, degree[above] - 1
                if degree[above] == 1:
                    ends.append(above)
        return inward


def week_of(problem: Problem, locked: Sequence[Move]) -> Week:
    prices = problem.prices
    prohibitive = _prohibitive(problem)
    fresh = problem.supply.copy()
    sent = np.zeros_like(problem.supply)
    brought = np.zeros_like(problem.supply)
    fresh[0] += problem.opening
    for day, wagon_type, route, wagons in locked:
        sent[day, route[0], wagon_type] += wagons
        brought[day, route[-1], wagon_type] += wagons
    # Wagons can wait for a locked move only where the customer has had all it wants.
    comes_first = np.zeros(sent.shape, dtype=bool)
    comes_first[:-1] = (sent > fresh)[1:]
    needs = [
        *lots(sent, 0, prohibitive),
        *lots(problem.demand * comes_first, 1, prohibitive),
        *lots(problem.demand * ~comes_first, 1, prices.shortage),
        *lots(problem.opening[None] * (prices.restock > 0), 2 * problem.days, prices.restock),
    ]
    sources = [*lots(fresh, 0), *lots(brought, 1)]
    return Week(problem.links, problem.parking_m, problem.length_m, prices, prohibitive, sources, needs, locked)


def lots(wagons: Ints, first_moment: int, price: float = 0.0) -> list[Lot]:
    """From an array [day, yard, type]."""
    return [
        Lot(wagon_type, first_moment + 2 * day, yard, int(wagons[day, yard, wagon_type]), price)
        for day, yard, wagon_type in np.argwhere(wagons > 0).tolist()
    ]


def merged(given: Iterable[Lot]) -> list[Lot]:
    """Those that differ only in their wagons are added up."""
    wagons = Counter[Lot]()
    for lot in given:
        wagons[lot._replace(wagons=0)] += lot.wagons
    return [lot._replace(wagons=count) for lot, count in sorted(wagons.items())]


def _prohibitive(problem: Problem) -> float:
    prices = problem.prices
    links = problem.links.values()
    step = max((link.train_cost + prices.km * link.km for link in links), default=0.0)
    steps = len(problem.yards) * problem.days
    return 1 + 10 * prices.shortage + steps * (step + prices.reclassification + prices.handling)
