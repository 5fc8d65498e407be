"""What is usual in this planner's input."""

from collections.abc import Iterator

from hinterland.planners.plausibility.coordinates import Sites
from hinterland.planners.plausibility.expectations import Expectations, Range
from hinterland.planners.plausibility.findings import figure
from hinterland.planners.plausibility.speeds import TOP_TRUCK_KMH, speed_warnings
from hinterland.planners.plausibility.units import detour_warnings
from hinterland.planners.verdict import Finding
from hinterland.tables.numbers import read_number
from hinterland.tables.settings import setting_rows
from hinterland.tables.table import Tables

_LOWEST_TRUCK_KMH = 3
_ROAD_KM = Range(0, 2000)
_PLACES_IN_USE = (
    ("jobs", "customer"),
    ("drayage_terminals", "terminal"),
    ("truck_depots", "location"),
    ("truck_depots", "depot"),
)
_ROAD_ENDS = (("road_distances", "origin"), ("road_distances", "destination"))


def _roads(tables: Tables) -> Iterator[Finding]:
    roads = tables["road_distances"]
    straight_km = Sites(tables["locations"]).straight_km(roads["origin"], roads["destination"])
    yield from detour_warnings(roads, straight_km, _ROAD_KM)
    cause = "The distance is probably not in km, or the drive not in minutes."
    yield from speed_warnings(
        roads, roads["distance_km"], roads["drive_min"], cause, top_kmh=TOP_TRUCK_KMH, lowest_kmh=_LOWEST_TRUCK_KMH
    )


def _usual_speed(tables: Tables) -> Iterator[Finding]:
    settings = tables["settings"]
    for row in setting_rows(settings, "drayage_speed_kmh"):
        kmh = read_number(settings["value"][row], ".")
        if kmh and not _LOWEST_TRUCK_KMH <= kmh <= TOP_TRUCK_KMH:
            message = f"{figure(kmh)} km/h is an impossible speed for a truck. It is probably in another unit."
            yield Finding.at("speed", settings, row, message)


EXPECTATIONS = Expectations(
    needed={
        "drayage_terminals": "There are no terminals yet, so trucks have nowhere to fetch or leave a container.",
        "truck_depots": "There are no truck depots yet, so there are no trucks.",
        "jobs": "There are no jobs yet, so the trucks have nothing to do.",
    },
    ranges={("road_distances", "distance_km"): _ROAD_KM},
    lookups=dict.fromkeys(_ROAD_ENDS, _PLACES_IN_USE),
    free_names=(("jobs", "container_type"),),
    checks=(_roads, _usual_speed),
)
