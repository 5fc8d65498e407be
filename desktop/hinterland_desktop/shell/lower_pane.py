"""The tabs under the pages. They fold away while there is nothing to see, so that the plan gets the room."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QTabWidget

from hinterland_desktop import formats, widgets
from hinterland_desktop.session.session import Session
from hinterland_desktop.shell.history_panel import HistoryPanel
from hinterland_desktop.shell.problems_panel import ProblemsPanel
from hinterland_desktop.shell.progress_panel import ProgressPanel

_LEAST_HEIGHT_PX = 70
_USUAL_HEIGHT_PX = 125


class LowerPane(QTabWidget):
    def __init__(self, session: Session) -> None:
        super().__init__(documentMode=True)
        self.problems = ProblemsPanel(session)
        self.progress = ProgressPanel(session, session.solver)
        self.history = HistoryPanel(session)
        self.addTab(self.problems, "Problems")
        self.addTab(self.progress, "Solver progress")
        self.addTab(self.history, "History")
        self._beside_tabs = widgets.boxed(widgets.row(self.problems.confirm_buttons))
        self.setCornerWidget(self._beside_tabs)
        self._problem_count = 0
        self._was_folded: bool | None = None
        self._open_height = _USUAL_HEIGHT_PX
        self.currentChanged.connect(self._arrange)
        self.problems.counted.connect(self._count_problems)
        session.problems_wanted.connect(self._show_problems)
        session.solver.started.connect(self._show_progress)
        session.solver.ended.connect(self._leave_progress)

    @property
    def is_folded(self) -> bool:
        return self.currentWidget() is self.problems and not self._problem_count

    def _count_problems(self, count: int) -> None:
        self._problem_count = count
        title = f"Problems ({formats.number(count)})" if count else "No problems"
        self.setTabText(self.indexOf(self.problems), title)
        self._arrange()

    def _show_problems(self) -> None:
        self.setCurrentWidget(self.problems)

    def _show_progress(self) -> None:
        self.setCurrentWidget(self.progress)

    def _leave_progress(self) -> None:
        if self.currentWidget() is self.progress:
            self._show_problems()

    def _arrange(self) -> None:
        self._beside_tabs.setVisible(self.currentWidget() is self.problems)
        splitter = self.parentWidget()
        if not isinstance(splitter, QSplitter) or not self.isVisible() or self.is_folded == self._was_folded:
            return
        self._was_folded = self.is_folded
        tabs_height = self.tabBar().sizeHint().height()
        if self.is_folded:
            self._open_height = max(self.height(), _USUAL_HEIGHT_PX)
        self.setMinimumHeight(tabs_height if self.is_folded else _LEAST_HEIGHT_PX)
        height = tabs_height if self.is_folded else self._open_height
        splitter.setSizes([splitter.height() - splitter.handleWidth() - height, height])

    def showEvent(self, event: QShowEvent) -> None:
        """Only now has the splitter its size."""
        super().showEvent(event)
        self._arrange()
