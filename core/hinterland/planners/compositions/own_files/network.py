"""The connections and families that a timetable and bookings imply."""

from collections import Counter
from collections.abc import Iterator, Mapping

import networkx as nx
import numpy as np

from hinterland.errors import quote
from hinterland.exchange.guessing import common_fields as common
from hinterland.exchange.guessing import shapes
from hinterland.exchange.guessing.draft import Assume, Draft, Row, has, with_column
from hinterland.exchange.guessing.layout import Field, Layout
from hinterland.exchange.guessing.locations import imply_locations
from hinterland.planners.compositions.edits.network import USUAL_FAMILY, USUAL_LIMIT
from hinterland.planners.compositions.rotation import trainsets_needed
from hinterland.planners.compositions.tables import CONNECTIONS, FAMILIES, SERVICES
from hinterland.tables.arrays import among
from hinterland.tables.editing import fresh_name
from hinterland.tables.shared import LOCATIONS
from hinterland.tables.table import Table

WITHOUT_TRAINS = "No train"
"""The family of connections that only bookings name."""

MAX_LENGTH = Field("max length | ~length", "max total train trainset hauled wagon", typical=(50, 2000))
MAX_WEIGHT = Field(
    "max weight | max gross | max cargo | max loading | hauled | ~weight | ~gross",
    "max gross train loading cargo",
    typical=(100_000, 10_000_000),
)

_LIMITS = ("max_length_m", "max_weight_kg")
_LONGEST_ROUND = 4
"""In connections. In a dense network, longer rounds turn up by chance."""

Ends = tuple[str, str]


def with_connections(rows: Table, draft: Draft, *, are_bookings: bool) -> Table:
    """The rows with the connection that their ends stand for. Those that the project lacks are created."""
    connections = draft.table(CONNECTIONS)
    names = connections["connection"].tolist()
    rows = shapes.with_ends_from(rows, "connection", names)
    if not has(rows, "origin", "destination"):
        return rows
    if are_bookings and len(draft.table(SERVICES)):
        terminals = {*connections["origin"], *connections["destination"]}
        rows = draft.values.names(rows, ("origin", "destination"), LOCATIONS.name, terminals, loosely=True)
    runs = Counter(draft.table(SERVICES)["connection"].tolist())
    ends = dict(zip(names, zip(connections["origin"], connections["destination"], strict=True), strict=True))
    by_ends = {ends[name]: name for name in sorted(names, key=runs.__getitem__)}  # Of several, the busiest.
    # Their own name for a connection is kept, unless it stands for several, as a line's does for both its ways.
    pairs_of = Counter(
        name for name, _, _ in set(zip(rows["connection"], rows["origin"], rows["destination"], strict=True)) if name
    )
    new: list[Row] = []
    found = []
    for given, origin, destination in zip(
        *(rows[column].tolist() for column in ("connection", "origin", "destination")), strict=True
    ):
        if not origin or not destination or ends.get(given) == (origin, destination):
            found.append(given)
            continue
        if (origin, destination) not in by_ends:
            name = fresh_name(given if pairs_of[given] == 1 else f"{origin}-{destination}", ends)
            by_ends[origin, destination] = name
            ends[name] = origin, destination
            family = Assume(WITHOUT_TRAINS, "no train runs there")
            new.append({"connection": name, "family": family, "origin": origin, "destination": destination})
        found.append(by_ends[origin, destination])
    draft.imply(CONNECTIONS, new, "from origins and destinations")
    imply_locations(draft, [*rows["origin"], *rows["destination"]])
    return with_column(rows, "connection", found)


def take_limits(services: Table, draft: Draft) -> None:
    """Give each connection of these services its family, and each family the limits of its trains.

    A family's trainsets are alike, so they must fit its shortest train. Its weight limit is that of its heaviest,
    since each service keeps its own.
    """
    _assign_families(services, draft)
    connections = draft.table(CONNECTIONS)
    families = draft.table(FAMILIES)
    family_of = dict(zip(connections["connection"], connections["family"], strict=True))
    family = np.array([family_of.get(name, "") for name in services["connection"].tolist()], dtype=object)
    assumed = draft.assumed_cells(FAMILIES)
    rows: list[Row] = []
    for name in filter(None, dict.fromkeys(family.tolist())):
        lengths, weights = (services[limit][(family == name) & (services[limit] > 0)] for limit in _LIMITS)
        rows.append(
            {"family": name, "max_length_m": min(lengths, default=None), "max_weight_kg": max(weights, default=None)}
        )
        if len(set(lengths)) > 1:
            draft.notes.append(
                f"The trains of {quote(name)} differ in length. All its trainsets fit the shortest, {min(lengths):g} m."
            )
        for length_m in families["max_length_m"][families.where(family=name)]:
            if len(lengths) and min(lengths) < length_m and (name, "max_length_m") not in assumed:
                draft.imply(FAMILIES, [{"family": name, "max_length_m": min(lengths)}], "", overrule=True)
                draft.notes.append(
                    f"{quote(name)} is shortened from {length_m:g} m to the timetable's {min(lengths):g} m."
                )
    draft.imply(FAMILIES, rows, "of connections that trains run round")


def _assign_families(services: Table, draft: Draft) -> None:
    connections = draft.table(CONNECTIONS)
    is_open = (connections["family"] == WITHOUT_TRAINS) & among(connections["connection"], services["connection"])
    waiting = set(connections["connection"][is_open].tolist())
    said = dict(zip(services["connection"].tolist(), services["family"].tolist(), strict=True))
    rows: list[Row] = [{"connection": name, "family": said[name]} for name in sorted(waiting) if said[name]]
    ends = dict(
        zip(connections["connection"], zip(connections["origin"], connections["destination"], strict=True), strict=True)
    )
    running = {
        ends[name]: family for name, family in zip(ends, connections["family"], strict=True) if family != WITHOUT_TRAINS
    }
    runs = Counter(ends[name] for name in services["connection"].tolist() if name in waiting and not said[name])
    family_of = {pair: running[pair[::-1]] for pair in runs if pair[::-1] in running}
    taken = set(draft.table(FAMILIES)["family"].tolist())
    for terminals, legs in _rounds({pair: count for pair, count in runs.items() if pair not in family_of}):
        name = fresh_name(" – ".join(terminals), taken)
        taken.add(name)
        family_of |= dict.fromkeys(legs, name)
    reason = "the same trainsets are taken to run out and back"
    rows += [
        {"connection": name, "family": Assume(family_of[ends[name]], reason)}
        for name in sorted(waiting)
        if not said[name]
    ]
    draft.imply(CONNECTIONS, rows, "")


def _rounds(runs: Mapping[Ends, int]) -> Iterator[tuple[list[str], list[Ends]]]:
    """The terminals and the legs of each round trip, the shortest first; and then each leg that is part of none."""
    graph: nx.DiGraph[str] = nx.DiGraph(list(runs))
    order = {pair: place for place, pair in enumerate(runs)}
    for length in range(1, _LONGEST_ROUND + 1):
        cycles = [list(nx.utils.pairwise(cycle, cyclic=True)) for cycle in nx.simple_cycles(graph, length)]
        for legs in sorted(cycles, key=lambda legs: sorted(order[leg] for leg in legs)):
            if all(graph.has_edge(*leg) for leg in legs):
                graph.remove_edges_from(legs)
                first = legs.index(min(legs, key=order.__getitem__))
                yield [origin for origin, _ in legs[first:] + legs[:first]], legs
    for leg in graph.edges:
        yield list(leg), [leg]


def complete(draft: Draft) -> None:
    """Every family that a connection names, with usual limits where it has none, and with enough trainsets."""
    names = dict.fromkeys(filter(None, draft.table(CONNECTIONS)["family"].tolist()))
    usual = {limit: Assume(USUAL_FAMILY[limit], USUAL_LIMIT) for limit in _LIMITS}
    draft.imply(FAMILIES, ({"family": name, **usual} for name in names), "for connections that no train runs on")
    needed = trainsets_needed(draft.tables)
    reason = "the fewest that run the timetable"
    draft.imply(FAMILIES, ({"family": name, "trainsets": Assume(count, reason)} for name, count in needed.items()), "")
    families = draft.table(FAMILIES)
    idle = families.where(family=WITHOUT_TRAINS)
    if WITHOUT_TRAINS not in names and len(idle):
        draft.tables[FAMILIES.name] = families.without(idle)


def _reshape_families(rows: Table, draft: Draft) -> Table:
    for column, value in USUAL_FAMILY.items():
        if not has(rows, column):
            rows = draft.fill(rows, column, value, USUAL_LIMIT)
    return rows


def _reshape_connections(rows: Table, draft: Draft) -> Table:
    if not has(rows, "connection"):
        rows = with_column(rows, "connection", rows["origin"] + "-" + rows["destination"])
    if not has(rows, "family"):
        return draft.fill(rows, "family", WITHOUT_TRAINS, "no train runs there")
    draft.imply(FAMILIES, ({"family": name} for name in dict.fromkeys(rows["family"]) if name), "connections name them")
    return rows


FAMILIES_LAYOUT = Layout(
    FAMILIES,
    called="family",
    about="family",
    fields={
        "family": Field("family"),
        "trainsets": Field("trainset"),
        "max_length_m": MAX_LENGTH,
        "max_weight_kg": MAX_WEIGHT,
        "turnaround_min": Field("turnaround", "least", typical=(20, 3000)),
    },
    needs=("family", "trainsets | max_length_m | max_weight_kg"),
    reshape=_reshape_families,
)
CONNECTIONS_LAYOUT = Layout(
    CONNECTIONS,
    called="route",
    about="route",
    fields={
        "connection": Field("route | ~name"),
        "family": Field("family"),
        "origin": common.ORIGIN,
        "destination": common.DESTINATION,
    },
    needs=("origin", "destination", "connection | family"),
    reshape=_reshape_connections,
)
