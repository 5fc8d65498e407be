"""The badges and the text of each item: on its bars, beside them, or cut short."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetrics

from hinterland_desktop.charts.flags import BADGE_PX, Flag, flags_of
from hinterland_desktop.charts.gantt.frame import Frame

_PADDING = 4
_LEAST_ROOM = 16
"""Pixels below which no text is tried."""
_FEWEST_LETTERS = 3
_NARROWEST = 0.7
"""The share of its width to which a name may be squeezed."""


@dataclass(frozen=True)
class Run:
    """The bars of one item that follow each other in a row, as far as they are in view. All is in pixels."""

    item: int
    place: QRectF
    free_until: float
    """Where the next bar of the row starts."""
    widest: int
    """The bar with the most room for text, or -1 if none of them may have any."""
    widest_place: QRectF
    flags: list[Flag]
    """The badges that there is room for. They stand at its left."""


class Label(NamedTuple):
    text: str
    place: QRectF
    bar: int
    """The bar whose colour it stands on, or -1 if it stands beside its bars."""
    squeeze: float = 1.0
    """The share of their usual width that the letters get."""


def runs_in_view(frame: Frame) -> Iterator[Run]:
    """Those that have room for something. A broken rule always gets its badge."""
    bars = frame.bars
    in_view = frame.bars_in_view()
    if not len(in_view):
        return
    left, right = (edge.clip(frame.area.left(), frame.area.right()) for edge in frame.edges(in_view))
    row = bars.row[in_view]
    item = bars.item[in_view]
    starts = frame.run_starts(in_view)
    ends = np.append(starts[1:], len(in_view))
    is_last_of_row = np.append(np.diff(row[starts]) != 0, True)
    free_until = np.where(is_last_of_row, frame.area.right(), np.roll(left[starts], -1))
    run_right = np.maximum.reduceat(right, starts)
    room = np.maximum(free_until, run_right) - left[starts]
    is_broken = np.isin(item[starts], bars.broken)
    has_padlock = np.isin(item[starts], bars.locked) & (room >= BADGE_PX * (1 + is_broken))
    text_room = np.where(np.isin(bars.colour[in_view], bars.unlabelled), -1, right - left)
    tops = frame.top_of(row) + (frame.row_height - frame.bar_height) / 2
    has_room_for_text = np.maximum(run_right - left[starts], free_until - run_right - _PADDING) >= _LEAST_ROOM
    for run in np.flatnonzero(is_broken | has_padlock | has_room_for_text).tolist():
        first = starts[run]
        widest = first + text_room[first : ends[run]].argmax()
        yield Run(
            int(item[first]),
            QRectF(left[first], tops[first], run_right[run] - left[first], frame.bar_height),
            float(free_until[run]),
            int(in_view[widest]) if text_room[widest] >= 0 else -1,
            QRectF(left[widest], tops[first], right[widest] - left[widest], frame.bar_height),
            flags_of(locked=has_padlock[run], broken=is_broken[run]),
        )


def label_of(run: Run, text: str, metrics: QFontMetrics) -> Label | None:
    """On the widest bar if it fits, or else across the item's bars, or beside them; failing that, squeezed or cut."""
    if run.widest < 0 or not text:
        return None
    name = text.partition("  ")[0]
    name_width = metrics.horizontalAdvance(name) + _PADDING
    most_room = max(run.place.width(), run.free_until - run.place.right())
    if most_room < min(_NARROWEST * name_width, (_FEWEST_LETTERS + 1) * metrics.averageCharWidth()):
        return None  # From afar this is nearly every run, so it has to be quick.
    after_badges = run.place.left() + BADGE_PX * len(run.flags)
    inside = _between(run, max(run.widest_place.left(), after_badges), run.widest_place.right())
    across = _between(run, after_badges, run.place.right())
    beside = _between(run, max(run.place.right(), after_badges) + 1, run.free_until - _PADDING)
    if name != text and (width := metrics.horizontalAdvance(text) + _PADDING) <= inside.width():
        return _label(run, text, width, inside, is_centred=True)
    for room in (inside, across, beside):
        if name_width <= room.width():
            return _label(run, name, name_width, room, is_centred=room is not beside)
    room = max(across, beside, key=QRectF.width)
    if (squeeze := room.width() / name_width) >= _NARROWEST:
        return _label(run, name, room.width(), room, is_centred=room is not beside)._replace(squeeze=squeeze)
    cut = metrics.elidedText(name, Qt.TextElideMode.ElideRight, int(room.width()) - _PADDING)
    if len(cut) <= _FEWEST_LETTERS:
        return None
    return _label(run, cut, metrics.horizontalAdvance(cut) + _PADDING, room, is_centred=room is not beside)


def _between(run: Run, left: float, right: float) -> QRectF:
    return QRectF(left, run.place.top(), max(right - left, 0), run.place.height())


def _label(run: Run, text: str, width: float, room: QRectF, *, is_centred: bool) -> Label:
    """It is centred on its bars, and starts at the left when it is beside them."""
    left = room.center().x() - width / 2 if is_centred else room.left()
    return Label(text, QRectF(left, room.top(), width, room.height()), run.widest if is_centred else -1)
