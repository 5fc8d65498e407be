"""Numbers and dates as the user's locale writes them."""

import html
import re
from datetime import datetime, timedelta

from PySide6.QtCore import QDate, QDateTime, QLocale, QTime, QTimeZone

from hinterland.tables.cells import canonical
from hinterland.tables.parsing import Notation
from hinterland.tables.report import Style
from hinterland.tables.schema import Value

_DECIMALS = {Style.COUNT: 0, Style.DECIMAL: 1, Style.MONEY: 0}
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


def brief_moment(minutes: float) -> str:
    """Minutes since 1970, without the year."""
    return moment(from_minutes(minutes), "ddd d MMM HH:mm")


def from_minutes(minutes: float) -> datetime:
    return _EPOCH + timedelta(minutes=float(minutes))


def to_qt(value: datetime) -> QDateTime:
    """As UTC, so that no change to summer time can move or swallow a planner's clock time."""
    return QDateTime(QDate(value.year, value.month, value.day), QTime(value.hour, value.minute), QTimeZone.utc())


def from_qt(value: QDateTime) -> datetime:
    day, time = value.date(), value.time()
    return datetime(day.year(), day.month(), day.day(), time.hour(), time.minute())


def shown(value: Value, style: Style = Style.PLAIN) -> str:
    if isinstance(value, datetime):
        return moment(value)
    if not isinstance(value, int | float):
        return canonical(value)
    if style is Style.SHARE:
        return share(value)
    return number(value, _DECIMALS[style]) if style in _DECIMALS else exact(value)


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
