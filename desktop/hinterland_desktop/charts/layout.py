"""Where to draw the places of a network: at their coordinates or, if none has any, in a sketch."""

from collections.abc import Mapping
from functools import lru_cache

import networkx as nx
import numpy as np

from hinterland.tables.table import Table
from hinterland_desktop.charts.basemap import northing

Point = tuple[float, float]

_MIDDLE_OF_EUROPE = (9.0, 57.0)
_SPREAD = 6.0
_HUB = object()


def located(locations: Table) -> dict[str, Point]:
    known = locations.take((np.abs(locations["latitude"]) <= 90) & (np.abs(locations["longitude"]) <= 180))
    points = zip(known["longitude"].tolist(), northing(known["latitude"]).tolist(), strict=True)
    return dict(zip(known["location"].tolist(), points, strict=True))


@lru_cache(maxsize=8)
def sketched(names: tuple[str, ...], links: tuple[tuple[str, str], ...]) -> Mapping[str, Point]:
    """Made-up positions for a network without any coordinates: each place settles near its neighbours."""
    graph: nx.Graph[object] = nx.empty_graph(sorted(names))
    graph.add_edges_from(link for link in links if all(end in graph for end in link))
    # A weak tie to one hidden hub keeps the parts of a network from flying apart.
    graph.add_edges_from(((_HUB, name) for name in names), weight=0.15)
    start = {_HUB: np.zeros(2)}
    settled = nx.spring_layout(graph, pos=start, fixed=[_HUB], iterations=150, seed=0, k=1.2 / len(graph) ** 0.5)
    return {name: tuple((_MIDDLE_OF_EUROPE + _SPREAD * settled[name]).tolist()) for name in names}
