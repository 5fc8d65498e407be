"""The methods on offer, and their parameters."""

from dataclasses import replace

from hinterland.planners.changes import CHANGE_COST
from hinterland.planners.planner import Method
from hinterland.tables.schema import Column, Kind

_PACKAGE = "hinterland.planners.empty_wagons.methods"
_GAP = Column(
    "ip_gap",
    "Gap",
    "At which an integer programme stops: 0.01, but 0 for the whole week.",
    Kind.NUMBER,
    default=0.01,
    maximum=1,
)

METHODS = (
    Method(
        "auto",
        "Best plan",
        "Plans the whole week at once, and proves a bound.",
        f"{_PACKAGE}.auto.solve:solve",
        (CHANGE_COST,),
    ),
    Method(
        "ip",
        "Integer programme (thesis)",
        "The whole week as one model. It proves the optimum only for a few demands.",
        f"{_PACKAGE}.published.whole_week:ip",
        (replace(_GAP, default=0),),
    ),
    Method(
        "daily",
        "Day by day (thesis)",
        "An integer programme for one day at a time.",
        f"{_PACKAGE}.published.day_by_day:daily",
        (_GAP,),
    ),
    Method(
        "hub-regions",
        "By hub regions (thesis)",
        "Each day first between the hubs, and then under each hub.",
        f"{_PACKAGE}.published.day_by_day:hub_regions",
        (_GAP,),
    ),
    Method(
        "base-regions",
        "By base regions (thesis)",
        "Each day first between the hubs, and then level by level below them.",
        f"{_PACKAGE}.published.day_by_day:base_regions",
        (_GAP,),
    ),
)
