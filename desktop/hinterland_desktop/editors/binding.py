"""What the table editor edits: some rows of a table in the project, with their faults."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hinterland.planners.registry import SPECS
from hinterland.tables.arrays import Ints, among
from hinterland.tables.editing import deletion, renamed, renames_between
from hinterland.tables.parsing import items_of
from hinterland.tables.schema import Column, Value
from hinterland.tables.short_times import with_times_completed
from hinterland.tables.table import FIRST_ROW, Table
from hinterland_desktop import dialogs, formats, weights
from hinterland_desktop.editors.fields import date_order
from hinterland_desktop.session.assumed_cells import Cell
from hinterland_desktop.session.session import Session

Marks = Mapping[tuple[int, str | None], str]
"""Messages by row and column; None is the whole row."""


@dataclass(frozen=True)
class Scope:
    """The rows whose column holds one of these names. New rows get the first."""

    column: str
    names: tuple[Any, ...]
    hidden: tuple[str, ...] = field(default=())
    """Columns that need not be shown."""


class Binding:
    def __init__(self, session: Session, name: str) -> None:
        self.session = session
        self.name = name
        self.scope: Scope | None = None

    @property
    def table(self) -> Table:
        return self.session.document.table(self.name)

    def rows(self, table: Table) -> Ints:
        return (
            np.flatnonzero(among(table[self.scope.column], self.scope.names)) if self.scope else np.arange(len(table))
        )

    def columns(self, table: Table) -> list[str]:
        return [name for name in table.columns if not self.scope or name not in self.scope.hidden]

    def presets(self, table: Table) -> dict[str, Value]:
        return {self.scope.column: self.scope.names[0]} if self.scope and self.scope.names else {}

    def when_empty(self, table: Table, row: int, column: Column) -> Value:
        """What an empty cell stands for, in the unit that is shown. It appears in grey."""
        return weights.shown_column(column).default

    def marks(self) -> Marks:
        assessment = self.session.assessment
        marks = dict[tuple[int, str | None], str]()
        for finding in assessment.violations:
            if finding.table == self.name and finding.row:
                marks[finding.row - FIRST_ROW, None] = finding.message
        for fault in assessment.faults:
            if fault.table == self.name and fault.row:
                marks[fault.row - FIRST_ROW, fault.column] = weights.message(fault, assessment.inputs)
        return marks

    def assumed(self) -> Mapping[Cell, str]:
        """The assumed cells, with the reasons."""
        return self.session.document.assumed(self.name)

    def confirm(self, cells: Collection[Cell]) -> None:
        self.session.document.confirm({self.name: cells})

    def suggestions(self, column: Column) -> list[str]:
        """The names to offer in a drop-down."""
        document = self.session.document
        names = set[str]()
        if column.refers_to:
            names |= set(document.table(column.refers_to.table)[column.refers_to.column].tolist())
        if column.refers_to and not column.refers_to.strict:
            names |= set(self.table[column.name].tolist())
        if column.suggests:
            lists = set(document.table(column.suggests.table)[column.suggests.column].tolist())
            names |= {item for listed in lists for item in items_of(listed)}
        return sorted(names - {""}, key=str.casefold)

    def neighbours(self) -> list[Table]:
        """The tables that tell the day of a time if this one does not."""
        document = self.session.document
        return [document.table(spec.name) for spec in document.planner.inputs]

    def commit(self, label: str, table: Table) -> None:
        document = self.session.document
        table = with_times_completed(table, document.table(self.name), self.neighbours(), date_order())
        renames = renames_between(document.table(self.name), table, SPECS.values())
        document.edit(label, renamed({**document.tables, self.name: table}, renames), renames)
        for rename in renames:
            if (selected := self.session.selection[rename.table]) in rename.names:
                self.session.selection.choose(rename.table, rename.names[selected])

    def delete(self, rows: Ints) -> None:
        """After asking, if other rows depend on these."""
        document = self.session.document
        table = self.table
        outcome = deletion(document.tables, self.name, rows)
        tables = outcome.tables
        what = f"{formats.counted(len(rows), 'row')} of {table.spec.label}"
        if outcome.deleted or outcome.cleared:
            lines = [f"{SPECS[name].label}: {formats.counted(count, 'row')}" for name, count in outcome.deleted.items()]
            lines += [
                f"{SPECS[name].label}: {formats.counted(count, 'cell')} to empty"
                for name, count in outcome.cleared.items()
            ]
            changed_inputs = [name for name in (*outcome.deleted, *outcome.cleared) if not SPECS[name].in_plan]
            lines += [
                "",
                "Nothing else is deleted." if changed_inputs else "That is only in the plan. All other input stays.",
            ]
            everything = "Delete these too"
            only = "Delete only this"
            answer = dialogs.choose(f"Other data depends on {what}:\n\n" + "\n".join(lines), everything, only)
            if answer is None:
                return
            tables = tables if answer == everything else {self.name: table.without(rows)}
        document.edit(f"Delete {what}", tables)
