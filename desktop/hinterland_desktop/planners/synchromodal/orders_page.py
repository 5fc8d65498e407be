"""The orders and their trips, to move by hand, and what differs from the base."""

import numpy as np
from PySide6.QtWidgets import QTabWidget

from hinterland.planners.synchromodal import report
from hinterland.planners.synchromodal.plan import Plan
from hinterland.tables.report import Listing, Series
from hinterland_desktop import widgets
from hinterland_desktop.editors.listing_view import ListingView, RowsView
from hinterland_desktop.editors.shared_choice import Picker
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.synchromodal import commands
from hinterland_desktop.planners.synchromodal.choice import ScenarioChoice
from hinterland_desktop.planners.tools import DELETE, Tool, Tools
from hinterland_desktop.session.session import Session


class OrdersPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.choice = ScenarioChoice(session)
        self.trip = Picker(session.selection, "trips", "Trip", 13)
        self.orders = RowsView(session, "No orders ride here.", searchable=True)
        self.orders.bar.insertWidget(0, self.trip)
        self.fallback = ListingView("Nothing differs from the base.", searchable=True)
        tabs = QTabWidget(documentMode=True)
        tabs.addTab(self.orders, "Orders")
        tabs.addTab(self.fallback, "Fallback sheet")
        chosen = self.orders.selected_rows
        listed = [
            Tool(
                "Move…",
                lambda _: commands.move_orders(session, chosen()),
                symbol="swap-horizontal",
                keys="F2",
                tip="To another trip",
                needs="order",
                is_default=True,
            ),
            Tool(
                "Take off",
                lambda _: commands.unserve(session, chosen()),
                symbol="tray-arrow-up",
                keys=DELETE,
                tip="Leave them unserved",
                needs="order",
            ),
            Tool(
                "Lock",
                lambda _: commands.lock_orders(session, chosen()),
                symbol="lock-outline",
                keys="L",
                tip="Lock or unlock them",
                needs="order",
            ),
        ]
        self._tools = Tools(self, session, listed, self.orders.view)
        self.content.setLayout(widgets.column(widgets.row(self.choice, *self._tools.buttons(), None), tabs, margin=4))
        self.orders.row_activated.connect(self._tools.run_default)

    def follow_selection(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        scenario = self.choice.follow(plan)
        trip = self.trip.follow(problem.trips.names.tolist(), "All trips")
        rides = plan.decisions.trip[scenario]
        usual = plan.decisions.trip[0]
        in_base = np.where(rides != usual, problem.trip_names(usual, otherwise="unserved"), "")
        locked = np.where(plan.routings.is_locked[scenario], "yes", "").astype(object)
        series = [*report.orders(plan, scenario).series, Series("In the base", in_base), Series("Locked", locked)]
        shows_all_trips = trip < 0
        shown = np.arange(len(rides)) if shows_all_trips else np.flatnonzero(rides == trip)
        self.orders.show_rows(problem.orders.table, shown, Listing("Orders", series))
        self.fallback.show_listing(report.fallbacks(plan, [scenario]).without("Delay scenario"))
        self._tools.enable(order=self.session.selection["orders"] in problem.orders.numbers)
