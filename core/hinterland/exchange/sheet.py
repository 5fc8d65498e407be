"""A grid with its header found: columns under headings, and the numbers of their rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import zip_longest

import numpy as np

from hinterland import limits
from hinterland.errors import BadInput, Fault, quote
from hinterland.exchange.asides import asides
from hinterland.exchange.grid import Grid
from hinterland.exchange.headers import Header, header_of
from hinterland.exchange.quoting import without_dittos
from hinterland.tables.arrays import Ints
from hinterland.tables.editing import fresh_name
from hinterland.tables.raw import Quantity, Raw, as_text, trimmed
from hinterland.tables.schema import TableSpec
from hinterland.tables.spellings import column_named
from hinterland.tables.times import DATE_ORDERS, read_time

_MOST_ROWS_TO_NAME = 8


@dataclass(frozen=True, eq=False)
class Sheet:
    grid: Grid
    columns: dict[str, Sequence[Raw]]
    """By heading. A column with cells but no heading is named by its place, and a repeated heading numbered."""
    numbers: Ints
    notes: tuple[str, ...] = ()
    """What the user should know of how the layout was read, such as the rows that were left out."""


def sheet_of(grid: Grid, spec: TableSpec, expected: Sequence[str] = ()) -> Sheet:
    """Titles, empty rows, totals and footers are passed over. `expected` are foreign headings to look for too."""
    header = header_of(grid, spec, expected)
    numbers, left_out = _data_rows(grid, header)
    if grid.delimiter:
        _refuse_overlong_rows(grid, spec, len(header.headings), numbers)
    body = [grid.rows[number - 1] for number in numbers]
    limits.CELLS.check(len(body) * max(map(len, [header.headings, *body])), grid.source)

    columns: dict[str, list[Raw]] = {}
    headings: dict[int, str] = {}
    for place, (heading, *cells) in enumerate(zip_longest(header.headings, *body)):
        if heading or _has_content(cells):
            headings[place] = fresh_name(str(heading or f"Column {place + 1}"), columns)
            columns[headings[place]] = cells
            limits.COLUMNS.check(len(columns), grid.source)
    _refuse_twins(grid, spec, header)
    notes = [
        *(
            f"{'each of ' if len(rows) > 1 else ''}{_listed(rows)} {why}, and was left out"
            for why, rows in left_out.items()
        ),
        *_on_hidden(grid, numbers),
        *_spread_merged(grid, columns, headings, numbers),
        *_fill_dittos(columns),
        *_on_currencies(grid, headings),
    ]
    return Sheet(grid, dict(columns), np.array(numbers, dtype=np.int64), tuple(notes))


def _data_rows(grid: Grid, header: Header) -> tuple[list[int], dict[str, list[int]]]:
    """The numbers of the rows that hold data, and those of the other filled rows by what they are."""
    below = enumerate(grid.rows[header.rows.stop :], start=header.rows.stop + 1)
    numbers = [number for number, row in below if _has_content(row)]
    found = asides(grid.rows[header.rows.start : header.rows.stop], [grid.rows[n - 1] for n in numbers], numbers)
    left_out: dict[str, list[int]] = {}
    for place in sorted(found):
        left_out.setdefault(found[place], []).append(numbers[place])
    return [number for place, number in enumerate(numbers) if place not in found], left_out


def _on_hidden(grid: Grid, numbers: Sequence[int]) -> Iterator[str]:
    if grid.is_hidden:
        yield "this sheet is hidden, and was read too"
    if grid.hidden_rows and (hidden := [number for number in numbers if number - 1 in grid.hidden_rows]):
        count = "1 hidden row was" if len(hidden) == 1 else f"{len(hidden):,} hidden rows were"
        yield f"{count} read too ({_listed(hidden)})"


def _spread_merged(
    grid: Grid, columns: Mapping[str, list[Raw]], headings: Mapping[int, str], numbers: Sequence[int]
) -> list[str]:
    """Give a date that is merged across to all its columns. Return what to say of merged cells, once per column."""
    places = {number - 1: place for place, number in enumerate(numbers)} if grid.merged else {}
    notes: dict[tuple[str, str], str] = {}
    for block in grid.merged:
        if block.rows.start not in places or block.columns.start not in headings:
            continue
        heading, *others = (name for column, name in headings.items() if column in block.columns)
        value = columns[heading][places[block.rows.start]]
        rows = [places[row] for row in block.rows[: len(grid.rows)] if row in places]
        cell = f"the cell in row {block.rows.start + 1} of {quote(heading)} is merged"
        if len(rows) > 1 and isinstance(value, int | float | Quantity):
            notes.setdefault((heading, "down"), f"{cell} over {len(rows)} rows, and its number counts in each of them")
        if others and trimmed(value) is not None:
            is_moment = isinstance(value, date) or read_time(as_text(value), DATE_ORDERS[0]) is not None
            for other in others if is_moment else ():
                for row in rows:
                    columns[other][row] = value
            fate = "counts there too" if is_moment else "leaves that empty"
            notes.setdefault((heading, "across"), f"{cell} across {', '.join(map(quote, others))}, and {fate}")
    return list(notes.values())


def _fill_dittos(columns: Mapping[str, list[Raw]]) -> list[str]:
    """Put the value above in place of each ditto mark. Return what to say of it."""
    notes = []
    for heading, cells in columns.items():
        if (filled := without_dittos(cells)) is not cells and filled != cells:
            cells[:] = filled
            notes.append(f"a ditto mark in {quote(heading)} stands for the value above it")
    return notes


def _on_currencies(grid: Grid, headings: Mapping[int, str]) -> Iterator[str]:
    for column, currencies in grid.currencies.items():
        if len(currencies) > 1 and column in headings:
            mixed = " and ".join(sorted(currencies))
            yield f"{quote(headings[column])} mixes the currencies {mixed}. The amounts were not converted"


def _listed(numbers: Sequence[int]) -> str:
    named = ", ".join(map(str, numbers[:_MOST_ROWS_TO_NAME]))
    more = f" and {len(numbers) - _MOST_ROWS_TO_NAME:,} more" if len(numbers) > _MOST_ROWS_TO_NAME else ""
    return f"row {named}" if len(numbers) == 1 else f"rows {named}{more}"


def _has_content(cells: Sequence[Raw]) -> bool:
    for cell in cells:  # noqa: SIM110  This runs for every row, and a generator would double the time.
        if trimmed(cell) is not None:
            return True
    return False


def _refuse_twins(grid: Grid, spec: TableSpec, header: Header) -> None:
    places: dict[str, int] = {}
    for place, heading in enumerate(header.headings, start=1):
        if (name := column_named(heading, spec)) and places.setdefault(name, place) != place:
            message = f"stands twice in the header, as columns {places[name]} and {place}; expected it once"
            raise BadInput([Fault(spec.name, message, grid.source, header.rows.stop, name)])


def _refuse_overlong_rows(grid: Grid, spec: TableSpec, width: int, numbers: list[int]) -> None:
    """In a text file, a cell too many means that a value was cut in two, and all after it have shifted."""
    expected = f"expected {width} as in the header, and quotes round any value with a {grid.delimiter!r}"
    faults = []
    for number in numbers:
        row = grid.rows[number - 1]
        if len(row) > width and _has_content(row[width:]):
            faults.append(Fault(spec.name, f"has {len(row)} cells; {expected}", grid.source, number))
    if faults:
        raise BadInput(faults)
