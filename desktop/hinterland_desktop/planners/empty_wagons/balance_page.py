"""Each type over the week, the cost by term, and the shortages with what could mend them."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget, QWidget

from hinterland.errors import HinterlandError
from hinterland.planners.empty_wagons import balances, edits, report, shortages
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.empty_wagons.problem import Cell
from hinterland.tables.report import Listing, Series, Style, headed
from hinterland_desktop import widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.empty_wagons import commands, following
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import Tool, Tools, turning_to
from hinterland_desktop.session.session import Session

_SELECT_A_SHORTAGE = "Select a shortage to see who could spare wagons."
_SHOW_WEEK = turning_to("Week board", "Show the yard's week", "view-grid-outline", is_default=True)
_WEEK = {
    "Opening stock": "Opening",
    "Supply": "+ Supply",
    balances.NOT_THERE: f"+ {balances.NOT_THERE}",
    "Delivered": "− Delivered",
    "Closing stock": "= Closing",
    "Demand": "Demand",
    "Short": "Short",
    "Unavoidable": "Unavoidable",
    "Not restocked": "Not restocked",
    "Left elsewhere": "Left elsewhere",
}
"""The columns of the balance in the order of the sum, with their headings here."""
_NOT_RESTOCKED = (
    "Not restocked: wagons that a yard began the week with and lacks at its end. "
    "Left elsewhere: those that yards end with beyond their opening stock."
)


class BalancePage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.balance = ListingView("There are no wagons.")
        self.restocking = ListingView("Every yard ends the week as it began.")
        self.costs = ListingView()
        self.shortages = ListingView("Every customer gets its wagons.", title="Shortages")
        self.sources = ListingView(_SELECT_A_SHORTAGE, title="Cheapest sources")
        self.why = widgets.label(wrap=True)
        self._offers: list[shortages.Source] = []
        self._restock_advice = widgets.label(tone="muted", wrap=True)

        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(
            _above(self.balance, widgets.label(_NOT_RESTOCKED, "muted", wrap=True)), "Wagons over the week"
        )
        self.tabs.addTab(_above(self.restocking, self._restock_advice), "Not restocked, by yard")
        self.tabs.addTab(self.costs, "Cost")
        remedies = _above(self.sources, self.why)
        below = widgets.split("shortages", Qt.Orientation.Horizontal, (self.shortages, 1), (remedies, 1))
        both = widgets.split("balances", Qt.Orientation.Vertical, (self.tabs, 3), (below, 2))
        self.content.setLayout(widgets.column(both, margin=4))
        self.shortages.row_chosen.connect(self._select)
        self.restocking.row_chosen.connect(self._select_yard)
        self._add_tools()

    def _add_tools(self) -> None:
        bring = Tool(
            "Bring them",
            self._bring,
            symbol="plus",
            keys="",
            tip="Add a move from the selected source",
            needs="source",
            is_default=True,
        )
        self._source_tools = Tools(self, self.session, [bring], self.sources.view, self.shortages.view)
        self._shortage_tools = Tools(self, self.session, [commands.SHOW_ON_MAP], self.shortages.view)
        self._yard_tools = Tools(self, self.session, [_SHOW_WEEK], self.restocking.view)
        for button in self._source_tools.buttons():
            self.sources.bar.addWidget(button)
        self.sources.row_activated.connect(self._source_tools.run_default)
        self.shortages.row_activated.connect(self._shortage_tools.run_default)
        self.restocking.row_activated.connect(self._yard_tools.run_default)

    def refresh(self) -> None:
        result = self.assessment.result
        assert result is not None
        self.balance.show_listing(_week(balances.balance(self.plan)))
        self.restocking.show_listing(balances.restocking(self.plan))
        self._restock_advice.setText(
            "Each wagon that is not restocked is paid for under Cost."
            if self.plan.problem.prices.restock
            else "This costs nothing now. To have wagons brought back, set the Cost of missing stock in Settings."
        )
        self._shortages = balances.shortages(self.plan, reasons=False)
        self._short_cells = [Cell(*cell) for cell in np.argwhere(self.plan.short).tolist()]
        self.shortages.show_listing(report.with_dates(self.plan, self._shortages))
        terms = [(label, result.terms[name]) for name, label in report.TERMS.items()]
        styles = {"Term": Style.TEXT, "Cost": Style.MONEY}
        self.costs.show_listing(Listing.of("Cost", styles, [("Total", result.objective), *terms]))

    def follow_selection(self) -> None:
        cell = following.demand_named(self.plan, self.session.selection["wagon_demand"])
        lines = [line for line, short in enumerate(self._short_cells) if short == cell]
        self.shortages.select_rows(lines)
        self.restocking.follow(self.session.selection["yards"])
        self._show_sources(cell if lines else None)

    def _show_sources(self, shortage: Cell | None) -> None:
        plan = self.plan
        problem = plan.problem
        self._offers = shortages.sources(plan, shortage) if shortage else []
        rows = [
            (problem.yards.names[move.origin], move.day + 1, move.wagons, cost, move.wagons * problem.prices.shortage)
            for move, cost in self._offers
        ]
        styles = (
            {"From": Style.TEXT} | headed(Style.COUNT, "Day", "Wagons") | headed(Style.MONEY, "Extra cost", "Saves")
        )
        self.sources.show_listing(report.with_dates(plan, Listing.of("Sources", styles, rows)))
        self.sources.view.empty_text = "No yard can spare any." if shortage else _SELECT_A_SHORTAGE
        self.sources.view.viewport().update()
        self.why.setText(shortages.why_short(plan, shortage) if shortage else "")
        self.sources.select_rows([0] if rows else [])
        self._source_tools.enable(source=bool(rows))

    def _select(self, line: int) -> None:
        """Select the row of demand that this line of the shortages stands for."""
        demand = self.plan.problem.tables["wagon_demand"]
        self.session.select(demand.name, demand.name_of(self._shortages.stands_for[demand.name][line]))

    def _select_yard(self, line: int) -> None:
        self.session.select("yards", self.restocking.first_cell(line))

    def _bring(self, session: Session) -> None:
        if session.plan_to_edit(Plan) is not self.plan:
            raise HinterlandError("The plan has just changed. Choose a source again.")
        move = self._offers[max(0, self.sources.view.current_row())].move
        session.document.edit(f"Bring {commands.words(self.plan, move)}", edits.add(self.plan, move))


def _above(view: QWidget, remark: QWidget) -> QWidget:
    return widgets.boxed(widgets.column(view, remark))


def _week(balance: Listing) -> Listing:
    """The balance as a sum that can be followed, under a line for all types together."""
    present = {series.heading for series in balance.series}
    series = [Series("Type", np.append(np.array(["All types"], dtype=object), balance["Wagon type"]))]
    for name, heading in _WEEK.items():
        if name in present:
            series.append(Series(heading, np.append(balance[name].sum(), balance[name]), Style.COUNT))
    return Listing(balance.title, series)
