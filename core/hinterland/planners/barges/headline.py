"""What a plan is worth, in the words of its perspective. A line earns no freight, so its profit is told as a cost."""

from hinterland.planners.barges.tables import PERSPECTIVE
from hinterland.planners.scores import PROVEN_BOUND, LeftToGain, Score
from hinterland.tables.report import Figure, Style

_COSTS = "charter", "fuel", "entry", "handling"
_COSTS_OF_A_LINE = *_COSTS, "trucking", "storage"


def worth(profit: float, span: str, *, is_line: bool) -> Figure:
    """`span` is the time in which the profit is made: "cycle" or "week"."""
    if is_line:
        return Figure(f"Cost a {span}", 0.0 - profit, Style.MONEY, strong=span == "cycle")
    return Figure(f"Profit a {span}", profit, Style.MONEY, strong=span == "cycle")


def headline(score: Score) -> list[Figure]:
    return [worth(score.objective, "cycle", is_line=_is_line(score))]


def breakdown(score: Score) -> list[Figure]:
    """The terms that the perspective has. They add up to the headline, so an operator's costs are below 0."""
    if not score.terms:
        return []
    if _is_line(score):
        return [Figure(name.capitalize(), score.terms[name], Style.MONEY) for name in _COSTS_OF_A_LINE]
    costs = [Figure(name.capitalize(), 0.0 - score.terms[name], Style.MONEY) for name in _COSTS]
    return [Figure("Revenue", score.terms["revenue"], Style.MONEY), *costs]


def left_to_gain(score: Score) -> LeftToGain:
    if score.bound is None:
        return LeftToGain.unknown(score)
    at_best = worth(score.bound, "cycle", is_line=_is_line(score))
    return LeftToGain.of(score, Figure(PROVEN_BOUND, at_best.value, Style.MONEY))


def _is_line(score: Score) -> bool:
    return bool(score.setting(PERSPECTIVE) == "line")
