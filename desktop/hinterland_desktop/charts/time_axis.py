"""An axis of minutes in two lines: days over hours or, from further away, months over days."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter

from hinterland_desktop import formats
from hinterland_desktop.theme import theme

HOUR = 60
DAY = 1440
WEEK = 10_080
_FIRST_MONDAY = 4 * DAY
_STEPS = (5, 15, 30, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, WEEK, 4 * WEEK, 13 * WEEK, 52 * WEEK)
_PADDING = 4


class Period(NamedTuple):
    start: float
    end: float
    names: Sequence[str]
    """The first that fits is written."""


class Label(NamedTuple):
    text: str
    place: QRectF


class TimeAxis(pg.AxisItem):  # type: ignore[misc]
    """Minutes since 1970. The name of a day stands over the part of that day which is in view."""

    week_starts = _FIRST_MONDAY
    widest_day_names: Sequence[str] = ("Wed 00 Mmm", "Wed 00", "00")
    """A sample of each of `day_names`, so that all days in view are written alike."""

    def __init__(self, orientation: str) -> None:
        super().__init__(orientation)
        self.setHeight(2 * QFontMetrics(self.font()).height())

    def day_names(self, midnight: int) -> list[str]:
        """From the longest to the shortest."""
        day = formats.from_minutes(midnight)
        return [formats.moment(day, pattern) for pattern in ("ddd d MMM", "ddd d", "d")]

    def months(self, first: float, last: float) -> Iterator[Period]:
        since, until = np.array([first, last]).astype("datetime64[m]").astype("datetime64[M]")
        starts = np.arange(since, until + 2).astype("datetime64[m]").astype(np.int64).tolist()
        for start, end in pairwise(starts):
            day = formats.from_minutes(start)
            yield Period(start, end, [formats.moment(day, pattern) for pattern in ("MMMM yyyy", "MMM yy", "MMM")])

    def round_moments(self, least_pixels: float, least_minutes: int = 0) -> range:
        """They are at least so far apart, and run from the last before the view to the end of the view."""
        first, last = self.range
        needed = max((last - first) * least_pixels / max(self.size().width(), 1.0), least_minutes)
        step = next((step for step in _STEPS if step >= needed), math.ceil(needed / _STEPS[-1]) * _STEPS[-1])
        start = math.floor((first - self.week_starts) / step) * step + self.week_starts
        return range(start, math.floor(last) + 1, step)

    def labels(self) -> list[Label]:
        """All that the axis says, in its own pixels."""
        outer, inner = self._lines()
        labels = [*self._named(self._long_periods(), outer)]
        if self._has_room_for_days():
            return [*labels, *self._hours(inner)]
        steps = self.round_moments(self._advance(self.widest_day_names[-1]), DAY)
        room = self._x_of(steps.step) - self._x_of(0)
        too_wide = sum(self._advance(name) > room for name in self.widest_day_names)
        days = [Period(start, start + steps.step, self.day_names(start)[too_wide:]) for start in steps]
        return [*labels, *self._named(days, inner, from_start=steps.step > DAY)]

    def paint(self, painter: QPainter, *_: object) -> None:
        height = self.size().height()
        painter.setFont(self.font())
        painter.setPen(QColor(theme.colours.line))
        edge = height if self.orientation == "top" else 0
        painter.drawLine(QLineF(0, edge, self.size().width(), edge))
        outer, _inner = self._lines()
        painter.setPen(QColor(theme.colours.muted))
        for period in self._long_periods():
            if (x := self._x_of(period.start)) >= 0:
                painter.drawLine(QLineF(x, 0, x, height))
        for text, place in self.labels():
            painter.setPen(QColor(theme.colours.text if place.top() == outer.top() else theme.colours.muted))
            painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)

    def _lines(self) -> tuple[QRectF, QRectF]:
        """The line of text that is further from the plot, and the one next to it."""
        upper = QRectF(0, 0, self.size().width(), self.size().height() / 2)
        lower = upper.translated(0, upper.height())
        return (upper, lower) if self.orientation == "top" else (lower, upper)

    def _has_room_for_days(self) -> bool:
        return self.round_moments(self._advance(self.widest_day_names[0])).step <= DAY

    def _long_periods(self) -> list[Period]:
        first, last = self.range
        if not self._has_room_for_days():
            return list(self.months(first, last))
        midnights = range(math.floor(first / DAY) * DAY, math.ceil(last), DAY)
        return [Period(midnight, midnight + DAY, self.day_names(midnight)) for midnight in midnights]

    def _named(self, periods: Sequence[Period], line: QRectF, *, from_start: bool = False) -> Iterator[Label]:
        """Each name in the middle of what is in view of its period, or else where the period starts."""
        for period in periods:
            left = max(self._x_of(period.start), 0)
            room = min(self._x_of(period.end), line.right()) - left
            name = next((name for name in period.names if self._advance(name) <= room), None)
            if name and not (from_start and self._x_of(period.start) < 0):
                yield Label(name, QRectF(left, line.top(), self._advance(name) if from_start else room, line.height()))

    def _hours(self, line: QRectF) -> Iterator[Label]:
        width = self._advance("00:00")
        moments = self.round_moments(width + 2 * _PADDING)
        # Midnight has no time written, so there is always room for noon.
        for moment in range(moments.start, moments.stop, min(moments.step, DAY // 2)):
            place = QRectF(self._x_of(moment) - width / 2, line.top(), width, line.height())
            if moment % DAY and line.contains(place):
                hour, minute = divmod(moment % DAY, HOUR)
                yield Label(f"{hour:02}:{minute:02}", place)

    def _x_of(self, minutes: float) -> float:
        first, last = self.range
        return float((minutes - first) * self.size().width() / (last - first))

    def _advance(self, text: str) -> int:
        return QFontMetrics(self.font()).horizontalAdvance(text) + _PADDING


class DayNumberAxis(TimeAxis):
    """Minutes since the start of day 1, for a plan that has no dates."""

    week_starts = 0
    widest_day_names: Sequence[str] = ("Day 000", "000")

    def day_names(self, midnight: int) -> list[str]:
        number = midnight // DAY + 1
        return [f"Day {number}", str(number)]

    def months(self, first: float, last: float) -> Iterator[Period]:
        """Without a calendar, weeks take their place."""
        for week in range(math.floor(first / WEEK), math.ceil(last / WEEK)):
            yield Period(week * WEEK, (week + 1) * WEEK, [f"Week {week + 1}"])
