"""A cell as it stands in a file, on the clipboard or in an editor, before it has a type."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from hinterland.tables.cells import canonical
from hinterland.tables.times import to_minute

_INVISIBLE = " \t\r\n\u00a0\u202f\u200b\ufeff"


@dataclass(frozen=True)
class Broken:
    """A cell with no usable value, such as #N/A. It is an error in every declared column."""

    text: str


@dataclass(frozen=True)
class Quantity:
    """A number with its unit, such as a workbook's cell that holds 24 and shows "24 t"."""

    number: float
    unit: str


Raw = str | float | date | time | timedelta | Quantity | Broken | None
"""A `date` has no time of day, whereas a `datetime` at midnight has one."""


def as_text(cell: Raw) -> str:
    """A cell as text. An id that Excel turned into a number gets no decimals."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Broken):
        return cell.text
    if isinstance(cell, Quantity):
        return f"{canonical(cell.number)} {cell.unit}"
    if isinstance(cell, datetime):
        return canonical(to_minute(cell) or cell)
    if isinstance(cell, timedelta):
        hours, minutes = divmod(round(cell / timedelta(minutes=1)), 60)
        return f"{hours:02}:{minutes:02}"
    if isinstance(cell, date | time):
        return str(cell)
    return canonical(cell)


def trimmed(cell: Raw) -> Raw:
    """The cell without the spaces round it, or None if it is empty."""
    if not isinstance(cell, str):
        return None if cell != cell else cell  # NaN is how data frames say "empty".
    return cell.strip(_INVISIBLE) or None
