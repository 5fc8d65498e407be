"""A plan as bars: a row per truck, and a bar for everything it does. Each bar stands for its job."""

from weakref import WeakKeyDictionary

import numpy as np

from hinterland.planners.drayage.day import Activity, Day
from hinterland.planners.drayage.plan import Plan
from hinterland.tables.arrays import Ints
from hinterland_desktop import formats
from hinterland_desktop.charts.gantt import Bars
from hinterland_desktop.theme import theme

NEW_TRUCK = "+ new truck"
_BROKEN = len(Activity)
_STEPS: WeakKeyDictionary[Day, Ints] = WeakKeyDictionary()
"""Kept, since an edit leaves most days as they are."""


def legend() -> list[tuple[str, str]]:
    """In the order of the activities."""
    colours = theme.colours
    shades = colours.accent, colours.series[4], colours.line, colours.muted, colours.base, colours.series[3]
    words = "loaded", "empty", "bare", "terminal", "waiting", "customer", "late"
    return list(zip((*shades, colours.error), words, strict=True))


def truck_bars(plan: Plan) -> Bars:
    problem = plan.problem
    jobs = plan.problem.jobs
    broken = {day.tour.jobs[breach.stop]: breach.message for day in plan.days.values() for breach in day.breaches}
    per_truck = [_steps_of(day) for day in plan.days.values()]
    row = np.repeat(np.arange(len(per_truck)), [len(steps) for steps in per_truck])
    start, end, item, colour = np.concatenate([np.zeros((0, 4), dtype=np.int64), *per_truck]).T
    colour = np.where(np.isin(item, list(broken)) & (colour >= Activity.HANDLING), _BROKEN, colour)

    def tip(job: int) -> str:
        truck, stop = plan.stop_of(job) or ("", 0)
        starts = problem.time_of_day(plan.days[truck].service_starts[stop])
        lines = f"{jobs.names[job]}: {jobs.table['kind'][job]}", f"{jobs.table['customer'][job]} at {starts}"
        return "\n".join(
            [*lines, f"{truck}, {formats.number(plan.days[truck].km)} km", *([broken[job]] if job in broken else [])]
        )

    def name(truck: str) -> str:
        locked = plan.locked[plan.trucks[truck].rows]
        return f"{truck} ({'locked' if locked.all() else f'{locked.sum()} locked'})" if locked.any() else truck

    return Bars(
        [*map(name, plan.days), *([NEW_TRUCK] if (plan.trucks_out < problem.depots.trucks).any() else [])],
        row,
        start + problem.origin,
        end + problem.origin,
        item,
        colour,
        [shade for shade, _ in legend()],
        text=jobs.names.__getitem__,
        tip=tip,
        shades=problem.clock.periods + problem.origin,
    )


def _steps_of(day: Day) -> Ints:
    if day not in _STEPS:
        steps = [(step.start, step.end, step.job, step.activity) for step in day.steps]
        _STEPS[day] = np.array(steps, dtype=np.int64).reshape(-1, 4)
    return _STEPS[day]
