"""One period on the map, beside its moves."""

from collections import Counter

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.depots import report
from hinterland.planners.depots.plan import Plan
from hinterland.tables.arrays import Bools, totals
from hinterland_desktop import widgets
from hinterland_desktop.charts.layout import located
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.map_shapes import Link, Mark
from hinterland_desktop.charts.network_map import Linking, NetworkMap
from hinterland_desktop.editors.listing_view import RowsView
from hinterland_desktop.editors.shared_choice import Picker, Stepper
from hinterland_desktop.planners.depots import commands
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme

_MOST_LABELS = 60


def pools_of_type(picker: Picker, plan: Plan) -> Bools:
    types = [name for name in plan.problem.types.tolist() if name]
    picker.setVisible(bool(types))
    chosen = picker.follow(types, "All types")
    return np.asarray((plan.problem.container_type == picker.currentData()) | (chosen < 0))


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
        colours = theme.colours
        self._moves = report.moves(self.plan).without("Period", "km")
        self._located = located(problem.tables["locations"])
        self._words = [commands.period_words(problem, period) for period in range(max(problem.network.periods, 1))]
        self._ties = list(
            dict.fromkeys(
                zip(problem.depot[problem.network.origin], problem.depot[problem.network.destination], strict=True)
            )
        )
        moving = [(colours.accent, "leaving, or ┄ under way")]
        self._legend.show_entries(
            [(colours.series[2], "stock"), (colours.series[1], "queue"), (colours.error, "sends too many"), *moving]
        )

    def follow_selection(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        network = self.plan.problem.network
        selection = self.session.selection
        period = self.period.follow(self._words, problem.today)
        is_shown = pools_of_type(self.container_type, plan)
        rows = [
            row for row, move in plan.moves.items() if move.period == period and is_shown[network.origin[move.lane]]
        ]
        self.moves.show_rows(plan.table, np.array(rows, dtype=np.int64), self._moves)
        move = plan.table.row_named(selection[plan.table.name])
        pool = problem.tables["depots"].row_named(selection["depots"])
        self._tools.enable(move=move is not None)
        self.map.selected_link = (
            "" if move is None else f"{plan.table['from_depot'][move]}\n{plan.table['to_depot'][move]}\nFalse"
        )
        self.map.selected_place = "" if pool is None else problem.depot[pool]
        self.map.marks = self._marks(period, is_shown) if network.periods else {}
        self.map.show_network(
            list(dict.fromkeys(problem.depot)), self._located, self._links(period, is_shown), self._ties
        )

    def _links(self, period: int, is_shown: Bools) -> list[Link]:
        problem = self.plan.problem
        network = self.plan.problem.network
        boxes = Counter[tuple[str, str, bool]]()
        left, lane = np.nonzero(sent := self.plan.sent[: period + 1])
        is_moving = (left + network.travel[lane] > period) & is_shown[network.origin[lane]]
        for when, which in zip(left[is_moving].tolist(), lane[is_moving].tolist(), strict=True):
            boxes[problem.depot[network.origin[which]], problem.depot[network.destination[which]], when < period] += (
                int(sent[when, which])
            )
        most = max(boxes.values(), default=1)
        return [
            Link(
                f"{start}\n{end}\n{is_earlier}",
                start,
                end,
                theme.colours.accent,
                1 + 3 * count / most,
                is_earlier,
                f"{start} to {end}: {count} {'under way' if is_earlier else 'leaving'}",
                str(count) * (len(boxes) <= _MOST_LABELS),
            )
            for (start, end, is_earlier), count in boxes.most_common()
        ]

    def _marks(self, period: int, is_shown: Bools) -> dict[str, Mark]:
        """At the end of the period."""
        plan = self.plan
        colours = theme.colours
        names, depot = np.unique(plan.problem.depot, return_inverse=True)
        stock, queue, lacking = (
            totals(depot, each[period] * is_shown, len(names))
            for each in (plan.history.stock, plan.history.queue, plan.lacking)
        )
        most = max(plan.history.stock.max(initial=1), plan.history.queue.max(initial=1), stock.max(initial=1))
        return {
            name: Mark(
                colours.error if lacking[n] else colours.series[1] if queue[n] else colours.series[2],
                4 + 9 * ((queue[n] or stock[n]) / most) ** 0.5,
                f"{stock[n]:g} in stock, {queue[n]:g} waiting",
            )
            for n, name in enumerate(names.tolist())
            if stock[n] or queue[n] or lacking[n]
        }

    def _pick(self, place: str) -> None:
        depots = self.plan.problem.tables["depots"]
        own = depots.where(depot=place)
        self.session.select(
            depots.name, depots.name_of(int(own[pools_of_type(self.container_type, self.plan)[own].argmax()]))
        )
