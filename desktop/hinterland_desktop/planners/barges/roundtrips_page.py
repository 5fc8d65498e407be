"""Vessels through the cycle, one roundtrip's load on each leg, and the orders."""

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt

from hinterland.planners.barges import edits, report
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.roundtrip import Roundtrip
from hinterland.tables.arrays import Ints
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.bar_chart import BarChart
from hinterland_desktop.charts.dragging import Dragger, Offer, point_in
from hinterland_desktop.charts.gantt import Gantt
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.time_axis import DAY, DayNumberAxis
from hinterland_desktop.editors.listing_view import RowsView
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.barges import commands, vessel_bars
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_ROW_HEIGHT_PX = 24
_ALL_ORDERS = "All orders"
_ON_THIS_ROUNDTRIP = "On this roundtrip"
_LAYERS = "loaded", "empty", "free"


class RoundtripsPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.gantt = Gantt(_ROW_HEIGHT_PX, DayNumberAxis)
        self.legs = BarChart("TEU")
        self._gantt_legend = Legend()
        self._legs_legend = Legend()
        self.orders = RowsView(session, "No orders here.")
        self._title = widgets.elided_label(bold=True)
        self.which = widgets.combo([_ALL_ORDERS, _ON_THIS_ROUNDTRIP, commands.ASHORE], letters=15)
        self._tools = Tools(self, session, commands.TOOLS, self.gantt, self.orders.view)
        self._cycle_days = 0
        hint = widgets.elided_label("muted")
        hint.setText("Drag one onto a row above.")
        heading = widgets.row(self._title, self._legs_legend)
        heading.setStretch(0, 1)
        left = widgets.boxed(widgets.column(heading, self.legs))
        right = widgets.boxed(widgets.column(widgets.row(self.which, hint), self.orders))
        above = widgets.boxed(widgets.column(self.gantt, widgets.row(self._gantt_legend, None)))
        below = widgets.split("legs", Qt.Orientation.Horizontal, (left, 1), (right, 1))
        both = widgets.split("roundtrips", Qt.Orientation.Vertical, (above, 3), (below, 5))
        below.setSizes([1000, 1000])
        self.content.setLayout(
            widgets.column(widgets.row(*self._tools.buttons(), None, *self.gantt.zoom_tools()), both, margin=4)
        )
        self.gantt.picked.connect(self._pick)
        self.which.activated.connect(self.invalidate)
        self.orders.row_activated.connect(self._tools.run_default)
        self.dragger = Dragger(self)
        self.dragger.add_source(self.orders.view.viewport(), self._drag)

    def refresh(self) -> None:
        self._orders = report.orders(self.plan)
        self.gantt.show_bars(vessel_bars.vessel_bars(self.plan))
        days = self.plan.problem.cycle.days
        if days != self._cycle_days:
            self._cycle_days = days
            self.gantt.box.setXRange(0, days * DAY, padding=0.01)
        self._gantt_legend.show_entries(vessel_bars.legend())

    def follow_selection(self) -> None:
        plan = self.plan
        selection = self.session.selection
        if selection["roundtrips"] not in plan.roundtrips and plan.roundtrips:
            selection.keep("roundtrips", next(iter(plan.roundtrips)))
            return
        trip = plan.roundtrips.get(selection["roundtrips"])
        self.gantt.select([list(plan.roundtrips).index(trip.name)] if trip else [])
        self._show_legs(trip)
        self.orders.show_rows(plan.problem.orders.table, self._orders_to_show(trip), self._orders)
        self._tools.enable(roundtrip=trip is not None, order=selection["barge_demand"] in plan.problem.orders.numbers)

    def _orders_to_show(self, trip: Roundtrip | None) -> Ints:
        every = np.arange(len(self.plan.problem.orders))
        if self.which.currentText() == _ALL_ORDERS:
            return every
        if self.which.currentText() == _ON_THIS_ROUNDTRIP:
            aboard = [load.order for load in trip.cargo] if trip else []
            return every[np.isin(every, aboard)]
        return every[self.plan.ashore > 0]

    def _pick(self, number: int) -> None:
        if number >= 0:
            self.session.select("roundtrips", list(self.plan.roundtrips)[number])

    def _show_legs(self, trip: Roundtrip | None) -> None:
        colours = theme.colours
        problem = self.plan.problem
        shades = colours.accent, colours.series.yellow, colours.line
        self._legs_legend.show_entries(list(zip(shades, _LAYERS, strict=True)))
        self._title.setText(f"{trip.name} after each call" if trip else "No roundtrip sails.")
        if trip is None:
            self.legs.show_bars([], [], lambda _: "")
            return
        names = [f"{problem.ports.names[call.port]} {'↑' if call.is_up else '↓'}" for call in trip.calls]
        layers = [*trip.on_board.T, np.maximum(0, problem.capacity[trip.service.vessel] - trip.on_board.sum(axis=1))]

        def tip(call: int) -> str:
            taken, left = map(formats.number, trip.moved[call].sum(axis=1))
            aboard = ", ".join(f"{layer[call]:g} {word}" for layer, word in zip(layers, _LAYERS, strict=True))
            return f"{names[call]}: {left} off, {taken} on\n{aboard}"

        self.legs.show_bars(names, list(zip(layers, shades, strict=True)), tip)

    def _drag(self, point: QPointF) -> "_OrderDrag | None":
        order = self.plan.problem.orders.numbers.get(self.session.selection["barge_demand"])
        is_on_row = self.orders.view.indexAt(point.toPoint()).isValid()
        if not is_on_row or order is None or not self.session.current_assessment().plan_or_none(Plan):
            return None
        return _OrderDrag(self, order)


class _OrderDrag:
    def __init__(self, page: RoundtripsPage, order: int) -> None:
        self._page = page
        self._order = order
        self._offers = dict[int, Offer]()

    def offer_at(self, point: QPoint) -> Offer:
        gantt = self._page.gantt
        inside = point_in(gantt.viewport(), point)
        row = None if inside is None else gantt.row_at(inside)
        if row is None or not 0 <= row < len(gantt.bars.rows):
            return Offer(f"Drop {self._page.plan.problem.orders.names[self._order]} on a vessel, or ashore.")
        if row not in self._offers:
            self._offers[row] = self._offer_for(row)
        return self._offers[row]

    def _offer_for(self, row: int) -> Offer:
        """The chart has a row for each vessel, and below them one for the shore."""
        session = self._page.session
        plan = self._page.plan
        name = plan.problem.orders.names[self._order]
        vessels = vessel_bars.vessels_shown(plan)
        if row == len(vessels):
            return changes.offer(session, f"Put {name} ashore", lambda: edits.put_ashore(plan, [self._order]))
        label = f"Put {name} on {plan.problem.vessels.names[vessels[row]]}"
        return changes.offer(session, label, lambda: edits.ship(plan, self._order, vessels[row]))

    def end(self) -> None:
        """It draws nothing of its own."""
