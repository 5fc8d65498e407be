"""A plan as bars: a row per truck, and a bar for everything it does. Each bar stands for its job."""

from functools import partial
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QResizeEvent

from hinterland.planners.drayage import instructions, report
from hinterland.planners.drayage.day import Activity, Day
from hinterland.planners.drayage.plan import Plan
from hinterland.tables.arrays import Ints
from hinterland_desktop import formats
from hinterland_desktop.charts.flags import FLAG_ENTRIES
from hinterland_desktop.charts.gantt import Bars, Gantt, RowFilter
from hinterland_desktop.charts.legend import Entry
from hinterland_desktop.theme import theme

NEW_TRUCK = "+ new truck"
_ROW_HEIGHT = 18
_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_STEPS: WeakKeyDictionary[Day, Ints] = WeakKeyDictionary()
"""Kept, since an edit leaves most days as they are."""


class TruckChart(Gantt):
    """A click on a truck's name chooses all its jobs."""

    def __init__(self) -> None:
        super().__init__(row_height=_ROW_HEIGHT)
        self.empty_text = "There are no trucks. Add a depot on the page All tables."

    def show_plan(self, plan: Plan) -> None:
        problem = plan.problem
        self.show_bars(_bars(plan))
        if not len(self.bars.start):
            self.box.setXRange(problem.origin, problem.origin + problem.horizon + 1)

    def show_window(self, plan: Plan, job: int | None) -> None:
        """As brackets in the row of the job's truck, or in all rows if it has none."""
        problem = plan.problem
        self.brackets = np.zeros((0, 3))
        self.span = None
        if job is None:
            return
        window = [problem.jobs.earliest[job], problem.jobs.latest[job]]
        start, end = np.clip(window, 0, problem.horizon) + problem.origin
        if stop := plan.stop_of(job):
            self.brackets = np.array([[list(plan.days).index(stop.truck), start, end]])
        else:
            self.span = start, end
            self.brackets = np.array([[row, start, end] for row in range(len(self.bars.rows))]).reshape(-1, 3)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        """A drop that breaks a rule opens the list of problems, which must not push the job out of view."""
        super().resizeEvent(event)
        if self.isVisible() and len(self.selected) and self.selected[-1] in self.bars.item[self.shown.bars]:
            self.reveal(int(self.selected[-1]))

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if jobs := self._jobs_named_at(point):
            kept = self.selected.tolist() if modifiers & _ADDING else []
            self.chosen.emit([*(job for job in kept if job not in jobs), *jobs])
        else:
            super().click(point, modifiers)

    def has_thing_at(self, point: QPointF) -> bool:
        return bool(self._jobs_named_at(point)) or super().has_thing_at(point)

    def is_selected_at(self, point: QPointF) -> bool:
        if jobs := self._jobs_named_at(point):
            return set(jobs) <= set(self.selected.tolist())
        return super().is_selected_at(point)

    def _jobs_named_at(self, point: QPointF) -> list[int]:
        """Those of the truck whose name is there."""
        area = self.frame().area
        if point.x() >= area.left():
            return []
        row = self.row_at(QPointF(area.center().x(), point.y()))
        return list(dict.fromkeys(self.bars.item[self.bars.row == row].tolist()))


def legend() -> list[Entry]:
    return [*_looks(), *FLAG_ENTRIES]


def _looks() -> list[tuple[str, str]]:
    """A colour and a word for each activity in turn."""
    colours = theme.colours
    looks = {
        Activity.LOADED: (colours.accent, "loaded"),
        Activity.EMPTY: (colours.series.yellow, "empty"),
        Activity.BARE: (colours.series.grey, "bare"),
        Activity.HANDLING: (colours.series.violet, "terminal"),
        Activity.WAITING: (colours.base, "waiting"),
        Activity.SERVICE: (colours.series.pink, "customer"),
    }
    return [looks[activity] for activity in Activity]


def _bars(plan: Plan) -> Bars:
    problem = plan.problem
    broken = report.broken_rules(plan)
    per_truck = [_steps_of(day) for day in plan.days.values()]
    start, end, item, colour = np.concatenate([np.zeros((0, 4), dtype=np.int64), *per_truck]).T
    return Bars(
        rows=[*plan.days, NEW_TRUCK] if len(problem.depots) else [],
        row=np.repeat(np.arange(len(per_truck)), [len(steps) for steps in per_truck]),
        start=start + problem.origin,
        end=end + problem.origin,
        item=item,
        colour=colour,
        colours=[shade for shade, _ in _looks()],
        text=problem.jobs.names.__getitem__,
        tip=partial(_tip, plan, broken),
        shades=problem.clock.periods + problem.origin,
        locked=plan.locked_jobs,
        broken=list(broken),
        filters=_filters(plan) if plan.days else (),
    )


def _filters(plan: Plan) -> list[RowFilter]:
    """The row for a new truck has blank names, so it stays."""
    problem = plan.problem
    depots = [problem.depots.names[day.tour.depot] for day in plan.days.values()]
    filters = [RowFilter("All depots", [*depots, ""])]
    visited = [{problem.places[call.place] for call in day.calls} for day in plan.days.values()]
    calls = [[name if name in places else "" for places in (*visited, set())] for name in problem.terminals.names]
    if calls:
        filters.append(RowFilter("All terminals", *calls))
    return filters


def _tip(plan: Plan, broken: dict[int, str], job: int) -> str:
    problem = plan.problem
    jobs = problem.jobs.table
    stop = plan.stop_of(job)
    if stop is None:  # It is also in a later row, of a truck with mistakes.
        return str(jobs["job"][job])
    day = plan.days[stop.truck]
    window = instructions.window(problem, job)
    lines = [
        f"{jobs['job'][job]}: {jobs['kind'][job]}",
        f"{jobs['customer'][job]} at {problem.time_of_day(day.service_starts[stop.place])}",
        f"Window {window}" if window else "",
        f"{stop.truck}, {formats.number(day.km)} km",
        broken.get(job, ""),
    ]
    return "\n".join(line for line in lines if line)


def _steps_of(day: Day) -> Ints:
    """[step, (start, end, job, activity)]"""
    if day not in _STEPS:
        steps = [(step.start, step.end, step.job, step.activity) for step in day.steps]
        _STEPS[day] = np.array(steps, dtype=np.int64).reshape(-1, 4)
    return _STEPS[day]
