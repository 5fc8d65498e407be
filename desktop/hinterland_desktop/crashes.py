"""An error that nobody expected is logged and shown, and the window lives on."""

import logging
import sys
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

import platformdirs
from PySide6.QtCore import QCoreApplication, QTimer

from hinterland.errors import HinterlandError, Stopped
from hinterland_desktop import dialogs

_log = logging.getLogger("hinterland")
_showing = False


def log_file() -> Path:
    return platformdirs.user_log_path("hinterland", appauthor=False) / "hinterland.log"


def install() -> None:
    sys.excepthook = handle


def handle(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    global _showing
    if isinstance(error, Stopped):
        return
    if isinstance(error, HinterlandError):
        text, details = str(error), ""
    else:
        details = "".join(traceback.format_exception(kind, error, trace))
        _write(details)
        text = f"Something went wrong: {error}\n\nYour project is saved. The details are in {log_file()}."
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


def _write(details: str) -> None:
    with suppress(OSError):
        log_file().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_file(), maxBytes=1_000_000, backupCount=1, encoding="utf-8")
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        _log.addHandler(handler)
        _log.error("Unexpected error\n%s", details)
        _log.removeHandler(handler)
        handler.close()
