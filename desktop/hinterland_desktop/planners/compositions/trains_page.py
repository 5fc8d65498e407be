"""The train Gantt chart, and under it the selected train with the shipments that it left behind."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeySequence

from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.refusals import Reason, reasons_on
from hinterland.planners.compositions.train import Wagon
from hinterland.tables.arrays import Ints, texts
from hinterland.tables.report import Listing, Series, Style
from hinterland.tables.table import FIRST_ROW
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.dragging import Dragger
from hinterland_desktop.charts.gantt import Gantt
from hinterland_desktop.charts.gauge import Gauge
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.compositions import commands
from hinterland_desktop.planners.compositions.cars import loaded_cars
from hinterland_desktop.planners.compositions.shipment_drag import ShipmentDrag
from hinterland_desktop.planners.compositions.timetable import empty_trains, next_step
from hinterland_desktop.planners.compositions.train_bars import (
    Rows,
    fill_legend,
    rows_by_connection,
    rows_by_trainset,
    train_bars,
)
from hinterland_desktop.planners.compositions.wagon_strip import WagonStrip
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.assessment import Assessment
from hinterland_desktop.session.session import Session

_ROWS = {"A row per trainset": rows_by_trainset, "A row per connection": rows_by_connection}
_BRIEFLY = {
    Reason.NO_SUCH_TYPE: "no such wagon",
    Reason.WAGONS_TOO_LONG: "length limit admits no wagon",
    Reason.WAGONS_TOO_HEAVY: "weight limit admits no wagon",
    Reason.TOO_HEAVY_FOR_ANY: "too heavy even alone",
    Reason.NO_WAGON: "no such wagon",
    Reason.TOO_HEAVY_ALONE: "too heavy even alone",
    Reason.FULL: "train full",
    Reason.TOO_HEAVY: "too heavy",
    Reason.ROOM_LEFT: "would fit",
}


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
        self._layout: _Layout | None = None
        self._train_shown: tuple[Plan, int] | None = None
        self._waiting: Ints = np.zeros(0, dtype=np.int64)
        self.gantt = Gantt()
        self.row_choice = widgets.combo(_ROWS, letters=16)
        self._legend = Legend()
        self.strip = WagonStrip("This train has no wagons. Add some on the page Compositions.")
        self.refused = ListingView("None.", title="Refused, and could ride this service")
        self.title = widgets.elided_label(bold=True)
        self.length = Gauge("m")
        self.weight = Gauge("t")

        for target in (self.strip, self.refused):
            self.load = widgets.local_action(
                target, "Load", lambda: commands.load_selected(session), symbol="tray-arrow-down", keys="Ins"
            )
        self.unload = widgets.local_action(
            self.strip,
            "Unload",
            lambda: commands.unload_selected(session),
            symbol="tray-arrow-up",
            keys=QKeySequence.StandardKey.Delete,
        )
        self.lock = widgets.local_action(
            self.strip,
            "Lock",
            lambda: commands.toggle_lock(session),
            symbol="lock-outline",
            keys="L",
            tip="Lock or unlock the selected shipment, or else the whole train's load",
        )
        self.relocate = widgets.local_action(
            self, "Move…", self._move, symbol="swap-horizontal", keys="F2", tip="To another wagon or service"
        )
        self.strip.addAction(self.relocate)
        self.strip.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.refused.bar.addWidget(widgets.tool(self.load, text=False))
        top = widgets.column(widgets.row(self.row_choice, *self.gantt.zoom_tools(), None, self._legend), self.gantt)
        bar = widgets.row(
            self.title,
            self.length,
            self.weight,
            widgets.tool(self.relocate, text=False),
            widgets.tool(self.unload, text=False),
            widgets.tool(self.lock, text=False),
        )
        bar.setStretch(0, 1)
        train = widgets.boxed(widgets.column(bar, self.strip.scroller))
        bottom = widgets.split("train", Qt.Orientation.Horizontal, (train, 5), (self.refused, 2))
        self._below_chart = bottom
        self._timetable: _Timetable | None = None
        self.next_step = widgets.elided_label("accent")
        halves = widgets.split("trains", Qt.Orientation.Vertical, (widgets.boxed(top), 1), (bottom, 1))
        self.content.setLayout(widgets.column(self.next_step, halves, margin=4))

        self.row_choice.activated.connect(self.invalidate)
        self.gantt.picked.connect(self._pick_service)
        self.strip.unit_picked.connect(self._pick_shipment)
        self.strip.car_picked.connect(self._pick_wagon)
        self.refused.row_chosen.connect(lambda row: self._pick_shipment(int(self._waiting[row])))
        self.refused.row_activated.connect(self.load.trigger)
        self.dragger = Dragger(self)
        self.dragger.add_source(self.strip, self._drag_from_train)
        self.dragger.add_source(self.refused.view.viewport(), self._drag_from_list)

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
        self._below_chart.setVisible(not self._is_timetable_only)
        self._legend.setVisible(not self._is_timetable_only)
        plan = self.plan
        choice = self.row_choice.currentText()
        if self._layout is None or self._layout.problem is not plan.problem or self._layout.choice != choice:
            self._layout = _Layout(plan.problem, choice, _ROWS[choice](plan.problem))
        is_broken = np.zeros(len(plan.problem.services), dtype=bool)
        is_broken[self._broken_rows("services")] = True
        is_broken[plan.loads.service[np.isin(plan.load_rows, self._broken_rows("loads"))]] = True
        self.gantt.show_bars(train_bars(plan, self._layout.rows, is_broken))
        self._legend.show_entries(fill_legend())
        self._train_shown = None

    def follow_selection(self) -> None:
        problem = self.plan.problem
        selection = self.session.selection
        before = self.service
        services = problem.services
        shipments = problem.shipments
        first = (
            int(self.gantt.bars.item[np.lexsort((self.gantt.bars.start, self.gantt.bars.row))[0]])
            if len(services)
            else -1
        )
        self.service = services.numbers.get(selection["services"], first)
        shipment = shipments.numbers.get(selection["shipments"])
        self.gantt.span = None if shipment is None else (shipments.release[shipment], shipments.due[shipment])
        self.gantt.marked = problem.options.of(shipment) if shipment is not None else np.zeros(0, dtype=np.int64)
        self.gantt.select([self.service])
        if self.service != before:
            self.gantt.reveal(self.service)
        if self.service < 0:
            self.title.setText("There are no services yet. Make some on the page Network.")
            self.strip.show_cars([])
        elif not self._is_timetable_only and self._train_shown != (self.plan, self.service):
            self._train_shown = self.plan, self.service
            self._show_train()
        self.strip.select_unit(shipment)
        self.refused.follow(selection["shipments"])
        self.relocate.setEnabled(shipment is not None and not self._is_timetable_only)
        self.unload.setEnabled(shipment is not None and bool(self.plan.carried[shipment]))
        self.load.setEnabled(shipment is not None and not self.plan.carried[shipment])

    def _show_train(self) -> None:
        plan = self.plan
        service = self.service
        problem = plan.problem
        services = plan.problem.services
        shipments = plan.problem.shipments
        connection = services.connection[service]
        limit = (services.family[service], services.part[service])
        ends = f"{problem.connections.origin[connection]} – {problem.connections.destination[connection]}"
        self.title.setText(f"{services.names[service]}  {ends}  {formats.brief_moment(services.departure[service])}")
        self.length.show_use(plan.length_m[limit], problem.families.max_length_m[limit], "Length without locomotive")
        self.weight.show_use(
            plan.train_weight_kg[service] / 1000, services.max_weight_kg[service] / 1000, "Wagons and shipments"
        )
        self.strip.show_cars(loaded_cars(plan, service, self._broken_rows("loads")))
        candidates = problem.options.shipment[problem.options.service == service]
        waiting = candidates[~plan.carried[candidates]]
        self._waiting = waiting = waiting[np.argsort(-shipments.revenue[waiting], kind="stable")]
        series = [
            Series("Shipment", shipments.names[waiting]),
            Series("Type", shipments.table["shipment_type"][waiting]),
            Series("t", shipments.weight_kg[waiting] / 1000, Style.DECIMAL),
            Series(
                "Why", texts(_BRIEFLY[reason] for reason in reasons_on(plan, waiting, np.full(len(waiting), service)))
            ),
            Series("Revenue", shipments.revenue[waiting], Style.MONEY),
        ]
        self.refused.show_listing(Listing("Refused", series))

    def _broken_rows(self, table: str) -> list[int]:
        return [found.row - FIRST_ROW for found in self.assessment.violations if found.table == table and found.row]

    def _pick_service(self, service: int) -> None:
        if service >= 0:
            self.session.select("services", self.plan.problem.services.names[service], shipments="")

    def _pick_shipment(self, shipment: int) -> None:
        self.session.select(
            "shipments",
            self.plan.problem.shipments.names[shipment],
            services=self.plan.problem.services.names[self.service],
        )

    def _pick_wagon(self, wagon: Wagon) -> None:
        self.session.select("wagon_types", self.plan.problem.wagon_types.names[Wagon(*wagon).wagon_type], shipments="")

    def _move(self) -> None:
        if drag := self._drag(commands.selected(self.session, self.session.plan_to_edit(Plan).problem.shipments)):
            offers = drag.every_offer()
            drag.end()
            changes.choose_offer(f"Move {self.session.selection['shipments']}", offers)

    def _drag_from_train(self, point: QPointF) -> ShipmentDrag | None:
        unit = self.strip.unit_at(point)
        return self._drag(unit.key) if unit and not unit.foreign else None

    def _drag_from_list(self, point: QPointF) -> ShipmentDrag | None:
        position = self.refused.view.rowAt(round(point.y()))
        return self._drag(int(self._waiting[self.refused.model.order[position]])) if position >= 0 else None

    def _drag(self, shipment: int) -> ShipmentDrag | None:
        return ShipmentDrag(self, self.plan, shipment) if self.session.assessor.is_current else None
