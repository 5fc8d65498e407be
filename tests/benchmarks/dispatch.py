"""How quick a day of 1,000 jobs is to plan and change: python -m tests.benchmarks.dispatch

It needs a display; `xvfb-run -a` gives one.
"""

import statistics
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication

import hinterland
from hinterland.planners.drayage import edits
from hinterland_desktop import application
from hinterland_desktop.shell.window import MainWindow
from tests.support.user import pause


def milliseconds(work):
    started = time.perf_counter()
    work()
    QApplication.processEvents()
    return 1000 * (time.perf_counter() - started)


def main(folder):
    hinterland.solve("drayage", hinterland.example("drayage"), time_limit=0.1)  # Loads the kernels.
    steps, case = [], hinterland.example("drayage", size="regular", scale=5)
    hinterland.save(
        folder / "p.hinterland", result=hinterland.solve("drayage", case, time_limit=5, progress=steps.append)
    )
    print(f"First plan: {next(step.seconds for step in steps if step.objective):.2f} s")

    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    application.prepare(QApplication([]))
    (window := MainWindow()).show()
    window.files.open(folder / "p.hinterland")
    pause(3)
    marking, moving = [], []
    for job in range(0, 1000, 50):
        plan = window.bench.session.current_assessment().plan
        marking.append(milliseconds(lambda plan=plan, job=job: edits.gaps_for(plan, job)))
        move = lambda plan=plan, job=job: window.document.edit("Move", edits.move(plan, job, "Truck 5", 3).tables())  # noqa: E731
        moving.append(milliseconds(move))
        window.document.undo()
    print(f"Find every place where a job fits: {statistics.median(marking):.0f} ms, the first time {marking[0]:.0f} ms")
    print(f"Move a job, save, score and show: {statistics.median(moving):.0f} ms")
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
