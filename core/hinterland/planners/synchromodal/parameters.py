"""The methods on offer, and their parameters."""

from hinterland.planners.planner import Method
from hinterland.tables.schema import Column, Kind

_PACKAGE = "hinterland.planners.synchromodal.methods"
_SHARE = Column(
    "sbh_share",
    "Share",
    "It stops when this share of delay scenarios sets the hire.",
    Kind.NUMBER,
    default=0.5,
    maximum=1,
)
_ROUNDS = (
    Column("trip_rounds", "Rounds", "At most.", Kind.WHOLE, default=20),
    Column(
        "trip_fix_share",
        "Share kept",
        "The chance that a round keeps a trip as it is.",
        Kind.NUMBER,
        default=0.9,
        maximum=1,
    ),
)


def _method(name: str, label: str, about: str, function: str, *parameters: Column, own_plan: bool = False) -> Method:
    where = f"{_PACKAGE}.published:{function}"
    return Method(name, f"{label} (report)", about, where, parameters, returns_own_plan=own_plan)


METHODS = (
    Method(
        "auto",
        "Best plan",
        "Chooses the hire, trips and fallbacks together, and proves a bound.",
        f"{_PACKAGE}.auto:auto",
    ),
    _method("iwm", "Unlimited trainsets", "One plan for all delays, hiring whatever it needs.", "iwm", own_plan=True),
    _method("iwm-big-m", "Unlimited trainsets, big M", "The same, in a weaker model.", "iwm_big_m", own_plan=True),
    _method("dlm", "Delay list model", "The whole problem as one model, for small cases.", "dlm"),
    _method("fixed-dlm", "Later slots only", "Keeps the unlimited plan, and chooses slots to hire less.", "fixed_dlm"),
    _method("sbh", "By scenario", "Plans again the delay scenarios that set the hire.", "sbh", _SHARE),
    _method("tbnh", "By trip", "Frees a few trips at a time.", "tbnh", *_ROUNDS),
    _method("tbwh", "By trip, for hire", "The same, aiming only at fewer trainsets.", "tbwh", *_ROUNDS),
)
