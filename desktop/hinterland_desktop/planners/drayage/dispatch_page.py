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


class DispatchPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.gantt = Gantt()
        self.map = route_map.RouteMap()
        self._legends = (Legend(), Legend())
        self.jobs = ListingView("There are no jobs yet.")
        self.which = widgets.combo(["All jobs", "Unserved jobs"], letters=13)
        self.gantt.empty_text = "There are no trucks. Add a depot on the page All tables."
        listed_tools = [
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
        self._tools = Tools(self, session, listed_tools, self.gantt)
        bar = widgets.row(*self._tools.buttons(), None, *self.gantt.zoom_tools())
        mapped = widgets.boxed(widgets.column(widgets.row(self.map.fit_tool(), None, self._legends[1]), self.map))
        hint = widgets.elided_label("muted")
        hint.setText("Drag jobs onto a truck, or back here.")
        listed = widgets.boxed(widgets.column(widgets.row(self.which, hint), self.jobs))
        below = widgets.split("dispatch across", Qt.Orientation.Horizontal, (mapped, 1), (listed, 1))
        both = widgets.split(
            "dispatch",
            Qt.Orientation.Vertical,
            (widgets.boxed(widgets.column(self.gantt, self._legends[0])), 1),
            (below, 1),
        )
        below.setSizes([1000, 1000])
        both.setSizes([1000, 1000])
        self.content.setLayout(widgets.column(bar, both, margin=4))

        self.gantt.picked.connect(lambda job, _: self._select(job))
        self.jobs.row_chosen.connect(lambda row: session.select("jobs", self.jobs.first_cell(row)))
        self.map.link_picked.connect(partial(session.select, "jobs"))
        self.map.place_picked.connect(self._pick_place)
        self.which.activated.connect(self.invalidate)
        self.dragger = Dragger(self)
        self.dragger.add_source(self.gantt.viewport(), lambda point: self._drag(self.gantt.item_at(point)))
        self.dragger.add_source(self.jobs.view.viewport(), self._drag_from_list)
        self._job: int | None = None

    def refresh(self) -> None:
        self.gantt.show_bars(truck_bars.truck_bars(self.plan))
        if not len(self.gantt.bars.start):
            self.gantt.box.setXRange(self.plan.problem.origin, self.plan.problem.origin + self.plan.problem.horizon + 1)
        self._legends[0].show_entries(truck_bars.legend())
        self._legends[1].show_entries(route_map.legend())
        self.jobs.show_listing(report.unserved(self.plan) if self.which.currentIndex() else report.job_list(self.plan))

    def follow_selection(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        name = self.session.selection["jobs"]
        before = self._job
        self._job = problem.jobs.numbers.get(name)
        job = self._job
        gantt = self.gantt
        truck = "" if job is None else (plan.stop_of(job) or ("", 0))[0]
        gantt.brackets = np.zeros((0, 3))
        gantt.span = None
        if job is not None:
            window = (
                np.clip([problem.jobs.earliest[job], problem.jobs.latest[job]], 0, problem.horizon) + problem.origin
            )
            if truck:
                gantt.brackets = np.array([[list(plan.days).index(truck), *window]])
            else:
                gantt.span = window[0], window[1]
            if job != before:
                gantt.reveal(job)
        gantt.select([] if job is None else [job])
        self.jobs.follow(name)
        self.map.show_routes(plan, truck, job)
        self._tools.enable(job=job is not None, truck=bool(truck))

    def _move(self) -> None:
        if drag := self._drag(commands.selected_job(self.session)[1]):
            offers = drag.every_offer()
            drag.end()
            changes.choose_offer(f"Move {self.session.selection['jobs']}", offers)

    def _select(self, job: int) -> None:
        self.session.select("jobs", self.plan.problem.jobs.names[job] if job >= 0 else "")

    def _pick_place(self, place: str) -> None:
        """A customer with several jobs gives the next one on each click."""
        if jobs := self.plan.problem.jobs.table.where(customer=place).tolist():
            self._select(jobs[(jobs.index(self._job) + 1) % len(jobs) if self._job in jobs else 0])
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
