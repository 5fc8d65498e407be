"""The speed through the day, to draw with the mouse. It is a share, as in the table below it."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPen

from hinterland.planners.drayage.edits import with_period
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.canvas import Canvas, Gesture, LocalAxis
from hinterland_desktop.charts.time_axis import TimeAxis
from hinterland_desktop.editors.binding import Binding
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.planners.screen import DataPage
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme, wash

_SNAP_MIN = 15
_SNAP_PERCENT = 5
Period = tuple[int, int, float]
"""Start and end in minutes since 1970, and the share of the speed."""


class SpeedChart(Canvas):
    drawn = Signal(object)

    def __init__(self) -> None:
        super().__init__(axisItems={"bottom": TimeAxis("bottom"), "left": LocalAxis("left")})
        self.periods: list[Period] = []
        self.sketch: Period | None = None
        self.box.setMouseEnabled(x=False, y=False)
        self.box.setYRange(0, 1.1, padding=0)
        self.setLabel("left", "Share of speed (1 is free flow)")
        self.paint_with(self._paint)

    def grab_at(self, point: QPointF) -> Gesture:
        return _Stroke(self, self.to_data(point).x())

    def _paint(self, painter: QPainter, area: QRectF) -> None:
        colours = theme.colours
        free = self.to_pixel(0, 1).y()
        painter.fillRect(QRectF(area.left(), free, area.width(), area.bottom() - free), wash(colours.accent, 0.18))
        painter.setFont(self.font())
        periods = [*self.periods, self.sketch] if self.sketch else self.periods
        for start, end, share in periods:
            corner = self.to_pixel(start, share)
            other = self.to_pixel(end, 0)
            painter.fillRect(QRectF(QPointF(corner.x(), free), other), QColor(colours.base))
            painter.fillRect(QRectF(corner, other), wash(colours.warning if share < 1 else colours.accent, 0.35))
            painter.setPen(QPen(QColor(colours.text), 2))
            painter.drawLine(corner, QPointF(other.x(), corner.y()))
            painter.drawText(
                QRectF(corner.x() - 30, corner.y() - 20, other.x() - corner.x() + 60, 18),
                Qt.AlignmentFlag.AlignCenter,
                formats.exact(share),
            )


@dataclass
class _Stroke:
    chart: SpeedChart
    origin: float

    def move(self, point: QPointF) -> None:
        at = self.chart.to_data(point)
        start, end = sorted(_SNAP_MIN * round(minute / _SNAP_MIN) for minute in (self.origin, at.x()))
        percent = min(max(_SNAP_PERCENT * round(100 * at.y() / _SNAP_PERCENT), _SNAP_PERCENT), 100)
        self.chart.sketch = start, max(end, start + _SNAP_MIN), percent / 100
        self.chart.redraw()

    def drop(self, point: QPointF) -> None:
        self.move(point)
        period = self.chart.sketch
        self.chart.sketch = None
        self.chart.drawn.emit(period)


class CongestionPage(DataPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.chart = SpeedChart()
        self._hint = widgets.label(tone="muted", wrap=True)
        table = TableEditor(
            Binding(session, "speed_profile"), searchable=False, empty_text="Traffic flows freely all day."
        )
        both = widgets.split("congestion", Qt.Orientation.Vertical, (self.chart, 3), (table, 2))
        self.setLayout(widgets.column(self._hint, both, margin=6))
        self.chart.drawn.connect(lambda period: widgets.reported(lambda: self._store(period))())

    def refresh(self) -> None:
        profile, depots = (self.session.document.table(name) for name in ("speed_profile", "truck_depots"))
        profile = profile.take((profile["end"] > profile["start"]) & (profile["speed_share"] <= 1))
        starts, ends = (profile[name].astype(np.int64).tolist() for name in ("start", "end"))
        self.chart.periods = list(zip(starts, ends, profile["speed_share"].tolist(), strict=True))
        hours = np.append(depots["opens"], depots["closes"])
        times = hours[~np.isnat(hours)].astype(np.int64).tolist() or [*starts, *ends]
        self.chart.setVisible(bool(times))
        self._hint.setText(
            "Drag across a period, at the height of its speed. Drag at 1 to clear one."
            if times
            else "Add a truck depot on the page All tables first, so that the day is known."
        )
        if times:
            self.chart.box.setXRange(min(times), max(*times, min(times) + 60), padding=0.02)
        self.chart.redraw()

    def _store(self, period: Period) -> None:
        document = self.session.document
        start, end, share = period
        profile = with_period(
            document.table("speed_profile"), formats.from_minutes(start), formats.from_minutes(end), share
        )
        document.edit(f"Set the share of speed to {formats.exact(share)}", {profile.name: profile})
