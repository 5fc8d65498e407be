"""The tables and settings of this planner."""

from functools import partial

from hinterland.tables.schema import Column, Kind, Reference, TableSpec
from hinterland.tables.shared import LOCATION, LOCATIONS, SETTINGS

DOWN = "down"
UP = "up"
DIRECTIONS = (DOWN, UP)
MUST = "must"
NEVER = "never"

_number = partial(Column, kind=Kind.NUMBER)
_whole = partial(Column, kind=Kind.WHOLE)
_teu = partial(Column, kind=Kind.WHOLE, unit="TEU", maximum=1_000_000)
_yes_no = partial(Column, kind=Kind.YES_NO)
_port = partial(Column, refers_to=Reference("ports", "port"))
_ROUNDTRIP = Reference("roundtrips", "roundtrip")
_LOCKED = _yes_no("locked", "Locked", "Solving again keeps the row, and its roundtrip.", default="no")

PORTS = TableSpec(
    "ports",
    "Ports",
    "Along one waterway, which ends in the sea ports.",
    (
        Column("port", "Port", "Its location.", refers_to=LOCATION),
        Column("kind", "Kind", "No inland port may lie beyond a sea port.", Kind.CHOICE, choices=("inland", "sea")),
        _number("km", "Position", "From any fixed point upstream.", unit="km", maximum=100_000),
        _number("sail_h", "Sailing", "From that point: the mean of both ways, with locks.", unit="h", maximum=100_000),
        _number("entry_cost", "Entry cost", "Per call.", default=0),
        _number("mooring_h", "Mooring", "Per call.", unit="h", default=0, maximum=10_000),
        _number("handling_cost", "Handling cost", "Per TEU loaded or unloaded.", default=0),
        _number("handling_h", "Handling", "Per TEU loaded or unloaded.", unit="h", default=0, maximum=1000),
        _number("storage_cost", "Storage cost", "For a line: per empty TEU and day.", default=0),
        _teu("max_stock_teu", "Most stock", "For a line. Empty: no limit, as at a hub.", optional=True),
        _teu("opening_stock_teu", "Opening stock", "For a line. Empty: the least that will do.", optional=True),
    ),
    key=("port",),
)

VESSELS = TableSpec(
    "vessels",
    "Vessels",
    "One row for each vessel on offer.",
    (
        Column("vessel", "Vessel", "Its name."),
        _teu("capacity_teu", "Capacity", "On board at once."),
        _number("day_cost", "Cost per day", "Charter and crew.", default=0),
        _number("km_cost", "Cost per km", "Fuel and upkeep.", default=0),
        Column("roundtrips_per_week", "Roundtrips a week", "Those it may sail, as in 2/3 or 0.5/1.", Kind.LIST),
        _whole(
            "departure_day",
            "Departure day",
            "One on which it may leave. Empty: the week's last.",
            optional=True,
            minimum=1,
        ),
    ),
    key=("vessel",),
)

RATES = TableSpec(
    "barge_rates",
    "Rates",
    "Per TEU. A row serves the way back too, unless that has its own.",
    (
        _port("origin", "From", "A port."),
        _port("destination", "To", "Another port."),
        _number("loaded_rate", "Loaded rate", "What an operator earns.", default=0),
        _number("empty_rate", "Empty rate", "What an operator earns.", default=0),
        _number("truck_rate", "Truck rate", "What a line pays. Empty: the setting.", optional=True),
    ),
    key=("origin", "destination"),
    optional=True,
)

DEMAND = TableSpec(
    "barge_demand",
    "Orders",
    "In a cycle of several weeks, a weekly client has a row in each.",
    (
        Column("order", "Order", "Its name or number."),
        Column(
            "client", "Client", "An operator takes all of a client's orders or none. Empty: its own.", optional=True
        ),
        _port("origin", "From", "One end is inland, and one at sea."),
        _port("destination", "To", "The other end."),
        _whole("week", "Week", "Of the cycle.", default=1, minimum=1),
        _whole("day", "Day", "Of that week, on which it is ready.", minimum=1),
        _teu("loaded_teu", "Loaded", "How much.", default=0),
        _teu("empty_teu", "Empty", "How much. A line passes over this.", default=0),
        _whole("max_wait_days", "Longest wait", "Empty: no limit.", unit="days", optional=True),
        _whole(
            "rolled_to_day",
            "Rolled to day",
            "Of the cycle. The order counts as ready only then. Empty: it is not rolled.",
            optional=True,
            minimum=1,
            since="0.2.0",
        ),
    ),
    key=("order",),
)

CLIENT_RULES = TableSpec(
    "barge_client_rules",
    "Client rules",
    "The clients about whom the solver has no choice.",
    (
        Column(
            "client",
            "Client",
            "As in the orders. An order without a client goes by its own name.",
            suggests=Reference("barge_demand", "client"),
        ),
        Column("carry", "Carry", "Whether all its orders go by barge, or none.", Kind.CHOICE, choices=(MUST, NEVER)),
    ),
    key=("client",),
    optional=True,
    since="0.2.0",
)

ROUNDTRIPS = TableSpec(
    "roundtrips",
    "Roundtrips",
    "Those that sail.",
    (
        Column("roundtrip", "Roundtrip", "Any name."),
        Column("vessel", "Vessel", "Which sails it.", refers_to=Reference("vessels", "vessel")),
        _number("per_week", "Per week", "The vessel's frequency."),
        _whole("day", "Day", "Of the cycle. It leaves at the end of that day.", minimum=1),
        _LOCKED,
    ),
    key=("roundtrip",),
    in_plan=True,
    derived=("hours", "days", "km"),
)

CALLS = TableSpec(
    "calls",
    "Calls",
    "Where each roundtrip stops.",
    (
        Column("roundtrip", "Roundtrip", "Which.", refers_to=_ROUNDTRIP),
        _port("port", "Port", "Where."),
        Column("direction", "Direction", "Down is towards the sea.", Kind.CHOICE, choices=DIRECTIONS),
        _LOCKED,
    ),
    key=("roundtrip", "port", "direction"),
    in_plan=True,
)

CARGO = TableSpec(
    "barge_cargo",
    "Cargo",
    "An order on a roundtrip; a line's own empties on a roundtrip; or those by truck, without a roundtrip. "
    "A locked row of 0 TEU with an order and no roundtrip keeps ashore what is not locked on board.",
    (
        Column("roundtrip", "Roundtrip", "Empty for a truck.", optional=True, refers_to=_ROUNDTRIP),
        Column("order", "Order", "Empty for own empties.", optional=True, refers_to=Reference("barge_demand", "order")),
        _whole("teu", "TEU", "How much."),
        _port("origin", "From", "For own empties.", optional=True),
        _port("destination", "To", "For own empties.", optional=True),
        _whole("day", "Day", "Of the cycle, for a truck.", optional=True, minimum=1),
        _LOCKED,
    ),
    key=("roundtrip", "order", "origin", "destination", "day"),
    repeats=True,
    in_plan=True,
)

INPUTS = (PORTS, VESSELS, DEMAND, RATES, CLIENT_RULES, LOCATIONS, SETTINGS)
OUTPUTS = (ROUNDTRIPS, CALLS, CARGO)

PERSPECTIVE = Column(
    "barge_perspective",
    "Perspective",
    "An operator earns freight and may refuse clients. A line moves all, and minds its empties.",
    Kind.CHOICE,
    choices=("operator", "line"),
    default="operator",
)

FIRST_DATE = Column(
    "barge_first_date", "First date", "The date of day 1. Empty: days have only numbers.", Kind.TIME, optional=True
)
NOW = Column(
    "barge_now",
    "Now",
    "Roundtrips that left before it stay as they are, and none is added. It needs a first date.",
    Kind.TIME,
    optional=True,
)

BARGE_SETTINGS = (
    PERSPECTIVE,
    _whole("barge_week_days", "Days in a week", "Working days of 24 hours.", default=6, minimum=1, maximum=366),
    _whole("barge_weeks", "Weeks in the cycle", "Empty: the highest week of an order.", optional=True, minimum=1),
    _whole("barge_max_vessels", "Most vessels", "Empty: no limit.", optional=True),
    _yes_no("barge_whole_days", "Charter by whole days", "If not, by the hour.", default="yes"),
    _yes_no(
        "barge_one_home", "One home port", "Whether all roundtrips of a vessel start from one port.", default="yes"
    ),
    _whole("barge_stock_days", "Stock period", "For a line. Empty: a week.", unit="days", optional=True, minimum=1),
    _whole(
        "barge_turnaround_days", "Turnaround", "For a line: a box's time with the customer.", unit="days", default=3
    ),
    _number("barge_fallback_rate", "Usual truck rate", "For a line: per TEU, where the rates give none.", default=1000),
    FIRST_DATE,
    NOW,
)
