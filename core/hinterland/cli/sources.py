"""What the arguments SOURCE and PLAN stand for."""

from dataclasses import dataclass
from pathlib import Path

from hinterland import api
from hinterland.api.plans import with_run
from hinterland.api.storage import inputs_of, read
from hinterland.errors import HinterlandError
from hinterland.exchange.reading import Reading
from hinterland.files import exists
from hinterland.planners.planner import AnyPlanner
from hinterland.planners.registry import PLANNERS, SPECS
from hinterland.planners.result import Result
from hinterland.project.records import Run
from hinterland.project.store import Project, is_project
from hinterland.tables.stamp import Stamp
from hinterland.tables.table import Tables


@dataclass(frozen=True)
class GivenPlan:
    planner: AnyPlanner
    tables: Tables
    name: str
    run: Run | None = None
    fingerprint: str | None = None
    """Of the input that it was made for, if it is a stored plan."""


class Source:
    def __init__(self, path: Path, scenario: str | None, how: Reading, plan: str | None = None) -> None:
        """`scenario` is ignored unless the source is a project: it may be meant for the destination.

        Without it, the first scenario is taken that has a plan called `plan`, or else the very first.
        """
        self._path = path
        self._how = how
        self.project = Project(path, SPECS) if is_project(path) else None
        if self.project is None:
            self.tables: Tables = inputs_of(read(path, how))
            if not self.tables:
                raise HinterlandError(f"{path} has no input table. Sheets and files are named after their tables.")
        else:
            plans = self.project.plans
            holders = (one.name for one in self.project.scenarios() if any(p.name == plan for p in plans(one.id)))
            self.scenario = self.project.scenario(scenario or (plan and next(holders, None)))
            self.tables = self.project.read(self.scenario.id).tables

    def plan(self, given: str, planner: AnyPlanner | None = None) -> GivenPlan:
        """A stored plan of that name, or else the plan in that workbook or folder."""
        tables: Tables
        run = None
        fingerprint = None
        name = Path(given).name
        stored = self.project.plans(self.scenario.id) if self.project else []
        if self.project and (any(plan.name == given for plan in stored) or not exists(Path(given))):
            found = self.project.plan(self.scenario.id, given)
            tables = self.project.read(found.id).tables
            run = found.run
            fingerprint = found.fingerprint
            name = found.name
        else:
            tables = read(Path(given), self._how)
        candidates = [planner] if planner else list(PLANNERS.values())
        for candidate in candidates:
            if any(spec.name in tables for spec in candidate.outputs):
                return GivenPlan(candidate, candidate.plan_tables(tables), name, run, fingerprint)
        expected = ", ".join(spec.name for candidate in candidates for spec in candidate.outputs)
        raise HinterlandError(f"{given} holds no plan; expected the tables {expected}.")

    def stamp(self, plan_name: str = "", *, is_outdated: bool = False) -> Stamp:
        """A workbook or folder stands in for the project."""
        if self.project is None:
            return Stamp(self._path.resolve().name, plan=plan_name)
        return Stamp(self._path.stem, self.scenario.name, plan_name, is_outdated)

    def has_changed_since(self, plan: GivenPlan) -> bool:
        return plan.fingerprint is not None and plan.fingerprint != plan.planner.fingerprint(self.tables)

    def checked(self, plan: GivenPlan, settings: dict[str, str] | None = None) -> Result:
        result = api.check(plan.planner.name, self.tables, plan.tables, settings=settings)
        return with_run(result, plan.run, plan.planner.fingerprint(result.tables)) if plan.run else result
