"""One delay scenario as a row per trainset."""

from collections.abc import Iterable

import numpy as np

from hinterland.planners.synchromodal import report
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Ints
from hinterland_desktop import formats
from hinterland_desktop.charts.gantt import Bars
from hinterland_desktop.theme import theme, wash

OUT, CHANGED, DELAY, BACK, CANCELLED, IDLE = range(6)
_WORDS = ("way out", "not as in the base", "delay", "way back", "cancelled", "not run")


def legend() -> list[tuple[str | None, str]]:
    return [*zip(_colours(), _WORDS, strict=True), (None, "▴ other slots   ▪ locked")]


def _colours() -> list[str]:
    colours = theme.colours
    return [
        colours.series[0],
        colours.series[4],
        colours.series[6],
        wash(colours.series[0], 0.3).name(),
        colours.error,
        colours.line,
    ]


def _lanes(starts: Ints, ends: Ints, trips: Iterable[int]) -> list[list[int]]:
    """Each trip takes the first lane that is free, so the last lanes are used only when they must be."""
    lanes: list[list[int]] = []
    for trip in sorted(trips, key=starts.__getitem__):
        if (free := next((lane for lane in lanes if ends[lane[-1]] <= starts[trip]), None)) is None:
            lanes.append(free := [])
        free.append(trip)
    return lanes


def trainset_bars(plan: Plan, scenario: int, hub: int) -> Bars:
    problem = plan.problem
    own = plan.problem.hub == hub
    leaves, arrives, ready, runs = (each[scenario] for each in (plan.departure, plan.arrival, plan.ready, plan.runs))
    unloaded = leaves + problem.travel
    owned = int(problem.owned[hub])
    is_changed = plan.decisions.slot[scenario] != plan.decisions.slot[0]
    lanes = _lanes(leaves, ready, rows_of(own & runs))
    lanes += [[] for _ in range(min(owned + plan.hired[hub], int(own.sum())) - len(lanes))]
    names = [f"Trainset {n + 1}" if n < owned else f"Hired {n + 1 - owned}" for n in range(len(lanes))]
    groups = [int(n >= owned) for n in range(len(lanes))]
    idle = _lanes(leaves, unloaded, rows_of(own & ~runs))
    names = names + ["Not running"] * len(idle)
    groups = groups + [int(not (groups and groups[-1]))] * len(idle)

    bars = []
    ticks = []
    for row, lane in enumerate(lanes + idle):
        for trip in lane:
            ticks += [(row, time) for time in problem.slots_of(trip).tolist() if time != leaves[trip]]
            if not runs[trip]:
                bars.append((row, leaves[trip], unloaded[trip], trip, CANCELLED if plan.runs[0, trip] else IDLE))
                continue
            times = leaves[trip], unloaded[trip], arrives[trip], arrives[trip] + problem.back[trip], ready[trip]
            parts = zip(times, times[1:], (CHANGED if is_changed[trip] else OUT, DELAY, BACK, DELAY), strict=False)
            bars += [(row, start, end, trip, colour) for start, end, colour in parts if end > start or colour < DELAY]

    def tip(trip: int) -> str:
        lines = [problem.trips.names[trip], report.trip_change(plan, scenario, trip).capitalize()]
        if runs[trip]:
            lines += [
                f"{words} {formats.brief_moment(times[trip])}"
                for words, times in (("Leaves", leaves), ("Arrives", arrives), ("Ready again", ready))
            ]
            lines.append(f"{plan.load[scenario, trip]} of {problem.capacity[trip]} TEU")
        return "\n".join(filter(None, lines))

    def text(trip: int) -> str:
        return f"{'▪ ' * bool(plan.departures.is_locked[scenario, trip])}{problem.trips.names[trip]}"

    rows, starts, ends, items, shades = np.array(bars, dtype=np.int64).reshape(-1, 5).T
    return Bars(
        names,
        rows,
        starts,
        ends,
        items,
        shades,
        _colours(),
        text,
        tip,
        np.array(groups),
        ticks=np.reshape(ticks, (-1, 2)),
        unlabelled=(DELAY, BACK),
    )
