"""The orders and their trips, to move by hand, and what differs from the base."""

from collections import Counter

import numpy as np
from PySide6.QtWidgets import QTabWidget

from hinterland.planners.synchromodal import report
from hinterland.planners.synchromodal.breaches import broken_orders
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import NONE
from hinterland.tables.arrays import Ints
from hinterland.tables.report import Listing, Series
from hinterland_desktop import formats, widgets
from hinterland_desktop.editors.listing_view import ListingView, RowsView
from hinterland_desktop.editors.shared_choice import Picker
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.synchromodal import commands
from hinterland_desktop.planners.synchromodal.choice import ScenarioChoice
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session


class OrdersPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.choice = ScenarioChoice(session)
        self.trip = Picker(session.selection, "trips", "Trip", 13)
        self.orders = RowsView(session, "No orders ride here.", searchable=True)
        self.orders.bar.insertWidget(0, self.trip)
        self.fallback = ListingView("Nothing differs from the base.", searchable=True)
        self.needs = widgets.elided_label("muted")
        self.fallback.bar.insertWidget(0, self.needs, 1)
        self._order_of_line: Ints = np.zeros(0, dtype=np.int64)
        """Per line of the fallback sheet; NONE for a trip's."""
        self._shown: tuple[Plan, int] | None = None
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(self.orders, "Orders")
        self.tabs.addTab(self.fallback, "Fallback sheet")
        self._tools = Tools(self, session, commands.ORDER_TOOLS, self.orders.view, self.fallback.view)
        bar = widgets.row(self.choice, *self._tools.buttons(), None)
        self.content.setLayout(widgets.column(bar, self.tabs, margin=4))
        self.orders.row_activated.connect(self._tools.run_default)
        self.fallback.row_activated.connect(self._tools.run_default)
        self.fallback.rows_chosen.connect(self._choose_from_fallback)

    def follow_selection(self) -> None:
        plan = self.plan
        problem = plan.problem
        scenario = self.choice.follow(plan)
        if self._shown != (plan, scenario):
            self._shown = plan, scenario
            self._listing = _orders(plan, scenario)
            self._show_fallback(scenario)
        trip = self.trip.follow(problem.trips.names.tolist(), "All trips")
        rides = plan.decisions.trip[scenario]
        shows_all_trips = trip < 0
        shown = np.arange(len(rides)) if shows_all_trips else np.flatnonzero(rides == trip)
        self.orders.show_rows(problem.orders.table, shown, self._listing)
        self.orders.flag_rows(plan.routings.is_locked[scenario], broken_orders(plan, scenario))
        selected = problem.orders.table.rows_named(self.session.selection.all_of("orders"))
        is_selected = np.isin(self._order_of_line, selected)
        self.fallback.select_rows(np.flatnonzero(is_selected).tolist())
        if selected and not is_selected.any():
            self.tabs.setCurrentWidget(self.orders)
        self._tools.enable(**commands.what_is_selected(self.session, plan))

    def _show_fallback(self, scenario: int) -> None:
        listing = report.fallbacks(self.plan, [scenario])
        self._order_of_line = listing.stands_for["orders"]
        self.fallback.show_listing(listing.arranged("What", "Need", "Do", "Why", "Result", "Leaves", "Customer"))
        counts = Counter(listing["Need"].tolist())
        self.needs.setText(", ".join(f"{need}: {formats.number(count)}" for need, count in counts.items()).capitalize())

    def _choose_from_fallback(self, lines: list[int]) -> None:
        orders = self._order_of_line[lines]
        self.session.select_all("orders", self.plan.problem.orders.names[orders[orders != NONE]].tolist())


def _orders(plan: Plan, scenario: int) -> Listing:
    usual, now = plan.decisions.trip[[0, scenario]]
    listing = report.orders(plan, scenario)
    has_left = Series("Has left", np.where(plan.routings.is_past, "yes", "").astype(object))
    series = [
        *listing.arranged("Order", "TEU", "To", "Trip").series,
        *([] if plan.problem.now is None else [has_left]),
        *listing.arranged("Result", "Due", "Arrives", "Hours late", "Customer", "Truck from").series,
        Series("In the base", np.where(now != usual, plan.problem.trip_names(usual, otherwise="unserved"), "")),
    ]
    return Listing("Orders", series)
