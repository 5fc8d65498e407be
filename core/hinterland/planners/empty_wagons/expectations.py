"""What is usual in this planner's input."""

from collections.abc import Iterator

from hinterland.planners.plausibility.coordinates import Sites
from hinterland.planners.plausibility.expectations import Expectations, Range
from hinterland.planners.plausibility.units import detour_warnings
from hinterland.planners.verdict import Finding
from hinterland.tables.table import Tables

_LINK_KM = Range(0, 5000)


def _links(tables: Tables) -> Iterator[Finding]:
    links = tables["links"]
    straight_km = Sites(tables["locations"]).straight_km(links["from_yard"], links["to_yard"])
    return detour_warnings(links, straight_km, _LINK_KM)


EXPECTATIONS = Expectations(
    needed={
        "yards": "There are no yards yet.",
        "links": "There are no links between yards yet, so no wagon can move.",
        "wagon_types": "There are no wagon types yet.",
        "wagon_supply": "There is no supply of wagons yet, so there is nothing to move.",
        "wagon_demand": "There is no demand for wagons yet, so none is needed anywhere.",
    },
    ranges={("links", "distance_km"): _LINK_KM, ("wagon_types", "length_m"): Range(1, 500)},
    checks=(_links,),
)
