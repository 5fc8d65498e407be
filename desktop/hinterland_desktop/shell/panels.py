"""The three tabs under the pages: problems, solver progress and history."""

import time
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QListWidget, QProgressBar, QWidget

from hinterland.api.planning import WORK_LIMIT
from hinterland.errors import Fault
from hinterland.planners.registry import SPECS
from hinterland.planners.verdict import Finding
from hinterland.solving.budget import Progress
from hinterland.tables.arrays import texts
from hinterland.tables.assumptions import Summary, summaries
from hinterland.tables.cells import TIME_TYPE
from hinterland.tables.report import Listing, Series, Style
from hinterland.tables.table import FIRST_ROW, Tables
from hinterland_desktop import formats, weights, widgets
from hinterland_desktop.charts.progress import ProgressChart
from hinterland_desktop.editors.confirming import Confirming
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.session.document import Cell
from hinterland_desktop.session.session import Session
from hinterland_desktop.session.solver import Solver

_MOST_PROBLEMS_LISTED = 5000

Problem = Fault | Finding | Summary
"""A line of the list."""


class ProblemsPanel(ListingView):
    chosen = Signal(object)
    """A `Problem`."""
    counted = Signal(int)

    def __init__(self, session: Session) -> None:
        super().__init__("No problems.")
        self._session = session
        self._problems: list[Problem] = []
        self._kinds = texts([])
        self._assumed: list[Summary] = []
        self._summarised: Tables = {}
        """The input that `_assumed` describes."""
        self._confirming = Confirming(
            self.view, lambda: self._confirm(self._selected_summaries()), lambda: self._confirm(self._assumed), ""
        )
        self.view.horizontalHeader().setStretchLastSection(True)
        session.assessor.changed.connect(self._refresh)
        weights.choice.changed.connect(self._list)
        self.view.clicked.connect(self._choose)
        self.row_activated.connect(self._choose)
        self.view.selectionModel().selectionChanged.connect(self._offer_confirming)

    @property
    def confirm_buttons(self) -> QWidget:
        """They stand beside the tabs, where they take no room from the list."""
        return self._confirming.line

    def _choose(self) -> None:
        self.chosen.emit(self._problems[self.view.current_row()])

    def _refresh(self) -> None:
        assessment = self._session.assessment
        if assessment.inputs is not self._summarised:
            self._summarised = assessment.inputs
            self._assumed = summaries(assessment.inputs, self._session.document.planner.inputs)
        groups: dict[str, Sequence[Problem]] = {
            "Input": assessment.faults,
            "Broken rule": assessment.violations,
            "Warning": assessment.result.warnings if assessment.result else assessment.warnings,
            "Assumed": self._assumed,
        }
        listed = [(kind, problem) for kind, group in groups.items() for problem in group[:_MOST_PROBLEMS_LISTED]]
        self.counted.emit(sum(map(len, groups.values())))
        if [problem for _, problem in listed] != self._problems or not self.model.columns:
            self._problems = [problem for _, problem in listed]
            self._kinds = texts(kind for kind, _ in listed)
            self._list()

    def _list(self) -> None:
        series = [
            Series("Kind", self._kinds),
            Series("Where", texts(map(_place, self._problems))),
            Series("What is wrong", texts(map(self._sentence, self._problems))),
        ]
        self.show_listing(Listing("Problems", series))
        self.view.setColumnWidth(0, self.fontMetrics().horizontalAdvance("Broken rule") + 16)
        self.view.setColumnWidth(1, self.fontMetrics().horizontalAdvance("Shipments, row 10,000, Connection"))
        self._offer_confirming()

    def _sentence(self, problem: Problem) -> str:
        if isinstance(problem, Summary):
            return problem.worded(partial(weights.with_unit, SPECS[problem.table].column(problem.column)))
        message = weights.message(problem, self._summarised) if isinstance(problem, Fault) else problem.message
        return message[:1].upper() + message[1:]

    def _selected_summaries(self) -> list[Summary]:
        selected = (self._problems[row] for row in self.view.selected_rows().tolist())
        return [problem for problem in selected if isinstance(problem, Summary)]

    def _offer_confirming(self) -> None:
        self._confirming.offer(selected=bool(self._selected_summaries()), everything=bool(self._assumed))

    def _confirm(self, chosen: Sequence[Summary]) -> None:
        """The cells are looked up afresh, since the list can be an edit behind."""
        document = self._session.document
        wanted = {(summary.table, summary.column, summary.reason) for summary in chosen}
        cells: dict[str, list[Cell]] = defaultdict(list)
        for table in {summary.table for summary in chosen}:
            for (row, column), reason in document.assumed(table).items():
                if (table, column, reason) in wanted:
                    cells[table].append((row, column))
        document.confirm(cells)


def _place(problem: Problem) -> str:
    spec = SPECS[problem.table]
    row = problem.row + FIRST_ROW if isinstance(problem, Summary) else problem.row
    column = spec.column(problem.column).label if not isinstance(problem, Finding) and problem.column else ""
    return ", ".join(filter(None, (spec.label, f"row {row}" if row else "", column)))


class ProgressPanel(QWidget):
    def __init__(self, session: Session, solver: Solver) -> None:
        super().__init__()
        self._objective_label = session.document.planner.objective_label
        self.chart = ProgressChart()
        self._bar = QProgressBar(maximum=1000, value=0, format="")
        self.stage = widgets.label("Press Solve to see the plan improve here.", wrap=True)
        self.objective = widgets.label(tone="accent", bold=True)
        self.bound = widgets.label(tone="warning", bold=True)
        side = widgets.boxed(widgets.column(self._bar, self.stage, self.objective, self.bound, None))
        side.setFixedWidth(290)
        self.setLayout(widgets.row(side, self.chart, margin=4))
        self._limit = 1.0
        self._started = 0.0
        self._counts_work = False
        self._clock = QTimer(self, interval=250)
        self._clock.timeout.connect(self._tick)
        solver.started.connect(self._begin)
        solver.progressed.connect(self._show)
        solver.ended.connect(self._end)

    def _begin(self, limit: float, counts_work: bool) -> None:
        self._limit = limit
        self._counts_work = counts_work
        self.chart.begin(limit)
        self._show(Progress("Starting", 0.0))
        self._clock.start()

    def _show(self, progress: Progress) -> None:
        self._started = time.monotonic() - progress.seconds
        self.stage.setText(progress.stage)
        self.objective.setText(
            "" if progress.objective is None else f"{self._objective_label} {formats.number(progress.objective)}"
        )
        gap = "" if progress.gap is None else f" (gap {formats.gap(progress.gap)})"
        self.bound.setText("" if progress.bound is None else f"Proven bound {formats.number(progress.bound)}{gap}")
        self.chart.add(progress)

    def _tick(self) -> None:
        spent = min(time.monotonic() - self._started, self._limit)
        self._bar.setValue(round(1000 * spent / self._limit))
        in_seconds = f"{formats.number(spent)} of {formats.number(self._limit)} s"
        self._bar.setFormat("About %p% of the work" if self._counts_work else in_seconds)
        self.chart.extend_to(spent)

    def _end(self) -> None:
        self._tick()
        self._clock.stop()
        self.stage.setText("Finished")


class HistoryPanel(QWidget):
    """Every run in this scenario, and the changes that can be undone."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._document = session.document
        self.runs = ListingView("Each press of Solve is listed here.")
        self.changes = QListWidget()
        self.changes.setAccessibleName("Changes that can be undone")
        self._plans: list[int | None] = []
        self.setLayout(
            widgets.row(widgets.split("history", Qt.Orientation.Horizontal, (self.runs, 3), (self.changes, 1)))
        )
        self.runs.row_activated.connect(self._open)
        self._document.switched.connect(self.show_runs)
        self._document.history_changed.connect(self._show_changes)
        self.show_runs()
        self._show_changes()

    def _open(self, row: int) -> None:
        if self._plans[row] is not None:
            self._document.show(self._document.scenario.id, self._plans[row])

    def show_runs(self) -> None:
        document = self._document
        runs = [
            run
            for run in reversed(document.project.runs(document.scenario.id).values())
            if run.planner == document.planner.name
        ]
        plans = {plan.run.id: plan for plan in reversed(document.plans) if plan.run}
        self._plans = [plans[run.id].id if run.id in plans else None for run in runs]

        def figures(key: str) -> np.ndarray:
            return np.array([run.result[key] for run in runs], dtype=np.float64)

        gaps = [gap if np.isnan(gap) else formats.rounded_gap(gap) for gap in figures("gap")]
        series = [
            Series(
                "Finished",
                np.array([datetime.fromisoformat(run.finished) for run in runs], dtype=TIME_TYPE),
                Style.TIME,
            ),
            Series("Plan", texts(plans[run.id].name if run.id in plans else "" for run in runs)),
            Series("Method", texts(run.method for run in runs)),
            Series(document.planner.objective_label, figures("objective"), Style.MONEY),
            Series("Gap", np.array(gaps), Style.SHARE),
            Series("Seconds", figures("seconds"), Style.COUNT),
        ]
        work_limits = np.array([run.parameters.get(WORK_LIMIT.name) for run in runs], dtype=np.float64)
        if not np.isnan(work_limits).all():  # These two repeat a run.
            seeds = np.array([run.seed for run in runs], dtype=np.float64)
            series += [Series(WORK_LIMIT.label, work_limits, Style.PLAIN), Series("Seed", seeds, Style.PLAIN)]
        notes = [run.result.get("note", "") for run in runs]
        if any(notes):
            series.append(Series("What ran", texts(notes)))
        self.runs.show_listing(Listing("Runs", series))

    def _show_changes(self) -> None:
        self.changes.clear()
        self.changes.addItems(
            [step.label for step in reversed(self._document.history.done[-200:])] or ["Your changes are listed here."]
        )
        self.changes.setEnabled(bool(self._document.history.done))
