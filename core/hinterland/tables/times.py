"""Dates and times as people write them, under a given order of day and month."""

import re
from datetime import date, datetime, time, timedelta

DATE_ORDERS = ("day-first", "month-first")
YEARS = range(1970, 2200)

_MONTH_NAMES = (
    "january januar januari janvier gennaio",
    "february februar februari février febbraio",
    "march märz mär mrz maart mrt mars marzo",
    "april avril aprile",
    "may mai mei maggio",
    "june juni juin giugno",
    "july juli juillet luglio",
    "august augustus août agosto",
    "september sept septembre settembre",
    "october oktober octobre ottobre",
    "november novembre",
    "december dezember décembre dicembre",
)
_MONTHS = {
    spelling: month
    for month, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for spelling in (name, name[:3])
    if spelling != "jui"  # Both juin and juillet.
}

_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_CLOCK = (
    r"(?:(?:t|,? )(?P<hour>[0-9]{1,2})(?:[:.h](?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2}(?:[.,][0-9]+)?))?"
    r"|(?= ?[ap]))(?: ?(?P<half>[ap])\.?m\.?)?)?"
)
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?"
_FORMS = [
    re.compile(_WEEKDAY + day + _CLOCK)
    for day in (
        r"(?P<year>[0-9]{4})(?P<by>[-/.])(?P<month>[0-9]{1,2})(?P=by)(?P<day>[0-9]{1,2})",
        r"(?P<year>[0-9]{4})(?P<month>[0-9]{2})(?P<day>[0-9]{2})",
        rf"(?P<day>[0-9]{{1,2}})\. ?(?P<month>[0-9]{{1,2}})\. ?{_YEAR}",  # Nobody puts the month first here.
        rf"(?P<first>[0-9]{{1,2}})(?P<by>[-/])(?P<other>[0-9]{{1,2}})(?P=by){_YEAR}",
        rf"{_DAY}\.?[- /](?P<name>[^\W\d]+)\.?,?[- /]{_YEAR}",
        rf"(?P<name>[^\W\d]+)\.? {_DAY},? {_YEAR}",
    )
]
_SERIAL = re.compile(r"[0-9]{5}(?:[.,][0-9]+)?")
_SERIAL_ZERO = datetime(1899, 12, 30)


def to_minute(moment: date) -> datetime | None:
    """A date or a date and time, to the nearest minute; None if it is zoned or in no plausible year."""
    exact = moment if isinstance(moment, datetime) else datetime.combine(moment, time())
    if exact.tzinfo is not None or exact.year not in YEARS:
        return None
    return (exact + timedelta(seconds=30)).replace(second=0, microsecond=0)


def from_serial(days: float) -> datetime | None:
    """The moment that Excel keeps as this number of days."""
    return to_minute(_SERIAL_ZERO + timedelta(days=days)) if 0 < days < 200_000 else None


def read_time(text: str, date_order: str) -> datetime | None:
    """The minute that `text` means, or None."""
    if _SERIAL.fullmatch(text):
        return from_serial(float(text.replace(",", ".")))
    tidy = " ".join(text.lower().split())
    for form in _FORMS:
        if match := form.fullmatch(tidy):
            try:
                return to_minute(_day(match.groupdict(), date_order) + _clock(match))
            except (KeyError, ValueError, OverflowError):
                return None
    return None


def _day(parts: dict[str, str], date_order: str) -> datetime:
    if "first" in parts:
        day, month = int(parts["first"]), int(parts["other"])
        if date_order == "month-first":
            day, month = month, day
    else:
        day, month = int(parts["day"]), _MONTHS[parts["name"]] if "name" in parts else int(parts["month"])
    return datetime(int(parts["year"]) + (2000 if len(parts["year"]) == 2 else 0), month, day)


def _clock(match: re.Match[str]) -> timedelta:
    hour, minute = int(match["hour"] or 0), int(match["minute"] or 0)
    second = float((match["second"] or "0").replace(",", "."))
    if match["half"]:
        if not 1 <= hour <= 12:
            raise ValueError("not on a 12-hour clock")
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    if minute > 59 or second >= 60 or (hour, minute, second) > (24, 0, 0):
        raise ValueError("not on a clock")
    return timedelta(hours=hour, minutes=minute, seconds=second)
