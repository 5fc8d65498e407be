"""The cycle as a row per vessel. Its time runs from the start of day 1."""

import math
from collections.abc import Iterator

import numpy as np

from hinterland.planners.barges import schedule
from hinterland.planners.barges.breaches import Breaches
from hinterland.planners.barges.cycle import Cycle
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import HOURS_PER_DAY
from hinterland.planners.barges.roundtrip import HANDLING, MOORING, SAILING, Step
from hinterland_desktop import formats
from hinterland_desktop.charts.flags import FLAG_ENTRIES
from hinterland_desktop.charts.gantt import Bars
from hinterland_desktop.charts.legend import Entry
from hinterland_desktop.charts.time_axis import DAY, HOUR, DayNumberAxis, Period, TimeAxis
from hinterland_desktop.planners.barges.commands import ASHORE
from hinterland_desktop.theme import theme, wash

_PAID = HANDLING + 1
"""One more activity beside those of a roundtrip's steps."""
_WORDS = {SAILING: "sailing", MOORING: "mooring", HANDLING: "handling", _PAID: "paid for, and left"}
_SHORTEST_BAR_H = 1
"""So that a roundtrip without calls can still be seen and selected."""


class CycleAxis(DayNumberAxis):
    """It has only working days. They are named by their dates, if the cycle has any."""

    _cycle: Cycle | None = None

    def show_cycle(self, cycle: Cycle) -> None:
        self._cycle = cycle
        self.widest_day_names = (TimeAxis if cycle.first_date else DayNumberAxis).widest_day_names
        self.update()

    def day_names(self, midnight: int) -> list[str]:
        date = self._cycle.date_of(midnight // DAY + 1) if self._cycle else None
        if date is None:
            return super().day_names(midnight)
        return TimeAxis.day_names(self, int(np.datetime64(date, "m").astype(np.int64)))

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


def days_shown(plan: Plan) -> int:
    """The cycle. With dates, the chart goes on until the last roundtrip is back."""
    cycle = plan.problem.cycle
    returns = [math.ceil(trip.day + trip.days) for trip in plan.roundtrips.values() if cycle.first_date]
    return max([cycle.days, *returns])


def _wrapped(start: float, end: float, cycle: float) -> list[tuple[float, float]]:
    """What runs past the end of the cycle goes on at its beginning."""
    cycles_past = start // cycle * cycle
    return [(start - cycles_past, min(end - cycles_past, cycle)), (0, end - cycles_past - cycle)]


def vessel_bars(plan: Plan, breaches: Breaches) -> Bars:
    """An item is a roundtrip's place among them all."""
    problem = plan.problem
    trips = list(plan.roundtrips.values())
    vessels = vessels_shown(plan)
    bars = []
    cycle = problem.cycle.days * DAY
    days_until_now = problem.cycle.days_until_now
    for number, trip in enumerate(trips):
        row = vessels.index(trip.service.vessel)
        paid = Step(_PAID, trip.home, trip.hours, max(HOURS_PER_DAY * trip.days, _SHORTEST_BAR_H))
        for step in (*trip.steps(), paid):
            start = trip.day * DAY + HOUR * step.start_h
            end = start + HOUR * (step.end_h - step.start_h)
            for first, last in [(start, end)] if problem.cycle.first_date else _wrapped(start, end, cycle):
                if last > first:
                    bars.append((row, first, last, number, step.activity))

    def tip(number: int) -> str:
        trip = trips[number]
        verb = "left" if trip.has_left else "starts"
        words = f"{trip.name} {verb} on {schedule.clock(trip, 0)}\n{formats.number(trip.hours, 1)} h"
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
        now=None if days_until_now is None else days_until_now * DAY,
    )
