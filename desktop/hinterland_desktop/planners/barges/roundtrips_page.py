"""Vessels through the cycle, one roundtrip's load on each leg, and the orders."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt

from hinterland.planners.barges import edits, report
from hinterland.planners.barges.breaches import Breaches
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.roundtrip import Roundtrip
from hinterland.tables.arrays import Ints
from hinterland.tables.report import Listing
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.bar_chart import BarChart
from hinterland_desktop.charts.dragging import Dragger, Offer, point_in
from hinterland_desktop.charts.gantt import Gantt, GanttTools
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.time_axis import DAY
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
        self.gantt = Gantt(_ROW_HEIGHT_PX, vessel_bars.CycleAxis)
        assert isinstance(self.gantt.time_axis, vessel_bars.CycleAxis)
        self._axis = self.gantt.time_axis
        self.legs = BarChart("TEU")
        self._gantt_legend = Legend()
        self._legs_legend = Legend()
        self.orders = RowsView(session, "No orders here.")
        self.title = widgets.elided_label(bold=True)
        self.which = widgets.combo([_ALL_ORDERS, _ON_THIS_ROUNDTRIP, commands.ASHORE], letters=15)
        self._tools = Tools(self, session, commands.TOOLS, self.gantt, self.legs, self.orders.view)
        self._days_shown = 0
        self._followed: tuple[str, str] | None = None
        """The focus of the selection when it was last followed. A new one lifts a choice of orders that hides it."""
        hint = widgets.elided_label("muted")
        hint.setText("Drag them onto a row above.")
        heading = widgets.row(self.title, self._legs_legend)
        heading.setStretch(0, 1)
        left = widgets.boxed(widgets.column(heading, self.legs))
        right = widgets.boxed(widgets.column(widgets.row(self.which, hint), self.orders))
        above = widgets.boxed(widgets.column(self.gantt, widgets.row(self._gantt_legend, None)))
        below = widgets.split("legs", Qt.Orientation.Horizontal, (left, 2), (right, 3))
        both = widgets.split("roundtrips", Qt.Orientation.Vertical, (above, 3), (below, 5))
        bar = widgets.row(*self._tools.buttons(), None, GanttTools(self.gantt))
        self.content.setLayout(widgets.column(bar, both, margin=4))
        self.gantt.chosen.connect(self._choose)
        self.gantt.activated.connect(widgets.command(lambda: commands.change_calls(session)))
        self.legs.picked.connect(self._choose_shown_roundtrip)
        self.legs.activated.connect(widgets.command(lambda: commands.change_calls(session)))
        self.which.activated.connect(self._show_orders)
        self.orders.row_activated.connect(self._tools.run_default)
        self.dragger = Dragger(self)
        self.dragger.add_source(self.orders.view.viewport(), self._drag)

    def refresh(self) -> None:
        plan = self.plan
        self._breaches = Breaches(plan)
        self._orders = _with_dates_for_days(report.orders(plan))
        self._axis.show_cycle(plan.problem.cycle)
        self.gantt.show_bars(vessel_bars.vessel_bars(plan, self._breaches))
        days = vessel_bars.days_shown(plan)
        if days != self._days_shown:
            self._days_shown = days
            self.gantt.box.setXRange(0, days * DAY, padding=0.01)
        self._gantt_legend.show_entries(vessel_bars.legend())

    def follow_selection(self) -> None:
        """Roundtrips that carry the selected orders are only outlined, since Delete and Lock will not touch them."""
        plan = self.plan
        selection = self.session.selection
        items = {name: item for item, name in enumerate(plan.roundtrips)}
        orders = plan.problem.orders.table.rows_named(selection.chosen("barge_demand"))
        carriers = {items[trip.name] for order in orders for trip, _ in plan.parts.get(order, ())}
        self.gantt.marked = np.array(sorted(carriers), dtype=np.int64)
        self.gantt.select([items[name] for name in selection.chosen("roundtrips") if name in items])
        self.gantt.reveal(items.get(selection["roundtrips"], -1))
        self._show_legs(self._shown_roundtrip())
        if selection.focus != self._followed and not np.isin(orders, self._orders_to_show()).all():
            self.which.setCurrentText(_ALL_ORDERS)
        self._followed = selection.focus
        self._show_orders()
        self._tools.enable(**commands.what_is_selected(self.session, plan))

    def _shown_roundtrip(self) -> Roundtrip | None:
        """The selected one, or else the first."""
        trips = self.plan.roundtrips
        return trips.get(self.session.selection["roundtrips"]) or next(iter(trips.values()), None)

    def _show_orders(self) -> None:
        self.orders.show_rows(self.plan.problem.orders.table, self._orders_to_show(), self._orders)
        self.orders.flag_rows(self.plan.locked_orders, self._breaches.orders)

    def _orders_to_show(self) -> Ints:
        every = np.arange(len(self.plan.problem.orders))
        if self.which.currentText() == _ALL_ORDERS:
            return every
        if self.which.currentText() == _ON_THIS_ROUNDTRIP:
            trip = self._shown_roundtrip()
            aboard = [load.order for load in trip.cargo] if trip else []
            return every[np.isin(every, aboard)]
        return every[self.plan.ashore > 0]

    def _choose(self, items: list[int]) -> None:
        names = list(self.plan.roundtrips)
        self.session.select_all("roundtrips", [names[item] for item in items])

    def _choose_shown_roundtrip(self) -> None:
        if trip := self._shown_roundtrip():
            self.session.select("roundtrips", trip.name)

    def _show_legs(self, trip: Roundtrip | None) -> None:
        colours = theme.colours
        problem = self.plan.problem
        shades = colours.accent, colours.series.yellow, colours.line
        self._legs_legend.show_entries(list(zip(shades, _LAYERS, strict=True)))
        if trip is None:
            self.title.setText("No roundtrip sails.")
            self.legs.show_bars([], [], lambda _: "")
            return
        self.title.setText(f"{trip.name}{' (departed)' if trip.has_left else ''} after each call")
        names = [problem.ports.names[call.port] for call in trip.calls]
        room = trip.capacity - trip.on_board.sum(axis=1)
        layers = [*trip.on_board.T, np.maximum(0, room)]

        def tip(call: int) -> str:
            taken, left = map(formats.number, trip.moved[call].sum(axis=1))
            aboard = ", ".join(f"{layer[call]:g} {word}" for layer, word in zip(layers, _LAYERS, strict=True))
            return f"{names[call]}, {trip.calls[call].direction}: {left} off, {taken} on\n{aboard}"

        stacks = list(zip(layers, shades, strict=True))
        self.legs.show_bars(names, stacks, tip, broken=np.flatnonzero(room < 0).tolist())

    def _drag(self, point: QPointF) -> "_OrderDrag | None":
        orders = self.plan.problem.orders.table.rows_named(self.session.selection.chosen("barge_demand"))
        is_on_row = self.orders.view.indexAt(point.toPoint()).isValid()
        if not is_on_row or not orders or not self.session.current_assessment().plan_or_none(Plan):
            return None
        return _OrderDrag(self.session, self.plan, self.gantt, orders)


def _with_dates_for_days(orders: Listing) -> Listing:
    """The report has the dates in a last column, which would be out of sight here."""
    series = {one.heading: one for one in orders.series}
    if dates := series.pop("Ready on", None):
        series["Ready"] = dates
    return replace(orders, series=list(series.values()))


class _OrderDrag:
    def __init__(self, session: Session, plan: Plan, gantt: Gantt, orders: list[int]) -> None:
        self._session = session
        self._plan = plan
        self._gantt = gantt
        self._orders = orders
        self._what = commands.naming_orders(plan, orders)
        self._offers = dict[int, Offer]()

    def offer_at(self, point: QPoint) -> Offer:
        inside = point_in(self._gantt.viewport(), point)
        row = None if inside is None else self._gantt.row_at(inside)
        if row is None or not 0 <= row < len(self._gantt.bars.rows):
            return Offer(f"Drop {self._what} on a vessel, or ashore.")
        if row not in self._offers:
            self._offers[row] = self._offer_for(row)
        return self._offers[row]

    def _offer_for(self, row: int) -> Offer:
        """The chart has a row for each vessel, and below them one for the shore."""
        plan = self._plan
        vessels = vessel_bars.vessels_shown(plan)
        if row == len(vessels):
            label = f"Put {self._what} ashore"
            return changes.offer(self._session, label, lambda: edits.put_ashore(plan, self._orders))
        label = f"Put {self._what} on {plan.problem.vessels.names[vessels[row]]}"
        return changes.offer(self._session, label, lambda: edits.ship_all(plan, self._orders, vessels[row]))

    def end(self) -> None:
        """It draws nothing of its own."""
