"""A timetable as services, with the limits that it gives per train."""

from hinterland.exchange.guessing import common_fields as common
from hinterland.exchange.guessing import shapes
from hinterland.exchange.guessing.common_fields import extra
from hinterland.exchange.guessing.draft import Draft
from hinterland.exchange.guessing.layout import Field, Layout
from hinterland.planners.compositions.own_files import network
from hinterland.planners.compositions.tables import SERVICES, SHIPMENTS
from hinterland.tables.schema import Kind
from hinterland.tables.table import Table


def _reshape(rows: Table, draft: Draft) -> Table:
    rows = shapes.on_running_days(shapes.with_arrivals(rows), draft, draft.arriving_times(SHIPMENTS.name))
    rows = network.with_connections(rows, draft, are_bookings=False)
    rows = shapes.named_by_date(rows, draft, rows["connection"])
    network.take_limits(rows, draft)
    return rows


LAYOUT = Layout(
    SERVICES,
    called="timetable | train | ~service | ~departure | ~trip",
    about="train service timetable",
    fields={
        "service": Field("train | ~service | ~trip | ~id"),
        "connection": Field("route | from to | ~line"),
        "departure": common.DEPARTURE,
        "arrival": common.ARRIVAL,
        "max_weight_kg": network.MAX_WEIGHT,
        **common.ENDS,
        **common.TIMETABLE,
        **extra(network.MAX_LENGTH, "max_length_m", "Max length", "Of the train.", Kind.NUMBER, "m"),
        **extra(Field("family | ~trainset"), "family", "Family", "Whose trainsets run it."),
    },
    needs=("connection | origin destination", "departure", "arrival | travel_min"),
    reshape=_reshape,
)
