"""An operator's clients, accepted and refused."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtGui import QKeySequence

from hinterland.planners.barges import edits, report
from hinterland.planners.barges.plan import Plan
from hinterland.tables.table import Tables
from hinterland_desktop import widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import DELETE, Tool, Tools
from hinterland_desktop.session.session import Session


class ClientsPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.clients = ListingView("There are no orders.", searchable=True)
        listed = [
            _tool("Accept", edits.accept, "check", "Ins", "Put all its orders on barges"),
            _tool("Refuse", edits.refuse, "close", DELETE, "Put all its orders ashore, and never carry them"),
            _tool("Must carry", edits.promise, "lock-outline", "M", "Every solve is to carry all its orders"),
            _tool("Leave open", edits.leave_open, "lock-open-variant-outline", "O", "Let the solver decide again"),
        ]
        self._tools = Tools(self, session, listed, self.clients.view)
        for place, button in enumerate(self._tools.buttons()):
            self.clients.bar.insertWidget(place, button)
        self._note = widgets.label(tone="muted")
        self.content.setLayout(widgets.column(self.clients, self._note, margin=6))
        self.clients.view.horizontalHeader().setStretchLastSection(True)
        self.clients.rows_chosen.connect(self._select)

    def refresh(self) -> None:
        listing = report.clients(self.plan)
        listing = replace(listing, series=sorted(listing.series, key=lambda series: series.heading == "Why not"))
        is_line = self.plan.problem.is_line
        self.clients.show_listing(listing.without("Margin", "Per TEU") if is_line else listing)
        self._note.setText(
            "A line trucks what its barges refuse." if is_line else "The margin is a cycle's freight less handling."
        )

    def follow_selection(self) -> None:
        problem = self.plan.problem
        orders = problem.orders.table.rows_named(self.session.selection.chosen("barge_demand"))
        self.clients.select_rows(list(dict.fromkeys(problem.client[orders].tolist())))
        self._tools.enable(client=bool(orders))

    def _select(self, clients: list[int]) -> None:
        """The selection knows orders, so a client is selected by all of its own."""
        problem = self.plan.problem
        names = [name for client in clients for name in problem.orders.names[problem.client == client].tolist()]
        self.session.select_all("barge_demand", names)


def _tool(
    text: str,
    edit: Callable[[Plan, Sequence[int]], Tables],
    symbol: str,
    keys: str | QKeySequence.StandardKey,
    tip: str,
) -> Tool:
    """One that makes this edit for the selected clients."""

    def work(session: Session) -> None:
        plan = session.plan_to_edit(Plan)
        orders = changes.selected_rows(session, plan.problem.orders.table, "a client")
        clients = list(dict.fromkeys(plan.problem.client[orders].tolist()))
        what = changes.naming(plan.problem.clients[clients].tolist(), "client")
        session.document.edit(f"{text} {what}", edit(plan, clients))

    return Tool(text, work, symbol=symbol, keys=keys, tip=tip, needs="client")
