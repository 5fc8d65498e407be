"""Towns, from GeoNames."""

import csv
import gzip
from functools import cache
from typing import NamedTuple

from hinterland_resources import FOLDER


class Place(NamedTuple):
    name: str
    country: str
    latitude: float
    longitude: float
    other_names: str
    """In lower case and without accents, joined by |."""


@cache
def places() -> list[Place]:
    """The largest first."""
    with gzip.open(FOLDER / "places.csv.gz", "rt", encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))[1:]
    return [Place(name, country, float(north), float(east), others) for name, country, north, east, others in rows]
