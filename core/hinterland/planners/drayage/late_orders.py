"""A job that comes in during the day, perhaps from a new customer."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hinterland.errors import HinterlandError, quote
from hinterland.exchange.guessing.towns import town_in
from hinterland.planners.drayage.planner import DrayagePlanner
from hinterland.planners.drayage.tables import EXPORT, IMPORT, JOBS, ROADS
from hinterland.tables.schema import Column, Value
from hinterland.tables.shared import LOCATIONS
from hinterland.tables.table import Table, Tables, table_in

WHEREABOUTS = (
    Column("town", "Town", "For a new customer whose name does not give it.", optional=True),
    replace(LOCATIONS.column("latitude"), help="Of a new customer, in place of its town."),
    replace(LOCATIONS.column("longitude"), help="Of a new customer, in place of its town."),
)
"""What is asked, beside the job, to put a new customer on the map."""


class LateOrder(NamedTuple):
    tables: Tables
    """Those that change."""
    remark: str
    """Where a new customer was put, if that was looked up."""


class _Position(NamedTuple):
    latitude: float
    longitude: float
    town: str = ""


def late_order(tables: Tables, job: Mapping[str, Value], whereabouts: Mapping[str, Value]) -> LateOrder:
    """Add the job, and a location for a customer that has none. It refuses whatever would give the input a fault."""
    jobs = table_in(tables, JOBS)
    locations = table_in(tables, LOCATIONS)
    customer = str(job["customer"])
    if len(jobs.where(job=job["job"])):
        raise HinterlandError(f"There is already a job called {quote(str(job['job']))}.")
    terminal = job["terminal"] if job["kind"] in (IMPORT, EXPORT) else None
    changed = {jobs.name: jobs.with_row(**{**job, "terminal": terminal})}
    remark = ""
    if customer not in known_places(tables):
        latitude, longitude, town = _position(customer, whereabouts)
        changed[locations.name] = _with_position(locations, customer, latitude, longitude)
        remark = f"{customer} is new, and was put at the centre of {town}." if town else ""
    if faults := DrayagePlanner().faults({**tables, **changed}):
        fault = faults[0]
        heading = f"{JOBS.column(fault.column).label}: " if fault.table == jobs.name and fault.column else ""
        raise HinterlandError(f"{heading}{fault.message}.")
    return LateOrder(changed, remark)


def known_places(tables: Tables) -> list[str]:
    """Those with coordinates, and those that a road leads to."""
    locations = table_in(tables, LOCATIONS)
    roads = table_in(tables, ROADS)
    located = locations["location"][~np.isnan(locations["latitude"] + locations["longitude"])]
    return sorted({*located.tolist(), *roads["origin"].tolist(), *roads["destination"].tolist()})


def _position(customer: str, whereabouts: Mapping[str, Value]) -> _Position:
    latitude = whereabouts.get("latitude")
    longitude = whereabouts.get("longitude")
    if isinstance(latitude, float | int) and isinstance(longitude, float | int):
        return _Position(latitude, longitude)
    if latitude is not None or longitude is not None:
        raise HinterlandError("Give both the latitude and the longitude, or neither.")
    named = whereabouts.get("town")
    if town := town_in(str(named or customer)):
        return _Position(town.latitude, town.longitude, f"{town.name} ({town.country})")
    if named:
        raise HinterlandError(
            f"The list of towns has no {quote(str(named))}, or several. Give a town nearby, or the coordinates."
        )
    raise HinterlandError(f"{quote(customer)} is a new customer. Give its town, or its coordinates.")


def _with_position(locations: Table, name: str, latitude: float, longitude: float) -> Table:
    position = {"latitude": latitude, "longitude": longitude}
    rows = locations.where(location=name)
    return locations.put(rows, position) if len(rows) else locations.with_row(location=name, **position)
