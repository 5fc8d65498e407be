"""The methods on offer, and their parameters."""

from dataclasses import replace
from functools import partial

from hinterland.planners.changes import CHANGE_COST
from hinterland.planners.planner import Method
from hinterland.tables.schema import Column, Kind

USUAL_STARTS = 1000

_choice = partial(Column, kind=Kind.CHOICE)
_whole = partial(Column, kind=Kind.WHOLE)
_optional_number = partial(Column, kind=Kind.NUMBER, optional=True)

_APPROACH = _choice(
    "approach",
    "Approach",
    "Sequential first decides where each empty goes, and keeps to that.",
    choices=("integrated", "sequential"),
    default="integrated",
)
_STARTS = _whole("starts", "Starts", "How many random orders the insertion tries.", default=USUAL_STARTS, minimum=1)
_ONE_PHASE = (
    _APPROACH,
    _STARTS,
    _whole("iterations", "Iterations", "Per phase, if the time allows.", default=50_000),
    _optional_number("threshold", "Threshold", "The most that a move may cost. Empty: by the distances."),
    _choice(
        "speedup",
        "Speed-up",
        "Under congestion, if minutes have a price: v1 assumes the latest departure, v2 skips unlikely moves, "
        "v3 does both.",
        choices=("v0", "v1", "v2", "v3"),
        default="v0",
    ),
    _choice(
        "without_operator",
        "Without operator",
        "One to switch off while routes are shortened, to see what it is worth.",
        choices=("none", "intra-route", "relocate", "2-opt-star", "exchange"),
        default="none",
    ),
)
_TWO_PHASES = (
    *_ONE_PHASE,
    _optional_number("fleet_threshold", "Fleet threshold", "In phase 1. Empty: 12, or 8 if sequential."),
)
_TABU = _whole("tabu", "Tabu", "For how many iterations a removed arc is barred.", default=20)
_WIDTH = _whole("width", "Width", "Of the parts of a window; more if the model gets too large.", unit="min", minimum=1)
_RELAXATION = _choice(
    "relaxation",
    "Relaxation",
    "Parts of windows in fractions (lp) or whole (bip); or the arc model, in fractions or with weak time rules.",
    choices=("lp", "bip", "arc-lp", "weak-sec"),
    default="lp",
)

_AUTO = "hinterland.planners.drayage.methods.auto"
_PUBLISHED = "hinterland.planners.drayage.methods.published"

METHODS = (
    Method(
        "auto",
        label="Best plan",
        help="Finds the best plan it can in the time given, and proves bounds.",
        function=f"{_AUTO}.solve:solve",
        parameters=(CHANGE_COST,),
    ),
    Method(
        "exact",
        label="Arc model (thesis)",
        help="One integer programme, for a few jobs.",
        function=f"{_PUBLISHED}.programmes:exact",
        parameters=(_APPROACH,),
    ),
    Method(
        "insertion",
        label="Insertion (thesis)",
        help="Puts each job where it is cheapest.",
        function=f"{_PUBLISHED}.insertion:insertion",
        parameters=(_APPROACH, _STARTS),
    ),
    Method(
        "1-da",
        label="Annealing (thesis)",
        help="Threshold accepting on trucks and distance.",
        function=f"{_PUBLISHED}.annealing:one_phase",
        parameters=_ONE_PHASE,
    ),
    Method(
        "1-da-ts",
        label="Annealing with tabu (thesis)",
        help="Annealing that may not undo a recent change.",
        function=f"{_PUBLISHED}.annealing:one_phase",
        parameters=(*_ONE_PHASE, _TABU),
    ),
    Method(
        "2-da",
        label="Two-phase annealing (thesis)",
        help="First trucks, then distance.",
        function=f"{_PUBLISHED}.annealing:two_phases",
        parameters=_TWO_PHASES,
    ),
    Method(
        "2-da-ts",
        label="Two phases with tabu (thesis)",
        help="First trucks, then distance, without undoing a recent change.",
        function=f"{_PUBLISHED}.annealing:two_phases",
        parameters=(*_TWO_PHASES, _TABU),
    ),
    Method(
        "im",
        label="Front, afresh (thesis)",
        help="Trucks against distance: a new search per fleet.",
        function=f"{_PUBLISHED}.fronts:iterative_method",
        parameters=(*_TWO_PHASES, _TABU),
    ),
    Method(
        "bi-da",
        label="Front (thesis)",
        help="Trucks against distance, each fleet from the last.",
        function=f"{_PUBLISHED}.fronts:bi_objective",
        parameters=(*_TWO_PHASES, _TABU),
    ),
    Method(
        "bi-da-star",
        label="Front, cooling (thesis)",
        help="Trucks against distance, with a cooler search for each larger fleet.",
        function=f"{_PUBLISHED}.fronts:bi_objective_star",
        parameters=(*_TWO_PHASES, _TABU),
    ),
    Method(
        "partition",
        label="Window partitioning (thesis)",
        help="An integer programme on parts of the windows. Exact at a width of 1.",
        function=f"{_PUBLISHED}.programmes:partition",
        parameters=(_APPROACH, replace(_WIDTH, default=5)),
    ),
    Method(
        "partition-bound",
        label="Bounds by partitioning (thesis)",
        help="Proves bounds on trucks and distance, and gives the insertion plan.",
        function=f"{_PUBLISHED}.lp_bound:partition_bound",
        parameters=(_APPROACH, replace(_WIDTH, default=10), _RELAXATION),
    ),
)
