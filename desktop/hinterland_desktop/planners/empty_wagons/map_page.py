"""A day on the map, beside its moves and demands."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from hinterland.planners.empty_wagons.plan import Plan
from hinterland.tables.arrays import Ints
from hinterland.tables.report import Listing, Series, Style
from hinterland_desktop import widgets
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.network_map import Linking
from hinterland_desktop.editors.listing_view import RowsView
from hinterland_desktop.editors.shared_choice import Picker, Stepper
from hinterland_desktop.planners.empty_wagons import commands, following, wagon_map
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session

_DEPTHS = {"Hubs": 0, "Hubs and bases": 1, "All yards": 10**9}
_MOST_YARDS_UNFOLDED = 45


def day_words(plan: Plan) -> list[str]:
    return [f"Day {day + 1}" for day in range(plan.problem.days)]


class MapPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.map = wagon_map.WagonMap()
        self._legend = Legend()
        self._opened = set[str]()
        self.day = Stepper(session.selection, "day")
        self.wagon_type = Picker(session.selection, "wagon type", "Wagon type")
        self.level = widgets.combo(_DEPTHS, letters=13)
        self.level.setCurrentIndex(1 + (len(session.document.table("yards")) <= _MOST_YARDS_UNFOLDED))
        self.moves = RowsView(session, "No moves on this day. Drag from one yard to another to add one.")
        self.demands = RowsView(session, "No demand on this day.")
        self._tabs = QTabWidget(documentMode=True)
        self._tabs.addTab(self.moves, "Moves")
        self._tabs.addTab(self.demands, "Demand")
        self._tools = Tools(self, session, commands.TOOLS, self.moves.view)
        self._fold = widgets.local_action(
            self,
            "Region",
            self._toggle_region,
            symbol="unfold-more-horizontal",
            keys="R",
            tip="Open or fold the selected yard's region",
        )
        bar = widgets.row(self.day, self.wagon_type, self.level, widgets.tool(self._fold), self.map.fit_tool())
        mapped = widgets.boxed(widgets.column(self.map, self._legend))
        both = widgets.split("wagon map", Qt.Orientation.Horizontal, (mapped, 5), (self._tabs, 4))
        self.content.setLayout(widgets.column(bar, widgets.row(*self._tools.buttons(), None), both, margin=4))

        self.level.activated.connect(self._refold)
        self.moves.row_activated.connect(self._tools.run_default)
        self.map.place_picked.connect(lambda name: session.select("yards", name))
        self.map.blank_picked.connect(lambda: session.select("wagon_moves", "", wagon_demand="", yards=""))
        self.map.on_grab = lambda place: Linking(self.map, place, lambda *ends: commands.add(session, *ends))

    def follow_selection(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        selection = self.session.selection
        day = self.day.follow(day_words(plan))
        wagon_type = self.wagon_type.follow(problem.types.names.tolist(), "All types")
        moves = [row for row, move in plan.moves.items() if move.day == day and wagon_type in (-1, move.wagon_type)]
        self.moves.show_rows(plan.table, np.array(moves, dtype=np.int64), self._move_list())
        demand = problem.tables["wagon_demand"]
        cells = problem.cells_of(demand)
        wanted: Ints = np.flatnonzero((cells[0] == day) & ((cells[2] == wagon_type) | (wagon_type < 0)))
        series = [Series("Yard", demand["yard"]), Series("Type", demand["wagon_type"])]
        series += [Series("Wagons", demand["wagons"], Style.COUNT), Series("Short", plan.short[cells], Style.COUNT)]
        self.demands.show_rows(demand, wanted, Listing("Demand", series))

        ways = [
            way
            for table in ("wagon_moves", "wagon_demand")
            for way in following.ways_through(plan, table, selection[table])
        ]
        opened = {problem.yards.numbers.get(name, -1) for name in self._opened}
        self.map.selected_place = selection["yards"]
        self.map.show_day(
            plan, day, wagon_type, wagon_map.shown_as(problem, _DEPTHS[self.level.currentText()], opened), ways
        )
        self._legend.show_entries(wagon_map.legend())
        self._fold.setEnabled(problem.yards.numbers.get(selection["yards"], -2) in problem.parent)
        self._tools.enable(move=plan.table.row_named(selection["wagon_moves"]) is not None)
        if selection.focus and selection.focus[0] in ("wagon_moves", "wagon_demand"):
            self._tabs.setCurrentIndex(selection.focus[0] == "wagon_demand")

    def _move_list(self) -> Listing:
        table = self.plan.table
        series = [
            Series("From", table["origin"]),
            Series("To", table["destination"]),
            Series("Type", table["wagon_type"]),
        ]
        locked = Series("Locked", np.where(self.plan.locked, "yes", "").astype(object))
        return Listing(
            "Moves", [*series, Series("Wagons", table["wagons"], Style.COUNT), *[locked] * bool(self.plan.locked.any())]
        )

    def _toggle_region(self) -> None:
        self._opened ^= {self.session.selection["yards"]}
        self.invalidate()

    def _refold(self) -> None:
        self._opened.clear()
        self.invalidate()
