"""A line's empties: each port's stock against its limit, their moves, and the trucks."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from hinterland.planners.barges import report
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.roundtrip import OWN_EMPTIES
from hinterland_desktop import widgets
from hinterland_desktop.charts.plot import Curve, Plot, Shape
from hinterland_desktop.editors.binding import Binding, Scope
from hinterland_desktop.editors.listing_view import ListingView, RowsView
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.planners.barges import commands
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme


class StockPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.stock = RowsView(session)
        self.chart = Plot("After period", "Empty TEU")
        self.trucks = ListingView("Nothing is trucked.")
        self.empties = TableEditor(Binding(session, "barge_cargo"), searchable=False, empty_text="No empties move.")
        self.empties.limit_to(Scope("order", ("",), ("order",)))
        self.empties.bar.addWidget(widgets.button("Add a move…", lambda: commands.add_empties(session), "plus"))
        self._port_tools = Tools(self.stock, session, commands.PORT_TOOLS, self.stock.view, self.chart)
        self._truck_tools = Tools(self.trucks, session, [commands.MOVE_ORDERS], self.trucks.view)
        self.trucks.rows_chosen.connect(self._choose_trucked_orders)
        self.trucks.row_activated.connect(self._truck_tools.run_default)
        tabs = QTabWidget(documentMode=True)
        tabs.addTab(self.empties, "Moves of empties")
        tabs.addTab(self.trucks, "Trucks")
        above = widgets.split("port stock", Qt.Orientation.Horizontal, (self.stock, 3), (self.chart, 2))
        self._views = widgets.split("stock", Qt.Orientation.Vertical, (above, 1), (tabs, 1))
        self._note = widgets.label(
            "An operator keeps no empties. For a shipping line, change the perspective under Settings.", "muted"
        )
        self._note.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.content.setLayout(widgets.column(self._note, self._views, margin=4))

    def refresh(self) -> None:
        self._views.setVisible(self.plan.problem.is_line)
        self._note.setVisible(not self.plan.problem.is_line)
        trucks = report.trucks(self.plan)
        self._order_of_truck = trucks.stands_for["barge_demand"]
        self.trucks.show_listing(trucks)

    def _choose_trucked_orders(self, lines: list[int]) -> None:
        orders = self._order_of_truck[lines]
        self.session.select_all("barge_demand", self.plan.problem.orders.names[orders[orders != OWN_EMPTIES]].tolist())

    def follow_selection(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        colours = theme.colours
        self.stock.show_rows(problem.ports.table, problem.downstream, report.stock(plan))
        orders = problem.orders.table.rows_named(self.session.selection.chosen("barge_demand"))
        self.trucks.select_rows(np.flatnonzero(np.isin(self._order_of_truck, orders)).tolist())
        self._truck_tools.enable(order=bool(orders))
        self._port_tools.enable(line=problem.is_line)
        if not len(problem.ports):
            self.chart.show_curves("", [])
            return
        port = problem.ports.numbers.get(self.session.selection["ports"], problem.downstream[0])
        periods = np.arange(problem.cycle.periods) + 1
        curves = [
            Curve("stock", periods, plan.stock[port], colours.series.blue, Shape.BARS),
            Curve("limit", periods, np.full(len(periods), problem.max_stock[port]), colours.error, Shape.STEPS),
        ]
        self.chart.show_curves(problem.ports.names[port], curves)
