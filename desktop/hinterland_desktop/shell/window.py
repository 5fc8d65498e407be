"""The main window: menus, toolbar and status bar around the start page or the open project."""

from functools import cached_property
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from hinterland_desktop import widgets
from hinterland_desktop.dialogs import main_windows, preferences
from hinterland_desktop.session import jobs
from hinterland_desktop.session.document import Document
from hinterland_desktop.shell import places
from hinterland_desktop.shell.desk import Desk
from hinterland_desktop.shell.files import Files
from hinterland_desktop.shell.manual import Manual
from hinterland_desktop.shell.menus import Menus
from hinterland_desktop.shell.planning import Planning
from hinterland_desktop.shell.search_box import SearchBox
from hinterland_desktop.shell.start_page import StartPage
from hinterland_desktop.shell.toolbar import Toolbar
from hinterland_desktop.shell.workbench import Workbench

_MESSAGE_MS = 12_000
_USUAL_SIZE = QSize(1440, 900)
_FRAME = QSize(16, 40)
"""Room for the borders and the title bar, which would push the status bar off a small screen."""


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        main_windows.add(self)
        self.desk = Desk(lambda: self.toolbar.time_limit)
        self.solver = self.desk.solver
        self.files = Files(self.desk)
        self.planning = Planning(self.desk, self.files, self.desk.time_limit)
        self.menus = Menus(self, self.desk, self.files, self.planning)
        self.toolbar: Toolbar = Toolbar(self.menus.actions, self.desk)
        self.addToolBar(self.toolbar)
        self.search = SearchBox(self.desk)
        if self.menuBar().isNativeMenuBar():  # That of macOS has no corner, but its toolbar has more room.
            self.toolbar.addWidget(self.search)
        else:
            self.menuBar().setCornerWidget(self.search)
        self.start_page = StartPage(self.files, self.show_help)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.start_page)
        self._stack.addWidget(self.desk)
        self.setCentralWidget(self._stack)
        self.setAcceptDrops(True)
        self.statusBar()
        self.menus.help_wanted.connect(self.show_help)
        self.menus.manual_wanted.connect(lambda: self.manual.open_at())
        self.menus.search_wanted.connect(self.search.begin)
        self.desk.changed.connect(self._update)
        self.desk.bench_made.connect(self._connect_bench)
        self.desk.said.connect(self._say)
        self.desk.unreachable.connect(self._say_if_silent)
        geometry = preferences().value("layout/window")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize((self.screen().availableSize() - _FRAME).boundedTo(_USUAL_SIZE))
        self._update()

    @property
    def has_project(self) -> bool:
        return self.desk.has_project

    @property
    def bench(self) -> Workbench:
        return self.desk.bench

    @property
    def document(self) -> Document:
        return self.desk.document

    @cached_property
    def manual(self) -> Manual:
        return Manual(self)

    def show_help(self) -> None:
        if self.has_project:
            self.manual.open_at(*self.bench.place_in_manual)
        else:
            self.manual.open_at("first-plan.md")

    def _say(self, text: str) -> None:
        self.statusBar().showMessage(text, _MESSAGE_MS)

    def _say_if_silent(self, text: str) -> None:
        """For news that comes again anyway, and so must not push aside news that does not."""
        if not self.statusBar().currentMessage():
            self._say(text)

    def _connect_bench(self, bench: Workbench) -> None:
        bench.session.solve_again_wanted.connect(self.menus.actions["Solve again"].trigger)
        bench.session.solve_wanted.connect(self.menus.actions["Solve"].trigger)
        bench.session.import_wanted.connect(self.menus.actions["Import"].trigger)

    def _update(self) -> None:
        self.menus.update()
        self.toolbar.setVisible(self.has_project)
        self.search.setEnabled(self.has_project)
        if self.has_project:
            path = self.document.project.path
            self.setWindowTitle(f"{path.stem}{' (draft)' if places.is_draft(path) else ''} – Hinterland")
            self.toolbar.show_choices(self.document)
            self._stack.setCurrentWidget(self.desk)
        else:
            self.setWindowTitle("Hinterland")
            self.start_page.list_recent()
            self._stack.setCurrentWidget(self.start_page)

    def closeEvent(self, event: QCloseEvent) -> None:
        if jobs.is_waiting():
            event.ignore()
            QTimer.singleShot(100, self, self.close)
            return
        preferences().setValue("layout/window", self.saveGeometry())
        self.desk.close_project()
        self.solver.shut_down()
        event.accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        # Later, or the program that the files came from would hang until our dialogs are closed.
        QTimer.singleShot(0, self, widgets.command(lambda: self.files.take(*paths), "opening the dropped files"))
