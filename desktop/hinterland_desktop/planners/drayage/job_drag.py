"""A job on its way to a truck, or off one."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QWidget

from hinterland.planners.drayage import edits
from hinterland.planners.drayage.plan import NO_ROW, Plan, Stop
from hinterland.tables.arrays import Array
from hinterland_desktop import formats
from hinterland_desktop.charts.dragging import Offer, point_in
from hinterland_desktop.charts.gantt import Gantt
from hinterland_desktop.planners import changes
from hinterland_desktop.session.session import Session

_SNAP_MIN = 20
"""A place that fits wins over the nearest one, if it is no further away than this."""


class JobDrag:
    def __init__(self, session: Session, plan: Plan, job: int, gantt: Gantt, job_list: QWidget) -> None:
        self._session = session
        self._plan = plan
        self._job = job
        self._gantt = gantt
        self._list = job_list
        self._name = plan.problem.jobs.names[job]
        self._trucks = list(plan.days)
        self._gaps = edits.gaps_for(plan, job)
        self._onto_truck = cache(self._work_out)
        self._onto_new_truck = cache(
            partial(self._offer, f"Put {self._name} on a new truck", lambda: edits.move_to_new_truck(plan, job))
        )
        self._onto_list = cache(partial(self._offer, f"Leave {self._name} unserved", lambda: edits.unserve(plan, job)))
        marks = [
            (row, self._times(truck)[gap])
            for row, truck in enumerate(self._trucks)
            for gap in self._gaps[truck]
            if Stop(truck, gap) != plan.stop_of(job)
        ]
        gantt.openings = np.array(marks).reshape(-1, 2)
        gantt.redraw()

    def offer_at(self, point: QPoint) -> Offer:
        if point_in(self._list, point) is not None and self._plan.row_of[self._job] != NO_ROW:
            return self._onto_list()
        place = point_in(self._gantt.viewport(), point)
        row = -1 if place is None else self._gantt.row_at(place)
        if place is None or row < 0:
            return Offer(f"{self._name} fits in {formats.counted(len(self._gantt.openings), 'place')}, marked green")
        if row >= len(self._trucks):
            return self._onto_new_truck()
        truck = self._trucks[row]
        distance = np.abs(self._times(truck) - self._gantt.to_data(place).x())
        near = [gap for gap in self._gaps[truck] if distance[gap] <= _SNAP_MIN]
        return self._onto_truck(Stop(truck, min(near or range(len(distance)), key=distance.__getitem__)))

    def end(self) -> None:
        self._gantt.openings = np.zeros((0, 2))
        self._gantt.redraw()

    def _times(self, truck: str) -> Array:
        """Where on the chart each gap between the truck's other jobs lies."""
        day = self._plan.days[truck]
        begins = {step.job: step.start for step in reversed(day.steps)}
        times = [
            begins.get(job, start)
            for job, start in zip(day.tour.jobs, day.service_starts, strict=True)
            if job != self._job
        ]
        return np.add([*times, day.end], self._plan.problem.origin)

    def _work_out(self, stop: Stop) -> Offer:
        if stop == self._plan.stop_of(self._job):
            return Offer(f"{self._name} stays where it is")
        label = f"Put {self._name} on {stop.truck} as stop {stop.place + 1}"
        return self._offer(label, lambda: edits.move(self._plan, self._job, *stop))

    def _offer(self, label: str, make: Callable[[], edits.Move]) -> Offer:
        return changes.offer(self._session, label, lambda: make().tables())
