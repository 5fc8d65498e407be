"""The methods on offer, and their parameters."""

from hinterland.planners.changes import CHANGE_COST
from hinterland.planners.planner import Method
from hinterland.tables.schema import Column

_PACKAGE = "hinterland.planners.barges.methods"
_SERVICE = (
    Column(
        "barge_service", "Service type", "Only these vessels and frequencies, as in Barge A:1/Barge B:2.", optional=True
    ),
)

METHODS = (
    Method(
        "auto",
        "Best plan",
        "Chooses vessels and frequencies itself, and proves a bound.",
        f"{_PACKAGE}.auto.solve:solve",
        (*_SERVICE, CHANGE_COST),
    ),
    Method(
        "service-types",
        "Every service type (thesis)",
        "An integer programme for each choice of vessels and frequencies. All their plans are kept.",
        f"{_PACKAGE}.published.simultaneous:solve",
        _SERVICE,
    ),
    Method(
        "separate",
        "Empties afterwards (thesis)",
        "For a line: each service type for loaded boxes alone, and then the empties.",
        f"{_PACKAGE}.published.separate:solve",
        _SERVICE,
    ),
)
