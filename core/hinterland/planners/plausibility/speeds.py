"""Distances and times that no train, truck or vessel could reconcile."""

from collections.abc import Iterator

import numpy as np

from hinterland.planners.plausibility.findings import figure, one_warning
from hinterland.planners.verdict import Finding
from hinterland.tables.arrays import Floats
from hinterland.tables.table import Table

MINUTES_PER_HOUR = 60
TOP_TRAIN_KMH = 200
TOP_TRUCK_KMH = 150
TOP_VESSEL_KMH = 60

_SHORTEST_KM = 5
"""On a shorter way, the rounding of the time and the manoeuvres at both ends decide the speed."""


def speed_warnings(
    table: Table, km: Floats, minutes: Floats, cause: str, *, top_kmh: float, lowest_kmh: float = 0
) -> Iterator[Finding]:
    """`km` and `minutes` hold each row's journey, and NaN where it is unknown. `cause` is a sentence."""
    with np.errstate(divide="ignore", invalid="ignore"):
        kmh = MINUTES_PER_HOUR * km / minutes

    def describe(row: int) -> str:
        journey = f"{figure(round(km[row], 1))} km in {figure(round(minutes[row], 2))} min"
        speed = f" of {figure(round(kmh[row], 1))} km/h" if minutes[row] else ""
        return f"{journey} is an impossible speed{speed}. {cause}"

    impossible = (km >= _SHORTEST_KM) & (minutes >= 0) & ((kmh > top_kmh) | (kmh < lowest_kmh))
    return one_warning("speed", table, impossible, describe)
