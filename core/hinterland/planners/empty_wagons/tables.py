"""The tables and settings of this planner."""

from dataclasses import replace
from functools import partial

from hinterland.tables.schema import Column, Kind, Reference, TableSpec
from hinterland.tables.shared import LOCATION, LOCATIONS, SETTINGS, WAGON_TYPE, WAGON_TYPES

_number = partial(Column, kind=Kind.NUMBER)
_whole = partial(Column, kind=Kind.WHOLE)
_yard = partial(Column, refers_to=Reference("yards", "yard"))
_DAY = _whole("day", "Day", "Of the model week, from 1.", minimum=1)
_TYPE = Column("wagon_type", "Wagon type", "Or a group of types that stand in for each other.", refers_to=WAGON_TYPE)
_WAGONS = _whole("wagons", "Wagons", "How many.", maximum=1_000_000)

YARDS = TableSpec(
    "yards",
    "Yards",
    "Hubs, the bases under them, and the sidings under those.",
    (
        Column("yard", "Yard", "Its name, without a /. Coordinates come from the locations.", refers_to=LOCATION),
        _yard("parent", "Parent", "The yard above it, to which it needs a link. Empty for a hub.", optional=True),
        _number("parking_m", "Parking", "Track for empty wagons overnight. Empty: no limit.", unit="m", optional=True),
    ),
    key=("yard",),
)

LINKS = TableSpec(
    "links",
    "Links",
    "Lines between yards, each usable both ways.",
    (
        _yard("from_yard", "From", "One end."),
        _yard("to_yard", "To", "The other end."),
        _number("distance_km", "Distance", "Above 0.", unit="km", maximum=100_000),
        _whole("max_wagons", "Longest train", "Empty: the setting.", unit="wagons", optional=True, minimum=1),
        _number("train_cost", "Cost of a train", "Empty: the setting.", optional=True),
    ),
    key=("from_yard", "to_yard"),
)

SUPPLY = TableSpec(
    "wagon_supply",
    "Supply",
    "Wagons that are free on the morning of a day. Rows for the same day, yard and type add up.",
    (
        replace(_DAY, help="Empty for opening stock, which is there before day 1.", optional=True),
        _yard("yard", "Yard", "Where they are."),
        _TYPE,
        _WAGONS,
    ),
    key=("day", "yard", "wagon_type"),
    repeats=True,
)

DEMAND = TableSpec(
    "wagon_demand",
    "Demand",
    "Wagons that a customer takes on the evening of a day. What is not there by then lapses.",
    (_DAY, _yard("yard", "Yard", "Where they are wanted."), _TYPE, _WAGONS),
    key=("day", "yard", "wagon_type"),
    repeats=True,
)

PARKING_LIMITS = TableSpec(
    "parking_limits",
    "Parking limits",
    "Nights on which a yard has other room than usual.",
    (
        _yard("yard", "Yard", "Which yard."),
        replace(_DAY, help="The limit holds for the night after it."),
        _number("parking_m", "Parking", "0 closes the yard.", unit="m"),
    ),
    key=("yard", "day"),
    optional=True,
)

MOVES = TableSpec(
    "wagon_moves",
    "Moves",
    "Each row is the whole journey of a group of wagons on one day.",
    (
        _DAY,
        _TYPE,
        _yard("origin", "From", "Where they are ready that morning."),
        _yard("destination", "To", "Where they are that evening."),
        replace(_WAGONS, maximum=None),
        _yard("route", "Route", "Every yard, as in S1/B1/S2. Empty: by the parents.", Kind.LIST, optional=True),
        Column(
            "locked",
            "Locked",
            "Solving again keeps exactly so many. A locked 0 forbids the move.",
            Kind.YES_NO,
            default="no",
        ),
    ),
    key=("day", "wagon_type", "origin", "destination"),
    repeats=True,
    in_plan=True,
    derived=("distance_km",),
)

INPUTS = (YARDS, LINKS, WAGON_TYPES, SUPPLY, DEMAND, PARKING_LIMITS, LOCATIONS, SETTINGS)

START = Column(
    "empty_start",
    "Start of day 1",
    "It gives the days their dates. Each day's moves leave at this time of day.",
    Kind.TIME,
    optional=True,
)
NOW = Column(
    "empty_now",
    "Now",
    "The days that start before it have happened, and keep their moves. It needs the start of day 1.",
    Kind.TIME,
    optional=True,
)

EMPTY_SETTINGS = (
    _number("empty_train_cost", "Cost of a train", "Per train and link.", default=500),
    _whole("empty_max_wagons", "Longest train", "Where a link gives none.", unit="wagons", default=40, minimum=1),
    _number("empty_km_cost", "Cost per km", "Per wagon.", default=1),
    _number(
        "empty_reclassification_cost",
        "Cost of a reclassification",
        "For taking wagons from an arriving train to a departing line.",
        default=1000,
    ),
    _number("empty_handling_cost", "Cost of handling", "Per wagon and move. It deters overnight stops.", default=25),
    _number("empty_shortage_cost", "Cost of a shortage", "Per wagon that a customer does not get.", default=10_000),
    _number(
        "empty_restock_cost",
        "Cost of missing stock",
        "Per wagon of opening stock that is not back at the end. Above 0, it asks for a week that can be repeated.",
        default=0,
    ),
    START,
    NOW,
)
