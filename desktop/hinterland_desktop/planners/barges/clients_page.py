"""An operator's clients, accepted and refused."""

from hinterland.planners.barges import edits, report
from hinterland.planners.barges.plan import Plan
from hinterland_desktop import widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.session import Session


class ClientsPage(PlanPage):
    plan: Plan

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.clients = ListingView("There are no orders.", searchable=True)
        listed: list[changes.Tool] = [
            ("Accept", lambda _: self._answer(True), "check", "Ins", "Put all its orders on barges"),
            ("Refuse", lambda _: self._answer(False), "close", changes.DELETE, "Put all its orders ashore"),
        ]
        self._tools = changes.tools(self, session, listed, self.clients.view)
        for place, action in enumerate(self._tools):
            self.clients.bar.insertWidget(place, widgets.tool(action))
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
        for action in self._tools:
            action.setEnabled(order is not None)

    def _select(self, client: int) -> None:
        self.session.select(
            "barge_demand", self.plan.problem.orders.names[int((self.plan.problem.client == client).argmax())]
        )

    def _answer(self, accepts: bool) -> None:
        plan: Plan = self.session.plan_to_edit()
        client = int(plan.problem.client[changes.selected_row(self.session, plan.problem.orders.table, "a client")])
        label = f"{'Accept' if accepts else 'Refuse'} {plan.problem.clients[client]}"
        self.session.document.edit(label, (edits.accept if accepts else edits.refuse)(plan, client))
