"""The best plan so far and the proven bound, against time."""

import pyqtgraph as pg

from hinterland.solving.budget import Progress
from hinterland_desktop.charts.canvas import Canvas, LocalAxis
from hinterland_desktop.theme import theme


class ProgressChart(Canvas):
    def __init__(self) -> None:
        super().__init__(axisItems={"left": LocalAxis("left", maxTickLength=-3), "bottom": LocalAxis("bottom")})
        self.box.setMouseEnabled(x=False, y=False)
        self.getAxis("left").setWidth(self.fontMetrics().horizontalAdvance("000,000,000"))
        self.getAxis("left").setStyle(maxTextLevel=0)
        self.objective = self.plot(stepMode="right")
        self.bound = self.plot(stepMode="right")
        self._history: list[Progress] = []
        self._seconds = 0.0
        self.restyle()

    def restyle(self) -> None:
        super().restyle()
        self.objective.setPen(pg.mkPen(theme.colours.accent, width=2))
        self.bound.setPen(pg.mkPen(theme.colours.warning, width=2))

    def begin(self, seconds: float) -> None:
        self._history = []
        self._show_until(seconds)
        self.extend_to(0.0)

    def _show_until(self, seconds: float) -> None:
        self._seconds = seconds
        self.box.setXRange(0, seconds, padding=0.01)

    def add(self, progress: Progress) -> None:
        """The axis grows if a solve overruns, so that the curve always ends at the final figure."""
        self._history.append(progress)
        if progress.seconds > self._seconds:
            self._show_until(progress.seconds)
        self.extend_to(progress.seconds)

    def extend_to(self, seconds: float) -> None:
        for curve, name in ((self.objective, "objective"), (self.bound, "bound")):
            points = [(step.seconds, value) for step in self._history if (value := getattr(step, name)) is not None]
            if points:
                last_seconds, last_value = points[-1]
                points.append((max(seconds, last_seconds), last_value))
            curve.setData([x for x, _ in points], [y for _, y in points])
