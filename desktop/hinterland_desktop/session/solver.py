"""Solving in a thread. The thread also stores the plan, so that closing the window cannot lose it."""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from PySide6.QtCore import QObject, QTimer, Signal

from hinterland import api
from hinterland.api.planning import with_changes
from hinterland.api.plans import run_of, store_with_alternatives
from hinterland.api.sweeps.logbook import Logbook
from hinterland.api.sweeps.running import run_sweep
from hinterland.errors import HinterlandError
from hinterland.planners.result import Result
from hinterland.project.records import StoredPlan
from hinterland.solving.budget import Progress
from hinterland.tables.schema import Value
from hinterland.tables.table import Tables
from hinterland_desktop.session.document import Document
from hinterland_desktop.session.jobs import Job, is_waiting, wait_for
from hinterland_desktop.session.kernels import WarmUp
from hinterland_desktop.widgets import reported


@dataclass(frozen=True)
class Options:
    method: str = "auto"
    time_limit: float = 60.0
    work_limit: float | None = None
    seed: int = 0
    workers: int | None = None
    settings: Mapping[str, Value] = field(default_factory=dict)


@dataclass(frozen=True)
class Solved:
    result: Result
    scenario: int
    stored: Sequence[StoredPlan]
    """The alternatives, and last the result's own plan. Empty if there is none, or it could not be stored."""
    failure: HinterlandError | None = None
    """Why a plan could not be stored."""


class Solver(QObject):
    started = Signal(float, bool)
    """With the limit, and whether that is of work and not of time."""
    progressed = Signal(object)
    ended = Signal()
    solved = Signal(object)
    swept = Signal()
    """A run of a sweep has been stored."""

    def __init__(self) -> None:
        super().__init__()
        self._job: Job | None = None
        self._warm_ups: dict[str, WarmUp] = {}

    @property
    def is_running(self) -> bool:
        return self._job is not None

    def warm_up(self, planner: str) -> WarmUp:
        if planner not in self._warm_ups:
            self._warm_ups[planner] = WarmUp(planner)
            self._warm_ups[planner].start()
        return self._warm_ups[planner]

    def start(
        self,
        document: Document,
        options: Options,
        start: Tables | None = None,
        name: str | None = None,
        *,
        changes_since: StoredPlan | None = None,
    ) -> None:
        """Solve the input as it is now. The user may go on editing it.

        The changes are listed against the start, unless `changes_since` gives an earlier plan.
        """
        planner = document.planner
        project = document.project
        scenario = document.scenario.id
        tables = planner.own_tables(document.inputs)
        warm_up = self.warm_up(planner.name)

        def work(job: Job) -> Solved:
            warm_up.wait_until_ready(job.stop, lambda stage: job.progressed.emit(Progress(stage, 0.0)))
            result = api.solve(
                planner.name, tables, start=start, progress=job.progressed.emit, stop=job.stop, **vars(options)
            )
            if changes_since is not None and result.plan is not None:
                with suppress(HinterlandError):  # If that plan has gone, the list against the start still holds.
                    result = with_changes(result, planner.problem(result.tables), project.read(changes_since.id).tables)
            job.progressed.emit(Progress("Saving", result.seconds, result.objective, result.bound, result.terms))
            try:
                if result.plan is None:
                    project.add_run(scenario, run_of(result))
                    return Solved(result, scenario, ())
                return Solved(result, scenario, store_with_alternatives(project, scenario, result, name))
            except HinterlandError as error:
                return Solved(result, scenario, (), error)

        self._begin(work, options.work_limit or options.time_limit, counts_work=bool(options.work_limit))

    def sweep(self, logbook: Logbook, tables: Tables) -> None:
        """Do the runs that the logbook lacks."""
        sweep = logbook.sweep
        warm_up = self.warm_up(logbook.sweep.planner)
        total = len(sweep.combinations)
        before = len(logbook.finished())

        def work(job: Job) -> None:
            warm_up.wait_until_ready(job.stop, lambda stage: job.progressed.emit(Progress(stage, 0.0)))
            started = time.monotonic()
            job.progressed.emit(Progress(f"{before:,} of {total:,} runs are done", 0.0))
            for done, _ in enumerate(run_sweep(sweep, tables, logbook, job.stop), start=1):
                if done > before:
                    job.progressed.emit(Progress(f"{done:,} of {total:,} runs are done", time.monotonic() - started))
                    self.swept.emit()

        self._begin(work, sweep.longest_seconds(total - before))

    def _begin(self, work: Callable[[Job], Solved | None], limit: float, *, counts_work: bool = False) -> None:
        self._job = Job(work)
        self._job.progressed.connect(self.progressed)
        self._job.finished.connect(self._finish)
        self._job.start()
        self.started.emit(limit, counts_work)

    def stop(self) -> None:
        if self._job is not None:
            self._job.stop.set()

    def stop_and_wait(self) -> None:
        """The best plan so far is stored when this returns."""
        if self._job is not None:
            self.stop()
            job = self._job
            wait_for("Stopping", lambda _: job.wait())
            self._finish()

    def shut_down(self) -> None:
        for warm_up in self._warm_ups.values():
            warm_up.stop.set()
            warm_up.wait()
        self._warm_ups.clear()

    def _finish(self) -> None:
        if self._job is None or not self._job.is_done:
            return
        if is_waiting():
            QTimer.singleShot(100, self, self._finish)
            return
        job = self._job
        self._job = None
        self.ended.emit()
        reported(lambda: self._pass_on(job.outcome()))()

    def _pass_on(self, solved: Solved | None) -> None:
        if solved is not None:
            self.solved.emit(solved)
