"""The tab under the pages that lists the problems of the input and the plan."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from hinterland.errors import Fault
from hinterland.planners.registry import SPECS
from hinterland.planners.verdict import Finding
from hinterland.tables.arrays import texts
from hinterland.tables.assumptions import Summary, summaries
from hinterland.tables.report import Listing, Series
from hinterland.tables.table import FIRST_ROW, Tables
from hinterland_desktop import formats, weights
from hinterland_desktop.editors.confirming import Confirming
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.session.assumed_cells import Cell
from hinterland_desktop.session.session import Session

_MOST_PROBLEMS_LISTED = 5000

Problem = Fault | Finding | Summary
"""A line of the list."""


class ProblemsPanel(ListingView):
    chosen = Signal(object)
    """A `Problem`."""
    counted = Signal(int)

    def __init__(self, session: Session) -> None:
        super().__init__("No problems.")
        self._session = session
        self._problems: list[Problem] = []
        self._kinds = texts([])
        self._assumed: list[Summary] = []
        self._summarised: Tables = {}
        """The input that `_assumed` describes."""
        self._confirming = Confirming(
            self.view, lambda: self._confirm(self._selected_summaries()), lambda: self._confirm(self._assumed), ""
        )
        self.view.horizontalHeader().setStretchLastSection(True)
        session.assessor.changed.connect(self._refresh)
        weights.choice.changed.connect(self._list)
        self.view.clicked.connect(self._choose)
        self.row_activated.connect(self._choose)
        self.view.selectionModel().selectionChanged.connect(self._offer_confirming)

    @property
    def confirm_buttons(self) -> QWidget:
        """They stand beside the tabs, where they take no room from the list."""
        return self._confirming.line

    def _choose(self) -> None:
        self.chosen.emit(self._problems[self.view.current_row()])

    def _refresh(self) -> None:
        assessment = self._session.assessment
        if assessment.inputs is not self._summarised:
            self._summarised = assessment.inputs
            self._assumed = summaries(assessment.inputs, self._session.document.planner.inputs)
        groups: dict[str, Sequence[Problem]] = {
            "Input": assessment.faults,
            "Broken rule": assessment.violations,
            "Warning": assessment.result.warnings if assessment.result else assessment.warnings,
            "Assumed": self._assumed,
        }
        listed = [(kind, problem) for kind, group in groups.items() for problem in group[:_MOST_PROBLEMS_LISTED]]
        self.counted.emit(sum(map(len, groups.values())))
        if [problem for _, problem in listed] != self._problems or not self.model.columns:
            self._problems = [problem for _, problem in listed]
            self._kinds = texts(kind for kind, _ in listed)
            self._list()

    def _list(self) -> None:
        series = [
            Series("Kind", self._kinds),
            Series("Where", texts(map(_place, self._problems))),
            Series("What is wrong", texts(map(self._sentence, self._problems))),
        ]
        self.show_listing(Listing("Problems", series))
        self.view.setColumnWidth(0, self.fontMetrics().horizontalAdvance("Broken rule") + 16)
        self.view.setColumnWidth(1, self.fontMetrics().horizontalAdvance("Shipments, row 10,000, Connection"))
        self._offer_confirming()

    def _sentence(self, problem: Problem) -> str:
        if isinstance(problem, Summary):
            return problem.worded(partial(weights.with_unit, SPECS[problem.table].column(problem.column)))
        message = weights.message(problem, self._summarised) if isinstance(problem, Fault) else problem.message
        return formats.with_local_times(message[:1].upper() + message[1:])

    def _selected_summaries(self) -> list[Summary]:
        selected = (self._problems[row] for row in self.view.selected_rows().tolist())
        return [problem for problem in selected if isinstance(problem, Summary)]

    def _offer_confirming(self) -> None:
        self._confirming.offer(selected=bool(self._selected_summaries()), everything=bool(self._assumed))

    def _confirm(self, chosen: Sequence[Summary]) -> None:
        """The cells are looked up afresh, since the list can be an edit behind."""
        document = self._session.document
        wanted = {(summary.table, summary.column, summary.reason) for summary in chosen}
        cells: dict[str, list[Cell]] = defaultdict(list)
        for table in {summary.table for summary in chosen}:
            for (row, column), reason in document.assumed(table).items():
                if (table, column, reason) in wanted:
                    cells[table].append((row, column))
        document.confirm(cells)


def _place(problem: Problem) -> str:
    spec = SPECS[problem.table]
    row = problem.row + FIRST_ROW if isinstance(problem, Summary) else problem.row
    column = spec.column(problem.column).label if not isinstance(problem, Finding) and problem.column else ""
    return ", ".join(filter(None, (spec.label, f"row {row}" if row else "", column)))
