"""An operator's lines, departures, customers and orders."""

from dataclasses import replace

import numpy as np

from hinterland.exchange.guessing import common_fields as common
from hinterland.exchange.guessing import shapes
from hinterland.exchange.guessing.common_fields import extra
from hinterland.exchange.guessing.draft import Assume, Draft, Row, has, with_column
from hinterland.exchange.guessing.layout import Field, Layout
from hinterland.exchange.guessing.locations import imply_locations
from hinterland.exchange.guessing.trade_codes import UNIT_TYPES, unit_type
from hinterland.planners.own_files import OwnFiles
from hinterland.planners.synchromodal.tables import CUSTOMERS, DELAYS, LANES, LINES, ORDERS, SCENARIOS, TRIPS
from hinterland.tables.cells import Cells
from hinterland.tables.schema import ColumnOrder, Kind, Value
from hinterland.tables.table import Table

_USUAL_CAPACITY = Assume(80.0, "a usual train in Europe")
_LIKE_THE_WAY_OUT = "as long as the way out"
_ORIGIN = replace(common.ORIGIN, clues=f"{common.ORIGIN.clues} | ~hub | ~port | ~pod")
_DESTINATION = replace(common.DESTINATION, clues=f"{common.DESTINATION.clues} | ~terminal | ~inland")
_CAPACITY = Field("capacity | ~teu", "max train")
_TRAVEL = replace(common.TRAVEL_MIN, beside="travel average supply demand", typical=(120, 6000))


def _reshape_lines(rows: Table, draft: Draft) -> Table:
    rows = shapes.with_ends_from(rows, "line", ())
    if not has(rows, "line"):
        rows = with_column(rows, "line", rows["origin"] + "-" + rows["destination"])
    if not has(rows, "return_min"):
        rows = draft.fill(rows, "return_min", rows["travel_min"], _LIKE_THE_WAY_OUT)
    return rows if has(rows, "capacity_teu") else draft.fill(rows, "capacity_teu", *_USUAL_CAPACITY)


def _reshape_trips(rows: Table, draft: Draft) -> Table:
    rows = shapes.on_running_days(shapes.with_arrivals(rows), draft, draft.arriving_times(ORDERS.name))
    if has(rows, "arrival") and not has(rows, "travel_min"):
        rows = with_column(rows, "travel_min", (rows["arrival"] - rows["departure"]) / np.timedelta64(1, "m"))
    rows = _with_lines(shapes.with_ends_from(rows, "line", draft.table(LINES)["line"].tolist()), draft)
    return shapes.named_by_date(rows, draft, rows["line"])


def _with_lines(rows: Table, draft: Draft) -> Table:
    """Each trip's line by its ends. A new line takes its figures from its first trip."""
    if not has(rows, "origin", "destination"):
        return rows
    lines = draft.table(LINES)
    known = set(lines["line"].tolist())
    by_ends = dict(zip(zip(lines["origin"], lines["destination"], strict=True), lines["line"], strict=True))
    names = []
    new: list[Row] = []
    for trip in rows.rows():
        ends = trip["origin"], trip["destination"]
        if trip["line"] not in known and ends not in by_ends and all(ends):
            by_ends[ends] = "{}-{}".format(*ends)
            line: Row = {
                "line": by_ends[ends],
                "origin": trip["origin"],
                "destination": trip["destination"],
                "travel_min": trip["travel_min"],
                "return_min": Assume(trip["travel_min"], _LIKE_THE_WAY_OUT),
                "capacity_teu": trip["capacity_teu"] or _USUAL_CAPACITY,
                "trainsets": _trainsets_for(rows, ends, trip["travel_min"]),
            }
            new.append(line)
        names.append(trip["line"] if trip["line"] in known else by_ends.get(ends))
    draft.imply(LINES, new, "from origins and destinations")
    imply_locations(draft, [*rows["origin"], *rows["destination"]])
    return with_column(rows, "line", names)


def _trainsets_for(trips: Table, ends: tuple[Value, Value], travel_min: Value) -> Assume:
    """As many as are ever under way at once, on their way out or back."""
    origin, destination = ends
    departures = trips["departure"][trips.where(origin=origin, destination=destination)]
    away = np.timedelta64(round(2 * travel_min) if isinstance(travel_min, float) else 1, "m")
    under_way = [np.sum((departures <= time) & (time < departures + away)) for time in departures]
    return Assume(float(max(under_way)), "the fewest that run all its trips")


def _reshape_orders(rows: Table, draft: Draft) -> Table:
    rows = shapes.named(rows, draft)
    if not has(rows, "size_teu") and has(rows, "container_type"):
        kinds = [unit_type(code) for code in rows["container_type"].tolist()]
        each = np.array([round(UNIT_TYPES[kind].teu) if kind else np.nan for kind in kinds])
        unread = np.where(np.isnan(each), rows["container_type"], "")
        rows = with_column(rows, "size_teu", Cells(each * np.nan_to_num(rows["count"], nan=1), unread))
    if not has(rows, "customer"):
        rows = draft.fill(rows, "customer", "Any customer", "the file names no customers")
    draft.imply(CUSTOMERS, ({"customer": name} for name in dict.fromkeys(rows["customer"]) if name), "orders name them")
    return rows


OWN_FILES = OwnFiles(
    (
        Layout(
            LINES,
            called="line | route | ~service | ~contract",
            about="line route contract",
            fields={
                "line": Field("line | route | ~service | ~name | ~id"),
                "origin": _ORIGIN,
                "destination": _DESTINATION,
                "travel_min": _TRAVEL,
                "return_min": replace(
                    _TRAVEL, clues="return | turnaround", beside="travel return turnaround empty port hub earliest"
                ),
                "capacity_teu": _CAPACITY,
                "trainsets": Field("trainset", "owned wagon available"),
                "min_trips": Field("least trip | least train | least departure", "week"),
                "max_trips": Field("max trip | max train | max departure", "week"),
                "under_cost": Field("cancellation", "penalty price cost trip train"),
                "over_cost": Field("additional", "price cost trip train"),
                "delay_chance": Field("delay chance | ~delay", "train"),
                "mean_delay_min": Field("average delay | ~delay duration", typical=(15, 1500)),
            },
            needs=("origin destination | line", "travel_min"),
            reshape=_reshape_lines,
        ),
        Layout(
            TRIPS,
            called="timetable | trip | train | departure",
            about="train timetable trip",
            fields={
                **common.TIMETABLE,
                "trip": Field("train | trip | ~id | ~departure id"),
                "line": Field("line | route | ~service"),
                "departure": common.DEPARTURE,
                "travel_min": _TRAVEL,
                "capacity_teu": _CAPACITY,
                **common.ENDS,
                **extra(common.ARRIVAL, "arrival", "Arrival", "In place of the travel time.", Kind.TIME),
            },
            needs=("line | origin destination", "departure"),
            orders=(ColumnOrder("departure", "arrival"),),
            reshape=_reshape_trips,
        ),
        Layout(
            CUSTOMERS,
            called="customer | promise | ~contract",
            about="customer contract",
            fields={
                "customer": Field("customer | ~name"),
                "service_level": Field("promise", "least delivery"),
                "miss_cost": Field("penalty | ~cost", "cost money delay order shipment"),
            },
            needs=("customer", "service_level | miss_cost"),
        ),
        Layout(
            ORDERS,
            called="order | booking | shipment | ~demand",
            about="order booking",
            fields={
                "order": common.ROW_NAME,
                "customer": Field("customer"),
                "origin": _ORIGIN,
                "destination": _DESTINATION,
                "size_teu": Field("teu", "size"),
                "release": common.RELEASE,
                "due": common.DUE,
                **extra(common.CONTAINER_TYPE, "container_type", "Container type", "In place of the TEU."),
                **extra(Field("count", "container"), "count", "Number of units", "Of that type.", Kind.WHOLE),
            },
            needs=("origin", "destination", "size_teu | container_type", "release", "due"),
            reshape=_reshape_orders,
        ),
        Layout(
            LANES,
            called="truck | road",
            about="truck road",
            fields={
                "origin": replace(common.ORIGIN, clues=f"{common.ORIGIN.clues} | ~terminal"),
                "destination": common.DESTINATION,
                "travel_min": replace(common.TRAVEL_MIN, typical=(15, 900)),
                "cost": common.COST,
            },
        ),
        Layout(SCENARIOS),
        Layout(DELAYS),
    )
)
