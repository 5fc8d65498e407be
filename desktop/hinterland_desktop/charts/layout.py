"""Where to draw the places of a network when some or all have no coordinates."""

from collections.abc import Mapping, Sequence

import networkx as nx
import numpy as np

from hinterland.tables.arrays import Array
from hinterland.tables.table import Table
from hinterland_desktop.charts.basemap import northing

Point = tuple[float, float]

_MIDDLE_OF_EUROPE = (9.0, 57.0)
_SPREAD = 6.0


def located(locations: Table) -> dict[str, Point]:
    known = locations.take((np.abs(locations["latitude"]) <= 90) & (np.abs(locations["longitude"]) <= 180))
    points = zip(known["longitude"].tolist(), northing(known["latitude"]).tolist(), strict=True)
    return dict(zip(known["location"].tolist(), points, strict=True))


def laid_out(names: Sequence[str], links: Sequence[tuple[str, str]], known: Mapping[str, Point]) -> dict[str, Point]:
    """Known places stay where they are, and the others settle near their neighbours."""
    fixed = {name: known[name] for name in names if name in known}
    if len(fixed) == len(names):
        return fixed
    graph: nx.Graph[object] = nx.empty_graph(sorted(names))
    graph.add_edges_from(link for link in links if all(end in graph for end in link))
    centre = np.mean(list(fixed.values()), axis=0) if fixed else np.array(_MIDDLE_OF_EUROPE)
    spread = max(np.ptp(list(fixed.values()), axis=0).max() / 2, 2.0) if fixed else _SPREAD
    # A weak tie to one hidden hub keeps the parts of a network from flying apart.
    graph.add_edges_from(((0, name) for name in names), weight=0.15)
    start: dict[object, Array] = {name: (np.array(point) - centre) / spread for name, point in fixed.items()}
    start[0] = np.zeros(2)
    settled = nx.spring_layout(graph, pos=start, fixed=list(start), iterations=150, seed=0, k=1.2 / len(graph) ** 0.5)
    return {name: tuple((centre + spread * settled[name]).tolist()) for name in names}
