"""A sheet or a CSV file as bare cells, before any meaning is given to them."""

from collections.abc import Sequence
from dataclasses import dataclass

from hinterland.tables.parsing import Raw


@dataclass(frozen=True)
class Grid:
    name: str
    """The sheet's name, or the file's without its ending."""
    source: str
    """How messages name it."""
    rows: Sequence[Sequence[Raw]]
    """From row 1, empty rows included."""
    comma_separated: bool = False
