"""A haulier's orders, trucks, terminals and distances."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from hinterland.exchange.guessing import common_fields as common
from hinterland.exchange.guessing import shapes
from hinterland.exchange.guessing.common_fields import extra
from hinterland.exchange.guessing.draft import Assume, Draft, has, with_column
from hinterland.exchange.guessing.layout import Field, Layout
from hinterland.exchange.guessing.locations import imply_locations, locate
from hinterland.planners.drayage.tables import DELIVERY, DEPOTS, IMPORT, JOBS, PICKUP, ROADS, SPEED_PROFILE, TERMINALS
from hinterland.planners.own_files import OwnFiles
from hinterland.tables.arrays import Array, among
from hinterland.tables.cells import Cells
from hinterland.tables.schema import Kind
from hinterland.tables.table import Table

_STOP_MIN = (5, 600)
"""What a stop typically takes, by which a column of minutes is told from one of hours."""
_LAST_MINUTE = np.timedelta64(24 * 60 - 1, "m")
_WHOLE_DAYS = "the whole of the days that the jobs are on"


def _reshape_jobs(rows: Table, draft: Draft) -> Table:
    rows = shapes.named(rows, draft)
    rows = _with_windows(_with_places(rows))
    is_empty = among(rows["kind"], (DELIVERY, PICKUP))
    if (is_empty & (rows["terminal"] != "")).any():
        rows = with_column(rows, "terminal", np.where(is_empty, "", rows["terminal"]))
        draft.notes.append(
            f"{rows.source}: the terminal of an empty container is passed over, since the plan chooses it."
        )
    locate(draft, rows, "customer")
    draft.imply(TERMINALS, ({"terminal": name} for name in dict.fromkeys(rows["terminal"]) if name), "jobs name them")
    imply_locations(draft, rows["terminal"].tolist())
    return rows


def _with_places(rows: Table) -> Table:
    """Customer and terminal from the ends of the trip. A customer with several towns becomes a place in each."""
    if has(rows, "origin", "destination"):
        goes_to_customer = among(rows["kind"], (IMPORT, DELIVERY))
        customer_end = np.where(goes_to_customer, rows["destination"], rows["origin"])
        terminal_end = np.where(goes_to_customer, rows["origin"], rows["destination"])
        if not has(rows, "terminal"):
            rows = with_column(rows, "terminal", terminal_end)
        if not has(rows, "town"):
            rows = with_column(rows, "town", customer_end)
    if not has(rows, "town"):
        return rows
    pairs = list(zip(rows["customer"].tolist(), rows["town"].tolist(), strict=True))
    towns = Counter(customer for customer, town in set(pairs) if town)
    names = []
    for customer, town in pairs:
        if customer and town and towns[customer] > 1:
            names.append(f"{customer}, {town}")
        else:
            names.append(customer or town)
    return with_column(rows, "customer", names)


def _with_windows(rows: Table) -> Table:
    """An appointment is a window of no length, and a date alone is the whole day."""
    if has(rows, "appointment"):
        appointment = rows.cells["appointment"]
        for column, time_of_day in (("earliest", np.timedelta64(0, "m")), ("latest", _LAST_MINUTE)):
            if not has(rows, column) or _are_midnights(rows[column]):
                times = np.where(appointment.missing(), rows[column] + time_of_day, appointment.values)
                rows = with_column(rows, column, Cells(times, appointment.unread))
    elif has(rows, "earliest") and not has(rows, "latest") and _are_midnights(rows["earliest"]):
        rows = with_column(rows, "latest", rows["earliest"] + _LAST_MINUTE)
    return rows


def _are_midnights(times: Array) -> bool:
    given = times[~np.isnat(times)]
    return bool((given == given.astype("datetime64[D]")).all())


def _reshape_terminals(rows: Table, draft: Draft) -> Table:
    locate(draft, rows, "terminal")
    return rows


def _reshape_depots(rows: Table, draft: Draft) -> Table:
    if not has(rows, "depot"):
        rows = with_column(rows, "depot", rows["location" if has(rows, "location") else "town"])
    rows = shapes.counted(_by_shift(rows), "trucks", "truck", draft)
    locate(draft, rows, "location" if has(rows, "location") else "depot")
    days = _days_of_jobs(draft)
    if len(days):
        rows = draft.fill(rows, "opens", np.full(len(rows), days.min()), _WHOLE_DAYS)
        rows = draft.fill(rows, "closes", np.full(len(rows), days.max() + _LAST_MINUTE), _WHOLE_DAYS)
    return rows


def _by_shift(rows: Table) -> Table:
    """Trucks of one site that work different hours make a depot for each shift."""
    hours = (np.datetime_as_string(rows[column]).tolist() for column in ("opens", "closes"))
    shifts = list(zip(rows["depot"].tolist(), *hours, strict=True))
    per_site = Counter(site for site, _, _ in set(shifts))
    if max(per_site.values(), default=0) <= 1:
        return rows
    names = [
        f"{site} {opens.partition('T')[2]}–{closes.partition('T')[2]}" if per_site[site] > 1 else site
        for site, opens, closes in shifts
    ]
    if not has(rows, "location"):
        rows = with_column(rows, "location", rows["depot"])
    return with_column(rows, "depot", names)


def _days_of_jobs(draft: Draft) -> Array:
    """As the midnights that they start with."""
    times = draft.arriving_times(JOBS.name)
    if not len(times):
        times = np.concatenate([draft.table(JOBS)[column] for column in ("earliest", "latest")])
    return times[~np.isnat(times)].astype("datetime64[D]").astype(times.dtype)


def _complete(draft: Draft) -> None:
    """Without a list of trucks, any number of them start at the busiest terminal."""
    days = _days_of_jobs(draft)
    depots = draft.table(DEPOTS)
    if not len(days):
        return
    hours = {
        "opens": Assume(days.min().item(), _WHOLE_DAYS),
        "closes": Assume((days.max() + _LAST_MINUTE).item(), _WHOLE_DAYS),
    }
    draft.imply(DEPOTS, ({"depot": name, **hours} for name in depots["depot"]), "")
    terminals = Counter(filter(None, draft.table(JOBS)["terminal"].tolist()))
    if terminals and not len(depots):
        location = Assume(max(terminals, key=terminals.__getitem__), "the busiest terminal")
        draft.imply(DEPOTS, [{"depot": "Depot", "location": location, **hours}], "no file says where the trucks start")


_AT_CUSTOMER = "customer loading unloading delivery pickup appointment arrival"

OWN_FILES = OwnFiles(
    (
        Layout(
            TERMINALS,
            called="terminal | ~port",
            about="terminal",
            fields={
                "terminal": Field("terminal | ~name | ~port | ~yard | ~place"),
                "handling_min": Field("handling | ~waiting | ~duration", "average container truck", typical=_STOP_MIN),
                "empties": Field("empty", "depot container return stock storage"),
                **common.COORDINATES,
                **common.TOWN,
            },
            reshape=_reshape_terminals,
        ),
        Layout(
            DEPOTS,
            called="truck | shift | ~depot | ~fleet",
            about="depot shift",
            fields={
                "depot": Field("shift | ~depot | ~yard | ~place | ~name", "start"),
                "location": Field("~place | ~yard | ~depot", "start"),
                "opens": Field(
                    "opens | start | earliest | ~from | ~departure | ~date",
                    "opens start earliest from departure available order",
                ),
                "closes": Field("closes | end | latest | ~to | ~return", "closes end latest to return available order"),
                "trucks": Field(
                    "truck count | truck id | count | ~truck",
                    "truck available container",
                    accepts=re.compile(r"[0-9]{1,2}").fullmatch,
                ),
                **extra(
                    Field("plate | truck id | ~truck | ~driver", "truck plate"),
                    "truck",
                    "Truck",
                    "If each row is one truck.",
                ),
                **common.COORDINATES,
                **common.TOWN,
            },
            needs=("depot | location | town",),
            reshape=_reshape_depots,
        ),
        Layout(
            JOBS,
            called="order | ~trip | ~booking | ~delivery",
            about="order",
            fields={
                "job": Field("order | booking | ~trip | ~id", "booking shipment travel"),
                "kind": Field("direction | order type | ?type", "type travel service running"),
                "customer": Field(
                    "customer | ~loading place | ~unloading place | ~delivery place", f"{_AT_CUSTOMER} address"
                ),
                "terminal": Field("terminal | ~port | ~pickup return", "pickup return"),
                "earliest": Field(
                    "earliest | from | start | ~opens | ~date | ~day", f"{_AT_CUSTOMER} earliest from start"
                ),
                "latest": Field("latest | to | end | ~closes", f"{_AT_CUSTOMER} latest to end"),
                "service_min": Field(
                    "service duration | handling | loading duration | unloading duration | ~duration | ~waiting",
                    f"{_AT_CUSTOMER} service handling place",
                    typical=_STOP_MIN,
                ),
                "live": Field("live | ~waiting", "loading unloading truck drop driver"),
                "container_type": common.CONTAINER_TYPE,
                **extra(
                    Field("appointment | ~delivery | ~time | ~window", _AT_CUSTOMER),
                    "appointment",
                    "Appointment",
                    "A fixed time at the customer.",
                    Kind.TIME,
                ),
                **common.CONTAINER_NUMBER,
                **common.COORDINATES,
                **common.TOWN,
                "origin": replace(common.ENDS["origin"], clues="from"),
                "destination": replace(common.ENDS["destination"], clues="to"),
            },
            needs=("kind", "customer | town | origin destination", "terminal | origin destination"),
            reshape=_reshape_jobs,
        ),
        Layout(
            ROADS,
            called="distance | road",
            fields={
                "origin": common.ORIGIN,
                "destination": common.DESTINATION,
                "distance_km": common.DISTANCE,
                "drive_min": replace(common.TRAVEL_MIN, typical=(8, 900)),
            },
        ),
        Layout(SPEED_PROFILE, fields={"start": Field("start | from"), "end": Field("end | to | latest")}),
    ),
    _complete,
)
