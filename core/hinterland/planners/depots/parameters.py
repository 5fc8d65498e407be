"""The methods on offer, and their parameters."""

from hinterland.planners.changes import CHANGE_COST
from hinterland.planners.planner import Method
from hinterland.tables.schema import Column, Kind

_PACKAGE = "hinterland.planners.depots.methods"

STAND_IN = "Each depot decides"
"""What people call `ndh-sp`, which plans where another method has no time left."""

_BOUND = Column("depot_bound", "Prove a bound", "It takes about as long again.", Kind.YES_NO, default="yes")
_NEED = Column(
    "ap_need",
    "Need",
    "Net is what a pool lacks by tomorrow. Printed is the paper's formula, and mended is that with its sign put right. "
    "Gross overlooks today's spare supply.",
    Kind.CHOICE,
    choices=("net", "gross", "printed", "mended"),
    default="net",
)
_RESERVE = Column(
    "ndh_reserve",
    "Senders keep stock for",
    "A sender provides for its own requests up to this period. The paper has today.",
    Kind.CHOICE,
    choices=("today", "tomorrow"),
    default="today",
)
_LANE_RULE = Column(
    "lane_rule", "Lane rule", "Use no lane that takes longer than a request waits.", Kind.YES_NO, default="yes"
)

# All but `auto` are run to see what they would cost, so a better start must not take the place of their own plan.
METHODS = (
    Method(
        name="auto",
        label="Best plan",
        help="Plans the lookahead anew in every period, with safety stock.",
        function=f"{_PACKAGE}.auto.solve:solve",
        parameters=(_BOUND, CHANGE_COST),
    ),
    Method(
        name="none",
        label="No moves",
        help="The yardstick.",
        function=f"{_PACKAGE}.no_moves:solve",
        returns_own_plan=True,
    ),
    Method(
        name="ap",
        label="Send spare boxes (paper)",
        help="Sends what is spare to where tomorrow lacks it.",
        function=f"{_PACKAGE}.published.allocation:solve",
        parameters=(_NEED,),
        returns_own_plan=True,
    ),
    Method(
        name="spl-va",
        label="Send to who pays most (paper)",
        help="Sends containers where they earn most, even if needed at home.",
        function=f"{_PACKAGE}.published.value_approximation:solve",
        returns_own_plan=True,
    ),
    Method(
        name="ndh-sp",
        label=f"{STAND_IN} (paper)",
        help="Each depot offers its boxes for tomorrow by itself, and others accept the cheapest.",
        function=f"{_PACKAGE}.published.node_decomposition:solve_single_period",
        returns_own_plan=True,
    ),
    Method(
        name="ndh-mp",
        label="Each depot looks ahead (paper)",
        help="Each depot offers for the period in which a move would arrive.",
        function=f"{_PACKAGE}.published.node_decomposition:solve_multi_period",
        parameters=(_LANE_RULE, _RESERVE),
        returns_own_plan=True,
    ),
)
