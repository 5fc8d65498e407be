"""The runs of sweeps in a project.

A run whose input differs gets a scenario of its own, so that its plan is judged, compared and exported like any other.
"""

import json
from dataclasses import asdict, dataclass, replace
from hashlib import sha256
from typing import Any, Self

from hinterland.api.plans import as_stored, store_result
from hinterland.api.sweeps.design import Sweep, Varied
from hinterland.planners.registry import SPECS, planner_named
from hinterland.planners.result import Result
from hinterland.project.records import FIRST_REVISION, Dataset, Scenario, StoredPlan, WholeScenario
from hinterland.project.store import Project
from hinterland.tables.cells import Cells, canonical
from hinterland.tables.editing import fresh_name
from hinterland.tables.parsing import parse
from hinterland.tables.schema import Kind, TableSpec
from hinterland.tables.table import Table, Tables

_RUN_NOTE = "sweep run "
"""How the name of the project's note on each run begins."""

Record = dict[str, Any]
"""A run as `--json` prints it."""
_Texts = dict[str, dict[str, list[str]]]
"""Cells in canonical form, by table and column."""


def record_of(result: Result) -> Record:
    return as_stored(result) | planner_named(result.planner).counts(result)


def swept_plans(project: Project) -> set[int]:
    """The ids of the plans that any sweep has made."""
    return {note["plan"] for note in project.notes(_RUN_NOTE) if note and note["plan"] is not None}


@dataclass(frozen=True)
class DiscardedSweep:
    """All that went with a sweep, so that it can be put back."""

    plans: list[tuple[StoredPlan, Dataset]]
    scenarios: list[WholeScenario]
    notes: dict[str, Any]


@dataclass(frozen=True)
class Logbook:
    project: Project
    sweep: Sweep
    scenario: Scenario
    """The one that the sweep starts from."""
    fingerprint: str
    """Of that scenario's input at the time."""
    past: Tables | None = None
    """The part of a plan that had happened by then. Every run starts from it."""

    @classmethod
    def begin(
        cls, project: Project, sweep: Sweep, scenario: Scenario, fingerprint: str, past: Tables | None = None
    ) -> Self:
        about = {"sweep": asdict(sweep), "scenario": scenario.id, "fingerprint": fingerprint}
        if past:
            about["past"] = _as_texts(past)
        project.set_note(f"sweep {sweep.planner}", about)
        return cls(project, sweep, scenario, fingerprint, past)

    @classmethod
    def latest(cls, project: Project, planner: str) -> Self | None:
        about = project.note(f"sweep {planner}")
        for scenario in project.scenarios() if about else ():
            if scenario.id == about["scenario"]:
                past = _from_texts(about["past"]) if "past" in about else None
                return cls(project, Sweep(**about["sweep"]), scenario, about["fingerprint"], past)
        return None

    def finished(self) -> dict[int, Record]:
        """By their place among the combinations. A run whose plan has been deleted is not finished."""
        found = {}
        with self.project.action(writing=False):
            names = {
                plan.id: {"scenario": scenario.name, "plan": plan.name}
                for scenario in self.project.scenarios()
                for plan in self.project.plans(scenario.id)
            }
            for number, varied in enumerate(self.sweep.combinations):
                note = self.project.note(self._key(varied))
                if note and (note["plan"] is None or note["plan"] in names):
                    found[number] = note["result"] | {"varied": varied} | names.get(note["plan"], {})
        return found

    def keep(self, varied: Varied, result: Result) -> Record:
        """Store a run with its plan, all or nothing. Returns its record, with the names under which they stand."""
        record = record_of(result)
        names = {}
        plan = None
        with self.project.action():
            if result.plan is not None:
                scenario = self._scenario_for(varied, result)
                plan = store_result(
                    self.project, scenario.id, result, f"Sweep: {self.sweep.words_for(varied) or 'auto'}"
                )
                names = {"scenario": scenario.name, "plan": plan.name}
            self.project.set_note(self._key(varied), {"result": record, "plan": plan and plan.id})
        return record | names

    def plan_of(self, run: Record) -> StoredPlan:
        return self.project.plan(self.project.scenario(run["scenario"]).id, run["plan"])

    def discard(self) -> DiscardedSweep:
        """Delete the sweep's plans and scenarios, except those that were edited or hold something else."""
        with self.project.action():
            stored = [self.plan_of(run) for run in self.finished().values() if "plan" in run]
            stored = [plan for plan in stored if self.project.revision(plan.id) == FIRST_REVISION]
            plans = [(plan, self.project.take_out(plan)) for plan in stored]
            fingerprints = {(plan.scenario, plan.fingerprint) for plan in stored}
            scenarios = [
                self.project.delete_scenario(scenario)
                for scenario in self._named(f"{self.scenario.name}, ")
                if not self.project.plans(scenario.id) and (scenario.id, self._fingerprint(scenario)) in fingerprints
            ]
            names = [f"sweep {self.sweep.planner}", *map(self._key, self.sweep.combinations)]
            notes = {name: self.project.note(name) for name in names}
            for name in names:
                self.project.set_note(name, None)
        return DiscardedSweep(plans, scenarios, notes)

    def put_back(self, discarded: DiscardedSweep) -> None:
        """The sweep becomes the planner's latest again."""
        with self.project.action():
            for scenario in discarded.scenarios:
                self.project.put_back_scenario(scenario)
            for plan, dataset in discarded.plans:
                self.project.put_back(plan, dataset)
            for name, note in discarded.notes.items():
                if note is not None:
                    self.project.set_note(name, note)

    def _scenario_for(self, varied: Varied, result: Result) -> Scenario:
        fingerprint = self.sweep.own.fingerprint(result.tables)
        if fingerprint == self.fingerprint:
            return self.scenario
        name = f"{self.scenario.name}, {self.sweep.words_for_input(varied)}"
        for scenario in self._named(name):
            if self._fingerprint(scenario) == fingerprint:
                return scenario
        taken = (other.name for other in self.project.scenarios())
        return self.project.add_scenario(fresh_name(name, taken), result.tables)

    def _named(self, start: str) -> list[Scenario]:
        return [scenario for scenario in self.project.scenarios() if scenario.name.startswith(start)]

    def _fingerprint(self, scenario: Scenario) -> str:
        return self.sweep.own.fingerprint(self.project.read(scenario.id).tables)

    def _key(self, varied: Varied) -> str:
        """The same for the same run of a wider sweep, which therefore does not repeat it."""
        common = asdict(replace(self.sweep, vary={}, multiply={}, methods=()))
        parts = [self.scenario.id, self.fingerprint, common, {"method": "auto", **varied}]
        if self.past:
            parts.append(_as_texts(self.past))
        asked = json.dumps(parts, sort_keys=True)
        return f"{_RUN_NOTE}{sha256(asked.encode()).hexdigest()[:32]}"


def _as_texts(tables: Tables) -> _Texts:
    return {
        name: {column: list(map(canonical, cells.to_list())) for column, cells in table.cells.items()}
        for name, table in tables.items()
    }


def _from_texts(tables: _Texts) -> Tables:
    return {
        name: Table.of(SPECS[name], {column: _cells(SPECS[name], column, texts) for column, texts in columns.items()})
        for name, columns in tables.items()
    }


def _cells(spec: TableSpec, column: str, texts: list[str]) -> Cells:
    """A column of the user's own holds text."""
    return parse(spec.column(column), texts) if column in spec.by_name else Cells.of(Kind.TEXT, texts)
