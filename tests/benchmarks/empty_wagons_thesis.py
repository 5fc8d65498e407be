"""Blom's experiments, on weeks made by his guidelines: python -m tests.benchmarks.empty_wagons_thesis [PART ...]"""

import argparse
from statistics import mean
from typing import NamedTuple

import hinterland
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.registry import PLANNERS
from tests.support.hub_and_spoke import Shape, hub_and_spoke_week, thesis_prices

STANDARD = Shape()
SMALL = Shape(types=5, demands=7, supplies=11)
MEDIUM = Shape(types=10, demands=46, supplies=46, bases_per_hub=4, sidings_per_base=15)
LARGE = Shape(days=5, types=20, demands=141, supplies=141, bases_per_hub=4, sidings_per_base=20)
SERIES = {
    "Standard": [STANDARD],
    "Days": [STANDARD._replace(days=days) for days in (4, 6)],
    "Types": [STANDARD._replace(types=types) for types in (1, 8)],
    "Supplies": [STANDARD._replace(supplies=supplies) for supplies in (17, 25)],
    "Demands": [STANDARD._replace(demands=demands) for demands in (6, 20)],
    "Both": [STANDARD._replace(demands=23, supplies=20)],
}
SERIES_SEEDS = (1, 2, 3)
SERIES_GAP = 0.02
SERIES_WORK = 2
PRICES = (1000, 750, 600, 500, 250, 0)
HEURISTICS = ("daily", "hub-regions", "base-regions")
AMPLE_WORK = 100


class Run(NamedTuple):
    result: hinterland.Result
    plan: Plan
    work: float
    """Until the last gain in the plan or the bound."""


def solve(shape, seed, method, work_limit, **settings):
    progress = []
    result = hinterland.solve(
        "empty-wagons",
        hub_and_spoke_week(shape, seed),
        method=method,
        work_limit=work_limit,
        settings=thesis_prices() | settings,
        progress=progress.append,
    )
    assert not result.violations and not result.terms["shortage"]
    return Run(result, Plan(PLANNERS["empty-wagons"].problem(result.tables), result.plan), progress[-1].seconds)


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(words, numbers):
    print()
    row(*words, *numbers)
    print("|" + "---|" * len(words) + "--:|" * len(numbers))


def is_finished(run):
    details = run.result.details
    return not (details["programmes_cut_short"] or details["stand_ins"])


def series():
    """Tables 1 to 5: what makes the integer programme hard."""
    heading(["Varied"], ["Days", "Types", "Demands", "Supplies", "Finished", "Work", "Gap", "Cost", "Moves"])
    for varied, shapes in SERIES.items():
        for shape in shapes:
            runs = [solve(shape, seed, "ip", SERIES_WORK, ip_gap=SERIES_GAP) for seed in SERIES_SEEDS]
            row(
                varied,
                shape.days,
                shape.types,
                shape.demands,
                shape.supplies,
                f"{sum(map(is_finished, runs))} of {len(runs)}",
                f"{mean(run.work for run in runs):.2f}",
                f"{mean(run.result.gap for run in runs):.1%}",
                f"{mean(run.result.objective for run in runs):,.0f}",
                f"{mean(run.plan.link_moves for run in runs):.0f}",
            )


def reclassification():
    """Tables 6 and 7: whether the price of a reclassification changes the plan."""
    heading(["Week and method"], ["Price", "Moves", "Reclassifications", "Trains", "Wagon-km", "Finished"])
    for name, shape, method in (("Small", SMALL, "ip"), ("Medium", MEDIUM, "hub-regions")):
        for price in PRICES:
            run = solve(shape, 1, method, AMPLE_WORK, ip_gap=0, **thesis_prices(price))
            plan = run.plan
            wagon_km = f"{run.result.terms['travel']:,.0f}"
            finished = "yes" if is_finished(run) else "no"
            row(f"{name}, `{method}`", price, plan.link_moves, plan.reclassifications, plan.trains, wagon_km, finished)


def heuristics():
    """Table 9: the heuristics against the integer programme, and ours beside them."""
    weeks = [
        ("Small A", SMALL, 1, 3),
        ("Small B", SMALL._replace(demands=8), 2, 3),
        ("Small C", SMALL, 3, 3),
        ("Medium", MEDIUM, 1, 4),
        ("Large", LARGE, 1, 30),
    ]
    heading(
        ["Week", "Method"], ["Cost", "Against `ip`", "Gap", "Moves", "Work", "Programmes", "Cut short", "Stand-ins"]
    )
    for name, shape, seed, work_limit in weeks:
        runs = {method: solve(shape, seed, method, work_limit) for method in ("ip", *HEURISTICS)}
        runs["auto"] = solve(shape, seed, "auto", work_limit=2)
        for method, run in runs.items():
            result = run.result
            row(
                name,
                f"`{method}`",
                f"{result.objective:,.0f}",
                f"{result.objective / runs['ip'].result.objective - 1:+.1%}",
                "" if result.gap is None else f"{result.gap:.1%}",
                run.plan.link_moves,
                f"{run.work:.1f}",
                *(result.details.get(key, "") for key in ("programmes", "programmes_cut_short", "stand_ins")),
            )


PARTS = {"series": series, "reclassification": reclassification, "heuristics": heuristics}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; default: all")
    for part in parser.parse_args().parts or PARTS:
        PARTS[part]()
