"""A table: immutable column arrays under a declaration."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from hashlib import sha256
from typing import Any, Self

import numpy as np

from hinterland.errors import Fault
from hinterland.tables.arrays import Array, Bools, Ints
from hinterland.tables.cells import Cells
from hinterland.tables.schema import TableSpec, Value

FIRST_ROW = 2
"""The spreadsheet row under the header."""


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """Rows of one table. It never changes: every operation returns a new table.

    Public are `len(table)`, `table.columns`, `table[column]`, `table.rows()` and `==`.
    """

    spec: TableSpec
    cells: Mapping[str, Cells]
    """Every declared column, then the user's own."""
    ids: Ints
    """Rising numbers that stay with their rows through edits."""
    source: str = ""
    """The file and sheet it was read from. While this is set, `ids` are the row numbers there."""
    absent: frozenset[str] = field(default_factory=frozenset)
    """The declared columns that the source did not have."""

    @classmethod
    def of(cls, spec: TableSpec, columns: Mapping[str, Cells | Sequence[Value] | Array]) -> Self:
        """A table from columns of equal length; declared columns that are not given are empty."""
        count = len(next(iter(columns.values()), ()))
        cells = {column.name: Cells.empty(column.kind, count) for column in spec.columns}
        for name, given in columns.items():
            cells[name] = given if isinstance(given, Cells) else Cells.of(spec.column(name).kind, given)
        return cls(spec, cells, np.arange(count) + FIRST_ROW)

    @classmethod
    def from_rows(cls, spec: TableSpec, rows: Iterable[Mapping[str, Value]]) -> Self:
        listed = list(rows)
        names = dict.fromkeys(name for row in listed for name in row)
        return cls.of(spec, {name: [row.get(name) for row in listed] for name in names})

    @property
    def name(self) -> str:
        return self.spec.name

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(self.cells)

    @property
    def own_columns(self) -> tuple[str, ...]:
        return self.columns[len(self.spec.columns) :]

    def __len__(self) -> int:
        return len(self.ids)

    def __repr__(self) -> str:
        return f"<Table {self.name}, {len(self)} rows>"

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Table)
            and (self.name, len(self), self.columns) == (other.name, len(other), other.columns)
            and not any(cells.differs(other.cells[name]).any() for name, cells in self.cells.items())
        )

    def __getitem__(self, column: str) -> Array:
        """A column as a read-only array, with its default where a cell is empty."""
        cells = self.cells[column]
        declared = self.spec.column(column)
        if declared.default is None:
            return cells.values
        missing = cells.missing()
        if not missing.any():
            return cells.values
        return cells.put(np.flatnonzero(missing), Cells.of(declared.kind, [declared.default])).values

    def rows(self) -> Iterator[dict[str, Value]]:
        """Each row as a dictionary, with None where a cell is empty."""
        for values in zip(*(cells.to_list() for cells in self.cells.values()), strict=True):
            yield dict(zip(self.cells, values, strict=True))

    def keys(self) -> list[object]:
        """Each row's key, as something to hash and compare."""
        columns = [self[name] for name in self.spec.key]
        parts = [(np.nan_to_num(c, nan=-np.inf) if c.dtype.kind == "f" else c).tolist() for c in columns]
        return parts[0] if len(parts) == 1 else list(zip(*parts, strict=True))

    def where(self, **values: Value) -> Ints:
        """The rows that hold these values."""
        found = np.ones(len(self), dtype=bool)
        for name, value in values.items():
            found &= self[name] == value
        return np.flatnonzero(found)

    def name_of(self, row: int) -> str:
        """What views know a row by: its name, or else its id."""
        return str(self[self.spec.key[0]][row] if self.spec.is_named else self.ids[row])

    def row_named(self, name: str) -> int | None:
        found = (
            self.where(**{self.spec.key[0]: name})
            if self.spec.is_named
            else np.flatnonzero(self.ids.astype(str) == name)
        )
        return int(found[0]) if len(found) else None

    def names(self) -> list[str]:
        """`name_of` for every row."""
        return list(map(str, (self[self.spec.key[0]] if self.spec.is_named else self.ids).tolist()))

    def rows_named(self, names: Sequence[str]) -> list[int]:
        """In the order of the names. Those that no row has are left out."""
        if len(names) <= 1:
            return [row for name in names if (row := self.row_named(name)) is not None]
        rows = {name: row for row, name in enumerate(self.names())}
        return [rows[name] for name in names if name in rows]

    def take(self, rows: Ints | Bools) -> "Table":
        """Only these rows, which must be in rising order."""
        cells = {name: cells.take(rows) for name, cells in self.cells.items()}
        return replace(self, cells=cells, ids=self.ids[rows])

    def without(self, rows: Ints | Sequence[int]) -> "Table":
        kept = np.ones(len(self), dtype=bool)
        kept[np.asarray(rows, dtype=np.int64)] = False
        return self.take(kept)

    def put(self, rows: Ints | Sequence[int], values: Mapping[str, Cells | Value]) -> "Table":
        """A copy with new contents in some rows and columns. A single value fills all those rows."""
        cells = dict(self.widened(values).cells)
        for name, new in values.items():
            given = new if isinstance(new, Cells) else Cells.of(self.spec.column(name).kind, [new])
            cells[name] = cells[name].put(np.asarray(rows, dtype=np.int64), given)
        return Table(self.spec, cells, self.ids)

    def widened(self, columns: Iterable[str]) -> "Table":
        """The table with empty columns for those of these names that it lacks."""
        new = [name for name in columns if name not in self.cells]
        added = {name: Cells.empty(self.spec.column(name).kind, len(self)) for name in new}
        return replace(self, cells={**self.cells, **added})

    def appended(self, other: "Table") -> "Table":
        top = self.widened(other.columns)
        bottom = other.widened(self.columns)
        cells = {name: Cells.joined([cells, bottom.cells[name]]) for name, cells in top.cells.items()}
        first = self.ids[-1] + 1 if len(self) else FIRST_ROW
        return Table(self.spec, cells, np.concatenate([self.ids, first + np.arange(len(other))]))

    def with_row(self, **values: Value) -> "Table":
        return self.appended(Table.from_rows(self.spec, [values]))

    def with_derived(self, **columns: Array) -> "Table":
        """The table as it is exported."""
        derived = {
            name: Cells(values.astype(np.float64 if values.dtype.kind in "iu" else values.dtype))
            for name, values in columns.items()
        }
        return Table(self.spec, {**self.with_defaults().cells, **derived}, self.ids)

    def with_defaults(self) -> "Table":
        """The table with every default written out."""
        return replace(self, cells={name: Cells(self[name], c.unread) for name, c in self.cells.items()})

    def numbered(self) -> "Table":
        """A copy whose rows keep their present numbers in messages, even after `take`."""
        return self if self.source else replace(self, ids=np.arange(len(self)) + FIRST_ROW, source=f"table {self.name}")

    def row_number(self, row: int) -> int:
        """The number by which a person finds this row."""
        return int(self.ids[row] if self.source else row + FIRST_ROW)

    def fault(self, row: int | None, column: str | None, message: str) -> Fault:
        return Fault(self.name, message, self.source, None if row is None else self.row_number(row), column)


Tables = Mapping[str, Table]


def table_in(tables: Tables, spec: TableSpec) -> Table:
    """The table, or an empty one if it is absent."""
    return tables[spec.name] if spec.name in tables else Table.of(spec, {})


def tables_from(specs: Iterable[TableSpec], rows: Mapping[str, Iterable[Mapping[str, Any]]]) -> dict[str, Table]:
    """A table per declaration; empty where no rows are given."""
    return {spec.name: Table.from_rows(spec, rows.get(spec.name, ())) for spec in specs}


def fingerprint(tables: Iterable[Table]) -> str:
    """A digest of the declared columns. An empty column counts as absent, so that a column added in a
    later version leaves the digests in old projects valid."""
    digest = sha256()
    for table in tables:
        for column in table.spec.columns:
            cells = table.cells[column.name]
            missing = cells.missing()
            if not missing.all():
                digest.update(f"\n{table.name}.{column.name}:{len(table)}\n".encode() + missing.tobytes())
                given = cells.values[~missing]
                digest.update("\0".join(given.tolist()).encode() if given.dtype == object else given.tobytes())
    return digest.hexdigest()[:32]
