"""The open project: the scenario and the plan on screen. Every change goes through here, and to disk at once."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from hinterland.api.sweeps.logbook import swept_plans
from hinterland.errors import quote
from hinterland.overwriting import Remark
from hinterland.planners.planner import AnyPlanner
from hinterland.planners.registry import MAIN_PLANNER, PLANNERS, SPECS
from hinterland.project.backups import Occasion, try_to_back_up
from hinterland.project.database import ProjectBusy
from hinterland.project.records import FIRST_REVISION, Dataset, Scenario, StoredPlan, WholeScenario
from hinterland.project.store import ChangedElsewhere, Project
from hinterland.tables.assumptions import ASSUMED, confirmed, with_marks_following
from hinterland.tables.editing import Rename, differs_beyond_locks, renamed
from hinterland.tables.patch import Patch, patches_between
from hinterland.tables.table import Table, Tables, table_in
from hinterland_desktop import formats
from hinterland_desktop.session.assumed_cells import AssumedCells, Cell
from hinterland_desktop.session.history import History, Step
from hinterland_desktop.session.jobs import is_waiting, wait_for
from hinterland_desktop.session.removable_plans import RemovablePlans

_MOST_ROWS_AT_ONCE = 3000
"""A larger change is written in a thread."""

Deleted = TypeVar("Deleted")

Changes = Mapping[int, list[Patch]]
"""By dataset."""


class Document(QObject):
    tables_changed = Signal(object)
    """With the set of their names."""
    switched = Signal()
    """Another scenario or plan is on screen, or the list of them has changed."""
    leaving = Signal(object)
    """With the names of the tables that are about to make way for those of another scenario or plan."""
    history_changed = Signal()
    said = Signal(str)
    """Something for the status bar."""

    def __init__(self, project: Project, scenario: str | None = None) -> None:
        super().__init__()
        self.project = project
        self.planner: AnyPlanner = PLANNERS[MAIN_PLANNER]
        """The one on screen."""
        self.scenarios: list[Scenario] = []
        self.plans: list[StoredPlan] = []
        self.scenario = project.scenario(scenario)
        self.plan: StoredPlan | None = None
        self.is_touched = False
        self._datasets: dict[int, Dataset] = {}
        self._revisions: dict[int, int] = {}
        self._histories: dict[int, History] = defaultdict(History)
        self._last_shown: dict[tuple[int, str], int] = {}
        """The plan that was last on screen, by scenario and planner."""
        self._assumed = AssumedCells()
        self._is_copying_to_edit = False
        self.show(self.scenario.id)
        self.turn_to_data()

    # What is on screen

    @property
    def inputs(self) -> Tables:
        return self._datasets[self.scenario.id].tables

    @property
    def plan_tables(self) -> Tables | None:
        return self.planner.plan_tables(self._datasets[self.plan.id].tables) if self.plan else None

    @property
    def tables(self) -> Tables:
        return {**self.inputs, **(self.plan_tables or {})}

    @property
    def solvers_plan(self) -> StoredPlan | None:
        """The plan on screen as its solver made it. A run's first plan is that, and later ones are copies."""
        run = self.plan.run if self.plan else None
        return next((plan for plan in self.plans if run and plan.run == run), None)

    @property
    def history(self) -> History:
        return self._histories[self.scenario.id]

    def table(self, name: str) -> Table:
        return table_in(self.tables, SPECS[name])

    def assumed(self, name: str) -> Mapping[Cell, str]:
        """The assumed cells of a table, with the reasons."""
        return self._assumed.of(self.inputs, name)

    def turn_to(self, planner: str) -> None:
        self.show(self.scenario.id, planner=planner)

    def turn_to_data(self) -> None:
        """To a planner that has data, if the one on screen has none."""
        filled = {name: table for name, table in self.inputs.items() if len(table)}
        used = [name for name, planner in PLANNERS.items() if planner.is_used_in(filled)]
        if used and self.planner.name not in used:
            self.turn_to(used[0])

    def show(self, scenario: int, plan: int | None = None, planner: str | None = None) -> None:
        """Put a scenario on screen as it is on disk now, with one of its plans, or else the usual one."""
        before = {name: id(table) for name, table in self.tables.items()} if self._datasets else {}
        scenarios = self.project.scenarios()
        chosen = next((other for other in scenarios if other.id == scenario), scenarios[0])
        plans = self.project.plans(chosen.id)
        planner = next((other.planner for other in plans if other.id == plan), planner or self.planner.name)
        plans = [other for other in plans if other.planner == planner]
        shown = next((other for other in plans if other.id == plan), None) or self.usual_plan(plans)
        datasets = {each: self._fresh(each) for each in ([chosen.id, shown.id] if shown else [chosen.id])}
        self._announce_leaving(chosen, shown)
        self.scenarios = scenarios
        self.scenario = chosen
        self.plans = plans
        self.plan = shown
        self.planner = PLANNERS[planner]
        if shown and shown.id not in swept_plans(self.project):
            self._last_shown[chosen.id, planner] = shown.id
        kept = self._datasets  # So that the ids above stay unique.
        self._datasets = datasets
        after = {name: id(table) for name, table in self.tables.items()}
        if changed := {name for name in before | after if before.get(name) != after.get(name)}:
            self.tables_changed.emit(changed)
        del kept
        self.switched.emit()
        self.history_changed.emit()

    def _announce_leaving(self, scenario: Scenario, plan: StoredPlan | None) -> None:
        """The copy that an edit makes has the same rows as its original, and so counts as the same plan."""
        if scenario.id != self.scenario.id:
            self.leaving.emit(set(self.tables))
        elif self.plan and (plan is None or plan.id != self.plan.id) and not self._is_copying_to_edit:
            self.leaving.emit({spec.name for spec in self.planner.outputs})

    def plan_to_show_for(self, planner: str) -> StoredPlan | None:
        """The plan that `turn_to` would put on screen."""
        return self.usual_plan([plan for plan in self.project.plans(self.scenario.id) if plan.planner == planner])

    def usual_plan(self, plans: Sequence[StoredPlan]) -> StoredPlan | None:
        """Of a scenario's plans, the one that was on screen last, or else the newest. A sweep's is the last resort."""
        swept = swept_plans(self.project)
        own = [plan for plan in plans if plan.id not in swept]
        seen = [plan for plan in own if plan.id in self._last_shown.values()]
        return next(reversed(seen or own or plans), None)

    def refresh(self) -> None:
        self.show(self.scenario.id, self.plan.id if self.plan else None)

    def look_for_outside_changes(self) -> None:
        """Follow what another window or a command has done to the project. While one is writing, look next time."""
        if is_waiting():
            return
        with suppress(ProjectBusy):
            if not self._is_as_on_disk():
                self.refresh()

    def _is_as_on_disk(self) -> bool:
        with self.project.action(writing=False, waiting=False):
            plans = [plan for plan in self.project.plans(self.scenario.id) if plan.planner == self.planner.name]
            is_listed_alike = (self.project.scenarios(), plans) == (self.scenarios, self.plans)
            return is_listed_alike and all(
                self.project.revision(one.id) == one.revision for one in self._datasets.values()
            )

    def _fresh(self, dataset: int) -> Dataset:
        held = self._datasets.get(dataset)
        if held is None or held.revision != self.project.revision(dataset):
            held = wait_for("Reading the project", lambda _: self.project.read(dataset))
        if self._revisions.setdefault(dataset, held.revision) != held.revision:
            self._histories.clear()  # Undoing would now overwrite somebody else's work.
            self._revisions[dataset] = held.revision
            self.said.emit("Another window or command has changed this project. You see it as it is now.")
        return held

    # Changes

    def edit(self, label: str, tables: Tables, rename: tuple[Rename, ...] = ()) -> None:
        """Change input and plan tables in one step, with the marks of assumed values that this affects.

        Names in `rename` follow in the scenario's other plans too. A solver's plan stays as it is: the change goes to
        a copy, which takes its place on screen.
        """
        if rename or not self._would_overwrite_solvers_plan(tables):
            self._change(label, tables, rename)
            return
        assert self.plan is not None
        original = self.plan
        with self.as_one_step(label):
            self._copy_to_edit(original)
            self._change(label, tables)
        self.said.emit(f"{label}. You are now editing a copy; the solver's plan {quote(original.name)} is kept.")

    def _copy_to_edit(self, original: StoredPlan) -> None:
        self._is_copying_to_edit = True
        try:
            self.add_plan(f"{original.name}, edited", self._datasets[original.id].tables, like=original)
        finally:
            self._is_copying_to_edit = False

    def _would_overwrite_solvers_plan(self, tables: Tables) -> bool:
        """Locking changes no decision."""
        if self.plan is None or self.plan != self.solvers_plan:
            return False
        return any(
            table.spec.in_plan and differs_beyond_locks(self.table(name), table) for name, table in tables.items()
        )

    def _change(self, label: str, tables: Tables, rename: tuple[Rename, ...] = ()) -> None:
        tables = with_marks_following(self.inputs, tables, rename)
        inputs = {name: table for name, table in tables.items() if not table.spec.in_plan}
        changes = {self.scenario.id: patches_between(self.inputs, inputs)}
        if self.plan:
            own = {name: table for name, table in tables.items() if table.spec.in_plan}
            changes[self.plan.id] = patches_between(self._datasets[self.plan.id].tables, own)
        for other in self.project.plans(self.scenario.id) if rename else ():
            if other.id not in changes:
                stored = self._fresh(other.id).tables
                changes[other.id] = patches_between(stored, renamed(stored, rename))
        if changes := {dataset: patches for dataset, patches in changes.items() if patches}:
            back = {dataset: [patch.reversed() for patch in patches] for dataset, patches in changes.items()}
            self.perform(Step(label, lambda: self._write(changes), lambda: self._write(back)))

    def confirm(self, cells: Mapping[str, Collection[Cell]]) -> None:
        """Take the mark off these assumed cells, which are given by table."""
        marks = self.table(ASSUMED.name)
        for name, own in cells.items():
            marks = confirmed({**self.inputs, ASSUMED.name: marks}, name, own)
        count = sum(map(len, cells.values()))
        self.edit(f"Confirm {formats.counted(count, 'assumed value')}", {ASSUMED.name: marks})

    @contextmanager
    def as_one_step(self, label: str) -> Iterator[None]:
        before = len(self.history.done)
        try:
            yield
        finally:
            self.history.merge(max(0, len(self.history.done) - before), label)
            self.history_changed.emit()

    def perform(self, step: Step) -> None:
        self._moving_history(lambda: self.history.perform(step), step.label)

    def undo(self) -> None:
        if self.history.done:
            self._moving_history(self.history.undo, f"Undone: {self.history.done[-1].label}")

    def redo(self) -> None:
        if self.history.undone:
            self._moving_history(self.history.redo, self.history.undone[-1].label)

    def _moving_history(self, move: Callable[[], None], words: str) -> None:
        try:
            move()
        except ChangedElsewhere as error:
            self._histories.clear()
            self.refresh()
            raise ChangedElsewhere(f"{error} You now see them as they are; please make your change again.") from error
        self.is_touched = True
        self.history_changed.emit()
        self.said.emit(words)

    def _write(self, changes: Changes) -> None:
        def write(*, waiting: bool) -> list[Dataset]:
            with self.project.action(waiting=waiting):
                held = [self._datasets.get(dataset) or self.project.read(dataset) for dataset in changes]
                known = [Dataset(one.id, self._revisions[one.id], one.tables) for one in held]
                return [self.project.change(dataset, changes[dataset.id]) for dataset in known]

        rows = sum(len(patch.before) + len(patch.after) for patches in changes.values() for patch in patches)
        is_quick = rows <= _MOST_ROWS_AT_ONCE and changes.keys() <= self._datasets.keys()
        written = None
        if is_quick:
            with suppress(ProjectBusy):  # Only a thread may wait for another program.
                written = write(waiting=False)
        for dataset in written or wait_for("Saving", lambda _: write(waiting=True)):
            self._revisions[dataset.id] = dataset.revision
            if dataset.id in self._datasets:
                self._datasets[dataset.id] = dataset
        if changes.keys() & self._datasets.keys():
            self.tables_changed.emit({patch.name for patches in changes.values() for patch in patches})
        else:  # Undoing a change to a plan brings that plan back on screen.
            self.show(self.scenario.id, next(iter(changes)))

    # Scenarios and sweeps as wholes

    def back_up(self, occasion: Occasion) -> None:
        """For a step that can be undone, and therefore goes ahead even if no backup can be made."""
        wait_for("Making a backup", lambda _: try_to_back_up(self.project.path, occasion))

    def save_what_is_on_screen(self, path: Path, remark: Remark) -> None:
        """For when the project's file is gone. Work goes on in a new one, with this scenario and this plan."""
        plans = [(self.plan, self._datasets[self.plan.id])] if self.plan else []
        runs = [plan.run for plan, _ in plans if plan.run]
        held = WholeScenario(self.scenario, self._datasets[self.scenario.id], runs, plans)
        wait_for("Saving", lambda _: self.project.start_anew_at(path, held, remark))
        self._histories.clear()
        self._revisions = {dataset.id: dataset.revision for dataset in self._datasets.values()}
        self.refresh()

    def delete_scenario(self) -> None:
        """Delete the one on screen. The step belongs to the scenario that takes its place, where it can be undone."""
        scenario = self.scenario
        self.show(next((other.id for other in self.scenarios if other != scenario), scenario.id))
        self.delete(
            f"Delete the scenario {quote(scenario.name)}",
            lambda: self.project.delete_scenario(scenario),
            self.project.put_back_scenario,
            shown_again=scenario.id,
        )

    def delete(
        self, label: str, take_out: Callable[[], Deleted], put_back: Callable[[Deleted], None], *, shown_again: int
    ) -> None:
        """Delete much at once, after a backup. Undoing it puts the scenario `shown_again` on screen."""
        deleted: list[Deleted] = []

        def redo() -> None:
            self.back_up(Occasion.DELETION)
            deleted.append(wait_for("Deleting", lambda _: take_out()))
            self.refresh()

        def undo() -> None:
            wait_for("Saving", lambda _: put_back(deleted[-1]))
            deleted.clear()
            self.show(shown_again)

        self.perform(Step(label, redo, undo))

    # Plans as wholes

    def add_plan(self, name: str, tables: Tables, like: StoredPlan | None = None) -> None:
        """A new plan for the present input, or a copy that shares the input and run of another."""
        fingerprint = like.fingerprint if like else self.planner.fingerprint(self.inputs)
        given = self.scenario.id, self.planner.name, name, tables, fingerprint, like.run if like else None
        added = wait_for("Saving", lambda _: self.project.add_plan(*given))
        if like is not None and tables is self._datasets[like.id].tables:  # The copy need not be read back.
            self._datasets[added.id] = replace(self._datasets[like.id], id=added.id, revision=FIRST_REVISION)
        remove, restore = self._removal([added], self.plan)
        self.perform(Step(f"Add the plan {quote(added.name)}", restore, remove))

    def note_solve(self, plans: Sequence[StoredPlan]) -> None:
        """Make a solve a step that can be undone. It has stored these plans, its result last."""
        result = plans[-1]
        shown_before = self.plan if result.scenario == self.scenario.id else None
        remove, restore = self._removal(plans, shown_before)
        self._histories[result.scenario].record(Step(f"Solve, which made {quote(result.name)}", restore, remove))
        self.history_changed.emit()

    def delete_plan(self, plan: StoredPlan) -> None:
        self.perform(Step(f"Delete the plan {quote(plan.name)}", *self._removal([plan], None)))

    def rename_plan(self, plan: StoredPlan, name: str) -> None:
        def call_it(text: str) -> None:
            self.project.rename_plan(plan, text)
            self.refresh()

        self.perform(Step(f"Rename the plan {quote(plan.name)}", lambda: call_it(name), lambda: call_it(plan.name)))

    def _removal(
        self, plans: Sequence[StoredPlan], instead: StoredPlan | None
    ) -> tuple[Callable[[], None], Callable[[], None]]:
        """Functions that take plans out of the project and show another instead, and that put them back."""
        removable = RemovablePlans(self.project, plans)

        def remove() -> None:
            removable.take_out()
            self.show(self.scenario.id, instead.id if instead else None)

        def restore() -> None:
            removable.put_back()
            self.show(plans[-1].scenario, plans[-1].id)

        return remove, restore
