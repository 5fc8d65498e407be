"""One of our columns from several of theirs: a date with a clock time, or the parts of a name."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from hinterland.tables.arrays import Bools, texts
from hinterland.tables.cells import Cells
from hinterland.tables.clocks import read_clocks
from hinterland.tables.raw import Broken, Raw, as_text, trimmed
from hinterland.tables.schema import Column
from hinterland.tables.times import END_OF_DAY, YEARS

_ONE_DAY = np.timedelta64(1, "D")


def joined_texts(columns: Sequence[Sequence[Raw]], separator: str) -> list[Raw]:
    """Each row's cells as one text. An error cell among them makes the whole an error."""

    def join(cells: tuple[Raw, ...]) -> Raw:
        text = separator.join(as_text(part) for part in map(trimmed, cells) if part is not None)
        return Broken(text) if any(isinstance(cell, Broken) for cell in cells) else text

    return [join(cells) for cells in zip(*columns, strict=True)]


def with_clocks(column: Column, days: Cells, clocks: Sequence[Raw], *, is_date_shared: bool) -> Cells:
    """The days at these times of day.

    A date without its time is an error, except in a deadline, and in an optional column whose date is
    there for other columns too.
    """
    written = [trimmed(cell) for cell in clocks]
    has_clock = np.array([cell is not None for cell in written], dtype=bool)
    has_day = ~days.missing() | days.is_unread()
    offsets = np.array(read_clocks([_time_of_day(cell) for cell in written]), dtype="timedelta64[m]")
    if is_date_shared and not column.required:
        has_day &= has_clock
    elif column.ends_day:
        offsets[~has_clock] = END_OF_DAY
    moments = days.values.astype("datetime64[D]") + offsets
    wrong = np.flatnonzero(np.isnat(moments) & (has_day | has_clock))
    if not len(wrong):
        return Cells(moments)
    unread = texts([""] * len(moments))
    for row in wrong.tolist():
        day = as_text(days.at(row)).removesuffix("T00:00")
        unread[row] = f"{day} {as_text(written[row]) or '(no time)'}".strip()
    return Cells(moments, unread)


def overnight(earlier: Cells, later: Cells) -> Bools:
    """Where the later of two times on one date lies before the earlier, and so belongs to the next day."""
    found: Bools = (later.values < earlier.values) & (later.values + _ONE_DAY > earlier.values)
    return found


def next_day(cells: Cells, rows: Bools) -> Cells:
    return Cells(np.where(rows, cells.values + _ONE_DAY, cells.values), cells.unread)


def _time_of_day(cell: Raw) -> Raw:
    """A time cell may hide a whole date behind its format."""
    return cell.time() if isinstance(cell, datetime) and cell.year in YEARS else cell
