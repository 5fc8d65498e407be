"""Times that are typed or pasted without their day or their year, which a moment near them then supplies."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta

import numpy as np

from hinterland.tables.arrays import Ints
from hinterland.tables.cells import Cells
from hinterland.tables.clocks import read_clocks
from hinterland.tables.schema import Column, Kind
from hinterland.tables.table import Table
from hinterland.tables.times import DATE_ORDERS, END_OF_DAY, is_bare_date, read_time_in_year, to_minute

_NEARBY = timedelta(days=31)
"""Within this of the day at hand, 21.12 is as likely to be a date as a time of day."""
_DAY = timedelta(days=1)


def completed(column: Column, cells: Cells, days: Sequence[date], date_order: str) -> Cells:
    """The cells of a time column, with unread texts such as "8:30" and "21.12. 10:00" read near each cell's day."""
    rows = np.flatnonzero(cells.is_unread())
    written = cells.unread_texts()[rows].tolist()
    moments = [
        _moment(column, text, clock, days[row], date_order)
        for row, text, clock in zip(rows.tolist(), written, read_clocks(written), strict=True)
    ]
    is_read = np.array([moment is not None for moment in moments], dtype=bool)
    return cells.put(rows[is_read], Cells.of(Kind.TIME, moments).take(is_read))


def with_times_completed(edited: Table, before: Table, others: Iterable[Table], date_order: str) -> Table:
    """The edited table, with the short times that the edit brought in completed.

    A cell keeps the day that it had. An empty one takes the day of another time in its row, or else the usual day of
    its table or of the `others`. An end that would then lie before its start is on the next day.
    """
    usual: date | None = None
    for column in _time_columns(edited):
        old = _as_before(edited, before, column)
        new = edited.cells[column.name]
        rows = np.flatnonzero(new.is_unread() & new.differs(old))
        if len(rows):
            usual = usual or usual_day([edited, *others])
            days = _days_of(rows, [old, *(edited.cells[other.name] for other in _time_columns(edited))], usual)
            edited = edited.put(rows, {column.name: completed(column, new.take(rows), days, date_order)})
            clocks = read_clocks(new.unread_texts()[rows].tolist())
            is_clock = np.array([clock is not None for clock in clocks])
            edited = _with_ends_after_starts(edited, column, rows[is_clock & old.missing()[rows]])
    return edited


def usual_day(tables: Iterable[Table]) -> date:
    """The day with the most times in the first of these tables that has any, or else today."""
    for table in tables:
        known = [table[column.name][~table.cells[column.name].missing()] for column in _time_columns(table)]
        if any(map(len, known)):
            days, counts = np.unique(np.concatenate(known).astype("datetime64[D]"), return_counts=True)
            day: date = days[np.argmax(counts)].item()
            return day
    return date.today()


def _moment(column: Column, text: str, clock: timedelta | None, day: date, date_order: str) -> datetime | None:
    """None also for a text that may as well be a time of day as a date."""
    midnight = datetime.combine(day, time())
    dated = _nearest_date(text, midnight, date_order)
    if dated is None:
        return None if clock is None else to_minute(midnight + clock)
    moment = to_minute(dated)
    assert moment is not None
    if clock is not None and clock < _DAY:
        return None if abs(moment - midnight) <= _NEARBY else to_minute(midnight + clock)
    return moment + END_OF_DAY if column.ends_day and is_bare_date(dated) else moment


def _nearest_date(text: str, near: datetime, date_order: str) -> date | None:
    """A date without a year, in the year that puts it nearest. It is in the other order only if it must be."""
    for order in (date_order, *DATE_ORDERS):
        readings = (read_time_in_year(text, year, order) for year in (near.year - 1, near.year, near.year + 1))
        distances = {one: abs(moment - near) for one in readings if one and (moment := to_minute(one))}
        if distances:
            return min(distances, key=distances.__getitem__)
    return None


def _time_columns(table: Table) -> list[Column]:
    return [column for column in table.spec.columns if column.kind is Kind.TIME]


def _as_before(edited: Table, before: Table, column: Column) -> Cells:
    """What each row of the edited table held in this column. A new row held nothing."""
    stayed = np.flatnonzero(np.isin(edited.ids, before.ids))
    old = before.cells[column.name].take(np.searchsorted(before.ids, edited.ids[stayed]))
    return Cells.empty(Kind.TIME, len(edited)).put(stayed, old)


def _days_of(rows: Ints, sources: Sequence[Cells], usual: date) -> list[date]:
    """For each row, the day in the first of the sources that has a time there."""
    days = np.full(len(rows), usual, dtype="datetime64[D]")
    for cells in reversed(sources):
        is_known = ~cells.missing()[rows]
        days[is_known] = cells.values[rows[is_known]]
    listed: list[date] = days.tolist()
    return listed


def _with_ends_after_starts(table: Table, column: Column, rows: Ints) -> Table:
    for order in table.spec.orders:
        if order.later == column.name:
            early = rows[table[order.later][rows] < table[order.earlier][rows]]
            table = table.put(early, {column.name: Cells(table[column.name][early] + np.timedelta64(1, "D"))})
    return table
