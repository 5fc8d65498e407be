"""What a plan is worth and how much better one might be, as figures and in words.

The window, the terminal and the workbook all take these from here, so that they agree.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from hinterland.planners.result import Result
from hinterland.tables.report import Figure, Style
from hinterland.tables.schema import Column
from hinterland.tables.settings import read_values, stored_settings
from hinterland.tables.table import Tables

LEFT_TO_GAIN = "Left to gain"
PROVEN_BOUND = "Proven bound"
BROKEN_RULES = "Broken rules"

_PROVING_METHOD = "auto"
_STEPS_IN_A_WHOLE = 1000
"""A share is shown to a tenth of a percent."""
_NOISE_DECIMALS = 6
"""Further decimals of a difference, or of a share that is counted in such steps, are the rounding of floats."""

NumberWriter = Callable[[float, Style], str]
"""Writes a number in a style. The window has one that follows the user's locale."""


def in_english(value: float, style: Style) -> str:
    forms = {Style.COUNT: ",.0f", Style.DECIMAL: ",.1f", Style.MONEY: ",.2f", Style.SHARE: ".1%"}
    return format(value + 0.0, forms.get(style, ",g"))


@dataclass(frozen=True)
class Score:
    """The numbers of a plan without the plan, so that a stored run or a running solve can be told as a plan is."""

    objective: float
    terms: Mapping[str, float] = field(default_factory=dict)
    """A running solve reports few of them, or none."""
    tables: Tables = field(default_factory=dict)
    """The input, of which only the settings are sure to be there."""
    bound: float | None = None
    details: Mapping[str, Any] = field(default_factory=dict)
    is_optimal: bool = False
    breaks_rules: bool = False
    sought_bound: bool = False
    """Whether it comes from a solve of this input that would have proved a bound, given the time."""

    @classmethod
    def of(cls, result: Result) -> Self:
        """For a result that has a plan."""
        assert result.objective is not None
        return cls(
            result.objective,
            result.terms,
            result.tables,
            result.bound,
            result.details,
            is_optimal=result.status == "optimal",
            breaks_rules=bool(result.violations),
            sought_bound=result.method == _PROVING_METHOD and not result.is_outdated,
        )

    @classmethod
    def of_json(cls, run: Mapping[str, Any], tables: Tables) -> Self | None:
        """For a result as `--json` prints it and a project stores it. None if it has no plan."""
        if run["objective"] is None:
            return None
        return cls(
            run["objective"],
            run["terms"],
            tables,
            run["bound"],
            run,
            is_optimal=run["status"] == "optimal",
            breaks_rules=bool(run["violations"]),
            sought_bound=run["method"] == _PROVING_METHOD,
        )

    def setting(self, declared: Column) -> Any:
        """The value that a setting had for this plan."""
        return read_values([declared], stored_settings([declared], self.tables))[declared.name]


@dataclass(frozen=True)
class LeftToGain:
    """At most how much better than a plan any other can be, or the reason why that is not known."""

    amount: float | str
    """A share of the plan's own value, rounded upward; an amount; a number of `unit`; or words instead."""
    note: str
    style: Style = Style.SHARE
    unit: str = ""
    """The words after the number, such as "trucks" or "of km"."""
    bound: Figure | None = None
    """The proven limit to the strong figure of the headline, if it says anything."""
    is_known: bool = True

    @classmethod
    def of(cls, score: Score, bound: Figure | None = None) -> Self:
        """As a share of the objective, or as an amount where a share says nothing.

        `bound` is the score's bound as the planner tells it, if that is otherwise.
        """
        if score.bound is None or not math.isfinite(score.bound):
            return cls.unknown(score)
        bound = bound or Figure(PROVEN_BOUND, score.bound, Style.MONEY)
        if score.is_optimal:
            return cls.nothing(bound)
        if score.bound <= 0 < score.objective:  # That a cost is at least 0 was known before the solve.
            return cls.unknown(score)
        share = share_left(score.objective, score.bound)
        if share is None:
            amount = math.ceil(round(abs(score.bound - score.objective), _NOISE_DECIMALS))
            return cls(amount, "at most this amount, with the same locks", Style.COUNT, bound=bound)
        return cls(share, "at most this share of the plan's own value, with the same locks", bound=bound)

    @classmethod
    def nothing(cls, bound: Figure | None = None) -> Self:
        return cls("nothing", "proven: no plan that keeps the same locks is better", bound=bound)

    @classmethod
    def unknown(cls, score: Score) -> Self:
        if score.breaks_rules:
            words, why = "no bound", "a plan that breaks a rule is not held against one"
        elif score.sought_bound:
            words, why = "no bound yet; solve longer", "the solve ended before it had proved a bound that says anything"
        else:
            words, why = (
                "no bound; solve again",
                f"the method {_PROVING_METHOD} proves one, for the input that it solves",
            )
        return cls(words, why, is_known=False)

    def words(self, write: NumberWriter = in_english) -> str:
        """Such as "≤ 5.4%", "≤ 2 trucks" or "nothing"."""
        if isinstance(self.amount, str):
            return self.amount
        return f"≤ {write(self.amount, self.style)} {self.unit}".strip()

    def figure(self) -> Figure:
        """For a summary. A bare share stays a number, so that a spreadsheet can calculate with it."""
        value = self.amount if self.style is Style.SHARE and not self.unit else self.words()
        return Figure(LEFT_TO_GAIN, value, Style.TEXT if isinstance(value, str) else self.style, self.note, strong=True)


def share_left(value: float, bound: float) -> float | None:
    """The distance to the bound as a share of the value, rounded upward so that it still holds.

    None if that is the whole value or more, since such a share tells a planner nothing.
    """
    room = abs(bound - value)
    if room and room >= abs(value):
        return None
    steps = _STEPS_IN_A_WHOLE * room / abs(value) if room else 0
    return math.ceil(round(steps, _NOISE_DECIMALS) or steps) / _STEPS_IN_A_WHOLE


def number_in(figure: Figure | None) -> float | None:
    return float(figure.value) if figure and isinstance(figure.value, int | float) else None


def figure_words(figure: Figure, write: NumberWriter = in_english) -> str:
    """The value alone; empty if there is none."""
    if isinstance(figure.value, int | float):
        return write(figure.value, figure.style)
    return "" if figure.value is None else str(figure.value)


def headline_words(headline: Iterable[Figure], write: NumberWriter = in_english) -> str:
    """Such as "Profit 21,562" or "Jobs left 0, Trucks 20, km 3,412.5, Hours 161.0"."""
    return ", ".join(f"{figure.label} {figure_words(figure, write)}" for figure in headline)


def difference_words(before: Figure, after: Figure, write: NumberWriter = in_english) -> str:
    """With its sign. Empty if either has no number, or the difference is too small to show."""
    if not (isinstance(before.value, int | float) and isinstance(after.value, int | float)):
        return ""
    size = write(round(abs(after.value - before.value), _NOISE_DECIMALS), after.style)
    if size == write(0, after.style):
        return ""
    return f"+{size}" if after.value > before.value else f"-{size}"


def change_words(before: Iterable[Figure], after: Iterable[Figure], write: NumberWriter = in_english) -> str:
    """What differs between two headlines, such as "Profit +367" or "Trucks -1, km +12.0"."""
    earlier = {figure.label: figure for figure in before}
    both = [(earlier[figure.label], figure) for figure in after if figure.label in earlier]
    changes = [f"{new.label} {words}" for old, new in both if (words := difference_words(old, new, write))]
    return ", ".join(changes) or f"{', '.join(new.label for _, new in both if new.strong)} unchanged".strip()
