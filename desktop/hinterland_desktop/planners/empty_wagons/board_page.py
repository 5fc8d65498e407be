"""Yards by days, and for the selected yard its whole week and its parking."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.empty_wagons import report
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.tables.arrays import Array
from hinterland_desktop import widgets
from hinterland_desktop.charts.heat_map import Grid, HeatMap, scaled
from hinterland_desktop.charts.plot import Curve, Plot, Shape
from hinterland_desktop.editors.shared_choice import Picker
from hinterland_desktop.planners.empty_wagons.map_page import day_words
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_PARKING = "Parking used (%)"


class BoardPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.measure = widgets.combo(
            ["Stock", "Supply", "Departures", "Arrivals", "Demand", "Shortage", _PARKING], letters=15
        )
        self.wagon_type = Picker(session.selection, "wagon type", "Wagon type")
        self.board = HeatMap("Yards by days", "No yard has any.", least_width=40)
        self.week = HeatMap("The yard's week", "Select a yard to see its week.", least_width=40)
        self.parking = Plot("Night after day", "m")
        one_yard = widgets.split("yard week", Qt.Orientation.Vertical, (self.week, 4), (self.parking, 5))
        both = widgets.split("week board", Qt.Orientation.Horizontal, (self.board, 1), (one_yard, 1))
        self.content.setLayout(widgets.column(widgets.row(self.measure, self.wagon_type, None), both, margin=4))
        self.measure.activated.connect(self.invalidate)
        self.board.picked.connect(lambda row, day: session.select("yards", self.board.grid.rows[row], day=str(day)))

    def follow_selection(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        colours = theme.colours
        selection = self.session.selection
        wagon_type = self.wagon_type.follow(problem.types.names.tolist(), "All types")
        days = day_words(plan)
        measures: dict[str, Array] = {
            name: wagons.sum(axis=2).T if wagon_type < 0 else wagons[:, :, wagon_type].T
            for name, wagons in report.measures(plan).items()
        }
        chosen = self.measure.currentText()
        yard = problem.yards.numbers.get(selection["yards"], -1)
        values = 100 * (plan.parked_m / np.maximum(problem.parking_m, 1)).T if chosen == _PARKING else measures[chosen]
        rows = np.flatnonzero(values.any(axis=1) | (np.arange(len(values)) == yard))
        names = problem.yards.names[rows].tolist()
        grid = scaled(names, days, values[rows], colours.error if chosen == "Shortage" else colours.accent)

        def tip(row: int, day: int) -> str:
            return "\n".join(f"{name}: {wagons[rows[row], day]}" for name, wagons in measures.items())

        self.board.show_grid(replace(grid, tip=tip))
        if yard < 0:
            self.week.show_grid(Grid())
            self.parking.show_curves("Parking", [])
            return
        day = min(int(selection["day"] or 0), problem.days - 1)
        nights = np.arange(problem.days) + 1
        self.board.follow(names.index(selection["yards"]), day)
        self.week.show_grid(
            scaled(list(measures), days, np.array([each[yard] for each in measures.values()]), colours.accent)
        )
        curves = [
            Curve("parked", nights, plan.parked_m[:, yard], colours.series[0], Shape.BARS),
            Curve("limit", nights, problem.parking_m[:, yard], colours.error, Shape.STEPS),
        ]
        self.parking.show_curves(f"Parking at {selection['yards']}", curves, mark=day + 1)
