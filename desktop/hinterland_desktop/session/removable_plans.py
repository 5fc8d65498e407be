"""Plans that can be taken out of a project and put back, for undo and redo."""

from collections.abc import Sequence

from hinterland.project.records import Dataset, StoredPlan
from hinterland.project.store import Project
from hinterland_desktop.session.jobs import wait_for


class RemovablePlans:
    """While the plans are out, their tables are held here. All of them go and come back together, or none does."""

    def __init__(self, project: Project, plans: Sequence[StoredPlan]) -> None:
        self._project = project
        self._plans = plans
        self._taken_out: list[Dataset] = []

    def take_out(self) -> None:
        self._taken_out = wait_for("Saving", lambda _: self._delete())

    def put_back(self) -> None:
        """Nothing happens unless they are out."""
        if self._taken_out:
            wait_for("Saving", lambda _: self._store())
            self._taken_out = []

    def _delete(self) -> list[Dataset]:
        with self._project.action():
            return [self._project.take_out(plan) for plan in self._plans]

    def _store(self) -> None:
        with self._project.action():
            for plan, dataset in zip(self._plans, self._taken_out, strict=True):
                self._project.put_back(plan, dataset)
