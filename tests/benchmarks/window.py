"""How quick the window is on a large project: python -m tests.benchmarks.window [--source CASE] [--scale K]

It needs a display; `xvfb-run -a` gives one.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication

import hinterland
from hinterland.planners.compositions.edits.loading import Move
from hinterland.planners.compositions.train import loads_by_wagon
from hinterland_desktop import application
from hinterland_desktop.planners.compositions import commands
from hinterland_desktop.shell.window import MainWindow
from tests.support.user import User, pause


class Stopwatch:
    """Prints how long things take, and the longest that the event loop was held meanwhile."""

    def __init__(self):
        self._last, self._longest = time.perf_counter(), 0.0
        self._timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self._timer.start()

    def _tick(self):
        self._longest, self._last = max(self._longest, time.perf_counter() - self._last), time.perf_counter()

    @contextmanager
    def timing(self, what, then=lambda: None):
        pause(0.1)
        self._longest, started = 0.0, time.perf_counter()
        yield
        seconds = time.perf_counter() - started
        pause(0.1)
        then()
        print(f"{what:<46}{1000 * seconds:>8.0f} ms{1000 * self._longest:>12.0f} ms", flush=True)


def open_window(project):
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(project.parent))
    application.prepare(QApplication([]))
    window = MainWindow()
    window.resize(1400, 900)
    window.show()
    window.files.open(project)
    user = User(window)
    user.wait_until(lambda: user.session.assessment.plan is not None)
    window.repaint()
    return user


def frames_per_second(chart, step):
    started = time.perf_counter()
    for frame in range(40):
        step(1 if frame < 20 else -1)
        chart.viewport().repaint()
    return 40 / (time.perf_counter() - started)


def measure_charts(user, watch):
    for title in user.window.bench.entries:
        with watch.timing(f"Open the page {title}", user.settle):
            user.window.bench.go_to(title)
    gantt, land = user.go_to("Trains").gantt, user.go_to("Map").map
    gantt.fit()
    for title, chart, step in (
        ("Trains", gantt, lambda way: gantt.zoom(1.1**way)),
        ("Trains", gantt, lambda way: gantt.scroll_bar.setValue(gantt.scroll_bar.value() + 40 * way)),
        ("Map", land, lambda way: land.box.scaleBy([0.95**way] * 2)),
    ):
        user.go_to(title)
        print(f"{f'Zoom or pan: {title}':<46}{frames_per_second(chart, step):>8.0f} frames a second")


def measure_plan_edits(user, watch):
    document, rescored = user.window.document, []
    page = user.go_to("Trains")
    for shipment in page.plan.loads.shipment[:: len(page.plan.loads) // 150].tolist():
        plan = user.session.plan_to_edit(object)
        move = Move(plan, shipment, plan.loads.service[plan.load_of[shipment]])
        if others := move.takers - {
            wagon for wagon, aboard in loads_by_wagon(plan, move.service).items() if plan.load_of[shipment] in aboard
        }:
            started = time.perf_counter()
            document.edit("Move", move.tables(others.pop()))
            user.session.current_assessment()
            rescored.append(time.perf_counter() - started)
    print(f"{'Move a shipment: save, score and show (median)':<46}{1000 * statistics.median(rescored):>8.0f} ms")
    plan = user.go_to("Compositions").plan
    family = int(np.bincount(plan.problem.shipments.family).argmax())
    wagons = plan.wagons[family].copy()
    wagons.flat[wagons.argmax()] -= 1
    with watch.timing("Remove a wagon of the largest family"):
        commands.recompose(user.session, "Remove", family, wagons)
        user.session.current_assessment()


def measure_tables(user, watch):
    editor = user.editor("shipments")
    for column in (0, 3):
        with watch.timing(f"Sort by {editor.model.columns[column].heading}"):
            editor.view.sortByColumn(column, Qt.SortOrder.DescendingOrder)
    for text in ("C45", "12"):
        with watch.timing(f"Filter all columns for {text}"):
            editor.search.filter_field.setText(text)
    editor.search.filter_field.clear()
    with watch.timing("Edit a cell", user.settle):
        editor.model.write("Edit", np.array([0]), {"revenue": editor.model.table.cells["revenue"].take(slice(5, 6))})
    lines = (
        f"N{n}\t{editor.model.table['connection'][0]}\tC20\t{9000 + n}\t300\t2027-01-04 06:00\t2027-01-09 06:00"
        for n in range(10_000)
    )
    QApplication.clipboard().setText("\n".join(lines))
    editor.view.setCurrentIndex(editor.model.index(editor.model.rowCount() - 1, 0))
    with watch.timing("Paste 10,000 rows", user.settle):
        editor.paste()
    with watch.timing("Undo that", user.settle):
        user.window.document.undo()


def measure_solving(user, watch):
    user.go_to("Trains")
    for seconds in (2, 6, 9, 20):
        with watch.timing(f"Solve for {seconds} s"):
            user.window.planning.solve()
            pause(seconds)
        with watch.timing("  then Stop, until the plan is stored", user.settle):
            user.window.solver.stop()
            user.wait_until(lambda: not user.window.solver.is_running)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--source", help="default: the regular example")
    parser.add_argument("--scale", type=int, default=1)
    parser.add_argument("--only-open", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.only_open:
        open_window(arguments.only_open)
        os._exit(0)
    with tempfile.TemporaryDirectory() as folder:
        case = (
            hinterland.load(arguments.source)
            if arguments.source
            else hinterland.example("compositions", size="regular", scale=arguments.scale)
        )
        hinterland.save(
            project := Path(folder) / "large.hinterland", result=hinterland.solve("compositions", case, method="greedy")
        )
        started = time.perf_counter()
        subprocess.run([sys.executable, "-m", __spec__.name, "--only-open", project], check=True)
        print(f"{'':<46}{'took':>11}{'loop held':>15}")
        print(f"{'Start, until the plan is on screen':<46}{1000 * (time.perf_counter() - started):>8.0f} ms")
        user, watch = open_window(project), Stopwatch()
        pause(2)
        for measure in (measure_charts, measure_plan_edits, measure_tables, measure_solving):
            measure(user, watch)
        user.window.close()


if __name__ == "__main__":
    main()
