"""The paper's two experiments, on instances of its recipe: python -m tests.benchmarks.depot_paper"""

import threading

import numpy as np

from hinterland.api.studies import Study, run_study
from hinterland.planners.depots.statistics import signed_ranks


def runs(**given):
    return run_study(Study(recipe=30, **given), threading.Event())["runs"]


def table_1():
    found = runs(methods=["ap", "spl-va", "ndh-sp", "auto"], replications=30)
    found += [
        run | {"method": "ap ap_need=gross"}
        for run in runs(methods=["ap"], replications=30, settings={"ap_need": "gross"})
    ]
    terms = {
        method: [run["terms"] for run in found if run["method"] == method]
        for method in dict.fromkeys(run["method"] for run in found)
    }
    moving = {method: np.array([each["move_cost"] for each in listed]) for method, listed in terms.items()}
    print("| Method | Mean cost of moving | Against `spl-va` | p, two-sided | Mean served |\n|---|--:|--:|--:|--:|")
    for method, costs in moving.items():
        served = np.mean([each["served"] for each in terms[method]])
        against, p = costs.mean() / moving["spl-va"].mean() - 1, signed_ranks(costs - moving["spl-va"])["p_two_sided"]
        print(f"| `{method}` | {costs.mean():,.0f} | {against:+.1%} | {p:.2g} | {served:,.0f} |")


def section_6_2():
    print(
        "\n| Longest wait | Longest queue | Served | Rejected | Cancelled | Cost of moving |\n|--:|--:|--:|--:|--:|--:|"
    )
    for wait, queue in ((1, 1), (1, 6), (1, 10), (1, 20), (3, 10), (5, 10)):
        found = runs(
            methods=["ndh-mp"], replications=5, wait_limits=[wait], queue_limits=[queue], settings={"recipe_speed": 12}
        )
        means = (
            np.mean([run["terms"][name] for run in found]) for name in ("served", "rejected", "cancelled", "move_cost")
        )
        print(f"| {wait} | {queue} | {' | '.join(f'{mean:,.0f}' for mean in means)} |")


if __name__ == "__main__":
    table_1()
    section_6_2()
