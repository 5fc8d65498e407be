"""The tab under the pages that follows a running solve."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from hinterland.planners.scores import LEFT_TO_GAIN, Score, headline_words, number_in
from hinterland.solving.budget import Progress
from hinterland.tables.table import Tables
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.progress import ProgressChart
from hinterland_desktop.session.session import Session
from hinterland_desktop.session.solver import Solved, Solver


class ProgressPanel(QWidget):
    def __init__(self, session: Session, solver: Solver) -> None:
        super().__init__()
        self._document = session.document
        self._planner = session.document.planner
        self._inputs: Tables | None = None
        """As they were when the solve began. None if that is another planner's."""
        self.chart = ProgressChart()
        self._bar = QProgressBar(maximum=1000, value=0, format="")
        self.stage = widgets.label("Press Solve to see the plan improve here.", wrap=True)
        self.objective = widgets.label(tone="accent", bold=True, wrap=True)
        self.bound = widgets.label(tone="warning", bold=True, wrap=True)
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
        solver.solved.connect(self._show_result)

    def _begin(self, limit: float, counts_work: bool) -> None:
        self._limit = limit
        self._counts_work = counts_work
        self._inputs = self._document.inputs if self._document.planner is self._planner else None
        self.chart.begin(limit)
        self._show(Progress("Starting", 0.0))
        self._clock.start()

    def _show(self, progress: Progress) -> None:
        self._started = time.monotonic() - progress.seconds
        self.stage.setText(progress.stage)
        score = None if self._inputs is None else self._planner.score_so_far(progress, self._inputs)
        self._show_score(score, progress.seconds)

    def _show_result(self, solved: Solved) -> None:
        """The checker's figures, which the strip shows too."""
        if solved.result.objective is not None and solved.result.planner == self._planner.name:
            self._show_score(Score.of(solved.result), solved.result.seconds)

    def _show_score(self, score: Score | None, seconds: float) -> None:
        self.objective.clear()
        self.bound.clear()
        if score is None:
            return
        headline = self._planner.headline(score)
        left = self._planner.left_to_gain(score)
        self.objective.setText(headline_words(headline, formats.shown))
        lines = [headline_words([left.bound], formats.shown)] if left.bound else []
        if left.is_known or score.sought_bound:
            lines.append(f"{LEFT_TO_GAIN}: {left.words(formats.shown)}")
        self.bound.setText("\n".join(lines))
        followed = next((figure for figure in headline if figure.strong), None)
        self.chart.add(Progress("", seconds, number_in(followed), number_in(left.bound)))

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
