"""Pools by periods, and the selected pool through time."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.depots.plan import Plan
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.heat_map import HeatMap, scaled
from hinterland_desktop.charts.plot import Curve, Plot, Shape
from hinterland_desktop.editors.shared_choice import Picker
from hinterland_desktop.planners.depots import commands, palette
from hinterland_desktop.planners.depots.period_words import brief_period_words, period_words
from hinterland_desktop.planners.depots.type_filter import shown_pools
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_MOST_DATES = 6
"""On the axis of a chart that has half of a laptop's page."""
_HALF_A_PERIOD = 0.5
"""A period's bar is centred on its number, so it begins this much earlier."""


class StockPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.measure = widgets.combo(["Stock", "Queue", "Losses"], letters=8)
        self.container_type = Picker(session.selection, "container type", "Container type")
        self.heat = HeatMap("Depots by periods", "There are no flows yet.")
        self.levels = Plot()
        self.flows = Plot(from_zero=False)
        charts = widgets.split("pool charts", Qt.Orientation.Horizontal, (self.levels, 1), (self.flows, 1))
        both = widgets.split("depot stock", Qt.Orientation.Vertical, (self.heat, 5), (charts, 4))
        self.content.setLayout(widgets.column(widgets.row(self.measure, self.container_type, None), both, margin=4))
        self.measure.activated.connect(self.invalidate)
        self.heat.picked.connect(self._pick)
        self._tools = Tools(self, session, [replace(commands.SHOW_ON_MAP, is_default=True), commands.ADD], self.heat)
        self.heat.activated.connect(self._tools.run_default)

    def refresh(self) -> None:
        problem = self.plan.problem
        self._periods = brief_period_words(problem)
        for plot in (self.levels, self.flows):
            plot.name_axes("" if problem.has_dates else "Period", "")

    def follow_selection(self) -> None:
        problem = self.plan.problem
        selection = self.session.selection
        self._pools: list[int] = np.flatnonzero(shown_pools(self.container_type, problem)).tolist()
        self._show_heat_map()
        if not self._pools or not problem.network.periods:
            self.levels.show_curves("", [])
            self.flows.show_curves("", [])
            return
        pool = problem.tables["depots"].row_named(selection["depots"])
        if pool is None or pool not in self._pools:
            pool = self._pools[0]
        period = min(int(selection["period"] or problem.today), problem.network.periods - 1)
        self.heat.follow(self._pools.index(pool), period)
        self._show_pool(pool, period)

    def _show_heat_map(self) -> None:
        problem = self.plan.problem
        stock = self.plan.history.stock[:, self._pools]
        queue = self.plan.history.queue[:, self._pools]
        lost = self.plan.lost[:, self._pools]
        measures = {
            "Stock": (stock, theme.colours.good),
            "Queue": (queue, theme.colours.warning),
            "Losses": (lost, theme.colours.error),
        }
        counts, colour = measures[self.measure.currentText()]

        def tip(row: int, period: int) -> str:
            figures = f"{stock[period, row]} in stock, {queue[period, row]} waiting, {lost[period, row]} lost"
            pool = self._pools[row]
            if not np.isnan(counted := problem.counted[period, pool]):
                computed = self.plan.computed_stock[period, pool]
                figures += f"\n{counted:.0f} counted before the moves, in place of the computed {computed}"
            return f"{period_words(problem, period)}\n{figures}"

        headings = [words.replace(" ", "\n") for words in self._periods]
        grid = scaled(problem.names[self._pools].tolist(), headings, counts.T, colour)
        self.heat.make_room_for([formats.number(counts.max(initial=0)), *" ".join(self._periods).split()])
        self.heat.show_grid(replace(grid, tip=tip, past_columns=problem.today))

    def _show_pool(self, pool: int, period: int) -> None:
        """Containers are drawn upwards, and requests downwards."""
        problem = self.plan.problem
        history = self.plan.history
        periods = np.arange(problem.network.periods)
        levels = [
            Curve("stock", periods, history.stock[:, pool], palette.stock(), Shape.BARS),
            Curve("queue", periods, -history.queue[:, pool], palette.queue(), Shape.BARS),
        ]
        flows = [
            Curve("supply", periods, problem.actual.supply[:, pool], palette.supply(), Shape.BARS),
            Curve("", periods, problem.forecast.supply[:, pool], theme.colours.text, Shape.STEPS),
            Curve("demand", periods, -problem.actual.demand[:, pool], palette.demand(), Shape.BARS),
            Curve("forecast", periods, -problem.forecast.demand[:, pool], theme.colours.text, Shape.STEPS),
        ]
        now = problem.today - _HALF_A_PERIOD if problem.today else None
        for plot, title, curves in ((self.levels, problem.names[pool], levels), (self.flows, "Actual", flows)):
            plot.show_curves(title, curves, names=self._periods, most_names=_MOST_DATES, mark=period, now=now)

    def _pick(self, row: int, period: int) -> None:
        self.session.select("depots", self.plan.problem.tables["depots"].name_of(self._pools[row]), period=str(period))
