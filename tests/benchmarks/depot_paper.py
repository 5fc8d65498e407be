"""The depot paper's experiments, and `auto` beside its policies: python -m tests.benchmarks.depot_paper [EXPERIMENT...]

Every run has a work limit that it does not reach, so the tables are the same however busy the machine is.
"""

import argparse
import threading

import numpy as np

import hinterland
from hinterland.api.studies import Study, run_study
from hinterland.planners.depots import example
from hinterland.planners.depots.statistics import signed_ranks
from tests.benchmarks.measuring import print_table

AMPLE_WORK = 60
INSTANCES = 30
SIZES = (5, 10, 15, 20, 25, 30)
SIGNIFICANCE = 0.05
ALLOCATIONS = ("ap ap_need=printed", "ap ap_need=mended", "ap ap_need=gross", "ap")
SPEED = 12
"""Distance per period in section 6.2, which the paper does not give. The longest lane then takes 6 periods."""


def instances(depots, count=INSTANCES, speed=None):
    return [example.recipe(depots, np.random.default_rng([depots, number]), speed) for number in range(count)]


def play(variant, cases, **settings):
    """Each term as an array over the cases. A variant is a method's name and then its `parameter=value` words."""
    method, *assignments = variant.split()
    settings |= dict(assignment.split("=") for assignment in assignments)
    sources = {str(number): case for number, case in enumerate(cases)}
    study = Study(sources, methods=[method], settings=settings, work_limit=AMPLE_WORK)
    runs = run_study(study, threading.Event())["runs"]
    assert not any("Time ran out" in run.get("note", "") for run in runs)
    terms = {name: np.array([run["terms"][name] for run in runs]) for name in runs[0]["terms"]}
    terms["lost"] = terms["rejected"] + terms["cancelled"] + terms["left_waiting"]
    terms["objective"] = np.array([run["objective"] for run in runs])
    return terms


def against(costs, baseline):
    """By how much the mean is higher, in bold if Wilcoxon's two-sided test finds a difference."""
    change = f"{costs.mean() / baseline.mean() - 1:+.1%}"
    return f"**{change}**" if signed_ranks(costs - baseline)["p_two_sided"] < SIGNIFICANCE else change


def table_1():
    """Section 5: the cost of moving under the three single-period policies."""
    others = (*ALLOCATIONS, "ndh-sp")
    by_size = {}
    for depots in SIZES:
        cases = instances(depots)
        by_size[depots] = {variant: play(variant, cases) for variant in ("spl-va", *others)}

    rows = []
    for depots, terms in by_size.items():
        baseline = terms["spl-va"]["move_cost"]
        changes = [against(terms[variant]["move_cost"], baseline) for variant in others]
        rows.append([str(depots), f"{baseline.mean():,.0f}", *changes])
    print_table(["Depots", "`spl-va`", *(f"`{variant}`" for variant in others)], rows)

    def of_all_sizes(variant, term):
        return np.concatenate([terms[variant][term] for terms in by_size.values()])

    most_served = np.max([of_all_sizes(variant, "served") for variant in ("spl-va", *others)], axis=0)
    rows = []
    for variant in ("spl-va", *others):
        served = of_all_sizes(variant, "served")
        no_dearer = of_all_sizes(variant, "move_cost") <= of_all_sizes("spl-va", "move_cost")
        shares = [f"{np.mean(served == most_served):.0%}", f"{no_dearer.mean():.0%}"]
        rows.append([f"`{variant}`", f"{served.mean():,.1f}", *shares])
    print_table(["Policy", "Mean served", "Serves the most", "Moves at no more cost than `spl-va`"], rows)


def limits():
    """Section 6.2: `ndh-mp` under limits on the wait and the queue."""
    cases = instances(30, count=5, speed=SPEED)
    queue_limits = (1, 3, 6, 10, 20)
    rows_of_grid = [("ndh-mp", wait) for wait in range(1, 6)] + [("ndh-mp lane_rule=no", wait) for wait in (1, 5)]
    grid = {
        (variant, wait): [
            play(variant, cases, depot_wait_limit=wait, depot_queue_limit=queue) for queue in queue_limits
        ]
        for variant, wait in rows_of_grid
    }
    for term in ("move_cost", "served", "rejected", "cancelled"):
        rows = []
        for (variant, wait), cells in grid.items():
            heading = f"Wait {wait}" if variant == "ndh-mp" else f"Wait {wait}, no lane rule"
            rows.append([heading, *(f"{terms[term].mean():,.0f}" for terms in cells)])
        print_table([f"`{term}`", *(f"Queue {queue}" for queue in queue_limits)], rows)


def like_for_like():
    """`auto` by the paper's own measure, on lanes of one period.

    The paper's policies ignore the cost of waiting, so it is left out of the score. It still steers `auto`, and a high
    one keeps `auto` from saving moves by letting customers wait.
    """
    cases = instances(30)
    policies = (*ALLOCATIONS, "spl-va", "ndh-sp", "ndh-mp", "ndh-mp ndh_reserve=tomorrow")
    results = {f"`{variant}`": play(variant, cases) for variant in policies}
    best = min(results.values(), key=lambda terms: np.mean(terms["move_cost"] + terms["shortage_cost"]))["move_cost"]
    for lookahead, waiting_cost in ((1, 30), (3, 30), (7, 30), (7, 2)):
        steered = [with_waiting_cost(case, waiting_cost) for case in cases]
        heading = f"`auto`, lookahead {lookahead}, waiting cost {waiting_cost}"
        results[heading] = play("auto", steered, lookahead=lookahead)

    rows = []
    for heading, terms in results.items():
        service = [f"{terms['served'].mean():,.1f}", f"{terms['waiting_periods'].mean():,.0f}"]
        rows.append([heading, f"{terms['move_cost'].mean():,.0f}", against(terms["move_cost"], best), *service])
    print_table(["Policy", "Cost of moving", "Against the paper's best", "Served", "Periods waited"], rows)


def with_waiting_cost(case, cost):
    depots = case["depots"]
    return {**case, "depots": depots.put(list(range(len(depots))), {"waiting_cost": cost})}


def regular_example():
    """Every policy and setting on the regular example, which has much that the paper's policies do not model."""
    case = hinterland.example("depots", size="regular")
    multi_period = [
        f"ndh-mp lane_rule={rule} ndh_reserve={day}" for rule in ("yes", "no") for day in ("today", "tomorrow")
    ]
    columns = {
        "objective": "Cost",
        "move_cost": "Moving",
        "shortage_cost": "Shortage",
        "waiting_cost": "Waiting",
        "holding_cost": "Holding",
    }
    rows = []
    for variant in ("auto", "none", *reversed(ALLOCATIONS), "spl-va", "ndh-sp", *multi_period):
        terms = play(variant, [case])
        rows.append([f"`{variant}`", *(f"{terms[term].mean():,.0f}" for term in columns)])
    print_table(["Method", *columns.values()], rows)


EXPERIMENTS = {"table-1": table_1, "limits": limits, "like-for-like": like_for_like, "example": regular_example}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiments", nargs="*", metavar="EXPERIMENT", help=f"{', '.join(EXPERIMENTS)}; default: all")
    chosen = parser.parse_args().experiments or list(EXPERIMENTS)
    if unknown := [name for name in chosen if name not in EXPERIMENTS]:
        parser.error(f"there is no experiment {unknown[0]}")
    for name in chosen:
        EXPERIMENTS[name]()


if __name__ == "__main__":
    main()
