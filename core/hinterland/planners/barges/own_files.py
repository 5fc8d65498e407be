"""A barge operator's ports, vessels, rates and orders."""

import numpy as np

from hinterland.exchange.guessing import common_fields as common
from hinterland.exchange.guessing import shapes
from hinterland.exchange.guessing.draft import Assume, Draft, has, with_column
from hinterland.exchange.guessing.layout import Field, Layout
from hinterland.exchange.guessing.locations import locate
from hinterland.planners.barges.tables import DEMAND, PORTS, RATES, VESSELS
from hinterland.planners.own_files import OwnFiles
from hinterland.tables.cells import Cells
from hinterland.tables.shared import SETTINGS
from hinterland.tables.table import Table

_USUAL_SPEED_KMH = 12.0
"""Of a loaded barge on a canal. It gives sailing times to ports that come without any."""
_MONEY = "cost price money"


def _reshape_ports(rows: Table, draft: Draft) -> Table:
    """Count positions from upstream, and supply sailing times if there are none."""
    locate(draft, rows, "port")
    sea_km = rows["km"][rows["kind"] == "sea"]
    inland_km = rows["km"][rows["kind"] == "inland"]
    if len(sea_km) and len(inland_km) and sea_km.max() < inland_km.min():
        for column in ("km", "sail_h"):
            if has(rows, column):
                from_inland = np.nanmax(rows[column]) - rows[column]
                rows = with_column(rows, column, Cells(from_inland, rows.cells[column].unread))
        draft.notes.append(
            f"{rows.source}: it counts from the sea. Its positions now count from the furthest port inland."
        )
    if has(rows, "sail_h") or np.isnan(rows["km"]).all():
        return rows
    hours = ((rows["km"] - np.nanmin(rows["km"])) / _USUAL_SPEED_KMH).round(1)
    return draft.fill(rows, "sail_h", hours, f"at {_USUAL_SPEED_KMH:g} km/h, without locks")


def _reshape_vessels(rows: Table, draft: Draft) -> Table:
    if has(rows, "roundtrips_per_week"):
        return rows
    return draft.fill(rows, "roundtrips_per_week", "1/2", "one or two, whichever pays")


def _reshape_orders(rows: Table, draft: Draft) -> Table:
    """Turn dates, weekdays and calendar weeks into the weeks and days of a cycle."""
    rows = shapes.named(rows, draft)
    dates = draft.arriving_times(DEMAND.name)
    if has(rows, "date") and not has(rows, "day") and len(dates):
        monday = shapes.monday_before(dates)
        weeks, days = np.divmod(shapes.days_since(rows, monday) - 1, shapes.WEEK_DAYS)
        rows = with_column(shapes.with_day_numbers(rows, "day", days + 1, "date"), "week", weeks + 1)
        draft.notes.append(f"{rows.source}: week 1 starts on Monday, {monday}.")
    elif has(rows, "weekday") and not has(rows, "day"):
        rows = shapes.with_days_of_the_week(rows, "day")
    if has(rows, "week") and rows.spec.name not in draft.tables:
        first_week = np.nanmin(rows["week"], initial=np.inf)
        if first_week > 1:
            rows = with_column(rows, "week", rows["week"] - first_week + 1)
            draft.notes.append(f"{rows.source}: its week {first_week:g} is week 1 of the cycle.")
    if (rows["day"] == shapes.WEEK_DAYS).any():
        days_a_week = Assume(str(shapes.WEEK_DAYS), "an order is ready on a Sunday")
        draft.imply(SETTINGS, [{"setting": "barge_week_days", "value": days_a_week}], "for orders on Sundays")
    return rows


OWN_FILES = OwnFiles(
    (
        Layout(
            PORTS,
            called="port | ~terminal | ~river",
            about="port terminal",
            fields={
                "port": Field("port | terminal | ~name | ~place"),
                "kind": Field("?type"),
                "km": Field("distance | position", "river position from start"),
                "sail_h": Field("travel duration | ~duration | ~travel", "from start total", typical=(0.5, 200)),
                "entry_cost": Field("call", _MONEY),
                "mooring_h": Field("mooring", "call", typical=(0.1, 8)),
                "handling_cost": Field(
                    "handling cost | handling price | handling money | ~handling teu", f"{_MONEY} teu container"
                ),
                "handling_h": Field("handling duration", "teu container", typical=(0.005, 0.3)),
                "storage_cost": Field("storage cost | storage price | storage money", f"{_MONEY} teu day empty"),
                "max_stock_teu": Field("max stock | storage capacity | depot capacity", "max empty"),
                "opening_stock_teu": Field("start stock | ~stock", "empty current"),
                **common.COORDINATES,
            },
            needs=("port", "kind", "km"),
            reshape=_reshape_ports,
        ),
        Layout(
            VESSELS,
            called="vessel | ~fleet",
            about="vessel",
            fields={
                "vessel": Field("vessel | ~name"),
                "capacity_teu": Field("capacity | teu", "max"),
                "day_cost": Field("day cost | day price | day money | rent", f"{_MONEY} rent day"),
                "km_cost": Field("distance cost | distance price | distance money | fuel", f"{_MONEY} fuel distance"),
                "roundtrips_per_week": Field(
                    "trip week | family week | frequency | ~trip | departure week", "week max count"
                ),
            },
            needs=("vessel", "capacity_teu"),
            reshape=_reshape_vessels,
        ),
        Layout(
            RATES,
            called="price",
            about=f"{_MONEY} teu",
            fields={
                "origin": common.ORIGIN,
                "destination": common.DESTINATION,
                "loaded_rate": Field("loaded price | loaded money | ~price | ?loaded"),
                "empty_rate": Field("empty price | empty money | ?empty"),
                "truck_rate": Field("truck | road"),
            },
            needs=("origin", "destination", "loaded_rate | truck_rate"),
        ),
        Layout(
            DEMAND,
            called="order | booking | demand | cargo | shipment",
            about="order booking",
            fields={
                "order": common.ROW_NAME,
                "client": Field("customer"),
                "origin": common.ORIGIN,
                "destination": common.DESTINATION,
                "week": Field("week"),
                "day": Field("day | ~weekday", "earliest available"),
                "loaded_teu": Field("loaded | ~teu", "container"),
                "empty_teu": Field("empty", "container"),
                "max_wait_days": Field("waiting", "max day duration"),
                **common.CALENDAR,
            },
            needs=("origin", "destination", "day | date | weekday", "loaded_teu | empty_teu"),
            reshape=_reshape_orders,
        ),
    )
)
