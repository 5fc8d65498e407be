"""What a project holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from hinterland.tables.table import Tables

FIRST_REVISION = 1
"""That of a dataset which has not been changed since it was added."""


@dataclass(frozen=True)
class Dataset:
    """The tables of a scenario or of a plan, as they were at one revision."""

    id: int
    revision: int
    tables: Tables


@dataclass(frozen=True)
class Scenario:
    id: int
    name: str


@dataclass(frozen=True)
class Run:
    """One press of Solve: what was asked, of which input, and what came out."""

    planner: str
    method: str
    parameters: Mapping[str, Any]
    seed: int
    time_limit: float
    fingerprint: str
    result: Mapping[str, Any]
    finished: str
    id: int | None = None
    """None until it is stored."""


@dataclass(frozen=True)
class StoredPlan:
    id: int
    scenario: int
    planner: str
    name: str
    fingerprint: str
    """Of the input that the plan was made for."""
    run: Run | None
    """None for a plan that was imported or made by hand."""


@dataclass(frozen=True)
class WholeScenario:
    """A scenario with its runs and plans, held in memory so that it can be put back."""

    scenario: Scenario
    dataset: Dataset
    runs: Sequence[Run]
    plans: Sequence[tuple[StoredPlan, Dataset]]
