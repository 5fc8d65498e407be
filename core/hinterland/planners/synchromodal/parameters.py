"""The methods on offer, and their parameters."""

from hinterland.planners.changes import CHANGE_COST
from hinterland.planners.planner import Method
from hinterland.tables.schema import Column, Kind

_AUTO = "hinterland.planners.synchromodal.methods.auto"
_PUBLISHED = "hinterland.planners.synchromodal.methods.published"

_SBH_SHARE = Column(
    "sbh_share",
    "Share",
    "It stops when more than this share of the delay scenarios set the hire.",
    Kind.NUMBER,
    default=1,
    maximum=1,
)
_TRIP_ROUNDS = Column("trip_rounds", "Rounds", "At most.", Kind.WHOLE, default=20)
_TRIP_FIX_SHARE = Column(
    "trip_fix_share",
    "Share kept",
    "The chance that a round keeps a trip as it is.",
    Kind.NUMBER,
    default=0.9,
    maximum=1,
)

METHODS = (
    Method(
        name="auto",
        label="Best plan",
        help="Chooses the hire, trips and fallbacks together, and proves a bound.",
        function=f"{_AUTO}.solve:solve",
        parameters=(CHANGE_COST,),
    ),
    Method(
        name="iwm",
        label="Unlimited trainsets (report)",
        help="One plan for all delays, hiring whatever it needs.",
        function=f"{_PUBLISHED}.infinite_wagon:iwm",
        returns_own_plan=True,
    ),
    Method(
        name="iwm-big-m",
        label="Unlimited trainsets, big M (report)",
        help="One plan for all delays, from a weaker model.",
        function=f"{_PUBLISHED}.infinite_wagon:iwm_big_m",
        returns_own_plan=True,
    ),
    Method(
        name="dlm",
        label="Delay list model (report)",
        help="The whole problem as one model, for small cases.",
        function=f"{_PUBLISHED}.delay_list:dlm",
    ),
    Method(
        name="fixed-dlm",
        label="Later slots only (report)",
        help="Keeps the unlimited plan, and chooses slots to hire less.",
        function=f"{_PUBLISHED}.delay_list:fixed_dlm",
    ),
    Method(
        name="sbh",
        label="By scenario (report)",
        help="Plans again the delay scenarios that set the hire.",
        function=f"{_PUBLISHED}.heuristics:sbh",
        parameters=(_SBH_SHARE,),
    ),
    Method(
        name="tbnh",
        label="By trip (report)",
        help="Frees a few trips at a time.",
        function=f"{_PUBLISHED}.heuristics:tbnh",
        parameters=(_TRIP_ROUNDS, _TRIP_FIX_SHARE),
    ),
    Method(
        name="tbwh",
        label="By trip, for hire (report)",
        help="Frees a few trips at a time, aiming only at fewer trainsets.",
        function=f"{_PUBLISHED}.heuristics:tbwh",
        parameters=(_TRIP_ROUNDS, _TRIP_FIX_SHARE),
    ),
)
