"""The cells of one column."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Self

import numpy as np

from hinterland.tables.arrays import Array, Bools, Ints, Texts
from hinterland.tables.schema import Kind, Value

TIME_TYPE = np.dtype("datetime64[m]")


@dataclass(frozen=True, eq=False)
class Cells:
    """Numbers are floats, times are minutes and all else is text; empty is NaN, NaT or "".

    Text that could not be read as the column's kind is not thrown away: its value is empty, and
    `unread` holds what was written, so that it can be shown, stored, reported and corrected.
    """

    values: Array
    unread: Texts | None = None

    def __post_init__(self) -> None:
        self.values.flags.writeable = False  # Tables share their columns.

    @classmethod
    def of(cls, kind: Kind, values: Sequence[Value] | Array) -> Self:
        """Cells from values of the right type, with None for empty in a sequence."""
        if kind.is_numeric:
            return cls(np.array(values, dtype=np.float64))
        if kind is Kind.TIME:
            return cls(np.array(values, dtype=TIME_TYPE))
        if isinstance(values, np.ndarray):
            return cls(values.astype(object))
        return cls(np.array(["" if item is None else item for item in values], dtype=object))

    @classmethod
    def empty(cls, kind: Kind, count: int) -> Self:
        return cls(np.repeat(cls.of(kind, [None]).values, count))

    @classmethod
    def joined(cls, parts: Sequence["Cells"]) -> Self:
        values = np.concatenate([part.values for part in parts])
        if all(part.unread is None for part in parts):
            return cls(values)
        return cls(values, np.concatenate([part.unread_texts() for part in parts]))

    def __len__(self) -> int:
        return len(self.values)

    def missing(self) -> Bools:
        """Where there is no value, because the cell is empty or unread."""
        return self._missing

    @cached_property
    def _missing(self) -> Bools:
        found: Bools = self.values == "" if self.values.dtype == object else np.isnan(self.values)
        found.flags.writeable = False
        return found

    def unread_texts(self) -> Texts:
        return np.full(len(self), "", dtype=object) if self.unread is None else self.unread

    def is_unread(self) -> Bools:
        return np.zeros(len(self), dtype=bool) if self.unread is None else self.unread != ""

    def take(self, rows: Ints | Bools | slice) -> "Cells":
        return Cells(self.values[rows], None if self.unread is None else self.unread[rows])

    def put(self, rows: Ints, new: "Cells") -> "Cells":
        """A copy with `new` in these rows; a single new cell fills them all."""
        values = self.values.copy()
        values[rows] = new.values
        if self.unread is None and new.unread is None:
            return Cells(values)
        unread = self.unread_texts().copy()
        unread[rows] = new.unread_texts()
        return Cells(values, unread)

    def differs(self, other: "Cells") -> Bools:
        different: Bools = self.values != other.values
        if self.values.dtype != object:
            different &= ~(self.missing() & other.missing())
        if self.unread is not None or other.unread is not None:
            different |= self.unread_texts() != other.unread_texts()
        return different

    def to_list(self) -> list[Value]:
        """Plain Python values: None where empty, and the text as written where unread."""
        items = self.values.astype(object)
        items[self.missing()] = None
        if self.unread is not None:
            items = np.where(self.is_unread(), self.unread, items)
        values: list[Value] = items.tolist()
        return values

    def at(self, row: int) -> Value:
        return self.take(slice(row, row + 1)).to_list()[0]


def canonical(value: Value) -> str:
    """A value as it stands in a canonical CSV file."""
    if value is None:
        return ""
    if isinstance(value, datetime):
        return value.isoformat(timespec="minutes")
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e16 else repr(value)
    return str(value)
