"""From what stands in a file, on the clipboard or in an editor to typed cells.

The notation is decided per column, never per cell: 03/04/2027 is read the way its neighbours must be.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import count

import numpy as np

from hinterland.tables.arrays import texts
from hinterland.tables.cells import Cells, canonical
from hinterland.tables.numbers import DECIMAL_MARKS, read_number
from hinterland.tables.schema import LIST_SEPARATOR, Column, Kind, Value
from hinterland.tables.times import DATE_ORDERS, from_serial, read_time, to_minute


@dataclass(frozen=True)
class Broken:
    """A cell with no usable value, such as #N/A. It is an error in every kind of column."""

    text: str


Raw = str | float | date | time | timedelta | Broken | None

_YES_NO = dict.fromkeys(["yes", "y", "true", "1", "x", "ja", "j", "wahr", "waar", "oui", "vrai", "si"], "yes")
_YES_NO |= dict.fromkeys(["no", "n", "false", "0", "nein", "nee", "falsch", "onwaar", "non", "faux"], "no")
_INVISIBLE = " \t\r\n\u00a0\u202f\u200b\ufeff"


@dataclass(frozen=True)
class Notation:
    """How numbers and dates are written. None leaves it to the cells to show."""

    decimal_mark: str | None = None
    date_order: str | None = None

    def of(self, kind: Kind) -> str | None:
        return self.date_order if kind is Kind.TIME else self.decimal_mark


CANONICAL = Notation(".", "day-first")


class ColumnReader:
    """Reads one column. Each distinct cell is read once under each notation that its kind has."""

    def __init__(self, column: Column, raw: Sequence[Raw]) -> None:
        self.column = column
        numbers = dict(zip(dict.fromkeys(raw), count()))
        self._codes = np.fromiter(map(numbers.__getitem__, raw), np.int64, len(raw))
        self._distinct = [trimmed(cell) for cell in numbers]
        self._readings = {
            notation: [None if cell is None else read(cell) for cell in self._distinct]
            for notation, read in _readers(column).items()
        }
        counts = np.bincount(self._codes, minlength=len(numbers))
        understood = {
            notation: int(counts[[value is not None for value in values]].sum()) if len(raw) else 0
            for notation, values in self._readings.items()
        }
        self.possible = [name for name, cells in understood.items() if cells == max(understood.values())]
        """The notations under which the most cells have a meaning."""

    @property
    def shown_notation(self) -> str | None:
        """The notation that the cells themselves prove, if any."""
        return self.possible[0] if len(self.possible) == 1 else None

    def doubt(self) -> tuple[int, str, Value, Value] | None:
        """The first row whose meaning depends on the notation, with its text and both meanings."""
        if len(self.possible) > 1:
            for code, (one, other) in enumerate(zip(*self._readings.values(), strict=True)):
                if one != other:
                    return int(np.argmax(self._codes == code)), as_text(self._distinct[code]), one, other
        return None

    def cells(self, notation: str | None = None) -> Cells:
        values = self._readings.get(notation or "") or self._readings[self.possible[0]]
        unread = [as_text(c) if v is None else "" for c, v in zip(self._distinct, values, strict=True)]
        read = Cells.of(self.column.kind, values)
        return Cells(read.values, texts(unread) if any(unread) else None).take(self._codes)


def parse(column: Column, raw: Sequence[Raw], usual: Notation = CANONICAL) -> Cells:
    """Typed cells, in the notation that they show, or else in the usual one."""
    reader = ColumnReader(column, raw)
    return reader.cells(reader.shown_notation or usual.of(column.kind))


def as_text(cell: Raw) -> str:
    """A cell as text. An id that Excel turned into a number gets no decimals."""
    if isinstance(cell, Broken):
        return cell.text
    if isinstance(cell, datetime):
        return canonical(to_minute(cell) or cell)
    if isinstance(cell, date | time | timedelta):
        return str(cell)
    return canonical(cell)


def items_of(listed: str) -> list[str]:
    return [item for item in (part.strip() for part in listed.split(LIST_SEPARATOR)) if item]


def as_list(items: Iterable[str]) -> str:
    return LIST_SEPARATOR.join(items)


def trimmed(cell: Raw) -> Raw:
    if not isinstance(cell, str):
        return None if cell != cell else cell  # NaN is how data frames say "empty".
    return cell.strip(_INVISIBLE) or None


def _readers(column: Column) -> dict[str, Callable[[Raw], Value]]:
    def by(notation: str, read: Callable[[Raw, str], Value]) -> Callable[[Raw], Value]:
        return lambda cell: read(cell, notation)

    if column.kind.is_numeric:
        return {mark: by(mark, _number) for mark in DECIMAL_MARKS}
    if column.kind is Kind.TIME:
        return {order: by(order, _time) for order in DATE_ORDERS}
    if column.options:
        words = _YES_NO if column.kind is Kind.YES_NO else {word.casefold(): word for word in column.options}
        return {"": lambda cell: words.get(as_text(cell).casefold())}
    return {"": _list if column.kind is Kind.LIST else _text}


def _number(cell: Raw, decimal_mark: str) -> Value:
    if isinstance(cell, str):
        return read_number(cell, decimal_mark)
    return float(cell) if isinstance(cell, int | float) and abs(cell) < 1e300 else None


def _time(cell: Raw, date_order: str) -> Value:
    if isinstance(cell, str):
        return read_time(cell, date_order)
    if isinstance(cell, int | float):
        return from_serial(cell)
    return to_minute(cell) if isinstance(cell, date) else None


def _text(cell: Raw) -> Value:
    if isinstance(cell, str):
        return cell.replace("\u00a0", " ")  # Nobody can see that a pasted name has a no-break space.
    return None if isinstance(cell, Broken) else as_text(cell)


def _list(cell: Raw) -> Value:
    # A date here is a list such as 2/3 that Excel has already misread.
    return None if isinstance(cell, Broken | date) else as_list(items_of(as_text(_text(cell)))) or None
