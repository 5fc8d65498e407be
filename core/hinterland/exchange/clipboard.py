"""Cells that were copied from a spreadsheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from hinterland.errors import HinterlandError
from hinterland.exchange.csv_reading import check_size
from hinterland.exchange.guard import unguarded
from hinterland.exchange.headers import is_value
from hinterland.exchange.quoting import copied_rows, without_dittos
from hinterland.tables.cells import Cells
from hinterland.tables.folding import folded
from hinterland.tables.parsing import Notation, Raw, as_text, parse, parse_own
from hinterland.tables.schema import Column, Kind
from hinterland.tables.spellings import column_named
from hinterland.tables.table import Table
from hinterland.tables.units import units_like


@dataclass(frozen=True)
class Pasted:
    cells: dict[str, Cells]
    count: int


def read_pasted(
    text: str, table: Table, columns: Sequence[Column], usual: Notation, weight_unit: str = "kg"
) -> Pasted | None:
    """Under their headings if the first row has ours, else in these columns from the left.

    A bare number is in its heading's unit. Without headings a weight is in `weight_unit`.
    """
    check_size(text, "\t", "The clipboard")
    rows = [[unguarded(cell) for cell in row] for row in copied_rows(text)]
    while len(rows) > 1 and not any(rows[-1]):
        rows.pop()
    if not rows:
        return None
    headings = [as_text(cell).strip() for cell in rows[0]]
    meanings = [_meaning(heading, table) for heading in headings]
    known = [name for name, _ in meanings]
    units = {column.name: weight_unit for column in columns if column.unit == "kg"}
    if len(rows) > 1 and _is_header(rows[0], known, table):
        names = [
            name or heading or f"Column {n}" for n, (name, heading) in enumerate(zip(known, headings, strict=True), 1)
        ]
        columns = [table.spec.column(name) for name in names]
        rows = rows[1:]
        units = {name: unit for name, unit in meanings if name}
    raw = list(zip_longest(*rows))
    if any(any(cells) for cells in raw[len(columns) :]):
        raise HinterlandError(
            f"You copied {len(raw)} columns, and there is room for {len(columns)} here. "
            "Paste further to the left, or copy the headings too."
        )
    cells = {
        column.name: _cells(column, each, table, usual, units.get(column.name, ""))
        for column, each in zip(columns, raw, strict=False)
    }
    return Pasted(cells, len(rows))


def _meaning(heading: str, table: Table) -> tuple[str | None, str]:
    """The column that a heading names, and its unit if that is not the column's own, as in "Weight (t)"."""
    if name := column_named(heading, table.spec):
        return name, ""
    if heading in table.columns:
        return heading, ""
    for column in table.spec.columns:
        for unit in units_like(column.unit):
            if folded(heading) == folded(column.label + unit):
                return column.name, unit
    return None, ""


def _is_header(row: Sequence[Raw], known: Sequence[str | None], table: Table) -> bool:
    """One heading among foreign ones is enough, unless it could as well be a name, as "Terminal" could."""
    names = [name for name in known if name]
    if 2 * len(names) > len(known):
        return True
    if any(map(is_value, row)):
        return False
    spec = table.spec
    telling = (
        spec.column(name).kind is not Kind.TEXT or (name in spec.key and not len(table.where(**{name: as_text(cell)})))
        for cell, name in zip(row, known, strict=True)
        if name
    )
    return len(set(names)) > 1 or any(telling)


def _cells(column: Column, raw: Sequence[Raw], table: Table, usual: Notation, unit: str) -> Cells:
    filled = without_dittos(raw)
    return parse(column, filled, usual, unit) if column.name in table.spec.by_name else parse_own(column, filled)
