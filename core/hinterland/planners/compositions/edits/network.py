"""Families and connections. These work on tables that may still have faults."""

from collections.abc import Iterable

import networkx as nx
import numpy as np

from hinterland.errors import HinterlandError, quote
from hinterland.planners.compositions.tables import CONNECTIONS, FAMILIES, SERVICES
from hinterland.tables.arrays import among
from hinterland.tables.assumptions import ASSUMED, Assumed, marked
from hinterland.tables.editing import fresh_name
from hinterland.tables.table import Tables, table_in

USUAL_FAMILY = {"trainsets": 2, "max_length_m": 600, "max_weight_kg": 1_600_000}
"""What a new family is assumed to have."""

USUAL_LIMIT = "a usual limit in Europe"
_REASONS = {"trainsets": "one for each direction", "max_length_m": USUAL_LIMIT, "max_weight_kg": USUAL_LIMIT}


def add_family(tables: Tables, name: str) -> Tables:
    """With limits that are common in Europe, marked as assumed."""
    families = table_in(tables, FAMILIES)
    if len(families.where(family=name)):
        raise HinterlandError(f"There is already a family called {quote(name)}.")
    added = {FAMILIES.name: families.with_row(family=name, **USUAL_FAMILY)}
    cells = [Assumed(len(families), column, reason) for column, reason in _REASONS.items()]
    return {**added, ASSUMED.name: marked({**tables, **added}, FAMILIES.name, cells)}


def connect(tables: Tables, origin: str, destination: str, family: str, *, leg: str, both_ways: bool) -> Tables:
    """New connections, named after their ends. The family is made if it is new."""
    connections = table_in(tables, CONNECTIONS)
    directions = [(origin, destination)]
    if both_ways:
        directions.append((destination, origin))
    for start, end in directions:
        name = fresh_name(f"{start}-{end}", connections["connection"])
        connections = connections.with_row(connection=name, family=family, origin=start, destination=end, leg=leg)
    is_new = not len(table_in(tables, FAMILIES).where(family=family))
    return {**(add_family(tables, family) if is_new else {}), CONNECTIONS.name: connections}


def move_connections(tables: Tables, names: Iterable[str], family: str) -> Tables:
    """Into another family. The other leg of a Y-shuttle goes along, since the two share their trains."""
    connections = table_in(tables, CONNECTIONS)
    services = table_in(tables, SERVICES)
    runs_on = dict(zip(services["service"], services["connection"], strict=True))
    coupled = zip(services["connection"], services["coupled_to"], strict=True)
    sharing: nx.Graph[str] = nx.Graph((own, runs_on[other]) for own, other in coupled if other and other in runs_on)
    listed = list(names)
    sharing.add_nodes_from(listed)
    moving = {member for name in listed for member in nx.node_connected_component(sharing, name)}
    return {
        CONNECTIONS.name: connections.put(np.flatnonzero(among(connections["connection"], moving)), {"family": family})
    }
