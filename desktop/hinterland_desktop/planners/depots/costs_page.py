"""The cost by term and the service per depot, beside doing nothing and beside the bound."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.depots import report
from hinterland.planners.depots.plan import Plan
from hinterland.tables.report import Listing, Style, headed
from hinterland_desktop import widgets
from hinterland_desktop.editors.listing_view import ListingView, RowsView
from hinterland_desktop.planners.depots import commands
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tools
from hinterland_desktop.session.session import Session


class CostsPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.terms = ListingView()
        self.depots = RowsView(session, title="Per depot", searchable=True)
        above = widgets.boxed(widgets.column(self.terms, widgets.label(report.HINDSIGHT, "muted")))
        both = widgets.split("depot costs", Qt.Orientation.Vertical, (above, 2), (self.depots, 5))
        self.content.setLayout(widgets.column(both, margin=6))
        tools = [replace(commands.SHOW_STOCK, is_default=True), commands.SHOW_ON_MAP]
        self._tools = Tools(self, session, tools, self.depots.view)
        self.depots.row_activated.connect(self._tools.run_default)

    def refresh(self) -> None:
        result = self.assessment.result
        assert result is not None
        idle = report.without_moves(self.plan)
        self._per_depot = report.depots(self.plan, idle)
        rows: list[list[object]] = [
            ["This plan", *_total_and_terms(self.plan)],
            ["No moves", *_total_and_terms(idle)],
            ["Proven bound", result.bound, *(None for _ in report.TERMS)],
        ]
        styles = {"": Style.TEXT} | headed(Style.MONEY, "Cost", *report.TERMS.values())
        self.terms.show_listing(Listing.of("Cost", styles, rows))

    def follow_selection(self) -> None:
        self.depots.show_rows(self.plan.problem.tables["depots"], np.arange(len(self._per_depot)), self._per_depot)


def _total_and_terms(plan: Plan) -> list[float]:
    costs = plan.costs
    terms = [float(costs[name].sum()) for name in report.TERMS]
    return [sum(terms), *terms]
