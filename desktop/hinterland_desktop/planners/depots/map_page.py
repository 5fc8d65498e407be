"""One period on the map, beside its moves."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.depots import move_lists
from hinterland.planners.depots.plan import Plan
from hinterland.planners.depots.tables import MOVES
from hinterland.tables.arrays import Bools, Floats, Ints, totals
from hinterland_desktop import widgets
from hinterland_desktop.charts.flags import FLAG_ENTRIES
from hinterland_desktop.charts.layout import located
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.map_shapes import Link, Mark
from hinterland_desktop.charts.network_map import Linking, NetworkMap
from hinterland_desktop.editors.listing_view import RowsView
from hinterland_desktop.editors.shared_choice import Picker, Stepper
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.depots import commands, palette
from hinterland_desktop.planners.depots.period_words import all_period_words
from hinterland_desktop.planners.depots.type_filter import shown_pools
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_MOST_LABELS = 60
"""With more arrows than this, their counts would hide the map."""
_THINNEST_PX = 1
_THICKEST_PX = 4
_LEAST_RADIUS_PX = 4
_MOST_RADIUS_PX = 13


class _Arrow(NamedTuple):
    """What one arrow stands for. The containers of all shown types add up in it."""

    from_depot: str
    to_depot: str
    left_earlier: bool

    @property
    def name(self) -> str:
        """By which the map knows it."""
        return repr(self)


class MapPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.map = NetworkMap()
        self._legend = Legend()
        self.period = Stepper(session.selection, "period")
        self.container_type = Picker(session.selection, "container type", "Container type")
        self.moves = RowsView(session, "Nothing leaves in this period. Drag from one depot to another to add a move.")
        self._tools = Tools(self, session, [commands.ADD, *commands.ON_MOVES], self.moves.view, self.map)
        self._lane_tools = Tools(self, session, [commands.CLOSE], self.moves.view, self.map)
        self._depot_tools = Tools(self, session, [replace(commands.SHOW_STOCK, needs="depot")], self.map)
        bar = widgets.row(self.period, self.container_type, self.map.fit_tool(), *self._tools.buttons())
        both = widgets.split("depot map", Qt.Orientation.Horizontal, (self.map, 1), (self.moves, 1))
        self.content.setLayout(widgets.column(bar, both, self._legend, margin=4))
        self.moves.row_activated.connect(self._tools.run_default)
        self.map.activated.connect(self._tools.run_default)
        self.map.place_picked.connect(self._pick)
        self.map.link_picked.connect(self._pick_arrow)
        self.map.blank_picked.connect(lambda: session.select(MOVES.name, "", depots=""))
        self.map.on_grab = lambda place: Linking(self.map, place, lambda *ends: commands.add(session, *ends))

    def refresh(self) -> None:
        problem = self.plan.problem
        lanes = problem.network.lanes
        self._moves = move_lists.moves(self.plan).without("Cost")
        self._located = located(problem.tables["locations"])
        self._period_words = [
            f"{words}, past" if period < problem.today else words
            for period, words in enumerate(all_period_words(problem))
        ]
        self._lane_ends = list(zip(problem.depot[lanes.origin], problem.depot[lanes.destination], strict=True))
        self._neighbours = list(dict.fromkeys(self._lane_ends))
        self._legend.show_entries(
            [
                (palette.stock(), "stock"),
                (palette.queue(), "queue"),
                (theme.colours.accent, "leaving, or ┄ under way"),
                *([(theme.colours.muted, "left before today")] if problem.today else []),
                *FLAG_ENTRIES,
            ]
        )

    def follow_selection(self) -> None:
        plan = self.plan
        problem = plan.problem
        period = self.period.follow(self._period_words, problem.today)
        shows_pool = shown_pools(self.container_type, problem)
        shows_lane = shows_pool[problem.network.lanes.origin]
        self._arrows = self._moves_by_arrow(period, shows_lane)
        leaving = sorted(row for arrow, rows in self._arrows.items() if not arrow.left_earlier for row in rows)
        self.moves.show_rows(plan.table, np.array(leaving, dtype=np.int64), self._moves)
        self._highlight_selection(leaving)
        self.map.marks = self._marks(period, shows_pool) if problem.network.periods else {}
        depots = list(dict.fromkeys(problem.depot))
        self.map.show_network(depots, self._located, self._links(), self._neighbours)

    def _moves_by_arrow(self, period: int, shows_lane: Bools) -> dict[_Arrow, list[int]]:
        """The rows of the moves that leave in the period, and of those that are still under way."""
        travel_periods = self.plan.problem.network.lanes.travel_periods
        arrows = defaultdict[_Arrow, list[int]](list)
        for row, move in self.plan.moves.items():
            if shows_lane[move.lane] and move.period <= period < move.period + travel_periods[move.lane]:
                from_depot, to_depot = self._lane_ends[move.lane]
                arrows[_Arrow(from_depot, to_depot, left_earlier=move.period < period)].append(row)
        return arrows

    def _highlight_selection(self, listed: list[int]) -> None:
        selection = self.session.selection
        moves = self.plan.table
        selected = set(moves.rows_named(selection.all_of(moves.name)))
        self.map.selected_links = {arrow.name for arrow, rows in self._arrows.items() if selected.intersection(rows)}
        pool = self.plan.problem.tables["depots"].row_named(selection["depots"])
        self.map.selected_place = "" if pool is None else self.plan.problem.depot[pool]
        chosen = changes.count_chosen_among(self.session, moves, listed)
        self._tools.enable(moves=chosen > 0, one_move=chosen == 1)
        self._depot_tools.enable(depot=bool(selection.chosen("depots")))

    def _links(self) -> list[Link]:
        """The thickest come first, so that they hide no other."""
        plan = self.plan
        broken = self.assessment.broken_rows(plan.table.name)
        containers = {arrow: sum(plan.moves[row].containers for row in rows) for arrow, rows in self._arrows.items()}
        most = max([1, *containers.values()])
        links = []
        for arrow in sorted(containers, key=containers.__getitem__, reverse=True):
            count = containers[arrow]
            rows = self._arrows[arrow]
            rules = [broken[row] for row in rows if row in broken]
            doing = "under way" if arrow.left_earlier else "leaving"
            is_past = all(plan.moves[row].period < plan.problem.today for row in rows)
            link = Link(
                name=arrow.name,
                origin=arrow.from_depot,
                destination=arrow.to_depot,
                colour=theme.colours.muted if is_past else theme.colours.accent,
                width=_THINNEST_PX + (_THICKEST_PX - _THINNEST_PX) * count / most,
                dashed=arrow.left_earlier,
                tip="\n".join([f"{arrow.from_depot} to {arrow.to_depot}: {count} {doing}", *rules]),
                label=str(count) if len(containers) <= _MOST_LABELS else "",
                locked=bool(plan.locked[rows].any()),
                broken=bool(rules),
            )
            links.append(link)
        return links

    def _marks(self, period: int, shows_pool: Bools) -> dict[str, Mark]:
        """A disc for each depot, whose area grows with its queue at the end of the period, or else with its stock."""
        history = self.plan.history
        names, depot_of_pool = np.unique(self.plan.problem.depot, return_inverse=True)

        def per_depot(counts: Ints) -> Floats:
            return totals(depot_of_pool[shows_pool], counts[period, shows_pool], len(names))

        stock = per_depot(history.stock)
        queue = per_depot(history.queue)
        shortfall = per_depot(self.plan.shortfall)
        most = max(history.stock.max(initial=1), history.queue.max(initial=1), stock.max(initial=1))
        marks = {}
        for depot, name in enumerate(names.tolist()):
            if not (stock[depot] or queue[depot] or shortfall[depot]):
                continue
            share = (queue[depot] or stock[depot]) / most
            radius = _LEAST_RADIUS_PX + (_MOST_RADIUS_PX - _LEAST_RADIUS_PX) * share**0.5
            colour = palette.queue() if queue[depot] else palette.stock()
            tip = f"{stock[depot]:g} in stock, {queue[depot]:g} waiting"
            if shortfall[depot]:
                tip += f"\nIt sends {shortfall[depot]:g} more than it has."
            marks[name] = Mark(colour, radius, tip, broken=bool(shortfall[depot]))
        return marks

    def _pick(self, place: str) -> None:
        """Select the depot's pool of the chosen type, or else its first."""
        depots = self.plan.problem.tables["depots"]
        pools = depots.where(depot=place)
        is_shown = shown_pools(self.container_type, self.plan.problem)[pools]
        self.session.select(depots.name, depots.name_of(int(pools[is_shown.argmax()])))

    def _pick_arrow(self, name: str) -> None:
        """Select the moves behind it. For a dashed one that turns the map to the period in which they left."""
        rows = next(rows for arrow, rows in self._arrows.items() if arrow.name == name)
        self.session.select_all(MOVES.name, [self.plan.table.name_of(row) for row in rows])
