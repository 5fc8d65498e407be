"""The tabs under the pages. They fold away while there is nothing to see, so that the plan gets the room."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QTabWidget

from hinterland_desktop import formats, widgets
from hinterland_desktop.dialogs import preferences
from hinterland_desktop.session.session import Session
from hinterland_desktop.shell.history_panel import HistoryPanel
from hinterland_desktop.shell.problems_panel import ProblemsPanel
from hinterland_desktop.shell.progress_panel import ProgressPanel

_LEAST_HEIGHT_PX = 70
_USUAL_HEIGHT_PX = 125
_REMEMBERED_HEIGHT = "layout/lower pane"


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
        remembered = preferences().value(_REMEMBERED_HEIGHT, _USUAL_HEIGHT_PX, int)
        self._open_height = remembered if isinstance(remembered, int) else _USUAL_HEIGHT_PX
        self.currentChanged.connect(self._arrange)
        self.problems.counted.connect(self._count_problems)
        session.problems_wanted.connect(self._show_problems)
        session.solver.started.connect(self._show_progress)
        session.solver.ended.connect(self._leave_progress)

    @property
    def is_folded(self) -> bool:
        return self.currentWidget() is self.problems and not self._problem_count

    def remember_height(self) -> None:
        """That which the user gave it while it was open."""
        if self._was_folded is False:
            self._open_height = self.height()
            preferences().setValue(_REMEMBERED_HEIGHT, self._open_height)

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
        self.remember_height()
        self._was_folded = self.is_folded
        tabs_height = self.tabBar().sizeHint().height()
        self.setMinimumHeight(tabs_height if self.is_folded else _LEAST_HEIGHT_PX)
        height = tabs_height if self.is_folded else self._open_height
        splitter.setSizes([splitter.height() - splitter.handleWidth() - height, height])

    def showEvent(self, event: QShowEvent) -> None:
        """Only now has the splitter its size."""
        super().showEvent(event)
        self._arrange()
