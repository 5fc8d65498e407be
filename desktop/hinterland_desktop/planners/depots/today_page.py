"""The daily round: send today's moves, enter what happened, and go on."""

from PySide6.QtCore import Qt

from hinterland.planners.depots import move_lists
from hinterland.planners.depots.plan import Plan
from hinterland_desktop import widgets
from hinterland_desktop.editors.listing_view import RowsView
from hinterland_desktop.paper.print_dialog import ask_and_print
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.depots import commands
from hinterland_desktop.planners.depots.actuals import ActualsEditor
from hinterland_desktop.planners.depots.period_words import period_words
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session

_HINT = (
    "A grey stock is the computed one, before today's moves: type your count over it. "
    "Paste by key takes rows of any period, so new forecasts go in here too."
)


class TodayPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.moves = RowsView(session, "Nothing leaves today.", title="1. Send these")
        self._today = widgets.label(bold=True, scale=1.2)
        self.flows = ActualsEditor(session)
        # The keys hold only in the list, since Del and L have their own meaning among the actuals.
        self._tools = Tools(
            self.moves, session, [commands.ADD_TODAY, *commands.ON_MOVES, commands.CLOSE_TODAY], self.moves.view
        )
        for button in self._tools.buttons(text=False):
            self.moves.bar.addWidget(button)
        self.moves.bar.addWidget(widgets.button("Print…", self._print, "printer-outline"))
        onward = widgets.button("3. Next period, and solve", lambda: commands.next_period(session), "skip-next-outline")
        hint = widgets.label(_HINT, "muted", wrap=True)
        both = widgets.split("today", Qt.Orientation.Horizontal, (self.moves, 5), (self.flows, 7))
        last_row = widgets.row(hint, onward)
        last_row.setStretch(0, 1)
        self.content.setLayout(widgets.column(widgets.row(self._today, None), both, last_row, margin=6))
        self.moves.row_activated.connect(self._tools.run_default)

    def refresh(self) -> None:
        self._moves = move_lists.moves(self.plan).only("Boxes", "Type", "From", "To")

    def follow_selection(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        self._today.setText(period_words(problem, problem.today))
        rows = move_lists.leaving_today(plan)
        self.moves.show_rows(plan.table, rows, self._moves)
        self.flows.show_today(problem)
        chosen = changes.count_chosen_among(self.session, plan.table, rows.tolist())
        self._tools.enable(moves=chosen > 0, one_move=chosen == 1)

    def _print(self) -> None:
        if done := ask_and_print(self.session):
            self.session.document.said.emit(done)
