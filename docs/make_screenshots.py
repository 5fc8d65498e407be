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
PAGES = {
    "compositions": ["Trains", "Compositions", "Map", "Fleet", "Network", "Loading schemes", "Time windows"],
    "drayage": ["Dispatch"],
}
SELECTED = {"compositions": ("shipments", "loads", 400), "drayage": ("jobs", "routes", 30)}


def pause(seconds: float) -> None:
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def main(folder: Path) -> None:
    project = folder / "Made-up network.hinterland"
    for planner in PAGES:
        result = hinterland.solve(planner, hinterland.example(planner, size="regular"), time_limit=15)
        hinterland.save(project, result=result, name="January" if planner == "compositions" else "Tuesday")

    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    application.prepare(QApplication([]))
    QLocale.setDefault(QLocale("en_GB"))
    theme.apply("Light")
    window = MainWindow()
    window.resize(1440, 860)
    window.show()
    window.files.open(project)
    for planner, (things, table, row) in SELECTED.items():
        window.document.turn_to(planner)
        pause(3)
        placed = window.document.table(table)
        window.bench.session.select(things, placed[placed.spec.key[0]][row])
        for title in PAGES[planner]:
            window.bench.go_to(title)
            pause(1.5)
            window.grab().save(str(IMAGES / f"{title.lower().replace(' ', '-')}.png"))
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
