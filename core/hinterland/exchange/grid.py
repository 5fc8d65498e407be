"""A sheet or a CSV file as bare cells, before any meaning is given to them."""

from collections.abc import Sequence
from dataclasses import dataclass

from hinterland.tables.parsing import Raw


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
