"""The ways in which people keep one of our tables: what they call its columns, and which others they have instead."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from hinterland.tables.schema import Column, ColumnOrder, TableSpec
from hinterland.tables.table import Table

if TYPE_CHECKING:
    from hinterland.exchange.guessing.draft import Draft


@dataclass(frozen=True)
class Sign:
    """Values that give a column away, whatever its heading."""

    words: str
    """As in "its values are ..."."""
    shows_in: Callable[[str], object]
    is_telling: bool = True
    """Whether a column of such values can be nothing else."""


@dataclass(frozen=True)
class Field:
    """How to recognise one column."""

    clues: str = ""
    """See `clues`."""
    beside: str = ""
    """Further meanings that its heading may have."""
    sign: Sign | None = None
    accepts: Callable[[str], object] | None = None
    """What its values must be, where its kind alone does not say."""
    typical: tuple[float, float] | None = None
    """Between what its middle value lies, in our unit. That tells the unit where the heading does not."""
    is_place: bool = False
    """Whether it holds names of places, although it does not refer to the locations."""
    replaces_dates: bool = False
    """Whether it counts only in a sheet whose clock times have no date."""
    extra: Column | None = None
    """Its declaration, if our table has no such column. Such a column is also kept as the user's own."""


def _as_it_is(rows: Table, draft: "Draft") -> Table:
    return rows


@dataclass(frozen=True, eq=False)
class Layout:
    spec: TableSpec
    called: str = ""
    """Clues for the name of its sheet or file."""
    about: str = ""
    """Meanings that any of its headings may have, as "train" does in a timetable."""
    fields: Mapping[str, Field] = field(default_factory=dict)
    """By column. One that is not here is known only by our own name for it."""
    needs: Sequence[str] | None = None
    """What a sheet must have, as in "connection | origin destination". None: every required column."""
    orders: tuple[ColumnOrder, ...] = ()
    """Those that involve extra columns."""
    reshape: Callable[[Table, "Draft"], Table] = _as_it_is
    """Fills our columns from the extra ones, and creates in the draft what the rows imply."""

    @cached_property
    def wide(self) -> TableSpec:
        """The table with the extra columns."""
        extras = tuple(one.extra for one in self.fields.values() if one.extra)
        if not extras:
            return self.spec
        return replace(self.spec, columns=self.spec.columns + extras, orders=self.spec.orders + self.orders)

    def field_of(self, column: str) -> Field:
        return self.fields.get(column, Field())

    @cached_property
    def alternatives(self) -> list[list[list[str]]]:
        """For each need, the sets of columns that meet it."""
        needs = [column.name for column in self.spec.columns if column.required] if self.needs is None else self.needs
        return [[part.split() for part in need.split("|")] for need in needs]

    @cached_property
    def needed(self) -> set[str]:
        """The columns that can meet a need."""
        return {name for alternatives in self.alternatives for columns in alternatives for name in columns}

    def lacking(self, given: Collection[str]) -> list[str]:
        """For each need that is not met, the columns that would meet it most readily."""
        found = []
        for alternatives in self.alternatives:
            if not any(all(name in given for name in columns) for columns in alternatives):
                nearest = max(alternatives, key=lambda columns: sum(name in given for name in columns))
                found += [name for name in nearest if name not in given]
        return list(dict.fromkeys(found))
