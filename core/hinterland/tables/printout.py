"""What goes on paper, independent of the printer and of the layout."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

from hinterland.tables.report import Listing, Style
from hinterland.tables.schema import Value

Plan = TypeVar("Plan")


@dataclass(frozen=True)
class Fact:
    """A figure or a few words at the head of a sheet. One in the style MONEY is printed only if that is asked for."""

    label: str
    value: Value
    style: Style = Style.TEXT
    unit: str = ""
    """A value in "kg" is printed in the unit of weight that the user has chosen."""
    limit: float | None = None
    """The most that the value may be. It is printed beside the value, and an excess is marked."""


@dataclass(frozen=True)
class Section:
    """A table on a sheet, under the listing's title. Columns are named by their headings.

    A column in the style MONEY is printed only if that is asked for, one whose heading ends in "(kg)" in the unit of
    weight that the user has chosen, and one without any value not at all. The user's own columns follow for the rows
    that the listing stands for.
    """

    listing: Listing
    group_by: str = ""
    """This column is not printed as one. Each run of equal values in it gets that value as a heading."""
    totals: Sequence[str] = ()
    """The columns that are added up, under each group and under the table."""
    once: Sequence[str] = ()
    """Lines that agree in all these columns, such as the loads of one wagon, show them once and stay on one page."""
    if_empty: str = "None."
    note: str = ""
    """What the reader must know about the lines. It stands between the title and the table."""
    broken_lines: Collection[int] = ()
    """The lines, from 0, that have a part in breaking a rule. They are marked."""


@dataclass(frozen=True)
class Vehicle:
    """A wagon in the drawing of a train."""

    label: str
    length_m: float
    units: Sequence[tuple[float, float]]
    """Of each that it carries: how far behind the wagon's front it begins, and its length, in metres."""
    breaks_rule: bool = False


@dataclass(frozen=True)
class Sheet:
    """What one person is handed about one train, truck, yard or vessel. It begins on a new page."""

    title: str
    """It names the subject, and is repeated on every page."""
    facts: Sequence[Fact]
    sections: Sequence[Section]
    day: date | None = None
    """The day that the sheet is about. In its tables, a time on that day is printed without the date."""
    drawing: Sequence[Vehicle] = ()


@dataclass(frozen=True)
class Printout(Generic[Plan]):
    """A kind of paper that a planner offers."""

    title: str
    """In the plural, such as "Load lists"."""
    subjects: Callable[[Plan], Listing]
    """A row for each thing that has a sheet, in the order of printing, under a title such as "Trains".

    The first column has their names, each once. The user can filter by every other column, and by the day of a time.
    """
    sheets: Callable[[Plan, Sequence[str]], Iterable[Sheet]]
    """The sheets of the subjects with these names: one for each, in the same order."""
    selected_in: str = ""
    """The kind of thing, as the window's selection calls it, whose selected names are the subjects proposed."""
    own_columns_of: Sequence[str] = ()
    """The tables that lines stand for, and whose own columns the user can therefore choose."""
    has_money: bool = False
    """Whether any column or fact is in the style MONEY."""
