"""An error that nobody expected is logged and shown, and the window lives on."""

import sys
from types import TracebackType

from PySide6.QtCore import QCoreApplication, QTimer

from hinterland import log
from hinterland.errors import Stopped
from hinterland.files import as_problem
from hinterland_desktop import activity, dialogs

_showing = False


def install() -> None:
    sys.excepthook = handle


def handle(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    global _showing
    if isinstance(error, Stopped):
        return
    if problem := as_problem(error):
        text = str(problem)
        details = ""
    else:
        text = log.report_unexpected(error, activity.during(error))
        details = log.details_of(error)
    # An error in painting would recur behind the dialog, so there is one at a time, and it waits its turn.
    if not _showing and (application := QCoreApplication.instance()):
        _showing = True
        QTimer.singleShot(0, application, lambda: _show(text, details))


def _show(text: str, details: str) -> None:
    global _showing
    try:
        dialogs.tell(text, details)
    finally:
        _showing = False
