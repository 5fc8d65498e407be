"""A report's listing on screen."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QWidget

from hinterland.tables.report import Listing
from hinterland_desktop import widgets
from hinterland_desktop.editors.columns_model import ColumnsModel, Shown
from hinterland_desktop.editors.grid_view import GridView, SearchBar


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
        self.title = widgets.label(title, bold=True)
        self.title.setVisible(bool(title))
        self.bar = widgets.row(self.title, None)
        if searchable:
            self.search = SearchBar(self.view, self)
            self.bar.addWidget(self.search)
        self.setLayout(widgets.column(self.bar, self.view) if title or searchable else widgets.column(self.view))
        self.view.selectionModel().currentRowChanged.connect(self._tell_choice)
        self.view.activated.connect(lambda: self.row_activated.emit(self.view.current_row()))
        self._is_following = False

    def show_listing(self, listing: Listing) -> None:
        self.model.show([Shown(series.heading, series.cells(), series.style) for series in listing.series])

    def first_cell(self, row: int) -> str:
        return str(self.model.columns[0].cells.at(row))

    def follow(self, name: str) -> None:
        """Select the row that starts with this name, without telling anyone."""
        rows = (self.model.columns[0].cells.values == name).nonzero()[0] if self.model.columns else []
        self._is_following = True
        if len(rows) and self.view.current_row() not in rows:
            self.view.go_to(int(rows[0]), 0)
        elif not len(rows):
            self.view.selectionModel().clear()
        self._is_following = False

    def _tell_choice(self) -> None:
        if not self._is_following and (row := self.view.current_row()) >= 0:
            self.row_chosen.emit(row)
