"""The tables and settings of this planner."""

from functools import partial

from hinterland.tables.schema import Column, Kind, Reference, TableSpec
from hinterland.tables.shared import LOCATION, LOCATIONS, SETTINGS

_number = partial(Column, kind=Kind.NUMBER)
_whole = partial(Column, kind=Kind.WHOLE)
_count = partial(Column, kind=Kind.WHOLE, maximum=1_000_000)
_depot = partial(Column, refers_to=Reference("depots", "depot"))
_TYPE = Column("container_type", "Type", "Types never stand in for each other. Empty: the unnamed one.", optional=True)

DEPOTS = TableSpec(
    "depots",
    "Depots",
    "A row per pool, which is one container type at one depot.",
    (
        Column("depot", "Depot", "Its location.", refers_to=LOCATION),
        _TYPE,
        _number("shortage_cost", "Shortage cost", "The revenue lost per request that is never served."),
        _count("initial_stock", "Initial stock", "At the start of period 1.", default=0),
        _number("waiting_cost", "Waiting cost", "Per waiting request and period.", default=0),
        _number("holding_cost", "Holding cost", "Per stored container and period.", default=0),
    ),
    key=("depot", "container_type"),
)

LANES = TableSpec(
    "depot_lanes",
    "Lanes",
    "One row per direction.",
    (
        _depot("from_depot", "From", "A depot."),
        _depot("to_depot", "To", "Another depot."),
        Column("container_type", "Type", "Empty: all that have no row of their own.", optional=True),
        _number("cost", "Cost", "Per container."),
        _count("travel_periods", "Travel", "At least 1.", unit="periods", default=1, minimum=1),
        _number("distance_km", "Distance", "For reports only.", unit="km", optional=True),
    ),
    key=("from_depot", "to_depot", "container_type"),
)

FLOWS = TableSpec(
    "depot_flows",
    "Flows",
    "Empties that come back and that are asked for. A missing row is all zero.",
    (
        _depot("depot", "Depot", "Where."),
        _TYPE,
        _whole("period", "Period", "From 1.", minimum=1),
        _count("supply", "Forecast supply", "What the plan counts on.", default=0),
        _count("demand", "Forecast demand", "What the plan counts on.", default=0),
        _count("actual_supply", "Actual supply", "What happened. Empty: as forecast.", optional=True),
        _count("actual_demand", "Actual demand", "What happened. Empty: as forecast.", optional=True),
        _count(
            "counted_stock",
            "Counted stock",
            "On hand with the period's arrivals, before its moves leave. Empty: as computed.",
            optional=True,
            since="0.2.0",
        ),
    ),
    key=("depot", "container_type", "period"),
)

MOVES = TableSpec(
    "container_moves",
    "Moves",
    "Rows for the same period, lane and type add up.",
    (
        _whole("period", "Period", "In which they leave.", minimum=1),
        _depot("from_depot", "From", "Where they are at the start of that period."),
        _depot("to_depot", "To", "The other end of a lane."),
        _TYPE,
        _whole("containers", "Containers", "How many."),
        Column("locked", "Locked", "Solving again sends exactly this, even if it is 0.", Kind.YES_NO, default="no"),
    ),
    key=("period", "from_depot", "to_depot", "container_type"),
    repeats=True,
    in_plan=True,
    derived=("arrives", "cost"),
)

INPUTS = (DEPOTS, LANES, FLOWS, LOCATIONS, SETTINGS)

TODAY = _whole("depot_today", "Today", "Earlier periods are past: their moves stay as they are.", default=1, minimum=1)
START = Column("depot_start", "Start of period 1", "It gives the periods their dates.", Kind.TIME, optional=True)
PERIOD_LENGTH = _number(
    "depot_period_h", "Length of a period", "For their dates.", unit="h", default=24, minimum=0.01, maximum=10_000
)
NOW = Column(
    "depot_now",
    "Now",
    "Gives Today by its date: the period in which this falls. Empty: Today goes by its number.",
    Kind.TIME,
    optional=True,
)
DEPOT_SETTINGS = (
    _whole("depot_periods", "Periods", "Later flows are passed over. Empty: up to the last flow.", optional=True),
    _whole(
        "depot_wait_limit",
        "Longest wait",
        "After a request's own period. Empty: no limit.",
        unit="periods",
        optional=True,
    ),
    _whole("depot_queue_limit", "Longest queue", "Requests that a pool lets wait. Empty: no limit.", optional=True),
    _whole("lookahead", "Lookahead", "How far ahead the forecasts may be read.", unit="periods", default=7, minimum=1),
    TODAY,
    START,
    PERIOD_LENGTH,
    NOW,
)
