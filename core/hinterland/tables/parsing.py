"""From what stands in a file, on the clipboard or in an editor to typed cells.

The notation is decided per column, never per cell: 03/04/2027 is read the way its neighbours must be.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from itertools import count

import numpy as np

from hinterland.tables.amounts import read_amount
from hinterland.tables.arrays import texts
from hinterland.tables.cells import Cells
from hinterland.tables.numbers import DECIMAL_MARKS
from hinterland.tables.raw import Broken as Broken
from hinterland.tables.raw import Raw as Raw
from hinterland.tables.raw import as_text as as_text
from hinterland.tables.raw import trimmed as trimmed
from hinterland.tables.schema import LIST_SEPARATOR, Column, Kind, Value
from hinterland.tables.times import DATE_ORDERS, END_OF_DAY, from_serial, is_bare_date, read_time, serial_in, to_minute

_YES = ("yes", "y", "true", "1", "x", "ja", "j", "wahr", "waar", "oui", "vrai", "si", "sì", "vero")
_NO = ("no", "n", "false", "0", "nein", "nee", "falsch", "onwaar", "non", "faux", "falso")
_YES_NO = dict.fromkeys(_YES, "yes") | dict.fromkeys(_NO, "no")
_BETWEEN_WORDS = re.compile(r"(?<=\w)[\s_–-]+(?=\w)")

Read = Callable[[Raw], Value]


@dataclass(frozen=True)
class Notation:
    """How numbers and dates are written. None leaves it to the cells to show."""

    decimal_mark: str | None = None
    date_order: str | None = None

    def of(self, kind: Kind) -> str | None:
        return self.date_order if kind is Kind.TIME else self.decimal_mark


CANONICAL = Notation(".", "day-first")


class ColumnReader:
    """Reads one column. Each distinct cell is read once under each notation that its kind has.

    `unit` is that of bare numbers. `chosen` is a notation that the user has given: no other is then
    tried, so a cell that contradicts it stays unread.
    """

    def __init__(self, column: Column, raw: Sequence[Raw], unit: str = "", chosen: str | None = None) -> None:
        self.column = column
        numbers = dict(zip(dict.fromkeys(raw), count()))
        self._codes = np.fromiter(map(numbers.__getitem__, raw), np.int64, len(raw))
        self._distinct = [trimmed(cell) for cell in numbers]
        self._readings = {
            notation: [None if cell is None else read(cell) for cell in self._distinct]
            for notation, read in _readers(column, self._distinct, unit, chosen).items()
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


def parse(column: Column, raw: Sequence[Raw], usual: Notation = CANONICAL, unit: str = "") -> Cells:
    """Typed cells, in the notation that they show, or else in the usual one. `unit` is that of bare numbers."""
    reader = ColumnReader(column, raw, unit)
    return reader.cells(reader.shown_notation or usual.of(column.kind))


def parse_own(column: Column, raw: Sequence[Raw]) -> Cells:
    """The cells of a user's own column. No planner reads it, so an error cell is kept as text."""
    cells = parse(column, raw)
    return cells if cells.unread is None else Cells.of(Kind.TEXT, cells.to_list())


def items_of(listed: str) -> list[str]:
    return [item for item in (part.strip() for part in listed.split(LIST_SEPARATOR)) if item]


def as_list(items: Iterable[str]) -> str:
    return LIST_SEPARATOR.join(items)


def moment_in(cell: Raw, date_order: str, *, is_chosen: bool = False) -> date | None:
    """The date, or the date and time, that a trimmed cell holds. A whole serial number is a date alone."""
    if isinstance(cell, date):
        return cell
    serial = serial_in(cell)
    if serial is not None and not (is_chosen and len(as_text(cell)) == len("040127") and serial % 1 == 0):
        moment = from_serial(serial)
        return moment.date() if moment and serial % 1 == 0 else moment
    return read_time(as_text(cell), date_order, is_chosen=is_chosen) if isinstance(cell, str | int | float) else None


def has_timed_serials(cells: Iterable[Raw]) -> bool:
    """Whether serial numbers carry times of day here, so that a whole one among them is midnight."""
    return any((serial_in(cell) or 0) % 1 for cell in cells)


def _readers(column: Column, cells: Sequence[Raw], unit: str, chosen: str | None) -> dict[str, Read]:
    if column.kind.is_numeric:
        marks = [chosen] if chosen else DECIMAL_MARKS
        return {mark: partial(read_amount, column=column, decimal_mark=mark, unit=unit) for mark in marks}
    if column.kind is Kind.TIME:
        orders = [chosen] if chosen else DATE_ORDERS
        return {order: _time_reader(column, cells, order, is_chosen=bool(chosen)) for order in orders}
    if column.options:
        words = _YES_NO if column.kind is Kind.YES_NO else {_one_word(word): word for word in column.options}
        return {"": lambda cell: words.get(_one_word(as_text(cell)))}
    return {"": _list if column.kind is Kind.LIST else _text}


def _time_reader(column: Column, cells: Sequence[Raw], date_order: str, *, is_chosen: bool) -> Read:
    serials_are_timed = column.ends_day and has_timed_serials(cells)

    def read(cell: Raw) -> Value:
        written = moment_in(cell, date_order, is_chosen=is_chosen)
        moment = to_minute(written) if written else None
        if moment and column.ends_day and is_bare_date(written) and not (serials_are_timed and serial_in(cell)):
            return moment + END_OF_DAY
        return moment

    return read


def _one_word(text: str) -> str:
    return _BETWEEN_WORDS.sub("", unicodedata.normalize("NFKC", text).casefold()).removesuffix(".")


def _text(cell: Raw) -> Value:
    if isinstance(cell, str):  # Nobody can see a no-break space, or that an accent is a letter of its own.
        return cell if cell.isascii() else unicodedata.normalize("NFC", cell.replace("\u00a0", " "))
    return None if isinstance(cell, Broken) else as_text(cell)


def _list(cell: Raw) -> Value:
    # A date here is a list such as 2/3 that Excel has already misread.
    return None if isinstance(cell, Broken | date) else as_list(items_of(as_text(_text(cell)))) or None
