"""Times of day without a date, and durations."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from hinterland.tables.raw import Raw, as_text, trimmed
from hinterland.tables.times import CLOCK, clock_in

_LATEST = timedelta(days=4)
"""Timetables count on past 24:00 for a train that runs into the following days."""
_CLOCK = re.compile(CLOCK)
_DAY_ZERO = datetime(1899, 12, 31)
"""A spreadsheet's time of 25:30 arrives as 01:30 on the day after this one."""
_QUARTER_DAYS = (0.25, 0.5, 0.75)
_DIGITS = re.compile(r"[0-9]{1,4}")
_LAST_PACKED_CLOCK = 2400
_DAY_FRACTION = re.compile(r"[01][.,][0-9]{3,}|0[.,](?:25|5|75)")
_DURATIONS = (
    re.compile(r"(?P<hours>[0-9]{1,5}):(?P<minutes>[0-5][0-9])(?::(?P<seconds>[0-5][0-9]))?(?: ?(?:h|std\.?))?"),
    re.compile(r"(?P<hours>[0-9]{1,5}) ?(?:h|hrs?|std\.?|u|uur) ?(?P<minutes>[0-5]?[0-9]) ?(?:m|mins?\.?)?"),
    re.compile(r"pt(?P<hours>[0-9]{1,5})h(?P<minutes>[0-9]{1,2})m(?:(?P<seconds>[0-9]{1,2}(?:\.[0-9]+)?)s)?"),
)


def read_clock(cell: Raw) -> timedelta | None:
    """The time since midnight, to the minute. It is over a day for "25:30" and "01:30 +1"."""
    cell = trimmed(cell)
    if isinstance(cell, str):
        exact = _written_clock(cell)
    elif isinstance(cell, int | float):
        exact = _numeric_clock(cell)
    else:
        exact = read_duration(cell)
    if exact is None or not timedelta() <= exact < _LATEST:
        return None
    return timedelta(minutes=(exact + timedelta(seconds=30)) // timedelta(minutes=1))


def read_clocks(cells: Sequence[Raw]) -> list[timedelta | None]:
    """A column of clock times. Beside 830, the number 15 is 00:15; and beside 8.30, the number 0.25 is 00:25."""
    clocks: dict[Raw, timedelta | None] = {cell: read_clock(cell) for cell in set(cells)}
    numbers: dict[Raw, float] = {cell: float(cell) for cell in clocks if isinstance(cell, int | float)}
    numbers |= {cell: float(cell) for cell in clocks if isinstance(cell, str) and _DIGITS.fullmatch(cell)}
    if any(len(as_text(cell)) > 2 and number % 1 == 0 for cell, number in numbers.items()):
        clocks |= {cell: read_clock(f"{number:04.0f}") for cell, number in numbers.items() if number % 1 == 0}
    else:
        clocks |= {cell: read_clock(number) for cell, number in numbers.items()}
        if any(number >= 2 for number in numbers.values()):
            clocks |= {quarter: read_clock(f"00.{100 * quarter:.0f}") for quarter in _QUARTER_DAYS}
    return [clocks[cell] for cell in cells]


def read_duration(cell: Raw) -> timedelta | None:
    """A spreadsheet's time cell, or a text such as "0:45" or "1 h 30", as a length of time."""
    if isinstance(cell, timedelta):
        return cell
    if isinstance(cell, time):
        return datetime.combine(_DAY_ZERO, cell, tzinfo=None) - _DAY_ZERO if cell.tzinfo is None else None
    if isinstance(cell, date):
        moment = cell.replace(tzinfo=None) if isinstance(cell, datetime) else datetime.combine(cell, time())
        return moment - _DAY_ZERO if timedelta() <= moment - _DAY_ZERO < _LATEST else None
    if isinstance(cell, str):
        for form in _DURATIONS:
            if match := form.fullmatch(cell.lower()):
                return timedelta(**{unit: float(amount) for unit, amount in match.groupdict("0").items()})
    return None


def _written_clock(text: str) -> timedelta | None:
    if _DAY_FRACTION.fullmatch(text):
        return timedelta(days=float(text.replace(",", ".")))
    match = _CLOCK.fullmatch(" ".join(text.lower().split()))
    return clock_in(match) if match else read_duration(text)


def _numeric_clock(number: float) -> timedelta | None:
    """A typed 6.30, 6 or 630 is hours and minutes; other numbers below 2 are fractions of a day."""
    if not 0 <= number <= _LAST_PACKED_CLOCK:
        return None
    if number % 1 == 0:
        return _written_clock(f"{number:02.0f}:00" if number <= 24 else f"{number:04.0f}")
    if round(number, 2) == number and number not in _QUARTER_DAYS:
        return _written_clock(f"{number:05.2f}") if number < 24 else None
    return timedelta(days=number) if number < 2 else None
