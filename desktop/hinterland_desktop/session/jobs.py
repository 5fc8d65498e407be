"""Work in threads, so that the window never waits."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QThread, QTimer, Signal
from PySide6.QtWidgets import QApplication, QProgressDialog

from hinterland.errors import Stopped
from hinterland_desktop import activity
from hinterland_desktop.widgets import label, reported

Answer = TypeVar("Answer")

_PATIENCE_MS = 400
_STACK_BYTES = 16 * 1024 * 1024
"""As in Python's own threads. On macOS Qt would give 512 kB, too little for numba's compiler and OpenBLAS."""
_waiting = 0


class Job(QThread):
    """Runs `work(job)`. Once it has `finished`, `outcome` returns its answer or raises its error."""

    progressed = Signal(object)

    def __init__(self, work: Callable[["Job"], Any]) -> None:
        super().__init__()
        self.setStackSize(_STACK_BYTES)
        self.stop = threading.Event()
        self.is_done = False
        self._work = work
        self._answer: Any = None
        self._error: BaseException | None = None

    def run(self) -> None:
        try:
            self._answer = self._work(self)
        except BaseException as error:
            self._error = error
        self.is_done = True

    def advance(self, done: float) -> None:
        """For the work to call: tells the share that is done, and ends the work if Stop was pressed."""
        if self.stop.is_set():
            raise Stopped("Stopped.")
        self.progressed.emit(done)

    def outcome(self) -> Any:
        self.wait()
        if self._error is not None:
            raise self._error
        return self._answer


class Latest(QObject):
    """Runs work in a thread, one piece at a time. Only the newest piece's answer is passed on."""

    def __init__(self, parent: QObject, take: Callable[[Any], None]) -> None:
        super().__init__(parent)
        self._take = take
        self._job: Job | None = None
        self._next: Callable[[], object] | None = None

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    def start(self, work: Callable[[], object]) -> None:
        if self._job is not None:
            self._next = work
            return
        self._job = Job(lambda _: work())
        self._job.finished.connect(self._finish)
        self._job.start()

    def catch_up(self) -> None:
        """Return when the last answer has been passed on."""
        while (job := self._job) is not None:
            wait_for("Checking", lambda _: job.wait())
            self._finish()

    def _finish(self) -> None:
        if self._job is None or not self._job.is_done:
            return
        job = self._job
        work = self._next
        self._job = None
        self._next = None
        job.wait()
        if work is not None:
            self.start(work)
        else:
            reported(lambda: self._take(job.outcome()))()


def wait_for(text: str, work: Callable[[Job], Answer], *, can_stop: bool = False) -> Answer:
    """Do something that the user must wait for. The window repaints meanwhile, but takes no input."""
    global _waiting
    job = Job(work)
    loop = QEventLoop()
    job.finished.connect(loop.quit)
    patience = QTimer(singleShot=True, interval=_PATIENCE_MS)
    patience.timeout.connect(loop.quit)
    _waiting += 1
    try:
        job.start()
        patience.start()
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        patience.stop()
        if not job.is_done:
            _show_progress(text, job, loop, can_stop)
    finally:
        _waiting -= 1
    with activity.doing(text[:1].lower() + text[1:]):
        answer: Answer = job.outcome()
    return answer


def is_waiting() -> bool:
    """Whether `wait_for` is in progress. Timers and finished jobs must then leave the project alone."""
    return _waiting > 0


class _Progress(QProgressDialog):
    def reject(self) -> None:
        """It stays until the work has ended."""


def _show_progress(text: str, job: Job, loop: QEventLoop, can_stop: bool) -> None:
    dialog = _Progress("", "Stop", 0, 0, QApplication.activeWindow())
    dialog.setWindowTitle("Hinterland")
    dialog.setLabel(label(text))
    dialog.setMinimumWidth(360)
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    dialog.setAutoReset(False)
    dialog.canceled.disconnect()
    dialog.canceled.connect(job.stop.set)
    if not can_stop:
        dialog.setCancelButton(None)

    def show(done: float) -> None:
        dialog.setMaximum(1000)
        dialog.setValue(round(1000 * done))

    job.progressed.connect(show, Qt.ConnectionType.QueuedConnection)
    dialog.show()
    poll = QTimer(interval=50)  # `finished` may be sent while a nested loop is running.
    poll.timeout.connect(loop.quit)
    poll.start()
    while not job.is_done:
        loop.exec()
    job.progressed.disconnect(show)
    dialog.hide()
    dialog.deleteLater()
