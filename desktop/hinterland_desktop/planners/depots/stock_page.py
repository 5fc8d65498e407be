"""Pools by periods, and the selected pool through time."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.depots.plan import Plan
from hinterland_desktop import widgets
from hinterland_desktop.charts.heat_map import HeatMap, scaled
from hinterland_desktop.charts.plot import Curve, Plot, Shape
from hinterland_desktop.editors.shared_choice import Picker
from hinterland_desktop.planners.depots import commands
from hinterland_desktop.planners.depots.map_page import pools_of_type
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme


class StockPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.measure = widgets.combo(["Stock", "Queue", "Losses"], letters=8)
        self.container_type = Picker(session.selection, "container type", "Container type")
        self.heat = HeatMap("Depots by periods", "There are no flows yet.", least_width=27)
        self.levels = Plot("Period")
        self.flows = Plot("Period", from_zero=False)
        charts = widgets.split("pool charts", Qt.Orientation.Horizontal, (self.levels, 1), (self.flows, 1))
        both = widgets.split("depot stock", Qt.Orientation.Vertical, (self.heat, 5), (charts, 4))
        self.content.setLayout(widgets.column(widgets.row(self.measure, self.container_type, None), both, margin=4))
        self.measure.activated.connect(self.invalidate)
        self.heat.picked.connect(self._pick)

    def follow_selection(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        colours = theme.colours
        selection = self.session.selection
        self._pools: list[int] = np.flatnonzero(pools_of_type(self.container_type, plan)).tolist()
        periods = np.arange(problem.network.periods) + 1
        chosen = self.measure.currentIndex()
        measures = plan.history.stock, plan.history.queue, plan.lost
        colour = (colours.good, colours.warning, colours.error)[chosen]

        def tip(row: int, period: int) -> str:
            stock, queue, lost = (each[period, self._pools[row]] for each in measures)
            return f"{commands.period_words(problem, period)}\n{stock} in stock, {queue} waiting, {lost} lost"

        grid = scaled(
            problem.names[self._pools].tolist(), list(map(str, periods)), measures[chosen][:, self._pools].T, colour
        )
        self.heat.show_grid(replace(grid, tip=tip))
        if not (self._pools and len(periods)):
            return
        pool = problem.tables["depots"].row_named(selection["depots"])
        pool = pool if pool in self._pools else self._pools[0]
        period = min(int(selection["period"] or problem.today), len(periods) - 1)
        assert pool is not None
        self.heat.follow(self._pools.index(pool), period)
        levels = [
            Curve("stock", periods, plan.history.stock[:, pool], colours.series[2], Shape.BARS),
            Curve("queue", periods, -plan.history.queue[:, pool], colours.series[1], Shape.BARS),
        ]
        self.levels.show_curves(problem.names[pool], levels, mark=period + 1)
        flows = [
            Curve(
                label * is_actual,
                periods,
                sign * counts[side][:, pool],
                shade,
                Shape.BARS if is_actual else Shape.STEPS,
            )
            for side, (label, sign, bars) in enumerate(
                (("supply", 1, colours.series[0]), ("demand", -1, colours.series[3]))
            )
            for counts, is_actual, shade in ((problem.actual, True, bars), (problem.forecast, False, colours.text))
        ]
        self.flows.show_curves("Actual", [*flows[:-1], replace(flows[-1], label="forecast")], mark=period + 1)

    def _pick(self, row: int, period: int) -> None:
        self.session.select("depots", self.plan.problem.tables["depots"].name_of(self._pools[row]), period=str(period))
