"""What the input alone says of shortage and parking (section 7). Each connected part counts as one yard."""

from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np

from hinterland.planners.empty_wagons.problem import PARKING_TOLERANCE_M, Problem
from hinterland.planners.verdict import Finding, rows_of
from hinterland.tables.arrays import Ints


class Part(NamedTuple):
    """Yards that links connect, taken as one yard."""

    yards: list[int]
    words: str
    """Which part this is, if there are several."""
    short: Ints
    """[day, type]: the least that is short up to then."""
    stock: Ints
    """[day, type]: the least that is left."""

    @property
    def total_short(self) -> Ints:
        """[type]: over the whole week."""
        total: Ints = self.short[-1]
        return total


def parts(problem: Problem) -> Iterator[Part]:
    components = [sorted(component) for component in nx.connected_components(problem.graph)]
    for yards in components:
        change = (problem.supply[:, yards] - problem.demand[:, yards]).sum(axis=1)
        balance = problem.opening[yards].sum(axis=0) + change.cumsum(axis=0)
        short = np.maximum.accumulate(np.maximum(0, -balance), axis=0)
        words = f" in the part of the network with {problem.yards.names[yards[0]]}" if len(components) > 1 else ""
        yield Part(yards, words, short, balance + short)


def unavoidable_shortage(problem: Problem) -> Ints:
    """The wagons of each type that are short in every plan."""
    return sum((part.total_short for part in parts(problem)), np.zeros(len(problem.types), dtype=np.int64))


def warnings(problem: Problem) -> Iterator[Finding]:
    for part in parts(problem):
        for wagon_type in rows_of(part.total_short > 0):
            name = problem.types.names[wagon_type]
            worst_day = int(part.short[:, wagon_type].argmax())
            message = f"No plan can avoid a shortage of {part.total_short[wagon_type]:,} {name}{part.words}"
            reason = f"demand exceeds supply by that much up to {problem.calendar.words(worst_day)}"
            yield Finding.at("shortage", problem.types.table, wagon_type, f"{message}: {reason}.")
    limits = problem.tables["parking_limits"]
    for row in rows_of(limits["day"] > problem.days):
        yield Finding.at("horizon", limits, row, f"The week ends with day {problem.days}, so this limit has no effect.")


def obstacles(problem: Problem) -> Iterator[Finding]:
    for part in parts(problem):
        needed = part.stock @ problem.length_m
        room = problem.parking_m[:, part.yards].sum(axis=1)
        is_to_come = np.arange(problem.days) >= problem.calendar.first_open_day
        for day in rows_of(is_to_come & (needed > room + PARKING_TOLERANCE_M)):
            message = (
                f"After {problem.calendar.words(day)} at least {needed[day]:,.1f} m of wagons are left{part.words}"
            )
            message += f", and all parking together is {room[day]:,g} m."
            yield Finding.at("parking", problem.yards.table, part.yards[0], message)
