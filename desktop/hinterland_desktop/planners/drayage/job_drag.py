"""A job on its way to a truck, or off one."""

from functools import cache, partial

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QWidget

from hinterland.errors import HinterlandError
from hinterland.planners.drayage import edits
from hinterland.planners.drayage.plan import Plan
from hinterland.tables.arrays import Array
from hinterland_desktop import formats
from hinterland_desktop.charts.dragging import Offer, point_in
from hinterland_desktop.charts.gantt import Gantt
from hinterland_desktop.session.session import Session

_NO_TRUCK = None
_NEW_TRUCK = ""
"""In place of the name of the truck that a job goes to."""
_MOST_OFFERS = 200
"""Working out more would keep the list from opening at once."""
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
        self._offer = cache(self._work_out)
        marks = [
            (row, time)
            for row, name in enumerate(self._trucks)
            if self._gaps[name]
            for time in self._times(name)[self._gaps[name]]
        ]
        gantt.openings = np.array(marks).reshape(-1, 2)
        gantt.redraw()

    def offer_at(self, point: QPoint) -> Offer:
        if point_in(self._list, point) is not None and self._plan.row_of[self._job] >= 0:
            return self._offer(_NO_TRUCK, 0)
        place = point_in(self._gantt.viewport(), point)
        row = -1 if place is None else self._gantt.row_at(place)
        if place is None or row < 0:
            return Offer(f"{self._name} fits in {formats.counted(len(self._gantt.openings), 'place')}, marked green")
        if row >= len(self._trucks):
            return self._offer(_NEW_TRUCK, 0)
        truck = self._trucks[row]
        distance = np.abs(self._times(truck) - self._gantt.to_data(place).x())
        near = [gap for gap in self._gaps[truck] if distance[gap] <= _SNAP_MIN]
        return self._offer(truck, min(near or range(len(distance)), key=distance.__getitem__))

    def every_offer(self) -> list[Offer]:
        places = [(truck, gap) for truck in self._trucks for gap in self._gaps[truck]]
        return [self._offer(*place) for place in (*places[:_MOST_OFFERS], (_NEW_TRUCK, 0))]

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

    def _work_out(self, truck: str | None, gap: int) -> Offer:
        try:
            if truck is _NO_TRUCK:
                move = edits.unserve(self._plan, self._job)
                label = f"Leave {self._name} unserved"
            elif truck != _NEW_TRUCK:
                move = edits.move(self._plan, self._job, truck, gap)
                label = f"Put {self._name} on {truck}"
            else:
                move = edits.move_to_new_truck(self._plan, self._job)
                label = f"Put {self._name} on a new truck"
        except HinterlandError as error:
            return Offer(str(error), is_refusal=True)
        if move.objection and truck is not _NO_TRUCK:
            return Offer(move.objection, is_refusal=True)
        changes = move.changes
        effects = [
            f"{formats.number(changes.km, 1, signed=True)} km",
            f"{formats.number(changes.minutes, signed=True)} min",
        ]
        if changes.trucks:
            effects.append("one truck more" if changes.trucks > 0 else "one truck fewer")
        return Offer(f"{label}: {', '.join(effects)}. {move.objection}".strip(), partial(self._store, label, move))

    def _store(self, label: str, move: edits.Move) -> None:
        self._session.document.edit(label, move.tables())
        self._session.select("jobs", self._name)
