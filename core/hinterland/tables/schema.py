"""Declarations. Storage, parsing, validation, editors and reference pages are all made from these."""

from dataclasses import dataclass
from datetime import datetime
from enum import Enum
from functools import cached_property

Value = str | float | datetime | None

LARGEST_NUMBER = 1e12
LARGEST_WHOLE_NUMBER = 1_000_000_000
LIST_SEPARATOR = "/"


class Kind(Enum):
    TEXT = "text"
    NUMBER = "number"
    WHOLE = "whole number"
    TIME = "date and time"
    YES_NO = "yes or no"
    CHOICE = "choice"
    LIST = "list"

    @property
    def is_numeric(self) -> bool:
        return self in (Kind.NUMBER, Kind.WHOLE)


@dataclass(frozen=True)
class Reference:
    """The column in which the names used by another column are defined."""

    table: str
    column: str
    strict: bool = True
    """Whether a name that is not defined there is an error."""


@dataclass(frozen=True)
class Column:
    """A column of a table. A setting and a method's parameter are declared the same way."""

    name: str
    label: str
    help: str
    kind: Kind = Kind.TEXT
    unit: str = ""
    default: Value = None
    optional: bool = False
    """Whether a cell may be empty although the column has no fixed default."""
    minimum: float = 0
    maximum: float | None = None
    choices: tuple[str, ...] = ()
    refers_to: Reference | None = None
    suggests: Reference | None = None
    """A list column whose items an editor offers here."""
    ends_day: bool = False
    """Whether it is a deadline, so that a date without a time means 23:59 of that day."""
    lists_times: bool = False
    """Whether the items of a list are times. They are stored in ISO form, and the window writes them its own way."""
    since: str = ""
    """The version that first declared it, if its table is older. Users may have a column of their own of this name."""

    @property
    def is_share(self) -> bool:
        return self.kind is Kind.NUMBER and self.maximum == 1

    @property
    def required(self) -> bool:
        return self.default is None and not self.optional

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def options(self) -> tuple[str, ...]:
        return ("yes", "no") if self.kind is Kind.YES_NO else self.choices

    @property
    def upper_limit(self) -> float:
        if self.maximum is not None:
            return self.maximum
        return LARGEST_WHOLE_NUMBER if self.kind is Kind.WHOLE else LARGEST_NUMBER

    @property
    def expectation(self) -> str:
        """What a cell must hold, as the end of a sentence that starts with "expected"."""
        if self.options:
            return " or ".join([", ".join(self.options[:-1]), self.options[-1]])
        if self.kind.is_numeric:
            return f"a {self.kind.value} from {self.minimum:,g} to {self.upper_limit:,.0f}"
        if self.kind is Kind.TIME:
            return "a date and time such as 2027-01-04T09:30"
        return f"names joined by {LIST_SEPARATOR}" if self.kind is Kind.LIST else "a name"


@dataclass(frozen=True)
class ColumnOrder:
    """In every row, column `later` must not lie before column `earlier`."""

    earlier: str
    later: str


@dataclass(frozen=True, eq=False)
class TableSpec:
    name: str
    label: str
    help: str
    columns: tuple[Column, ...]
    key: tuple[str, ...]
    """The columns that tell one row from another."""
    optional: bool = False
    repeats: bool = False
    """Whether rows may share a key, in which case they add up."""
    orders: tuple[ColumnOrder, ...] = ()
    shared: bool = False
    """Several planners use it, so an import merges it by key."""
    in_plan: bool = False
    derived: tuple[str, ...] = ()
    """Columns that an export adds for people to read, and that reading drops again."""
    since: str = ""
    """The version that first declared it, if its planner is older. Users may have a table of their own of this name."""

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @property
    def is_named(self) -> bool:
        """Whether each row is a thing with a name of its own."""
        return len(self.key) == 1 and not self.repeats

    def column(self, name: str) -> Column:
        """The declared column, or a text column for one that the user added."""
        return self.by_name.get(name) or Column(name, name, "Your own column.", optional=True)
