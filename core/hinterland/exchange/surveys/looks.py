"""What a cell's number format adds to its value: 24 may show as "24 t", 7 as "007", and a date with its time."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time
from functools import lru_cache

from hinterland.tables.clocks import read_duration
from hinterland.tables.numbers import currency_named
from hinterland.tables.raw import Quantity, Raw
from hinterland.tables.times import is_bare_date
from hinterland.tables.units import PERCENT, unit_named

BUILT_IN_FORMATS = {
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    22: "m/d/yy h:mm",
    45: "mm:ss",
    46: "[h]:mm:ss",
}
"""Those of Excel's own formats that matter here, which a file gives by their numbers alone."""
DAYS_FROM_1900_TO_1904 = 1462

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|[_*].|\[(?![hms]+\])[^\]]*\]|([€£$])', re.IGNORECASE)
_DAY_ZERO_OF_1904 = datetime(1904, 1, 1)


@dataclass(frozen=True)
class Look:
    """The parts of a number format that have a meaning."""

    has_clock: bool = False
    has_date: bool = False
    unit: str = ""
    currency: str = ""
    digits: int = 0
    """The length to which a whole number is filled with zeros."""

    def shown(self, cell: Raw) -> Raw:
        """The cell as a reader of the sheet understands it."""
        if self.has_date and isinstance(cell, datetime):
            return cell
        if self.has_clock:
            moment = datetime.combine(cell, time()) if isinstance(cell, date) and is_bare_date(cell) else cell
            return moment if self.has_date else _as_clock(moment)
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            if self.unit:
                return Quantity(float(cell), self.unit)
            if cell % 1 == 0 and 0 <= cell < 10 ** (self.digits - 1):
                return f"{cell:0{self.digits}.0f}"
        return cell


@lru_cache(maxsize=1024)
def look_of(code: str) -> Look | None:
    """The look of a number format as Excel writes it, or None if it adds nothing to the value."""
    positive = code.split(";")[0]
    label = "".join(map("".join, _LITERAL.findall(positive))).strip()
    pattern = _LITERAL.sub("", positive).strip().lower()
    if "h" in pattern or ":ss" in pattern:
        return Look(has_clock=True, has_date="d" in pattern or "y" in pattern)
    if currency := currency_named(label):
        return Look(currency=currency)
    is_scaled = pattern.endswith(",")  # It shows thousands, so the label is not the unit of the value.
    if (unit := unit_named(label)) and unit != PERCENT and label != "'" and not is_scaled:
        return Look(unit=unit)
    return Look(digits=len(pattern)) if re.fullmatch("0{2,20}", pattern) and not label else None


def _as_clock(cell: Raw) -> Raw:
    """A time of 24:00 or later arrives as an early date, or from OpenDocument as a text."""
    if isinstance(cell, datetime) and cell.year == _DAY_ZERO_OF_1904.year:
        return cell - _DAY_ZERO_OF_1904
    duration = read_duration(cell) if isinstance(cell, str | datetime) else None
    return cell if duration is None else duration
