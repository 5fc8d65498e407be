"""One period on the map, beside its moves."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.depots import move_lists
from hinterland.planners.depots.plan import Plan
from hinterland.tables.arrays import Bools, Floats, Ints, totals
from hinterland_desktop import widgets
from hinterland_desktop.charts.layout import located
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.map_shapes import Link, Mark
from hinterland_desktop.charts.network_map import Linking, NetworkMap
from hinterland_desktop.editors.listing_view import RowsView
from hinterland_desktop.editors.shared_choice import Picker, Stepper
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
        self._tools = Tools(self, session, commands.TOOLS, self.moves.view)
        bar = widgets.row(self.period, self.container_type, self.map.fit_tool(), *self._tools.buttons())
        both = widgets.split(
            "depot map",
            Qt.Orientation.Horizontal,
            (widgets.boxed(widgets.column(self.map, self._legend)), 5),
            (self.moves, 4),
        )
        self.content.setLayout(widgets.column(bar, both, margin=4))
        self.moves.row_activated.connect(self._tools.run_default)
        self.map.place_picked.connect(self._pick)
        self.map.on_grab = lambda place: Linking(self.map, place, lambda *ends: commands.add(session, *ends))

    def refresh(self) -> None:
        problem = self.plan.problem
        lanes = problem.network.lanes
        self._moves = move_lists.moves(self.plan).without("Cost")
        self._located = located(problem.tables["locations"])
        self._period_words = all_period_words(problem)
        self._lane_ends = list(zip(problem.depot[lanes.origin], problem.depot[lanes.destination], strict=True))
        self._neighbours = list(dict.fromkeys(self._lane_ends))
        colours = theme.colours
        self._legend.show_entries(
            [
                (palette.stock(), "stock"),
                (palette.queue(), "queue"),
                (colours.error, "sends too many"),
                (colours.accent, "leaving, or ┄ under way"),
            ]
        )

    def follow_selection(self) -> None:
        plan = self.plan
        problem = plan.problem
        period = self.period.follow(self._period_words, problem.today)
        shows_pool = shown_pools(self.container_type, problem)
        shows_lane = shows_pool[problem.network.lanes.origin]
        rows = [row for row, move in plan.moves.items() if move.period == period and shows_lane[move.lane]]
        self.moves.show_rows(plan.table, np.array(rows, dtype=np.int64), self._moves)
        self._highlight_selection()
        self.map.marks = self._marks(period, shows_pool) if problem.network.periods else {}
        depots = list(dict.fromkeys(problem.depot))
        self.map.show_network(depots, self._located, self._links(period, shows_lane), self._neighbours)

    def _highlight_selection(self) -> None:
        selection = self.session.selection
        moves = self.plan.table
        row = moves.row_named(selection[moves.name])
        self._tools.enable(move=row is not None)
        if row is None:
            self.map.selected_link = ""
        else:
            self.map.selected_link = _Arrow(moves["from_depot"][row], moves["to_depot"][row], left_earlier=False).name
        pool = self.plan.problem.tables["depots"].row_named(selection["depots"])
        self.map.selected_place = "" if pool is None else self.plan.problem.depot[pool]

    def _links(self, period: int, shows_lane: Bools) -> list[Link]:
        """Arrows for the containers that leave in the period, and dashed ones for those that are still under way."""
        sent = self.plan.sent[: period + 1]
        travel_periods = self.plan.problem.network.lanes.travel_periods
        arrives_later = np.arange(len(sent))[:, None] + travel_periods > period
        containers = Counter[_Arrow]()
        for departure, lane in np.argwhere((sent > 0) & arrives_later & shows_lane).tolist():
            from_depot, to_depot = self._lane_ends[lane]
            containers[_Arrow(from_depot, to_depot, left_earlier=departure < period)] += int(sent[departure, lane])

        most = max(containers.values(), default=1)
        links = []
        for arrow, count in containers.most_common():
            doing = "under way" if arrow.left_earlier else "leaving"
            link = Link(
                name=arrow.name,
                origin=arrow.from_depot,
                destination=arrow.to_depot,
                colour=theme.colours.accent,
                width=_THINNEST_PX + (_THICKEST_PX - _THINNEST_PX) * count / most,
                dashed=arrow.left_earlier,
                tip=f"{arrow.from_depot} to {arrow.to_depot}: {count} {doing}",
                label=str(count) if len(containers) <= _MOST_LABELS else "",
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
            if shortfall[depot]:
                colour = theme.colours.error
            elif queue[depot]:
                colour = palette.queue()
            elif stock[depot]:
                colour = palette.stock()
            else:
                continue
            share = (queue[depot] or stock[depot]) / most
            radius = _LEAST_RADIUS_PX + (_MOST_RADIUS_PX - _LEAST_RADIUS_PX) * share**0.5
            marks[name] = Mark(colour, radius, tip=f"{stock[depot]:g} in stock, {queue[depot]:g} waiting")
        return marks

    def _pick(self, place: str) -> None:
        """Select the depot's pool of the chosen type, or else its first."""
        depots = self.plan.problem.tables["depots"]
        pools = depots.where(depot=place)
        is_shown = shown_pools(self.container_type, self.plan.problem)[pools]
        self.session.select(depots.name, depots.name_of(int(pools[is_shown.argmax()])))
