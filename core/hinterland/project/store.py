"""A project file. Each method is one transaction, and several inside `action` are one together."""

import json
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any, Self

from sqlite_utils import Database

from hinterland import files, limits
from hinterland.errors import HinterlandError, quote, unknown
from hinterland.files import FileProblem
from hinterland.overwriting import Remark, warn
from hinterland.project import admission, database, placing, rows
from hinterland.project.records import FIRST_REVISION, Dataset, Run, Scenario, StoredPlan, WholeScenario
from hinterland.tables.editing import fresh_name
from hinterland.tables.patch import Patch
from hinterland.tables.schema import TableSpec
from hinterland.tables.table import Tables, table_in

SUFFIX = ".hinterland"
FIRST_SCENARIO = "Base"


class ChangedElsewhere(HinterlandError):
    """Another window or command changed these tables after they were read. Nothing was written."""


class Project:
    def __init__(self, path: Path, specs: Mapping[str, TableSpec]) -> None:
        """Open a project that exists. `specs` declares the tables to read; others are left alone."""
        admission.admit(path)
        self.path = path
        self._specs = specs
        self._open = threading.local()
        self._writing = threading.Lock()

    @classmethod
    @contextmanager
    def creating(cls, path: Path, specs: Mapping[str, TableSpec], scenario: str | None = None) -> Iterator[Self]:
        """A new project to fill. It appears at `path` only when the block has ended well.

        If another program has made a project there by then, that one stays and `NameTaken` is raised.
        """
        with files.drafts_for([path]) as (draft,):
            draft.touch()
            admission.upgrade(draft)
            project = cls(draft, specs)
            project.add_scenario(scenario or FIRST_SCENARIO, {})
            yield project
            placing.place_new(draft, path)
        project.path = path

    @contextmanager
    def action(self, *, writing: bool = True, waiting: bool = True) -> Iterator[Database]:
        """One transaction. Without `waiting`, it raises `ProjectBusy` at once if another program is writing."""
        if (db := getattr(self._open, "db", None)) is not None:
            with db.atomic():
                yield db
            return
        with (
            self._writing if writing else nullcontext(),
            database.transaction(self.path, writing=writing, waiting=waiting) as self._open.db,
        ):
            try:
                yield self._open.db
            finally:
                self._open.db = None

    def move_on_to(self, path: Path, remark: Remark = warn) -> None:
        """Copy the project, and work in the copy from now on. The old file stays, and one at `path` is kept."""
        with self._writing:
            with files.drafts_for([path]) as (draft,):
                database.copy(self.path, draft)
                with database.connected(draft) as db:
                    db.vacuum()
                placing.place_over(draft, path, remark)
            self.path = path

    def start_anew_at(self, path: Path, held: WholeScenario, remark: Remark = warn) -> None:
        """For when the file is gone: make a project of a scenario that is still in memory, and work in that."""
        with files.drafts_for([path]) as (draft,):
            draft.touch()
            admission.upgrade(draft)
            Project(draft, self._specs).put_back_scenario(held)
            placing.place_over(draft, path, remark)
        self.path = path

    # Tables

    def read(self, dataset: int) -> Dataset:
        with self.action(writing=False) as db:
            revision = self.revision(dataset)
            if revision is None:
                raise ChangedElsewhere("Another window or command has deleted this scenario or plan.")
            listed = dict(db.execute("SELECT name, own_columns FROM project_tables WHERE dataset = ?", [dataset]))
            try:
                tables = {
                    name: rows.read_table(db, dataset, spec, json.loads(listed[name]))
                    for name, spec in self._specs.items()
                    if name in listed
                }
            except (ValueError, TypeError, IndexError) as error:
                raise FileProblem(f"{self.path} is damaged: a table holds what it cannot ({error}).") from error
        return Dataset(dataset, revision, tables)

    def revision(self, dataset: int) -> int | None:
        """It rises with every change to the dataset. None if that no longer exists."""
        with self.action(writing=False) as db:
            found = db.execute("SELECT revision FROM project_datasets WHERE id = ?", [dataset]).fetchone()
        return found[0] if found else None

    def change(self, dataset: Dataset, patches: Iterable[Patch]) -> Dataset:
        """Apply patches, provided that nobody has changed the dataset since it was read."""
        tables = dict(dataset.tables)
        with self.action() as db:
            if self.revision(dataset.id) != dataset.revision:
                raise ChangedElsewhere("Another window or command has changed these tables in the meantime.")
            db.table("project_datasets").update(dataset.id, {"revision": dataset.revision + 1})
            for patch in patches:
                rows.write_patch(db, dataset.id, patch)
                tables[patch.name] = patch.apply(table_in(tables, patch.after.spec))
                limits.ROWS.check(len(tables[patch.name]), f"The table {patch.name}")
        return Dataset(dataset.id, dataset.revision + 1, tables)

    def replace(self, dataset: int, tables: Tables) -> None:
        """Add or replace whole tables."""
        with self.action() as db:
            db.execute("UPDATE project_datasets SET revision = revision + 1 WHERE id = ?", [dataset])
            for table in tables.values():
                rows.write_table(db, dataset, table)

    def _add_dataset(self, db: Database, tables: Tables) -> int:
        dataset = int(db.table("project_datasets").insert({"revision": FIRST_REVISION - 1}).last_pk or 0)
        self.replace(dataset, tables)
        return dataset

    def _put_back_dataset(self, db: Database, dataset: Dataset) -> None:
        """It gets its old id and revision, so that earlier changes to it can still be undone."""
        db.table("project_datasets").insert({"id": dataset.id, "revision": dataset.revision - 1})
        self.replace(dataset.id, dataset.tables)

    # Scenarios

    def scenarios(self) -> list[Scenario]:
        with self.action(writing=False) as db:
            return [Scenario(**row) for row in db.table("project_scenarios").rows_where(order_by="id")]

    def scenario(self, name: str | None = None) -> Scenario:
        """The scenario of this name, or the first."""
        scenarios = self.scenarios()
        for scenario in scenarios:
            if name in (None, scenario.name):
                return scenario
        raise unknown("scenario", name or FIRST_SCENARIO, (scenario.name for scenario in scenarios))

    def add_scenario(self, name: str, tables: Tables) -> Scenario:
        with self.action() as db:
            _check_name("scenario", name, (other.name for other in self.scenarios()))
            scenario = Scenario(self._add_dataset(db, tables), name)
            db.table("project_scenarios").insert(asdict(scenario))
        return scenario

    def rename_scenario(self, scenario: Scenario, name: str) -> None:
        with self.action() as db:
            _check_name("scenario", name, (other.name for other in self.scenarios() if other.id != scenario.id))
            db.execute("UPDATE project_scenarios SET name = ? WHERE id = ?", [name, scenario.id])

    def delete_scenario(self, scenario: Scenario) -> WholeScenario:
        """Delete a scenario with its plans and runs, and return what `put_back_scenario` needs."""
        with self.action() as db:
            if len(self.scenarios()) == 1:
                raise HinterlandError("A project needs at least one scenario.")
            dataset = self.read(scenario.id)
            runs = list(self.runs(scenario.id).values())
            plans = [(plan, self.take_out(plan)) for plan in self.plans(scenario.id)]
            db.execute("DELETE FROM project_datasets WHERE id = ?", [scenario.id])
        return WholeScenario(scenario, dataset, runs, plans)

    def put_back_scenario(self, deleted: WholeScenario) -> None:
        with self.action() as db:
            name = fresh_name(deleted.scenario.name, (other.name for other in self.scenarios()))
            self._put_back_dataset(db, deleted.dataset)
            db.table("project_scenarios").insert({"id": deleted.scenario.id, "name": name})
            for run in deleted.runs:
                self.add_run(deleted.scenario.id, run)
            for plan, dataset in deleted.plans:
                self.put_back(plan, dataset)

    # Plans and runs

    def plans(self, scenario: int) -> list[StoredPlan]:
        with self.action(writing=False) as db:
            runs = self.runs(scenario)
            found = db.table("project_plans").rows_where("scenario = ?", [scenario], order_by="id")
            return [replace(StoredPlan(**row), run=runs.get(row["run"])) for row in found]

    def plan(self, scenario: int, name: str) -> StoredPlan:
        plans = {plan.name: plan for plan in self.plans(scenario)}
        if name not in plans:
            raise unknown("plan", name, plans)
        return plans[name]

    def add_plan(
        self, scenario: int, planner: str, name: str, tables: Tables, fingerprint: str, run: Run | None = None
    ) -> StoredPlan:
        """Store a plan. If the name is taken it gets a number, so no plan is ever overwritten."""
        with self.action() as db:
            if self.revision(scenario) is None:
                raise ChangedElsewhere("The scenario of this plan has been deleted.")
            name = fresh_name(name, (plan.name for plan in self.plans(scenario)))
            plan = StoredPlan(self._add_dataset(db, tables), scenario, planner, name, fingerprint, run)
            db.table("project_plans").insert(vars(plan) | {"run": run and (run.id or self.add_run(scenario, run))})
            return self.plan(scenario, name)

    def take_out(self, plan: StoredPlan) -> Dataset:
        """Delete a plan, and return what `put_back` needs. Its run stays in the history."""
        with self.action() as db:
            dataset = self.read(plan.id)
            db.execute("DELETE FROM project_datasets WHERE id = ?", [plan.id])
        return dataset

    def put_back(self, plan: StoredPlan, dataset: Dataset) -> None:
        with self.action() as db:
            if self.revision(plan.scenario) is None:
                raise ChangedElsewhere("The scenario of this plan has been deleted.")
            name = fresh_name(plan.name, (other.name for other in self.plans(plan.scenario)))
            self._put_back_dataset(db, dataset)
            db.table("project_plans").insert(vars(plan) | {"name": name, "run": plan.run and plan.run.id})

    def rename_plan(self, plan: StoredPlan, name: str) -> None:
        with self.action() as db:
            _check_name("plan", name, (other.name for other in self.plans(plan.scenario) if other.id != plan.id))
            db.execute("UPDATE project_plans SET name = ? WHERE id = ?", [name, plan.id])

    def add_run(self, scenario: int, run: Run) -> int:
        as_json = {"parameters": json.dumps(run.parameters), "result": json.dumps(run.result)}
        with self.action() as db:
            return int(db.table("project_runs").insert(vars(run) | as_json | {"scenario": scenario}).last_pk or 0)

    def runs(self, scenario: int) -> dict[int, Run]:
        with self.action(writing=False) as db:
            found = list(db.table("project_runs").rows_where("scenario = ?", [scenario], order_by="id"))
        for row in found:
            row.update(parameters=json.loads(row["parameters"]), result=json.loads(row["result"]))
        return {row["id"]: Run(**{field.name: row[field.name] for field in fields(Run)}) for row in found}

    # Notes: small things that a project remembers, such as how a file's columns were matched.

    def note(self, name: str) -> Any:
        with self.action(writing=False) as db:
            found = db.execute("SELECT value FROM project_notes WHERE name = ?", [name]).fetchone()
        return json.loads(found[0]) if found else None

    def notes(self, start: str) -> list[Any]:
        """Those whose names begin like this."""
        with self.action(writing=False) as db:
            found = db.execute("SELECT value FROM project_notes WHERE instr(name, ?) = 1", [start]).fetchall()
        return [json.loads(value) for (value,) in found]

    def set_note(self, name: str, value: Any) -> None:
        with self.action() as db:
            db.table("project_notes").insert({"name": name, "value": json.dumps(value)}, replace=True)


def is_project(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def _check_name(what: str, name: str, taken: Iterable[str]) -> None:
    if not name.strip():
        raise HinterlandError(f"A {what} needs a name.")
    if name in taken:
        raise HinterlandError(f"There is already a {what} called {quote(name)}.")
