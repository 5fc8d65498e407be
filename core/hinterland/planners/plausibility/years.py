"""Dates whose year was probably mistyped or misread."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from hinterland.planners.plausibility.findings import one_warning
from hinterland.planners.verdict import Finding
from hinterland.tables.arrays import Array
from hinterland.tables.schema import Column, Kind
from hinterland.tables.table import Table, Tables

_DAY_TYPE = np.dtype("datetime64[D]")
_YEAR = np.timedelta64(365, "D")
_MOST_YEARS_BACK = 20
_LONGEST_PAUSE = np.timedelta64(300, "D")
"""Without any date. It is less than a year, so that last year's number typed in January stands out."""


def year_warnings(tables: Tables) -> Iterator[Finding]:
    columns = [
        (table, column, table[column.name].astype(_DAY_TYPE))
        for table in tables.values()
        for column in table.spec.columns
        if column.kind is Kind.TIME
    ]
    today = np.datetime64("today")
    long_ago = today - _MOST_YEARS_BACK * _YEAR
    for table, column, days in columns:
        yield from one_warning("year", table, days < long_ago, partial(_long_ago, column, days))

    recent = [days[days >= long_ago] for _, _, days in columns]
    if not any(map(len, recent)):
        return
    first, last = _main_period(np.concatenate(recent), today)
    for table, column, days in columns:
        astray = (days >= long_ago) & ((days < first) | (days > last))
        yield from one_warning("year", table, astray, partial(_astray, table, column, first, last))


def in_round_terms(span: np.timedelta64) -> str:
    """A long time in round terms, such as "45 years" or "40 days"."""
    if span < _LONGEST_PAUSE:
        return f"{span // np.timedelta64(1, 'D')} days"
    years = round(span / _YEAR)
    return "a year" if years == 1 else f"{years:,} years"


def _main_period(days: Array, today: np.datetime64) -> tuple[np.datetime64, np.datetime64]:
    """The first and last day of the run without a long pause that has the most dates; of equals, the nearest."""
    days = np.sort(days)
    runs = np.split(days, np.flatnonzero(np.diff(days) > _LONGEST_PAUSE) + 1)
    main = max(runs, key=lambda run: (len(run), -abs(run[0] - today)))
    return main[0], main[-1]


def _long_ago(column: Column, days: Array, row: int) -> str:
    return (
        f"{column.label} is {days[row]}, which is over {_MOST_YEARS_BACK} years ago. "
        "The year is probably mistyped, or the day was read as the year in a date with two digits for each."
    )


def _astray(table: Table, column: Column, first: np.datetime64, last: np.datetime64, row: int) -> str:
    day = table[column.name][row].astype(_DAY_TYPE)
    distance = f"{in_round_terms(first - day)} before" if day < first else f"{in_round_terms(day - last)} after"
    period = f"are on {first}" if first == last else f"run from {first} to {last}"
    return f"{column.label} is {day}, {distance} the other dates, which {period}. The year is probably wrong."
