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
"""The colour that follows those of the activities."""
_STANDING = (Activity.HANDLING, Activity.WAITING, Activity.SERVICE)
_STEPS: WeakKeyDictionary[Day, Ints] = WeakKeyDictionary()
"""Kept, since an edit leaves most days as they are."""


def legend() -> list[tuple[str, str]]:
    """A colour and a word for each activity in turn, and then for a broken rule."""
    colours = theme.colours
    entries = {
        Activity.LOADED: (colours.accent, "loaded"),
        Activity.EMPTY: (colours.series.yellow, "empty"),
        Activity.BARE: (colours.line, "bare"),
        Activity.HANDLING: (colours.muted, "terminal"),
        Activity.WAITING: (colours.base, "waiting"),
        Activity.SERVICE: (colours.series.pink, "customer"),
    }
    return [*(entries[activity] for activity in Activity), (colours.error, "late")]


def truck_bars(plan: Plan) -> Bars:
    problem = plan.problem
    jobs = plan.problem.jobs
    broken = {day.tour.jobs[breach.stop]: breach.message for day in plan.days.values() for breach in day.breaches}
    per_truck = [_steps_of(day) for day in plan.days.values()]
    row = np.repeat(np.arange(len(per_truck)), [len(steps) for steps in per_truck])
    start, end, item, colour = np.concatenate([np.zeros((0, 4), dtype=np.int64), *per_truck]).T
    colour = np.where(np.isin(item, list(broken)) & np.isin(colour, _STANDING), _BROKEN, colour)

    def tip(job: int) -> str:
        truck, stop = plan.stop_of(job) or ("", 0)
        starts = problem.time_of_day(plan.days[truck].service_starts[stop])
        lines = [
            f"{jobs.names[job]}: {jobs.table['kind'][job]}",
            f"{jobs.table['customer'][job]} at {starts}",
            f"{truck}, {formats.number(plan.days[truck].km)} km",
        ]
        if job in broken:
            lines.append(broken[job])
        return "\n".join(lines)

    row_names = [_with_locks(plan, truck) for truck in plan.days]
    if plan.has_spare_truck.any():
        row_names.append(NEW_TRUCK)
    return Bars(
        rows=row_names,
        row=row,
        start=start + problem.origin,
        end=end + problem.origin,
        item=item,
        colour=colour,
        colours=[shade for shade, _ in legend()],
        text=jobs.names.__getitem__,
        tip=tip,
        shades=problem.clock.periods + problem.origin,
    )


def _with_locks(plan: Plan, truck: str) -> str:
    locked = plan.locked[plan.trucks[truck].rows]
    if locked.all():
        return f"{truck} (locked)"
    return f"{truck} ({locked.sum()} locked)" if locked.any() else truck


def _steps_of(day: Day) -> Ints:
    """[step, (start, end, job, activity)]"""
    if day not in _STEPS:
        steps = [(step.start, step.end, step.job, step.activity) for step in day.steps]
        _STEPS[day] = np.array(steps, dtype=np.int64).reshape(-1, 4)
    return _STEPS[day]
