"""The two plan tables read as decisions, and decisions written back."""

from collections.abc import Mapping

import numpy as np

from hinterland.errors import quote
from hinterland.planners.plan_reader import UNKNOWN, PlanReader
from hinterland.planners.synchromodal.past import past_rows
from hinterland.planners.synchromodal.problem import NONE, Decisions, Problem
from hinterland.planners.synchromodal.tables import DEPARTURES, ROUTINGS
from hinterland.planners.synchromodal.week import Week
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Array, Bools, Ints
from hinterland.tables.cells import TIME_TYPE, Cells, canonical
from hinterland.tables.named import Named
from hinterland.tables.table import Table, Tables, table_in


class ScenarioTable:
    """A plan table whose rows each decide something about one subject, a trip or an order, in one delay scenario.

    A delay scenario inherits the base's row wherever it has none of its own. Locks are not inherited.

    [row]                 `subject`: its number, or UNKNOWN
    [scenario, subject]   `own_row`, `row` (the one that holds after inheritance; both may be NONE), `is_locked`, and
                          `is_fixed`: it is locked, or it is past
    [subject]             `is_past`: the trip has left, or the order has left on one
    """

    def __init__(
        self, problem: Problem, table: Table, subjects: Named, is_past: Bools, *, about: str, decides: str
    ) -> None:
        """`is_past` is per row. `about` is the column that names the subject, and `decides` that with the decision."""
        self.table = table
        self.reader = PlanReader(table)
        self._scenario_names = problem.scenarios
        self._subject_names = subjects.names
        self.about = about
        self._decides = decides
        scenario = self.reader.numbers("delay_scenario", problem.scenario_numbers)
        self.subject = self.reader.numbers(about, subjects.numbers)
        self.reader.check_cells("locked")
        row_is_locked: Bools = table["locked"] == "yes"
        self._row_is_past = is_past
        self._row_is_fixed = row_is_locked | is_past
        self.own_row = self._own_rows(scenario)
        self.row: Ints = np.where(self.own_row == NONE, self.own_row[0], self.own_row)
        self.is_locked: Bools = _at_rows(row_is_locked, self.own_row, without_row=False)
        self.is_past: Bools = _at_rows(is_past, self.own_row[0], without_row=False)
        self.is_fixed: Bools = self.is_locked | self.is_past

    def _own_rows(self, scenario: Ints) -> Ints:
        """Of two rows for one subject a past one holds, then a locked one, then the first. The other breaks a rule."""
        table = self.table
        known = np.flatnonzero((scenario != UNKNOWN) & (self.subject != UNKNOWN))
        by_precedence = known[np.lexsort((~self._row_is_fixed[known], ~self._row_is_past[known]))]
        cell = scenario[by_precedence] * len(self._subject_names) + self.subject[by_precedence]
        cells, first = np.unique(cell, return_index=True)
        own_row = np.full((len(self._scenario_names), len(self._subject_names)), NONE)
        own_row.flat[cells] = by_precedence[first]
        for row in np.delete(by_precedence, first).tolist():
            message = f"{table[self.about][row]} has a second row in {table['delay_scenario'][row]}."
            self.reader.refuse("one-row", row, message)
        return own_row

    def inherited(self, decision_of_row: Ints) -> Ints:
        """From a decision per row to one per delay scenario and subject."""
        return _at_rows(decision_of_row, self.row, without_row=NONE)

    def rewritten(self, before: Ints, after: Ints, cells: Array, *, tidy: bool, wanted: Bools | None) -> Table:
        """The table for the decisions `after`, which are written as `cells`. All arrays are [scenario, subject].

        Rows stay where they are. One that only repeats the base goes, unless it is `wanted`, is locked or has a remark.
        `tidy` also drops the rows that cannot be read and writes all others anew, but for the locked and the past ones.
        """
        needs_row = after != after[0]
        needs_row[0] = after[0] != NONE
        if wanted is not None:
            needs_row |= wanted
        has_row = self.own_row != NONE
        is_written = before != after
        if tidy:
            is_written |= ~_at_rows(self._row_is_fixed, self.own_row, without_row=False)
        is_written &= has_row
        table = self.table.put(self.own_row[is_written], {self._decides: Cells(cells[is_written])})

        scenario, subject = np.nonzero(needs_row & ~has_row)
        new_rows = {
            "delay_scenario": self._scenario_names[scenario],
            self.about: self._subject_names[subject],
            self._decides: cells[scenario, subject],
        }
        return table.take(self._rows_to_keep(needs_row, tidy=tidy)).appended(Table.of(table.spec, new_rows))

    def _rows_to_keep(self, needs_row: Bools, *, tidy: bool) -> Bools:
        table = self.table
        holds = np.isin(np.arange(len(table)), self.own_row)
        is_kept = self._row_is_fixed | np.isin(np.arange(len(table)), self.own_row[needs_row])
        for remark in table.own_columns:
            is_kept |= holds & ~table.cells[remark].missing()
        return is_kept if tidy else is_kept | ~holds


class Plan(Week):
    """Plan tables as the checker reads them: the `Week` that they decide, and the rows behind each decision.

    Any tables can be read. `unreadable` has a finding for each row that cannot be taken at its word: a row with an
    unknown name decides nothing, an unknown trip leaves the order unserved, and a time that is no slot counts as the
    timetabled one.
    """

    def __init__(self, problem: Problem, tables: Tables) -> None:
        departures = table_in(tables, DEPARTURES)
        routings = table_in(tables, ROUTINGS)
        has_left, is_aboard = past_rows(problem, departures, routings)
        self.departures = ScenarioTable(problem, departures, problem.trips, has_left, about="trip", decides="departure")
        self.routings = ScenarioTable(problem, routings, problem.orders, is_aboard, about="order", decides="trip")
        slot = self.departures.inherited(_read_slots(problem, self.departures))
        trip = self.routings.inherited(self.routings.reader.numbers("trip", problem.trips.numbers))
        self.unreadable = [*self.departures.reader.findings, *self.routings.reader.findings]
        super().__init__(problem, Decisions(slot, trip))

    @property
    def has_left(self) -> Bools:
        """Per trip, whether the base has it leave before now."""
        return self.departures.is_past

    @property
    def is_ahead(self) -> Bools:
        """Per trip, whether it has not left and still has a slot to leave at."""
        last_slot = self.problem.first_slot[1:] - 1
        return np.asarray(~self.has_left & ~self.problem.is_over[last_slot])

    def tables_for(
        self, decisions: Decisions, *, tidy: bool = False, wanted: Mapping[str, Bools] = {}
    ) -> dict[str, Table]:
        """This plan's tables, changed to these decisions. `wanted` says, by table, what gets a row in any case."""
        times = self.problem.departure_times(decisions.slot).astype(TIME_TYPE)
        times[decisions.slot == NONE] = np.datetime64("NaT")
        trip_names = self.problem.trip_names(decisions.trip)
        return {
            DEPARTURES.name: self.departures.rewritten(
                self.decisions.slot, decisions.slot, times, tidy=tidy, wanted=wanted.get(DEPARTURES.name)
            ),
            ROUTINGS.name: self.routings.rewritten(
                self.decisions.trip, decisions.trip, trip_names, tidy=tidy, wanted=wanted.get(ROUTINGS.name)
            ),
        }


def _read_slots(problem: Problem, departures: ScenarioTable) -> Ints:
    """Per row."""
    table = departures.table
    cells = table.cells["departure"]
    minutes = cells.values.astype(np.int64).tolist()
    is_filled = ~cells.missing() | cells.is_unread()
    slots = np.full(len(table), NONE)
    for row in rows_of(is_filled & (departures.subject != UNKNOWN)):
        times = problem.slots_of(departures.subject[row]).tolist()
        if minutes[row] in times:
            slots[row] = times.index(minutes[row])
        else:
            slots[row] = 0
            message = f"{quote(canonical(cells.at(row)))} is not a slot of {table['trip'][row]}."
            departures.reader.refuse("slot", row, message)
    return slots


def _at_rows(value_of_row: Array, rows: Ints, *, without_row: int | bool) -> Array:
    values = np.full(rows.shape, without_row)
    values[rows != NONE] = value_of_row[rows[rows != NONE]]
    return values
