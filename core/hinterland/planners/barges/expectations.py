"""What is usual in this planner's input."""

from collections.abc import Iterator

import numpy as np

from hinterland.planners.plausibility.expectations import Expectations
from hinterland.planners.plausibility.speeds import MINUTES_PER_HOUR, TOP_VESSEL_KMH, speed_warnings
from hinterland.planners.verdict import Finding
from hinterland.tables.table import Tables

_LOWEST_KMH = 0.5
"""Slower than a barge on any waterway, however many locks it has."""


def _speeds(tables: Tables) -> Iterator[Finding]:
    """From the port that is furthest upstream, since neighbouring ports may share one rounded sailing time."""
    ports = tables["ports"]
    km = ports["km"] - np.fmin.reduce(ports["km"], initial=np.inf)
    hours = ports["sail_h"] - np.fmin.reduce(ports["sail_h"], initial=np.inf)
    cause = "That is from the first port. The position is probably not in km, or the sailing time not in hours."
    return speed_warnings(ports, km, MINUTES_PER_HOUR * hours, cause, top_kmh=TOP_VESSEL_KMH, lowest_kmh=_LOWEST_KMH)


EXPECTATIONS = Expectations(
    needed={
        "ports": "There are no ports yet.",
        "vessels": "There are no vessels yet, so nothing can sail.",
        "barge_demand": "There are no orders yet, so the vessels have nothing to carry.",
    },
    free_names=(("barge_demand", "client"),),
    checks=(_speeds,),
)
