"""Which trainset runs which service: the fewest that cover the timetable without an empty run."""

import heapq
from collections import defaultdict
from dataclasses import dataclass

import networkx as nx
import numpy as np

from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.tables import MAIN, THROUGH
from hinterland.tables.arrays import Ints


@dataclass(frozen=True)
class Rotation:
    trainset: Ints
    """[service, portion]: the number of the trainset within its family, from 0; -1 if it does not run."""
    needed: Ints
    """[family, portion]"""


def rotation(problem: Problem) -> Rotation:
    """The main portion runs every short leg; the through portion the long legs and the lone short ones."""
    services = problem.services
    trainset = np.full((len(services), 2), -1)
    needed = np.zeros((len(problem.families), 2), dtype=np.int64)
    by_time = np.lexsort((services.arrival, services.departure))
    for family in range(len(problem.families)):
        own = by_time[services.family[by_time] == family]
        for portion in (MAIN, THROUGH) if problem.has_long_leg[family] else (MAIN,):
            runs = own[services.loads_on[own, portion]]
            links = _links(problem, runs, problem.families.turnaround_min[family])
            # Nodes were added by departure, so the trainsets come in the order of their first runs.
            for chain in nx.connected_components(links):
                trainset[list(chain), portion] = needed[family, portion]
                needed[family, portion] += 1
    return Rotation(trainset, needed)


def _links(problem: Problem, runs: Ints, turnaround_min: float) -> "nx.Graph[int]":
    """Join each run to the one whose trainset it takes over.

    Trainsets that wait at a terminal are alike, and one that is ready stays ready. So giving each
    departure the one that has waited longest makes the most links, and needs the fewest trainsets.
    """
    services, connections = problem.services, problem.connections
    links: nx.Graph[int] = nx.empty_graph(runs.tolist())
    waiting: dict[str, list[tuple[float, int]]] = defaultdict(list)
    for run in runs.tolist():
        connection = services.connection[run]
        here = waiting[connections.origin[connection]]
        if here and here[0][0] <= services.departure[run]:
            links.add_edge(heapq.heappop(here)[1], run)
        heapq.heappush(waiting[connections.destination[connection]], (services.arrival[run] + turnaround_min, run))
    return links
