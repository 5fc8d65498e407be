"""The cycle as a row per vessel. Its time runs from the start of day 1."""

from collections.abc import Iterator

import numpy as np

from hinterland.planners.barges import schedule
from hinterland.planners.barges.breaches import Breaches
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import HOURS_PER_DAY
from hinterland.planners.barges.roundtrip import HANDLING, MOORING, SAILING, Step
from hinterland_desktop import formats
from hinterland_desktop.charts.flags import FLAG_ENTRIES
from hinterland_desktop.charts.gantt import Bars
from hinterland_desktop.charts.legend import Entry
from hinterland_desktop.charts.time_axis import DAY, HOUR, DayNumberAxis, Period
from hinterland_desktop.planners.barges.commands import ASHORE
from hinterland_desktop.theme import theme, wash

_PAID = HANDLING + 1
"""One more activity beside those of a roundtrip's steps."""
_WORDS = {SAILING: "sailing", MOORING: "mooring", HANDLING: "handling", _PAID: "paid for, and left"}
_SHORTEST_BAR_H = 1
"""So that a roundtrip without calls can still be seen and selected."""


class CycleAxis(DayNumberAxis):
    def months(self, first: float, last: float) -> Iterator[Period]:
        """A week of the cycle has only working days, so the calendar's weeks of seven would mislead."""
        yield Period(first, last, ["Days of the cycle"])


def legend() -> list[Entry]:
    return [*zip(_colours(), _WORDS.values(), strict=True), *FLAG_ENTRIES]


def _colours() -> list[str]:
    """Per activity."""
    colours = theme.colours
    return [colours.series.blue, colours.muted, colours.series.orange, wash(colours.series.green, 0.35).name()]


def vessels_shown(plan: Plan) -> list[int]:
    """Those that sail, or all if another may join them."""
    sailing = list(dict.fromkeys(service.vessel for service in plan.services))
    problem = plan.problem
    if len(sailing) >= problem.max_vessels:
        return sailing
    return sailing + [vessel for vessel in range(len(problem.vessels)) if vessel not in sailing]


def vessel_bars(plan: Plan, breaches: Breaches) -> Bars:
    """An item is a roundtrip's place among them all."""
    problem = plan.problem
    trips = list(plan.roundtrips.values())
    vessels = vessels_shown(plan)
    bars = []
    cycle = problem.cycle.days * DAY
    for number, trip in enumerate(trips):
        row = vessels.index(trip.service.vessel)
        paid = Step(_PAID, trip.home, trip.hours, max(HOURS_PER_DAY * trip.days, _SHORTEST_BAR_H))
        for step in (*trip.steps(), paid):
            start = (trip.day * DAY + HOUR * step.start_h) % cycle
            end = start + HOUR * (step.end_h - step.start_h)
            # What runs past the end of the cycle goes on at its beginning.
            for first, last in ((start, min(end, cycle)), (0, end - cycle)):
                if last > first:
                    bars.append((row, first, last, number, step.activity))

    def tip(number: int) -> str:
        trip = trips[number]
        words = f"{trip.name} starts on {schedule.clock(trip, 0)}\n{formats.number(trip.hours, 1)} h"
        if problem.whole_days:
            words += f", {formats.number(trip.hours_left, 1)} h before another charter day"
        return "\n".join([words, *breaches.roundtrips[trip.name]])

    rows, starts, ends, items, colours = np.array(bars).reshape(-1, 5).T
    return Bars(
        [*problem.vessels.names[vessels], ASHORE],
        rows.astype(np.int64),
        starts,
        ends,
        items.astype(np.int64),
        colours.astype(np.int64),
        _colours(),
        lambda number: f"{trips[number].name}  {schedule.clock(trips[number], 0)}",
        tip,
        moments=[(np.array([0, cycle]), False)],
        unlabelled=(MOORING,),
        locked=[number for number, trip in enumerate(trips) if plan.is_locked(trip)],
        broken=[number for number, trip in enumerate(trips) if breaches.roundtrips[trip.name]],
    )
