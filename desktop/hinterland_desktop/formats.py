"""Numbers and dates as the user's locale writes them."""

import html
import re
from datetime import datetime, timedelta

import numpy as np
from PySide6.QtCore import QDate, QDateTime, QLocale, QTime, QTimeZone

from hinterland.tables.arrays import Array
from hinterland.tables.cells import canonical
from hinterland.tables.parsing import Notation
from hinterland.tables.report import Style
from hinterland.tables.schema import Value

_DECIMALS = {Style.COUNT: 0, Style.DECIMAL: 1, Style.MONEY: 0}
_ISO_MOMENT = re.compile(r"\b\d{4}-\d\d-\d\d[T ]\d\d:\d\d\b")
_EPOCH = datetime(1970, 1, 1)


def number(value: float, decimals: int = 0, *, signed: bool = False) -> str:
    rounded = round(float(value), decimals) + 0.0
    return ("+" if signed and rounded > 0 else "") + QLocale().toString(rounded, "f", decimals)


def exact(value: float, *, grouped: bool = True) -> str:
    """With as many decimals as it has."""
    locale = QLocale()
    if not grouped:
        locale.setNumberOptions(QLocale.NumberOption.OmitGroupSeparator)
    return locale.toString(float(value), "f", QLocale.FloatingPointPrecisionOption.FloatingPointShortest.value)


def money(value: float, *, signed: bool = False) -> str:
    """Short, for a headline."""
    return f"{number(value / 1e6, 2, signed=signed)} M" if abs(value) >= 1e6 else number(value, signed=signed)


def share(value: float, decimals: int = 1, *, signed: bool = False) -> str:
    return f"{number(100 * value, decimals, signed=signed)}%"


def tonnes(kg: float, decimals: int = 0) -> str:
    return number(kg / 1000, decimals)


def date_pattern() -> str:
    return re.sub("y+", "yyyy", QLocale().dateFormat(QLocale.FormatType.ShortFormat))


def moment(value: datetime, pattern: str = "") -> str:
    return QLocale().toString(to_qt(value), pattern or f"ddd {date_pattern()} HH:mm")


def with_local_times(message: str) -> str:
    """The core's messages write times in ISO form, and the window writes them as it does everywhere else."""

    def local(found: re.Match[str]) -> str:
        is_quoted = message.count('"', 0, found.start()) % 2 == 1  # Then it is what the user wrote.
        try:
            return found[0] if is_quoted else moment(datetime.fromisoformat(found[0]))
        except ValueError:
            return found[0]

    return _ISO_MOMENT.sub(local, message)


def brief_moment(minutes: float) -> str:
    """Minutes since 1970, without the year."""
    return moment(from_minutes(minutes), "ddd d MMM HH:mm")


def from_minutes(minutes: float) -> datetime:
    return _EPOCH + timedelta(minutes=float(minutes))


def to_qt(value: datetime) -> QDateTime:
    """As UTC, so that no change to summer time can move or swallow a planner's clock time."""
    return QDateTime(QDate(value.year, value.month, value.day), QTime(value.hour, value.minute), QTimeZone.utc())


def shown(value: Value, style: Style = Style.PLAIN) -> str:
    if isinstance(value, datetime):
        return moment(value, f"ddd {date_pattern()}" if style is Style.DATE else "")
    if not isinstance(value, int | float):
        return canonical(value)
    if style is Style.SHARE:
        return share(value)
    return number(value, _DECIMALS[style]) if style in _DECIMALS else exact(value)


def many_moments(times: Array) -> list[str]:
    """As `moment` writes them, but quick enough to search through: the locale is asked once per day."""
    stamps = np.datetime_as_string(times).tolist()
    days = {day: moment(datetime.fromisoformat(day))[:-5] for day in {stamp[:10] for stamp in stamps} - {"NaT"}}
    return [days.get(stamp[:10], "") + stamp[11:] for stamp in stamps]


def many_bare_numbers(values: Array, style: Style) -> list[str]:
    """The digits that `shown` writes, without the locale's marks: see `bare_number`."""
    if style is Style.SHARE:
        return [f"{100 * value:.1f}%" if value == value else "" for value in values.tolist()]
    form = f".{_DECIMALS[style]}f" if style in _DECIMALS else ".15g"
    return [format(value, form) if value == value else "" for value in values.tolist()]


def bare_number(text: str) -> str:
    locale = QLocale()
    return text.replace(locale.groupSeparator(), "").replace(locale.decimalPoint(), ".") or text


def for_excel(value: Value) -> str:
    """What a spreadsheet in the same locale reads back as this value."""
    if isinstance(value, int | float):
        return exact(value, grouped=False)
    return canonical(value).replace("T", " ") if isinstance(value, datetime) else canonical(value)


def notation() -> Notation:
    """How this user writes what could be read in two ways."""
    order = "month-first" if date_pattern().startswith("M") else "day-first"
    return Notation("," if QLocale().decimalPoint() == "," else ".", order)


def counted(count: int, thing: str) -> str:
    return f"{number(count)} {thing}{'' if count == 1 else 's'}"


def tooltip(text: str) -> str:
    """Qt reads a tooltip as HTML if it looks like it, so names are escaped and it always does."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")
