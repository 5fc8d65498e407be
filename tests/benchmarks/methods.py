"""Every method side by side, for the same time: python -m tests.benchmarks.methods [--size S]... [--seconds N]

Each runs alone in its own process, reading included. The gap is to the bound that `auto` proves.
"""

import argparse
import tempfile

from hinterland.solving.budget import gap_between
from tests.benchmarks.measuring import example, measure, solve

CONTENDERS = [
    "auto",
    "load-only",
    "greedy",
    "greedy group_score=profit",
    "greedy load_score=per-weight",
    "greedy loader=sorted",
    "greedy loader=exact",
    "greedy loader=exact reload=no",
    "greedy loader=relax-fix",
    "greedy loader=ignore-fix",
    "random-greedy",
    "genetic",
    "genetic biased=no",
    "one MILP",
]


def run(contender, source, seconds):
    if contender == "one MILP":
        return measure("tests.benchmarks.one_milp", source, seconds, give_up_s=2 * seconds + 10)
    method, *settings = contender.split()
    return solve(source, seconds, "--method", method, *(word for pair in settings for word in ("--set", pair)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", action="append", choices=["small", "regular"], help="default: both")
    parser.add_argument("--source", action="append", help="a case of your own instead")
    parser.add_argument("--seconds", type=float, default=30)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        solve(example(folder, "small"), 1)  # Compiles the kernels, if need be.
        for source in arguments.source or [example(folder, size) for size in arguments.size or ["small", "regular"]]:
            print(f"\n{source}\n\n| Method | Profit | Gap | Seconds | Peak MB |\n|---|--:|--:|--:|--:|")
            bound = None
            for contender in CONTENDERS:
                found = run(contender, source, arguments.seconds)
                profit, bound = found.answer.get("objective"), bound or found.answer.get("bound")
                figures = f"{profit:,.0f} | {gap_between(profit, bound):.2%}" if profit is not None else "no plan | "
                broken = " (breaks a rule)" if found.answer.get("violations") else ""
                print(f"| {contender}{broken} | {figures} | {found.seconds:.1f} | {found.megabytes:,.0f} |", flush=True)


if __name__ == "__main__":
    main()
