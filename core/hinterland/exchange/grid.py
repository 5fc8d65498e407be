"""A sheet or a CSV file as bare cells, before any meaning is given to them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from hinterland.tables.parsing import Raw


@dataclass(frozen=True)
class Block:
    """Cells that are merged into one. Rows and columns count from 0."""

    rows: range
    columns: range


@dataclass(frozen=True, eq=False)
class Grid:
    name: str
    """The sheet's name, or the file's without its ending."""
    source: str
    """How messages name it."""
    rows: Sequence[Sequence[Raw]]
    """From row 1, empty rows included."""
    delimiter: str | None = None
    """None for a workbook's sheet."""
    guessed_encoding: str | None = None
    """The code page, if the file did not say and it had to be guessed."""
    sample: str = ""
    """A word that the guess decides."""
    merged: Sequence[Block] = ()
    """In `rows`, the value of each stands all the way down its first column."""
    hidden_rows: frozenset[int] = frozenset()
    """From 0. Rows that a filter hides are among them."""
    is_hidden: bool = False
    serial_offset: int = 0
    """The days to add to a bare serial number, in a workbook that counts from 1904."""
    currencies: Mapping[int, set[str]] = field(default_factory=dict)
    """Those that number formats show, by column from 0."""
