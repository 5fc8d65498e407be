"""A table of moves, followed through the week."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.problem import PARKING_TOLERANCE_M, Move, Problem, Relation, Route
from hinterland.planners.empty_wagons.tables import MOVES
from hinterland.planners.plan_reader import PlanReader
from hinterland.planners.verdict import Finding
from hinterland.tables.arrays import Bools, Ints
from hinterland.tables.parsing import as_list, items_of
from hinterland.tables.schema import Value
from hinterland.tables.table import Table, Tables, table_in


class Loads(NamedTuple):
    """The wagons of all types together, wherever there are any."""

    on_link: Counter[tuple[int, int, int]]
    """By day, start and end."""
    on_turn: Counter[tuple[int, int, int, int]]
    """By day and three yards in a row. They are reclassified in the middle one."""


class Plan:
    """The table of moves, and all that follows from it. Any table can be read; the checker says what it breaks.

    `moves` holds the rows that can be followed, by their number, and `unreadable` says what is wrong with each other
    row. `on_link` and `on_turn` are the moves' `Loads`. These arrays count wagons by [day, yard, type]:

    - `ready`: last night's stock and the day's supply. Only these may leave.
    - `leaving`, `arriving`: at the two ends of moves.
    - `short`: the demand that is not met that evening, and lapses.
    - `stock`: what is left for the night. It is never below 0, even where more wagons leave than are ready.

    `parked_m[day, yard]` is the length of the stock, and `missing[yard, type]` is the opening stock that is not back at
    the end. `is_past[row]` says whether its day has happened, and `is_fixed[row]` whether a solve must keep it.
    """

    def __init__(self, problem: Problem, tables: Tables) -> None:
        self.problem = problem
        self.table = table_in(tables, MOVES)
        self.locked = self.table["locked"] == "yes"
        self.is_past = rows_in_past(problem, self.table)
        self.is_fixed = self.locked | self.is_past
        self.moves, self.unreadable = _read_moves(problem, self.table)
        self.on_link, self.on_turn = loads(self.moves.values())

        self.leaving = np.zeros_like(problem.supply)
        self.arriving = np.zeros_like(problem.supply)
        for move in self.moves.values():
            self.leaving[move.day, move.origin, move.wagon_type] += move.wagons
            self.arriving[move.day, move.destination, move.wagon_type] += move.wagons

        self.ready = np.zeros_like(problem.supply)
        self.short = np.zeros_like(problem.supply)
        self.stock = np.zeros_like(problem.supply)
        last_night = problem.opening
        for day, demand in enumerate(problem.demand):
            self.ready[day] = last_night + problem.supply[day]
            present = np.maximum(0, self.ready[day] - self.leaving[day]) + self.arriving[day]
            self.short[day] = np.maximum(0, demand - present)
            self.stock[day] = np.maximum(0, present - demand)
            last_night = self.stock[day]
        self.closing_stock = last_night
        self.parked_m = self.stock @ problem.length_m
        self.missing = np.maximum(0, problem.opening - self.closing_stock)

    @cached_property
    def closed(self) -> frozenset[Relation]:
        """Those that have a locked row, and therefore take no other."""
        return frozenset(move.relation for row, move in self.moves.items() if self.locked[row])

    @property
    def rows_beside_locks(self) -> list[int]:
        """Those that send more wagons where a locked row says how many go, and that can still be changed."""
        free = {row: move for row, move in self.moves.items() if move.wagons and not self.is_fixed[row]}
        return [row for row, move in free.items() if move.relation in self.closed]

    def stock_before(self, day: int) -> Ints:
        """[yard, type]: what the night before this day holds. It may be the day after the last."""
        stock: Ints = self.stock[day - 1] if day else self.problem.opening
        return stock

    @property
    def is_overfull(self) -> Bools:
        """[day, yard]: whether the night's stock is longer than the parking."""
        return self.parked_m > self.problem.parking_m + PARKING_TOLERANCE_M

    @property
    def trains(self) -> int:
        links = self.problem.links
        return sum(links[start, end].trains(wagons) for (_, start, end), wagons in self.on_link.items())

    @property
    def reclassifications(self) -> int:
        """One for each trainload that passes from an arriving line to a departing one."""
        links = self.problem.links
        return sum(links[before, yard].trains(wagons) for (_, before, yard, _), wagons in self.on_turn.items())

    @property
    def link_moves(self) -> int:
        """The thesis's count of moves (section 4.3): one for each wagon type on each link, direction and day."""
        moves = [move for move in self.moves.values() if move.wagons]
        return len({(move.day, move.wagon_type, step) for move in moves for step in pairwise(move.route)})


def rows_in_past(problem: Problem, table: Table) -> Bools:
    """[row]: whether its day has happened."""
    is_past: Bools = (table["day"] >= 1) & (table["day"] <= problem.calendar.first_open_day)
    return is_past


def _read_moves(problem: Problem, table: Table) -> tuple[dict[int, Move], list[Finding]]:
    """The moves by row, and the first fault of each row that has any."""
    reader = PlanReader(table)
    yard_numbers = problem.yards.numbers
    wagon_types = reader.numbers("wagon_type", problem.types.numbers).tolist()
    origins = reader.numbers("origin", yard_numbers, "yard").tolist()
    destinations = reader.numbers("destination", yard_numbers, "yard").tolist()
    stops = [items_of(listed) for listed in table["route"].tolist()]
    for row, names in enumerate(stops):
        for name in names:
            if name not in yard_numbers:
                reader.refuse_name(row, "yard", name)
    reader.check_cells("locked")
    reader.check_cells("day", "horizon")
    days = table["day"].tolist()
    for row in reader.usable_rows():
        if days[row] > problem.days:
            reader.refuse("horizon", row, f"The day must be a whole number from 1 to {problem.days}.")
    reader.check_cells("wagons", "whole-wagons")
    wagons = table["wagons"].tolist()

    moves = {}
    for row in reader.usable_rows():
        ends = origins[row], destinations[row]
        route = tuple(yard_numbers[name] for name in stops[row]) or problem.standard_route(*ends)
        if flaw := route_flaw(problem, route, *ends):
            reader.refuse("route", row, flaw)
        else:
            moves[row] = Move(int(days[row]) - 1, wagon_types[row], route, int(wagons[row]))

    first_fault: dict[int | None, Finding] = {}
    for finding in reader.findings:
        first_fault.setdefault(finding.row, finding)
    return moves, list(first_fault.values())


def route_flaw(problem: Problem, route: Route, origin: int, destination: int) -> str:
    """Why wagons cannot take this route between these yards; empty if they can."""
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
    """Each yard that the route passes through, between the one before and the one after."""
    return zip(route, route[1:], route[2:], strict=False)


def loads(moves: Iterable[Move]) -> Loads:
    on_link = Counter[tuple[int, int, int]]()
    on_turn = Counter[tuple[int, int, int, int]]()
    for day, _, route, wagons in moves:
        if not wagons:
            continue
        for start, end in pairwise(route):
            on_link[day, start, end] += wagons
        for before, yard, after in turns_of(route):
            on_turn[day, before, yard, after] += wagons
    return Loads(on_link, on_turn)


def moves_table(problem: Problem, moves: Iterable[Move]) -> Table:
    return Table.from_rows(MOVES, [move_cells(problem, move) for move in moves])


def move_cells(problem: Problem, move: Move) -> dict[str, Value]:
    return {
        "day": move.day + 1,
        "wagon_type": problem.types.names[move.wagon_type],
        "origin": problem.yards.names[move.origin],
        "destination": problem.yards.names[move.destination],
        "wagons": move.wagons,
        "route": route_cell(problem, move.route),
    }


def route_cell(problem: Problem, route: Route) -> str:
    """A standard route is left empty, so that it follows when an end is changed by hand."""
    return "" if route == problem.standard_route(route[0], route[-1]) else route_words(problem, route)


def route_words(problem: Problem, route: Route) -> str:
    return as_list(problem.yards.names[list(route)])
