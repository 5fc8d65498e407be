"""The dates of the week's days, and which of them have happened."""

from datetime import datetime, timedelta
from math import ceil

import numpy as np

from hinterland.tables.arrays import Array

_DAY = timedelta(days=1)


class Calendar:
    """Days count from 0. Each begins at the first one's time of day, which is when its moves leave.

    `first_open_day` is the first that has not begun before now, and so also the number of days that have happened.
    """

    def __init__(self, days: int, start: datetime | None, now: datetime | None) -> None:
        self.days = days
        self.start = start
        self.first_open_day = 0
        if start is not None and now is not None:
            self.first_open_day = min(max(0, ceil((now - start) / _DAY)), days)

    def has_happened(self, day: int) -> bool:
        return day < self.first_open_day

    def start_of(self, day: int) -> datetime | None:
        """None if the week has no dates, or no such day."""
        return self.start + day * _DAY if self.start is not None and 0 <= day < self.days else None

    def dates(self, days: Array) -> Array:
        """The midnights of these days of a week that has dates."""
        dates: Array = np.datetime64(self.start, "D") + days.astype("timedelta64[D]")
        return dates.astype("datetime64[m]")

    def date_words(self, day: int) -> str:
        """As in "Wed 6 Jan". Empty if the day has no date."""
        start = self.start_of(day)
        return f"{start:%a} {start.day} {start:%b}" if start else ""

    def words(self, day: int) -> str:
        """As in "day 3 (Wed 6 Jan)", or just "day 3"."""
        date = self.date_words(day)
        return f"day {day + 1} ({date})" if date else f"day {day + 1}"

    def title(self, day: int) -> str:
        """The same as a heading."""
        return "D" + self.words(day).removeprefix("d")
