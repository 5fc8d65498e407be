"""The dispatcher's screen: trucks through the day, their routes on the map, and the list of jobs."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt

from hinterland.planners.drayage import report
from hinterland.planners.drayage.plan import NO_ROW, Plan
from hinterland.tables.own_columns import OwnColumns
from hinterland_desktop import widgets
from hinterland_desktop.charts.dragging import Dragger
from hinterland_desktop.charts.gantt import GanttTools
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.editors.listing_view import RowsView
from hinterland_desktop.planners.drayage import commands, route_map, truck_chart
from hinterland_desktop.planners.drayage.job_drag import JobDrag
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import DELETE, Tool, Tools
from hinterland_desktop.session.session import Session

_UNSERVED_JOBS = "Unserved jobs"
_TOOLS = (
    Tool(
        "Move…",
        commands.move,
        symbol="swap-horizontal",
        keys="F2",
        tip="To another place where it fits",
        needs="one_job",
        is_default=True,
    ),
    Tool(
        "Take off",
        commands.unserve,
        symbol="tray-arrow-up",
        keys=DELETE,
        tip="Leave the selected jobs unserved",
        needs="stops",
    ),
    Tool(
        "Lock",
        commands.toggle_lock,
        symbol="lock-outline",
        keys="L",
        tip="Lock or unlock the selected jobs",
        needs="jobs",
    ),
    commands.REFUSE,
    Tool(
        "Whole truck",
        commands.select_whole_trucks,
        symbol="truck-outline",
        keys="T",
        tip="Select all jobs of the truck, as a click on its name does",
        needs="stops",
    ),
    Tool(
        "Empty…",
        commands.choose_empty,
        symbol="package-variant",
        keys="E",
        tip="Another terminal, or a street turn",
        needs="one_stop",
    ),
    Tool(
        "Shift…",
        commands.change_shift,
        symbol="clock-edit-outline",
        keys="D",
        tip="The truck's depot and departure",
        needs="one_truck",
    ),
)


class DispatchPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.gantt = truck_chart.TruckChart()
        self.view_tools = GanttTools(self.gantt)
        self.map = route_map.RouteMap()
        self.gantt_legend = Legend()
        self.map_legend = Legend()
        self.jobs = RowsView(session, "There are no such jobs.")
        self.which = widgets.combo(["All jobs", _UNSERVED_JOBS], letters=len(_UNSERVED_JOBS))
        self._tools = Tools(self, session, _TOOLS, self.gantt, self.map, self.jobs.view)
        self._revealed = "", ""
        """The job and truck that the chart last scrolled to, so that it does not jump back after every edit."""
        self._lay_out()

        self.gantt.chosen.connect(self._select)
        self.map.link_picked.connect(partial(session.select, "jobs"))
        self.map.place_picked.connect(self._pick_place)
        for activated in (self.gantt.activated, self.map.activated, self.jobs.row_activated):
            activated.connect(self._tools.run_default)
        self.which.activated.connect(self.invalidate)
        self.dragger = Dragger(self)
        self.dragger.add_source(self.gantt.viewport(), lambda point: self._drag(self.gantt.item_at(point)))
        self.dragger.add_source(self.jobs.view.viewport(), self._drag_from_list)

    def _lay_out(self) -> None:
        """The trucks on top; below them the map and the list of jobs, which can be folded away."""
        tool_bar = widgets.row(*self._tools.buttons(), None, self.view_tools)
        routes = widgets.boxed(widgets.column(widgets.row(self.map.fit_tool(), None, self.map_legend), self.map))
        hint = widgets.elided_label("muted")
        hint.setText("Drag jobs onto a truck, or back here.")
        jobs = widgets.boxed(widgets.column(widgets.row(self.which, hint), self.jobs))
        below = widgets.split("dispatch across", Qt.Orientation.Horizontal, (routes, 2), (jobs, 3))
        fold = widgets.local_action(
            self,
            "Map and list",
            lambda: below.setVisible(below.isHidden()),
            symbol="dock-bottom",
            keys="M",
            tip="Hide or show the map and the list, to see more trucks",
        )
        fold.setCheckable(True)
        fold.setChecked(True)
        trucks = widgets.boxed(widgets.column(self.gantt, widgets.row(self.gantt_legend, None, widgets.tool(fold))))
        both = widgets.split("dispatch", Qt.Orientation.Vertical, (trucks, 3), (below, 1))
        self.content.setLayout(widgets.column(tool_bar, both, margin=4))

    def refresh(self) -> None:
        plan = self.plan
        self.gantt.show_plan(plan)
        self.gantt_legend.show_entries(truck_chart.legend())
        self.map.show_plan(plan)
        self.map_legend.show_entries(route_map.legend())
        self._list_jobs()

    def _list_jobs(self) -> None:
        plan = self.plan
        only_unserved = self.which.currentText() == _UNSERVED_JOBS
        jobs = np.flatnonzero(plan.row_of == NO_ROW) if only_unserved else np.arange(len(plan.problem.jobs))
        listing = OwnColumns(plan.problem.tables).added_to(report.job_board(plan))
        self.jobs.show_rows(plan.problem.jobs.table, jobs, listing)
        if not only_unserved:  # Then lines and jobs have the same numbers.
            locked = np.union1d(plan.locked_jobs, np.flatnonzero(plan.is_refused))
            self.jobs.flags.show_flags(locked.tolist(), report.broken_rules(plan))

    def follow_selection(self) -> None:
        plan = self.plan
        selection = self.session.selection
        jobs = plan.problem.jobs.table.rows_named(selection.all_of("jobs"))
        latest = jobs[-1] if jobs else None
        stop = None if latest is None else plan.stop_of(latest)
        truck = stop.truck if stop else ""
        if latest is not None and (selection["jobs"], truck) != self._revealed:
            self.gantt.reveal(latest)
        self._revealed = selection["jobs"], truck
        self.gantt.show_window(plan, latest)
        self.gantt.select(jobs)
        self.map.bring_forward(plan, truck, jobs)
        self._enable_tools(jobs if selection.chosen("jobs") else [])
        selection.keep("trucks", truck)  # For the print dialog.

    def _enable_tools(self, jobs: list[int]) -> None:
        trucks = {stop.truck for stop in map(self.plan.stop_of, jobs) if stop}
        is_one = len(jobs) == 1
        self._tools.enable(
            jobs=bool(jobs),
            one_job=is_one,
            stops=bool(trucks),
            one_stop=is_one and bool(trucks),
            one_truck=len(trucks) == 1,
        )

    def _select(self, jobs: list[int]) -> None:
        self.session.select_all("jobs", self.plan.problem.jobs.names[jobs].tolist())

    def _pick_place(self, place: str) -> None:
        """A customer with several jobs gives the next one on each click."""
        jobs = self.plan.problem.jobs
        if names := jobs.names[jobs.table.where(customer=place)].tolist():
            selected = self.session.selection["jobs"]
            following = names.index(selected) + 1 if selected in names else 0
            self.session.select("jobs", names[following % len(names)])
        else:
            self.session.select("locations", place)

    def _drag_from_list(self, point: QPointF) -> JobDrag | None:
        index = self.jobs.view.indexAt(point.toPoint())
        if not index.isValid():
            return None
        return self._drag(self.plan.problem.jobs.numbers[str(self.jobs.model.value(index.siblingAtColumn(0)))])

    def _drag(self, job: int) -> JobDrag | None:
        if job < 0 or self.session.current_assessment().plan is None:
            return None
        self._select([job])
        return JobDrag(self.session, self.plan, job, self.gantt, self.jobs)
