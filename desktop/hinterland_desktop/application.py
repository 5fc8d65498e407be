"""Starts the window."""

import gc
import os
import signal
import sys
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QLocale, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from hinterland.errors import HinterlandError
from hinterland_desktop import crashes, dialogs
from hinterland_desktop.shell.window import MainWindow
from hinterland_desktop.theme import theme
from hinterland_desktop.widgets import reported
from hinterland_resources import FOLDER

_HEAR_SIGNALS_MS = 250


class _Finder(QObject):
    """macOS sends a double-clicked file as an event, not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            reported(partial(self._window.files.open, Path(event.file())))()
        return False


def run(source: Path | None, scenario: str | None) -> int:
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise HinterlandError("There is no display to open the window on. See hinterland --help for commands.")
    application = QApplication(["hinterland"])
    prepare(application)
    crashes.install()
    window = MainWindow()
    window.show()
    if source is not None:
        QTimer.singleShot(0, reported(lambda: window.files.open(source, scenario), f"opening {source.name}"))
    if sys.platform == "darwin":
        application.installEventFilter(_Finder(window))
    _close_on_signals(application)
    return application.exec()


def _close_on_signals(application: QApplication) -> None:
    """Python hears a signal only while it runs, and an idle window runs none of it. So a timer wakes it."""
    for ending in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ending, lambda *_: QTimer.singleShot(0, application.closeAllWindows))
    waker = QTimer(application, interval=_HEAR_SIGNALS_MS)
    waker.timeout.connect(lambda: None)
    waker.start()


def prepare(application: QApplication) -> None:
    application.setApplicationName("Hinterland")
    application.setDesktopFileName("hinterland")
    application.setWindowIcon(QIcon(str(FOLDER / "hinterland.svg")))
    if QLocale().language() == QLocale.Language.C:
        QLocale.setDefault(QLocale(QLocale.Language.English, QLocale.Country.UnitedKingdom))
    if application.font().family() in ("Sans Serif", "DejaVu Sans"):  # Qt's fallback, which runs very wide.
        font = application.font()
        font.setPointSize(9)
        application.setFont(font)
    sys.setswitchinterval(0.001)  # Threads that run Python give way to the window sooner.
    gc.freeze()  # Or every full collection would walk all imported modules, while the window stands still.
    theme.apply(str(dialogs.preferences().value("view/theme", "System")))
    application.styleHints().colorSchemeChanged.connect(lambda: theme.apply(theme.choice))
