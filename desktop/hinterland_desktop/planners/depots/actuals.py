"""Today's flows as the daily round edits them: a row for every pool, whether it has a forecast or not."""

from PySide6.QtCore import Qt

from hinterland.planners.depots import edits
from hinterland.planners.depots.plan import Plan
from hinterland.planners.depots.problem import Problem
from hinterland.planners.depots.tables import DEPOTS, FLOWS
from hinterland.tables.arrays import Ints
from hinterland.tables.report import Style
from hinterland.tables.schema import Column, Value
from hinterland.tables.table import Table
from hinterland_desktop import formats, widgets
from hinterland_desktop.editors.binding import Binding, Scope
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.session.session import Session

_HEADING_LINES = 2
_LONGEST_WORD = "Forecast"
_PADDING_PX = 14


class _EveryPool(Binding):
    """A pool without a row in the period is shown with an empty one. The first edit stores those rows."""

    @property
    def table(self) -> Table:
        flows = super().table
        if self.scope is None:
            return flows
        (period,) = self.scope.names
        return edits.with_every_pool(flows, self.session.document.table(DEPOTS.name), int(period))

    def when_empty(self, table: Table, row: int, column: Column) -> Value:
        """Without a count, the computed stock holds."""
        plan = self.session.shown_assessment.plan
        if column.name != "counted_stock" or not isinstance(plan, Plan):
            return super().when_empty(table, row, column)
        problem = plan.problem
        pool = problem.pool_of.get((table["depot"][row], table["container_type"][row]))
        if pool is None or problem.today >= problem.network.periods:
            return None
        return int(plan.computed_stock[problem.today, pool])

    def delete(self, rows: Ints) -> None:
        self.commit(f"Delete {formats.counted(len(rows), 'row')} of {FLOWS.label}", self.table.without(rows))


class ActualsEditor(TableEditor):
    def __init__(self, session: Session) -> None:
        super().__init__(
            _EveryPool(session, FLOWS.name),
            searchable=False,
            worded=["Paste by key"],
            empty_text="There are no depots yet.",
        )
        self.bar.insertWidget(0, widgets.label("2. Enter the actuals", bold=True))
        header = self.view.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignCenter | Qt.AlignmentFlag(Qt.TextFlag.TextWordWrap.value))
        header.setFixedHeight(_HEADING_LINES * self.fontMetrics().height() + _PADDING_PX // 2)
        self.model.rearranged.connect(self._narrow_the_counts)

    def show_today(self, problem: Problem) -> None:
        hidden = ("period",) if any(problem.types) else ("period", "container_type")
        self.limit_to(Scope("period", (float(problem.today + 1),), hidden))

    def _narrow_the_counts(self) -> None:
        """Their headings take two lines, so that a laptop's screen has room for the moves beside them."""
        for number, column in enumerate(self.model.columns):
            if column.style is not Style.TEXT:
                self.view.setColumnWidth(number, self.fontMetrics().horizontalAdvance(_LONGEST_WORD) + _PADDING_PX)
