"""One cell of the input as something that a sweep varies, under a name such as "families.max_length_m[North]"."""

import re
from dataclasses import dataclass, replace
from typing import Any, Self

from hinterland.errors import HinterlandError, did_you_mean, quote, unknown
from hinterland.planners.planner import AnyPlanner
from hinterland.tables.cells import canonical
from hinterland.tables.parsing import parse
from hinterland.tables.schema import Column, TableSpec
from hinterland.tables.settings import as_text
from hinterland.tables.shared import LOCATIONS
from hinterland.tables.table import Table, Tables

_NAME = re.compile(r"(?P<column>\w+\.\w+)\[(?P<row>.*)\]")


def changeable(planner: AnyPlanner) -> dict[str, tuple[TableSpec, Column]]:
    """The columns that do not name their row, by "table.column"."""
    return {
        f"{spec.name}.{column.name}": (spec, column)
        for spec in planner.inputs
        if spec is not LOCATIONS
        for column in spec.columns
        if column.name not in spec.key
    }


def row_names(table: Table) -> list[str]:
    """Each row's key in words, such as "Venlo / 3"."""
    keys = zip(*(table.with_defaults().cells[name].to_list() for name in table.spec.key), strict=True)
    return [" / ".join(filter(None, map(canonical, key))) for key in keys]


@dataclass(frozen=True)
class OneCell:
    spec: TableSpec
    declared: Column
    row: str
    """As `row_names` has it."""

    @classmethod
    def named(cls, name: str, planner: AnyPlanner) -> Self | None:
        """None if the name is not of that form."""
        if not (match := _NAME.fullmatch(name)):
            return None
        known = changeable(planner)
        if match["column"] not in known:
            raise unknown("column", match["column"], known)
        return cls(*known[match["column"]], match["row"])

    @property
    def column(self) -> Column:
        """The declaration of its values."""
        name = f"{self.spec.name}.{self.declared.name}[{self.row}]"
        return replace(self.declared, name=name, label=f"{self.row}: {self.declared.label}")

    def row_in(self, tables: Tables) -> int:
        names = row_names(tables[self.spec.name])
        if self.row not in names:
            raise HinterlandError(f"{self.spec.label} has no row {quote(self.row)}{did_you_mean(self.row, names)}.")
        if names.count(self.row) > 1:
            raise HinterlandError(f"{self.spec.label} has several rows for {quote(self.row)}. Join them first.")
        return names.index(self.row)

    def change(self, tables: Tables, value: Any) -> Tables:
        cell = parse(self.declared, [as_text(value)])
        return {self.spec.name: tables[self.spec.name].put([self.row_in(tables)], {self.declared.name: cell})}
