"""The three tables that all planners share."""

from hinterland.tables.schema import Column, Kind, Reference, TableSpec

LOCATION = Reference("locations", "location", strict=False)
WAGON_TYPE = Reference("wagon_types", "wagon_type")

LOCATIONS = TableSpec(
    "locations",
    "Locations",
    "Terminals and other places. Coordinates put them on maps, and give road distances that are not listed.",
    (
        Column("location", "Location", "The name of the place."),
        Column("latitude", "Latitude", "Degrees north.", Kind.NUMBER, optional=True, minimum=-90, maximum=90),
        Column("longitude", "Longitude", "Degrees east.", Kind.NUMBER, optional=True, minimum=-180, maximum=180),
    ),
    key=("location",),
    optional=True,
    shared=True,
)

SETTINGS = TableSpec(
    "settings",
    "Settings",
    "Prices and rules that hold for the whole scenario.",
    (
        Column("setting", "Setting", "The name of the setting."),
        Column("value", "Value", "Its value; empty for the default.", optional=True),
    ),
    key=("setting",),
    optional=True,
    shared=True,
)

# The columns after the length are optional here; a planner that needs them asks for them itself.
WAGON_TYPES = TableSpec(
    "wagon_types",
    "Wagon types",
    "The fleet. Train compositions use the types that have a loading scheme.",
    (
        Column("wagon_type", "Wagon type", "The name of the type."),
        Column("length_m", "Length", "Over buffers.", Kind.NUMBER, "m"),
        Column("tare_kg", "Tare", "The weight of the empty wagon.", Kind.NUMBER, "kg", optional=True),
        Column("available", "Available", "How many there are.", Kind.WHOLE, optional=True),
        Column("cost_per_day", "Cost per day", "Of one wagon in use.", Kind.NUMBER, optional=True),
        Column(
            "scheme",
            "Loading scheme",
            "What it may carry. Several types may share a scheme.",
            optional=True,
            refers_to=Reference("loading_schemes", "scheme"),
        ),
    ),
    key=("wagon_type",),
    shared=True,
)
