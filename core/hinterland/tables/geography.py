"""Distances between coordinates, and real towns for made-up cases."""

from collections.abc import Collection, Iterable

import numpy as np

from hinterland.tables.arrays import Floats
from hinterland_resources.places import places

_EARTH_RADIUS_KM = 6371.0

Point = tuple[float, float]
Degrees = Floats | float


def great_circle_km(north: Degrees, east: Degrees, other_north: Degrees, other_east: Degrees) -> Floats:
    """Arrays are broadcast together."""
    one = np.radians(north)
    other = np.radians(other_north)
    across = np.sin((np.radians(east) - np.radians(other_east)) / 2) ** 2
    half = np.sin((one - other) / 2) ** 2 + np.cos(one) * np.cos(other) * across
    return np.asarray(2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(half, 0, 1))))


def towns_apart(countries: Collection[str], rounds: Iterable[tuple[int, float]]) -> dict[str, Point]:
    """The largest first. Each round fills up to a number of towns, with those more than so many km from the others."""
    towns = [town for town in places() if town.country in countries and "/" not in town.name]
    chosen = dict[str, Point]()
    for wanted, apart_km in rounds:
        for town in towns:
            if len(chosen) >= wanted:
                break
            point = town.latitude, town.longitude
            if not chosen or great_circle_km(*point, *np.array(list(chosen.values())).T).min() > apart_km:
                chosen.setdefault(town.name, point)
    return chosen
