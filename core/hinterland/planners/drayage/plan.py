"""A table of routes read as trucks, and tours written as such a table."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.problem import NONE, Problem, Tour
from hinterland.planners.drayage.tables import REFUSED_JOBS, ROUTES
from hinterland.planners.plan_reader import PlanReader
from hinterland.tables.arrays import Bools, Ints
from hinterland.tables.schema import Value
from hinterland.tables.table import Table, Tables, table_in

NO_ROW = -1
_NUMBERED_TRUCK = re.compile(r"Truck (\d{1,9})")


class Stop(NamedTuple):
    truck: str
    place: int
    """In the truck's tour, counted from 0."""


@dataclass(frozen=True)
class Truck:
    name: str
    rows: list[int]
    """Of the table, by stop."""
    depot: int | None
    """None if its first stop names none that exists."""
    day: Day | None
    """None if its rows cannot be followed."""

    @property
    def first_row(self) -> int:
        """The one that gives its depots and its departure."""
        return self.rows[0]


class Plan:
    """The table of routes as the checker reads it. It may break any rule, and it never changes.

    Per row of `table`, `job` is the job's number, negative if that is unknown, and `locked` says whether the row is.
    Per job, `row_of` is its last row, or NO_ROW if it is unserved. `trucks` has every name in the table, the empty one
    too. `days` has those trucks whose rows can all be read; `unreadable` says what is wrong with the others.

    Per row of `refusals`, `refused_job` is the job's number. Per job, `is_refused` says whether a locked one names it.
    """

    def __init__(self, problem: Problem, tables: Tables, earlier: "Plan | None" = None) -> None:
        """The days of an `earlier` plan for the same problem are not followed again."""
        self.problem = problem
        self.table = table_in(tables, ROUTES)
        reader = PlanReader(self.table)
        reader.check_cells("stop", "stop-order")
        reader.check_cells("locked")
        self.job = reader.numbers("job", problem.jobs.numbers)
        self._empty_terminal = reader.numbers("empty_terminal", problem.terminals.numbers, "terminal")
        self.locked = self.table["locked"] == "yes"
        self.row_of = np.full(len(problem.jobs), NO_ROW)
        self.row_of[self.job[self.job >= 0]] = np.flatnonzero(self.job >= 0)

        self._known_days: dict[Tour, Day] = {}
        if earlier and earlier.problem is problem:
            self._known_days = {day.tour: day for day in earlier.days.values()}
        self.trucks = {name: self._read_truck(reader, name, rows) for name, rows in self._rows_by_truck().items()}
        self.refusals = table_in(tables, REFUSED_JOBS)
        refusal_reader = PlanReader(self.refusals)
        refusal_reader.check_cells("locked")
        self.refused_job = refusal_reader.numbers("job", problem.jobs.numbers)
        self.is_refused = np.isin(np.arange(len(problem.jobs)), self.refused_job[self.refusals["locked"] == "yes"])
        self.unreadable = [*reader.findings, *refusal_reader.findings]
        self.days: dict[str, Day] = {name: truck.day for name, truck in self.trucks.items() if truck.day}
        self.trucks_out = self.count_per_depot(self.trucks)
        """Per depot."""
        self.with_locks = [name for name, truck in self.trucks.items() if self.locked[truck.rows].any()]
        """The trucks that have a locked row."""

    @property
    def has_spare_truck(self) -> Bools:
        """Per depot."""
        return self.trucks_out < self.problem.depots.trucks

    @property
    def locked_jobs(self) -> Ints:
        return np.asarray(self.job[self.locked & (self.job >= 0)])

    def count_per_depot(self, trucks: Iterable[str]) -> Ints:
        """How many of these leave each depot. A truck with a mistake in its rows counts too."""
        depots = [self.trucks[name].depot for name in trucks if name]
        known = np.array([depot for depot in depots if depot is not None], dtype=np.int64)
        return np.bincount(known, minlength=len(self.problem.depots))

    def stop_of(self, job: int) -> Stop | None:
        """None unless the job is on a truck that can be followed."""
        row = self.row_of[job]
        if row == NO_ROW:
            return None
        name = self.table["truck"][row]
        return Stop(name, self.trucks[name].rows.index(row)) if name in self.days else None

    def _rows_by_truck(self) -> dict[str, list[int]]:
        """Shorter names come first, so that Truck 10 follows Truck 9."""
        rows = defaultdict[str, list[int]](list)
        names = self.table["truck"].tolist()
        for row in np.argsort(self.table["stop"], kind="stable").tolist():
            rows[names[row]].append(row)
        return {name: rows[name] for name in sorted(rows, key=lambda name: (len(name), name))}

    def _read_truck(self, reader: PlanReader, name: str, rows: list[int]) -> Truck:
        self._refuse_mistakes(reader, name, rows)
        table = self.table
        depots = self.problem.depots.numbers
        first_row = rows[0]
        depot = depots.get(table["depot"][first_row])
        if depot is None or reader.is_refused[rows].any():
            return Truck(name, rows, depot, day=None)
        tour = Tour(
            jobs=tuple(self.job[rows].tolist()),
            empty_terminals=tuple(self._empty_terminal[rows].tolist()),
            depot=depot,
            end_depot=depots.get(table["end_depot"][first_row], depot),
            departure=int(table["departure"][first_row].astype(np.int64)) - self.problem.origin,
        )
        return Truck(name, rows, depot, self._known_days.get(tour) or Day(self.problem, tour))

    def _refuse_mistakes(self, reader: PlanReader, name: str, rows: list[int]) -> None:
        """Those that show only when a truck's rows are seen together."""
        table = self.table
        if not name:
            for row in rows:
                reader.refuse_name(row, "truck", name)
        stops = table["stop"][rows].tolist()
        for row, (stop_before, stop) in zip(rows[1:], pairwise(stops), strict=True):
            if stop == stop_before:
                reader.refuse("stop-order", row, f"{name} has stop {stop:g} twice.")
        first_row = rows[0]
        depots = self.problem.depots.numbers
        depot = table["depot"][first_row]
        if depot not in depots:
            reader.refuse_name(first_row, "depot", depot)
        end_depot = table["end_depot"][first_row]
        if end_depot and end_depot not in depots:
            reader.refuse_name(first_row, "end depot", end_depot)
        if np.isnat(table["departure"][first_row]):
            reader.refuse("depot-hours", first_row, f"The first stop of {name} has no departure.")


def truck_names(taken: Iterable[str]) -> Iterator[str]:
    """Truck 1, Truck 2 and so on, beyond the highest that is taken. A gap may be a truck that has broken down."""
    numbers = [int(match[1]) for name in taken if (match := _NUMBERED_TRUCK.fullmatch(name))]
    return (f"Truck {number}" for number in count(max(numbers, default=0) + 1))


def routes_table(plan: Plan, tours: Mapping[str, Tour]) -> Table:
    """The rows of these tours. A job keeps the lock and the user's own columns that it has in `plan`."""
    problem = plan.problem
    kept_columns = {name: plan.table.cells[name].to_list() for name in plan.table.own_columns}
    kept_columns["locked"] = plan.table["locked"].tolist()
    rows = []
    for name, tour in tours.items():
        of_truck: dict[str, Value] = {
            "truck": name,
            "depot": problem.depots.names[tour.depot],
            "departure": problem.moment(tour.departure),
            "end_depot": problem.depots.names[tour.end_depot],
        }
        for stop, (job, terminal) in enumerate(zip(tour.jobs, tour.empty_terminals, strict=True), start=1):
            row = of_truck | {
                "stop": stop,
                "job": problem.jobs.names[job],
                "empty_terminal": None if terminal == NONE else problem.terminals.names[terminal],
                "locked": "no",
            }
            old_row = plan.row_of[job]
            if old_row != NO_ROW:
                row |= {column: values[old_row] for column, values in kept_columns.items()}
            rows.append(row)
    return Table.from_rows(ROUTES, rows)
