"""The tables and settings of this planner."""

from functools import partial

from hinterland.tables.schema import Column, Kind, Reference, TableSpec
from hinterland.tables.shared import LOCATION, LOCATIONS, SETTINGS

BASE = "base"

_number = partial(Column, kind=Kind.NUMBER)
_whole = partial(Column, kind=Kind.WHOLE)
_minutes = partial(Column, kind=Kind.WHOLE, unit="min", maximum=1_000_000)
_teu = partial(Column, kind=Kind.WHOLE, unit="TEU", maximum=10_000)
_reported = partial(_minutes, default=0, since="0.2.0")
_time = partial(Column, kind=Kind.TIME)
_place = partial(Column, refers_to=LOCATION)
_TRIP = Reference("trips", "trip")
_SCENARIO = Reference("delay_scenarios", "delay_scenario", strict=False)
_IN_SCENARIO = Column(
    "delay_scenario",
    "Delay scenario",
    "Others follow the base unless they have a row.",
    default=BASE,
    refers_to=_SCENARIO,
)
_LOCKED = Column("locked", "Locked", "Solving again keeps this, in this delay scenario.", Kind.YES_NO, default="no")

LINES = TableSpec(
    "lines",
    "Lines",
    "Rail links from a hub to a terminal, with their contracts.",
    (
        Column("line", "Line", "Its name."),
        _place("origin", "Hub", "Where its trains start."),
        _place("destination", "Terminal", "Where they are unloaded."),
        _minutes("travel_min", "Travel", "From departure until the cargo is unloaded."),
        _minutes("return_min", "Return", "From then until the trainset can leave the hub again."),
        _teu("capacity_teu", "Capacity", "Of one train."),
        _whole("trainsets", "Trainsets", "Owned. All lines of a hub pool theirs.", default=0, maximum=10_000),
        _whole("min_trips", "Fewest trips", "That the contract covers this week.", default=0),
        _whole("max_trips", "Most trips", "Empty: no limit. 0 makes the line pay per trip.", optional=True),
        _number("under_cost", "Cost below", "Per trip below that range.", default=0),
        _number("over_cost", "Cost above", "Per trip above it.", default=0),
        _number(
            "delay_chance",
            "Chance of delay",
            "Per trip and way, from 0 to 1. For drawing delays.",
            default=0,
            maximum=1,
        ),
        _minutes("mean_delay_min", "Mean delay", "When there is one. For drawing delays.", default=0, maximum=10_000),
    ),
    key=("line",),
)

TRIPS = TableSpec(
    "trips",
    "Trips",
    "The trains that may run.",
    (
        Column("trip", "Trip", "Its name."),
        Column("line", "Line", "On which it runs.", refers_to=Reference("lines", "line")),
        _time("departure", "Departure", "Its timetabled slot. Bookings close then."),
        Column(
            "later_slots",
            "Later slots",
            'Rising. In a file as in "2027-03-01T18:00/2027-03-02T06:00"; in the window with ; between them.',
            Kind.LIST,
            optional=True,
            lists_times=True,
        ),
        _minutes("travel_min", "Travel", "Empty: the line's.", optional=True),
        _teu("capacity_teu", "Capacity", "Empty: the line's.", optional=True),
        _reported("running_late_min", "Late out", "As reported. It arrives so much later, in the base too."),
        _reported("returning_late_min", "Late back", "As reported. Its trainset loses this on the way back as well."),
    ),
    key=("trip",),
)

CUSTOMERS = TableSpec(
    "customers",
    "Customers",
    "What each was promised.",
    (
        Column("customer", "Customer", "Its name."),
        _number(
            "service_level",
            "Service level",
            "The share on time, from 0 to 1, over all delay scenarios.",
            default=0,
            maximum=1,
        ),
        _number("miss_cost", "Cost of a miss", "Per expected late order beyond the promise.", default=10_000),
    ),
    key=("customer",),
)

ORDERS = TableSpec(
    "orders",
    "Orders",
    "The forecast. An order is never split.",
    (
        Column("order", "Order", "Its name or number."),
        Column("customer", "Customer", "Whose it is.", refers_to=Reference("customers", "customer")),
        _place("origin", "From", "A hub."),
        _place("destination", "To", "A terminal, or a place that a truck lane reaches."),
        _teu("size_teu", "Size", "Whole TEU."),
        _time("release", "Release", "Ready at the hub from then."),
        _time("due", "Due", "Wanted by then.", ends_day=True),
    ),
    key=("order",),
)

LANES = TableSpec(
    "truck_lanes",
    "Truck lanes",
    "One-way road links on from a terminal.",
    (
        _place("origin", "From", "A terminal."),
        _place("destination", "To", "Any place."),
        _minutes("travel_min", "Travel", "By road."),
        _number("cost", "Cost", "Per truck."),
    ),
    key=("origin", "destination"),
    optional=True,
)

SCENARIOS = TableSpec(
    "delay_scenarios",
    "Delay scenarios",
    "Weeks that may happen. One called base, without delays, always exists.",
    (
        Column("delay_scenario", "Delay scenario", "Its name."),
        _number("weight", "Weight", "Above 0. Its chance is its share of all weights.", default=1),
    ),
    key=("delay_scenario",),
    optional=True,
)

DELAYS = TableSpec(
    "delays",
    "Delays",
    "A trip without a row is not delayed.",
    (
        Column(
            "delay_scenario",
            "Delay scenario",
            "Not the base.",
            refers_to=Reference("delay_scenarios", "delay_scenario"),
        ),
        Column("trip", "Trip", "Whichever slot it takes.", refers_to=_TRIP),
        _minutes("delay_min", "Delay out", "Added to the way out.", default=0),
        _minutes("return_delay_min", "Delay back", "Added to the way back.", default=0),
    ),
    key=("delay_scenario", "trip"),
    optional=True,
)

DEPARTURES = TableSpec(
    "departures",
    "Departures",
    "When each trip leaves. A trip without a base row does not run.",
    (
        _IN_SCENARIO,
        Column("trip", "Trip", "Which trip.", refers_to=_TRIP),
        _time("departure", "Departure", "One of its slots. Empty: it does not run.", optional=True),
        _LOCKED,
    ),
    key=("delay_scenario", "trip"),
    in_plan=True,
)

ROUTINGS = TableSpec(
    "routings",
    "Routings",
    "Which trip carries each order. An order without a base row is unserved.",
    (
        _IN_SCENARIO,
        Column("order", "Order", "Which order.", refers_to=Reference("orders", "order")),
        Column("trip", "Trip", "Empty: it is unserved.", optional=True, refers_to=_TRIP),
        _LOCKED,
    ),
    key=("delay_scenario", "order"),
    in_plan=True,
)

INPUTS = (LINES, TRIPS, CUSTOMERS, ORDERS, LANES, SCENARIOS, DELAYS, LOCATIONS, SETTINGS)

NOW = _time("synchromodal_now", "Now", "Trips that left before then stay as they are.", optional=True)

SYNCHROMODAL_SETTINGS = (
    _number("trainset_hire_cost", "Cost of hiring a trainset", "For the week.", default=15_000),
    _number(
        "trip_cancel_cost",
        "Cost of a cancellation",
        "Per trip that runs in the base and not under delays.",
        default=2000,
    ),
    _number("rail_unserved_cost_per_teu", "Cost of an unserved TEU", "For an order that rides no trip.", default=1000),
    _teu("onward_truck_teu", "Capacity of a truck", "Whole TEU.", default=2, minimum=1),
    _number("rail_late_cost_per_h", "Cost of an hour late", "Per order that arrives after it is due.", default=0),
    NOW,
)
