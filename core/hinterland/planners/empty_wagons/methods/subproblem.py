"""What the methods solve: the whole week, or one day or region of it, as a flow from sources to sinks.

Time runs in moments: 2d is the morning of day d and 2d + 1 its evening. The last moment is the morning after the last
day.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.check import judge
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.empty_wagons.problem import Link, Move, Prices, Problem, Relation
from hinterland.tables.arrays import Floats, Ints

IN_CORE = -1
"""In place of the next yard towards the core."""
MORNINGS = slice(0, -1, 2)
EVENINGS = slice(1, None, 2)
"""Of an array with a row for each moment, the rows of each day."""
_SHORTAGES_PER_BROKEN_RULE = 10
"""A rule must outweigh a shortage by a wide margin, since the search weighs shortages up at times."""


def morning(day: int) -> int:
    return 2 * day


def evening(day: int) -> int:
    return 2 * day + 1


def day_of(moment: int) -> int:
    return moment // 2


def is_evening(moment: int) -> bool:
    return moment % 2 == 1


class Lot(NamedTuple):
    """Wagons that appear somewhere, at a source; or that are wanted there, at a sink."""

    wagon_type: int
    moment: int
    yard: int
    wagons: int
    price: float = 0.0
    """Of each wagon that a sink does not get."""


@dataclass(frozen=True)
class Subproblem:
    """A network for some days, with the wagons that enter and leave it. Yards and days count from 0.

    Sources are supply, opening stock and the arrivals of locked moves. Sinks are demand, opening stock that should be
    back at the end, and the departures of locked moves. A sink that must be served has the price `prohibitive`.
    """

    links: Mapping[tuple[int, int], Link]
    """By their two yards, in both directions."""
    parking_m: Floats
    """[night, yard]"""
    length_m: Floats
    """[wagon type]"""
    prices: Prices
    prohibitive: float
    """A price for breaking a rule, above all that one wagon could otherwise cost."""
    sources: Sequence[Lot]
    sinks: Sequence[Lot]
    locked: Sequence[Move] = ()
    """They take room on trains and are paid for."""
    closed: AbstractSet[Relation] = frozenset()
    """No move may be added on these."""
    past_cost: float = 0.0
    """Of the days before now, on which there is no source or sink."""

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
    def towards_core(self) -> list[int]:
        """Per yard on a dead-end branch, the next one inward; else IN_CORE.

        The core is what is left when dead ends are cut back again and again: all loops, or one yard of a tree.
        """
        inward = [IN_CORE] * self.yards
        degree = [len(others) for others in self.neighbours]
        dead_ends = [yard for yard in range(self.yards) if degree[yard] == 1]
        for yard in dead_ends:  # The list grows as branches are cut back.
            if degree[yard] == 1:
                above = next(other for other in self.neighbours[yard] if degree[other])
                inward[yard] = above
                degree[yard] = 0
                degree[above] -= 1
                if degree[above] == 1:
                    dead_ends.append(above)
        return inward


def whole_week(problem: Problem, locked: Sequence[Move], past: Plan | None = None) -> Subproblem:
    """The days from now on. `locked` has the locked moves of those days, and `past` all moves of the others."""
    past = past or Plan(problem, {})
    first_day = problem.calendar.first_open_day
    prices = problem.prices
    prohibitive = _prohibitive_price(problem)
    stock = past.stock_before(first_day)
    supply = problem.supply.copy()
    demand = problem.demand.copy()
    supply[:first_day] = demand[:first_day] = 0
    locked_leaving = np.zeros_like(supply)
    locked_arriving = np.zeros_like(supply)
    for move in locked:
        locked_leaving[move.day, move.origin, move.wagon_type] += move.wagons
        locked_arriving[move.day, move.destination, move.wagon_type] += move.wagons

    # Wagons can wait overnight for a locked move only where the customer has had all it wants.
    must_be_met = np.zeros(supply.shape, dtype=bool)
    must_be_met[:-1] = (locked_leaving > supply)[1:]
    sinks = [
        *daily_lots(locked_leaving, morning(0), prohibitive),
        *daily_lots(np.where(must_be_met, demand, 0), evening(0), prohibitive),
        *daily_lots(np.where(must_be_met, 0, demand), evening(0), prices.shortage),
    ]
    if prices.restock > 0:
        sinks += lots_at(problem.opening, morning(problem.days), prices.restock)
    return Subproblem(
        links=problem.links,
        parking_m=problem.parking_m,
        length_m=problem.length_m,
        prices=prices,
        prohibitive=prohibitive,
        sources=merged([*lots_at(stock, morning(first_day)), *daily_lots(supply, morning(0))])
        + daily_lots(locked_arriving, evening(0)),
        sinks=sinks,
        locked=[move for move in locked if move.wagons],
        closed={move.relation for move in locked},
        past_cost=_cost_before(past, first_day),
    )


def _cost_before(past: Plan, first_day: int) -> float:
    """What a plan with no move on or after this day has cost until then."""
    verdict = judge(past)
    still_open = verdict.terms["restock"] + past.problem.prices.shortage * int(past.short[first_day:].sum())
    return verdict.objective - still_open if first_day else 0.0


def lots_at(wagons: Ints, moment: int, price: float = 0.0) -> list[Lot]:
    """A lot for each entry above 0 of an array [yard, type]."""
    return [
        Lot(wagon_type, moment, yard, int(wagons[yard, wagon_type]), price)
        for yard, wagon_type in np.argwhere(wagons > 0).tolist()
    ]


def daily_lots(wagons: Ints, first_moment: int, price: float = 0.0) -> list[Lot]:
    """The same for an array [day, yard, type]. `first_moment` is the morning or the evening of day 0."""
    return [lot for day, of_day in enumerate(wagons) for lot in lots_at(of_day, first_moment + morning(day), price)]


def merged(lots: Iterable[Lot]) -> list[Lot]:
    """Sorted by type, with those added up that differ only in their wagons."""
    wagons = Counter[Lot]()
    for lot in lots:
        wagons[lot._replace(wagons=0)] += lot.wagons
    return [lot._replace(wagons=count) for lot, count in sorted(wagons.items())]


def _prohibitive_price(problem: Problem) -> float:
    """More than it costs to take one wagon through every yard on every day, on trains of its own."""
    prices = problem.prices
    dearest_link = max((link.train_cost + prices.km * link.km for link in problem.links.values()), default=0.0)
    dearest_step = dearest_link + prices.reclassification + prices.handling
    most_steps = len(problem.yards) * problem.days
    return 1 + _SHORTAGES_PER_BROKEN_RULE * prices.shortage + most_steps * dearest_step
