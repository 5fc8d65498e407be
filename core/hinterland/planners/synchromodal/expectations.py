"""What is usual in this planner's input."""

from collections.abc import Iterator

from hinterland.planners.plausibility.coordinates import Sites
from hinterland.planners.plausibility.expectations import Expectations
from hinterland.planners.plausibility.speeds import TOP_TRAIN_KMH, TOP_TRUCK_KMH, speed_warnings
from hinterland.planners.verdict import Finding
from hinterland.tables.table import Tables


def _speeds(tables: Tables) -> Iterator[Finding]:
    sites = Sites(tables["locations"])
    cause = "The travel time is probably in hours or days, and not in minutes."
    for table, top_kmh in ((tables["lines"], TOP_TRAIN_KMH), (tables["truck_lanes"], TOP_TRUCK_KMH)):
        km = sites.straight_km(table["origin"], table["destination"])
        yield from speed_warnings(table, km, table["travel_min"], cause, top_kmh=top_kmh)


EXPECTATIONS = Expectations(
    needed={
        "lines": "There are no lines yet. A line leads from a hub to a terminal.",
        "trips": "There is no timetable of trips yet, so no train runs.",
        "customers": "There are no customers yet.",
        "orders": "There are no orders yet, so the trains have nothing to carry.",
    },
    lookups={
        ("orders", "origin"): (("lines", "origin"),),
        ("orders", "destination"): (("lines", "destination"), ("truck_lanes", "destination")),
        ("truck_lanes", "origin"): (("lines", "destination"),),
        ("truck_lanes", "destination"): (("orders", "destination"), ("lines", "destination")),
        ("lines", "origin"): (("orders", "origin"),),
        ("lines", "destination"): (("orders", "destination"), ("truck_lanes", "origin")),
    },
    checks=(_speeds,),
)
