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


def northing(latitude: Array | float) -> Array:
    clipped = np.radians(np.clip(latitude, -_FARTHEST_LATITUDE, _FARTHEST_LATITUDE))
    return np.asarray(np.degrees(np.arcsinh(np.tan(clipped))))


def latitude_of(y: float) -> float:
    return float(np.degrees(np.arctan(np.sinh(np.radians(np.clip(y, -180, 180))))))


@cache
def outlines() -> Outlines:
    """Countries, lakes and rivers, each shape with its bounds."""
    topology = json.loads(gzip.decompress((FOLDER / "world.topojson.gz").read_bytes()))
    scale = topology["transform"]["scale"]
    shift = topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]

    def shapes(references: list[Any]) -> Iterator[QPolygonF]:
        if references and isinstance(references[0], int):
            points = np.vstack([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in references])
            east = np.unwrap(points[:, 0], period=360)  # Russia and Fiji cross the date line.
            if points[:, 1].max() > -60:  # Antarctica would wrap right round.
                yield pg.functions.arrayToQPolygonF(east - 360 * np.round(east.mean() / 360), northing(points[:, 1]))
        else:
            for part in references:
                yield from shapes(part)

    return {
        layer: [(shape.boundingRect(), shape) for each in found["geometries"] for shape in shapes(each.get("arcs", []))]
        for layer, found in topology["objects"].items()
    }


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
