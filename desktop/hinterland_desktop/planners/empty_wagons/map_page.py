"""A day on the map, beside its moves and demands."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from hinterland.planners.empty_wagons import balances
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.tables.report import Listing, Series, Style
from hinterland_desktop import widgets
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.network_map import Linking
from hinterland_desktop.editors.listing_view import RowsView
from hinterland_desktop.editors.shared_choice import Picker, Stepper
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.empty_wagons import commands, days, following, wagon_map
from hinterland_desktop.planners.empty_wagons.wagon_map import ALL_TYPES
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools, turning_to
from hinterland_desktop.session.session import Session

_DEPTHS = {"Hubs": 0, "Hubs and bases": 1, "All yards": 10**9}
"""How many levels below the hubs each choice shows."""
_MOST_YARDS_UNFOLDED = 45
_FIND_WAGONS = replace(turning_to("Balance", "Find wagons for it", "scale-balance", is_default=True), needs="shortage")


class MapPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.map = wagon_map.WagonMap()
        self._legend = Legend()
        self._opened = set[str]()
        self.day = Stepper(session.selection, "day")
        self.wagon_type = Picker(session.selection, "wagon type", "Wagon type")
        self.level = widgets.combo(_DEPTHS, letters=13)
        is_small = len(session.document.table("yards")) <= _MOST_YARDS_UNFOLDED
        self.level.setCurrentText("All yards" if is_small else "Hubs and bases")
        self.moves = RowsView(session, "No moves on this day. Drag from one yard to another to add one.")
        self.demands = RowsView(session, "No demand on this day.")
        self._tabs = QTabWidget(documentMode=True)
        self._tabs.addTab(self.moves, "Moves")
        self._tabs.addTab(self.demands, "Demand")
        self._tools = Tools(self, session, commands.TOOLS, self.moves.view, self.map)
        self._demand_tools = Tools(self, session, [_FIND_WAGONS], self.demands.view)
        self._fold = widgets.local_action(
            self,
            "Region",
            self._toggle_region,
            symbol="unfold-more-horizontal",
            keys="R",
            tip="Open or fold the selected yard's region",
        )
        self.map.addAction(self._fold)
        bar = widgets.row(self.day, self.wagon_type, self.level, widgets.tool(self._fold), self.map.fit_tool())
        both = widgets.split("wagon map", Qt.Orientation.Horizontal, (self.map, 9), (self._tabs, 8))
        self.content.setLayout(
            widgets.column(bar, widgets.row(*self._tools.buttons(), None), both, self._legend, margin=4)
        )

        self.level.activated.connect(self._refold)
        self.moves.row_activated.connect(self._tools.run_default)
        self.demands.row_activated.connect(self._demand_tools.run_default)
        self.map.activated.connect(self._tools.run_default)
        self.map.link_picked.connect(self._pick_train)
        self.map.place_picked.connect(lambda name: session.select("yards", name))
        self.map.blank_picked.connect(lambda: session.select("wagon_moves", "", wagon_demand="", yards=""))
        self.map.on_grab = lambda place: Linking(self.map, place, lambda *ends: commands.add(session, *ends))

    def refresh(self) -> None:
        self._deliveries = balances.deliveries(self.plan).without("Day", "Delivered")

    def follow_selection(self) -> None:
        plan = self.plan
        selection = self.session.selection
        day = days.follow(self.day, plan)
        wagon_type = self.wagon_type.follow(plan.problem.types.names.tolist(), "All types")
        self._show_moves(day, wagon_type)
        self._show_demands(day, wagon_type)
        self._show_map(day, wagon_type)

        yard = plan.problem.yards.numbers.get(selection["yards"])
        self._fold.setEnabled(yard is not None and yard in plan.problem.parent)
        wanted = following.demand_named(plan, selection["wagon_demand"])
        self._demand_tools.enable(shortage=wanted is not None and bool(plan.short[wanted]))
        if selection.focus:
            table, _ = selection.focus
            if tab := {"wagon_moves": self.moves, "wagon_demand": self.demands}.get(table):
                self._tabs.setCurrentWidget(tab)

    def _show_moves(self, day: int, wagon_type: int) -> None:
        table = self.plan.table
        rows = wagon_map.moves_shown(self.plan, day, wagon_type)
        series = [
            Series("Wagons", table["wagons"], Style.COUNT),
            Series("Type", table["wagon_type"]),
            Series("From", table["origin"]),
            Series("To", table["destination"]),
        ]
        self.moves.show_rows(table, np.array(rows, dtype=np.int64), Listing("Moves", series))
        chosen = changes.count_chosen_among(self.session, table, rows)
        self._tools.enable(moves=chosen > 0, one_move=chosen == 1)

    def _show_demands(self, day: int, wagon_type: int) -> None:
        demand = self.plan.problem.tables["wagon_demand"]
        wanted_on, _, types = self.plan.problem.cells_of(demand)
        is_shown = wanted_on == day
        if wagon_type != ALL_TYPES:
            is_shown &= types == wagon_type
        self.demands.show_rows(demand, np.flatnonzero(is_shown), self._deliveries)

    def _show_map(self, day: int, wagon_type: int) -> None:
        plan = self.plan
        selection = self.session.selection
        ways = following.ways_through(plan, "wagon_moves", selection.all_of("wagon_moves"))
        ways += following.ways_through(plan, "wagon_demand", selection.all_of("wagon_demand"))
        numbers = plan.problem.yards.numbers
        opened = {numbers[name] for name in self._opened if name in numbers}
        head = wagon_map.shown_as(plan.problem, _DEPTHS[self.level.currentText()], opened)
        self.map.selected_place = selection["yards"]
        self.map.show_day(plan, day, wagon_type, head, ways, self.assessment.broken_rows(plan.table.name))
        self._legend.show_entries(wagon_map.legend())

    def _pick_train(self, link: str) -> None:
        """Select the moves on board. A step that the selected wagons take on another day may have none."""
        if rows := self.map.moves_on[link]:
            self.session.select_all("wagon_moves", [self.plan.table.name_of(row) for row in dict.fromkeys(rows)])

    def _toggle_region(self) -> None:
        self._opened ^= {self.session.selection["yards"]}
        self.invalidate()

    def _refold(self) -> None:
        self._opened.clear()
        self.invalidate()
