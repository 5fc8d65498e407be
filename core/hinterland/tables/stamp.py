"""What tells one version of a plan from another, once it has left the project on paper or in a workbook."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

INPUT_HAS_CHANGED = "The input has changed since this plan was made."


@dataclass(frozen=True)
class Stamp:
    """A name is empty where there is none, as for a plan that a script has solved."""

    project: str = ""
    scenario: str = ""
    plan: str = ""
    is_outdated: bool = False
    """Whether the input has changed since the plan was made."""
    broken_rules: Sequence[str] = ()
    """A message for each."""
    time: datetime = field(default_factory=lambda: datetime.now().replace(second=0, microsecond=0))

    @property
    def names(self) -> dict[str, str]:
        """Those that are known, by their labels."""
        names = {"Project": self.project, "Scenario": self.scenario, "Plan": self.plan}
        return {label: name for label, name in names.items() if name}

    def line(self, verb: str, written: Callable[[datetime], str]) -> str:
        """For the foot of a page: the names, and when it was "Printed" or "Exported"."""
        names = (f"{label}: {name}" for label, name in self.names.items())
        return "  ·  ".join([*names, f"{verb} {written(self.time)}"])

    @property
    def warning(self) -> str:
        """Empty if the plan is in order."""
        sentences = []
        if count := len(self.broken_rules):
            sentences.append(f"This plan breaks {count} {'rule' if count == 1 else 'rules'}.")
        if self.is_outdated:
            sentences.append(INPUT_HAS_CHANGED)
        return " ".join(sentences)
