"""A hub's trainsets through the week, and how many are away."""

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt

from hinterland.planners.synchromodal import edits
from hinterland.planners.synchromodal.plan import Plan
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.dragging import Dragger, Offer, point_in
from hinterland_desktop.charts.gantt import Bars, Gantt, GanttTools
from hinterland_desktop.charts.legend import Legend
from hinterland_desktop.charts.plot import Curve, Plot
from hinterland_desktop.editors.shared_choice import Picker
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.synchromodal import commands, trainset_bars
from hinterland_desktop.planners.synchromodal.choice import ScenarioChoice, edited_scenario
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session
from hinterland_desktop.theme import theme


class TrainsetsPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.choice = ScenarioChoice(session)
        self.hub = Picker(session.selection, "hub", "Hub")
        self.gantt = Gantt()
        self.away = Plot(in_time=True)
        self._legend = Legend()
        self.gantt.empty_text = "There are no trips yet."
        self.away.surface.setXLink(self.gantt)
        self._tools = Tools(self, session, commands.TRIP_TOOLS, self.gantt)
        bar = widgets.row(self.choice, *self._tools.buttons(), None)
        self.view_tools = GanttTools(self.gantt)
        above = widgets.boxed(widgets.column(widgets.row(self.hub, None, self.view_tools), self.gantt, self._legend))
        both = widgets.split("trainsets", Qt.Orientation.Vertical, (above, 3), (self.away, 1))
        self.content.setLayout(widgets.column(bar, both, margin=4))
        self.gantt.chosen.connect(
            lambda trips: session.select_all("trips", self.plan.problem.trips.names[trips].tolist())
        )
        self.gantt.activated.connect(self._tools.run_default)
        self.dragger = Dragger(self)
        self.dragger.add_source(self.gantt.viewport(), self._drag)

    def follow_selection(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        scenario = self.choice.follow(plan)
        hub = self.hub.follow(problem.hubs.tolist())
        self.hub.setVisible(len(problem.hubs) > 1)
        self._legend.show_entries(trainset_bars.legend())
        self.gantt.show_bars(trainset_bars.trainset_bars(plan, scenario, hub) if hub >= 0 else Bars())
        trips = problem.trips.table.rows_named(self.session.selection.chosen("trips"))
        self.gantt.select(trips)
        if trips:
            self.gantt.reveal(trips[-1])
        self._tools.enable(**commands.what_is_selected(self.session, plan))
        self._show_trainsets_away(scenario, hub)

    def _show_trainsets_away(self, scenario: int, hub: int) -> None:
        moments, away = self.plan.away(scenario, hub)
        # A staircase: at each moment the curve has the count before it, and then the count after it.
        before = np.append(0, away)[: len(away)]
        span = [moments.min(), moments.max()] if len(moments) else []
        owned = [self.plan.problem.owned[hub] for _ in span]
        curves = [
            Curve("away", moments.repeat(2), np.column_stack([before, away]).ravel(), theme.colours.accent),
            Curve("owned", span, owned, theme.colours.error, dashed=True),
        ]
        self.away.show_curves("Trainsets", curves, now=self.plan.problem.now)

    def _drag(self, point: QPointF) -> "_SlotDrag | None":
        trip = self.gantt.item_at(point)
        if trip < 0 or self.session.current_assessment().plan is None:
            return None
        self.session.select("trips", self.plan.problem.trips.names[trip])
        return _SlotDrag(self, trip, point)


class _SlotDrag:
    """A trip being dragged. It snaps to the slot nearest to where its bar would start."""

    def __init__(self, page: TrainsetsPage, trip: int, grip: QPointF) -> None:
        self._page = page
        self._trip = trip
        gantt = page.gantt
        self._slots = page.plan.problem.slots_of(trip)
        self._held_at = gantt.to_data(grip).x() - gantt.bars.start[gantt.bars.item == trip].min()
        self._offers: dict[int, Offer] = {}
        gantt.openings = np.column_stack([np.full(len(self._slots), gantt.row_at(grip)), self._slots])
        gantt.redraw()

    def offer_at(self, point: QPoint) -> Offer:
        session = self._page.session
        plan = self._page.plan
        gantt = self._page.gantt
        inside = point_in(gantt.viewport(), point)
        if inside is None:
            return Offer("Drop it at one of its slots.")
        slot = int(np.abs(self._slots - (gantt.to_data(inside).x() - self._held_at)).argmin())
        if slot not in self._offers:
            scenario, where = edited_scenario(session, plan)
            label = f"Run {plan.problem.trips.names[self._trip]} at {formats.brief_moment(self._slots[slot])} {where}"
            self._offers[slot] = changes.offer(
                session, label, lambda: edits.set_slots(plan, scenario, [self._trip], slot)
            )
        return self._offers[slot]

    def end(self) -> None:
        self._page.gantt.openings = np.zeros((0, 2))
        self._page.gantt.redraw()
