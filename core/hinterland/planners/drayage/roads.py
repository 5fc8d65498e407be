"""How far places lie apart, and how long a drive takes at each time of day."""

from bisect import bisect_right
from collections.abc import Sequence
from math import ceil, floor

import numpy as np

from hinterland.tables.arrays import Array, Floats, Ints, look_up, numbering, texts
from hinterland.tables.geography import great_circle_km
from hinterland.tables.table import Table

TOLERANCE_MIN = 1e-6
"""A drive with no more than this to go has ended, so that rounding never adds a minute."""


def distances(
    places: Sequence[str], locations: Table, roads: Table, *, detour_factor: float, speed_kmh: float
) -> tuple[Floats, Floats]:
    """Kilometres and free-flow minutes between all places; NaN where neither a road nor coordinates say."""
    rows = look_up(texts(places), numbering(locations["location"].tolist()))
    # A place without a location has the row -1, which finds the NaN at the end.
    north = np.append(locations["latitude"], np.nan)[rows]
    east = np.append(locations["longitude"], np.nan)[rows]
    km = (detour_factor * great_circle_km(north[:, None], east[:, None], north, east)).round(2)

    origin = look_up(roads["origin"], numbering(places))
    destination = look_up(roads["destination"], numbering(places))
    is_used = (origin >= 0) & (destination >= 0)
    there = origin[is_used], destination[is_used]
    back = destination[is_used], origin[is_used]
    given_min = np.full_like(km, np.nan)
    for pairs in (back, there):  # In this order, so that a direction's own row wins.
        km[pairs] = roads["distance_km"][is_used]
        given_min[pairs] = roads["drive_min"][is_used]

    minutes = np.where(np.isnan(given_min), 60 * km / speed_kmh, given_min)
    np.fill_diagonal(km, 0)
    np.fill_diagonal(minutes, 0)
    return km, minutes


class Clock:
    """Time-dependent travel times, with one speed profile for all roads. Drives start and end on whole minutes.

    *Progress* is the free-flow minutes that a truck which never stops has covered since minute 0. It is piecewise
    linear and rising, so a drive ends where progress has grown by its free-flow minutes, and leaving later never
    arrives earlier.
    """

    def __init__(self, starts: Ints, ends: Ints, shares: Floats) -> None:
        slow = np.flatnonzero((shares < 1) & (ends > starts))
        slow = slow[np.argsort(starts[slow])]
        self.periods = np.column_stack([starts[slow], ends[slow]])
        """[slow period, start or end], in the order of time."""
        self.is_constant = not len(slow)
        # Per piece of the function: its first minute, its slope, and the progress at that minute.
        self._knots = np.append(self.periods.min(initial=0) - 1, self.periods)
        self._shares = np.append(1.0, np.column_stack([shares[slow], np.ones(len(slow))]))
        done = np.append(0.0, np.cumsum(np.diff(self._knots) * self._shares[:-1]))
        at_minute_0 = np.searchsorted(self._knots, 0, "right") - 1
        self._done = done - done[at_minute_0] + self._knots[at_minute_0] * self._shares[at_minute_0]
        self._as_lists = self._knots.tolist(), self._shares.tolist(), self._done.tolist()
        """For single drives, which are quicker without numpy."""

    def arrival(self, departure: int, free_min: float) -> int:
        if self.is_constant:
            return departure + ceil(free_min - TOLERANCE_MIN)
        return ceil(self._shifted(departure, free_min - TOLERANCE_MIN))

    def departure(self, arrival: int, free_min: float) -> int:
        """The latest that still arrives by then."""
        if self.is_constant:
            return arrival - ceil(free_min - TOLERANCE_MIN)
        return floor(self._shifted(arrival, TOLERANCE_MIN - free_min))

    def arrivals(self, departures: Ints, free_min: Floats | float) -> Ints:
        return np.ceil(self._all_shifted(departures, free_min - TOLERANCE_MIN)).astype(np.int64)

    def departures(self, arrivals: Ints, free_min: Floats) -> Ints:
        return np.floor(self._all_shifted(arrivals, TOLERANCE_MIN - free_min)).astype(np.int64)

    def progress(self, times: Array) -> Floats:
        piece = np.maximum(np.searchsorted(self._knots, times, "right") - 1, 0)
        return np.asarray(self._done[piece] + (times - self._knots[piece]) * self._shares[piece])

    def _shifted(self, time: int, free_min: float) -> float:
        """The time at which progress is `free_min` more than at `time`."""
        knots, shares, done = self._as_lists
        piece = max(bisect_right(knots, time) - 1, 0)
        goal = done[piece] + (time - knots[piece]) * shares[piece] + free_min
        piece = max(bisect_right(done, goal) - 1, 0)
        return float(knots[piece] + (goal - done[piece]) / shares[piece])

    def _all_shifted(self, times: Ints, free_min: Floats | float) -> Floats:
        if self.is_constant:
            return np.asarray(times + free_min)
        goal = self.progress(times) + free_min
        piece = np.maximum(np.searchsorted(self._done, goal, "right") - 1, 0)
        return np.asarray(self._knots[piece] + (goal - self._done[piece]) / self._shares[piece])
