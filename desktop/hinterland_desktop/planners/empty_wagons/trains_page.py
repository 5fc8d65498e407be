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
from hinterland_desktop.planners.empty_wagons import commands, days
from hinterland_desktop.planners.empty_wagons.wagon_map import ALL_TYPES, Step, moves_between, moves_shown
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_TRAIN_ORIGIN = "train origin"


class TrainsPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.day = Stepper(session.selection, "day")
        self.yard = Picker(session.selection, "yards", "Yard", letters=18)
        self.trains = ListingView("No train runs on this day.", searchable=True)
        self.trains.view.horizontalHeader().setStretchLastSection(True)
        self.trains.bar.insertWidget(0, self.day, 2)
        self.sheet = HeatMap("Yard sheet", "No wagons are reclassified here on this day.", least_width=84)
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
        self.trains.row_chosen.connect(self._select)
        show_moves = replace(
            commands.SHOW_ON_MAP, text="Show its moves on the map", work=self._show_moves, needs="train"
        )
        self._tools = Tools(self, session, [show_moves], self.trains.view)
        self.trains.row_activated.connect(self._tools.run_default)
        self._sheet_tools = Tools(self, session, [commands.SHOW_ON_MAP], self.sheet)

    def refresh(self) -> None:
        self._trains = report.trains(self.plan)
        self._sheets = report.yard_sheets(self.plan)

    def follow_selection(self) -> None:
        day = days.follow(self.day, self.plan) + 1
        self._today: Listing = self._trains.take(self._trains["Day"] == day).without("Day")
        self.trains.show_listing(self._today)
        self._show_flags(day - 1)
        selection = self.session.selection
        is_selected = (self._today["From"] == selection[_TRAIN_ORIGIN]) & (self._today["To"] == selection["yards"])
        self.trains.select_rows(np.flatnonzero(is_selected).tolist())
        self._tools.enable(train=bool(is_selected.any()))

        turns = self._sheets.take(self._sheets["Day"] == day)
        yards, counts = np.unique(turns["Yard"], return_counts=True)
        offered = yards[np.argsort(-counts, kind="stable")].tolist()
        if selection["yards"] in self.plan.problem.yards.numbers and selection["yards"] not in offered:
            offered.append(selection["yards"])
        self.yard.follow(offered)
        self.sheet.show_grid(_yard_sheet(turns.take(turns["Yard"] == self.yard.currentText())))

    def _show_flags(self, day: int) -> None:
        """A train has those of the moves on board."""
        plan = self.plan
        rules = self.assessment.broken_rows(plan.table.name)
        aboard = _moves_by_step(plan, day)
        numbers = plan.problem.yards.numbers
        locked = []
        broken = {}
        for line, (start, end) in enumerate(zip(self._today["From"], self._today["To"], strict=True)):
            rows = aboard[numbers[start], numbers[end]]
            if plan.locked[rows].any():
                locked.append(line)
            if words := [rules[row] for row in rows if row in rules]:
                broken[line] = "\n".join(words)
        self.trains.flags.show_flags(locked, broken)

    def _select(self, line: int) -> None:
        """A train is known by the yard that it leaves and the one that it reaches, whose sheet is then shown."""
        self.session.select("yards", str(self._today["To"][line]), **{_TRAIN_ORIGIN: str(self._today["From"][line])})

    def _show_moves(self, session: Session) -> None:
        plan = self.plan
        numbers = plan.problem.yards.numbers
        step = numbers[session.selection[_TRAIN_ORIGIN]], numbers[session.selection["yards"]]
        aboard = _moves_by_step(plan, self.day.slider.value())[step]
        session.selection.keep("wagon type", "")
        session.select_all(plan.table.name, [plan.table.name_of(row) for row in aboard])
        session.page_wanted.emit("Map")


def _moves_by_step(plan: Plan, day: int) -> dict[Step, list[int]]:
    """The rows of the moves on each of the day's trains."""
    no_yard_is_folded = np.arange(len(plan.problem.yards))
    return moves_between(plan, moves_shown(plan, day, ALL_TYPES), no_yard_is_folded)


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
