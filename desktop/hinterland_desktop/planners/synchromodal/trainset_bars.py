"""One delay scenario as a row per trainset."""

from collections.abc import Iterable, Iterator

import numpy as np

from hinterland.planners.synchromodal.breaches import broken_trips
from hinterland.planners.synchromodal.fallback import trip_change
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.running_late import reported_lateness
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Ints
from hinterland_desktop import formats
from hinterland_desktop.charts.flags import FLAG_ENTRIES
from hinterland_desktop.charts.gantt import BarFilter, Bars
from hinterland_desktop.charts.legend import Entry
from hinterland_desktop.theme import theme, wash

OUT, CHANGED, DELAY, BACK, CANCELLED, IDLE = range(6)
"""The kinds of bar."""


def legend() -> list[Entry]:
    return [*_colours_and_words().values(), (None, "▴ other slots"), *FLAG_ENTRIES]


def _colours_and_words() -> dict[int, tuple[str, str]]:
    colours = theme.colours
    return {
        OUT: (colours.series.blue, "way out"),
        CHANGED: (colours.series.yellow, "not as in the base"),
        DELAY: (colours.series.coral, "delay"),
        BACK: (wash(colours.series.blue, 0.3).name(), "way back"),
        CANCELLED: (colours.error, "cancelled"),
        IDLE: (colours.line, "not run"),
    }


def trainset_bars(plan: Plan, scenario: int, hub: int) -> Bars:
    """The owned trainsets come first, then the hired ones, and then rows for the trips that do not run."""
    problem = plan.problem
    is_own = problem.hub == hub
    leaves = plan.departure[scenario]
    owned = int(problem.owned[hub])
    trainsets = _pack_into_rows(leaves, plan.ready[scenario], rows_of(is_own & plan.runs[scenario]))
    while len(trainsets) < min(owned + plan.hired[hub], is_own.sum()):
        trainsets.append([])
    idle_rows = _pack_into_rows(leaves, leaves + problem.travel, rows_of(is_own & ~plan.runs[scenario]))

    owned_rows = min(owned, len(trainsets))
    rows_by_kind = [
        [f"Trainset {number + 1}" for number in range(owned_rows)],
        [f"Hired {number + 1}" for number in range(len(trainsets) - owned_rows)],
        ["Not running"] * len(idle_rows),
    ]
    has_hired = len(trainsets) > owned_rows
    shade_by_kind = [0, 1, 0 if has_hired else 1]  # Neighbouring kinds of row are shaded differently.

    broken = broken_trips(plan, scenario)
    bars = []
    ticks = []
    for row, trips in enumerate(trainsets + idle_rows):
        for trip in trips:
            ticks += [(row, time) for time in problem.slots_of(trip).tolist() if time != leaves[trip]]
            bars += [(row, start, end, trip, kind) for start, end, kind in _stretches(plan, scenario, trip)]
    bar_row, start, end, item, kind = np.array(bars, dtype=np.int64).reshape(-1, 5).T
    return Bars(
        rows=[name for names in rows_by_kind for name in names],
        row=bar_row,
        start=start,
        end=end,
        item=item,
        colour=kind,
        colours=[colour for colour, _ in _colours_and_words().values()],
        text=lambda trip: str(problem.trips.names[trip]),
        tip=lambda trip: _tip(plan, scenario, trip, broken.get(trip, "")),
        group=np.repeat(shade_by_kind, [len(names) for names in rows_by_kind]),
        ticks=np.reshape(ticks, (-1, 2)),
        unlabelled=(DELAY, BACK),
        locked=np.flatnonzero(plan.departures.is_locked[scenario]),
        broken=sorted(broken),
        now=problem.now,
        filters=[BarFilter("All terminals", problem.lines.table["destination"][problem.line[item]])],
    )


def _pack_into_rows(starts: Ints, ends: Ints, trips: Iterable[int]) -> list[list[int]]:
    """Each trip takes the first row that is free, so the last rows are used only when they must be."""
    rows: list[list[int]] = []
    for trip in sorted(trips, key=lambda trip: starts[trip]):
        for row in rows:
            if ends[row[-1]] <= starts[trip]:
                row.append(trip)
                break
        else:
            rows.append([trip])
    return rows


def _stretches(plan: Plan, scenario: int, trip: int) -> Iterator[tuple[int, int, int]]:
    """The start, end and kind of each of a trip's bars. The way out has one even if it takes no time."""
    leaves = plan.departure[scenario, trip]
    due_there = leaves + plan.problem.travel[trip]
    if not plan.runs[scenario, trip]:
        yield leaves, due_there, CANCELLED if plan.runs[0, trip] else IDLE
        return
    is_changed = plan.decisions.slot[scenario, trip] != plan.decisions.slot[0, trip]
    yield leaves, due_there, CHANGED if is_changed else OUT
    arrives = plan.arrival[scenario, trip]
    due_back = arrives + plan.problem.back[trip]
    ready = plan.ready[scenario, trip]
    for start, end, kind in ((due_there, arrives, DELAY), (arrives, due_back, BACK), (due_back, ready, DELAY)):
        if end > start:
            yield start, end, kind


def _tip(plan: Plan, scenario: int, trip: int, broken_rule: str) -> str:
    problem = plan.problem
    lines = [
        problem.trips.names[trip],
        trip_change(plan, scenario, trip).capitalize(),
        reported_lateness(problem, trip),
    ]
    if plan.runs[scenario, trip]:
        lines += [
            f"{'Left' if plan.has_left[trip] else 'Leaves'} {formats.brief_moment(plan.departure[scenario, trip])}",
            f"Arrives {formats.brief_moment(plan.arrival[scenario, trip])}",
            f"Ready again {formats.brief_moment(plan.ready[scenario, trip])}",
            f"{plan.load[scenario, trip]} of {problem.capacity[trip]} TEU",
        ]
    return "\n".join(line for line in (*lines, broken_rule) if line)
