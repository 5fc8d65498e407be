"""The services of a plan as Gantt bars."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hinterland.planners.compositions.measures import fill
from hinterland.planners.compositions.notes import idle_wagon_counts, service_notes
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.rotation import rotation
from hinterland.planners.compositions.tables import THROUGH
from hinterland.tables.arrays import Bools, Ints
from hinterland_desktop import formats
from hinterland_desktop.charts.flags import FLAG_ENTRIES
from hinterland_desktop.charts.gantt import BarFilter, Bars, RowFilter
from hinterland_desktop.charts.legend import Entry
from hinterland_desktop.theme import theme

FILL_STEPS = (0.5, 0.7, 0.85, 0.95)
_NEARLY_FULL = 0.99
_DATE_IN_NAME = re.compile(r" (?=\d{4}-\d\d-\d\d)")
"""A train number that runs on several days is followed by the date in the name of each service."""


@dataclass(frozen=True)
class Rows:
    """Where each bar goes. That depends on the timetable alone."""

    names: list[str]
    family: Ints
    """Per row."""
    service: Ints
    row: Ints
    """Per bar."""


def rows_by_trainset(problem: Problem) -> Rows:
    turns = rotation(problem)
    families = problem.families
    names = list[str]()
    family = list[int]()
    row_of = np.zeros((*turns.needed.shape, turns.needed.max(initial=0)), dtype=np.int64)
    # Each through portion stands under the trainset of its number, which it mostly runs with.
    for f, number, portion in np.argwhere(np.arange(row_of.shape[2])[:, None] < turns.needed[:, None, :]):
        lacking = " (lacking)" if number >= families.trainsets[f, portion] else ""
        row_of[f, portion, number] = len(names)
        names.append(f"{families.names[f]} {'through' if portion == THROUGH else 'set'} {number + 1}{lacking}")
        family.append(f)
    service, portion = np.nonzero(turns.trainset >= 0)
    row = row_of[problem.services.family[service], portion, turns.trainset[service, portion]]
    return Rows(names, np.array(family, dtype=np.int64), service, row)


def rows_by_connection(problem: Problem) -> Rows:
    """A connection has as many rows as it has trains under way at once."""
    services = problem.services
    connections = problem.connections
    names = list[str]()
    family = list[int]()
    row = np.zeros(len(services), dtype=np.int64)
    for c in np.argsort(connections.family, kind="stable"):
        own = np.flatnonzero(services.connection == c)
        free_from = [-1]
        for t in own[np.argsort(services.departure[own])]:
            lane = next((lane for lane, free in enumerate(free_from) if free <= services.departure[t]), len(free_from))
            if lane == len(free_from):
                free_from.append(services.arrival[t])
            else:
                free_from[lane] = services.arrival[t]
            row[t] = len(names) + lane
        names += [connections.names[c], *[""] * (len(free_from) - 1)]
        family += [connections.family[c]] * len(free_from)
    return Rows(names, np.array(family, dtype=np.int64), np.arange(len(services)), row)


def train_bars(plan: Plan, rows: Rows, broken: Mapping[int, str]) -> Bars:
    """`broken` has the words of a rule for each service that breaks one."""
    services = plan.problem.services
    connections = plan.problem.connections
    shares = fill(plan)
    notes = service_notes(plan)
    colours = list(theme.colours.scale)
    colour = np.searchsorted(FILL_STEPS, shares, side="right")
    for own_colour, _, is_hit in _exceptions(plan):
        colour[is_hit] = len(colours)
        colours.append(own_colour)
    connection = services.connection[rows.service]
    row_of = np.zeros(len(services), dtype=np.int64)
    row_of[rows.service[::-1]] = rows.row[::-1]
    long_legs = np.flatnonzero(services.short_leg >= 0)
    short_legs = services.short_leg[long_legs]
    # The two legs are one train from where the later starts.
    together = np.maximum(services.departure[long_legs], services.departure[short_legs])

    def tip(t: int) -> str:
        c = services.connection[t]
        note = f" ({notes[t]})" if notes[t] else ""
        aboard = int(np.sum(plan.loads.service == t))
        return (
            f"Service {services.names[t]}: {connections.origin[c]} – {connections.destination[c]}{note}\n"
            f"{formats.brief_moment(services.departure[t])} to {formats.brief_moment(services.arrival[t])}\n"
            f"{formats.counted(aboard, 'shipment')}, {fill_words(shares[t])} full, "
            f"{formats.tonnes(plan.train_weight_kg[t])} of {formats.tonnes(services.max_weight_kg[t])} t\n"
            f"{formats.with_local_times(broken.get(t, ''))}"
        ).strip()

    return Bars(
        rows.names,
        rows.row,
        services.departure[rows.service],
        services.arrival[rows.service],
        rows.service,
        colour[rows.service],
        colours,
        text=lambda t: (
            f"{train_number(services.names[t])}  {notes[t] or connections.destination[services.connection[t]]}"
        ),
        tip=tip,
        group=np.cumsum(np.diff(rows.family, prepend=rows.family[:1]) != 0),
        joins=np.column_stack([together, row_of[long_legs], row_of[short_legs], long_legs, short_legs]),
        locked=np.flatnonzero(services.is_closed),
        now=plan.problem.now,
        broken=list(broken),
        filters=[
            RowFilter("All families", plan.problem.families.names[rows.family]),
            BarFilter("All terminals", connections.origin[connection], connections.destination[connection]),
        ],
    )


def _exceptions(plan: Plan) -> list[tuple[str, str, Bools]]:
    """The colours that stand in place of the fill's, with their words and their services. A later one prevails."""
    services = plan.problem.services
    hues = theme.colours.series
    return [
        (hues.pink, "wagon out of order", idle_wagon_counts(plan) > 0),
        (hues.orange, "late", services.delay_min > 0),
        (hues.grey, "cancelled", services.is_cancelled),
    ]


def train_number(service: str) -> str:
    """The name without its date, which the chart's axis tells."""
    return _DATE_IN_NAME.split(service)[0]


def fill_words(share: float) -> str:
    """Only a train with no place left reads 100%."""
    return formats.share(share if np.isclose(share, 1) else min(share, _NEARLY_FULL), 0)


def fill_legend(plan: Plan) -> list[Entry]:
    """With the exceptions that occur in the plan."""
    exceptions = [(colour, meaning) for colour, meaning, is_hit in _exceptions(plan) if is_hit.any()]
    words = [f"<{formats.share(FILL_STEPS[0], 0)}", *(f"≥{formats.share(step, 0)}" for step in FILL_STEPS)]
    return [(None, "Fill"), *zip(theme.colours.scale, words, strict=True), *exceptions, *FLAG_ENTRIES]
