"""All about one family: its limits, connections, bans, requirements and today's trainset."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtWidgets import QTabWidget

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.edits import network
from hinterland.planners.compositions.tables import FAMILIES
from hinterland.tables.cells import Cells
from hinterland.tables.editing import fresh_name
from hinterland.tables.report import Listing, Series, Style
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.charts.dragging import Dragger, Offer, point_in
from hinterland_desktop.editors.binding import Binding, Scope
from hinterland_desktop.editors.form import Form
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.planners.compositions import commands
from hinterland_desktop.planners.compositions.cars import empty_cars
from hinterland_desktop.planners.compositions.wagon_strip import WagonStrip
from hinterland_desktop.planners.screen import DataPage
from hinterland_desktop.planners.tools import DELETE
from hinterland_desktop.session.session import Session


class _Tab(NamedTuple):
    title: str
    empty_text: str


_TABS = {
    "connections": _Tab(
        "Connections", "None yet. Draw them on the page Network, or move them here from another family."
    ),
    "initial_compositions": _Tab(
        "Today's trainset", "Type the wagons that run now, to see what a plan gains and what it shunts."
    ),
    "wagon_requirements": _Tab(
        "Requirements", "None. Type wagons that every trainset must have, such as for slot agreements."
    ),
    "bans": _Tab(
        "Bans", "None. Type wagon types that may not run on a connection, or loads that are out of gauge there."
    ),
}
_LIMITS = ("trainsets", "max_length_m", "max_weight_kg", "bonus_above_m", "bonus_per_m")
_FORM = ("family", "turnaround_min", *(f"{prefix}{name}" for name in _LIMITS for prefix in ("", "through_")))
"""Two to a row, with the through portion's beside the whole train's."""


class FamiliesPage(DataPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.row = -1
        self._binding = Binding(session, FAMILIES.name)
        self.families = ListingView("None yet. Press New.")
        self.new = widgets.local_action(self, "New", self._new, symbol="plus", tip="A new family")
        self.delete = widgets.local_action(
            self.families.view,
            "Delete",
            lambda: self._binding.delete(self.families.view.selected_rows()),
            symbol="trash-can-outline",
            keys=DELETE,
            tip="Delete the selected families",
        )
        self.families.view.addAction(self.new)
        self.form = Form([FAMILIES.column(name) for name in _FORM], across=2)
        self.tabs = QTabWidget(documentMode=True)
        self.editors = {
            name: TableEditor(Binding(session, name), searchable=False, empty_text=tab.empty_text)
            for name, tab in _TABS.items()
        }
        for name, editor in self.editors.items():
            self.tabs.addTab(editor, _TABS[name].title)
        self.today = WagonStrip(scales=(4.0, 5.4), is_picture=True)
        self.today.scroller.setFixedHeight(80)
        self.editors["initial_compositions"].layout().addWidget(self.today.scroller)  # type: ignore[union-attr]
        self.move_to = widgets.combo(letters=16)
        self.move_to.setToolTip(
            "Move the selected connections to another family. You can also drag them by their left edge."
        )
        self.editors["connections"].bar.addWidget(self.move_to)
        self._details = widgets.boxed(widgets.column(self.form, self.tabs))
        left = widgets.boxed(
            widgets.column(widgets.row(widgets.tool(self.new), widgets.tool(self.delete), None), self.families)
        )
        self.setLayout(
            widgets.column(
                widgets.split("families", Qt.Orientation.Horizontal, (left, 1), (self._details, 4)), margin=6
            )
        )

        commands.share_rows(session, self.families, "families")
        self.form.edited.connect(lambda name, cells: widgets.reported(lambda: self._edit(name, cells))())
        self.form.confirmed.connect(lambda names: widgets.reported(lambda: self._confirm(names))())
        self.move_to.activated.connect(
            widgets.command(lambda: self.move_connections(self._selected_connections(), self.move_to.currentData()))
        )
        session.assessor.changed.connect(self.invalidate)
        self.dragger = Dragger(self)
        self.dragger.add_source(self.editors["connections"].view.verticalHeader().viewport(), self._drag)

    def refresh(self) -> None:
        names = self._binding.table["family"]
        owners = self.session.document.table("connections")["family"].tolist()
        counts = np.array([owners.count(name) for name in names], dtype=np.int64)
        self.families.show_listing(
            Listing("Families", [Series("Family", names), Series("Connections", counts, Style.COUNT)])
        )

    def follow_selection(self) -> None:
        table = self._binding.table
        connections = self.session.document.table("connections")
        self._details.setEnabled(len(table) > 0)
        self.delete.setEnabled(len(table) > 0)
        first_row = 0 if len(table) else -1
        self.row = int(next(iter(table.where(family=self.session.selection["families"])), first_row))
        family = table["family"][self.row] if len(table) else ""
        selected = table.rows_named(self.session.selection.all_of("families"))
        self.families.select_rows(selected or ([self.row] if len(table) else []))
        values = {name: cells.at(self.row) for name, cells in table.cells.items()} if len(table) else {}
        assumed = {name: reason for (row, name), reason in self._binding.assumed().items() if row == self.row}
        self.form.write(values, assumed)
        own = connections.take(connections["family"] == family)
        for name, editor in self.editors.items():
            editor.limit_to(
                Scope("connection", tuple(own["connection"]))
                if name == "bans"
                else Scope("family", (family,), ("family",))
            )
            self.tabs.setTabText(
                self.tabs.indexOf(editor), f"{_TABS[name].title} ({formats.number(len(editor.model.scope))})"
            )
        widgets.refill(
            self.move_to, [("Move to…", ""), *((name, name) for name in table["family"] if name != family)], ""
        )
        problem = self.session.assessment.problem
        is_known = problem is not None and family in problem.families.numbers
        self.today.show_cars(empty_cars(problem, problem.initial[problem.families.numbers[family]]) if is_known else [])

    def move_connections(self, names: list[str], family: str) -> None:
        self.move_to.setCurrentIndex(0)
        if family and not names:
            raise HinterlandError("Select the connections to move first.")
        if family:
            label = f"Move {names[0] if len(names) == 1 else formats.counted(len(names), 'connection')} to {family}"
            self.session.document.edit(label, network.move_connections(self.session.document.inputs, names, family))

    def _selected_connections(self) -> list[str]:
        editor = self.editors["connections"]
        return list(editor.model.table["connection"][editor.view.selected_rows()])

    def _drag(self, _: QPointF) -> "_ConnectionDrag | None":
        return _ConnectionDrag(self, names) if (names := self._selected_connections()) else None

    def _new(self) -> None:
        table = self._binding.table
        if name := dialogs.ask_name("New family", "Its name:", fresh_name(f"F{len(table) + 1:02}", table["family"])):
            self.session.document.edit(f"Add the family {name}", network.add_family(self.session.document.inputs, name))
            self.session.select("families", name)

    def _confirm(self, names: list[str]) -> None:
        self._binding.confirm([(self.row, name) for name in names])

    def _edit(self, name: str, cells: Cells) -> None:
        table = self._binding.table
        self._binding.commit(
            f"Edit {FAMILIES.column(name).label.lower()} of {table['family'][self.row]}",
            table.put([self.row], {name: cells}),
        )
        self.session.select(
            "families", self._binding.table["family"][self.row] if name != "family" else str(cells.at(0) or "")
        )


class _ConnectionDrag:
    def __init__(self, page: FamiliesPage, names: list[str]) -> None:
        self._page = page
        self._names = names

    def offer_at(self, point: QPoint) -> Offer:
        families = self._page.families
        own = point_in(families.view.viewport(), point)
        position = -1 if own is None else families.view.rowAt(round(own.y()))
        if position < 0:
            return Offer("Drop it on a family.")
        family = families.first_cell(families.model.order[position])
        return Offer(
            f"Move {', '.join(self._names[:3])} to {family}", lambda: self._page.move_connections(self._names, family)
        )

    def end(self) -> None:
        """It shows nothing but the label."""
