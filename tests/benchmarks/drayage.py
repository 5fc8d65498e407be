"""`auto` beside PyVRP on two cores: python -m tests.benchmarks.drayage [--source CASE]... [--seconds N] [--seeds K]

PyVRP runs on one core, so it gets two runs at once and the better counts. One is told how many trucks `auto` takes
from each depot, and the other, in case that is too tight for it, has a tenth more and pays per truck.
"""

import argparse
import multiprocessing
import tempfile
from collections import Counter

import numpy as np

import hinterland
from tests.benchmarks import peer_pyvrp
from tests.benchmarks.measuring import example


def words(terms):
    return f"{terms['trucks']} | {terms['distance_km']:,.0f} | {terms['duration_min']:,}"


def compare(source, seconds, seed, pool):
    case = hinterland.load(source)
    ours = hinterland.solve("drayage", case, time_limit=seconds, seed=seed, workers=2)
    out = Counter(row["depot"] for row in ours.plan["routes"].rows() if row["stop"] == 1)
    told = np.array([out[depot] for depot in case["truck_depots"]["depot"]])
    runs = [(source, seconds, seed, told, False), (source, seconds, seed, np.ceil(1.1 * told).astype(int), True)]
    found = list(filter(None, pool.starmap(peer_pyvrp.solve, runs)))
    theirs = words(min(found, key=lambda pair: pair[0])[1]) if found else "no plan | | "
    print(f"| {len(case['jobs']):,} | {seed} | {words(ours.terms)} | {theirs} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--source", action="append", help="default: examples of 200 and 1,000 jobs")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    print("| Jobs | Seed | `auto`: trucks | km | min | PyVRP: trucks | km | min |\n|--:|--:|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder, multiprocessing.get_context("spawn").Pool(2) as pool:
        for source in arguments.source or [example(folder, "regular", scale, "drayage") for scale in (1, 5)]:
            for seed in range(arguments.seeds):
                compare(source, arguments.seconds, seed, pool)


if __name__ == "__main__":
    main()
