"""Places that are not where their coordinates say. A point is a latitude and a longitude, in that order."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from hinterland.errors import quote
from hinterland.planners.plausibility import towns
from hinterland.planners.plausibility.findings import figure, one_warning
from hinterland.planners.verdict import Finding, rows_of
from hinterland.tables.arrays import Bools, Floats, Texts, look_up, numbering
from hinterland.tables.geography import great_circle_km
from hinterland.tables.table import Table

_FAR_KM = 1000
_FAR_MULTIPLE = 5
"""A place is far from the others beyond this many times their usual distance from the centre, and `_FAR_KM`."""
_MOST_FAR_LOOK_UPS = 50
_SAMPLE_SIZE = 9
_SETTLED_KM = 30
_REMOTE_KM = 100
"""Freight sites lie within `_SETTLED_KM` of a town as a rule, and hardly ever beyond this."""
_FEWEST_FOR_A_MAJORITY = 3
_EUROPE_SOUTH_WEST = (36, -10)
_EUROPE_NORTH_EAST = (71, 32)


class Sites:
    """The table `locations`, with the rows whose coordinates are in doubt."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._names: Texts = table["location"]
        self._points: Floats = np.column_stack([table["latitude"], table["longitude"]])
        self._at_zero: Bools = np.asarray((self._points == 0).all(axis=1))
        self._placed: Bools = np.isfinite(self._points).all(axis=1) & ~self._at_zero

    def warnings(self) -> Iterator[Finding]:
        yield from self._warning(self._at_zero, "which is in the Atlantic. Leave unknown coordinates empty.")
        if self._are_swapped_throughout:
            cause = "but the list of towns puts it the other way round. The two columns are probably swapped."
            yield from self._warning(self._placed, cause)
        elif self._far.any():
            is_swapped = _km_between(self._points[:, ::-1], self._centre) < self._reach_km
            yield from self._far_warning(is_swapped, "Its latitude and longitude are probably swapped.")
            yield from self._far_warning(~is_swapped, "A digit, a sign or the decimal mark is probably wrong.")

    def straight_km(self, origins: Texts, destinations: Texts) -> Floats:
        """As the crow flies; NaN where an end has no coordinates, or doubtful ones."""
        if not self._placed.any() or self._are_swapped_throughout:
            return np.full(len(origins), np.nan)
        trusted = np.where((self._placed & ~self._far)[:, None], self._points, np.nan)
        with_unknown = np.vstack([trusted, [np.nan, np.nan]])
        rows = numbering(self._names.tolist())
        return _km_between(with_unknown[look_up(origins, rows)], with_unknown[look_up(destinations, rows)])

    @cached_property
    def _centre(self) -> Floats:
        """The place nearest to the median. Of two places neither is the majority, so the one nearer a town is."""
        points = self._points[self._placed]
        if len(points) < _FEWEST_FOR_A_MAJORITY:
            return np.asarray(min(points, key=towns.km_to_nearest_town))
        return np.asarray(points[_km_between(points, np.median(points, axis=0)).argmin()])

    @cached_property
    def _km_from_centre(self) -> Floats:
        return _km_between(self._points, self._centre)

    @cached_property
    def _reach_km(self) -> float:
        usual_km = np.quantile(self._km_from_centre[self._placed], 0.5, method="lower")
        return max(_FAR_KM, _FAR_MULTIPLE * float(usual_km))

    @cached_property
    def _far(self) -> Bools:
        """Far from the others, unless a town of its name confirms that it is."""
        if not self._placed.any():
            return self._placed
        far: Bools = self._placed & (self._km_from_centre > self._reach_km)
        for row in list(rows_of(far))[:_MOST_FAR_LOOK_UPS]:
            far[row] = not towns.lies_at_namesake(self._names[row], self._points[row])
        return far

    @cached_property
    def _are_swapped_throughout(self) -> bool:
        """Towns of the same names decide. Without any, sites in a wilderness that would otherwise be in towns do."""
        if not self._placed.any() or _is_in_europe(self._centre):  # That spares most projects the list of towns.
            return False
        sample = np.flatnonzero(self._placed)[:_SAMPLE_SIZE]
        names = self._names[sample]
        as_written = self._points[sample]
        swapped = as_written[:, ::-1]
        votes_to_keep = sum(map(towns.lies_at_namesake, names, as_written))
        votes_to_swap = sum(map(towns.lies_at_namesake, names, swapped))
        if votes_to_keep or votes_to_swap:
            return votes_to_swap > votes_to_keep
        return _usual_km_to_town(as_written) > _REMOTE_KM and _usual_km_to_town(swapped) < _SETTLED_KM

    def _far_warning(self, among: Bools, cause: str) -> Iterator[Finding]:
        def describe(row: int) -> str:
            return f"{self._position(row)}, {self._km_from_centre[row]:,.0f} km from the other places. {cause}"

        return one_warning("coordinates", self._table, self._far & among, describe)

    def _warning(self, where: Bools, ending: str) -> Iterator[Finding]:
        return one_warning("coordinates", self._table, where, lambda row: f"{self._position(row)}, {ending}")

    def _position(self, row: int) -> str:
        north, east = self._points[row]
        return f"{quote(self._names[row])} is at latitude {figure(north)} and longitude {figure(east)}"


def _km_between(points: Floats, others: Floats) -> Floats:
    north, east = points.T
    other_north, other_east = others.T
    return great_circle_km(north, east, other_north, other_east)


def _is_in_europe(point: Floats) -> bool:
    return bool((point >= _EUROPE_SOUTH_WEST).all() and (point <= _EUROPE_NORTH_EAST).all())


def _usual_km_to_town(points: Floats) -> float:
    return float(np.median([towns.km_to_nearest_town(point) for point in points]))
