"""The offline background map (Natural Earth) and list of places (GeoNames), in Mercator degrees."""

import gzip
import json
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPolygonF

from hinterland.tables.arrays import Array
from hinterland_resources import FOLDER
from hinterland_resources.places import Place, places

Outlines = dict[str, list[tuple[QRectF, QPolygonF]]]

_FARTHEST_LATITUDE = 85.0
_ANTARCTICA = -75.0
"""The northing of 60° south. What lies wholly beyond it would wrap right round, and is left out."""


def northing(latitude: Array | float) -> Array:
    clipped = np.radians(np.clip(latitude, -_FARTHEST_LATITUDE, _FARTHEST_LATITUDE))
    return np.asarray(np.degrees(np.arcsinh(np.tan(clipped))))


def latitude_of(y: float) -> float:
    return float(np.degrees(np.arctan(np.sinh(np.radians(np.clip(y, -180, 180))))))


@cache
def outlines() -> Outlines:
    """Countries, lakes and rivers, each shape with its bounds."""
    topology, arcs = _read_topology()

    def shapes(references: list[Any]) -> Iterator[QPolygonF]:
        if references and isinstance(references[0], int):
            east, north = np.concatenate([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in references]).T
            if east.max() - east.min() > 180:  # Russia and Fiji cross the date line.
                east = np.unwrap(east, period=360)
                east -= 360 * np.round(east.mean() / 360)
            if north.max() > _ANTARCTICA:
                yield pg.functions.arrayToQPolygonF(east, north)
        else:
            for part in references:
                yield from shapes(part)

    return {
        layer: [(shape.boundingRect(), shape) for each in found["geometries"] for shape in shapes(each.get("arcs", []))]
        for layer, found in topology["objects"].items()
    }


def _read_topology() -> tuple[dict[str, Any], list[Array]]:
    """The TopoJSON without its arcs, and each arc as [point, (east, north)].

    The arcs are nearly all of the file. As JSON they would become a list per point, and the window would stand
    still while Python makes and collects those.
    """
    text = gzip.decompress((FOLDER / "world.topojson.gz").read_bytes()).decode()
    before, _, rest = text.rpartition('"arcs":[[[')
    listed, _, after = rest.partition("]]],")
    topology = json.loads(before + after)
    lengths = np.array([arc.count("],[") + 1 for arc in listed.split("]],[[")])
    steps = np.fromstring(listed.replace("[", "").replace("]", ""), dtype=np.int64, sep=",").reshape(-1, 2)
    starts = np.cumsum(lengths) - lengths
    # Each point is given as a step from the one before it, and each arc starts afresh.
    totals = np.cumsum(steps, axis=0)
    points = totals - np.repeat((totals - steps)[starts], lengths, axis=0)
    east, latitude = (points * topology["transform"]["scale"] + topology["transform"]["translate"]).T
    return topology, np.split(np.column_stack([east, northing(latitude)]), starts[1:])


def find_places(text: str, most: int = 12) -> list[Place]:
    """Those whose name or a word of it starts with the text, whatever the accents; large ones first."""
    needle = _bare(text.strip())
    found = [
        (f"|{needle}|" not in key, place)
        for key, place in _places()
        if needle and (f"|{needle}" in key or f" {needle}" in key)
    ]
    return [place for _, place in sorted(found, key=lambda entry: entry[0])[:most]]


def nearest_place(latitude: float, longitude: float) -> Place:
    squeeze = np.cos(np.radians(latitude)) ** 2
    return min(
        places(),
        key=lambda p: (p.latitude - latitude) ** 2 + squeeze * (p.longitude - longitude) ** 2,
    )


@cache
def _places() -> list[tuple[str, Place]]:
    return [(f"|{_bare(place.name)}|{place.other_names}|", place) for place in places()]


def _bare(name: str) -> str:
    if name.isascii():
        return name.lower()
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(letter)
    )
