"""`auto` beside PyVRP on two cores: python -m tests.benchmarks.drayage [--source CASE]... [--seconds N] [--seeds K]

PyVRP runs on one core, and pays our price per truck. It gets four runs, each of the full time, and the best counts.
One may use every truck. The others are told how many `auto` takes from each depot, and get that many, or a few more.
"""

import argparse
import multiprocessing
import tempfile
from collections import Counter
from itertools import cycle, islice
from math import ceil

import hinterland
from tests.benchmarks import peer_pyvrp
from tests.benchmarks.measuring import example

MORE_TRUCKS = (0.05, 0.1)


def settings_for(case, ours):
    """A fleet that is too tight leaves PyVRP without a plan, and one that is too large is hard for it to shrink."""
    depots = case["truck_depots"]["depot"].tolist()
    told = Counter(row["depot"] for row in ours.plan["routes"].rows() if row["stop"] == 1)
    settings = [
        peer_pyvrp.Setting("every truck", [len(case["jobs"])] * len(depots)),
        peer_pyvrp.Setting("our fleet", [told[depot] for depot in depots]),
    ]
    for share in MORE_TRUCKS:
        fleet = told + Counter(islice(cycle(told), ceil(share * told.total())))
        settings.append(peer_pyvrp.Setting(f"{share:.0%} more", [fleet[depot] for depot in depots]))
    return settings


def cells(terms):
    return f"{terms['trucks']} | {terms['distance_km']:,.0f}"


def compare(source, seconds, seed, pool):
    case = hinterland.load(source)
    ours = hinterland.solve("drayage", case, time_limit=seconds, seed=seed, workers=2)
    runs = [(source, seconds, seed, setting) for setting in settings_for(case, ours)]
    answers = [answer for answer in pool.starmap(peer_pyvrp.solve, runs, chunksize=1) if answer]
    best = min(answers, key=lambda answer: answer.objective, default=None)
    theirs = f"{cells(best.terms)} | {best.setting.name}" if best else "no plan | | "
    print(f"| {len(case['jobs']):,} | {seed} | {cells(ours.terms)} | {theirs} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--source", action="append", help="default: examples of 200 and 1,000 jobs")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    print("| Jobs | Seed | `auto`: trucks | km | PyVRP: trucks | km | Its best run |\n|--:|--:|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as folder, multiprocessing.get_context("spawn").Pool(2) as pool:
        for source in arguments.source or [example(folder, "regular", scale, "drayage") for scale in (1, 5)]:
            for seed in range(arguments.seeds):
                compare(source, arguments.seconds, seed, pool)


if __name__ == "__main__":
    main()
