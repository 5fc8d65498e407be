"""An operator's clients, accepted and refused."""

from hinterland.planners.barges import edits, report
from hinterland.planners.barges.plan import Plan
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
            Tool(
                "Accept",
                lambda _: self._answer(accepts=True),
                symbol="check",
                keys="Ins",
                tip="Put all its orders on barges",
                needs="client",
            ),
            Tool(
                "Refuse",
                lambda _: self._answer(accepts=False),
                symbol="close",
                keys=DELETE,
                tip="Put all its orders ashore",
                needs="client",
            ),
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

    def _answer(self, *, accepts: bool) -> None:
        plan = self.session.plan_to_edit(Plan)
        orders = changes.selected_rows(self.session, plan.problem.orders.table, "a client")
        clients = list(dict.fromkeys(plan.problem.client[orders].tolist()))
        what = changes.naming(plan.problem.clients[clients].tolist(), "client")
        if accepts:
            self.session.document.edit(f"Accept {what}", edits.accept(plan, clients))
        else:
            self.session.document.edit(f"Refuse {what}", edits.refuse(plan, clients))
