"""The parts of a report that are the same for every planner."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from hinterland.planners.result import Result
from hinterland.planners.scores import BROKEN_RULES, LeftToGain, Score, number_in
from hinterland.tables.report import Figure, Series, Style


def money_terms(result: Result, labels: Mapping[str, str], total: str) -> list[Figure]:
    terms = [Figure(label, result.terms[name], Style.MONEY) for name, label in labels.items()]
    return [*terms, Figure(total, result.objective, Style.MONEY, strong=True)]


def against_best(result: Result, left: LeftToGain | None = None) -> list[Figure]:
    """The bound and what is left to gain. A planner that tells those in its own way gives them as `left`."""
    left = left or LeftToGain.of(Score.of(result))
    if left.bound is None:
        return [left.figure()]
    return [replace(left.bound, note=left.bound.note or "no plan that keeps the same locks is better"), left.figure()]


def about_plan(result: Result) -> list[Figure]:
    notes = [Figure("Note", None, note=result.details["note"])] if "note" in result.details else []
    return [
        *notes,
        Figure(BROKEN_RULES, float(len(result.violations)), Style.COUNT),
        Figure("Method", result.method, note=f"ran for {result.seconds:,.0f} s" if result.method else "checked only"),
    ]


def figure_series(rows: Sequence[Sequence[Figure]]) -> list[Series]:
    """A column of numbers for each label, with a line for each row of figures."""
    styles = {figure.label: figure.style for row in rows for figure in row}
    numbers = [{figure.label: number_in(figure) for figure in row} for row in rows]
    return [
        Series(label, np.array([row.get(label) for row in numbers], dtype=np.float64), style)
        for label, style in styles.items()
    ]
