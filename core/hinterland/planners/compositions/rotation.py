"""Which trainset runs which service: the fewest that cover the timetable without an empty run."""

import heapq
from collections import defaultdict
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import networkx as nx
import numpy as np

from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.tables import CONNECTIONS, FAMILIES, MAIN, SERVICES, THROUGH
from hinterland.tables.arrays import Ints, Texts
from hinterland.tables.named import Named
from hinterland.tables.table import Tables, table_in


@dataclass(frozen=True)
class Rotation:
    trainset: Ints
    """[service, portion]: the number of the trainset within its family, from 0; -1 if it does not run."""
    needed: Ints
    """[family, portion]"""


@dataclass(frozen=True)
class _Timetable:
    """Per service. Times are minutes."""

    origin: Texts
    destination: Texts
    departure: Ints
    arrival: Ints


_rotations: WeakKeyDictionary[Problem, Rotation] = WeakKeyDictionary()


def rotation(problem: Problem) -> Rotation:
    """The main portion runs every short leg; the through portion the long legs and the lone short ones.

    It follows the timetable, so that a delay or a cancellation gives no trainset another number.
    """
    if problem not in _rotations:
        _rotations[problem] = _rotation(problem)
    return _rotations[problem]


def _rotation(problem: Problem) -> Rotation:
    services = problem.services
    connections = problem.connections
    ends = connections.origin[services.connection], connections.destination[services.connection]
    timetable = _Timetable(*ends, services.departure - services.delay_min, services.arrival - services.delay_min)
    trainset = np.full((len(services), 2), -1)
    needed = np.zeros((len(problem.families), 2), dtype=np.int64)
    by_time = np.lexsort((timetable.arrival, timetable.departure))
    for family in range(len(problem.families)):
        own = by_time[services.family[by_time] == family]
        for portion in (MAIN, THROUGH) if problem.has_long_leg[family] else (MAIN,):
            runs = own[services.loads_on[own, portion]]
            links = _links(timetable, runs, problem.families.turnaround_min[family])
            # Nodes were added by departure, so the trainsets come in the order of their first runs.
            for chain in nx.connected_components(links):
                trainset[list(chain), portion] = needed[family, portion]
                needed[family, portion] += 1
    return Rotation(trainset, needed)


def trainsets_needed(tables: Tables) -> dict[str, int]:
    """By family, for its short legs. The tables may have faults; a service that has one is passed over."""
    families, connections, services = (table_in(tables, spec) for spec in (FAMILIES, CONNECTIONS, SERVICES))
    connection = Named(connections).find(services["connection"])
    is_sound = (connection >= 0) & (services["departure"] <= services["arrival"])
    services = services.take(is_sound)
    connection = connection[is_sound]
    times = (services[column].astype(np.int64) for column in ("departure", "arrival"))
    timetable = _Timetable(connections["origin"][connection], connections["destination"][connection], *times)
    by_time = np.lexsort((timetable.arrival, timetable.departure))
    by_time = by_time[connections["leg"][connection[by_time]] == "short"]
    family = connections["family"][connection[by_time]]
    return {
        name: nx.number_connected_components(_links(timetable, by_time[family == name], turnaround_min))
        for name, turnaround_min in zip(families["family"], families["turnaround_min"], strict=True)
    }


def _links(timetable: _Timetable, runs: Ints, turnaround_min: float) -> "nx.Graph[int]":
    """Join each run to the one whose trainset it takes over.

    Trainsets that wait at a terminal are alike, and one that is ready stays ready. So giving each
    departure the one that has waited longest makes the most links, and needs the fewest trainsets.
    """
    links: nx.Graph[int] = nx.empty_graph(runs.tolist())
    waiting: dict[str, list[tuple[float, int]]] = defaultdict(list)
    for run in runs.tolist():
        here = waiting[timetable.origin[run]]
        if here and here[0][0] <= timetable.departure[run]:
            links.add_edge(heapq.heappop(here)[1], run)
        heapq.heappush(waiting[timetable.destination[run]], (timetable.arrival[run] + turnaround_min, run))
    return links
