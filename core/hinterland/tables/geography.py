"""Distances between coordinates."""

import numpy as np

from hinterland.tables.arrays import Floats

_EARTH_RADIUS_KM = 6371.0

Degrees = Floats | float


def great_circle_km(north: Degrees, east: Degrees, other_north: Degrees, other_east: Degrees) -> Floats:
    """Arrays are broadcast together."""
    one, other = np.radians(north), np.radians(other_north)
    across = np.sin((np.radians(east) - np.radians(other_east)) / 2) ** 2
    half = np.sin((one - other) / 2) ** 2 + np.cos(one) * np.cos(other) * across
    return np.asarray(2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(half, 0, 1))))
