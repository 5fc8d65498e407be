"""A report's listing on screen."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QWidget

from hinterland.tables.arrays import Ints
from hinterland.tables.report import Listing
from hinterland.tables.table import Table
from hinterland_desktop import weights, widgets
from hinterland_desktop.editors.columns_model import ColumnsModel, Shown
from hinterland_desktop.editors.grid_view import GridView, SearchBar
from hinterland_desktop.session.session import Session


class ListingView(QWidget):
    row_chosen = Signal(int)
    row_activated = Signal(int)

    def __init__(self, empty_text: str = "", *, title: str = "", searchable: bool = False) -> None:
        super().__init__()
        self.model = ColumnsModel()
        self.view = GridView(self.model, empty_text)
        self.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.view.setTabKeyNavigation(False)
        self.view.verticalHeader().hide()
        self.view.setShowGrid(False)
        self.view.setObjectName("listing")
        self.title = widgets.label(title, bold=True)
        self.title.setVisible(bool(title))
        self.title.setMinimumHeight(self.fontMetrics().height() + 10)  # So that it lines up with one that has a button.
        self.bar = widgets.row(self.title, None)
        if searchable:
            self.search = SearchBar(self.view, self)
            self.bar.addWidget(self.search)
        self.setLayout(widgets.column(self.bar, self.view) if title or searchable else widgets.column(self.view))
        self.view.selectionModel().currentRowChanged.connect(self._tell_choice)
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

    def _tell_choice(self) -> None:
        if not self._is_following and (row := self.view.current_row()) >= 0:
            self.row_chosen.emit(row)


class RowsView(ListingView):
    """A listing with a line for each of some rows of a table, whose selection it shares."""

    def __init__(self, session: Session, empty_text: str = "", *, title: str = "", searchable: bool = False) -> None:
        super().__init__(empty_text, title=title, searchable=searchable)
        self._session = session
        self.row_chosen.connect(lambda line: session.select(self._table.name, self._table.name_of(self._rows[line])))

    def show_rows(self, table: Table, rows: Ints, listing: Listing) -> None:
        """The listing has a line for every row of the table."""
        self._table: Table = table
        self._rows: list[int] = rows.tolist()
        self.show_listing(listing.take(rows))
        selected = table.row_named(self._session.selection[table.name])
        self.follow_rows([line for line, row in enumerate(self._rows) if row == selected])

    def selected_rows(self) -> list[int]:
        """Of the table."""
        return [self._rows[line] for line in self.view.selected_rows().tolist()]
