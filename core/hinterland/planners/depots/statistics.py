"""Whether one policy is really cheaper than another: Wilcoxon's signed-rank test, and what it says in plain words."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np

MEASURES = {"objective": "cost", "move_cost": "cost of moving"}
_MOST_FOR_EXACT = 50
_UNLIKELY = 0.05

Record = Mapping[str, Any]


def signed_ranks(differences: Iterable[float]) -> dict[str, Any]:
    """Zeros are dropped. The distribution is exact for few differences without ties, and else normal."""
    from scipy.stats import wilcoxon  # It takes a second to import.

    others = np.array([rounded for each in differences if (rounded := round(each, 6))])
    if not len(others):
        return {"n": 0, "w_plus": 0.0, "p_greater": 1.0, "p_two_sided": 1.0}
    is_exact = len(others) <= _MOST_FOR_EXACT and len(np.unique(np.abs(others))) == len(others)
    greater, either = (
        wilcoxon(others, alternative=side, method="exact" if is_exact else "approx", correction=False)
        for side in ("greater", "two-sided")
    )
    return {
        "n": len(others),
        "w_plus": float(greater.statistic),
        "p_greater": float(greater.pvalue),
        "p_two_sided": float(either.pvalue),
    }


def measured(run: Record, measure: str) -> float:
    return float(run["objective"] if measure == "objective" else run["terms"][measure])


def tests_of(runs: Sequence[Record]) -> list[dict[str, Any]]:
    """For every pair of methods under the same limits, over the instances that both have run."""
    tests = []
    for (wait_limit, queue_limit), by_method in _grouped(runs).items():
        for a, b in combinations(by_method, 2):
            both = [(run, by_method[b][key]) for key, run in by_method[a].items() if key in by_method[b]]
            for measure in MEASURES:
                about = {"a": a, "b": b, "wait_limit": wait_limit, "queue_limit": queue_limit, "measure": measure}
                means = {
                    f"mean_{side}": float(np.mean([measured(pair[n], measure) for pair in both] or 0))
                    for n, side in enumerate("ab")
                }
                tests.append(
                    about
                    | signed_ranks(measured(one, measure) - measured(other, measure) for one, other in both)
                    | means
                )
    return tests


def paired(runs: Sequence[Record], test: Record) -> list[tuple[float, float]]:
    """The values behind a test."""
    by_method = _grouped(runs)[test["wait_limit"], test["queue_limit"]]
    ones = by_method[test["a"]]
    others = by_method[test["b"]]
    return [
        (measured(ones[key], test["measure"]), measured(others[key], test["measure"])) for key in ones if key in others
    ]


def in_words(test: Record) -> str:
    what = MEASURES[test["measure"]]
    p = test["p_two_sided"]
    if not test["n"]:
        return f"{test['a']} and {test['b']} have the same {what} in every run."
    (low, lower), (high, higher) = sorted((test[f"mean_{side}"], test[side]) for side in "ab")
    found = f"On average the {what} is {(high - low) / (high or 1):.1%} lower with {lower} than with {higher}."
    ranks_agree = (test["p_greater"] < 0.5) == (higher == test["a"])
    if p < _UNLIKELY and ranks_agree:
        return f"{found} That is unlikely to be chance (p = {p:.2g})."
    if p < _UNLIKELY:
        return f"{found} But that comes from a few runs: mostly it is the other way round (p = {p:.2g})."
    return f"{found} That may well be chance (p = {p:.2g}){'; at least 6 runs are needed to tell' * (test['n'] < 6)}."


def _grouped(runs: Sequence[Record]) -> dict[tuple[Any, Any], dict[str, dict[object, Record]]]:
    groups = defaultdict[tuple[Any, Any], dict[str, dict[object, Record]]](dict)
    for run in runs:
        groups[run["wait_limit"], run["queue_limit"]].setdefault(run["method"], {})[
            run["source"], run["replication"]
        ] = run
    return groups
