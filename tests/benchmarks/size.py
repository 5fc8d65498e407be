"""Time and memory at several sizes: python -m tests.benchmarks.size [--scale K]... [--auto SECONDS]"""

import argparse
import os
import tempfile

from tests.benchmarks.measuring import example, measure, solve


def commands(source, auto_seconds):
    plan = f"{source}-plan"
    solve(source, 600, "--method", "greedy", "--out", plan)
    found = {
        "read and validate": measure("hinterland", "check", "compositions", source, "--json"),
        "read, and check a plan": measure("hinterland", "check", "compositions", source, "--plan", plan, "--json"),
        "read, and greedy": solve(source, 600, "--method", "greedy"),
    }
    return found | ({f"auto for {auto_seconds:g} s": solve(source, auto_seconds)} if auto_seconds else {})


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
        print(f"hinterland --help: {measure('hinterland', '--help').seconds:.2f} s")
        print("\n| Scale | Command | Seconds | Peak MB | Profit | Gap |\n|--:|---|--:|--:|--:|--:|")
        for scale in arguments.scale or [1, 10]:
            for name, found in commands(example(folder, "regular", scale), arguments.auto).items():
                profit, gap = found.answer["objective"], found.answer["gap"]
                figures = f"{'' if profit is None else f'{profit:,.0f}'} | {'' if gap is None else f'{gap:.2%}'}"
                print(f"| {scale} | {name} | {found.seconds:.1f} | {found.megabytes:,.0f} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
