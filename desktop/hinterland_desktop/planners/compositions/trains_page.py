"""The train Gantt chart, the shipments that the selected train left behind, and under both that train."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, Qt, QTimer

from hinterland.planners.compositions.notes import idle_wagons, service_notes
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.dragging import Dragger
from hinterland_desktop.charts.gantt import Gantt, GanttTools
from hinterland_desktop.charts.gauge import Gauge
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.time_axis import DAY
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.compositions import commands, exceptions
from hinterland_desktop.planners.compositions.broken import broken_services
from hinterland_desktop.planners.compositions.cars import loaded_cars
from hinterland_desktop.planners.compositions.refused_list import RefusedList
from hinterland_desktop.planners.compositions.shipment_drag import ShipmentDrag, Targets
from hinterland_desktop.planners.compositions.shipment_moves import ShipmentMoves
from hinterland_desktop.planners.compositions.timetable import empty_trains, next_step
from hinterland_desktop.planners.compositions.train_bars import (
    Rows,
    fill_legend,
    rows_by_connection,
    rows_by_trainset,
    train_bars,
    train_number,
)
from hinterland_desktop.planners.compositions.wagon_strip import WagonStrip
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import DELETE, Tool, Tools
from hinterland_desktop.session.assessment import Assessment
from hinterland_desktop.session.session import Session

_ROWS = {"A row per trainset": rows_by_trainset, "A row per connection": rows_by_connection}
_NARROWEST_FIRST_VIEW = 2 * DAY
_AROUND_NUMBER_PX = 6


class _Layout(NamedTuple):
    """The chart's rows, which are kept for as long as the problem and the choice of rows stay the same."""

    problem: Problem
    choice: str
    rows: Rows


class _Timetable(NamedTuple):
    """The empty trains that stand in for a plan, and the assessment that they were made for."""

    assessment: Assessment
    plan: Plan | None


class TrainsPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.service = -1
        """The one whose train is drawn: the last that was selected, or else the first in the chart."""
        self._layout: _Layout | None = None
        self._timetable: _Timetable | None = None
        self._train_shown: tuple[Plan, int] | None = None
        self._revealed: object = None
        self._zoomed_for_timetable: bool | None = None
        """Whether the first view was set for the timetable alone. A plan leaves the chart less room."""
        self.gantt = Gantt()
        self.gantt_tools = GanttTools(self.gantt)
        self.row_choice = widgets.combo(_ROWS, letters=14)
        self._legend = Legend()
        self.next_step = widgets.elided_label("accent")
        self.refused = RefusedList()
        self.strip = WagonStrip("This train has no wagons. Add some on the page Compositions.")
        self.title = widgets.elided_label(bold=True)
        self.length = Gauge("m")
        self.weight = Gauge("t")
        self.tools = Tools(self, session, self._tools(), self.gantt, self.strip, self.refused.view)
        self._shipment_tools = Tools(self, session, exceptions.SHIPMENT_TOOLS, self.strip, self.refused.view)
        self._service_tools = Tools(self, session, exceptions.SERVICE_TOOLS, self.gantt, self.strip)
        self._arrange()

        self.row_choice.activated.connect(self.invalidate)
        self.gantt.chosen.connect(self._choose_services)
        self.strip.units_chosen.connect(self._choose_shipments)
        self.strip.cars_chosen.connect(self._choose_wagons)
        self.refused.rows_chosen.connect(lambda rows: self._choose_shipments(self.refused.shipments[rows].tolist()))
        self.refused.row_activated.connect(widgets.command(lambda: commands.load_selected(session)))
        for view in (self.gantt, self.strip):
            view.activated.connect(self.tools.run_default)
        self.dragger = Dragger(self)
        self.dragger.add_source(self.strip, self._drag_from_train)
        self.dragger.add_source(self.refused.view.viewport(), lambda at: self._drag(self.refused.shipment_at(at)))

    def _tools(self) -> list[Tool]:
        return [
            Tool(
                "Load",
                commands.load_selected,
                symbol="tray-arrow-down",
                keys="Ins",
                tip="Load the selected shipments: on this service if it has room, or else on another",
                needs="refused",
            ),
            Tool(
                "Move or swap…",
                self._move,
                symbol="swap-horizontal",
                keys="F2",
                tip="Move the shipment to another wagon or service, or swap it with another",
                needs="one_shipment",
                is_default=True,
            ),
            Tool(
                "Unload",
                commands.unload_selected,
                symbol="tray-arrow-up",
                keys=DELETE,
                tip="Unload the selected shipments, or all that ride the selected services",
                needs="loads",
            ),
            Tool(
                "Lock or unlock",
                commands.toggle_lock,
                symbol="lock-outline",
                keys="L",
                tip="Lock or unlock the selected shipments, also refused ones. A locked service is closed to more load",
                needs="lockable",
            ),
            commands.show_page("Change the wagons", "Compositions", "train-car-flatbed", needs="train"),
        ]

    def _arrange(self) -> None:
        controls = widgets.row(self.row_choice, self.gantt_tools, None)
        top = widgets.split("chart and refused", Qt.Orientation.Horizontal, (self.gantt, 1), (self.refused, 0))
        chart = widgets.boxed(widgets.column(top, self._legend))
        heading = widgets.row(self.title, self.length, self.weight, *self.tools.buttons(text=False))
        heading.setStretch(0, 1)
        self._train = widgets.boxed(widgets.column(heading, self.strip.scroller))
        halves = widgets.split("trains", Qt.Orientation.Vertical, (chart, 1), (self._train, 1))
        self.content.setLayout(widgets.column(self.next_step, controls, halves, margin=4))

    @property
    def _is_timetable_only(self) -> bool:
        return self.assessment.stored is None

    def plan_to_show(self) -> Plan | None:
        assessment = self.assessment
        if not self._is_timetable_only:
            return assessment.plan_or_none(Plan)
        if self._timetable is None or self._timetable.assessment is not assessment:
            self._timetable = _Timetable(assessment, empty_trains(assessment))
        return self._timetable.plan

    def refresh(self) -> None:
        self.next_step.setText(next_step(self.assessment))
        self.next_step.setVisible(self._is_timetable_only)
        for part in (self._train, self.refused, self._legend):
            part.setVisible(not self._is_timetable_only)
        plan = self.plan
        choice = self.row_choice.currentText()
        if self._layout is None or self._layout.problem is not plan.problem or self._layout.choice != choice:
            self._layout = _Layout(plan.problem, choice, _ROWS[choice](plan.problem))
        self.gantt.show_bars(train_bars(plan, self._layout.rows, broken_services(plan, self.assessment)))
        self._legend.show_entries(fill_legend(plan))
        self._train_shown = None
        if len(plan.problem.services) and self._zoomed_for_timetable != self._is_timetable_only:
            self._zoomed_for_timetable = self._is_timetable_only
            QTimer.singleShot(0, self, self._zoom_to_numbers)  # By then the chart has its width.

    def _zoom_to_numbers(self) -> None:
        """Zoom in until the shortest bar has room for a train number."""
        gantt = self.gantt
        bars = gantt.bars
        if not len(bars.item) or self._layout is None:
            return
        longest = max(map(train_number, self._layout.problem.services.names.tolist()), key=len)
        number_px = gantt.fontMetrics().horizontalAdvance(longest) + _AROUND_NUMBER_PX
        minutes = max((bars.end - bars.start).min() * gantt.frame().area.width() / number_px, _NARROWEST_FIRST_VIEW)
        first, last = gantt.view
        if last - first > minutes:
            gantt.zoom((last - first) / minutes, around=first)
            if len(gantt.selected):
                gantt.reveal(self.service)

    def follow_selection(self) -> None:
        problem = self.plan.problem
        selection = self.session.selection
        services = commands.numbers_of(problem.services, selection.all_of("services"))
        shipments = commands.numbers_of(problem.shipments, selection.all_of("shipments"))
        self.service = services[-1] if services else self._first_service()
        self._show_window(shipments[-1] if shipments else None)
        self.gantt.select(services)
        if services and self._revealed != (selection.focus, self.service):
            self._revealed = selection.focus, self.service
            self.gantt.reveal(self.service)
        if self._train_shown != (self.plan, self.service):
            self._show_train()
        wagon_types = commands.numbers_of(problem.wagon_types, selection.chosen("wagon_types"))
        self.strip.select([car.key for car in self.strip.cars if car.key.wagon_type in wagon_types] or shipments)
        self.refused.select_shipments(shipments)
        self._enable_tools()

    def _first_service(self) -> int:
        bars = self.gantt.bars
        return int(bars.item[np.lexsort((bars.start, bars.row))[0]]) if len(bars.item) else -1

    def _show_window(self, shipment: int | None) -> None:
        """Shade the shipment's time window, and outline the services in it."""
        problem = self.plan.problem
        if shipment is None:
            self.gantt.span = None
            self.gantt.marked = np.zeros(0, dtype=np.int64)
        else:
            self.gantt.span = problem.shipments.release[shipment], problem.shipments.due[shipment]
            self.gantt.marked = problem.options.of(shipment)

    def _enable_tools(self) -> None:
        selection = self.session.selection
        shipments = commands.numbers_of(self.plan.problem.shipments, selection.chosen("shipments"))
        has_plan = not self._is_timetable_only
        self.tools.enable(
            refused=has_plan and not self.plan.carried[shipments].all(),
            one_shipment=has_plan and len(shipments) == 1 and self.service >= 0,
            loads=bool(commands.chosen_loads(self.session, self.plan).any()),
            train=has_plan and bool(selection.chosen("services") or selection.chosen("wagon_types")),
            lockable=has_plan and bool(shipments or selection.chosen("services")),
        )
        has_service = has_plan and selection["services"] in self.plan.problem.services.numbers
        self._shipment_tools.enable(shipment=has_plan and bool(shipments))
        self._service_tools.enable(
            service=has_service, idle_wagon=has_service and bool(idle_wagons(self.plan.problem, self.service))
        )

    def _show_train(self) -> None:
        plan = self.plan
        service = self.service
        problem = plan.problem
        services = problem.services
        is_other_train = self._train_shown is not None and self._train_shown[1] != service
        self._train_shown = plan, service
        self.refused.show_service(plan, service)
        for gauge in (self.length, self.weight):
            gauge.setVisible(service >= 0)
        if service < 0:
            self.title.setText("There are no services yet. Make some on the page Network.")
            self.strip.show_cars([])
            return
        connection = services.connection[service]
        limit = (services.family[service], services.part[service])
        ends = f"{problem.connections.origin[connection]} – {problem.connections.destination[connection]}"
        title = f"{services.names[service]}  {ends}  {formats.brief_moment(services.departure[service])}"
        if note := "has left" if services.has_left[service] else service_notes(plan)[service]:
            title = f"{title}  ({note})"
        long_leg = services.long_leg[service]
        self.title.setText(f"{title}  (grey: {services.names[long_leg]})" if long_leg >= 0 else title)
        self.length.show_use(plan.length_m[limit], problem.families.max_length_m[limit], "Length without locomotive")
        self.weight.show_use(
            plan.train_weight_kg[service] / 1000, services.max_weight_kg[service] / 1000, "Wagons and shipments"
        )
        cars = loaded_cars(plan, service, set(self.assessment.broken_rows("loads")))
        self.strip.show_cars(cars)
        if is_other_train:
            self.strip.scroll_to_load()

    def _choose_services(self, services: list[int]) -> None:
        if services:  # A click beside the bars leaves the train on screen.
            self.session.select_all("services", self.plan.problem.services.names[services].tolist(), shipments="")

    def _choose_shipments(self, shipments: list[int]) -> None:
        """The train on screen stays, also for a shipment of the coupled service."""
        problem = self.plan.problem
        names = problem.shipments.names[shipments].tolist()
        self.session.select_all("shipments", names, services=problem.services.names[self.service])

    def _choose_wagons(self, places: list[int]) -> None:
        """Wagons of one type are alike, so it is their type that gets selected."""
        problem = self.plan.problem
        names = dict.fromkeys(problem.wagon_types.names[self.strip.cars[place].key.wagon_type] for place in places)
        family = problem.families.names[problem.services.family[self.service]]
        along = {"families": family, "services": problem.services.names[self.service]}
        along[exceptions.CLICKED_WAGON] = str(self.strip.cars[places[-1]].number) if places else ""
        self.session.select_all("wagon_types", list(names), shipments="", **along)

    def _move(self, session: Session) -> None:
        plan = session.plan_to_edit(Plan)
        moves = ShipmentMoves(session, plan, commands.selected(session, plan.problem.shipments, "a shipment")[-1])
        moves.refuse_if_locked()
        changes.choose_offer(f"Move or swap {moves.name}", moves.every_offer(self.service))

    def _drag_from_train(self, point: QPointF) -> ShipmentDrag | None:
        unit = self.strip.unit_at(point)
        return self._drag(unit.key if unit and not unit.foreign else None)

    def _drag(self, shipment: int | None) -> ShipmentDrag | None:
        """Only in the plan of the present input: while that has faults, the page shows an older one."""
        if shipment is None or not self.session.assessor.is_current or self.session.assessment.plan is not self.plan:
            return None
        moves = ShipmentMoves(self.session, self.plan, shipment)
        return ShipmentDrag(moves, Targets(self.gantt, self.strip, self.refused), self.service)
