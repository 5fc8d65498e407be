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
        self.clients.row_chosen.connect(self._select)

    def refresh(self) -> None:
        listing = report.clients(self.plan)
        is_line = self.plan.problem.is_line
        self.clients.show_listing(listing.without("Margin", "Per TEU") if is_line else listing)
        self._note.setText(
            "A line trucks what its barges refuse." if is_line else "The margin is the freight less handling."
        )

    def follow_selection(self) -> None:
        order = self.plan.problem.orders.numbers.get(self.session.selection["barge_demand"])
        self.clients.follow_rows([] if order is None else [int(self.plan.problem.client[order])])
        self._tools.enable(client=order is not None)

    def _select(self, client: int) -> None:
        """The selection knows orders, so a client is selected by its first."""
        problem = self.plan.problem
        first_order = int((problem.client == client).argmax())
        self.session.select("barge_demand", problem.orders.names[first_order])

    def _answer(self, *, accepts: bool) -> None:
        plan = self.session.plan_to_edit(Plan)
        client = int(plan.problem.client[changes.selected_row(self.session, plan.problem.orders.table, "a client")])
        name = plan.problem.clients[client]
        if accepts:
            self.session.document.edit(f"Accept {name}", edits.accept(plan, client))
        else:
            self.session.document.edit(f"Refuse {name}", edits.refuse(plan, client))
