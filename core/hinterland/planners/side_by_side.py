"""The figures of two plans next to each other."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from hinterland.planners.differences import DIFFERENCE
from hinterland.planners.planner import AnyPlanner
from hinterland.planners.result import Result
from hinterland.planners.scores import (
    BROKEN_RULES,
    LEFT_TO_GAIN,
    NumberWriter,
    Score,
    difference_words,
    figure_words,
    number_in,
)
from hinterland.tables.report import Figure, Listing, Series, Style, headed

_DECIMALS = 2


@dataclass(frozen=True)
class SideBySide:
    pairs: list[tuple[Figure, Figure]]
    """Both of a pair have the same label. One that a plan lacks has no value."""

    @classmethod
    def of(cls, one: list[Figure], other: list[Figure]) -> Self:
        """Of the figures that share a label on one side, the first counts. Broken rules, if any, come first."""
        a, b = ({figure.label: figure for figure in reversed(figures)} for figures in (one, other))
        blanks = {figure.label: replace(figure, value=None) for figure in (*one, *other)}
        pairs = [(a.get(label, blank), b.get(label, blank)) for label, blank in blanks.items()]
        return cls(sorted(pairs, key=lambda pair: not any(f.label == BROKEN_RULES and f.value for f in pair)))

    def in_words(self, write: NumberWriter, headings: tuple[str, str, str] = ("A", "B", DIFFERENCE)) -> Listing:
        """For the screen, where each line has a style of its own."""
        rows = [
            (a.label, figure_words(a, write), figure_words(b, write), difference_words(a, b, write))
            for a, b in self.pairs
        ]
        listing = Listing.of("Figures", headed(Style.TEXT, "Figure", *headings), rows)
        labels, *values = listing.series
        return Listing(listing.title, [labels, *(replace(series, style=Style.PLAIN) for series in values)])

    def in_numbers(self) -> Listing:
        """For a workbook. Shares are in percent."""
        columns = zip(*(_row_of_numbers(*pair) for pair in self.pairs), strict=True)
        headings = "Figure", "A", "B", DIFFERENCE
        series = (Series(h, np.array(c, dtype=object), Style.PLAIN) for h, c in zip(headings, columns, strict=True))
        return Listing("Figures", list(series))


def figures_to_compare(planner: AnyPlanner, plan: Any, result: Result, left_to_gain: str = "") -> list[Figure]:
    """The headline, these words for what is left to gain, and then all numbers of the summary."""
    left = [Figure(LEFT_TO_GAIN, left_to_gain)] if left_to_gain else []
    numbers = (figure for figure in planner.summary(plan, result).figures if number_in(figure) is not None)
    return [*planner.headline(Score.of(result)), *left, *numbers]


def _row_of_numbers(one: Figure, other: Figure) -> tuple[str | float, ...]:
    is_share = one.style is Style.SHARE
    scale = 100 if is_share else 1
    a, b = number_in(one), number_in(other)
    difference = "" if a is None or b is None else round(scale * (b - a), _DECIMALS)
    values = (figure_words(f) if n is None else round(scale * n, _DECIMALS) for f, n in ((one, a), (other, b)))
    return f"{one.label} (%)" if is_share else one.label, *values, difference
