"""What is usual in this planner's input."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from hinterland.errors import quote
from hinterland.planners.plausibility.coordinates import Sites
from hinterland.planners.plausibility.expectations import Expectations, Range
from hinterland.planners.plausibility.findings import figure, one_warning
from hinterland.planners.plausibility.names import names_in
from hinterland.planners.plausibility.speeds import TOP_TRAIN_KMH, speed_warnings
from hinterland.planners.verdict import Finding
from hinterland.tables.arrays import among, look_up, numbering
from hinterland.tables.likeness import Spellings
from hinterland.tables.table import Table, Tables

_TRAIN_KG = Range(10_000, 50_000_000)
_TRAIN_M = Range(3, 10_000)
_TRAIN_LIMITS = {
    ("families", "max_weight_kg"): _TRAIN_KG,
    ("families", "through_max_weight_kg"): _TRAIN_KG,
    ("services", "max_weight_kg"): _TRAIN_KG,
    ("families", "max_length_m"): _TRAIN_M,
    ("families", "through_max_length_m"): _TRAIN_M,
}
_RANGES = {
    **_TRAIN_LIMITS,
    ("shipments", "weight_kg"): Range(200, 500_000),
    ("wagon_types", "tare_kg"): Range(500, 500_000),
    ("wagon_types", "length_m"): Range(1, 500),
}
_WAGON_COLUMN_BY_UNIT = {"kg": "tare_kg", "m": "length_m"}


def _types_without_scheme(tables: Tables) -> Iterator[Finding]:
    """A type whose number is not given may be another planner's, and matters only if there is no other."""
    types = tables["wagon_types"]
    without = types["scheme"] == ""

    def describe(row: int) -> str:
        return (
            f"{quote(types['wagon_type'][row])} has no loading scheme, so it is never used and carries nothing. "
            "Give it a scheme that says what it may carry."
        )

    return one_warning("no-scheme", types, without & ((types["available"] > 0) | without.all()), describe)


def _limits_below_one_wagon(tables: Tables) -> Iterator[Finding]:
    """A value in the wrong unit has a warning of its own, and is left out here."""
    types = tables["wagon_types"]
    for (name, column), usual in _TRAIN_LIMITS.items():
        table = tables[name]
        wagon_column = _WAGON_COLUMN_BY_UNIT[table.spec.column(column).unit]
        sizes = types[wagon_column]
        sizes = sizes[(types["scheme"] != "") & (sizes <= _RANGES["wagon_types", wagon_column].most)]
        if len(sizes):
            limits = table[column]
            too_low = (limits < sizes.min()) & ((limits >= usual.least) | (limits == 0))
            yield from one_warning("low-limit", table, too_low, partial(_low_limit, table, column, sizes.min()))


def _low_limit(table: Table, column: str, smallest: float, row: int) -> str:
    declared = table.spec.column(column)
    return (
        f"{declared.label} is {figure(table[column][row])} {declared.unit}, which is less than one empty wagon "
        f"of {figure(smallest)} {declared.unit}, so no wagon can run. A digit is probably missing."
    )


def _idle_bans(tables: Tables) -> Iterator[Finding]:
    """Those whose type is not even near a known one; the others are reported as near misses."""
    bans = tables["bans"]
    banned = names_in(bans, "shipment_type")
    if not banned:
        return
    known = names_in(tables["loading_schemes"], "shipment_types") + names_in(tables["shipments"], "shipment_type")
    spellings = Spellings(known)
    unknown = [name for name in banned if known and not spellings.nearest(name)]

    def describe(row: int) -> str:
        name = quote(bans["shipment_type"][row])
        return f"No shipment and no loading scheme has the type {name}, so this ban has no effect."

    yield from one_warning("idle-ban", bans, among(bans["shipment_type"], unknown), describe)


def _speeds(tables: Tables) -> Iterator[Finding]:
    connections = tables["connections"]
    services = tables["services"]
    connection_km = Sites(tables["locations"]).straight_km(connections["origin"], connections["destination"])
    connection = look_up(services["connection"], numbering(connections["connection"].tolist()))
    km = np.append(connection_km, np.nan)[connection]
    minutes = (services["arrival"] - services["departure"]) / np.timedelta64(1, "m")
    cause = "The arrival is probably on a later day, or its clock time is missing."
    return speed_warnings(services, km, minutes, cause, top_kmh=TOP_TRAIN_KMH)


EXPECTATIONS = Expectations(
    needed={
        "families": "There are no families yet. A family says how many trainsets serve a group of connections.",
        "connections": "There are no connections yet. A connection leads from one terminal to another.",
        "services": "There is no timetable yet, so no train runs.",
        "wagon_types": "There are no wagons yet, so nothing can be carried.",
        "loading_schemes": "There are no loading schemes yet. A scheme says what a wagon may carry.",
        "shipments": "There are no shipments yet, so the trains have nothing to carry.",
    },
    ranges=_RANGES,
    lookups={
        ("connections", "origin"): (("connections", "destination"),),
        ("connections", "destination"): (("connections", "origin"),),
        ("bans", "shipment_type"): (("shipments", "shipment_type"),),
        ("loading_schemes", "shipment_types"): (("shipments", "shipment_type"),),
    },
    checks=(_types_without_scheme, _limits_below_one_wagon, _idle_bans, _speeds),
)
