"""Paints one frame of a Gantt chart.

Only what is in view is drawn, with one call per colour, so its speed does not depend on the plan's size.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from hinterland.tables.arrays import Array, Ints
from hinterland_desktop.charts.flags import BADGE_PX, Flag, broken_ground, flags_of, paint_badges, paint_flag
from hinterland_desktop.charts.gantt.frame import Frame
from hinterland_desktop.charts.gantt.labels import Label, label_of, runs_in_view
from hinterland_desktop.charts.past import pen_of_now, veil_over_past
from hinterland_desktop.charts.time_axis import DAY, WEEK, TimeAxis
from hinterland_desktop.theme import ink_on, theme, veil, wash

NAME_INDENT = 6
_GRID_PX = 14


@dataclass(frozen=True)
class Highlights:
    """What the selection or a drag adds to the bars. `Gantt` describes each."""

    selected: Ints
    marked: Ints
    span: tuple[float, float] | None
    brackets: Array
    openings: Array


def paint_rows(painter: QPainter, frame: Frame, short_names: Mapping[str, str]) -> None:
    """The stripes and the names. A row with a lock or a broken rule has the badge, even if that is out of view."""
    bars = frame.bars
    area = frame.area
    rows = frame.rows_in_view()
    shown = frame.shown.bars
    locked, broken = (
        set(bars.row[shown[np.isin(bars.item[shown], items)]].tolist()) for items in (bars.locked, bars.broken)
    )
    painter.setClipRect(QRectF(0, area.top(), area.right(), area.height()))
    painter.setPen(QColor(theme.colours.text))
    for row, top in zip(rows.tolist(), frame.top_of(rows).tolist(), strict=True):
        if (frame.shown.line[row] if bars.group is None else bars.group[row]) % 2:
            painter.fillRect(QRectF(0, top, area.right(), frame.row_height), wash(theme.colours.muted, 0.07))
        place = QRectF(NAME_INDENT, top, area.left(), frame.row_height)
        painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, short_names[bars.rows[row]])
        flags = flags_of(locked=row in locked, broken=row in broken)
        paint_badges(painter, flags, area.left() - BADGE_PX * len(flags) - 2, place.center().y())


def paint_plot(painter: QPainter, frame: Frame, axis: TimeAxis, highlights: Highlights) -> None:
    """Everything in the plot area, from the back to the front."""
    bars = frame.bars
    colours = theme.colours
    _paint_grid(painter, frame, axis)
    _paint_stretches(painter, frame, bars.shades, colours.muted)
    if highlights.span:
        _paint_stretches(painter, frame, np.array([highlights.span]), colours.warning)
    _paint_joins(painter, frame, bars.joins, QPen(QColor(colours.muted), 1))
    _paint_bars(painter, frame)
    _paint_brackets(painter, frame, highlights.brackets)
    _paint_labels(painter, frame)
    for moments, dashed in bars.moments:
        style = Qt.PenStyle.DotLine if dashed else Qt.PenStyle.SolidLine
        _paint_lines(painter, frame, moments, QPen(QColor(colours.muted if dashed else colours.text), 1, style))
    if bars.now is not None:
        _paint_now(painter, frame, bars.now)
    chosen = bars.joins[np.isin(bars.joins[:, 3:], highlights.selected).any(axis=1)]
    _paint_joins(painter, frame, chosen, QPen(QColor(colours.warning), 2.5))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for items, colour, width in ((highlights.marked, colours.good, 3), (highlights.selected, colours.warning, 2.5)):
        if outlined := frame.outlines(items):
            painter.setPen(QPen(QColor(colour), width))
            painter.drawRects(outlined)
    _paint_ticks(painter, frame)
    _paint_openings(painter, frame, highlights.openings)


def _paint_now(painter: QPainter, frame: Frame, now: float) -> None:
    past = QRectF(frame.area)
    past.setRight(float(frame.x_of(np.array([now])).clip(past.left(), past.right())[0]))
    painter.fillRect(past, veil_over_past())
    _paint_lines(painter, frame, np.array([now]), pen_of_now())


def _paint_grid(painter: QPainter, frame: Frame, axis: TimeAxis) -> None:
    """Midnight has a stronger line; where there is a line only for each day, the start of the week has."""
    grid = axis.round_moments(_GRID_PX)
    moments = np.array(grid)
    _paint_lines(painter, frame, moments, QPen(wash(theme.colours.line, 0.55)))
    if grid.step <= DAY:
        is_strong = (moments - axis.week_starts) % (DAY if grid.step < DAY else WEEK) == 0
        _paint_lines(painter, frame, moments[is_strong], QPen(wash(theme.colours.muted, 0.75)))


def _paint_bars(painter: QPainter, frame: Frame) -> None:
    bars = frame.bars
    in_view = frame.bars_in_view()
    for number, colour in enumerate(bars.colours):
        if rectangles := frame.rectangles(in_view[bars.colour[in_view] == number]):
            painter.setPen(QColor(colour).darker(118))
            painter.setBrush(QColor(colour))
            painter.drawRects(rectangles)
    for flag, items in ((Flag.BROKEN, bars.broken), (Flag.LOCKED, bars.locked)):
        paint_flag(painter, flag, frame.outlines(items))


def _paint_labels(painter: QPainter, frame: Frame) -> None:
    bars = frame.bars
    metrics = painter.fontMetrics()
    has_room_for_text = frame.bar_height >= metrics.height() - 2
    for run in runs_in_view(frame):
        if run.flags:
            paint_badges(painter, run.flags, run.place.left(), run.place.center().y())
        label = label_of(run, bars.text(run.item), metrics) if has_room_for_text else None
        if label is None:
            continue
        if label.bar < 0:
            ground = QColor(theme.colours.base)
        else:
            ground = broken_ground() if Flag.BROKEN in run.flags else QColor(bars.colours[bars.colour[label.bar]])
        _paint_label(painter, label, ground)


def _paint_label(painter: QPainter, label: Label, ground: QColor) -> None:
    """It gets a plain ground, since it may lie on hatching, lines or several bars."""
    place = label.place
    painter.fillRect(place.adjusted(1, 2, 0, -2), ground)
    painter.setPen(ink_on(ground))
    painter.save()
    painter.scale(label.squeeze, 1)
    unsqueezed = QRectF(place.left() / label.squeeze, place.top(), place.width() / label.squeeze, place.height())
    painter.drawText(unsqueezed, Qt.AlignmentFlag.AlignCenter, label.text)
    painter.restore()


def _paint_stretches(painter: QPainter, frame: Frame, stretches: Array, colour: str) -> None:
    for left, right in frame.x_of(stretches).tolist():
        painter.fillRect(QRectF(left, frame.area.top(), right - left, frame.area.height()), veil(colour))


def _paint_lines(painter: QPainter, frame: Frame, moments: Array, pen: QPen) -> None:
    xs = frame.x_of(moments[(moments >= frame.first) & (moments <= frame.last)])
    if lines := [QLineF(x, frame.area.top(), x, frame.area.bottom()) for x in xs.tolist()]:
        painter.setPen(pen)
        painter.drawLines(lines)


def _paint_joins(painter: QPainter, frame: Frame, joins: Array, pen: QPen) -> None:
    moments = joins[:, 0]
    rows = joins[:, 1:3]
    ends = frame.top_of(rows) + frame.row_height / 2
    is_drawn = (moments >= frame.first) & (moments <= frame.last)
    is_drawn &= (ends.max(axis=1) > 0) & (ends.min(axis=1) < frame.area.bottom())
    is_drawn &= np.isin(joins[:, 3:], frame.bars.item[frame.shown.bars]).all(axis=1)
    is_drawn &= np.isin(rows, frame.shown.rows).all(axis=1)
    xs = frame.x_of(moments[is_drawn]).tolist()
    if lines := [QLineF(x, one, x, other) for x, (one, other) in zip(xs, ends[is_drawn].tolist(), strict=True)]:
        painter.setPen(pen)
        painter.drawLines(lines)


def _paint_ticks(painter: QPainter, frame: Frame) -> None:
    rows, moments = frame.bars.ticks.T
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.colours.text))
    for y, x in zip((frame.top_of(rows) + frame.row_height).tolist(), frame.x_of(moments).tolist(), strict=True):
        painter.drawPolygon([QPointF(x, y - 5), QPointF(x + 3, y), QPointF(x - 3, y)])


def _paint_brackets(painter: QPainter, frame: Frame, brackets: Array) -> None:
    painter.setPen(QPen(QColor(theme.colours.text), 2))
    tops = frame.top_of(brackets[:, 0]).tolist()
    for top, (left, right) in zip(tops, frame.x_of(brackets[:, 1:]).tolist(), strict=True):
        bottom = top + frame.row_height
        for x, inward in ((left, 5), (right, -5)):
            painter.drawPolyline(
                [QPointF(x + inward, top), QPointF(x, top), QPointF(x, bottom), QPointF(x + inward, bottom)]
            )


def _paint_openings(painter: QPainter, frame: Frame, openings: Array) -> None:
    rows, moments = openings.T
    for top, x in zip(frame.top_of(rows).tolist(), frame.x_of(moments).tolist(), strict=True):
        painter.fillRect(QRectF(x - 3, top - 1, 6, frame.row_height + 2), QColor(theme.colours.good))
