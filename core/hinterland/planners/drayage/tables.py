"""The tables and settings of this planner."""

from functools import partial

from hinterland.tables.schema import Column, ColumnOrder, Kind, Reference, TableSpec
from hinterland.tables.shared import LOCATION, LOCATIONS, SETTINGS

IMPORT, EXPORT, DELIVERY, PICKUP = KINDS = ("import", "export", "empty-delivery", "empty-pickup")

_number = partial(Column, kind=Kind.NUMBER)
_minutes = partial(Column, kind=Kind.WHOLE, unit="min", maximum=100_000)
_time = partial(Column, kind=Kind.TIME)
_yes_no = partial(Column, kind=Kind.YES_NO)
_TERMINAL = Reference("drayage_terminals", "terminal")
_DEPOT = Reference("truck_depots", "depot")

TERMINALS = TableSpec(
    "drayage_terminals",
    "Terminals",
    "Where trucks fetch and leave containers. They are always open, and never run out of empties.",
    (
        Column("terminal", "Terminal", "Its location.", refers_to=LOCATION),
        _minutes("handling_min", "Handling", "Per container, queueing included. Empty: the setting.", optional=True),
        _yes_no("empties", "Empties", "Whether it gives out and takes empty containers.", default="yes"),
    ),
    key=("terminal",),
)

DEPOTS = TableSpec(
    "truck_depots",
    "Truck depots",
    "Where trucks start and end. Two shifts at one site are two depots.",
    (
        Column("depot", "Depot", "The name of the depot or shift."),
        _time("opens", "Opens", "No truck leaves before."),
        _time("closes", "Closes", "Every truck is back by then.", ends_day=True),
        Column("trucks", "Trucks", "How many may leave. Empty: no limit.", Kind.WHOLE, optional=True),
        Column("location", "Location", "Empty: the location of the depot's name.", optional=True, refers_to=LOCATION),
    ),
    key=("depot",),
    orders=(ColumnOrder("opens", "closes"),),
)

JOBS = TableSpec(
    "jobs",
    "Jobs",
    "The containers to bring to customers and to fetch from them.",
    (
        Column("job", "Job", "The name or number of the job."),
        Column(
            "kind", "Kind", "An import goes to the customer, an export to the terminal.", Kind.CHOICE, choices=KINDS
        ),
        Column("customer", "Customer", "Its location.", refers_to=LOCATION),
        Column("terminal", "Terminal", "For imports and exports only.", optional=True, refers_to=_TERMINAL),
        _time("earliest", "Earliest", "For the start of service at the customer.", optional=True),
        _time("latest", "Latest", "For the start of service at the customer.", optional=True, ends_day=True),
        _minutes("service_min", "Service", "At the customer. Empty: the usual handling time.", optional=True),
        _yes_no("live", "Live", "The truck waits while the container is packed or unpacked.", default="no"),
        Column("container_type", "Container type", "A street turn needs the same on both jobs.", optional=True),
    ),
    key=("job",),
    orders=(ColumnOrder("earliest", "latest"),),
)

ROADS = TableSpec(
    "road_distances",
    "Roads",
    "Known distances. A row serves the way back too, unless that has its own. The rest follow from coordinates.",
    (
        Column("origin", "From", "A location.", refers_to=LOCATION),
        Column("destination", "To", "A location.", refers_to=LOCATION),
        _number("distance_km", "Distance", "By road.", unit="km", maximum=100_000),
        _number("drive_min", "Drive", "In free flow. Empty: by the speed.", unit="min", optional=True, maximum=100_000),
    ),
    key=("origin", "destination"),
    optional=True,
)

SPEED_PROFILE = TableSpec(
    "speed_profile",
    "Congestion",
    "Periods in which all roads are slower. They may not overlap.",
    (
        _time("start", "Start", "Its first minute."),
        _time("end", "End", "The first minute after it."),
        _number("speed_share", "Share of speed", "0.6 is 60% of the free-flow speed.", minimum=0.0001, maximum=1),
    ),
    key=("start",),
    optional=True,
    orders=(ColumnOrder("start", "end"),),
)

ROUTES = TableSpec(
    "routes",
    "Routes",
    "Which truck does which job. A job without a row is unserved. Depots and departure count on a truck's lowest stop.",
    (
        Column("truck", "Truck", "Any name."),
        Column("stop", "Stop", "Its place in the truck's day. Gaps are allowed.", Kind.WHOLE, minimum=1),
        Column("job", "Job", "Which job.", refers_to=Reference("jobs", "job")),
        Column(
            "empty_terminal",
            "Empty at",
            "Where its empty is fetched or dropped. Blank on two successive stops makes a street turn.",
            optional=True,
            refers_to=_TERMINAL,
        ),
        Column("depot", "Depot", "Where the truck starts.", optional=True, refers_to=_DEPOT),
        _time("departure", "Departure", "From the depot.", optional=True),
        Column("end_depot", "End depot", "Empty: where it started.", optional=True, refers_to=_DEPOT),
        _yes_no("locked", "Locked", "Solving again keeps its truck, depot and order.", default="no"),
    ),
    key=("job",),
    in_plan=True,
    derived=("customer", "service_start"),
)

REFUSED_JOBS = TableSpec(
    "refused_jobs",
    "Refused jobs",
    "The jobs that stay unserved when you solve again. Each costs as much as any other unserved job.",
    (
        Column("job", "Job", "Which job.", refers_to=Reference("jobs", "job")),
        _yes_no("locked", "Locked", "A row that is not locked has no effect, and solving drops it.", default="yes"),
    ),
    key=("job",),
    optional=True,
    in_plan=True,
    since="0.2.0",
)

INPUTS = (LOCATIONS, TERMINALS, DEPOTS, JOBS, ROADS, SPEED_PROFILE, SETTINGS)

DRAYAGE_SETTINGS = (
    _number("drayage_speed_kmh", "Speed", "In free flow.", unit="km/h", default=60, minimum=0.1),
    _number("drayage_detour_factor", "Detour factor", "Road km per km as the crow flies.", default=1.3, maximum=100),
    _minutes("drayage_handling_min", "Usual handling", "Where a terminal or a job gives none.", default=10),
    _yes_no("street_turns", "Street turns", "Whether an empty may go from customer to customer.", default="yes"),
    _minutes("street_turn_min", "Time for a street turn", "For inspection and papers.", default=0),
    _yes_no("drayage_any_depot", "End at any depot", "Whether a truck may end where it did not start.", default="no"),
    _number(
        "drayage_unserved_cost",
        "Cost of an unserved job",
        "The default is a weight, not money: it puts jobs first.",
        default=10_000_000,
    ),
    _number(
        "drayage_truck_cost",
        "Cost of a truck",
        "The default is a weight, not money: it puts trucks before km.",
        default=100_000,
    ),
    _number("drayage_km_cost", "Cost per km", "Loaded or not.", default=1),
    _number("drayage_minute_cost", "Cost per minute", "From a truck's departure to its return.", default=0),
)
