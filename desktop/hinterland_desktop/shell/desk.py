"""What lies open in the window: one project, with a workbench for each planner that has been on screen."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QAbstractItemView, QApplication, QStackedWidget

from hinterland.errors import HinterlandError
from hinterland_desktop import open_edit
from hinterland_desktop.session.document import Document
from hinterland_desktop.session.solver import Solver
from hinterland_desktop.shell import places
from hinterland_desktop.shell.workbench import Workbench

_LOOK_FOR_CHANGES_MS = 1500
_WARM_UP_AFTER_MS = 1000


class Desk(QStackedWidget):
    """The menus' work is done on this. It knows nothing of the menus or the window, which follow its signals."""

    changed = Signal()
    """A project was opened, closed or moved, or what can be done with it has changed."""
    bench_made = Signal(object)
    bench_shown = Signal()
    said = Signal(str)
    """Something for the status bar."""
    unreachable = Signal(str)
    """Why the project's file cannot be read. It is sent again at every look, until it can."""

    def __init__(self, time_limit: Callable[[], float]) -> None:
        """`time_limit` gives the seconds that the user has chosen for a solve."""
        super().__init__()
        self.time_limit = time_limit
        self.solver = Solver()
        self.new_drafts: set[Path] = set()
        """Drafts that hold nothing but what they were made from."""
        self.is_leaving = False
        """Whether the open project is being closed."""
        self._bench: Workbench | None = None
        self._benches: dict[str, Workbench] = {}
        self._watch = QTimer(self, interval=_LOOK_FOR_CHANGES_MS)
        self._watch.timeout.connect(self._look_for_outside_changes)
        self._warm_up = QTimer(self, singleShot=True, interval=_WARM_UP_AFTER_MS)
        self._warm_up.timeout.connect(lambda: self.solver.warm_up(self.document.planner.name))
        self.solver.started.connect(self.changed)
        self.solver.ended.connect(self.changed)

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

    def say(self, text: str) -> None:
        self.said.emit(text)

    def show_project(self, document: Document) -> None:
        self.close_project(keep=document.project.path)
        document.history_changed.connect(self.changed)
        document.said.connect(self.said)
        document.switched.connect(self._follow_planner)
        self._show_bench(document)
        self.note_project_path()
        self._watch.start()

    def note_project_path(self) -> None:
        places.remember(self.document.project.path)
        self.changed.emit()

    def close_project(self, keep: Path | None = None) -> None:
        """A running solve is stopped and its best plan stored. A draft that was only looked at is removed."""
        if self._bench is None:
            return
        open_edit.typing.finish()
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
            self.removeWidget(bench)
            bench.deleteLater()
        path = document.project.path
        if path in self.new_drafts and path != keep and not document.is_touched:
            places.remove_draft(path)
        self.new_drafts.discard(path)
        self.is_leaving = False
        self.changed.emit()

    def _follow_planner(self) -> None:
        if self.has_project and self._benches.get(self.document.planner.name) is not self._bench:
            self._show_bench(self.document)

    def _show_bench(self, document: Document) -> None:
        planner = document.planner.name
        if planner not in self._benches:
            self._benches[planner] = Workbench(document, self.solver, self.time_limit)
            self.addWidget(self._benches[planner])
            self.bench_made.emit(self._benches[planner])
        self._bench = self._benches[planner]
        self.setCurrentWidget(self._bench)
        self.bench_shown.emit()
        self.changed.emit()
        self._warm_up.start()

    def _look_for_outside_changes(self) -> None:
        views = self.findChildren(QAbstractItemView)
        is_typing = any(view.state() == QAbstractItemView.State.EditingState for view in views)
        if is_typing or QApplication.activeModalWidget() or self.solver.is_running:
            return
        try:
            self.document.look_for_outside_changes()
        except HinterlandError as error:
            self.unreachable.emit(str(error))
