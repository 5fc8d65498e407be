"""Yards by days, and for the selected yard its whole week and its parking."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.empty_wagons import report
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.tables.arrays import Array, Ints
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.heat_map import Grid, HeatMap, scaled
from hinterland_desktop.charts.plot import Curve, Plot, Shape
from hinterland_desktop.editors.shared_choice import Picker
from hinterland_desktop.planners.empty_wagons import commands, days
from hinterland_desktop.planners.empty_wagons.wagon_map import of_type, parking_used
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools, turning_to
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_NO_CELL = -1
_PARKING = "Parking used (%)"
_SHOW_TRAINS = turning_to("Trains", "Show its trains", "train")


class BoardPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.measure = widgets.combo(
            ["Stock", "Supply", "Departures", "Arrivals", "Demand", "Shortage", _PARKING], letters=15
        )
        self.wagon_type = Picker(session.selection, "wagon type", "Wagon type")
        self.board = HeatMap("Yards by days", "No yard has any.")
        self.week = HeatMap("The yard's week", "Select a yard to see its week.")
        self.parking = Plot("Night after day", "m")
        one_yard = widgets.split("yard week", Qt.Orientation.Vertical, (self.week, 4), (self.parking, 5))
        both = widgets.split("week board", Qt.Orientation.Horizontal, (self.board, 6), (one_yard, 5))
        self.content.setLayout(widgets.column(widgets.row(self.measure, self.wagon_type, None), both, margin=4))
        self.measure.activated.connect(self.invalidate)
        self.board.picked.connect(lambda row, day: session.select("yards", self.board.grid.rows[row], day=str(day)))
        self._tools = Tools(self, session, [commands.SHOW_ON_MAP, _SHOW_TRAINS, commands.ADD], self.board, self.week)
        self.week.picked.connect(lambda _, day: session.selection.keep("day", str(day)))
        for heat_map in (self.board, self.week):
            heat_map.activated.connect(self._tools.run_default)

    def follow_selection(self) -> None:
        problem = self.plan.problem
        wagon_type = self.wagon_type.follow(problem.types.names.tolist(), "All types")
        measures = {name: of_type(wagons, wagon_type).T for name, wagons in report.measures(self.plan).items()}
        yard = problem.yards.numbers.get(self.session.selection["yards"])
        self._show_board(measures, yard)
        if yard is None:
            self.board.follow(_NO_CELL, _NO_CELL)
            self.week.show_grid(Grid())
            self.parking.show_curves("Parking", [])
        else:
            self._show_yard(measures, yard)

    def _show_board(self, measures: dict[str, Ints], selected_yard: int | None) -> None:
        """Each measure is [yard, day]. A yard has a row if it has anything to show, or is selected."""
        plan = self.plan
        chosen = self.measure.currentText()
        values: Array = 100 * parking_used(plan).T if chosen == _PARKING else measures[chosen]
        yards = np.flatnonzero(values.any(axis=1) | (np.arange(len(values)) == selected_yard))
        colour = theme.colours.error if chosen == "Shortage" else theme.colours.accent
        grid = scaled(plan.problem.yards.names[yards].tolist(), days.headings(plan), values[yards], colour)

        def tip(row: int, day: int) -> str:
            return "\n".join(f"{name}: {wagons[yards[row], day]}" for name, wagons in measures.items())

        self.board.make_room_for([formats.number(values.max(initial=0)), *days.lines_of_headings(plan)])
        self.board.show_grid(replace(grid, tip=tip, past_columns=plan.problem.calendar.first_open_day))

    def _show_yard(self, measures: dict[str, Ints], yard: int) -> None:
        plan = self.plan
        problem = plan.problem
        colours = theme.colours
        name = problem.yards.names[yard]
        day = min(int(self.session.selection["day"] or days.usual_day(plan)), problem.days - 1)
        self.board.follow(self.board.grid.rows.index(name), day)
        of_yard = np.array([wagons[yard] for wagons in measures.values()])
        self.week.make_room_for([formats.number(of_yard.max(initial=0)), *days.lines_of_headings(plan)])
        past_days = problem.calendar.first_open_day
        grid = scaled(list(measures), days.headings(plan), of_yard, colours.accent)
        self.week.show_grid(replace(grid, past_columns=past_days))
        chosen = self.measure.currentText()
        self.week.follow(list(measures).index(chosen) if chosen in measures else _NO_CELL, day)
        nights = np.arange(problem.days) + 1
        curves = [
            Curve("parked", nights, plan.parked_m[:, yard], colours.series.blue, Shape.BARS),
            Curve("limit", nights, problem.parking_m[:, yard], colours.error, Shape.STEPS),
        ]
        self.parking.show_curves(f"Parking at {name}", curves, mark=day + 1, now=past_days + 0.5 if past_days else None)
