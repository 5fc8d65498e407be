"""What is usual in this planner's input."""

from collections.abc import Iterator

from hinterland.planners.plausibility.coordinates import Sites
from hinterland.planners.plausibility.expectations import Expectations, Range
from hinterland.planners.plausibility.units import detour_warnings
from hinterland.planners.verdict import Finding
from hinterland.tables.table import Tables

_LANE_KM = Range(0, 25_000)
"""A lane may cross an ocean."""


def _lanes(tables: Tables) -> Iterator[Finding]:
    lanes = tables["depot_lanes"]
    straight_km = Sites(tables["locations"]).straight_km(lanes["from_depot"], lanes["to_depot"])
    return detour_warnings(lanes, straight_km, _LANE_KM)


EXPECTATIONS = Expectations(
    needed={
        "depots": "There are no depots yet.",
        "depot_lanes": "There are no lanes between depots yet, so no container can move.",
        "depot_flows": "There are no flows yet, so no container comes back or is asked for.",
    },
    ranges={("depot_lanes", "distance_km"): _LANE_KM},
    free_names=(("depots", "container_type"),),
    checks=(_lanes,),
)
