"""Periods as people read them: by their dates where those are known, and else by their numbers from 1."""

import numpy as np

from hinterland.planners.depots.problem import Problem
from hinterland.tables.arrays import Array
from hinterland.tables.cells import TIME_TYPE
from hinterland.tables.report import Series, Style


def dates(problem: Problem, heading: str, numbers: Array) -> list[Series]:
    """A column with the starts of the periods with these numbers, or no column if there are no dates.

    A number that is NaN leaves its cell empty.
    """
    if not problem.has_dates:
        return []
    distinct, places = np.unique(numbers, return_inverse=True)
    starts = [None if np.isnan(number) else problem.start_of(int(number) - 1) for number in distinct.tolist()]
    return [Series(heading, np.array(starts, dtype=TIME_TYPE)[places], date_style(problem))]


def when(problem: Problem, event: str, numbers: Array) -> Series:
    """One column for an event such as "Arrives": its dates, or else the numbers under "Arrives in period"."""
    if problem.has_dates:
        return dates(problem, event, numbers)[0]
    return Series(f"{event} in period", numbers, Style.COUNT)


def date_style(problem: Problem) -> Style:
    return Style.DATE if problem.is_daily else Style.TIME


def period_in_words(problem: Problem, period: int) -> str:
    """Such as "period 3 (Wed 6 Jan)", for a period that is counted from 0."""
    start = problem.start_of(period)
    if start is None:
        return f"period {period + 1}"
    time_of_day = "" if problem.is_daily else f" {start:%H:%M}"
    return f"period {period + 1} ({start:%a} {start.day} {start:%b}{time_of_day})"
