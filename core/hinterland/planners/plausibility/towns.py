"""What the list of towns says about coordinates."""

import re
from functools import cache

import numpy as np

from hinterland.tables.arrays import Floats
from hinterland.tables.geography import great_circle_km
from hinterland_resources.places import places

_SAME_TOWN_KM = 50


def km_to_nearest_town(point: Floats) -> float:
    """A point is a latitude and a longitude."""
    return float(_km_to_towns(point).min())


def lies_at_namesake(name: str, point: Floats) -> bool:
    """Whether a town near the point bears this name or one of its words, as Milano does for Milano Smistamento."""
    wanted = {name.casefold(), *re.findall(r"\w{3,}", name.casefold())}
    nearby = (places()[row] for row in np.flatnonzero(_km_to_towns(point) < _SAME_TOWN_KM).tolist())
    return any(not wanted.isdisjoint([town.name.casefold(), *town.other_names.split("|")]) for town in nearby)


def _km_to_towns(point: Floats) -> Floats:
    north, east = point
    town_north, town_east = _town_coordinates()
    return great_circle_km(north, east, town_north, town_east)


@cache
def _town_coordinates() -> tuple[Floats, Floats]:
    return np.array([town.latitude for town in places()]), np.array([town.longitude for town in places()])
