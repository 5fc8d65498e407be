"""Time and memory at several sizes: python -m tests.benchmarks.size [--scale K]... [--auto SECONDS]"""

import argparse
import os
import tempfile
import time

import numpy as np

import hinterland
from hinterland.api.planning import compile_kernels
from hinterland.planners.compositions.methods.construction import Construction, bare_trains
from hinterland.planners.compositions.methods.loader import Cooling, load_trains
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.methods.model import Model
from hinterland.planners.compositions.methods.relaxation import Relaxation
from hinterland.planners.compositions.methods.train import wagons_of
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.registry import PLANNERS
from hinterland.solving.budget import Budget
from tests.benchmarks.measuring import example, measure, solve


def timed(work):
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def commands(source, auto_seconds):
    plan = f"{source}-plan"
    solve(source, 600, "--method", "greedy", "--out", plan)
    found = {
        "read and validate": measure("hinterland", "check", "compositions", source, "--json"),
        "read, and check a plan": measure("hinterland", "check", "compositions", source, "--plan", plan, "--json"),
        "read, and greedy": solve(source, 600, "--method", "greedy"),
    }
    return found | ({f"auto for {auto_seconds:g} s": solve(source, auto_seconds)} if auto_seconds else {})


def speed_up_of_two_workers():
    """The same work on one worker and on two; the best of three tries each."""
    problem = PLANNERS["compositions"].problem(hinterland.example("compositions", size="regular"))
    model = Model(problem, Locks.of(Plan(problem, {})))
    trains = Construction().build(bare_trains(model), Budget.of(600))
    kernels = {
        "annealing": lambda budget: load_trains(trains, Cooling(0.05, 0.006, 100), budget, np.random.default_rng(0)),
        "pricing": lambda budget: Relaxation(model, wagons_of(model, trains)).run(budget, most_rounds=30),
    }
    for name, work in kernels.items():
        tries = [[timed(lambda: work(Budget.of(1e6, workers=n))) for n in (1, 2)] for _ in range(3)]  # noqa: B023
        one, two = np.min(tries, axis=0)
        print(f"{name}: {one:.1f} s on one worker, {two:.1f} s on two: {one / two:.2f} times as fast")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", action="append", type=int, help="default: 1 and 10")
    parser.add_argument("--auto", type=float, default=0, metavar="SECONDS", help="also run auto for this long")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["NUMBA_CACHE_DIR"] = folder  # So that the commands below start from an empty cache.
        small = example(folder, "small")
        first, second = (solve(small, 60, "--method", "greedy").seconds for _ in range(2))
        print(f"Compiling the kernels: {first - second:.1f} s")
        compile_kernels("compositions")
        print(f"hinterland --help: {measure('hinterland', '--help').seconds:.2f} s")
        speed_up_of_two_workers()
        print("\n| Scale | Command | Seconds | Peak MB | Profit | Gap |\n|--:|---|--:|--:|--:|--:|")
        for scale in arguments.scale or [1, 10]:
            for name, found in commands(example(folder, "regular", scale), arguments.auto).items():
                profit, gap = found.answer["objective"], found.answer["gap"]
                figures = f"{'' if profit is None else f'{profit:,.0f}'} | {'' if gap is None else f'{gap:.2%}'}"
                print(f"| {scale} | {name} | {found.seconds:.1f} | {found.megabytes:,.0f} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
