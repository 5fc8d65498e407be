"""A day's trains, and what one yard has to shunt."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.empty_wagons import report
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.tables.report import Listing
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.heat_map import HeatMap, scaled
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.editors.shared_choice import Picker, Stepper
from hinterland_desktop.planners.empty_wagons.map_page import day_words
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme


class TrainsPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.day = Stepper(session.selection, "day")
        self.yard = Picker(session.selection, "yards", "Yard", 18)
        self.trains = ListingView("No train runs on this day.", searchable=True)
        self.trains.view.horizontalHeader().setStretchLastSection(True)
        self.trains.bar.insertWidget(0, self.day, 2)
        self.sheet = HeatMap("Yard sheet", "No wagons are reclassified on this day.", least_width=84)
        hint = widgets.elided_label("muted")
        hint.setText("Wagons from each arriving line (rows) to each departing line, with reclassifications in brackets")
        heading = widgets.row(widgets.label("Yard sheet", bold=True), self.yard, hint)
        heading.setStretch(2, 1)
        below = widgets.boxed(widgets.column(heading, self.sheet))
        self.content.setLayout(
            widgets.column(
                widgets.split("wagon trains", Qt.Orientation.Vertical, (self.trains, 1), (below, 1)), margin=4
            )
        )
        self.trains.row_chosen.connect(lambda row: session.select("yards", str(self._today["To"][row])))

    def refresh(self) -> None:
        self._trains, self._sheets = report.trains(self.plan), report.yard_sheets(self.plan)

    def follow_selection(self) -> None:
        day = self.day.follow(day_words(self.plan)) + 1
        self._today: Listing = self._trains.take(self._trains["Day"] == day).without("Day")
        self.trains.show_listing(self._today)
        turns = self._sheets.take(self._sheets["Day"] == day)
        yards, counts = np.unique(turns["Yard"], return_counts=True)
        self.yard.follow(yards[np.argsort(-counts, kind="stable")].tolist())
        turns = turns.take(turns["Yard"] == self.yard.currentText())
        (arriving, row), (departing, column) = (
            np.unique(turns[side], return_inverse=True) for side in ("Arriving from", "Departing to")
        )
        wagons, shunts = np.zeros((2, len(arriving), len(departing)), dtype=np.int64)
        wagons[row, column], shunts[row, column] = turns["Wagons"], turns["Reclassifications"]
        grid = replace(
            scaled(arriving.tolist(), departing.tolist(), wagons, theme.colours.accent),
            text=lambda *cell: f"{wagons[cell]} ({shunts[cell]})" if wagons[cell] else "",
            tip=lambda *cell: f"{arriving[cell[0]]} to {departing[cell[1]]}: {formats.counted(wagons[cell], 'wagon')}",
        )
        self.sheet.show_grid(grid)
