"""Changes to the network that are drawn on the map. They work on input that has faults too."""

import numpy as np

from hinterland.planners.empty_wagons.tables import LINKS, YARDS
from hinterland.tables.geography import great_circle_km
from hinterland.tables.schema import Value
from hinterland.tables.shared import LOCATIONS
from hinterland.tables.table import Tables, table_in

DETOUR = 1.25
"""Km by rail per km as the crow flies."""


def with_yards(tables: Tables, *names: str) -> Tables:
    """Adds those of these yards that are not there yet."""
    yards = table_in(tables, YARDS)
    for name in names:
        if not len(yards.where(yard=name)):
            yards = yards.with_row(yard=name)
    return {YARDS.name: yards}


def link(tables: Tables, start: str, end: str, distance_km: Value, parent: str | None) -> Tables:
    """Adds the link, or changes its distance. If `parent` is one of the ends, the other comes under it."""
    yards = with_yards(tables, start, end)[YARDS.name]
    links = table_in(tables, LINKS)
    rows = np.append(links.where(from_yard=start, to_yard=end), links.where(from_yard=end, to_yard=start))
    if len(rows):
        links = links.put(rows, {"distance_km": distance_km})
    else:
        links = links.with_row(from_yard=start, to_yard=end, distance_km=distance_km)
    if parent is not None:
        below = start if parent == end else end
        yards = yards.put(yards.where(yard=parent, parent=below), {"parent": None})
        yards = yards.put(yards.where(yard=below), {"parent": parent})
    return {YARDS.name: yards, LINKS.name: links}


def likely_km(tables: Tables, start: str, end: str) -> float | None:
    """A guess at the distance by rail, if both yards have coordinates."""
    places = table_in(tables, LOCATIONS)
    points = []
    for name in (start, end):
        rows = places.where(location=name)
        if not len(rows):
            return None
        points.append((places["latitude"][rows[0]], places["longitude"][rows[0]]))
    km = DETOUR * float(great_circle_km(*points[0], *points[1]))
    return max(1.0, float(round(km))) if np.isfinite(km) else None
