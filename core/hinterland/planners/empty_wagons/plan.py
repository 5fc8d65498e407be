"""A table of moves, followed through the week."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from hinterland.errors import quote
from hinterland.planners.empty_wagons.problem import Move, Problem, Route
from hinterland.planners.empty_wagons.tables import MOVES
from hinterland.planners.verdict import Finding, cell_complaint
from hinterland.tables.parsing import as_list, items_of
from hinterland.tables.table import Table, Tables, table_in
from hinterland.tables.validation import unacceptable


class Plan:
    """The arrays are [day, yard, type]."""

    def __init__(self, problem: Problem, tables: Tables) -> None:
        self.problem = problem
        self.table = table_in(tables, MOVES)
        self.locked = self.table["locked"] == "yes"
        self.unreadable: list[Finding] = []
        self.moves: dict[int, Move] = {}
        """By row; without those that cannot be followed."""
        self._read()

        self.leaving = np.zeros_like(problem.supply)
        self.arriving = np.zeros_like(problem.supply)
        for day, wagon_type, route, wagons in self.moves.values():
            self.leaving[day, route[0], wagon_type] += wagons
            self.arriving[day, route[-1], wagon_type] += wagons
        self.on_link, self.on_turn = loads(self.moves.values())

        self.ready, self.short, self.stock = (np.zeros_like(problem.supply) for _ in range(3))
        for day, demand in enumerate(problem.demand):
            self.ready[day] = (self.stock[day - 1] if day else problem.opening) + problem.supply[day]
            present = np.maximum(0, self.ready[day] - self.leaving[day]) + self.arriving[day]
            self.short[day], self.stock[day] = np.maximum(0, demand - present), np.maximum(0, present - demand)
        self.parked_m = self.stock @ problem.length_m
        self.missing = np.maximum(0, problem.opening - self.stock[-1])
        """[yard, type]: the opening stock that is not back at the end."""

    @property
    def trains(self) -> int:
        return sum(self.problem.links[key[1:]].trains(wagons) for key, wagons in self.on_link.items())

    @property
    def reclassifications(self) -> int:
        return sum(self.problem.links[key[1:3]].trains(wagons) for key, wagons in self.on_turn.items())

    def _read(self) -> None:
        table = self.table
        problem = self.problem
        wrong = {name: unacceptable(MOVES.column(name), table.cells[name]) for name in ("day", "wagons", "locked")}
        columns = (table[name].tolist() for name in ("day", "wagon_type", "origin", "destination", "wagons", "route"))
        yards = problem.yards.numbers
        types = problem.types.numbers
        for row, (day, wagon_type, origin, destination, wagons, listed) in enumerate(zip(*columns, strict=True)):
            stops = items_of(listed)
            if wagon_type not in types:
                self._refuse("known-name", row, f"The wagon type {quote(wagon_type)} is not in the input.")
            elif strangers := [name for name in (origin, destination, *stops) if name not in yards]:
                self._refuse("known-name", row, f"The yard {quote(strangers[0])} is not in the input.")
            elif wrong["locked"][row]:
                self._refuse("known-name", row, cell_complaint(self.table, "locked", row))
            elif wrong["day"][row] or day > problem.days:
                self._refuse("horizon", row, f"The day must be a whole number from 1 to {problem.days}.")
            elif wrong["wagons"][row]:
                self._refuse("whole-wagons", row, cell_complaint(self.table, "wagons", row))
            else:
                ends = yards[origin], yards[destination]
                route = tuple(yards[name] for name in stops) or problem.standard_route(*ends)
                if flaw := route_flaw(problem, route, *ends):
                    self._refuse("route", row, flaw)
                else:
                    self.moves[row] = Move(int(day) - 1, types[wagon_type], route, int(wagons))

    def _refuse(self, rule: str, row: int, message: str) -> None:
        self.unreadable.append(Finding.at(rule, self.table, row, message))


def route_flaw(problem: Problem, route: Route, origin: int, destination: int) -> str:
    names = problem.yards.names
    if origin == destination:
        return f"The move starts and ends at {names[origin]}."
    if (route[0], route[-1]) != (origin, destination):
        return f"The route does not lead from {names[origin]} to {names[destination]}."
    for start, end in pairwise(route):
        if (start, end) not in problem.links:
            return f"There is no link from {names[start]} to {names[end]}."
    for before, yard, after in turns_of(route):
        if before == after:
            return f"The route turns straight back at {names[yard]}."
    return ""


def turns_of(route: Route) -> Iterable[tuple[int, int, int]]:
    return zip(route, route[1:], route[2:], strict=False)


def loads(moves: Iterable[Move]) -> tuple[Counter[tuple[int, int, int]], Counter[tuple[int, int, int, int]]]:
    """The wagons per day and step, and per day and three yards in a row."""
    on_link = Counter[tuple[int, int, int]]()
    on_turn = Counter[tuple[int, int, int, int]]()
    for day, _, route, wagons in moves:
        for start, end in pairwise(route):
            on_link[day, start, end] += wagons
        for before, yard, after in turns_of(route):
            on_turn[day, before, yard, after] += wagons
    return +on_link, +on_turn


def moves_table(problem: Problem, moves: Iterable[Move]) -> Table:
    """A standard route is left empty, so that it follows when an end is changed by hand."""
    yards = problem.yards.names
    rows = [
        {
            "day": day + 1,
            "wagon_type": problem.types.names[wagon_type],
            "origin": yards[route[0]],
            "destination": yards[route[-1]],
            "wagons": wagons,
            "route": route_cell(problem, route),
        }
        for day, wagon_type, route, wagons in moves
    ]
    return Table.from_rows(MOVES, rows)


def route_cell(problem: Problem, route: Route) -> str:
    return "" if route == problem.standard_route(route[0], route[-1]) else route_words(problem, route)


def route_words(problem: Problem, route: Route) -> str:
    return as_list(problem.yards.names[list(route)])
