"""What tells one version of a plan from another, once it has left the project on paper or in a workbook."""

from dataclasses import dataclass, field
from datetime import datetime

INPUT_HAS_CHANGED = "The input has changed since this plan was made."


@dataclass(frozen=True)
class Stamp:
    """A name is empty where there is none, as for a plan that was solved from a workbook."""

    project: str = ""
    scenario: str = ""
    plan: str = ""
    is_outdated: bool = False
    """Whether the input has changed since the plan was made."""
    time: datetime = field(default_factory=lambda: datetime.now().replace(second=0, microsecond=0))

    @property
    def names(self) -> dict[str, str]:
        """Those that are known, by their labels."""
        names = {"Project": self.project, "Scenario": self.scenario, "Plan": self.plan}
        return {label: name for label, name in names.items() if name}
