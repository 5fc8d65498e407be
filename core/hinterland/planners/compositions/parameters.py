"""The methods on offer, and their parameters."""

from functools import partial

from hinterland.planners.planner import Method
from hinterland.tables.schema import Column, Kind

_choice = partial(Column, kind=Kind.CHOICE)
_PACKAGE = "hinterland.planners.compositions.methods"

_CONSTRUCTION = (
    _choice(
        "group_score",
        "Choose wagons by",
        "The gain of a whole group of wagons, or its gain per wagon.",
        choices=("profit", "per-wagon"),
        default="per-wagon",
    ),
    _choice(
        "load_score",
        "Choose shipments by",
        "For the greedy loader: their gain, or their gain per kg.",
        choices=("profit", "per-weight"),
        default="profit",
    ),
    _choice("loader", "Loader", "How a wagon is loaded to see what it earns.", choices=("greedy",), default="greedy"),
)

METHODS = (
    Method(
        "auto",
        "Best plan",
        "Finds the best plan it can in the time given, and proves how much could still be gained.",
        f"{_PACKAGE}.auto:auto",
    ),
    Method(
        "load-only",
        "Keep the wagons, load them",
        "Keeps the compositions of the plan it starts from, or else today's, and loads them as well as it can.",
        f"{_PACKAGE}.today:load_only",
    ),
    Method(
        "greedy",
        "Greedy (thesis)",
        "Adds the best group of wagons until none pays.",
        f"{_PACKAGE}.thesis:greedy",
        _CONSTRUCTION,
    ),
)
