"""A report's listing on screen."""

from collections.abc import Mapping, Sequence

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Signal
from PySide6.QtWidgets import QAbstractItemView, QWidget

from hinterland.tables.arrays import Bools, Ints
from hinterland.tables.report import Listing
from hinterland.tables.table import Table
from hinterland_desktop import weights, widgets
from hinterland_desktop.editors.columns_model import ColumnsModel, Shown
from hinterland_desktop.editors.flag_header import FlagHeader
from hinterland_desktop.editors.grid_view import GridView
from hinterland_desktop.editors.search_bar import SearchBar
from hinterland_desktop.session.session import Session

_NOT_LISTED = -1


class ListingView(QWidget):
    row_chosen = Signal(int)
    """The current row, when the user turns to another."""
    rows_chosen = Signal(list)
    """All selected rows, the current one last, whenever the user selects."""
    row_activated = Signal(int)

    def __init__(self, empty_text: str = "", *, title: str = "", searchable: bool = False) -> None:
        super().__init__()
        self.model = ColumnsModel()
        self.view = GridView(self.model, empty_text)
        self.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.view.setTabKeyNavigation(False)
        self.flags = FlagHeader(self.view)
        self.view.setShowGrid(False)
        self.view.setObjectName("listing")
        self.title = widgets.label(title, bold=True)
        self.title.setVisible(bool(title))
        self.title.setMinimumHeight(self.fontMetrics().height() + 10)  # So that it lines up with one that has a button.
        self.bar = widgets.row(self.title, None)
        if searchable:
            self.search = SearchBar(self.view)
            self.bar.addWidget(self.search)
        self.setLayout(widgets.column(self.bar, self.view) if title or searchable else widgets.column(self.view))
        self.view.selectionModel().currentRowChanged.connect(self._tell_choice)
        self.view.selectionModel().selectionChanged.connect(self._tell_choices)
        self.view.pressed.connect(self._tell_choices)  # A click on a selected row changes no selection, but counts.
        self.view.activated.connect(lambda: self.row_activated.emit(self.view.current_row()))
        self._is_following = False

    def show_listing(self, listing: Listing) -> None:
        self._is_following = True
        shown = map(weights.shown_series, listing.series)
        self.model.show([Shown(series.heading, series.cells(), series.style) for series in shown])
        self._is_following = False

    def first_cell(self, row: int) -> str:
        return str(self.model.columns[0].cells.at(row))

    def follow(self, name: str) -> None:
        """Select the row that starts with this name, without telling anyone."""
        rows = (self.model.columns[0].cells.values == name).nonzero()[0] if self.model.columns else []
        self.follow_rows(list(rows))

    def follow_rows(self, rows: list[int]) -> None:
        """The same for the first of these rows, unless one of them is selected."""
        self._is_following = True
        if rows and self.view.current_row() not in rows:
            self.view.go_to(int(rows[0]), 0)
        elif not rows:
            self.view.selectionModel().clear()
        self._is_following = False

    def select_rows(self, rows: Sequence[int]) -> None:
        """Select exactly these rows, the last as the current one, without telling anyone."""
        if len(rows) > 1:
            rows = np.asarray(rows)[np.isin(rows, self.model.order)].tolist()  # A filter may hide some.
        if set(rows) == set(self.view.selected_rows().tolist()):
            return
        self._is_following = True
        selection = self.view.selectionModel()
        selection.clear()
        if rows:
            self.view.go_to(rows[-1], 0)
            selection.select(self._blocks_of(rows), QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_following = False

    def _blocks_of(self, rows: Sequence[int]) -> QItemSelection:
        """Neighbouring lines make one block, since Qt is slow with thousands of single ones."""
        lines = np.flatnonzero(np.isin(self.model.order, rows))
        last_column = self.model.columnCount() - 1
        blocks = QItemSelection()
        for run in np.split(lines, np.flatnonzero(np.diff(lines) > 1) + 1):
            if len(run):
                blocks.select(self.model.index(int(run[0]), 0), self.model.index(int(run[-1]), last_column))
        return blocks

    def _tell_choice(self) -> None:
        if not self._is_following and (row := self.view.current_row()) >= 0:
            self.row_chosen.emit(row)

    def _tell_choices(self) -> None:
        if not self._is_following:
            current = self.view.current_row()
            self.rows_chosen.emit(sorted(self.view.selected_rows().tolist(), key=lambda row: row == current))


class RowsView(ListingView):
    """A listing with a line for each of some rows of a table, whose selection it shares."""

    def __init__(self, session: Session, empty_text: str = "", *, title: str = "", searchable: bool = False) -> None:
        super().__init__(empty_text, title=title, searchable=searchable)
        self._session = session
        self._table: Table | None = None
        self._rows: Ints = np.zeros(0, dtype=np.int64)
        self.rows_chosen.connect(self._share)
        session.selection.changed.connect(self._follow_selection)

    def show_rows(self, table: Table, rows: Ints, listing: Listing) -> None:
        """The listing has a line for every row of the table."""
        self._table = table
        self._rows = rows
        self.show_listing(listing.take(rows))
        self._show_flags(table)
        self._follow_selection()

    def flag_rows(self, locked: Bools, broken: Mapping[int, str]) -> None:
        """Both are by the rows of the table. A page calls it after `show_rows` if its locks are in another table."""
        lines = {line: broken[row] for line, row in enumerate(self._rows.tolist()) if row in broken}
        self.flags.show_flags(np.flatnonzero(locked[self._rows]).tolist(), lines)

    def selected_rows(self) -> list[int]:
        """Of the table."""
        return list(self._rows[self.view.selected_rows()].tolist())

    def _show_flags(self, table: Table) -> None:
        locked = table["locked"] == "yes" if table.spec.in_plan else np.zeros(len(table), dtype=bool)
        self.flag_rows(locked, self._session.shown_assessment.broken_rows(table.name))

    def _share(self, lines: list[int]) -> None:
        if self._table is not None:
            names = self._table.names()
            self._session.select_all(self._table.name, [names[row] for row in self._rows[lines].tolist()])

    def _follow_selection(self) -> None:
        if self._table is not None:
            selected = self._table.rows_named(self._session.selection.all_of(self._table.name))
            lines = np.full(len(self._table), _NOT_LISTED)
            lines[self._rows] = np.arange(len(self._rows))
            self.select_rows([line for line in lines[selected].tolist() if line != _NOT_LISTED])
