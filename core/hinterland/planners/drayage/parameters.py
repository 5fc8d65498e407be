"""The methods on offer, and their parameters."""

from dataclasses import replace
from functools import partial

from hinterland.planners.planner import Method
from hinterland.tables.schema import Column, Kind

_choice = partial(Column, kind=Kind.CHOICE)
_whole = partial(Column, kind=Kind.WHOLE)
_PACKAGE = "hinterland.planners.drayage.methods"

_APPROACH = _choice(
    "approach",
    "Approach",
    "Sequential first decides where each empty goes, and keeps to that.",
    choices=("integrated", "sequential"),
    default="integrated",
)
_STARTS = _whole("starts", "Starts", "How many random orders the insertion tries.", default=1000, minimum=1)
_ANNEALING = (
    _APPROACH,
    _STARTS,
    _whole("iterations", "Iterations", "Per phase, if the time allows.", default=50_000),
    Column(
        "threshold", "Threshold", "The most that a move may cost. Empty: by the distances.", Kind.NUMBER, optional=True
    ),
    Column(
        "fleet_threshold", "Fleet threshold", "In phase 1. Empty: 12, or 8 if sequential.", Kind.NUMBER, optional=True
    ),
    _choice(
        "speedup",
        "Speed-up",
        "Under congestion: v1 assumes the latest departure, v2 skips unlikely moves, v3 does both.",
        choices=("v0", "v1", "v2", "v3"),
        default="v0",
    ),
)
_WITH_TABU = (*_ANNEALING, _whole("tabu", "Tabu", "For how many iterations a removed arc is barred.", default=20))
_WIDTH = _whole("width", "Width", "Of the parts of a window; more if the model gets too large.", unit="min", minimum=1)
_RELAXATION = _choice(
    "relaxation",
    "Relaxation",
    "Parts of windows in fractions (lp) or whole (bip); or the arc model, in fractions or with weak time rules.",
    choices=("lp", "bip", "arc-lp", "weak-sec"),
    default="lp",
)


def _method(name: str, label: str, help: str, function: str, *parameters: Column) -> Method:
    return Method(name, label, help, f"{_PACKAGE}.{function}", parameters)


METHODS = (
    _method("auto", "Best plan", "Finds the best plan it can in the time given, and proves bounds.", "auto.solve:auto"),
    _method(
        "exact", "Arc model (thesis)", "One integer programme, for a few jobs.", "published.programmes:exact", _APPROACH
    ),
    _method(
        "insertion",
        "Insertion (thesis)",
        "Puts each job where it is cheapest.",
        "published.annealing:insertion",
        _APPROACH,
        _STARTS,
    ),
    _method(
        "1-da",
        "Annealing (thesis)",
        "Threshold accepting on trucks and distance.",
        "published.annealing:one_phase",
        *_ANNEALING,
    ),
    _method(
        "1-da-ts",
        "Annealing with tabu (thesis)",
        "It also bars removed arcs.",
        "published.annealing:one_phase",
        *_WITH_TABU,
    ),
    _method(
        "2-da",
        "Two-phase annealing (thesis)",
        "First trucks, then distance.",
        "published.annealing:two_phases",
        *_ANNEALING,
    ),
    _method(
        "2-da-ts",
        "Two phases with tabu (thesis)",
        "It also bars removed arcs.",
        "published.annealing:two_phases",
        *_WITH_TABU,
    ),
    _method(
        "im",
        "Front, afresh (thesis)",
        "Trucks against distance: a new search per fleet.",
        "published.fronts:afresh",
        *_WITH_TABU,
    ),
    _method(
        "bi-da",
        "Front (thesis)",
        "Trucks against distance, each fleet from the last.",
        "published.fronts:onward",
        *_WITH_TABU,
    ),
    _method(
        "bi-da-star",
        "Front, cooling (thesis)",
        "The threshold falls with each truck.",
        "published.fronts:cooling",
        *_WITH_TABU,
    ),
    _method(
        "partition",
        "Window partitioning (thesis)",
        "An integer programme on parts of the windows. Exact at a width of 1.",
        "published.programmes:partition",
        _APPROACH,
        replace(_WIDTH, default=5),
    ),
    _method(
        "partition-bound",
        "Bounds by partitioning (thesis)",
        "Proves bounds on trucks and distance, and gives the insertion plan.",
        "published.programmes:partition_bound",
        _APPROACH,
        replace(_WIDTH, default=10),
        _RELAXATION,
    ),
)
