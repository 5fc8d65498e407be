"""The dispatcher's screen: trucks through the day, their routes on the map, and the list of jobs."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt

from hinterland.planners.drayage import report
from hinterland.planners.drayage.plan import Plan
from hinterland_desktop import widgets
from hinterland_desktop.charts.dragging import Dragger
from hinterland_desktop.charts.gantt import Gantt
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.drayage import commands, route_map, truck_bars
from hinterland_desktop.planners.drayage.job_drag import JobDrag
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import DELETE, Tool, Tools
from hinterland_desktop.session.session import Session

_EQUAL_HALVES = [1000, 1000]
_UNSERVED_JOBS = "Unserved jobs"


class DispatchPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.gantt = Gantt()
        self.map = route_map.RouteMap()
        self._gantt_legend = Legend()
        self._map_legend = Legend()
        self.jobs = ListingView("There are no jobs yet.")
        self.which = widgets.combo(["All jobs", _UNSERVED_JOBS], letters=len(_UNSERVED_JOBS))
        self.gantt.empty_text = "There are no trucks. Add a depot on the page All tables."
        self._tools = Tools(self, session, self._listed_tools(), self.gantt)
        self._lay_out()

        self.gantt.picked.connect(lambda job, _: self._select(job))
        self.jobs.row_chosen.connect(lambda row: session.select("jobs", self.jobs.first_cell(row)))
        self.map.link_picked.connect(partial(session.select, "jobs"))
        self.map.place_picked.connect(self._pick_place)
        self.which.activated.connect(self.invalidate)
        self.dragger = Dragger(self)
        self.dragger.add_source(self.gantt.viewport(), lambda point: self._drag(self.gantt.item_at(point)))
        self.dragger.add_source(self.jobs.view.viewport(), self._drag_from_list)
        self._job: int | None = None

    def _listed_tools(self) -> list[Tool]:
        return [
            Tool(
                "Move…",
                lambda _: self._move(),
                symbol="swap-horizontal",
                keys="F2",
                tip="To another place where it fits",
                needs="job",
            ),
            Tool(
                "Take off",
                commands.unserve,
                symbol="tray-arrow-up",
                keys=DELETE,
                tip="Leave the job unserved",
                needs="truck",
            ),
            Tool(
                "Lock",
                commands.toggle_lock,
                symbol="lock-outline",
                keys="L",
                tip="Lock or unlock the job",
                needs="truck",
            ),
            Tool(
                "Empty…",
                commands.choose_empty,
                symbol="package-variant",
                keys="E",
                tip="Another terminal, or a street turn",
                needs="truck",
            ),
            Tool(
                "Shift…",
                commands.change_shift,
                symbol="clock-edit-outline",
                keys="D",
                tip="The truck's depot and departure",
                needs="truck",
            ),
        ]

    def _lay_out(self) -> None:
        """The trucks on top; below them the map and the list of jobs."""
        tool_bar = widgets.row(*self._tools.buttons(), None, *self.gantt.zoom_tools())
        trucks = widgets.boxed(widgets.column(self.gantt, self._gantt_legend))
        routes = widgets.boxed(widgets.column(widgets.row(self.map.fit_tool(), None, self._map_legend), self.map))
        hint = widgets.elided_label("muted")
        hint.setText("Drag jobs onto a truck, or back here.")
        jobs = widgets.boxed(widgets.column(widgets.row(self.which, hint), self.jobs))
        below = widgets.split("dispatch across", Qt.Orientation.Horizontal, (routes, 1), (jobs, 1))
        both = widgets.split("dispatch", Qt.Orientation.Vertical, (trucks, 1), (below, 1))
        below.setSizes(_EQUAL_HALVES)
        both.setSizes(_EQUAL_HALVES)
        self.content.setLayout(widgets.column(tool_bar, both, margin=4))

    def refresh(self) -> None:
        self.gantt.show_bars(truck_bars.truck_bars(self.plan))
        if not len(self.gantt.bars.start):
            self.gantt.box.setXRange(self.plan.problem.origin, self.plan.problem.origin + self.plan.problem.horizon + 1)
        self._gantt_legend.show_entries(truck_bars.legend())
        self.map.show_plan(self.plan)
        self._map_legend.show_entries(route_map.legend())
        only_unserved = self.which.currentText() == _UNSERVED_JOBS
        self.jobs.show_listing(report.unserved(self.plan) if only_unserved else report.job_list(self.plan))

    def follow_selection(self) -> None:
        name = self.session.selection["jobs"]
        job = self.plan.problem.jobs.numbers.get(name)
        stop = None if job is None else self.plan.stop_of(job)
        truck = stop.truck if stop else ""
        self._show_window(job, truck)
        if job is not None and job != self._job:
            self.gantt.reveal(job)
        self._job = job
        self.gantt.select([] if job is None else [job])
        self.jobs.follow(name)
        self.map.bring_forward(self.plan, truck, job)
        self._tools.enable(job=job is not None, truck=bool(truck))

    def _show_window(self, job: int | None, truck: str) -> None:
        """As brackets in the row of the job's truck, or across all rows if it has none."""
        problem = self.plan.problem
        self.gantt.brackets = np.zeros((0, 3))
        self.gantt.span = None
        if job is None:
            return
        window = [problem.jobs.earliest[job], problem.jobs.latest[job]]
        start, end = np.clip(window, 0, problem.horizon) + problem.origin
        if truck:
            self.gantt.brackets = np.array([[list(self.plan.days).index(truck), start, end]])
        else:
            self.gantt.span = start, end

    def _move(self) -> None:
        _, job = commands.selected_job(self.session)
        if drag := self._drag(job):
            offers = drag.every_offer()
            drag.end()
            changes.choose_offer(f"Move {self.session.selection['jobs']}", offers)

    def _select(self, job: int) -> None:
        self.session.select("jobs", self.plan.problem.jobs.names[job] if job >= 0 else "")

    def _pick_place(self, place: str) -> None:
        """A customer with several jobs gives the next one on each click."""
        if jobs := self.plan.problem.jobs.table.where(customer=place).tolist():
            following = jobs.index(self._job) + 1 if self._job in jobs else 0
            self._select(jobs[following % len(jobs)])
        else:
            self.session.select("locations", place)

    def _drag_from_list(self, point: QPointF) -> JobDrag | None:
        is_on_row = self.jobs.view.indexAt(point.toPoint()).isValid()
        return self._drag(self._job) if is_on_row and self._job is not None else None

    def _drag(self, job: int) -> JobDrag | None:
        if job < 0 or self.session.current_assessment().plan is None:
            return None
        self._select(job)
        return JobDrag(self.session, self.plan, job, self.gantt, self.jobs)
