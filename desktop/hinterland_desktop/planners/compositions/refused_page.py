"""Every refused shipment with its reason."""

from collections import Counter

import numpy as np

from hinterland.planners.compositions import report
from hinterland.planners.compositions.plan import Plan
from hinterland.tables.arrays import numbering
from hinterland.tables.report import Listing
from hinterland_desktop import formats, widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.compositions import commands, exceptions
from hinterland_desktop.planners.compositions.refused_list import flag_refused
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tool, Tools
from hinterland_desktop.session.jobs import Latest
from hinterland_desktop.session.session import Session


class RefusedPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.listing = ListingView(searchable=True)
        self.summary = widgets.label(tone="muted", wrap=True)
        tools = [
            commands.show_page("Show its trains", "Trains", "train", needs="shipment"),
            Tool(
                "Load",
                commands.load_selected,
                symbol="tray-arrow-down",
                keys="Ins",
                tip="Load each selected shipment on the first service that has room",
                needs="shipment",
            ),
        ]
        marking = [
            Tool(
                "Lock or unlock",
                commands.toggle_lock,
                symbol="lock-outline",
                keys="L",
                tip="Solving again leaves a shipment behind if its refusal is locked",
                needs="shipment",
            ),
            *exceptions.SHIPMENT_TOOLS,
        ]
        self._tools = Tools(self, session, tools, self.listing.view)
        self._marking = Tools(self, session, marking, self.listing.view)
        for index, button in enumerate([*self._tools.buttons(), *self._marking.buttons(text=False)]):
            self.listing.bar.insertWidget(index, button)
        self.content.setLayout(widgets.column(self.summary, self.listing, margin=6))
        commands.share_rows(session, self.listing, "shipments")
        self.listing.row_activated.connect(self._tools.run_default)
        self._rows: dict[str, int] = {}
        """By the name of their shipment."""
        self.background = Latest(self, self._show)

    def refresh(self) -> None:
        plan = self.plan
        self.background.start(lambda: (plan, report.refused_shipments(plan)))

    def _show(self, found: tuple[Plan, Listing]) -> None:
        plan, listing = found
        self.listing.view.empty_text = "Every shipment is carried."
        self.listing.show_listing(listing)
        flag_refused(self.listing, plan, np.flatnonzero(~plan.carried))
        reasons = Counter(listing.only("Reason").series[0].values.tolist()).most_common()
        self.summary.setText("    ".join(f"{reason} ({formats.number(count)})" for reason, count in reasons))
        self._rows = numbering(listing["Shipment"].tolist())
        self.follow_selection()

    def follow_selection(self) -> None:
        selection = self.session.selection
        self.listing.select_rows([self._rows[name] for name in selection.all_of("shipments") if name in self._rows])
        for tools in (self._tools, self._marking):
            tools.enable(shipment=any(name in self._rows for name in selection.chosen("shipments")))
