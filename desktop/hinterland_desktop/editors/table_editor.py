"""The one editor for every declared table."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from hinterland.errors import HinterlandError
from hinterland.exchange.clipboard import Pasted, read_pasted
from hinterland.tables.assumptions import ASSUMED
from hinterland.tables.cells import Cells
from hinterland.tables.editing import with_own_column, without_own_column
from hinterland.tables.merging import ambiguous_updates, updated_by_key
from hinterland.tables.table import Table
from hinterland_desktop import dialogs, formats, weights, widgets
from hinterland_desktop.editors.binding import Binding, Scope
from hinterland_desktop.editors.cell_editing import EditableGrid
from hinterland_desktop.editors.confirming import Confirming
from hinterland_desktop.editors.search_bar import SearchBar
from hinterland_desktop.editors.table_model import TableModel
from hinterland_desktop.session.assumed_cells import Cell

_KEYS = QKeySequence.StandardKey
_ROW_TOOLS = ("Add row", "Delete rows")
_EMPTY = "No rows yet. Type in the blank row, paste rows from Excel, or import a workbook."


class TableEditor(QWidget):
    def __init__(
        self,
        binding: Binding,
        *,
        searchable: bool = True,
        empty_text: str = _EMPTY,
        worded: Collection[str] = _ROW_TOOLS,
    ) -> None:
        """One that is not searchable shares its page, so only the buttons in `worded` show their words."""
        super().__init__()
        self.binding = binding
        self.model = TableModel(binding)
        self.view = view = EditableGrid(self.model, empty_text)
        widgets.local_action(view, "Cut", self.cut, symbol="content-cut", keys=_KEYS.Cut)
        widgets.local_action(view, "Paste", self.paste, symbol="content-paste", keys=_KEYS.Paste)
        widgets.local_action(view, "Empty the cells", self.clear, keys=_KEYS.Delete)
        by_key_tip = "Paste whole rows: those whose name is already here are updated, and the others added"
        tools = [
            widgets.local_action(view, "Add row", self.add_row, symbol="plus", keys="Ctrl++"),
            widgets.local_action(view, "Delete rows", self.delete_rows, symbol="trash-can-outline", keys="Ctrl+-"),
            widgets.local_action(view, "Fill down", self.fill_down, symbol="arrow-collapse-down", keys="Ctrl+D"),
            widgets.local_action(
                view, "Paste by key", self.paste_by_key, symbol="table-sync", keys="Ctrl+Shift+V", tip=by_key_tip
            ),
        ]
        add_column = widgets.local_action(
            view, "Add a column of your own…", self.add_column, symbol="table-column-plus-after"
        )
        widgets.local_action(view, "Delete this column of your own", self.delete_column, symbol="table-column-remove")
        header = view.horizontalHeader()
        header.addAction(add_column)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._confirming = Confirming(
            view,
            lambda: binding.confirm(list(self._assumed_in_selection())),
            lambda: binding.confirm(list(self._assumed_in_view())),
        )
        buttons = [widgets.tool(action, text=searchable or action.text() in worded) for action in tools]
        if searchable:
            buttons.append(widgets.tool(add_column, text=False))
        self.bar = widgets.row(*buttons, None)
        if searchable:
            self.search = SearchBar(view)
            self.bar.addWidget(self.search)
        self.setLayout(widgets.column(self.bar, view, self._confirming.line))
        self.setFocusProxy(view)
        view.cells_pasted.connect(widgets.reported(self.paste))
        self._is_following = False
        session = binding.session
        session.document.tables_changed.connect(self._follow_tables)
        session.assessor.changed.connect(self._refresh_if_visible)
        weights.choice.changed.connect(self._refresh_if_visible)
        session.selection.changed.connect(self._follow_selection)
        view.selectionModel().currentChanged.connect(self._share_selection)
        for changed in (view.selectionModel().selectionChanged, self.model.rearranged, self.model.dataChanged):
            changed.connect(self._offer_confirming)
        view.number_the_headings(self.model.is_whole_table)
        self.model.refresh()

    def limit_to(self, scope: Scope | None) -> None:
        if scope != self.binding.scope:
            self.binding.scope = scope
            self.view.number_the_headings(self.model.is_whole_table)
            self.model.refresh(afresh=True)
            self._follow_selection()

    def show_cell(self, row: int, column: str | None) -> None:
        if self.model.position_of(row) < 0 and hasattr(self, "search"):
            self.search.filter_field.clear()
        names = [declared.name for declared in self.model.declared]
        self.view.go_to(row, names.index(column) if column in names else 0)
        self.view.setFocus()

    def add_row(self) -> None:
        index = self.model.index(self.model.rowCount() - 1, 0)
        self.view.setFocus()
        self.view.setCurrentIndex(index)
        self.view.edit(index)

    def delete_rows(self) -> None:
        rows = self.view.selected_rows()
        if len(rows):
            self.binding.delete(np.sort(rows))

    def add_column(self) -> None:
        if heading := dialogs.ask_name("Add a column", "Its heading, such as Container or Booking:"):
            self.binding.commit(self._label(f"Add the column {heading}"), with_own_column(self.model.table, heading))
            if len(self.model.order):
                self.show_cell(int(self.model.order[0]), heading)

    def delete_column(self) -> None:
        name = self.model.declared[max(0, self.view.currentIndex().column())].name
        self.binding.commit(self._label(f"Delete the column {name}"), without_own_column(self.model.table, name))

    def clear(self) -> None:
        positions, columns = self.view.selected_block()
        if len(columns) == self.model.columnCount():
            self.delete_rows()
        else:
            declared = [self.model.declared[column] for column in columns]
            self.model.write(self._label("Empty cells"), positions, {c.name: Cells.empty(c.kind, 1) for c in declared})

    def cut(self) -> None:
        self.view.copy()
        self.clear()

    def fill_down(self) -> None:
        """From the first selected row; if only one is selected, from the row above it."""
        positions, columns = self.view.selected_block()
        if len(positions) and (source := positions[0] - (len(positions) == 1)) >= 0:
            top = self.model.order[[source]]
            names = [self.model.declared[column].name for column in columns]
            cells = {name: self.model.table.cells[name].take(top) for name in names}
            self.model.write(self._label("Fill down"), positions, cells)

    def paste(self) -> None:
        """From the top left of the selection on. One copied row fills all selected rows."""
        positions, columns = self.view.selected_block()
        if pasted := self._clipboard(columns[0] if columns else 0):
            if pasted.count > 1 or not len(positions):
                positions = (positions[0] if len(positions) else len(self.model.order)) + np.arange(pasted.count)
            self.model.write(self._label(f"Paste {formats.counted(len(positions), 'row')}"), positions, pasted.cells)

    def paste_by_key(self) -> None:
        if not (pasted := self._clipboard(0)):
            return
        table = self.model.table
        presets = {name: value for name, value in self.binding.presets(table).items() if name not in pasted.cells}
        brought = pasted.cells.keys() | presets.keys()
        if lacking := [name for name in table.spec.key if name not in brought and table.spec.column(name).required]:
            raise HinterlandError(f"To update by key, copy the column {table.spec.column(lacking[0]).label} too.")
        incoming = Table.of(table.spec, pasted.cells).put(np.arange(pasted.count), presets)
        if faults := ambiguous_updates(table, incoming):
            raise HinterlandError(f"Nothing was pasted: {faults[0].message}.")
        merged = updated_by_key(table, replace(incoming, absent=frozenset(table.columns) - brought))
        added = len(merged) - len(table)
        self.binding.commit(
            self._label(f"Update {pasted.count - added} and add {formats.counted(added, 'row')}"), merged
        )

    def _clipboard(self, first_column: int) -> Pasted | None:
        text = QApplication.clipboard().text()
        columns = self.model.declared[first_column:]
        return read_pasted(text, self.model.table, columns, formats.notation(), weight_unit=weights.choice.unit)

    def _label(self, what: str) -> str:
        return f"{what} in {self.model.table.spec.label}"

    def _assumed_in_selection(self) -> Iterator[Cell]:
        positions, columns = self.view.selected_block()
        return self.model.assumed_among(self.model.order[positions], columns)

    def _assumed_in_view(self) -> Iterator[Cell]:
        return self.model.assumed_among(self.model.order, range(self.model.columnCount()))

    def _offer_confirming(self) -> None:
        is_any_assumed = any(self._assumed_in_view())
        self._confirming.offer(selected=is_any_assumed and any(self._assumed_in_selection()), everything=is_any_assumed)

    def _follow_tables(self, names: set[str]) -> None:
        if self.binding.name in names or ASSUMED.name in names:
            self.model.refresh()

    def _refresh_if_visible(self) -> None:
        if self.isVisible():
            self.model.refresh()

    def showEvent(self, event: object) -> None:
        self.model.refresh()
        self._follow_selection()

    def _things(self) -> str:
        """The table by which other views know these rows, if they do."""
        spec = self.model.table.spec
        if spec.name != self.binding.name or not (spec.is_named or spec.repeats):
            return ""
        defined_in = spec.column(spec.key[0]).refers_to
        return defined_in.table if defined_in and spec.is_named else spec.name

    def _share_selection(self) -> None:
        """Also at a move within a row, since a new row has no name until its first cell is left."""
        session = self.binding.session
        if not self._is_following and self._things() and (row := self.view.current_row()) >= 0:
            name = self.model.table.name_of(row)
            if list(session.selection.chosen(self._things())) != [name]:
                session.select(self._things(), name)

    def _follow_selection(self) -> None:
        is_in_use = self.view.isAncestorOf(QApplication.focusWidget() or self)
        if self.isVisible() and self._things() and not is_in_use:
            name = self.binding.session.selection[self._things()]
            row = self.model.table.row_named(name) if name else None
            current = self.view.current_row()
            is_there = current >= 0 and self.model.table.name_of(current) == name
            if row is not None and not is_there and self.model.position_of(row) >= 0:
                self._is_following = True
                self.view.go_to(row)
                self._is_following = False
