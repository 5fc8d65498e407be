"""The barge methods on the regular example, in real seconds: python -m tests.benchmarks.barge_methods [--seconds N]"""

import argparse

import hinterland
from hinterland.solving.budget import gap_between

METHODS = {"operator": ("auto", "service-types"), "line": ("auto", "service-types", "separate")}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30)
    seconds = parser.parse_args().seconds
    case = hinterland.example("barges", size="regular")
    print("| Perspective | Method | Profit | Gap | Types with a plan | Types solved |\n|---|---|--:|--:|--:|--:|")
    for perspective, methods in METHODS.items():
        settings = {"barge_perspective": perspective}
        results = {
            method: hinterland.solve("barges", case, method=method, time_limit=seconds, settings=settings)
            for method in methods
        }
        best_bound = min((result.bound for result in results.values() if result.bound is not None), default=None)
        for method, result in results.items():
            gap = "" if best_bound is None else f"{gap_between(result.objective, best_bound):.1%}"
            planned, solved = (result.details.get(key, "") for key in ("types_planned", "types_solved"))
            print(
                f"| {perspective} | `{method}` | {result.objective:,.0f} | {gap} | {planned} | {solved} |", flush=True
            )


if __name__ == "__main__":
    main()
