"""The jobs that no truck does, each with the reason."""

from hinterland.planners.drayage import report
from hinterland.planners.drayage.plan import Plan
from hinterland.tables.own_columns import OwnColumns
from hinterland_desktop import widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.drayage import commands
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tool, Tools
from hinterland_desktop.session.session import Session

_TOOLS = (
    Tool(
        "Put on a truck…",
        commands.move,
        symbol="truck-plus-outline",
        keys="F2",
        tip="Lists the places where it fits",
        needs="one_job",
    ),
    commands.REFUSE,
    Tool(
        "Show on Dispatch",
        lambda session: session.page_wanted.emit("Dispatch"),
        symbol="chart-gantt",
        keys="D",
        tip="See its window across the trucks",
        needs="one_job",
        is_default=True,
    ),
)


class UnservedPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.listing = ListingView("Every job is served.", searchable=True)
        self._names: list[str] = []
        self._tools = Tools(self, session, _TOOLS, self.listing.view)
        for place, button in enumerate(self._tools.buttons()):
            self.listing.bar.insertWidget(place, button)
        self.content.setLayout(widgets.column(self.listing, margin=6))
        self.listing.rows_chosen.connect(lambda rows: session.select_all("jobs", [self._names[row] for row in rows]))
        self.listing.row_activated.connect(self._tools.run_default)

    def refresh(self) -> None:
        listing = report.unserved(self.plan)
        self._names = listing["Job"].tolist()
        self.listing.show_listing(OwnColumns(self.plan.problem.tables).added_to(listing))

    def follow_selection(self) -> None:
        selection = self.session.selection
        lines = {name: line for line, name in enumerate(self._names)}
        selected = [lines[name] for name in selection.all_of("jobs") if name in lines]
        self.listing.select_rows(selected)
        are_all_listed = len(selected) == len(selection.chosen("jobs")) > 0
        self._tools.enable(jobs=are_all_listed, one_job=are_all_listed and len(selected) == 1)
