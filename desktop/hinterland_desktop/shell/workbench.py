"""An open project on screen: navigation, key figures, the page, the panels and the inspector."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QByteArray, QPoint, Qt, QTimer
from PySide6.QtWidgets import (
    QAbstractItemView,
    QGraphicsView,
    QSplitter,
    QStackedWidget,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from hinterland.planners.ignored_parameters import IGNORED_PARAMETER
from hinterland.planners.registry import PLANNERS, SPECS
from hinterland.planners.verdict import Finding
from hinterland.tables.assumptions import Summary
from hinterland.tables.shared import SETTINGS
from hinterland.tables.table import FIRST_ROW
from hinterland_desktop import widgets
from hinterland_desktop.dialogs import preferences
from hinterland_desktop.planners.registry import SCREENS
from hinterland_desktop.planners.screen import Page, PageEntry
from hinterland_desktop.session.document import Document
from hinterland_desktop.session.jobs import Latest
from hinterland_desktop.session.session import Session
from hinterland_desktop.session.solver import Solver
from hinterland_desktop.shell.comparison import ComparisonPage
from hinterland_desktop.shell.inspector import Inspector
from hinterland_desktop.shell.key_figures import KeyFigures
from hinterland_desktop.shell.lower_pane import LowerPane
from hinterland_desktop.shell.manual import anchor
from hinterland_desktop.shell.problems_panel import Problem
from hinterland_desktop.shell.sweep_page import SweepPage
from hinterland_desktop.shell.table_pages import SettingsPage, TablesPage
from hinterland_desktop.theme import icon

TABLES = "All tables"
PLAN_TABLES = "Plan tables"
_BREATH_MS = 10
"""Between making the frame, making a page and painting it. In one go they would hold the event loop for too long."""
_HELD_BACK = "The input has problems. Until they are mended, you see the plan and its figures as they were before."


class Workbench(QWidget):
    def __init__(self, document: Document, solver: Solver, time_limit: Callable[[], float]) -> None:
        super().__init__()
        planner = document.planner
        self.screen_of_planner = screen = SCREENS[planner.name]
        self.session = session = Session(document, solver, screen.related, screen.prepare)
        inputs = [spec for spec in planner.inputs if spec is not SETTINGS]
        entries = [
            *screen.pages,
            PageEntry("Data", TABLES, "table", partial(TablesPage, specs=inputs)),
            PageEntry("Data", "Settings", "tune", SettingsPage),
            PageEntry("Plan", PLAN_TABLES, "table", partial(TablesPage, specs=planner.outputs)),
            PageEntry("Plan", "Compare", "compare-horizontal", partial(ComparisonPage, screen=screen)),
            PageEntry(
                "Plan", "What if", "help-rhombus-outline", partial(SweepPage, screen=screen, time_limit=time_limit)
            ),
        ]
        self.entries = {entry.title: entry for entry in sorted(entries, key=lambda entry: entry.section)}
        self._pages: dict[str, Page] = {}
        self.stack = QStackedWidget()
        self.navigation = self._navigation(planner.name)
        self.figures = KeyFigures(session, screen)
        self.inspector = Inspector(session, screen)
        self.panels = LowerPane(session)
        self.problems = self.panels.problems
        self.progress = self.panels.progress
        self.history = self.panels.history
        self.held_back = widgets.label(_HELD_BACK, "error", wrap=True)
        self.held_back.setContentsMargins(8, 0, 8, 0)
        self.held_back.hide()

        self.picture = widgets.boxed(widgets.column(self.figures, self.stack, self.held_back))
        """What "Save the view as a picture" saves."""
        middle = widgets.split("middle", Qt.Orientation.Vertical, (self.picture, 1), (self.panels, 0))
        across = widgets.split(
            "across", Qt.Orientation.Horizontal, (self.navigation, 0), (middle, 1), (self.inspector, 0)
        )
        across.setSizes([self.fontMetrics().horizontalAdvance("Train compositions") + 62, 1000, 215])
        self.setLayout(widgets.row(across))
        _restore_splitters(self)

        self.problems.chosen.connect(self.jump_to)
        session.page_wanted.connect(self.go_to)
        session.assessor.changed.connect(self._say_if_held_back)
        self.page_title = screen.home if document.plan else screen.first_look or screen.home
        QTimer.singleShot(_BREATH_MS, self, lambda: self.go_to(self.page_title))

    def _navigation(self, planner: str) -> QTreeWidget:
        tree = QTreeWidget()
        tree.setObjectName("navigation")
        tree.setHeaderHidden(True)
        tree.setIndentation(0)
        tree.setAccessibleName("Pages")
        self._items: dict[str, QTreeWidgetItem] = {}
        bold = tree.font()
        bold.setBold(True)
        for each in PLANNERS.values():
            title = QTreeWidgetItem(tree, [each.label])
            title.setFont(0, bold)
            title.setData(0, Qt.ItemDataRole.UserRole, each.name)
            title.setFlags(Qt.ItemFlag.ItemIsEnabled)
            title.setIcon(0, icon("chevron-down" if each.name == planner else "chevron-right"))
            if each.name == planner:
                self._list_pages(tree)
        tree.currentItemChanged.connect(lambda item: item.text(0) in self.entries and self.go_to(item.text(0)))
        for signal in (tree.itemClicked, tree.itemActivated):
            signal.connect(self._turn_to)
        return tree

    def _list_pages(self, tree: QTreeWidget) -> None:
        section = ""
        for entry in self.entries.values():
            if entry.section != section:
                section = entry.section
                QTreeWidgetItem(tree, [section.upper()]).setFlags(Qt.ItemFlag.NoItemFlags)
            self._items[entry.title] = item = QTreeWidgetItem(tree, [entry.title])
            item.setIcon(0, icon(entry.symbol))

    def _turn_to(self, item: QTreeWidgetItem) -> None:
        if planner := item.data(0, Qt.ItemDataRole.UserRole):
            self.go_to(self.page_title)  # So that it is still marked when the user comes back.
            widgets.reported(lambda: self.session.document.turn_to(planner))()

    def go_to(self, title: str) -> Page:
        """Pages are made when they are first asked for, which keeps the start quick."""
        if title not in self._pages:
            self._pages[title] = page = self.entries[title].make(self.session)
            self.stack.addWidget(page)
            _restore_splitters(page)
            page.setUpdatesEnabled(False)
            QTimer.singleShot(_BREATH_MS, page, lambda: page.setUpdatesEnabled(True))
        self.page_title = title
        self.stack.setCurrentWidget(self._pages[title])
        self.navigation.setCurrentItem(self._items[title])
        return self._pages[title]

    @property
    def place_in_manual(self) -> tuple[str, str]:
        """The page and the anchor that describe the view on screen."""
        planner = self.session.document.planner.name
        title = self.page_title
        shared = {
            TABLES: (f"{planner}-tables.md", "input"),
            PLAN_TABLES: (f"{planner}-tables.md", "plan"),
            "Settings": (f"{planner}-tables.md", "settings"),
            "Compare": ("window.md", "scenarios"),
            "What if": ("what-if.md", "in-the-window"),
        }
        return shared.get(title, (f"{planner}.md", f"row-{anchor(title)}"))

    def focus_next_pane(self) -> None:
        """Also the way out of a table, in which Tab goes from cell to cell."""
        panes = sorted(_panes_in(self), key=lambda pane: pane is not self.navigation)
        here = next((place for place, pane in enumerate(panes) if pane.hasFocus()), -1)
        if panes:
            panes[(here + 1) % len(panes)].setFocus(Qt.FocusReason.ShortcutFocusReason)

    def turn_page(self, by: int) -> None:
        titles = list(self.entries)
        self.go_to(titles[(titles.index(self.page_title) + by) % len(titles)])

    def jump_to(self, problem: Problem) -> None:
        """To the problem's bar if it has one, and else to its cell."""
        if isinstance(problem, Finding) and problem.rule == IGNORED_PARAMETER:
            return  # It was a choice under Advanced, and is in no table.
        session = self.session
        row = problem.row if isinstance(problem, Summary) else (problem.row or FIRST_ROW) - FIRST_ROW
        is_in_plan = problem in session.assessment.violations and session.assessment.plan is not None
        if is_in_plan and (place := self.screen_of_planner.place_of(session.assessment, problem.table, row)):
            self._show_place(*place)
        elif problem.table == SETTINGS.name:
            self.go_to("Settings")
        else:
            self._show_cell(problem.table, row, None if isinstance(problem, Finding) else problem.column)

    def show_thing(self, table: str, name: str, column: str) -> None:
        """Go to its place in the plan if it has one, and else to its cell in this column."""
        session = self.session
        assessment = session.current_assessment()
        if assessment.plan is not None and (place := self.screen_of_planner.locate(assessment, table, name)):
            self._show_place(*place)
        elif table == SETTINGS.name:
            self.go_to("Settings")
        elif (row := session.document.table(table).row_named(name)) is not None:
            self._show_cell(table, row, column)

    def _show_place(self, page: str, table: str, name: str) -> None:
        shown = self.go_to(page)
        self.session.selection.choose(table, "")  # So that views scroll to it even if it was selected already.
        self.session.select(table, name)
        if panes := _panes_in(shown):
            panes[0].setFocus()

    def _show_cell(self, table: str, row: int, column: str | None) -> None:
        page = self.go_to(PLAN_TABLES if SPECS[table].in_plan else TABLES)
        assert isinstance(page, TablesPage)
        page.editor(table).show_cell(row, column)

    def finish(self) -> None:
        """Before it goes: let its threads end, and remember its layout."""
        for background in (self.session.assessor.background, *self.findChildren(Latest)):
            background.catch_up()
        self.panels.remember_height()
        for splitter in self.findChildren(QSplitter):
            preferences().setValue(f"layout/{splitter.objectName()}", splitter.saveState())

    def _say_if_held_back(self) -> None:
        shown = self.session.shown_assessment
        self.held_back.setVisible(shown is not self.session.assessment and shown.result is not None)


def _panes_in(widget: QWidget) -> list[QWidget]:
    """The tables, lists and charts that can take the keys, in the order of reading.

    A drawing of another kind joins them by setting its property `pane`.
    """
    panes: list[QWidget] = [
        part
        for part in widget.findChildren(QWidget)
        if (isinstance(part, QAbstractItemView | QGraphicsView) or part.property("pane"))
        and part.isVisible()
        and part.isEnabled()
        and part.focusPolicy() & Qt.FocusPolicy.TabFocus
    ]

    def place(pane: QWidget) -> tuple[int, int]:
        corner = pane.mapTo(widget, QPoint())
        return corner.y(), corner.x()

    return sorted(panes, key=place)


def _restore_splitters(within: QWidget) -> None:
    for splitter in within.findChildren(QSplitter):
        state = preferences().value(f"layout/{splitter.objectName()}")
        if isinstance(state, QByteArray):
            splitter.restoreState(state)
