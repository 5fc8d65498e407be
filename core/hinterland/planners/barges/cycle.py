"""The calendar of a service. Its days count from 1, and the last is followed by the first."""

from dataclasses import dataclass

import numpy as np

from hinterland import limits
from hinterland.planners.horizons import check_highest, check_setting
from hinterland.tables.numbers import read_number
from hinterland.tables.parsing import items_of
from hinterland.tables.settings import Values
from hinterland.tables.table import Tables

_CALENDAR_WEEK_DAYS = 7
_INTERVAL_TOLERANCE = 1e-3
"""As a share of the interval, so that a frequency of 0.3333 a week stands for a third."""


@dataclass(frozen=True)
class Cycle:
    """So many weeks of so many working days, cut into periods for counting a line's stock. Other days do not exist."""

    week_days: int
    weeks: int
    period_days: int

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
        return cls(week_days, weeks, settings["barge_stock_days"] or week_days)

    @property
    def days(self) -> int:
        return self.weeks * self.week_days

    @property
    def periods(self) -> int:
        return self.days // self.period_days

    def period_of(self, day: int) -> int:
        """The stock period of a day, counted from 0."""
        return (day - 1) // self.period_days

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
