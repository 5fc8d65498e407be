"""The cycle as a row per vessel. Its time runs from the start of day 1."""

import numpy as np

from hinterland.planners.barges import report
from hinterland.planners.barges.plan import Plan
from hinterland_desktop import formats
from hinterland_desktop.charts.gantt import Bars
from hinterland_desktop.charts.time_axis import DAY, HOUR, TimeAxis
from hinterland_desktop.planners.barges.commands import ASHORE
from hinterland_desktop.theme import theme, wash

_WORDS = ("sailing", "mooring", "handling", "paid for, and left")
_PAID = 3


class CycleAxis(TimeAxis):
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [
            f"{int(v % DAY // HOUR):02}:{int(v % HOUR):02}" if v % DAY else f"Day {int(v // DAY) + 1}" for v in values
        ]


def legend() -> list[tuple[str | None, str]]:
    return list(zip(_colours(), _WORDS, strict=True))


def _colours() -> list[str]:
    colours = theme.colours
    return [colours.series[0], colours.muted, colours.series[1], wash(colours.series[2], 0.35).name()]


def vessels_shown(plan: Plan) -> list[int]:
    """Those that sail, or all if another may join them."""
    sailing = list(dict.fromkeys(service.vessel for service in plan.services))
    problem = plan.problem
    return (
        list(dict.fromkeys([*sailing, *range(len(problem.vessels))])) if len(sailing) < problem.max_vessels else sailing
    )


def vessel_bars(plan: Plan) -> Bars:
    """An item is a roundtrip's place among them all."""
    problem = plan.problem
    trips = list(plan.roundtrips.values())
    vessels = vessels_shown(plan)
    bars = []
    cycle = problem.cycle.days * DAY
    for number, trip in enumerate(trips):
        steps = [
            *((step.activity, step.start_h, step.end_h) for step in trip.steps()),
            (_PAID, trip.hours, max(24 * trip.days, 1)),
        ]
        for activity, start_h, end_h in steps:
            start = (trip.day * DAY + HOUR * start_h) % cycle
            end = start + HOUR * (end_h - start_h)
            parts = ((start, min(end, cycle)), (0, end - cycle))  # The cycle wraps round.
            bars += [
                (vessels.index(trip.service.vessel), first, last, number, activity)
                for first, last in parts
                if last > first
            ]

    def tip(number: int) -> str:
        trip = trips[number]
        left = f", {formats.number(24 * trip.days - trip.hours, 1)} h before another charter day" * problem.whole_days
        return f"{trip.name} leaves on {report.clock(trip, 0)}\n{formats.number(trip.hours, 1)} h{left}"

    rows, starts, ends, items, colours = np.array(bars).reshape(-1, 5).T
    return Bars(
        [*problem.vessels.names[vessels], ASHORE],
        rows.astype(np.int64),
        starts,
        ends,
        items.astype(np.int64),
        colours.astype(np.int64),
        _colours(),
        lambda number: trips[number].name,
        tip,
        moments=[(np.array([0, cycle]), False)],
        unlabelled=(1,),
    )
