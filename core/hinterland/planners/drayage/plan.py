"""A table of routes read as trucks, and tours written as such a table."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count

import numpy as np

from hinterland.errors import quote
from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.problem import Problem, Tour
from hinterland.planners.drayage.tables import ROUTES
from hinterland.planners.verdict import Finding
from hinterland.tables.arrays import Ints
from hinterland.tables.schema import Value
from hinterland.tables.table import Table, Tables, table_in
from hinterland.tables.validation import complaint, unacceptable


@dataclass(frozen=True)
class Truck:
    name: str
    rows: list[int]
    """Of the table, by stop."""
    depot: int | None
    """None if its first stop names none that exists."""
    day: Day | None
    """None if its rows cannot be followed."""


class Plan:
    def __init__(self, problem: Problem, tables: Tables, earlier: "Plan | None" = None) -> None:
        """The days of an `earlier` plan are not followed again."""
        self.problem = problem
        self.table = table_in(tables, ROUTES)
        table = self.table
        self.job = problem.jobs.find(table["job"])
        self.locked = table["locked"] == "yes"
        self.row_of = np.full(len(problem.jobs), -1)
        """Per job; -1 if it is unserved."""
        self.row_of[self.job[self.job >= 0]] = np.flatnonzero(self.job >= 0)
        self.unreadable: list[Finding] = []
        self._via = problem.terminals.find(table["empty_terminal"])
        self._bad = {name: unacceptable(ROUTES.column(name), table.cells[name]) for name in ("stop", "locked")}
        no_terminal = (self._via < 0) & (table["empty_terminal"] != "")
        self._is_suspect = self._bad["stop"] | self._bad["locked"] | (self.job < 0) | no_terminal
        self._known = {day.tour: day for day in earlier.days.values()} if earlier and earlier.problem is problem else {}
        rows = defaultdict[str, list[int]](list)
        trucks = table["truck"].tolist()
        for row in np.argsort(table["stop"], kind="stable").tolist():
            rows[trucks[row]].append(row)
        self.trucks = {name: self._truck(name, rows[name]) for name in sorted(rows, key=lambda name: (len(name), name))}
        self.days: dict[str, Day] = {name: truck.day for name, truck in self.trucks.items() if truck.day}
        self.trucks_out = self.count_per_depot(self.trucks)
        self.with_locks = [name for name, truck in self.trucks.items() if self.locked[truck.rows].any()]
        """The trucks that have a locked row."""

    def count_per_depot(self, trucks: Iterable[str]) -> Ints:
        """How many of these leave each depot. A truck with a mistake in its rows counts too."""
        depots = [depot for name in trucks if name and (depot := self.trucks[name].depot) is not None]
        return np.bincount(np.array(depots, dtype=np.int64), minlength=len(self.problem.depots))

    def stop_of(self, job: int) -> tuple[str, int] | None:
        """The truck and the place in its tour, if the job is on a truck that can be followed."""
        if (row := self.row_of[job]) < 0 or (name := self.table["truck"][row]) not in self.days:
            return None
        return name, self.trucks[name].rows.index(row)

    def _truck(self, name: str, rows: list[int]) -> Truck:
        table = self.table
        depots = self.problem.depots
        first = rows[0]
        if findings := [Finding.at(rule, table, row, text) for rule, row, text in self._mistakes(name, rows)]:
            self.unreadable += findings
            return Truck(name, rows, depots.numbers.get(table["depot"][first]), None)
        depot = depots.numbers[table["depot"][first]]
        tour = Tour(
            tuple(self.job[rows].tolist()),
            tuple(self._via[rows].tolist()),
            depot,
            depots.numbers.get(table["end_depot"][first], depot),
            int(table["departure"][first].astype(np.int64)) - self.problem.origin,
        )
        return Truck(name, rows, depot, self._known.get(tour) or Day(self.problem, tour))

    def _mistakes(self, name: str, rows: list[int]) -> Iterator[tuple[str, int, str]]:
        table = self.table
        first = rows[0]
        stops = self.table["stop"]

        def unknown(column: str, row: int) -> tuple[str, int, str]:
            found = f"{quote(table[column][row])} is not in the input" if table[column][row] else "is empty"
            return "known-name", row, f"{column}: {found}."

        is_sound = name and not self._is_suspect[rows].any() and np.diff(stops[rows]).all()
        for place, row in enumerate([] if is_sound else rows):
            for column, rule in (("stop", "stop-order"), ("locked", "known-name")):
                if self._bad[column][row]:
                    yield rule, row, f"{column}: {complaint(ROUTES.column(column), table.cells[column], row)}."
            if place and stops[row] == stops[rows[place - 1]]:
                yield "stop-order", row, f"{name} has stop {stops[row]:g} twice."
            if not name:
                yield unknown("truck", row)
            if self.job[row] < 0:
                yield unknown("job", row)
            if self._via[row] < 0 and table["empty_terminal"][row]:
                yield unknown("empty_terminal", row)
        for column in ("depot", "end_depot") if table["end_depot"][first] else ("depot",):
            if table[column][first] not in self.problem.depots.numbers:
                yield unknown(column, first)
        if np.isnat(table["departure"][first]):
            yield "depot-hours", first, f"The first stop of {name} has no departure."


def truck_names(taken: Container[str]) -> Iterator[str]:
    return (name for number in count(1) if (name := f"Truck {number}") not in taken)


def routes_table(plan: Plan, tours: Mapping[str, Tour]) -> Table:
    """The rows of these tours. A job keeps the lock and the user's own columns that it has in `plan`."""
    problem = plan.problem
    old = plan.table
    kept = {name: old.cells[name].to_list() for name in old.own_columns} | {"locked": old["locked"].tolist()}
    rows: list[dict[str, Value]] = []
    for name, tour in tours.items():
        depot, end_depot = problem.depots.names[[tour.depot, tour.end_depot]]
        truck = {"truck": name, "depot": depot, "departure": problem.moment(tour.departure), "end_depot": end_depot}
        for stop, (job, via) in enumerate(zip(tour.jobs, tour.empty_terminals, strict=True), start=1):
            own = {column: values[row] for column, values in kept.items()} if (row := plan.row_of[job]) >= 0 else {}
            terminal = problem.terminals.names[via] if via >= 0 else None
            visit = {"stop": stop, "job": problem.jobs.names[job], "empty_terminal": terminal, "locked": "no"}
            rows.append(truck | visit | own)
    return Table.from_rows(ROUTES, rows)
