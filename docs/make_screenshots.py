"""Make the pictures in docs/images from the made-up example: python docs/make_screenshots.py

It needs a display; `xvfb-run` will do. Preferences and drafts go to a folder of its own.
"""

import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QLocale, QSettings, QTimer
from PySide6.QtWidgets import QApplication

import hinterland
from hinterland_desktop import application
from hinterland_desktop.shell.window import MainWindow
from hinterland_desktop.theme import theme

IMAGES = Path(__file__).parent / "images"
PAGES = ["Trains", "Compositions", "Map", "Fleet", "Network", "Loading schemes", "Time windows"]


def pause(seconds: float) -> None:
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def main(folder: Path) -> None:
    case = hinterland.example("compositions", size="regular")
    result = hinterland.solve("compositions", case, time_limit=30)
    hinterland.save(project := folder / "Made-up network.hinterland", case, result, name="January")

    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    application.prepare(QApplication([]))
    QLocale.setDefault(QLocale("en_GB"))
    theme.apply("Light")
    window = MainWindow()
    window.resize(1440, 860)
    window.show()
    window.files.open(project)
    pause(3)
    window.bench.session.select("shipments", window.document.table("loads")["shipment"][400])
    for title in PAGES:
        window.bench.go_to(title)
        pause(2)
        window.grab().save(str(IMAGES / f"{title.lower().replace(' ', '-')}.png"))
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
