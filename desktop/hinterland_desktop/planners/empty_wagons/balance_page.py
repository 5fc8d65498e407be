"""Each type over the week, the cost by term, and the shortages with what could mend them."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from hinterland.errors import HinterlandError
from hinterland.planners.empty_wagons import edits, report, shortages
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.tables.report import Listing, Style
from hinterland_desktop import widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.empty_wagons import commands, following
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.session import Session

_SELECT_A_SHORTAGE = "Select a shortage to see who could spare wagons."


class BalancePage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.balance = ListingView("There are no wagons.")
        self.costs = ListingView()
        self.shortages = ListingView("Every customer gets its wagons.", title="Shortages")
        self.sources = ListingView(_SELECT_A_SHORTAGE, title="Cheapest sources")
        self.bring = widgets.button("Bring them", self._bring, "plus")
        self.sources.bar.addWidget(self.bring)
        self._offers: list[shortages.Source] = []
        below = widgets.split("shortages", Qt.Orientation.Horizontal, (self.shortages, 1), (self.sources, 1))
        above = QTabWidget(documentMode=True)
        above.addTab(self.balance, "Wagons over the week")
        above.addTab(self.costs, "Cost")
        self.content.setLayout(
            widgets.column(widgets.split("balances", Qt.Orientation.Vertical, (above, 1), (below, 1)), margin=4)
        )
        self.shortages.row_chosen.connect(self._select)
        self.sources.row_activated.connect(self.bring.click)

    def refresh(self) -> None:
        result = self.assessment.result
        assert result is not None
        self.balance.show_listing(report.balance(self.plan))
        self.shortages.show_listing(report.shortages(self.plan, reasons=False))
        terms = ((label, result.terms[name]) for name, label in report.TERMS.items())
        self.costs.show_listing(Listing.of("Cost", {"Term": Style.TEXT, "Cost": Style.MONEY}, terms))

    def follow_selection(self) -> None:
        plan = self.plan
        cell = following.demand_named(self.plan, self.session.selection["wagon_demand"])
        is_short = cell is not None and plan.short[cell] > 0
        self._offers = shortages.sources(plan, cell) if cell and is_short else []
        yards = plan.problem.yards.names
        price = plan.problem.prices.shortage
        rows = [
            (yards[move.origin], move.day + 1, move.wagons, cost, move.wagons * price) for move, cost in self._offers
        ]
        styles = {
            "From": Style.TEXT,
            "Day": Style.COUNT,
            "Wagons": Style.COUNT,
            "Extra cost": Style.MONEY,
            "Saves": Style.MONEY,
        }
        self.sources.view.empty_text = "No yard can spare any." if is_short else _SELECT_A_SHORTAGE
        self.sources.show_listing(Listing.of("Sources", styles, rows))
        self.bring.setEnabled(bool(rows))

    def _select(self, shortage: int) -> None:
        """Select the first row of demand behind this row of the list of shortages."""
        problem = self.plan.problem
        cell = np.argwhere(self.plan.short)[shortage]
        table = problem.tables["wagon_demand"]
        is_in_cell = (np.column_stack(problem.cells_of(table)) == cell).all(axis=1)
        self.session.select(table.name, table.name_of(int(is_in_cell.argmax())))

    def _bring(self) -> None:
        """The selected source, or else the cheapest."""
        if self.session.plan_to_edit(Plan) is not self.plan:
            raise HinterlandError("The plan has just changed. Choose a source again.")
        move = self._offers[max(0, self.sources.view.current_row())].move
        self.session.document.edit(f"Bring {commands.words(self.plan, move)}", edits.add(self.plan, move))
