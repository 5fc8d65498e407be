"""Cells that were copied from a spreadsheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from hinterland.errors import HinterlandError
from hinterland.exchange.csv_reading import split_rows
from hinterland.exchange.names import column_named
from hinterland.tables.cells import Cells
from hinterland.tables.parsing import Notation, as_text, parse
from hinterland.tables.schema import Column
from hinterland.tables.table import Table


@dataclass(frozen=True)
class Pasted:
    cells: dict[str, Cells]
    count: int


def read_pasted(text: str, table: Table, columns: Sequence[Column], usual: Notation) -> Pasted | None:
    """Under their headings if the first row has ours, else in these columns from the left."""
    rows = [row or [""] for row in split_rows(text, "\t", "The clipboard")]
    while len(rows) > 1 and not any(rows[-1]):
        rows.pop()
    if not rows:
        return None
    headings = [as_text(cell).strip() for cell in rows[0]]
    known = [
        column_named(heading, table.spec) or (heading if heading in table.columns else None) for heading in headings
    ]
    if len(rows) > 1 and 2 * sum(map(bool, known)) > len(known):
        names = [
            name or heading or f"Column {n}" for n, (name, heading) in enumerate(zip(known, headings, strict=True), 1)
        ]
        columns, rows = [table.spec.column(name) for name in names], rows[1:]
    raw = list(zip_longest(*rows))
    if any(any(cells) for cells in raw[len(columns) :]):
        raise HinterlandError(
            f"You copied {len(raw)} columns, and there is room for {len(columns)} here. "
            "Paste further to the left, or copy the headings too."
        )
    cells = {column.name: parse(column, cells, usual) for column, cells in zip(columns, raw, strict=False)}
    return Pasted(cells, len(rows))
