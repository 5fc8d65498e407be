"""A planner's methods on its example: python -m tests.benchmarks.side_by_side PLANNER [options]"""

import argparse
import json
import subprocess
import sys
import tempfile

from tests.benchmarks.measuring import example, solve


def methods_of(planner):
    """Asked of another process, since this one must stay small."""
    code = f"from hinterland.planners.registry import PLANNERS as P; print(*(m.name for m in P['{planner}'].methods))"
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("planner")
    parser.add_argument("--source", help="instead of the example")
    parser.add_argument("--size", default="regular")
    parser.add_argument("--scale", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--method", action="append", help="default: all")
    parser.add_argument("--set", action="append", default=[], metavar="SETTING=VALUE")
    given = parser.parse_args()
    settings = [word for setting in given.set for word in ("--set", setting)]
    print("| Method | Objective | Gap | Seconds | Peak MB | What ran |\n|---|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as folder:
        source, bound = given.source or example(folder, given.size, given.scale, given.planner), None
        for method in given.method or methods_of(given.planner):
            run = solve(source, given.seconds, "--method", method, *settings, planner=given.planner)
            objective, bound = run.answer.get("objective"), bound or run.answer.get("bound")
            if objective is None or run.answer["violations"]:
                print(f"| `{method}` | no plan | | | | {json.dumps(run.answer)[:200]} |")
                continue
            gap = f"{abs(bound - objective) / max(abs(bound), abs(objective)):.1%}" if bound else ""
            note = run.answer.get("note", "")
            print(
                f"| `{method}` | {objective:,.0f} | {gap} | {run.seconds:.1f} | {run.megabytes:,.0f} | {note} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
