"""Runs a command in a process of its own, and tells its time and peak memory. Linux and macOS only.

A child's peak is never below its parent's size, so whoever uses this must itself load little.
"""

import json
import os
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Measured:
    answer: dict
    """What it printed as JSON; empty if nothing."""
    seconds: float
    megabytes: float


def measure(module, *arguments, give_up_s=3600):
    command, started = [sys.executable, "-m", module, *map(str, arguments)], time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        (timer := threading.Timer(give_up_s, process.kill)).start()
        printed = process.stdout.read()
        timer.cancel()
        _, _, usage = os.wait4(process.pid, 0)
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Measured(json.loads(printed) if printed.startswith("{") else {}, time.perf_counter() - started, megabytes)


def example(folder, size, scale=1, planner="compositions"):
    path = Path(folder) / f"{size}-{scale}"
    measure("hinterland", "example", planner, path, "--size", size, "--scale", scale)
    return path


def solve(source, seconds, *options, planner="compositions"):
    return measure("hinterland", "solve", planner, source, "--json", "--time-limit", seconds, *options)


def print_table(headings, rows):
    """As Markdown, each row as soon as it is known."""
    print(f"| {' | '.join(headings)} |\n|---|{'--:|' * (len(headings) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()
