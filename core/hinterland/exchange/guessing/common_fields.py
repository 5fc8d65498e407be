"""Columns that the layouts of several planners have."""

import re
from dataclasses import replace

from hinterland.exchange.guessing.evidence import CONTAINER_NUMBERS, TYPE_CODES, WAGON_CLASSES
from hinterland.exchange.guessing.layout import Field, Layout, Sign
from hinterland.exchange.guessing.trade_codes import names_days
from hinterland.tables.schema import Column, Kind
from hinterland.tables.shared import LOCATIONS, SETTINGS

_DEGREES = re.compile(r"-?[0-9]{1,2}[.,][0-9]{3,}")
_EUROPE_NORTH = (36, 71)
_EUROPE_EAST = (-10, 32)


def extra(field: Field, name: str, label: str, about: str, kind: Kind = Kind.TEXT, unit: str = "") -> dict[str, Field]:
    """The field under the name of a column that our table does not have."""
    return {name: replace(field, extra=Column(name, label, about, kind, unit, optional=True))}


def _degrees_between(words: str, least: float, most: float) -> Sign:
    def shows_in(text: str) -> bool:
        return bool(_DEGREES.fullmatch(text)) and least < float(text.replace(",", ".")) < most

    return Sign(words, shows_in, is_telling=False)


def _spells_days(text: str) -> bool:
    """Digits alone could be anything."""
    return not text.replace(".", "").isdecimal() and names_days(text)


ORIGIN = Field(
    "from | departure | loading | sender | ~start | ~pickup | ?pod",
    "from departure loading start sender",
    is_place=True,
)
DESTINATION = Field(
    "to | arrival | unloading | receiver | ~pod | ~end | ~delivery", "to arrival unloading end final", is_place=True
)
PLACE_CLUES = "place | ~name | ~terminal | ~town | ~port | ~depot | ~yard | ~customer | ?id"
LATITUDE = Field("latitude", "coordinates position", _degrees_between("latitudes in Europe", *_EUROPE_NORTH))
LONGITUDE = Field("longitude", "coordinates position", _degrees_between("longitudes in Europe", *_EUROPE_EAST))
DEPARTURE = Field("departure | ~start | ~from | ~date | ~running | ~day | ~time", "running trip from")
ARRIVAL = Field("arrival | ~end | ~to | ?available", "to")
RELEASE = Field(
    "earliest | available | ~delivery terminal | ~pickup | ~from | ~start | ~loading | ~departure | ~date | ?cutoff",
    "earliest available pickup from loading departure delivery terminal cargo container",
)
DUE = Field(
    "latest | max delivery | ~delivery | ~arrival | ~to | ~end | ~unloading | ~appointment",
    "latest max final demand pickup earliest delivery arrival to unloading appointment terminal available customer",
)
ROW_NAME = Field("booking | order | shipment | ~id", "booking order shipment travel customer loading")
CONTAINER_TYPE = Field(
    "iso | container type | container size | size type | ~type | ~size | ?container",
    "container type size iso",
    TYPE_CODES,
)
WAGON_TYPE = Field("wagon type | type | ~wagon | ~name", "wagon type", WAGON_CLASSES)
WAGON_LENGTH = Field("length | buffers", "length buffers total wagon", typical=(5, 60))
WAGON_TARE = Field("tare | empty weight | owned weight | ~weight", "tare empty", typical=(5000, 60_000))
WAGON_COUNT = Field(
    "count | available | ~stock | ~fleet | ~container | ~wagon | ~total | ~owned | ~id",
    "available stock owned rent",
    accepts=re.compile(r"[0-9.,]{1,5}").fullmatch,
)
DISTANCE = Field("distance | ~length", "route road total price", typical=(1, 3000))
TRAVEL_MIN = Field("travel duration | ~duration | ~travel", "travel average road", typical=(20, 6000))
COST = Field("cost | ~price | ~money", "cost price money container truck trip travel")

ENDS = extra(ORIGIN, "origin", "Origin", "Where it starts.") | extra(
    DESTINATION, "destination", "Destination", "Where it ends."
)
CONTAINER_NUMBER = extra(
    Field("container id | ?container", sign=CONTAINER_NUMBERS), "container_number", "Container number", "Of the unit."
)
COORDINATES = {
    "latitude": replace(LATITUDE, extra=LOCATIONS.column("latitude")),
    "longitude": replace(LONGITUDE, extra=LOCATIONS.column("longitude")),
}
TOWN = extra(
    Field("town | ~address | ~place", "customer loading unloading delivery pickup place address unrelated"),
    "town",
    "Town",
    "To find its coordinates by.",
)
CALENDAR = extra(
    Field(
        "date | day | ~period | ~earliest | ~available | ~week",
        "earliest available from supply demand latest departure",
    ),
    "date",
    "Date",
    "In place of the day's number.",
    Kind.TIME,
) | extra(
    Field(
        "weekday | day", "week earliest available departure", Sign("days of the week", _spells_days), accepts=names_days
    ),
    "weekday",
    "Day of the week",
    "In place of the day's number.",
)

TIMETABLE = {
    **extra(
        Field(
            "running day | running | ~weekday | ~day | ~frequency",
            "week departure",
            Sign("days of the week", _spells_days, is_telling=False),
            accepts=names_days,
            replaces_dates=True,
        ),
        "running_days",
        "Running days",
        "Of the week, in place of a date.",
    ),
    **extra(Field("arrival day", "to"), "arrival_day", "Arrival day", "Days after the departure, as in +1 or B."),
    **extra(TRAVEL_MIN, "travel_min", "Running time", "In place of the arrival.", Kind.NUMBER, "min"),
}

SETTINGS_LAYOUT = Layout(
    SETTINGS,
    "setting",
    fields={"setting": Field("setting | ~name"), "value": Field("value")},
    needs=("setting", "value"),
)
