"""What can be wrong with the input beyond what its declarations say."""

from collections.abc import Iterator

import numpy as np

from hinterland import limits
from hinterland.errors import Fault, did_you_mean, quote
from hinterland.planners.drayage.roads import distances
from hinterland.planners.drayage.tables import DELIVERY, EXPORT, IMPORT, PICKUP
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import among
from hinterland.tables.table import Table, Tables

_MOST_HINTS = 20
"""Looking for a similar name is slow, and nobody reads more."""


def input_faults(tables: Tables) -> Iterator[Fault]:
    jobs = tables["jobs"]
    limits.DRAYAGE_TERMINALS.check(len(tables["drayage_terminals"]), "The input")
    limits.DRAYAGE_DEPOTS.check(len(tables["truck_depots"]), "The input")
    limits.DRAYAGE_PLACES.check(len(jobs) + len(tables["drayage_terminals"]) + len(tables["truck_depots"]), "The input")
    for row in rows_of(among(jobs["kind"], (IMPORT, EXPORT)) & (jobs["terminal"] == "")):
        yield jobs.fault(row, "terminal", f"is empty; expected the terminal of this {jobs['kind'][row]}")
    for row in rows_of(among(jobs["kind"], (DELIVERY, PICKUP)) & (jobs["terminal"] != "")):
        expected = "expected it empty, since the plan chooses the terminal of an empty container"
        yield jobs.fault(row, "terminal", f"found {quote(jobs['terminal'][row])}; {expected}")
    yield from _overlaps(tables["speed_profile"])
    yield from _unknown_distances(tables)


def _overlaps(profile: Table) -> Iterator[Fault]:
    longest: int | None = None  # Of the periods so far, the row of the one that ends last.
    for row in sorted(rows_of(profile["end"] > profile["start"]), key=profile["start"].__getitem__):
        if longest is not None and profile["start"][row] < profile["end"][longest]:
            other = profile.row_number(longest)
            yield profile.fault(row, "start", f"lies in the period of row {other}; expected that one's end, or later")
        if longest is None or profile["end"][row] > profile["end"][longest]:
            longest = row


def _unknown_distances(tables: Tables) -> Iterator[Fault]:
    """One fault per place without coordinates, in the first cell that names it. No truck drives depot to depot."""
    cells: dict[str, tuple[Table, int, str]] = {}
    for name, column in (("drayage_terminals", "terminal"), ("jobs", "customer")):
        for row, place in enumerate(tables[name][column].tolist()):
            cells.setdefault(place, (tables[name], row, column))
    cells.pop("", None)
    visited = len(cells)
    depots = tables["truck_depots"]
    locations = tables["locations"]
    roads = tables["road_distances"]
    for row in range(len(depots)):
        column = "location" if depots["location"][row] else "depot"
        if depots[column][row]:
            cells.setdefault(depots[column][row], (depots, row, column))
    located = set(locations["location"][~np.isnan(locations["latitude"] + locations["longitude"])].tolist())
    if located >= cells.keys():
        return
    places = list(cells)
    km, _ = distances(places, locations, roads, detour_factor=1, speed_kmh=1)
    unknown = np.isnan(km)
    unknown[visited:, visited:] = False
    blamed = 0
    for number in np.argsort(-unknown.sum(axis=1)).tolist():  # The place that lacks the most comes first.
        place = places[number]
        if place in located or not unknown[number].any():
            continue
        table, row, column = cells[place]
        hint = did_you_mean(place, located) if blamed < _MOST_HINTS else ""
        blamed += 1
        other = places[unknown[number].argmax()]
        unknown[:, number] = False  # The other end of its pairs is not blamed too.
        expected = f"expected them in {locations.spec.label}, or its distance to {quote(other)} in {roads.spec.label}"
        yield table.fault(row, column, f"{quote(place)} has no coordinates{hint}; {expected}")
