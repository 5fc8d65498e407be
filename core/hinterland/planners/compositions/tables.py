"""The tables and settings of this planner."""

from functools import partial

from hinterland import limits
from hinterland.tables.schema import Column, ColumnOrder, Kind, Reference, TableSpec
from hinterland.tables.shared import LOCATION, LOCATIONS, SETTINGS, WAGON_TYPE, WAGON_TYPES

MAIN = 0
THROUGH = 1
PORTIONS = ("main", "through")
POSITIONS = 4

_SINCE = "0.2.0"
_number = partial(Column, kind=Kind.NUMBER)
_whole = partial(Column, kind=Kind.WHOLE)
_time = partial(Column, kind=Kind.TIME)
_exception = partial(Column, kind=Kind.YES_NO, default="no", since=_SINCE)

_FAMILY = Column("family", "Family", "Whose trainsets.", refers_to=Reference("families", "family"))
_CONNECTION = Column("connection", "Connection", "Where.", refers_to=Reference("connections", "connection"))
_WAGON_TYPE = Column("wagon_type", "Wagon type", "Which type.", refers_to=WAGON_TYPE)
_PORTION = Column(
    "portion",
    "Portion",
    "In a Y-shuttle the through portion goes on at the junction, and the main portion stays.",
    Kind.CHOICE,
    choices=PORTIONS,
    default="main",
)
_LOCKED = Column("locked", "Locked", "Solving again leaves a locked row as it is.", Kind.YES_NO, default="no")
_SHIPMENT = Column("shipment", "Shipment", "Which shipment.", refers_to=Reference("shipments", "shipment"))
_SERVICE = Reference("services", "service")
_TYPES = Reference("loading_schemes", "shipment_types")
_MOST = limits.WAGONS_PER_TRAINSET.most
_LONGEST_DELAY_MIN = 30 * 24 * 60
_COMPOSITION_KEY = ("family", "portion", "wagon_type")

FAMILIES = TableSpec(
    "families",
    "Families",
    "Groups of connections that are served by the same, identical trainsets.",
    (
        Column("family", "Family", "The name of the family."),
        _whole("trainsets", "Trainsets", "How many identical trainsets it needs."),
        _number("max_length_m", "Max length", "Of the whole train, without locomotive.", unit="m"),
        _number("max_weight_kg", "Max weight", "Of the whole train: wagons plus shipments.", unit="kg"),
        _whole("through_trainsets", "Through trainsets", "Empty: as for the whole train.", optional=True),
        _number(
            "through_max_length_m",
            "Through max length",
            "Of the through portion alone. Empty: as for the whole train.",
            unit="m",
            optional=True,
        ),
        _number(
            "through_max_weight_kg",
            "Through max weight",
            "Of the through portion alone. Empty: as for the whole train.",
            unit="kg",
            optional=True,
        ),
        _number("bonus_above_m", "Bonus above", "A longer train earns a subsidy.", unit="m", default=0),
        _number("bonus_per_m", "Bonus per metre", "Paid once per family and horizon.", default=0),
        _number("through_bonus_above_m", "Through bonus above", "For the through portion.", unit="m", default=0),
        _number("through_bonus_per_m", "Through bonus per metre", "For the through portion.", default=0),
        _number(
            "turnaround_min",
            "Turnaround",
            "Least time between a trainset's arrival and its next departure.",
            unit="min",
            default=0,
        ),
    ),
    key=("family",),
)

CONNECTIONS = TableSpec(
    "connections",
    "Connections",
    "One direction between two terminals.",
    (
        Column("connection", "Connection", "The name of the connection."),
        _FAMILY,
        Column("origin", "Origin", "The terminal it leaves from.", refers_to=LOCATION),
        Column("destination", "Destination", "The terminal it goes to.", refers_to=LOCATION),
        Column(
            "leg",
            "Leg",
            "Only the through portion runs a long leg.",
            Kind.CHOICE,
            choices=("short", "long"),
            default="short",
        ),
        _number("target_share", "Target share", "Of the offered units, from 0 to 1.", maximum=1, default=0),
        _number("shortfall_penalty", "Shortfall penalty", "For missing the target by 100 points.", default=0),
    ),
    key=("connection",),
)

SERVICES = TableSpec(
    "services",
    "Services",
    "The timetable: one row per dated run.",
    (
        Column("service", "Service", "The name or number of the run."),
        _CONNECTION,
        _time("departure", "Departure", "From the origin."),
        _time("arrival", "Arrival", "At the destination."),
        Column(
            "coupled_to",
            "Coupled to",
            "On a long leg: the short-leg service of the same family that it shares a train with.",
            optional=True,
            refers_to=_SERVICE,
        ),
        _number(
            "max_weight_kg",
            "Max weight",
            "For a weaker locomotive or a diversion. Empty: the family's limit.",
            unit="kg",
            optional=True,
        ),
        _exception(
            "run_cancelled", "Run cancelled", "It does not run. A coupled long leg is cancelled with its short leg."
        ),
        _exception("closed_to_load", "Closed to load", "It keeps its locked loads, and takes no other."),
        _whole(
            "delayed_by_min",
            "Delayed by",
            "It leaves and arrives so much later.",
            unit="min",
            maximum=_LONGEST_DELAY_MIN,
            default=0,
            since=_SINCE,
        ),
    ),
    key=("service",),
    orders=(ColumnOrder("departure", "arrival"),),
)

LOADING_SCHEMES = TableSpec(
    "loading_schemes",
    "Loading schemes",
    "What a wagon may carry: one row per usable position of each combination.",
    (
        Column("scheme", "Scheme", "The name of the scheme."),
        Column("combination", "Combination", "One permitted way to load the wagon."),
        _whole("position", "Position", "From 1 to 4.", minimum=1, maximum=POSITIONS),
        Column("shipment_types", "Shipment types", "Those it takes, as in C20/T20.", Kind.LIST),
        _number("max_weight_kg", "Max weight", "Of the shipment in this position.", unit="kg"),
    ),
    key=("scheme", "combination", "position"),
)

SHIPMENTS = TableSpec(
    "shipments",
    "Shipments",
    "The containers, swap bodies and trailers on offer.",
    (
        Column("shipment", "Shipment", "The name or number of the shipment."),
        _CONNECTION,
        Column("shipment_type", "Shipment type", "As the loading schemes name it.", suggests=_TYPES),
        _number("weight_kg", "Weight", "Gross.", unit="kg"),
        _number("revenue", "Revenue", "Earned if it is carried."),
        _time("release", "Release", "When it is at the origin."),
        _time("due", "Due", "When it is wanted at the destination.", ends_day=True),
        _number("units", "Units", "Its size for the target share, such as TEU.", default=1),
        _exception("on_hold", "On hold", "It may not ride, as when customs hold it."),
        _exception("must_ride", "Must ride", "It may not be refused, whatever it earns."),
    ),
    key=("shipment",),
    orders=(ColumnOrder("release", "due"),),
)

BANS = TableSpec(
    "bans",
    "Bans",
    "Wagons that may not run on a connection, and loads that are out of gauge there.",
    (
        _CONNECTION,
        _WAGON_TYPE,
        Column(
            "shipment_type",
            "Shipment type",
            "Out of gauge on this wagon type. Empty: the wagon may not run here at all.",
            suggests=_TYPES,
            optional=True,
        ),
    ),
    key=("connection", "wagon_type", "shipment_type"),
    optional=True,
)

WAGON_REQUIREMENTS = TableSpec(
    "wagon_requirements",
    "Requirements",
    "Wagons that a trainset must have, such as for slot agreements.",
    (_FAMILY, _PORTION, _WAGON_TYPE, _whole("wagons", "Wagons", "The least number per trainset.", maximum=_MOST)),
    key=_COMPOSITION_KEY,
    optional=True,
)

INITIAL_COMPOSITIONS = TableSpec(
    "initial_compositions",
    "Today's trainsets",
    "The compositions that run now. They need not keep any rule.",
    (_FAMILY, _PORTION, _WAGON_TYPE, _whole("wagons", "Wagons", "Per trainset.", maximum=_MOST)),
    key=_COMPOSITION_KEY,
    optional=True,
)

WAGON_OUTAGES = TableSpec(
    "wagon_outages",
    "Wagons out of order",
    "Wagons that stay in their train, but may carry nothing for a while.",
    (
        _FAMILY,
        _PORTION,
        _WAGON_TYPE,
        _whole("wagon", "Wagon", "Which of the portion's wagons of that type, from 1.", minimum=1, maximum=_MOST),
        _whole("trainset", "Trainset", "As the chart numbers them. Empty: in every one.", minimum=1, optional=True),
        Column(
            "service",
            "Service",
            "For this one run, whatever the trainset and the dates.",
            optional=True,
            refers_to=_SERVICE,
        ),
        _time("out_from", "From", "For departures from this time on. Empty: from the first.", optional=True),
        _time(
            "out_until", "Until", "For departures up to this time. Empty: to the last.", optional=True, ends_day=True
        ),
    ),
    key=(*_COMPOSITION_KEY, "wagon", "trainset", "service", "out_from"),
    optional=True,
    repeats=True,
    orders=(ColumnOrder("out_from", "out_until"),),
    since=_SINCE,
)

COMPOSITIONS = TableSpec(
    "compositions",
    "Compositions",
    "The wagons of each family's trainsets.",
    (_FAMILY, _PORTION, _WAGON_TYPE, _whole("wagons", "Wagons", "Per trainset."), _LOCKED),
    key=_COMPOSITION_KEY,
    in_plan=True,
    derived=("trainsets", "wagons_in_all"),
)

LOADS = TableSpec(
    "loads",
    "Loads",
    "Where each shipment rides. One without a row is refused.",
    (
        _SHIPMENT,
        Column("service", "Service", "On which run.", refers_to=_SERVICE),
        _PORTION,
        _WAGON_TYPE,
        _whole("wagon", "Wagon", "Which of the portion's wagons of that type, from 1."),
        _whole("position", "Position", "In the loading scheme."),
        _LOCKED,
    ),
    key=("shipment",),
    in_plan=True,
    derived=("connection", "departure"),
)

REFUSALS = TableSpec(
    "locked_refusals",
    "Locked refusals",
    "Refused shipments that solving again must leave behind. Other refused shipments have no row.",
    (_SHIPMENT, _LOCKED),
    key=("shipment",),
    optional=True,
    in_plan=True,
    since=_SINCE,
)

OUTPUTS = (COMPOSITIONS, LOADS, REFUSALS)

INPUTS = (
    LOCATIONS,
    FAMILIES,
    CONNECTIONS,
    SERVICES,
    WAGON_TYPES,
    LOADING_SCHEMES,
    SHIPMENTS,
    BANS,
    WAGON_REQUIREMENTS,
    INITIAL_COMPOSITIONS,
    WAGON_OUTAGES,
    SETTINGS,
)

NOW = _time(
    "compositions_now",
    "Now",
    "A service that has left by then keeps its loads, and its family keeps its wagons. Empty: nothing has left.",
    optional=True,
)

SETTING_COLUMNS = (
    _number("shunt_add_cost", "Cost of adding a wagon", "Per wagon added to today's trainsets.", default=0),
    _number("shunt_remove_cost", "Cost of removing a wagon", "Per wagon taken out of them.", default=0),
    NOW,
)
