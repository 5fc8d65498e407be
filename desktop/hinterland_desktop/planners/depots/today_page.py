"""The daily round: send today's moves, enter what happened, and go on."""

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.depots import report
from hinterland.planners.depots.plan import Plan
from hinterland.tables.report import Listing
from hinterland_desktop import widgets
from hinterland_desktop.editors.binding import Binding, Scope
from hinterland_desktop.editors.listing_view import RowsView
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.planners.depots import commands
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session


class TodayPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.moves = RowsView(session, "Nothing leaves today.", title="1. Send these")
        self._today = widgets.label(bold=True, scale=1.2)
        self.flows = TableEditor(
            Binding(session, "depot_flows"), searchable=False, empty_text="Type or paste today's flows."
        )
        self.flows.bar.insertWidget(0, widgets.label("2. Enter the actuals", bold=True))
        self._tools = Tools(self, session, commands.TOOLS, self.moves.view)
        for button in self._tools.buttons(text=False):
            self.moves.bar.addWidget(button)
        self.moves.bar.addWidget(
            widgets.button("Print…", lambda: commands.print_dispatch(session, self), "printer-outline")
        )
        onward = widgets.button("3. Next period, and solve", lambda: commands.next_period(session), "skip-next-outline")
        hint = widgets.label("Paste by key takes rows of any period, so new forecasts go in here too.", "muted")
        both = widgets.split("today", Qt.Orientation.Horizontal, (self.moves, 1), (self.flows, 2))
        self.content.setLayout(
            widgets.column(widgets.row(self._today, None), both, widgets.row(None, hint, onward), margin=6)
        )
        self.moves.row_activated.connect(self._tools.run_default)

    def follow_selection(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        self._today.setText(commands.period_words(problem, problem.today))
        period = problem.today + 1
        moves = report.moves(plan)
        # The count goes first, where a narrow window cannot hide it.
        others = moves.without("Period", "Boxes", "km", "Cost", "Arrives")
        listing = Listing(moves.title, [*moves.only("Boxes").series, *others.series])
        self.moves.show_rows(plan.table, np.flatnonzero(plan.table["period"] == period), listing)
        hidden = ("period",) if any(problem.types) else ("period", "container_type")
        self.flows.limit_to(Scope("period", (float(period),), hidden))
        self._tools.enable(move=plan.table.row_named(self.session.selection[plan.table.name]) is not None)
