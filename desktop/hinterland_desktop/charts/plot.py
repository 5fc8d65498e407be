"""Lines, steps, bars and dots over one numbered or named axis, with their legend."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QPointF, Qt, Signal
from PySide6.QtWidgets import QWidget

from hinterland_desktop import widgets
from hinterland_desktop.charts.canvas import Canvas, LocalAxis
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.past import pen_of_now, veil_over_past
from hinterland_desktop.charts.time_axis import TimeAxis
from hinterland_desktop.theme import theme, veil

_REACH = 14
_MOST_TICKS = 14


class Shape(Enum):
    BARS, STEPS, TICKS, LINE, DOTS = range(5)


@dataclass(frozen=True)
class Curve:
    label: str
    x: ArrayLike
    y: ArrayLike
    """What is not finite is left out."""
    colour: str
    shape: Shape = Shape.LINE
    dashed: bool = False
    tips: Sequence[str] = ()
    """Per point. Only points with a tip can be picked."""


class _Surface(Canvas):
    picked = Signal(int, int)

    def __init__(self, in_time: bool) -> None:
        super().__init__(
            axisItems={"left": LocalAxis("left"), "bottom": (TimeAxis if in_time else LocalAxis)("bottom")}
        )
        self.curves: Sequence[Curve] = ()
        self.box.setMouseEnabled(x=False, y=False)
        self.setMinimumHeight(90)
        for side in ("left", "bottom"):
            self.getAxis(side).enableAutoSIPrefix(False)
            self.getAxis(side).setStyle(maxTextLevel=1, maxTickLevel=1)

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if found := self._point_at(point):
            self.picked.emit(*found)

    def has_thing_at(self, point: QPointF) -> bool:
        return self._point_at(point) is not None

    def describe(self, point: QPointF) -> str:
        found = self._point_at(point)
        if found is None:
            return ""
        curve, index = found
        return self.curves[curve].tips[index]

    def _point_at(self, point: QPointF) -> tuple[int, int] | None:
        near = [
            (QLineF(point, self.to_pixel(x, y)).length(), number, place)
            for number, curve in enumerate(self.curves)
            for place, (x, y) in enumerate(np.column_stack([curve.x, curve.y]).tolist() if curve.tips else ())
            if np.isfinite(y)
        ]
        return min(near)[1:] if near and min(near)[0] <= _REACH else None


class Plot(QWidget):
    picked = Signal(int, int)
    """A curve and one of its points."""

    def __init__(self, across: str = "", up: str = "", *, from_zero: bool = True, in_time: bool = False) -> None:
        """A plot `in_time` leaves its range of time to the chart that it is linked to."""
        super().__init__()
        self.surface = _Surface(in_time)
        self.title = widgets.elided_label(bold=True)
        self._legend = Legend()
        self._from_zero = from_zero
        self._in_time = in_time
        self.name_axes(across, up)
        self.surface.picked.connect(self.picked)
        heading = widgets.row(self.title, self._legend)
        heading.setStretch(0, 1)
        self.setLayout(widgets.column(heading, self.surface))

    def name_axes(self, across: str, up: str) -> None:
        self.surface.setLabel("bottom", across or None)
        self.surface.setLabel("left", up or None)

    def show_curves(
        self,
        title: str,
        curves: Sequence[Curve],
        *,
        names: Sequence[str] = (),
        most_names: int = _MOST_TICKS,
        mark: float | None = None,
        now: float | None = None,
    ) -> None:
        """`names` stand under 0, 1, 2 and so on, thinned to `most_names`. `mark` is shaded, as a chosen day is.

        A line stands at `now`, and all before it is greyed out.
        """
        surface = self.surface
        surface.getPlotItem().clear()
        surface.curves = curves
        self.title.setText(title)
        for side in ("left", "bottom"):
            surface.showAxis(side, bool(curves))
        self._legend.show_entries([(curve.colour, curve.label) for curve in curves if curve.label])
        xs, ys = (np.concatenate([np.zeros(0), *(np.ravel(getattr(c, axis)) for c in curves)]) for axis in "xy")
        ys = ys[np.isfinite(ys)]
        if self._from_zero:
            ys = np.append(ys, 0.0)
        if mark is not None:
            shade = veil(theme.colours.warning)
            surface.addItem(
                pg.LinearRegionItem((mark - 0.5, mark + 0.5), brush=shade, pen=pg.mkPen(None), movable=False)
            )
        for curve in sorted(curves, key=lambda curve: curve.shape.value):
            if np.isfinite(curve.y).any():
                surface.addItem(_item(curve, self.devicePixelRatioF()))
        if now is not None and len(xs):
            before = (min(xs.min(), now) - 1, now)
            surface.addItem(pg.LinearRegionItem(before, brush=veil_over_past(), pen=pg.mkPen(None), movable=False))
            surface.addItem(pg.InfiniteLine(now, pen=pen_of_now()))
        if len(ys):
            above = 0.08 * np.ptp(ys) or 1.0
            surface.box.setYRange(ys.min() - (above if ys.min() else 0), ys.max() + above, padding=0)
        if len(xs) and not self._in_time:
            is_counted = bool((xs == xs.round()).all() and np.ptp(xs) <= _MOST_TICKS)
            ticks = list(enumerate(names)) or [(x, f"{x:.0f}") for x in np.unique(xs).tolist() if is_counted]
            surface.getAxis("bottom").setTicks([ticks[:: 1 + len(ticks) // most_names]] if ticks else None)
            aside = 0.6 if ticks or mark is not None else 0.04 * np.ptp(xs) or 0.5
            surface.box.setXRange(xs.min() - aside, xs.max() + aside, padding=0)


def _item(curve: Curve, pixel: float) -> object:
    x, y = (np.asarray(values, dtype=np.float64) for values in (curve.x, curve.y))
    pen = pg.mkPen(curve.colour, width=2 * pixel, style=Qt.PenStyle.DashLine if curve.dashed else Qt.PenStyle.SolidLine)
    if curve.shape is Shape.BARS:
        return pg.BarGraphItem(x=x, height=np.nan_to_num(y), width=0.7, brush=curve.colour, pen=pg.mkPen(None))
    if curve.shape is Shape.STEPS:
        x = (x[:, None] + [-0.5, 0.5]).ravel()
        y = y.repeat(2)
    if curve.shape is Shape.TICKS:
        return pg.PlotDataItem((x[:, None] + [-0.3, 0.3]).ravel(), y.repeat(2), pen=pen, connect="pairs")
    dots = {"symbol": "o", "symbolSize": 9, "symbolBrush": curve.colour, "symbolPen": theme.colours.base}
    line = None if curve.shape is Shape.DOTS else pen
    finite = np.where(np.isfinite(y), y, np.nan)
    return pg.PlotDataItem(
        x, finite, pen=line, connect="finite", antialias=True, **(dots if curve.tips or not line else {})
    )
