"""What the user has said about an import, and the questions that are still open."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from hinterland.exchange.intake import Mode
from hinterland.exchange.recipe import ColumnMapping
from hinterland.tables.parsing import Notation
from hinterland.tables.schema import Column

LEFT_OUT = ""
"""In place of a table's name, for a sheet that is not imported."""
ANY_SUBJECT = ""


@dataclass(frozen=True)
class SheetAnswers:
    """Columns are named by themselves, or as "table.column" to hold only if the sheet is that table."""

    table: str | None = None
    mappings: Mapping[str, ColumnMapping | None] = field(default_factory=dict)
    """By column. None says that the sheet does not have it."""
    units: Mapping[str, str] = field(default_factory=dict)
    """By column."""
    own: frozenset[str] = frozenset()
    """Headings that are none of our columns."""
    mode: Mode | None = None


@dataclass(frozen=True)
class Answers:
    """Whatever is said here wins over every guess."""

    sheets: Mapping[str, SheetAnswers] = field(default_factory=dict)
    """By the source of the sheet's grid."""
    values: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """Our value, by the subject (such as "shipment_type") and their value."""
    planner: str | None = None
    notation: Notation = field(default_factory=Notation)
    day: date | None = None
    """For clock times that come without a date."""
    keep_faulty: bool = False

    def of(self, source: str) -> SheetAnswers:
        return self.sheets.get(source, SheetAnswers())

    def with_sheet(self, source: str, **changes: Any) -> "Answers":
        return replace(self, sheets={**self.sheets, source: replace(self.of(source), **changes)})

    def with_mapping(self, source: str, column: str, mapping: ColumnMapping | None) -> "Answers":
        return self.with_sheet(source, mappings={**self.of(source).mappings, column: mapping})

    def with_unit(self, source: str, column: str, unit: str) -> "Answers":
        return self.with_sheet(source, units={**self.of(source).units, column: unit})

    def with_value(self, subject: str, theirs: str, ours: str) -> "Answers":
        return replace(self, values={**self.values, (subject, theirs): ours})

    def with_notation(self, **changes: str) -> "Answers":
        return replace(self, notation=replace(self.notation, **changes))


@dataclass(frozen=True)
class Option:
    """One answer to a question."""

    label: str
    arguments: tuple[str, ...]
    """That give this answer on the command line."""
    given: Callable[[Answers], Answers] | None
    """Adds this answer to the others. None where the user has to type a value."""


@dataclass(frozen=True)
class Question:
    """Nothing is imported while one is open."""

    source: str
    text: str
    options: Sequence[Option]
    column: Column | None = None
    """The one that a typed value fills. Without it, what is typed is the day."""
