"""What each customer was promised and can expect, and how its orders fare in every delay scenario."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from hinterland.planners.synchromodal import report
from hinterland.planners.synchromodal.plan import Plan
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.heat_map import Grid, HeatMap
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.plot import Curve, Plot, Shape
from hinterland_desktop.editors.shared_choice import Picker
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme, wash

_LETTERS = ("", "T", "L", "U")


class ServicePage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.chart = Plot(up="% on time", from_zero=False)
        self.customer = Picker(session.selection, "customers", "Customer", 16)
        self.grid = HeatMap("Orders by delay scenario", "There are no orders.", least_width=24)
        self._legend = Legend()
        below = widgets.boxed(widgets.column(widgets.row(self.customer, None, self._legend), self.grid))
        self.content.setLayout(
            widgets.column(widgets.split("service", Qt.Orientation.Vertical, (self.chart, 4), (below, 5)), margin=4)
        )
        self.chart.picked.connect(
            lambda _, customer: session.select("customers", self.plan.problem.customers.table.name_of(customer))
        )
        self.grid.picked.connect(
            lambda row, column: session.select(
                "orders", self.grid.grid.rows[row], delay_scenarios=str(self.plan.problem.scenarios[column])
            )
        )

    def follow_selection(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        colours = theme.colours
        names = problem.customers.names.tolist()
        promised = problem.customers.table["service_level"]
        customer = self.customer.follow(names)
        places = np.arange(len(names))
        expected = 100 * plan.on_time_share
        tips = [
            f"{n}\nPromised {formats.share(p)}, expected {formats.share(e / 100)}"
            for n, p, e in zip(names, promised, expected, strict=True)
        ]
        curves = [
            Curve("promised", places, 100 * promised, colours.muted, Shape.TICKS),
            Curve("expected", places, np.where(plan.is_missed, np.nan, expected), colours.good, Shape.DOTS, tips=tips),
            Curve(
                "expected, and too low",
                places,
                np.where(plan.is_missed, expected, np.nan),
                colours.error,
                Shape.DOTS,
                tips=tips,
            ),
        ]
        self.chart.show_curves("Service per customer", curves, names=names, mark=customer)

        orders = np.flatnonzero(problem.customer == customer)
        fates = report.fates(plan)[:, orders].T
        worst_first = np.argsort(-(fates >= 2).sum(axis=1), kind="stable")
        orders = orders[worst_first]
        fates = fates[worst_first]
        shades = [
            wash(colours.good, 0.15),
            wash(colours.series[0], 0.6),
            QColor(colours.series[1]),
            QColor(colours.error),
        ]
        grid = Grid(
            problem.orders.names[orders].tolist(),
            problem.scenarios.tolist()
            if len(problem.scenarios) <= 8
            else ["B", *map(str, range(1, len(problem.scenarios)))],
            fates,
            shades,
            lambda *cell: _LETTERS[fates[cell]],
            lambda row, column: f"{problem.scenarios[column]}: {report.FATES[fates[row, column]]}",
        )
        self.grid.show_grid(grid)
        self._legend.show_entries(
            [(None, "Orders by delay scenario:"), *zip((shade.name() for shade in shades), report.FATES, strict=True)]
        )
