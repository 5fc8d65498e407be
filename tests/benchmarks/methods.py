"""Methods for train compositions side by side, for the same time: python -m tests.benchmarks.methods [--size S]

Each runs alone in its own process, reading included. The gap is to the bound that `auto` proves.
"""

import argparse
import tempfile

from hinterland.solving.budget import gap_between
from tests.benchmarks.measuring import example, measure, solve

SECONDS = {"small": 8, "regular": 60}
CONTENDERS = {
    "small": ["greedy", "greedy loader=exact", "random-greedy", "genetic", "one MILP"],
    "regular": ["greedy", "greedy loader=exact", "genetic"],
}
"""The rivals of `auto`. Their scores and shares are the defaults, which `compositions_thesis` compares with others."""


def run(contender, source, seconds):
    if contender == "one MILP":
        return measure("tests.benchmarks.one_milp", source, seconds, give_up_s=2 * seconds + 10)
    method, *settings = contender.split()
    return solve(source, seconds, "--method", method, *(word for pair in settings for word in ("--set", pair)))


def compare(contenders, source, seconds):
    print("| Method | Profit | Gap | `auto` earns more by | Seconds | Peak MB | What ran |")
    print("|---|--:|--:|--:|--:|--:|---|")
    found = {contender: run(contender, source, seconds) for contender in ["auto", *contenders]}
    best = found["auto"].answer
    for contender, measured in found.items():
        profit = measured.answer.get("objective")
        figures = "no plan | |"
        if profit is not None:
            figures = f"{profit:,.0f} | {gap_between(profit, best['bound']):.2%} | {best['objective'] / profit - 1:.1%}"
        broken = " (breaks a rule)" if measured.answer.get("violations") else ""
        costs = f"{measured.seconds:.1f} | {measured.megabytes:,.0f}"
        print(f"| `{contender}`{broken} | {figures} | {costs} | {measured.answer.get('note', '')} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", action="append", choices=list(SECONDS), help="default: both")
    parser.add_argument("--source", help="a case of your own in place of the example")
    parser.add_argument("--seconds", type=float, help="default: 8 for small, 60 for regular")
    parser.add_argument("--against", action="append", help='a method with settings, such as "genetic biased=no"')
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        solve(example(folder, "small"), 1)  # Compiles the kernels, if need be.
        for size in arguments.size or (["regular"] if arguments.source else SECONDS):
            seconds = arguments.seconds or SECONDS[size]
            print(f"\n{arguments.source or f'The {size} example'}, with a limit of {seconds:g} s:\n")
            compare(arguments.against or CONTENDERS[size], arguments.source or example(folder, size), seconds)


if __name__ == "__main__":
    main()
