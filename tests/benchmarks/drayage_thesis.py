"""The experiments of Braekers (2012) on made-up days: python -m tests.benchmarks.drayage_thesis [EXPERIMENT]...

Every run stops at its iterations, so the figures do not depend on the machine. The thesis has 3 days per class, 50 runs
per day and 50,000 iterations; the defaults here are far smaller, and the options raise them.
"""

import argparse
from functools import cache
from itertools import product
from statistics import fmean

from scipy.stats import wilcoxon

import hinterland
from tests.benchmarks.front_indicators import coverage, epsilon, hypervolume, undominated
from tests.benchmarks.measuring import print_table
from tests.support import drayage_classes

AMPLE_WORK = 1e6
ANNEALERS = ("1-da", "2-da", "1-da-ts", "2-da-ts")
APPROACHES = ("sequential", "integrated")
FRONT_METHODS = ("im", "bi-da", "bi-da-star")
SWITCHES = {
    "All": {},
    "No annealing": {"threshold": 0},
    "No intra-route": {"without_operator": "intra-route"},
    "No relocate": {"without_operator": "relocate"},
    "No 2-opt*": {"without_operator": "2-opt-star"},
    "No exchange": {"without_operator": "exchange"},
}
REFERENCE_MARGIN = 1.01
"""The hypervolume's reference point is the worst of each objective, and 1% more."""


class Study:
    def __init__(self, arguments):
        self._arguments = arguments

    def days(self, classes):
        return list(product(self._arguments.classes or classes, range(self._arguments.days)))

    @cache  # noqa: B019 (There is one study, and experiments share its runs.)
    def solve(self, day, method, **settings):
        effort = {"iterations": self._arguments.iterations, "starts": self._arguments.starts}
        case = drayage_classes.make(*day)
        result = hinterland.solve("drayage", case, method=method, work_limit=AMPLE_WORK, settings=effort | settings)
        assert not result.violations and not result.terms["unserved_jobs"]
        return result


def means(results):
    trucks = fmean(result.terms["trucks"] for result in results)
    km = fmean(result.terms["distance_km"] for result in results)
    return f"{trucks:.2f}", f"{km:,.0f}"


def approaches(study):
    """Tables 5.4 to 5.6: the four annealers under both approaches, and Wilcoxon's signed-rank test."""
    days = study.days(drayage_classes.CLASSES)
    results = {
        (method, approach): [study.solve(day, method, approach=approach) for day in days]
        for method, approach in product(ANNEALERS, APPROACHES)
    }
    rows = [
        (f"`{method}`", *means(results[method, "sequential"]), *means(results[method, "integrated"]))
        for method in ANNEALERS
    ]
    print_table(("Method", "Sequential: trucks", "km", "Integrated: trucks", "km"), rows)

    pairs = [
        (sequential.terms, integrated.terms)
        for method in ANNEALERS
        for sequential, integrated in zip(results[method, "sequential"], results[method, "integrated"], strict=True)
    ]
    same_fleet = [(one, other) for one, other in pairs if one["trucks"] == other["trucks"]]
    rows = [
        ("Trucks", *signed_ranks(pairs, "trucks")),
        ("km", *signed_ranks(pairs, "distance_km")),
        ("km, at the same fleet", *signed_ranks(same_fleet, "distance_km")),
    ]
    print_table(("Measure", "Integrated is better", "equal", "worse", "p, one-sided"), rows)


def signed_ranks(pairs, term):
    gains = [sequential[term] - integrated[term] for sequential, integrated in pairs]
    better = sum(gain > 0 for gain in gains)
    worse = sum(gain < 0 for gain in gains)
    p = wilcoxon(gains, alternative="greater").pvalue if better + worse else 1.0
    return str(better), str(len(gains) - better - worse), str(worse), f"{p:.2g}"


def operators(study):
    """Table 5.8: phase 2 of `2-da-ts`, each time without one of its parts. Phase 1 is the same in all."""
    days = study.days((1, 4, 10, 11))  # Half of the classes with 100 jobs, each factor twice at each level.
    results = {
        name: [study.solve(day, "2-da-ts", approach="integrated", **switch) for day in days]
        for name, switch in SWITCHES.items()
    }
    usual_km = fmean(result.terms["distance_km"] for result in results["All"])
    rows = []
    for name, runs in results.items():
        more_km = fmean(result.terms["distance_km"] for result in runs) / usual_km - 1
        rows.append((name, *means(runs), f"{more_km:+.1%}"))
    print_table(("Phase 2", "Trucks", "km", "Against all"), rows)


def fronts(study):
    """Tables 6.1 and 6.2: the three front methods by hypervolume, epsilon and coverage."""
    days = study.days((1, 4, 10, 11))
    results = [{method: study.solve(day, method) for method in FRONT_METHODS} for day in days]
    scores = [front_scores({method: front_of(result) for method, result in of_day.items()}) for of_day in results]
    rows = []
    for method in FRONT_METHODS:
        volume, factor, *covered = (fmean(values) for values in zip(*(day[method] for day in scores), strict=True))
        shares = [
            "" if other == method else f"{share:.2f}" for other, share in zip(FRONT_METHODS, covered, strict=True)
        ]
        iterations = fmean(of_day[method].details["iterations"] for of_day in results)
        rows.append((f"`{method}`", f"{volume:.4f}", f"{factor:.4f}", *shares, f"{iterations:,.0f}"))
    covers = [f"Covers `{method}`" for method in FRONT_METHODS]
    print_table(("Method", "Hypervolume", "Epsilon", *covers, "Iterations"), rows)


def front_of(result):
    return [(terms["trucks"], terms["distance_km"]) for terms in result.details["front"]]


def front_scores(found):
    """Per method on one day: its hypervolume, its epsilon, and its coverage of each method."""
    points = [point for front in found.values() for point in front]
    ideal = tuple(min(values) for values in zip(*points, strict=True))
    reference = tuple(REFERENCE_MARGIN * max(values) for values in zip(*points, strict=True))
    return {
        method: (
            hypervolume(front, ideal, reference),
            epsilon(front, undominated(points)),
            *(coverage(front, other) for other in found.values()),
        )
        for method, front in found.items()
    }


def main():
    experiments = {experiment.__name__: experiment for experiment in (approaches, operators, fronts)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiment", nargs="*", help=f"{', '.join(experiments)}; default: all")
    parser.add_argument("--classes", type=int, nargs="+", choices=drayage_classes.CLASSES)
    parser.add_argument("--days", type=int, default=1, help="per class")
    parser.add_argument("--iterations", type=int, default=5000, help="per phase")
    parser.add_argument("--starts", type=int, default=100)
    arguments = parser.parse_args()
    if unknown := set(arguments.experiment) - set(experiments):
        parser.error(f"unknown experiment: {', '.join(sorted(unknown))}")
    study = Study(arguments)
    for name in arguments.experiment or experiments:
        experiments[name](study)


if __name__ == "__main__":
    main()
