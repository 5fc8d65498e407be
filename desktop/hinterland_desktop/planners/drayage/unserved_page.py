"""The jobs that no truck does, each with the reason."""

from hinterland.planners.drayage import report
from hinterland.planners.drayage.plan import Plan
from hinterland_desktop import widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.session import Session


class UnservedPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.listing = ListingView("Every job is served.", searchable=True)
        self.content.setLayout(widgets.column(self.listing, margin=6))
        self.listing.row_chosen.connect(lambda row: session.select("jobs", self.listing.first_cell(row)))
        self.listing.row_activated.connect(lambda _: session.page_wanted.emit("Dispatch"))

    def refresh(self) -> None:
        self.listing.show_listing(report.unserved(self.plan))

    def follow_selection(self) -> None:
        self.listing.follow(self.session.selection["jobs"])
