"""The pages that every planner gets without a line of its own: its tables and its settings."""

from collections.abc import Sequence

from PySide6.QtWidgets import QStackedWidget, QTabBar

from hinterland.tables.cells import Cells
from hinterland.tables.parsing import parse
from hinterland.tables.schema import TableSpec
from hinterland.tables.settings import stored_settings, with_settings
from hinterland.tables.shared import SETTINGS
from hinterland.tables.short_times import usual_day
from hinterland_desktop import formats, widgets
from hinterland_desktop.editors.binding import Binding
from hinterland_desktop.editors.form import Form
from hinterland_desktop.editors.table_editor import TableEditor
from hinterland_desktop.planners.screen import DataPage, Page
from hinterland_desktop.session.assumed_cells import Cell
from hinterland_desktop.session.session import Session


class TablesPage(Page):
    """A tab per table, at the bottom as in a workbook."""

    def __init__(self, session: Session, specs: Sequence[TableSpec]) -> None:
        super().__init__(session)
        self._specs = specs
        self._editors: dict[str, TableEditor] = {}
        self._stack = QStackedWidget()
        self._help = widgets.label(tone="muted", wrap=True)
        self.tabs = QTabBar(shape=QTabBar.Shape.RoundedSouth, expanding=False, drawBase=False)
        for spec in specs:
            self.tabs.addTab(spec.label)
        self.tabs.currentChanged.connect(self.invalidate)
        session.document.switched.connect(self.invalidate)
        layout = widgets.column(self._help, self._stack, self.tabs, margin=6)
        self.setLayout(layout)

    def editor(self, name: str) -> TableEditor:
        """Bring a table to the front."""
        self.tabs.setCurrentIndex([spec.name for spec in self._specs].index(name))
        if name not in self._editors:
            self._editors[name] = TableEditor(Binding(self.session, name))
            self._stack.addWidget(self._editors[name])
        self._stack.setCurrentWidget(self._editors[name])
        return self._editors[name]

    def refresh(self) -> None:
        spec = self._specs[self.tabs.currentIndex()]
        lacks_plan = spec.in_plan and self.session.document.plan is None
        self.editor(spec.name).setEnabled(not lacks_plan)
        self._help.setText(
            "There is no plan yet. Press Solve, or choose New empty plan in the Plan menu." if lacks_plan else spec.help
        )


class SettingsPage(DataPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form = Form(session.document.planner.settings)
        self.form.usual_day = lambda: usual_day(session.document.planner.own_tables(session.document.inputs).values())
        self.form.edited.connect(self._store)
        self.form.confirmed.connect(lambda names: widgets.reported(lambda: self._confirm(names))())
        about = widgets.label("These hold for the whole scenario. An empty field has the value shown in grey.", "muted")
        self.setLayout(widgets.column(about, self.form, None, margin=12))

    def refresh(self) -> None:
        stored = stored_settings(self.session.document.planner.settings, self.session.document.inputs)
        values = {name: parse(column, [stored.get(name)]).at(0) for name, column in self.form.columns.items()}
        reasons = self.session.document.assumed(SETTINGS.name)
        self.form.write(values, {name: reasons[cell] for name, cell in self._assumed_cells().items()})

    def _assumed_cells(self) -> dict[str, Cell]:
        """By the name of their setting."""
        document = self.session.document
        names = document.table(SETTINGS.name)["setting"]
        return {names[row]: (row, column) for row, column in document.assumed(SETTINGS.name)}

    def _confirm(self, names: list[str]) -> None:
        cells = self._assumed_cells()
        self.session.document.confirm({SETTINGS.name: [cells[name] for name in names]})

    def _store(self, name: str, cells: Cells) -> None:
        document = self.session.document
        label = f"Set {self.form.columns[name].label.lower()} to {formats.shown(cells.at(0)) or 'its default'}"
        widgets.reported(lambda: document.edit(label, with_settings(document.inputs, {name: cells.at(0)})))()
