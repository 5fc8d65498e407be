"""Every refused shipment with its reason."""

from collections import Counter

from hinterland.planners.compositions import report
from hinterland.planners.compositions.plan import Plan
from hinterland.tables.report import Listing
from hinterland_desktop import formats, widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.compositions import commands
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.jobs import Latest
from hinterland_desktop.session.session import Session


class RefusedPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.listing = ListingView(searchable=True)
        self.summary = widgets.label(tone="muted", wrap=True)
        self.show_train = widgets.local_action(
            self, "Show its trains", lambda: session.page_wanted.emit("Trains"), symbol="train"
        )
        self.load = widgets.local_action(
            self,
            "Load",
            lambda: commands.load_selected(session),
            symbol="tray-arrow-down",
            tip="Load it on the first service that has room",
        )
        for index, action in enumerate((self.show_train, self.load)):
            self.listing.bar.insertWidget(index, widgets.tool(action))
        self.content.setLayout(widgets.column(self.summary, self.listing, margin=6))
        self.listing.row_chosen.connect(lambda row: session.select("shipments", self.listing.first_cell(row)))
        self.listing.row_activated.connect(self.show_train.trigger)
        self.background = Latest(self, self._show)

    def refresh(self) -> None:
        plan = self.plan
        self.background.start(lambda: report.refused_shipments(plan))

    def _show(self, listing: Listing) -> None:
        self.listing.view.empty_text = "Every shipment is carried."
        self.listing.show_listing(listing)
        reasons = Counter(listing.only("Reason").series[0].values.tolist()).most_common()
        self.summary.setText("    ".join(f"{reason} ({formats.number(count)})" for reason, count in reasons))
        self.listing.follow(self.session.selection["shipments"])

    def follow_selection(self) -> None:
        self.listing.follow(self.session.selection["shipments"])
