"""The fields above a grid that filter it and find in it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit, QWidget

from hinterland_desktop import formats, widgets
from hinterland_desktop.editors.grid_view import GridView
from hinterland_desktop.theme import icon


class SearchBar(QWidget):
    """Filter and find for a grid, and how many rows it shows."""

    def __init__(self, view: GridView) -> None:
        super().__init__()
        self._view = view
        self.filter_field = _field("Filter", "filter-outline")
        self.find_field = _field("Find", "magnify")
        self.where = widgets.combo(letters=9)
        self._count = widgets.label(tone="muted")
        self.where.setToolTip("Where the filter looks")
        self.setLayout(widgets.row(self._count, self.filter_field, self.where, self.find_field))
        self.filter_field.textChanged.connect(self._filter)
        self.where.activated.connect(self._filter)
        self.find_field.returnPressed.connect(self.find_next)
        self.find_field.textChanged.connect(lambda: widgets.set_tone(self.find_field, ""))
        widgets.local_action(view, "Filter by this value", self._filter_by_cell, symbol="filter-outline")
        view.source.rearranged.connect(self._update)
        view.source.dataChanged.connect(self._update)

    @property
    def is_in_use(self) -> bool:
        return any(part.hasFocus() for part in (self._view, self.filter_field, self.where, self.find_field))

    def take_keys_of(self, dialog: QWidget) -> None:
        """In the window these keys belong to the Edit menu, which a dialog does not have."""
        widgets.local_action(dialog, "Find", self.begin_finding, keys=QKeySequence.StandardKey.Find)
        widgets.local_action(dialog, "Find next", self.find_next, keys="F3")
        widgets.local_action(dialog, "Filter", self.begin_filtering, keys="Ctrl+L")

    def begin_finding(self) -> None:
        _focus(self.find_field)

    def begin_filtering(self) -> None:
        _focus(self.filter_field)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Esc goes back to the grid, at the cell that was found. In a dialog it goes on to close that."""
        if event.key() == Qt.Key.Key_Escape:
            self._view.setFocus()
        super().keyPressEvent(event)

    def _update(self) -> None:
        model = self._view.source
        widgets.refill(self.where, [("All columns", -1), *((c.heading, i) for i, c in enumerate(model.columns))])
        shown = f"{formats.number(len(model.order))} of " if len(model.order) < len(model.scope) else ""
        self._count.setText(shown + formats.counted(len(model.scope), "row"))

    def _filter(self) -> None:
        self._view.source.filter(self.filter_field.text(), self.where.currentIndex() - 1)

    def _filter_by_cell(self) -> None:
        index = self._view.currentIndex()
        if index.isValid():
            self.where.setCurrentIndex(index.column() + 1)
            self.filter_field.setText(
                formats.shown(self._view.source.value(index), self._view.source.columns[index.column()].style)
            )
            self._filter()

    def find_next(self) -> None:
        if self.find_field.text().strip():
            found = self._view.source.find(self.find_field.text(), self._view.currentIndex())
            widgets.set_tone(self.find_field, "" if found.isValid() else "error")
            if found.isValid():
                self._view.select_cell(found)


def _field(words: str, symbol: str) -> QLineEdit:
    field = QLineEdit(placeholderText=words, clearButtonEnabled=True)
    field.addAction(icon(symbol), QLineEdit.ActionPosition.LeadingPosition)
    field.setMaximumWidth(150)
    field.setAccessibleName(words)
    return field


def _focus(field: QLineEdit) -> None:
    field.setFocus()
    field.selectAll()
