"""The cost by term and the service per depot, beside doing nothing and beside the bound."""

import numpy as np
from PySide6.QtCore import Qt

from hinterland.planners.depots import report
from hinterland.planners.depots.plan import Plan
from hinterland.tables.report import Listing, Style, headed
from hinterland_desktop import widgets
from hinterland_desktop.editors.listing_view import ListingView, RowsView
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.session import Session


class CostsPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.terms = ListingView()
        self.depots = RowsView(session, title="Per depot", searchable=True)
        above = widgets.boxed(widgets.column(self.terms, widgets.label(report.HINDSIGHT, "muted")))
        self.content.setLayout(
            widgets.column(
                widgets.split("depot costs", Qt.Orientation.Vertical, (above, 2), (self.depots, 5)), margin=6
            )
        )

    def refresh(self) -> None:
        result = self.session.assessment.result
        idle = Plan(self.plan.problem, {})
        assert result is not None
        self._per_depot = report.depots(self.plan, idle)
        costs = {
            name: [cost.sum() for cost in plan.costs.values()]
            for name, plan in (("This plan", self.plan), ("No moves", idle))
        }
        rows = [
            *((name, sum(terms), *terms) for name, terms in costs.items()),
            ("Proven bound", result.bound, *[None] * 4),
        ]
        self.terms.show_listing(
            Listing.of("Cost", {"": Style.TEXT} | headed(Style.MONEY, "Cost", *report.TERMS.values()), rows)
        )

    def follow_selection(self) -> None:
        self.depots.show_rows(self.plan.problem.tables["depots"], np.arange(len(self._per_depot)), self._per_depot)
