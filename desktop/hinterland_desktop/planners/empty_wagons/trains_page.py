"""A day's trains, and what one yard has to shunt."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.empty_wagons import report
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.tables.report import Listing
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.heat_map import Grid, HeatMap, scaled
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
        self.yard = Picker(session.selection, "yards", "Yard", letters=18)
        self.trains = ListingView("No train runs on this day.", searchable=True)
        self.trains.view.horizontalHeader().setStretchLastSection(True)
        self.trains.bar.insertWidget(0, self.day, 2)
        self.sheet = HeatMap("Yard sheet", "No wagons are reclassified on this day.", least_width=84)
        hint = widgets.elided_label("muted")
        hint.setText("Wagons from each arriving line (rows) to each departing line, with reclassifications in brackets")
        heading = widgets.row(widgets.label("Yard sheet", bold=True), self.yard, hint)
        heading.setStretchFactor(hint, 1)
        below = widgets.boxed(widgets.column(heading, self.sheet))
        self.content.setLayout(
            widgets.column(
                widgets.split("wagon trains", Qt.Orientation.Vertical, (self.trains, 1), (below, 1)), margin=4
            )
        )
        self.trains.row_chosen.connect(lambda row: session.select("yards", str(self._today["To"][row])))

    def refresh(self) -> None:
        self._trains = report.trains(self.plan)
        self._sheets = report.yard_sheets(self.plan)

    def follow_selection(self) -> None:
        day = self.day.follow(day_words(self.plan)) + 1
        self._today: Listing = self._trains.take(self._trains["Day"] == day).without("Day")
        self.trains.show_listing(self._today)
        turns = self._sheets.take(self._sheets["Day"] == day)
        yards, counts = np.unique(turns["Yard"], return_counts=True)
        busiest_first = yards[np.argsort(-counts, kind="stable")]
        self.yard.follow(busiest_first.tolist())
        self.sheet.show_grid(_yard_sheet(turns.take(turns["Yard"] == self.yard.currentText())))


def _yard_sheet(turns: Listing) -> Grid:
    """One yard's wagons on one day, by arriving and departing line."""
    arriving, rows = np.unique(turns["Arriving from"], return_inverse=True)
    departing, columns = np.unique(turns["Departing to"], return_inverse=True)
    wagons = np.zeros((len(arriving), len(departing)), dtype=np.int64)
    reclassifications = np.zeros_like(wagons)
    wagons[rows, columns] = turns["Wagons"]
    reclassifications[rows, columns] = turns["Reclassifications"]

    def text(row: int, column: int) -> str:
        return f"{wagons[row, column]} ({reclassifications[row, column]})" if wagons[row, column] else ""

    def tip(row: int, column: int) -> str:
        return f"{arriving[row]} to {departing[column]}: {formats.counted(wagons[row, column], 'wagon')}"

    return replace(scaled(arriving.tolist(), departing.tolist(), wagons, theme.colours.accent), text=text, tip=tip)
