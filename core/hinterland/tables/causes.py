"""Why a text is no value of its column, in words that tell what to change."""

import re

from hinterland.tables.amounts import read_amount
from hinterland.tables.clocks import read_clock
from hinterland.tables.numbers import DECIMAL_MARKS, currency_named, read_number, split_label
from hinterland.tables.schema import Column, Kind
from hinterland.tables.times import DATE_ORDERS, YEARS, read_time
from hinterland.tables.units import PERCENT, unit_named, units_like

_ZONED = re.compile(
    r"[0-9][:t][0-9:.]+ ?(?:[ap]m )?\(?(?:z|(?:utc|gmt)?[-+−][0-9]{2}(?::?[0-9]{2})?|(?:utc|gmt)(?:[-+][0-9])?"
    r"|[cew]es?t|mes?z|bst)\)?$",
    re.IGNORECASE,
)
_WITHOUT_YEAR = re.compile(r"[0-9]{1,2}(?:\.[0-9]{1,2}\.|/[0-9]{1,2})(?: [0-9]{1,2}:[0-9]{2})?")
_DAY_OR_CLOCK = re.compile(r"(?:0?[1-9]|1[0-9]|2[0-3])\.(?:0[1-9]|1[0-2])")
_MARK_NAMES = {".": "point", ",": "comma"}


def cause_of(column: Column, text: str) -> str:
    """A clause such as "has no date", or nothing if no particular cause is seen."""
    if column.kind is Kind.TIME:
        return _time_cause(text)
    return _number_cause(column, text) if column.kind.is_numeric else ""


def _time_cause(text: str) -> str:
    if _ZONED.search(text):
        return "has a time zone, whereas plans are in local time without one"
    if _WITHOUT_YEAR.fullmatch(text):
        return "has no year"
    if _DAY_OR_CLOCK.fullmatch(text):
        return f"may be the date {text}. or the time {text.replace('.', ':')}"
    if not text.isdecimal() and read_clock(text) is not None:
        return "has no date"
    for order in DATE_ORDERS:
        if moment := read_time(text, order):
            if moment.year not in YEARS:
                return f"is out of range: the year must be {YEARS[0]} to {YEARS[-1]}"
            return f"is {order}, unlike the date order of its column"
    return ""


def _number_cause(column: Column, text: str) -> str:
    for mark in DECIMAL_MARKS:
        if read_amount(text, column, mark) is not None:
            return f"needs a decimal {_MARK_NAMES[mark]}, unlike the notation of its column"
    figure, label = split_label(text)
    if not label or all(read_number(figure, mark) is None for mark in DECIMAL_MARKS):
        return ""
    if label == PERCENT:
        return "is a percentage, and only a share can be one"
    if units := units_like(column.unit):
        return f"has the wrong unit: {label} is none of {', '.join(units)}"
    return f"has the wrong unit: the column is not in {label}" if unit_named(label) or currency_named(label) else ""
