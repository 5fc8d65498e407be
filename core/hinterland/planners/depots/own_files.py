"""A shipping line's depots, the lanes between them, and the empties that come back and are asked for."""

from datetime import datetime

import numpy as np

from hinterland.exchange.guessing import common_fields as common
from hinterland.exchange.guessing import shapes
from hinterland.exchange.guessing.draft import Assume, Draft, has
from hinterland.exchange.guessing.layout import Field, Layout
from hinterland.exchange.guessing.locations import imply_locations, locate
from hinterland.planners.depots.tables import DEPOT_SETTINGS, DEPOTS, FLOWS, LANES
from hinterland.planners.own_files import OwnFiles
from hinterland.tables.cells import canonical
from hinterland.tables.parsing import parse
from hinterland.tables.settings import stored_settings
from hinterland.tables.shared import SETTINGS
from hinterland.tables.table import Table

_USUAL_SHORTAGE_COST = Assume(500.0, "a usual margin on a booking")
_START = next(setting for setting in DEPOT_SETTINGS if setting.name == "depot_start")
_DEPOT = Field("depot | ~place | ~terminal | ~name | ~town")
_MONEY = "cost price money container day period"
_EMPTIES = "empty container"


def _reshape_depots(rows: Table, draft: Draft) -> Table:
    locate(draft, rows, "depot")
    return rows if has(rows, "shortage_cost") else draft.fill(rows, "shortage_cost", *_USUAL_SHORTAGE_COST)


def _reshape_flows(rows: Table, draft: Draft) -> Table:
    if has(rows, "date") and not has(rows, "period") and len(dates := draft.arriving_times(FLOWS.name)):
        start = parse(_START, [stored_settings([_START], draft.tables).get(_START.name)]).at(0)
        first = np.datetime64(start if isinstance(start, datetime) else dates.min(), "D")
        rows = shapes.with_day_numbers(rows, "period", shapes.days_since(rows, first), "date")
        setting = {"setting": _START.name, "value": canonical(first.astype("datetime64[m]").item())}
        draft.imply(SETTINGS, [setting], "so that period 1 is the first day of the flows")
    elif has(rows, "weekday") and not has(rows, "period"):
        rows = shapes.with_days_of_the_week(rows, "period")
    known = set(draft.table(DEPOTS).keys())
    pools = [
        pool
        for pool in dict.fromkeys(zip(rows["depot"], rows["container_type"], strict=True))
        if pool[0] and pool not in known
    ]
    new = ({"depot": depot, "container_type": kind, "shortage_cost": _USUAL_SHORTAGE_COST} for depot, kind in pools)
    draft.imply(DEPOTS, new, "the flows name them")
    imply_locations(draft, (depot for depot, _ in pools))
    return rows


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
