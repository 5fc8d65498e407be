"""Whether every method keeps its budget: python -m tests.benchmarks.budgets [PLANNER]... [--seconds N]

Each solves the regular example three times: within so many seconds, within as many units of work, and until a Stop
that comes after half of those seconds.
"""

import argparse
import threading
import time

import hinterland
from hinterland.api.planning import compile_kernels
from hinterland.planners.registry import PLANNERS

SETTINGS = {("barges", "separate"): {"barge_perspective": "line"}}
ONE_HOUR = 3600


def seconds_of(planner, case, method, **limits):
    started = time.perf_counter()
    hinterland.solve(planner, case, method=method, settings=SETTINGS.get((planner, method)), **limits)
    return time.perf_counter() - started


def seconds_after_stop(planner, case, method, delay):
    stop = threading.Event()
    (timer := threading.Timer(delay, stop.set)).start()
    seconds = seconds_of(planner, case, method, time_limit=ONE_HOUR, stop=stop)
    timer.cancel()
    return max(0.0, seconds - delay)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("planners", nargs="*", default=list(PLANNERS))
    parser.add_argument("--seconds", type=float, default=2)
    arguments = parser.parse_args()
    limit = arguments.seconds
    print("| Planner | Method | Seconds over the limit | Seconds after Stop | Seconds for the work |")
    print("|---|---|--:|--:|--:|")
    for planner in arguments.planners:
        compile_kernels(planner)
        case = hinterland.example(planner, size="regular")
        for method in (each.name for each in PLANNERS[planner].methods):
            over = max(0.0, seconds_of(planner, case, method, time_limit=limit) - limit)
            after_stop = seconds_after_stop(planner, case, method, limit / 2)
            for_work = seconds_of(planner, case, method, work_limit=limit)
            print(f"| {planner} | {method} | {over:.2f} | {after_stop:.2f} | {for_work:.1f} |", flush=True)


if __name__ == "__main__":
    main()
