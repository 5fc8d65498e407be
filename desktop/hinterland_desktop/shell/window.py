"""The main window: the start page, or one open project."""

from functools import cached_property
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QMainWindow, QStackedWidget

from hinterland.errors import HinterlandError
from hinterland_desktop import widgets
from hinterland_desktop.dialogs import preferences
from hinterland_desktop.session import jobs
from hinterland_desktop.session.document import Document
from hinterland_desktop.session.solver import Solver
from hinterland_desktop.shell import places
from hinterland_desktop.shell.files import Files
from hinterland_desktop.shell.manual import Manual
from hinterland_desktop.shell.menus import Menus
from hinterland_desktop.shell.planning import Planning
from hinterland_desktop.shell.start_page import StartPage
from hinterland_desktop.shell.toolbar import Toolbar
from hinterland_desktop.shell.workbench import Workbench

_LOOK_FOR_CHANGES_MS = 1500
_WARM_UP_AFTER_MS = 1000
_MESSAGE_MS = 12_000
_USUAL_SIZE = QSize(1440, 900)
_FRAME = QSize(16, 40)
"""Room for the borders and the title bar, which would push the status bar off a small screen."""


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self._bench: Workbench | None = None
        self._benches: dict[str, Workbench] = {}
        """By planner, for those that have been on screen."""
        self.is_leaving = False
        """Whether the open project is being closed."""
        self.solver = Solver()
        self.files = Files(self)
        self.planning = Planning(self)
        self.menus = Menus(self)
        self.toolbar = Toolbar(self.menus.actions, lambda: self.document)
        self.addToolBar(self.toolbar)
        self.start_page = StartPage(self.files, self.show_help)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.start_page)
        self.setCentralWidget(self._stack)
        self.setAcceptDrops(True)
        self.statusBar()
        self.solver.started.connect(self._update)
        self.solver.ended.connect(self._update)
        self._watch = QTimer(self, interval=_LOOK_FOR_CHANGES_MS)
        self._watch.timeout.connect(self._look_for_outside_changes)
        self._warm_up = QTimer(self, singleShot=True, interval=_WARM_UP_AFTER_MS)
        self._warm_up.timeout.connect(lambda: self.solver.warm_up(self.document.planner.name))
        geometry = preferences().value("layout/window")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize((self.screen().availableSize() - _FRAME).boundedTo(_USUAL_SIZE))
        self.note_project_path()
        self._update()

    @property
    def has_project(self) -> bool:
        return self._bench is not None

    @property
    def bench(self) -> Workbench:
        assert self._bench is not None
        return self._bench

    @property
    def document(self) -> Document:
        return self.bench.session.document

    @property
    def time_limit(self) -> float:
        return float(self.toolbar.time_box.currentData())

    @cached_property
    def manual(self) -> Manual:
        return Manual(self)

    def show_help(self) -> None:
        if self.has_project:
            self.manual.open_at(*self.bench.place_in_manual)
        else:
            self.manual.open_at("first-plan.md")

    def say(self, text: str) -> None:
        self.statusBar().showMessage(text, _MESSAGE_MS)

    def show_project(self, document: Document) -> None:
        self.close_project(keep=document.project.path)
        document.history_changed.connect(self._update)
        document.said.connect(self.say)
        document.switched.connect(self._follow_planner)
        self._show_bench(document)
        self.note_project_path()
        self._watch.start()

    def _follow_planner(self) -> None:
        if self.has_project and self._benches.get(self.document.planner.name) is not self._bench:
            self._show_bench(self.document)

    def _show_bench(self, document: Document) -> None:
        if document.planner.name not in self._benches:
            bench = self._benches[document.planner.name] = Workbench(document, self.solver)
            self._stack.addWidget(bench)
            bench.session.solve_again_wanted.connect(self.menus.actions["Solve again"].trigger)
            bench.session.solve_wanted.connect(self.menus.actions["Solve"].trigger)
            bench.session.import_wanted.connect(self.menus.actions["Import"].trigger)
        self._bench = self._benches[document.planner.name]
        self._stack.setCurrentWidget(self._bench)
        self.menus.adopt_commands()
        self.menus.show_panes()
        self._update()
        self._warm_up.start()

    def close_project(self, keep: Path | None = None) -> None:
        """A running solve is stopped and its best plan stored. A draft that was only looked at is removed."""
        if self._bench is None:
            return
        if focused := QApplication.focusWidget():
            focused.clearFocus()  # Accepts what is still being typed.
        self.is_leaving = True
        self._watch.stop()
        self._warm_up.stop()
        self.solver.stop_and_wait()
        for bench in self._benches.values():
            bench.finish()
        document = self.document
        self._bench = None
        while self._benches:
            _, bench = self._benches.popitem()
            self._stack.removeWidget(bench)
            bench.deleteLater()
        path = document.project.path
        if path in self.files.new_drafts and path != keep and not document.is_touched:
            places.remove_draft(path)
        self.files.new_drafts.discard(path)
        self.is_leaving = False
        self._stack.setCurrentWidget(self.start_page)
        self.start_page.list_recent()
        self.note_project_path()
        self._update()

    def note_project_path(self) -> None:
        if not self.has_project:
            self.setWindowTitle("Hinterland")
            return
        path = self.document.project.path
        places.remember(path)
        self.setWindowTitle(f"{path.stem}{' (draft)' if places.is_draft(path) else ''} – Hinterland")

    def _update(self) -> None:
        self.menus.update()
        self.toolbar.setVisible(self.has_project)
        if self.has_project:
            self.toolbar.show_choices(self.document)

    def _look_for_outside_changes(self) -> None:
        is_typing = any(
            view.state() == QAbstractItemView.State.EditingState for view in self.findChildren(QAbstractItemView)
        )
        if not (is_typing or QApplication.activeModalWidget() or self.solver.is_running):
            try:
                self.document.look_for_outside_changes()
            except HinterlandError as error:
                if not self.statusBar().currentMessage():  # It comes again at every look, and other news does not.
                    self.say(str(error))

    def closeEvent(self, event: QCloseEvent) -> None:
        if jobs.is_waiting():
            event.ignore()
            QTimer.singleShot(100, self, self.close)
            return
        preferences().setValue("layout/window", self.saveGeometry())
        self.close_project()
        self.solver.shut_down()
        event.accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        # Later, or the program that the files came from would hang until our dialogs are closed.
        QTimer.singleShot(0, self, widgets.reported(lambda: self.files.take(*paths), "opening the dropped files"))
