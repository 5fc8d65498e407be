"""The calendar of a service. Its days count from 1, and the last is followed by the first."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import cached_property

import numpy as np

from hinterland import limits
from hinterland.planners.horizons import check_highest, check_setting
from hinterland.tables.numbers import read_number
from hinterland.tables.parsing import items_of
from hinterland.tables.settings import Values
from hinterland.tables.table import Tables

_CALENDAR_WEEK_DAYS = 7
_DAY = timedelta(days=1)
_INTERVAL_TOLERANCE = 1e-3
"""As a share of the interval, so that a frequency of 0.3333 a week stands for a third."""


@dataclass(frozen=True)
class Cycle:
    """So many weeks of so many working days, cut into periods for counting a line's stock. Other days do not exist.

    With a `first_date`, each week begins on the weekday of that date, and its working days come first.
    """

    week_days: int
    weeks: int
    period_days: int
    first_date: datetime | None = None
    now: datetime | None = None

    @classmethod
    def of(cls, settings: Values, tables: Tables) -> "Cycle":
        orders = tables["barge_demand"]
        week_days = settings["barge_week_days"]
        weeks = settings["barge_weeks"] or int(np.nanmax([1, *orders["week"]]))
        # A cycle that is too long is blamed on the cell that is most likely to be wrong.
        if week_days > weeks and week_days > _CALENDAR_WEEK_DAYS:
            check_setting(limits.CYCLE_DAYS, week_days * weeks, tables["settings"], "barge_week_days")
        elif settings["barge_weeks"]:
            check_setting(limits.CYCLE_DAYS, week_days * weeks, tables["settings"], "barge_weeks")
        else:
            check_highest(limits.CYCLE_DAYS, week_days * weeks, [orders], "week")
        first = settings["barge_first_date"]
        midnight = datetime.combine(first, time()) if first else None
        return cls(week_days, weeks, settings["barge_stock_days"] or week_days, midnight, settings["barge_now"])

    @property
    def days(self) -> int:
        return self.weeks * self.week_days

    @property
    def periods(self) -> int:
        return self.days // self.period_days

    def period_of(self, day: int) -> int:
        """The stock period of a day, counted from 0."""
        return (day - 1) // self.period_days

    @property
    def _week(self) -> timedelta:
        return max(self.week_days, _CALENDAR_WEEK_DAYS) * _DAY

    def date_of(self, day: int) -> datetime | None:
        """The midnight at which a day begins, if days have dates. Days beyond the last are those of the next cycle."""
        if self.first_date is None:
            return None
        weeks, days = divmod(day - 1, self.week_days)
        try:
            return self.first_date + weeks * self._week + days * _DAY
        except OverflowError:
            return None

    def day_words(self, day: int) -> str:
        """As "Wed 6 Jan", or without dates as "day 3"."""
        date = self.date_of(day)
        return f"{date:%a} {date.day} {date:%b}" if date else f"day {day}"

    @property
    def days_until_now(self) -> float | None:
        """The working days from the start of day 1 until now, if there is a now."""
        if self.first_date is None or self.now is None:
            return None
        weeks, rest = divmod(self.now - self.first_date, self._week)
        return min(max(0.0, weeks * self.week_days + min(rest / _DAY, self.week_days)), self.days)

    @cached_property
    def first_open_day(self) -> int:
        """The first day that did not end before now. The roundtrips and trucks of all earlier days have left."""
        now = self.now
        if now is None:
            return 1
        dates = map(self.date_of, range(1, self.days + 1))
        return 1 + sum(date is not None and now - date > _DAY for date in dates)

    @property
    def past_periods(self) -> int:
        """How many stock periods ended before now."""
        return self.period_of(self.first_open_day)

    def interval(self, per_week: float | None) -> int | None:
        """The days between departures; None unless they are whole and divide the cycle."""
        if not per_week or per_week < 0:
            return None
        exact = self.week_days / per_week
        if exact > self.days + 1:  # It may even be infinite, which cannot be rounded.
            return None
        days = round(exact)
        is_whole = abs(days - exact) < _INTERVAL_TOLERANCE * days
        return days if is_whole and self.days % days == 0 else None


def frequencies_in(listed: str) -> list[float | None]:
    """The numbers in a cell such as 0,5/1. An item that is no number gives None."""
    return [read_number(item.replace(",", "."), ".") for item in items_of(listed)]
