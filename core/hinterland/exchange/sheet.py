"""A grid with its header found: columns under headings, and the numbers of their rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from hinterland import limits
from hinterland.errors import BadInput, Fault
from hinterland.exchange.grid import Grid
from hinterland.exchange.names import column_named, folded
from hinterland.tables.arrays import Ints
from hinterland.tables.editing import fresh_name
from hinterland.tables.numbers import DECIMAL_MARKS
from hinterland.tables.parsing import ColumnReader, Raw, as_text, trimmed
from hinterland.tables.schema import Column, Kind, TableSpec

_DEEPEST_HEADER = 30
_TOTAL_WORDS = {"total", "totals", "grandtotal", "sum", "totaal", "summe", "gesamt", "ergebnis", "totale"}


@dataclass(frozen=True, eq=False)
class Sheet:
    grid: Grid
    columns: dict[str, Sequence[Raw]]
    """By heading. A column with cells but no heading is named by its place, and a repeated heading numbered."""
    numbers: Ints
    notes: tuple[str, ...] = ()
    """What the user should know of how the layout was read, such as the rows that were left out."""


def sheet_of(grid: Grid, spec: TableSpec, expected: Sequence[str] = ()) -> Sheet:
    """Titles above the header and empty rows are passed over. `expected` are foreign headings to look for too."""
    top = _header_row(grid, spec, {folded(heading) for heading in expected})
    header = [as_text(trimmed(cell)) for cell in grid.rows[top]] if grid.rows else []
    numbers = [number for number, row in enumerate(grid.rows[top + 1 :], start=top + 2) if _has_content(row)]
    body = [grid.rows[number - 1] for number in numbers]
    total_row = None
    if _ends_in_totals(body):
        total_row, body = numbers.pop(), body[:-1]
    if grid.delimiter:
        _refuse_overlong_rows(grid, spec, len(header), numbers)
    limits.CELLS.check(len(body) * max(map(len, [header, *body])), grid.source)

    columns: dict[str, Sequence[Raw]] = {}
    ours: dict[str, str] = {}
    for place, (first, *cells) in enumerate(zip_longest(header, *body), start=1):
        heading = as_text(first)
        if (name := column_named(heading, spec)) and ours.setdefault(name, str(place)) != str(place):
            message = f"stands twice in the header, as columns {ours[name]} and {place}; expected it once"
            raise BadInput([Fault(spec.name, message, grid.source, top + 1, name)])
        if heading or _has_content(cells):
            columns[fresh_name(heading or f"Column {place}", columns)] = cells
            limits.COLUMNS.check(len(columns), grid.source)
    return Sheet(
        grid,
        columns,
        np.array(numbers, dtype=np.int64),
        (f"row {total_row} only adds up the others, and was left out",) if total_row else (),
    )


def _ends_in_totals(body: Sequence[Sequence[Raw]]) -> bool:
    """The word alone proves nothing, since a customer may be called Total: the figures must be the sums."""
    filled = [place for place, cell in enumerate(body[-1]) if trimmed(cell) is not None] if len(body) > 2 else []
    if len(filled) < 2 or folded(as_text(body[-1][filled[0]])) not in _TOTAL_WORDS:
        return False
    for place in filled[1:]:
        reader = ColumnReader(Column("", "", "", Kind.NUMBER), [row[place] for row in body if place < len(row)])
        readings = (reader.cells(mark).values for mark in DECIMAL_MARKS)
        if not any(np.isclose(np.nansum(values[:-1]), values[-1], rtol=1e-3) for values in readings):
            return False
    return True


def _has_content(cells: Sequence[Raw]) -> bool:
    for cell in cells:  # noqa: SIM110  This runs for every row, and a generator would double the time.
        if trimmed(cell) is not None:
            return True
    return False


def _header_row(grid: Grid, spec: TableSpec, expected: set[str]) -> int:
    """The first row with the most known headings; if none has any, the first that is about as full as the fullest."""
    rows = [[as_text(cell) for cell in row if trimmed(cell) is not None] for row in grid.rows[:_DEEPEST_HEADER]]
    fullest = max(map(len, rows), default=0)
    known = [
        len({column_named(cell, spec) or folded(cell) for cell in row} & (expected | spec.by_name.keys()))
        for row in rows
    ]
    is_full = [len(row) > 0.6 * fullest for row in rows]
    # A title can be one of our words, such as "Family", so one known word does not outweigh a full row.
    return max(
        range(len(rows)), key=lambda top: (known[top] if known[top] > 1 or is_full[top] else 0, is_full[top]), default=0
    )


def _refuse_overlong_rows(grid: Grid, spec: TableSpec, width: int, numbers: list[int]) -> None:
    """In a text file, a cell too many means that a value was cut in two, and all after it have shifted."""
    expected = f"expected {width} as in the header, and quotes round any value with a {grid.delimiter!r}"
    faults = [
        Fault(
            spec.name,
            f"has {len(row)} cells; {expected}",
            grid.source,
            number,
        )
        for number in numbers
        if len(row := grid.rows[number - 1]) > width and _has_content(row[width:])
    ]
    if faults:
        raise BadInput(faults)
