"""The answer to `solve` and `check`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from hinterland.planners.changes import Change
from hinterland.planners.verdict import Finding
from hinterland.solving.budget import gap_between
from hinterland.tables.table import Tables

CENT = 0.005
"""Amounts that differ by no more than this are the same to the cent."""


@dataclass(frozen=True, kw_only=True)
class Result:
    """A plan, and what the checker says of it."""

    planner: str
    method: str | None = None
    """None for a plan that was only checked."""
    objective: float | None = None
    """None when there is no plan."""
    bound: float | None = None
    """Proven: no plan that keeps the same locks is better."""
    seconds: float = 0.0
    terms: Mapping[str, float] = field(default_factory=dict)
    violations: Sequence[Finding] = ()
    warnings: Sequence[Finding] = field(default=(), repr=False)
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)
    """The planner's own further JSON keys."""
    plan: Tables | None = field(default=None, repr=False)
    alternatives: Mapping[str, "Result"] = field(default_factory=dict, repr=False)
    """Other plans of the same run, which a project stores beside this one."""
    tables: Tables = field(default_factory=dict, repr=False)
    """The input, with the settings that were in force."""
    parameters: Mapping[str, Any] = field(default_factory=dict, repr=False)
    seed: int = 0
    time_limit: float = 0.0
    """0 if there was none."""
    precision: float = field(default=CENT, repr=False)
    """How near the bound must come to the objective for the status to be `optimal`."""
    changes: Sequence[Change] | None = field(default=None, repr=False)
    """What the method did otherwise than its start. None if it had none."""
    is_outdated: bool = field(default=False, repr=False)
    """Whether the input has changed since the method made the plan."""

    @property
    def gap(self) -> float | None:
        """As a share of the larger of objective and bound. People are shown `Planner.left_to_gain` instead."""
        return gap_between(self.objective, self.bound)

    @property
    def status(self) -> str:
        """`optimal`, `feasible` or `infeasible`."""
        if self.violations:
            return "infeasible"
        if self.bound is None or self.objective is None:
            return "feasible"
        return "optimal" if abs(self.bound - self.objective) <= self.precision else "feasible"

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints."""
        names = ("planner", "method", "status", "objective", "bound", "gap", "seconds")
        return {
            **{name: getattr(self, name) for name in names},
            "terms": dict(self.terms),
            "violations": [finding.to_json() for finding in self.violations],
            "warnings": [finding.to_json() for finding in self.warnings],
            **self.details,
        }


def with_note(details: Mapping[str, Any], sentence: str) -> dict[str, Any]:
    """The sentence goes first: a later word on a plan matters more, and a narrow window shows only the beginning."""
    return {**details, "note": f"{sentence} {details.get('note', '')}".strip()}


def term_label(name: str) -> str:
    return name.replace("_", " ").capitalize()
