"""An operator's bookings, timetable and fleet."""

from hinterland.exchange.guessing import common_fields as common
from hinterland.exchange.guessing.layout import Field, Layout
from hinterland.planners.compositions import tables
from hinterland.planners.compositions.own_files import bookings, fleet, network, timetable
from hinterland.planners.own_files import OwnFiles

_FAMILY = Field("family | ~trainset")
_PER_TRAINSET = {"family": _FAMILY, "wagon_type": common.WAGON_TYPE, "wagons": Field("count | ~wagon", "wagon least")}

OWN_FILES = OwnFiles(
    (
        Layout(tables.LOADING_SCHEMES, called="scheme loading"),
        fleet.LAYOUT,
        network.FAMILIES_LAYOUT,
        network.CONNECTIONS_LAYOUT,
        timetable.LAYOUT,
        bookings.LAYOUT,
        Layout(tables.BANS),
        Layout(tables.WAGON_REQUIREMENTS),
        Layout(tables.INITIAL_COMPOSITIONS, called="trainset", fields=_PER_TRAINSET),
    ),
    network.complete,
)
