"""How long each page holds the event loop when it is first opened: python -m tests.benchmarks.stalls [PLANNER ...]

Each planner's regular example is solved, and then opened in a new process, so that imports and the base map count.
"Busy" is the processor time of the window's own thread, and depends little on what else the machine does. "Held" is
the time on the wall, which includes waiting for other threads. It needs a display; `xvfb-run -a` gives one.
If PYTHONDONTWRITEBYTECODE is set, the time includes compiling each page's modules.
"""

import argparse
import json
import os
import tempfile
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication

import hinterland
from hinterland_desktop import application
from hinterland_desktop.shell.window import MainWindow
from tests.benchmarks.measuring import measure, print_table
from tests.support.user import User, pause

PLANNERS = ("compositions", "drayage", "empty-wagons", "barges", "depots", "synchromodal")
LIMIT_S = 0.2
SOLVE_S = 10
AFTERMATH_S = 0.3
"""For what a page leaves to a timer or a thread."""


class StallWatch:
    """Finds the longest gap between two ticks of a fast timer, by the thread's own clock and by the wall's."""

    def __init__(self):
        self._ticks = []
        self._timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self._timer.start()

    def _tick(self):
        self._ticks.append((time.thread_time(), time.perf_counter()))

    def longest(self, user, work):
        self._ticks.clear()
        self._tick()
        work()
        pause(AFTERMATH_S)
        user.settle()
        pause(AFTERMATH_S)
        clocks = zip(*self._ticks, strict=True)
        return [max(later - earlier for earlier, later in pairwise(clock)) for clock in clocks]


def stalls_of(project):
    """The busy and the held seconds of opening the project, and then each of its pages."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(project.parent))
    application.prepare(QApplication([]))
    window = MainWindow()
    window.resize(1366, 730)
    window.show()
    user = User(window)
    pause(AFTERMATH_S)
    watch = StallWatch()
    opening = watch.longest(user, partial(window.files.open, project))
    first = window.bench.page_title
    stalls = {f"Open the project, on {first}": opening}
    for title in window.bench.entries:
        if title != first:
            stalls[title] = watch.longest(user, partial(window.bench.go_to, title))
    return stalls


def rows(planners, folder):
    for planner in planners:
        project = folder / f"{planner}.hinterland"
        if not project.exists():
            case = hinterland.example(planner, size="regular")
            hinterland.save(project, result=hinterland.solve(planner, case, time_limit=SOLVE_S))
        stalls = measure(__spec__.name, "--only", project).answer
        if not stalls:
            raise SystemExit(f"The window failed. To see why: python -m {__spec__.name} --only PROJECT")
        for page, (busy, held) in stalls.items():
            yield planner, page, f"{1000 * busy:.0f}", f"{1000 * held:.0f}", "too long" if held > LIMIT_S else ""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("planners", nargs="*", default=PLANNERS)
    parser.add_argument("--projects", type=Path, help="a folder in which the solved examples are kept between runs")
    parser.add_argument("--only", type=Path, help="measure this project, and print JSON")
    arguments = parser.parse_args()
    if arguments.only:
        print(json.dumps(stalls_of(arguments.only)), flush=True)
        os._exit(0)
    with tempfile.TemporaryDirectory() as scratch:
        headings = ["Planner", "Page", "Busy, ms", "Held, ms", f"Over {LIMIT_S} s"]
        print_table(headings, rows(arguments.planners, arguments.projects or Path(scratch)))


if __name__ == "__main__":
    main()
