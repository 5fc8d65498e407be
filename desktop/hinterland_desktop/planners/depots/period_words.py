"""Periods in the window: by their dates where those are known, as the user's locale writes them."""

from hinterland.planners.depots.problem import Problem
from hinterland_desktop import formats


def period_words(problem: Problem, period: int) -> str:
    """Such as "Wed 6 Jan (period 3)" or "Period 3", for a period that is counted from 0.

    The number stays, since the tables know periods by it.
    """
    start = problem.start_of(int(period))
    if start is None:
        return f"Period {period + 1}"
    return f"{formats.moment(start, 'ddd d MMM' if problem.is_daily else 'ddd d MMM HH:mm')} (period {period + 1})"


def all_period_words(problem: Problem) -> list[str]:
    """Even a problem without flows has a first period to show."""
    return [period_words(problem, period) for period in range(max(problem.network.periods, 1))]


def brief_period_words(problem: Problem) -> list[str]:
    """For an axis: of each period its date, such as "6 Jan" or "6 Jan 12:00", or else its number."""
    pattern = "d MMM" if problem.is_daily else "d MMM HH:mm"
    starts = map(problem.start_of, range(problem.network.periods))
    return [formats.moment(start, pattern) if start else str(number) for number, start in enumerate(starts, start=1)]
