"""An axis of minutes since 1970, with ticks on hours, days and Mondays."""

import math

import pyqtgraph as pg

from hinterland_desktop import formats

HOUR = 60
DAY = 1440
WEEK = 10_080
_FIRST_MONDAY = 4 * DAY
_STEPS = (
    5,
    15,
    30,
    HOUR,
    2 * HOUR,
    3 * HOUR,
    6 * HOUR,
    12 * HOUR,
    DAY,
    2 * DAY,
    WEEK,
    2 * WEEK,
    4 * WEEK,
    13 * WEEK,
    52 * WEEK,
)
_LEAST_PIXELS = 76


def ticks(first: float, last: float, pixels: float, least_pixels: float = _LEAST_PIXELS) -> tuple[int, range]:
    """The step, and the moments in view."""
    needed = (last - first) * least_pixels / max(pixels, 1.0)
    step = next((step for step in _STEPS if step >= needed), math.ceil(needed / _STEPS[-1]) * _STEPS[-1])
    return step, range(math.ceil((first - _FIRST_MONDAY) / step) * step + _FIRST_MONDAY, math.floor(last) + 1, step)


class TimeAxis(pg.AxisItem):  # type: ignore[misc]
    def tickValues(self, first: float, last: float, size: float) -> list[tuple[float, list[float]]]:
        step, moments = ticks(first, last, size)
        return [(step, list(moments))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        day = "ddd d MMM" if spacing < 13 * WEEK else "MMM yyyy"
        return [formats.moment(formats.from_minutes(value), "HH:mm" if value % DAY else day) for value in values]
