"""What a planner declares about its input, so that the shared checks can tell the unusual from the usual."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from hinterland.planners.verdict import Finding
from hinterland.tables.table import Tables

Check = Callable[[Tables], Iterable[Finding]]
"""It is given all of a planner's input tables, of which any may be empty and any cell wrong."""

ColumnName = tuple[str, str]
"""A table and one of its columns."""


@dataclass(frozen=True)
class Range:
    """The values that occur in practice. It is so wide that a value outside it points to a wrong unit."""

    least: float
    most: float


@dataclass(frozen=True)
class Expectations:
    needed: Mapping[str, str]
    """By table: the sentence that tells a person that it is empty, and what follows from that."""
    ranges: Mapping[ColumnName, Range] = field(default_factory=dict)
    """For the columns that the usual range of their unit does not suit."""
    lookups: Mapping[ColumnName, tuple[ColumnName, ...]] = field(default_factory=dict)
    """The columns in which a column's names should recur, besides the one that its declaration refers to."""
    free_names: tuple[ColumnName, ...] = ()
    """Columns whose names no table defines, so that two spellings silently become two things."""
    checks: tuple[Check, ...] = ()
    """The planner's own."""
