"""The methods on offer, and their parameters."""

from functools import partial

from hinterland.planners.planner import Method
from hinterland.tables.schema import Column, Kind

_PACKAGE = "hinterland.planners.depots.methods"
_BOUND = Column("depot_bound", "Prove a bound", "It takes about as long again.", Kind.YES_NO, default="yes")
_NEED = Column(
    "ap_need", "Need", "Gross overlooks today's spare supply.", Kind.CHOICE, choices=("net", "gross"), default="net"
)
_LANE_RULE = Column(
    "lane_rule", "Lane rule", "Use no lane that takes longer than a request waits.", Kind.YES_NO, default="yes"
)
_yardstick = partial(Method, returns_own_plan=True)
"""These are run to see what they would cost, so a better start must not take the place of their plan."""

METHODS = (
    Method(
        "auto",
        "Best plan",
        "Plans the lookahead anew in every period, with safety stock.",
        f"{_PACKAGE}.auto:auto",
        (_BOUND,),
    ),
    _yardstick("none", "No moves", "The yardstick.", f"{_PACKAGE}.published:none"),
    _yardstick(
        "ap",
        "Allocation (paper)",
        "Sends what is spare to where tomorrow lacks it.",
        f"{_PACKAGE}.published:ap",
        (_NEED,),
    ),
    _yardstick(
        "spl-va", "Value of serving (paper)", "May also send what is needed at home.", f"{_PACKAGE}.published:spl_va"
    ),
    _yardstick(
        "ndh-sp", "Offers (paper)", "Each depot offers by itself, and others accept.", f"{_PACKAGE}.published:ndh_sp"
    ),
    _yardstick(
        "ndh-mp",
        "Offers, with travel times (paper)",
        "The same, for the period of arrival.",
        f"{_PACKAGE}.published:ndh_mp",
        (_LANE_RULE,),
    ),
)
