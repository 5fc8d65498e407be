"""A wagon keeper's yards and lines, and the wagons that come free and are asked for."""

from dataclasses import replace

from hinterland.exchange.guessing import common_fields as common
from hinterland.exchange.guessing import shapes
from hinterland.exchange.guessing.common_fields import extra
from hinterland.exchange.guessing.draft import Assume, Draft, has
from hinterland.exchange.guessing.layout import Field, Layout
from hinterland.exchange.guessing.locations import imply_locations, locate
from hinterland.planners.empty_wagons.tables import DEMAND, LINKS, PARKING_LIMITS, SUPPLY, YARDS
from hinterland.planners.own_files import OwnFiles
from hinterland.tables.schema import Kind, TableSpec
from hinterland.tables.shared import WAGON_TYPES
from hinterland.tables.table import Table

_USUAL_LENGTH = Assume(20.0, "a usual length of a bogie wagon")
_YARD = Field("yard | place | ~terminal | ~name | ?customer", "loading unloading supply demand appointment")
_PARKING = Field("parking | ~capacity | ~length", "parking capacity max available", typical=(20, 200_000))


def _imply_yards(draft: Draft, rows: Table, *columns: str) -> None:
    """Add the yards that these columns name, unless a sheet lists the yards.

    A name that such a list lacks is more likely a mistake.
    """
    names = dict.fromkeys(name for column in columns for name in rows[column].tolist() if name)
    if not any(table.name == YARDS.name for table in draft.arriving):
        draft.imply(YARDS, ({"yard": name} for name in names), "your files name them")
        imply_locations(draft, names)


def _reshape_yards(rows: Table, draft: Draft) -> Table:
    locate(draft, rows, "yard")
    linked = set(map(frozenset, zip(draft.table(LINKS)["from_yard"], draft.table(LINKS)["to_yard"], strict=True)))
    links = [
        {"from_yard": yard, "to_yard": parent, "distance_km": km}
        for yard, parent, km in zip(rows["yard"], rows["parent"], rows["distance_km"], strict=True)
        if yard and parent and km > 0 and frozenset((yard, parent)) not in linked
    ]
    draft.imply(LINKS, links, "from each yard's distance to its parent")
    return rows


def _reshape_links(rows: Table, draft: Draft) -> Table:
    _imply_yards(draft, rows, "from_yard", "to_yard")
    return rows


def _with_days(rows: Table, draft: Draft) -> Table:
    """Days of the model week, from dates or the names of weekdays."""
    if has(rows, "day"):
        return rows
    if has(rows, "date"):
        dates = draft.arriving_times(SUPPLY.name, DEMAND.name)
        if len(dates):
            monday = shapes.monday_before(dates)
            draft.notes.append(f"{rows.source}: day 1 is Monday, {monday}.")
            return shapes.with_day_numbers(rows, "day", shapes.days_since(rows, monday), "date")
    if has(rows, "weekday"):
        return shapes.with_days_of_the_week(rows, "day")
    return rows


def _reshape_wagons(rows: Table, draft: Draft) -> Table:
    rows = _with_days(rows, draft)
    if not len(draft.table(LINKS)):
        _imply_yards(draft, rows, "yard")
    known = set(draft.table(WAGON_TYPES)["wagon_type"].tolist())
    new = [name for name in dict.fromkeys(rows["wagon_type"].tolist()) if name and name not in known]
    draft.imply(WAGON_TYPES, ({"wagon_type": name, "length_m": _USUAL_LENGTH} for name in new), "your files name them")
    return rows


def _wagons(spec: TableSpec, called: str, about: str, *needs: str) -> Layout:
    fields = {
        "day": Field("day | ~weekday", "week earliest available from latest"),
        "yard": _YARD,
        "wagon_type": common.WAGON_TYPE,
        "wagons": Field(f"{called} | ~count | ~wagon", "wagon"),
        **common.CALENDAR,
    }
    return Layout(spec, called, about, fields, ("yard", "wagon_type", "wagons", *needs), reshape=_reshape_wagons)


OWN_FILES = OwnFiles(
    (
        Layout(
            WAGON_TYPES,
            called="wagon type | ~type | ~wagon | ~fleet",
            about="wagon",
            fields={
                "wagon_type": common.WAGON_TYPE,
                "length_m": common.WAGON_LENGTH,
                "tare_kg": common.WAGON_TARE,
                "available": common.WAGON_COUNT,
            },
        ),
        Layout(
            YARDS,
            called="yard | ~place",
            about="yard",
            fields={
                "yard": _YARD,
                "parent": Field("parent | ~hub", "hub place"),
                "parking_m": _PARKING,
                **extra(
                    replace(common.DISTANCE, clues="distance", beside="parent hub"),
                    "distance_km",
                    "Distance",
                    "To its parent.",
                    Kind.NUMBER,
                    "km",
                ),
                **common.COORDINATES,
            },
            reshape=_reshape_yards,
        ),
        Layout(
            LINKS,
            called="route | line | ~distance",
            about="route line",
            fields={
                "from_yard": common.ORIGIN,
                "to_yard": common.DESTINATION,
                "distance_km": common.DISTANCE,
                "max_wagons": Field("max wagon", "train length"),
                "train_cost": Field("train cost | ~cost | ~price", "train money trip"),
            },
            reshape=_reshape_links,
        ),
        _wagons(SUPPLY, "supply | available | stock | ~empty", "supply available stock empty"),
        _wagons(DEMAND, "demand | ~order | ~booking", "demand order loading empty", "day | date | weekday"),
        Layout(PARKING_LIMITS),
    )
)
