"""The locations that a sheet names, with coordinates from the sheet or else from the place list."""

from collections.abc import Iterable, Mapping

import numpy as np

from hinterland.exchange.guessing import common_fields as common
from hinterland.exchange.guessing.draft import Assume, Draft, Row, has
from hinterland.exchange.guessing.layout import Field, Layout
from hinterland.exchange.guessing.towns import town_in
from hinterland.tables.schema import Value
from hinterland.tables.shared import LOCATIONS
from hinterland.tables.table import Table

_NAMED = "your files name them"
_FROM_PLACE_LIST = "the centre of the town, from the place list"


def imply_locations(draft: Draft, names: Iterable[str]) -> None:
    known = set(draft.table(LOCATIONS)["location"].tolist())
    new = [name for name in dict.fromkeys(names) if name and name not in known]
    draft.imply(LOCATIONS, (_in_town(name, name) for name in new), _NAMED)


def locate(draft: Draft, rows: Table, column: str) -> None:
    """The places in a column, from the rows' own coordinates or towns where they have them."""
    names = rows[column].tolist()
    if "latitude" in rows.cells and has(rows, "latitude", "longitude"):
        points = zip(names, rows["latitude"].tolist(), rows["longitude"].tolist(), strict=True)
        given = {name: (north, east) for name, north, east in points if name and not np.isnan(north + east)}
        located: list[Row] = [
            {"location": name, "latitude": north, "longitude": east} for name, (north, east) in given.items()
        ]
        draft.imply(LOCATIONS, located, _NAMED, overrule=True)
    if "town" in rows.cells and has(rows, "town"):
        towns = {name: town for name, town in zip(names, rows["town"].tolist(), strict=True) if name and town}
        known = {place["location"]: place for place in draft.table(LOCATIONS).rows() if place["latitude"] is not None}
        placed = (_at(name, known[town]) if town in known else _in_town(name, town) for name, town in towns.items())
        draft.imply(LOCATIONS, placed, _NAMED)


def _at(name: str, place: Mapping[str, Value]) -> Row:
    if name == place["location"]:
        return {"location": name}
    return {"location": name, **{axis: Assume(place[axis], "those of its town") for axis in ("latitude", "longitude")}}


def _in_town(name: str, town_name: str) -> Row:
    if town := town_in(town_name):
        north, east = (Assume(degrees, _FROM_PLACE_LIST) for degrees in (town.latitude, town.longitude))
        return {"location": name, "latitude": north, "longitude": east}
    return {"location": name}


def _reshape(rows: Table, draft: Draft) -> Table:
    """A sheet with coordinates of its own is taken as it is, even where it leaves some out."""
    if has(rows, "latitude") or has(rows, "longitude"):
        return rows
    towns = [town_in(town or name) for town, name in zip(rows["town"], rows["location"], strict=True)]
    for column in ("latitude", "longitude"):
        degrees = np.array([getattr(town, column) if town else np.nan for town in towns])
        rows = draft.fill(rows, column, degrees, _FROM_PLACE_LIST)
    return rows


LOCATIONS_LAYOUT = Layout(
    LOCATIONS,
    called="place | coordinates | address | ~terminal | ~customer | ~town",
    fields={
        "location": Field(common.PLACE_CLUES, "customer", is_place=True),
        "latitude": common.LATITUDE,
        "longitude": common.LONGITUDE,
        **common.TOWN,
    },
    needs=("location",),
    reshape=_reshape,
)
