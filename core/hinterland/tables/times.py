"""Dates and times as people write them, under a given order of day and month."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, time, timedelta

DAY_FIRST = "day-first"
MONTH_FIRST = "month-first"
DATE_ORDERS = (DAY_FIRST, MONTH_FIRST)
"""The orders that a column's cells can show."""
YEAR_FIRST = "year-first"
"""The order of 27-01-04 for 4 January 2027, which only the user can tell."""
YEARS = range(1970, 2200)
END_OF_DAY = timedelta(hours=23, minutes=59)

_MONTH_NAMES = (
    "january januar jänner januari janvier janv gennaio",
    "february februar febr februari février févr fevrier fevr febbraio",
    "march märz maerz mrz maart mrt mars marzo",
    "april avril aprile",
    "may mai mei maggio",
    "june juni juin giugno",
    "july juli juillet juil luglio",
    "august augustus août aout agosto",
    "september sept septembre settembre",
    "october oktober octobre ottobre",
    "november novembre",
    "december dezember décembre decembre dicembre",
)
_MONTHS = {
    spelling: month
    for month, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for spelling in (name, name[:3])
    if spelling != "jui"  # Both juin and juillet.
}
_WEEKDAY_NAMES = """
    monday tuesday tues wednesday thursday thur thurs friday saturday sunday
    montag dienstag mittwoch donnerstag freitag samstag sonnabend sonntag
    maandag dinsdag woensdag donderdag vrijdag zaterdag zondag
    lundi mardi mercredi jeudi vendredi samedi dimanche
    lunedì martedì mercoledì giovedì venerdì sabato domenica
"""
_WEEKDAYS = sorted({spelling for name in _WEEKDAY_NAMES.split() for spelling in (name, name[:2], name[:3])})

_SECOND = r"[:.]?(?P<second>(?<=[:.])[0-9]{2}(?:[.,][0-9]+)?|(?<=[0-9]{4})[0-9]{2})"
CLOCK = (
    rf"(?P<hour>[0-9]{{1,2}})(?:(?:[:.,hu]| h )?(?P<minute>[0-9]{{2}})(?:{_SECOND})?|(?= ?[aphuo]))"
    r"(?: ?(?P<half>[ap])\.?m\.?| ?(?:uhr|uur|u|h|hrs?|heures?|ore|ч)\.?)?"
    r"(?: ?\(?\+ ?(?P<days>[1-9])(?: ?[dtjg])?\)?)?"
)
"""The pattern of a time of day in lower case: 18:30, 18.30 uhr, 18h30, 1830, 6:30 pm, 06:30 (+1)."""

_WEEKDAY = rf"(?:(?:{'|'.join(_WEEKDAYS)})\.?,? ?)?"
_YEAR_SIGN = "\N{CYRILLIC SMALL LETTER GHE}"  # It ends a Bulgarian date.
_THEN_CLOCK = rf"(?:\.| ?{_YEAR_SIGN}\.)?(?:(?:t|,? (?:(?:at|um|om|à|alle|ore|-) )?){CLOCK})?"
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th|er)?"
_FIRST = r"(?P<first>[0-9]{1,2})"
_OTHER = r"(?P<other>[0-9]{1,2})"
_FORMS = [
    re.compile(_WEEKDAY + form)
    for form in (
        rf"(?P<year>[0-9]{{4}})(?P<by>[-/.]) ?(?P<month>[0-9]{{1,2}})(?P=by) ?(?P<day>[0-9]{{1,2}}){_THEN_CLOCK}",
        rf"{_FIRST}(?P<by>[-/.]) ?{_OTHER}(?P=by) ?{_YEAR}{_THEN_CLOCK}",
        rf"(?P<year>[0-9]{{4}})(?P<month>[0-9]{{2}})(?P<day>[0-9]{{2}})(?:(?:[t ]|(?=[0-9]{{4}})){CLOCK})?",
        rf"{_DAY}\.?[- /]?(?P<name>[^\W\d]+)\.?,?[- /]?{_YEAR}{_THEN_CLOCK}",
        rf"(?P<name>[^\W\d]+)\.? {_DAY},? {_YEAR}{_THEN_CLOCK}",
    )
]
_FORMS_WITHOUT_YEAR = [
    re.compile(_WEEKDAY + form + _THEN_CLOCK)
    for form in (
        rf"{_FIRST}(?P<by>[-/.]) ?{_OTHER}",
        rf"{_DAY}\.?[- /]?(?P<name>[^\W\d]+)",
        rf"(?P<name>[^\W\d]+)\.? {_DAY}",
    )
]
_SIX_DIGITS = re.compile(rf"(?P<first>[0-9]{{2}})(?P<other>[0-9]{{2}})(?P<year>[0-9]{{2}}){_THEN_CLOCK}")
_ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}")
_SERIAL = re.compile(r"[0-9]{5}(?:[.,][0-9]+)?")
_SERIAL_ZERO = datetime(1899, 12, 30)
_LARGEST_SERIAL = 200_000
_CENTURY = 2000


def to_minute(moment: date) -> datetime | None:
    """A date or a date and time, to the nearest minute; None if it is zoned or in no plausible year."""
    exact = moment if isinstance(moment, datetime) else datetime.combine(moment, time())
    if exact.tzinfo is not None or exact.year not in YEARS:
        return None
    return (exact + timedelta(seconds=30)).replace(second=0, microsecond=0)


def is_bare_date(moment: object) -> bool:
    """Whether it is a date without a time of day."""
    return isinstance(moment, date) and not isinstance(moment, datetime)


def serial_in(cell: object) -> float | None:
    """The number of days by which a spreadsheet keeps a date, if the cell can be one."""
    if isinstance(cell, str):
        return float(cell.replace(",", ".")) if _SERIAL.fullmatch(cell) else None
    return cell if isinstance(cell, int | float) and 0 < cell < _LARGEST_SERIAL else None


def from_serial(days: float) -> datetime | None:
    """The moment that Excel keeps as this number of days."""
    return to_minute(_SERIAL_ZERO + timedelta(days=days)) if 0 < days < _LARGEST_SERIAL else None


def read_time(text: str, date_order: str, *, is_chosen: bool = False) -> date | None:
    """What `text` means, in whatever year: a `date` if it has no time of day, and else a `datetime`.

    04.01.2027 has the day first, and 040127 is no date, unless the user has chosen the order.
    """
    if _ISO.fullmatch(text):  # Most cells are, and this is many times quicker.
        with suppress(ValueError):
            return datetime.fromisoformat(text)
    return _first_reading(text, [*_FORMS, _SIX_DIGITS] if is_chosen else _FORMS, date_order, is_chosen=is_chosen)


def read_time_in_year(text: str, year: int, date_order: str) -> date | None:
    """The same for a text that leaves out the year, such as "21.12. 10:00" or "Mon 21 Dec"."""
    if text.endswith(f" {year}"):  # In "21/12 2026" that is the year after all, and not 20:26.
        text = text.removesuffix(f" {year}")
    return _first_reading(text, _FORMS_WITHOUT_YEAR, date_order, year=str(year))


def _first_reading(
    text: str, forms: list[re.Pattern[str]], date_order: str, *, is_chosen: bool = False, year: str = ""
) -> date | None:
    tidy = " ".join(unicodedata.normalize("NFC", text).lower().split())
    for form in forms:
        if match := form.fullmatch(tidy):
            parts = {"year": year} | match.groupdict()
            try:
                day = _day(parts, "day-first" if parts.get("by") == "." and not is_chosen else date_order)
                return day if match["hour"] is None else _on(day, match)
            except (KeyError, ValueError, OverflowError):
                return None
    return None


def clock_in(match: re.Match[str]) -> timedelta | None:
    """The time since midnight in a match of CLOCK, or None if no clock shows it. Hours may count on past 24."""
    hour = int(match["hour"])
    minute = int(match["minute"] or 0)
    second = float((match["second"] or "0").replace(",", "."))
    if minute >= 60 or second >= 60 or (match["half"] and not 1 <= hour <= 12):
        return None
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    return timedelta(days=int(match["days"] or 0), hours=hour, minutes=minute, seconds=second)


def _on(day: date, match: re.Match[str]) -> datetime | None:
    """Beside its own date, a clock past 24:00 is a slip."""
    clock = clock_in(match)
    if clock is None or clock > timedelta(days=1 + int(match["days"] or 0)):
        return None
    return datetime.combine(day, time()) + clock


def _day(parts: dict[str, str], date_order: str) -> date:
    year = parts["year"]
    if "first" not in parts:
        month = _MONTHS[parts["name"]] if "name" in parts else int(parts["month"])
        day = parts["day"]
    elif date_order == YEAR_FIRST:
        year = parts["first"].zfill(2)
        month = int(parts["other"])
        day = parts["year"]
    elif date_order == "month-first":
        month = int(parts["first"])
        day = parts["other"]
    else:
        day = parts["first"]
        month = int(parts["other"])
    return date(int(year) + (_CENTURY if len(year) == 2 else 0), month, int(day))
