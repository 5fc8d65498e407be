"""Whether one policy is really cheaper than another: Wilcoxon's signed-rank test, and what it says in plain words."""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from statistics import fmean
from typing import NamedTuple, NotRequired, TypedDict

import numpy as np

MEASURES = {"objective": "cost", "move_cost": "cost of moving"}
"""What is compared, and the words for it."""
_DECIMALS = 6
"""A smaller difference between two costs comes from rounding."""
_MOST_FOR_EXACT = 50
"""Beyond so many differences the normal distribution is close enough."""
_SIGNIFICANCE = 0.05
_FEWEST_TO_TELL = 6
"""With fewer differences, not even all of them going one way is significant."""


class StudyRun(TypedDict):
    """One method on one instance under one pair of limits. The keys are those of the JSON output."""

    source: str
    replication: int
    method: str
    wait_limit: int | None
    queue_limit: int | None
    objective: float
    terms: dict[str, float]
    note: NotRequired[str]
    """What really ran, if the run had anything to tell."""


class SignedRanks(TypedDict):
    n: int
    """The differences that are not 0."""
    w_plus: float
    """The sum of the ranks of those above 0."""
    p_greater: float
    p_two_sided: float


class Comparison(SignedRanks):
    """The test of method `a` less method `b`, in one of MEASURES and under one pair of limits."""

    a: str
    b: str
    wait_limit: int | None
    queue_limit: int | None
    measure: str
    mean_a: float
    mean_b: float


class Pair(NamedTuple):
    """The measure of two methods on the same instance."""

    a: float
    b: float


def signed_ranks(differences: Iterable[float]) -> SignedRanks:
    """Zeros are dropped. The distribution is exact for few differences without ties, and else normal."""
    from scipy.stats import wilcoxon  # It takes a second to import.

    rounded = np.round(list(differences), _DECIMALS)
    nonzero = rounded[rounded != 0]
    if not len(nonzero):
        return SignedRanks(n=0, w_plus=0.0, p_greater=1.0, p_two_sided=1.0)
    has_ties = len(np.unique(np.abs(nonzero))) < len(nonzero)
    method = "approx" if has_ties or len(nonzero) > _MOST_FOR_EXACT else "exact"
    greater = wilcoxon(nonzero, alternative="greater", method=method, correction=False)
    two_sided = wilcoxon(nonzero, alternative="two-sided", method=method, correction=False)
    return SignedRanks(
        n=len(nonzero),
        w_plus=float(greater.statistic),
        p_greater=float(greater.pvalue),
        p_two_sided=float(two_sided.pvalue),
    )


def comparisons(runs: Sequence[StudyRun]) -> list[Comparison]:
    """For every pair of methods under the same limits, over the instances that both have run."""
    by_limits: dict[tuple[int | None, int | None], list[StudyRun]] = {}
    for run in runs:
        by_limits.setdefault((run["wait_limit"], run["queue_limit"]), []).append(run)

    found: list[Comparison] = []
    for (wait_limit, queue_limit), alike in by_limits.items():
        methods = dict.fromkeys(run["method"] for run in alike)
        for a, b in combinations(methods, 2):
            for measure in MEASURES:
                pairs = _pairs(alike, a, b, measure)
                comparison: Comparison = {
                    "a": a,
                    "b": b,
                    "wait_limit": wait_limit,
                    "queue_limit": queue_limit,
                    "measure": measure,
                    **signed_ranks(pair.a - pair.b for pair in pairs),
                    "mean_a": fmean(pair.a for pair in pairs) if pairs else 0.0,
                    "mean_b": fmean(pair.b for pair in pairs) if pairs else 0.0,
                }
                found.append(comparison)
    return found


def pairs_behind(test: Comparison, runs: Sequence[StudyRun]) -> list[Pair]:
    """The values that a comparison was made from."""
    limits = test["wait_limit"], test["queue_limit"]
    alike = [run for run in runs if (run["wait_limit"], run["queue_limit"]) == limits]
    return _pairs(alike, test["a"], test["b"], test["measure"])


def in_words(test: Comparison, name_of: Callable[[str], str] = str) -> str:
    """`name_of` gives what the reader calls a method. On the command line, that is its name."""
    what = MEASURES[test["measure"]]
    a = name_of(test["a"])
    b = name_of(test["b"])
    if not test["n"]:
        return f"{a} and {b} have the same {what} in every run."
    (low, cheaper), (high, dearer) = sorted([(test["mean_a"], a), (test["mean_b"], b)])
    saving = (high - low) / high if high else 0.0
    finding = f"On average the {what} is {saving:.1%} lower with {cheaper} than with {dearer}."

    p = test["p_two_sided"]
    if p >= _SIGNIFICANCE:
        hint = f"; at least {_FEWEST_TO_TELL} runs are needed to tell" if test["n"] < _FEWEST_TO_TELL else ""
        return f"{finding} That may well be chance (p = {p:.2g}){hint}."
    dearer_by_rank = a if test["p_greater"] < 0.5 else b
    if dearer_by_rank == dearer:
        return f"{finding} That is unlikely to be chance (p = {p:.2g})."
    return f"{finding} But that comes from a few runs: mostly it is the other way round (p = {p:.2g})."


def _pairs(runs: Sequence[StudyRun], a: str, b: str, measure: str) -> list[Pair]:
    """The runs must all have the same limits."""

    def by_instance(method: str) -> dict[tuple[str, int], float]:
        return {(run["source"], run["replication"]): _measured(run, measure) for run in runs if run["method"] == method}

    of_b = by_instance(b)
    return [Pair(value, of_b[instance]) for instance, value in by_instance(a).items() if instance in of_b]


def _measured(run: StudyRun, measure: str) -> float:
    return float(run["objective"] if measure == "objective" else run["terms"][measure])
