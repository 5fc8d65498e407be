"""What each customer was promised and can expect, and how its orders fare in every delay scenario."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from hinterland.planners.synchromodal import report
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.promises import written_shares
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.heat_map import Grid, HeatMap
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.plot import Curve, Plot, Shape
from hinterland_desktop.editors.shared_choice import Picker
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.synchromodal import commands
from hinterland_desktop.planners.synchromodal.choice import shown_scenario
from hinterland_desktop.planners.tools import Tool, Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme, wash

_LETTERS = {report.ON_TIME: "", report.TRUCKED: "T", report.LATE: "L", report.UNSERVED: "U"}
_MOST_SCENARIOS_NAMED = 8
"""More would not fit above the grid, and are numbered."""


class ServicePage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.chart = Plot(up="% on time", from_zero=False)
        self.customer = Picker(session.selection, "customers", "Customer", 16)
        self.grid = HeatMap("Orders by delay scenario", "There are no orders.", least_width=36)
        self._legend = Legend()
        below = widgets.boxed(widgets.column(widgets.row(self.customer, None, self._legend), self.grid))
        self.content.setLayout(
            widgets.column(widgets.split("service", Qt.Orientation.Vertical, (self.chart, 4), (below, 5)), margin=4)
        )
        self._tools = Tools(self, session, [*commands.ORDER_TOOLS, commands.TO_ORDERS], self.grid)
        selecting = Tool(
            "Show the customer's orders",
            lambda _: self._turn_to_orders(),
            symbol="package-variant-closed",
            keys="",
            tip="",
        )
        self._customer_tools = Tools(self, session, [selecting], self.chart.surface)
        self.grid.doubleClicked.connect(self._tools.run_default)
        self.chart.picked.connect(
            lambda _, customer: session.select("customers", self.plan.problem.customers.table.name_of(customer))
        )
        self.grid.picked.connect(
            lambda row, column: session.select(
                "orders", self.grid.grid.rows[row], delay_scenarios=str(self.plan.problem.scenarios[column])
            )
        )

    def follow_selection(self) -> None:
        customer = self.customer.follow(self.plan.problem.customers.names.tolist())
        self._show_promises(customer)
        self._show_orders(customer)
        self._tools.enable(**commands.what_is_selected(self.session, self.plan))

    def _turn_to_orders(self) -> None:
        orders = self.plan.problem.orders.table
        names = orders["order"][orders.where(customer=self.customer.currentText())].tolist()
        self.session.select_all("orders", names, trips="")
        self.session.page_wanted.emit("Orders")

    def _show_promises(self, marked: int) -> None:
        plan = self.plan
        colours = theme.colours
        names = plan.problem.customers.names.tolist()
        promised = plan.problem.customers.table["service_level"]
        expected = written_shares(plan)
        tips = [
            f"{name}\nPromised {formats.share(promised[customer])}, expected {formats.share(expected[customer])}"
            for customer, name in enumerate(names)
        ]
        places = np.arange(len(names))
        kept = np.where(plan.is_missed, np.nan, 100 * expected)
        missed = np.where(plan.is_missed, 100 * expected, np.nan)
        curves = [
            Curve("promised", places, 100 * promised, colours.muted, Shape.TICKS),
            Curve("expected", places, kept, colours.good, Shape.DOTS, tips=tips),
            Curve("expected, and too low", places, missed, colours.error, Shape.DOTS, tips=tips),
        ]
        self.chart.show_curves("Service per customer", curves, names=names, mark=marked)

    def _show_orders(self, customer: int) -> None:
        """Those that are late most often come first."""
        plan = self.plan
        problem = plan.problem
        colours = theme.colours
        orders = np.flatnonzero(problem.customer == customer)
        orders = orders[np.argsort(-plan.is_late[:, orders].sum(axis=0), kind="stable")]
        fates = report.fates(plan)[:, orders].T
        shades = {
            report.ON_TIME: wash(colours.good, 0.15),
            report.TRUCKED: wash(colours.series.blue, 0.6),
            report.LATE: QColor(colours.series.orange),
            report.UNSERVED: QColor(colours.error),
        }
        headings = problem.scenarios.tolist()
        if len(headings) > _MOST_SCENARIOS_NAMED:
            headings = ["B", *(str(number) for number in range(1, len(headings)))]
        grid = Grid(
            rows=problem.orders.names[orders].tolist(),
            columns=headings,
            shade=fates,
            colours=list(shades.values()),
            text=lambda row, column: _LETTERS[fates[row, column]],
            tip=lambda row, column: f"{problem.scenarios[column]}: {report.FATES[fates[row, column]]}",
        )
        self.grid.show_grid(grid)
        selected = self.session.selection["orders"]
        self.grid.follow(grid.rows.index(selected) if selected in grid.rows else -1, shown_scenario(self.session, plan))
        entries = [(shade.name(), report.FATES[fate]) for fate, shade in shades.items()]
        self._legend.show_entries([(None, "Orders by delay scenario:"), *entries])
