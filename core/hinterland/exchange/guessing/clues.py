"""How well a heading, or a sheet's name, says what we are looking for.

Clues are written in the vocabulary's meanings, as in "gross | ~weight | ?cargo". A bar parts the alternatives, and an
alternative needs all of its meanings. One marked ~ is a second choice, and one marked ? is only a hint.
"""

from collections.abc import Sequence, Set
from dataclasses import dataclass
from functools import cache

from hinterland.exchange.guessing.vocabulary import Word

SURE = 0.7
"""A score from which a guess is taken."""
DOUBTFUL = 0.45
"""A score from which a guess is worth a question."""

_STRENGTHS = {"~": 0.85, "?": 0.58}
_PER_FURTHER_MEANING = 0.03
"""So that "max weight" is a limit before it is a weight."""
_MISSPELT = 0.9
_UNKNOWN_WORD = 0.8
_OTHER_MEANING = 0.6
_UNRELATED_WORD = 0.25
"""What is left of a score for each such word."""


@dataclass(frozen=True)
class Clue:
    meanings: frozenset[str]
    strength: float


@cache
def clues_in(text: str) -> tuple[Clue, ...]:
    alternatives = filter(None, (part.strip() for part in text.split("|")))
    return tuple(Clue(frozenset(part.lstrip("~?").split()), _STRENGTHS.get(part[0], 1.0)) for part in alternatives)


def meanings_in(clues: str) -> set[str]:
    return {meaning for clue in clues_in(clues) for meaning in clue.meanings}


def score(words: Sequence[Word], clues: str, beside: Set[str]) -> float:
    """About 1 for a heading that says it and nothing else. The meanings in `beside` do no harm."""
    return max((_score(words, clue, beside) for clue in clues_in(clues)), default=0.0)


def _score(words: Sequence[Word], clue: Clue, beside: Set[str]) -> float:
    if not all(any(meaning in word.meanings for word in words) for meaning in clue.meanings):
        return 0.0
    value = clue.strength + _PER_FURTHER_MEANING * (len(clue.meanings) - 1)
    for word in words:
        if word.meanings & clue.meanings:
            value *= 1.0 if word.is_exact else _MISSPELT
        elif not word.meanings:
            value *= _UNKNOWN_WORD
        elif not word.meanings & beside and "filler" not in word.meanings:
            value *= _UNRELATED_WORD if "unrelated" in word.meanings else _OTHER_MEANING
    return value
