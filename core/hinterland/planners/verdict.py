"""What a planner's checker says of a plan."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from hinterland.tables.arrays import Bools
from hinterland.tables.table import Table

Plan = TypeVar("Plan", covariant=True)


@dataclass(frozen=True)
class Finding:
    """A broken rule, or a warning."""

    rule: str
    table: str
    row: int | None
    """As a spreadsheet numbers it: the header is row 1."""
    message: str

    @classmethod
    def at(cls, rule: str, table: Table, row: int, message: str) -> "Finding":
        return cls(rule, table.name, table.row_number(row), message)

    def __str__(self) -> str:
        return f"{self.rule}: {self.table}{f', row {self.row}' if self.row else ''}: {self.message}"

    def to_json(self) -> dict[str, Any]:
        return dict(vars(self))


@dataclass(frozen=True)
class Verdict(Generic[Plan]):
    """What a plan is worth, the terms that make up that figure, and the rules that it breaks."""

    objective: float
    terms: Mapping[str, float]
    violations: Sequence[Finding]
    plan: Plan
    """The plan as the checker read it, so that views and edits need not read it again."""
    warnings: Sequence[Finding] = ()


def rows_of(where: Bools) -> Iterator[int]:
    return iter(np.flatnonzero(where).tolist())
