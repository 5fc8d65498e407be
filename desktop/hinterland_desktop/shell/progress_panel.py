"""The tab under the pages that follows a running solve."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from hinterland.solving.budget import Progress
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.progress import ProgressChart
from hinterland_desktop.session.session import Session
from hinterland_desktop.session.solver import Solver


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
