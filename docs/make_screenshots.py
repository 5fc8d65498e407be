"""Make the pictures in docs/images from the made-up example: python docs/make_screenshots.py [PLANNER]...

It needs a display; `xvfb-run` will do. Preferences and drafts go to a folder of its own.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QLocale, QSettings, QTimer
from PySide6.QtWidgets import QApplication

import hinterland
from hinterland_desktop import application
from hinterland_desktop.shell.importing.review_dialog import ReviewDialog
from hinterland_desktop.shell.window import MainWindow
from hinterland_desktop.theme import theme
from hinterland_resources import PROJECTS

IMAGES = Path(__file__).parent / "images"
PAGES = {
    "compositions": ["Trains", "Compositions", "Network", "Wagons", "What if"],
    "drayage": ["Dispatch"],
    "empty-wagons": ["Map"],
    "synchromodal": ["Trainsets"],
    "barges": ["Roundtrips"],
    "depots": ["Map"],
}
SELECTED = {"compositions": ("shipments", "loads", 400), "drayage": ("jobs", "routes", 30)}
"""The kind of thing to select, and the row of a plan table that names it."""
CHOSEN = {"empty-wagons": {"day": "2"}, "synchromodal": {"delay_scenarios": "draw 03"}, "depots": {"period": "9"}}


def pause(seconds: float) -> None:
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def picture_of_import(window: MainWindow) -> None:
    window.files.new()
    review = ReviewDialog(window.document, sorted((PROJECTS / "own-files").iterdir()))
    review.resize(1180, 760)
    review.show()
    pause(1)
    review.grab().save(str(IMAGES / "import-review.png"))
    review.close()


def main(folder: Path, planners: list[str]) -> None:
    project = folder / "Made-up network.hinterland"
    for planner in planners:
        result = hinterland.solve(planner, hinterland.example(planner, size="regular"), time_limit=10)
        hinterland.save(project, result=result, name="Proposal")
    if "compositions" in planners:
        varied = ["--vary", "fleet_percent=-30,-15,0,15", "--method", "auto", "--method", "greedy"]
        subprocess.run(
            [sys.executable, "-m", "hinterland", "sweep", "compositions", project, *varied, "--time-limit", "12"]
        )

    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    application.prepare(QApplication([]))
    QLocale.setDefault(QLocale("en_GB"))
    theme.apply("Light")
    window = MainWindow()
    window.resize(1440, 860)
    window.show()
    if "compositions" in planners:
        picture_of_import(window)
    window.files.open(project)
    for planner in planners:
        proposal = next(p for p in window.document.project.plans(window.document.scenario.id) if p.planner == planner)
        window.document.show(proposal.scenario, proposal.id)
        pause(3)
        if planner in SELECTED:
            things, table, row = SELECTED[planner]
            window.bench.session.select(things, window.document.table(table).name_of(row))
        for topic, value in CHOSEN.get(planner, {}).items():
            window.bench.session.selection.keep(topic, value)
        for title in PAGES[planner]:
            window.bench.go_to(title)
            pause(1.5)
            window.grab().save(str(IMAGES / f"{planner}-{title.lower().replace(' ', '-')}.png"))
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1:] or list(PAGES))
