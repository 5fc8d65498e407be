"""A shipping line's depots, the lanes between them, and the empties that come back and are asked for."""

from datetime import datetime

import numpy as np

from hinterland.exchange.guessing import common_fields as common
from hinterland.exchange.guessing import shapes
from hinterland.exchange.guessing.draft import Assume, Draft, has
from hinterland.exchange.guessing.layout import Field, Layout
from hinterland.exchange.guessing.locations import imply_locations, locate
from hinterland.planners.depots.tables import DEPOTS, FLOWS, LANES, START
from hinterland.planners.own_files import OwnFiles
from hinterland.tables.cells import canonical
from hinterland.tables.parsing import parse
from hinterland.tables.settings import stored_settings
from hinterland.tables.shared import SETTINGS
from hinterland.tables.table import Table

_USUAL_SHORTAGE_COST = Assume(500.0, "a usual margin on a booking")
_DEPOT = Field("depot | ~place | ~terminal | ~name | ~town")
_MONEY = "cost price money container day period"
_EMPTIES = "empty container"


def _reshape_depots(rows: Table, draft: Draft) -> Table:
    """Place the depots, and assume a shortage cost if the sheet has none."""
    locate(draft, rows, "depot")
    if has(rows, "shortage_cost"):
        return rows
    return draft.fill(rows, "shortage_cost", _USUAL_SHORTAGE_COST.value, _USUAL_SHORTAGE_COST.reason)


def _reshape_flows(rows: Table, draft: Draft) -> Table:
    """Number the periods if the sheet has days instead, and add the pools that only the flows name."""
    if not has(rows, "period"):
        rows = _with_periods(rows, draft)
    _imply_pools(rows, draft)
    return rows


def _with_periods(rows: Table, draft: Draft) -> Table:
    """Periods from dates, counted from the project's start or else from the first date; or from weekdays."""
    if has(rows, "date") and len(dates := draft.arriving_times(FLOWS.name)):
        stored = stored_settings([START], draft.tables).get(START.name)
        start = parse(START, [stored]).at(0)
        first_day = np.datetime64(start if isinstance(start, datetime) else dates.min(), "D")
        numbered = shapes.with_day_numbers(rows, "period", shapes.days_since(rows, first_day), "date")
        setting = {"setting": START.name, "value": canonical(first_day.astype("datetime64[m]").item())}
        draft.imply(SETTINGS, [setting], "so that period 1 is the first day of the flows")
        return numbered
    if has(rows, "weekday"):
        return shapes.with_days_of_the_week(rows, "period")
    return rows


def _imply_pools(flows: Table, draft: Draft) -> None:
    known = set(draft.table(DEPOTS).keys())
    named = dict.fromkeys(zip(flows["depot"], flows["container_type"], strict=True))
    new_pools = [
        {"depot": depot, "container_type": type_name, "shortage_cost": _USUAL_SHORTAGE_COST}
        for depot, type_name in named
        if depot and (depot, type_name) not in known
    ]
    draft.imply(DEPOTS, new_pools, "the flows name them")
    imply_locations(draft, (pool["depot"] for pool in new_pools))


OWN_FILES = OwnFiles(
    (
        Layout(
            DEPOTS,
            called="depot | stock",
            about="depot",
            fields={
                "depot": _DEPOT,
                "container_type": common.CONTAINER_TYPE,
                "shortage_cost": Field("shortage | ~penalty", f"{_MONEY} penalty booking order demand"),
                "initial_stock": Field("stock | ~available", f"{_EMPTIES} start departure current available"),
                "waiting_cost": Field("waiting | ~delay", f"{_MONEY} penalty"),
                "holding_cost": Field("storage cost | storage price | storage money | storage day | ~storage", _MONEY),
                **common.COORDINATES,
            },
            needs=("depot", "shortage_cost | initial_stock"),
            reshape=_reshape_depots,
        ),
        Layout(
            FLOWS,
            called="supply | demand | planned | direction",
            fields={
                "depot": _DEPOT,
                "container_type": common.CONTAINER_TYPE,
                "period": Field("period | day | ~week"),
                "supply": Field("supply | return | ~arrival", f"{_EMPTIES} supply return"),
                "demand": Field(
                    "demand | ~booking | ~order | ~departure | ~pickup", f"{_EMPTIES} demand booking customer"
                ),
                "actual_supply": Field("actual supply | actual return", _EMPTIES),
                "actual_demand": Field("actual demand | actual booking", _EMPTIES),
                **common.CALENDAR,
            },
            needs=("depot", "period | date | weekday", "supply | demand"),
            reshape=_reshape_flows,
        ),
        Layout(
            LANES,
            called="route | ~travel | ~price | ~cost",
            about="route",
            fields={
                "from_depot": common.ORIGIN,
                "to_depot": common.DESTINATION,
                "container_type": common.CONTAINER_TYPE,
                "cost": common.COST,
                "travel_periods": Field(
                    "travel day | duration day | travel period | ~travel | ~duration | ~day",
                    "travel duration day period",
                ),
                "distance_km": common.DISTANCE,
            },
        ),
    )
)
