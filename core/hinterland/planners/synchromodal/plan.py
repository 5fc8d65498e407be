"""The two plan tables read as decisions, and decisions written back."""

from collections.abc import Mapping

import numpy as np

from hinterland.errors import quote
from hinterland.planners.synchromodal.problem import NONE, Decisions, Problem
from hinterland.planners.synchromodal.tables import DEPARTURES, ROUTINGS
from hinterland.planners.synchromodal.week import Week
from hinterland.planners.verdict import Finding, rows_of
from hinterland.tables.arrays import Array, Bools, Ints, look_up
from hinterland.tables.cells import TIME_TYPE, Cells, canonical
from hinterland.tables.named import Named
from hinterland.tables.table import Table, Tables, table_in
from hinterland.tables.validation import complaint, unacceptable


class Sheet:
    """A plan table with a row for some pairs of a delay scenario and a thing."""

    def __init__(self, problem: Problem, table: Table, things: Named) -> None:
        self.table = table
        self._problem = problem
        self._things = things
        self._column = column = table.spec.key[1]
        scenario = look_up(table["delay_scenario"], problem.scenario_numbers)
        thing = things.find(table[column])
        self.findings = [
            Finding.at(
                "known-name", table, row, f"The {name.replace('_', ' ')} {quote(table[name][row])} is not in the input."
            )
            for name, numbers in (("delay_scenario", scenario), (column, thing))
            for row in rows_of(numbers < 0)
        ]
        locked = table.spec.column("locked")
        for row in rows_of(unacceptable(locked, table.cells["locked"])):
            self.findings.append(
                Finding.at("known-name", table, row, f"locked: {complaint(locked, table.cells['locked'], row)}.")
            )
        known = np.flatnonzero((scenario >= 0) & (thing >= 0))[::-1]
        # Of two rows for one thing, the one written last here holds: a locked one, and else the table's first.
        known = known[np.argsort(table["locked"][known] == "yes", kind="stable")]
        self.own_row = np.full((len(problem.scenarios), len(things)), NONE)
        self.own_row[scenario[known], thing[known]] = known
        for row in known[self.own_row[scenario[known], thing[known]] != known].tolist():
            message = f"{table[column][row]} has a second row in {table['delay_scenario'][row]}."
            self.findings.append(Finding.at("one-row", table, row, message))
        self.row = np.where(self.own_row == NONE, self.own_row[0], self.own_row)
        """The row that holds, after inheritance."""
        self.is_locked: Bools = np.append(table["locked"] == "yes", False)[self.own_row]
        self.thing = thing

    def spread(self, values: Ints) -> Ints:
        """From a value per row to one per delay scenario and thing."""
        return np.asarray(np.append(values, NONE)[self.row])

    def written(
        self, before: Ints, after: Ints, column: str, cells: Array, *, tidy: bool, wanted: Bools | None = None
    ) -> Table:
        """Rows stay where they are. One that only repeats the base goes, unless it is locked or has a remark.

        `cells` has the new cell for each scenario and thing. `tidy` drops the unlocked rows that cannot be read.
        """
        table = self.table
        has_row = self.own_row != NONE
        is_needed = (after != after[0]) | (False if wanted is None else wanted)
        is_needed[0] |= after[0] != NONE
        is_kept = table["locked"] == "yes"
        is_kept |= ~np.isin(np.arange(len(table)), self.own_row) & (not tidy)
        for name in table.own_columns:
            is_kept[self.own_row[has_row]] |= ~table.cells[name].missing()[self.own_row[has_row]]
        is_kept[self.own_row[has_row & is_needed]] = True
        changed = has_row & ((before != after) | (tidy & ~self.is_locked))
        scenario, thing = np.nonzero(is_needed & ~has_row)
        names = {"delay_scenario": self._problem.scenarios[scenario], self._column: self._things.names[thing]}
        added = Table.of(table.spec, names | {column: cells[scenario, thing]})
        return table.put(self.own_row[changed], {column: Cells(cells[changed])}).take(is_kept).appended(added)


class Plan(Week):
    def __init__(self, problem: Problem, tables: Tables) -> None:
        self.departures = Sheet(problem, table_in(tables, DEPARTURES), problem.trips)
        self.routings = Sheet(problem, table_in(tables, ROUTINGS), problem.orders)
        self.unreadable = [*self.departures.findings, *self.routings.findings]
        self.problem = problem
        super().__init__(problem, Decisions(self.departures.spread(self._slots()), self.routings.spread(self._trips())))

    def _slots(self) -> Ints:
        """A time that is no slot counts as the timetabled one."""
        table = self.departures.table
        problem = self.problem
        cells = table.cells["departure"]
        slots = np.full(len(table), NONE)
        minutes = cells.values.astype(np.int64).tolist()
        for row in rows_of((~cells.missing() | cells.is_unread()) & (self.departures.thing >= 0)):
            own = problem.slots_of(self.departures.thing[row]).tolist()
            slots[row] = own.index(minutes[row]) if minutes[row] in own else 0
            if minutes[row] not in own:
                message = f"{quote(canonical(cells.at(row)))} is not a slot of {table['trip'][row]}."
                self.unreadable.append(Finding.at("slot", table, row, message))
        return slots

    def _trips(self) -> Ints:
        table = self.routings.table
        trips = self.problem.trips.find(table["trip"])
        for row in rows_of((trips < 0) & (table["trip"] != "")):
            self.unreadable.append(
                Finding.at("known-name", table, row, f"The trip {quote(table['trip'][row])} is not in the input.")
            )
        return trips

    def tables_for(
        self, decisions: Decisions, *, tidy: bool = False, wanted: Mapping[str, Bools] = {}
    ) -> dict[str, Table]:
        """This plan's tables, changed to these decisions. `wanted` says, by table, what gets a row in any case."""
        problem = self.problem
        (slot, trip) = decisions
        times = problem.slot_time[problem.first_slot[:-1] + np.maximum(slot, 0)].astype(TIME_TYPE)
        times[slot == NONE] = np.datetime64("NaT")
        names = np.append(problem.trips.names, "")[trip]
        tables = (
            self.departures.written(
                self.decisions.slot, slot, "departure", times, tidy=tidy, wanted=wanted.get(DEPARTURES.name)
            ),
            self.routings.written(
                self.decisions.trip, trip, "trip", names, tidy=tidy, wanted=wanted.get(ROUTINGS.name)
            ),
        )
        return {table.name: table for table in tables}
