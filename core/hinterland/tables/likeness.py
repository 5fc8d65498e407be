"""Whether two names are probably two spellings of one."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

_LETTERS_PER_SLIP = 4
_MOST_SLIPS = 2
_REMEMBERED_NAMES = 50_000


class Spellings:
    """Known names, among which to find the one that was probably meant.

    Numbers, short codes and short words tell things apart on purpose. So Customer 01 is not near
    Customer 02, nor C20 near T20, nor Hub A near Hub B.
    """

    def __init__(self, names: Iterable[str]) -> None:
        self._by_look: dict[str, str] = {}
        self._by_numbers: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        self._by_look.setdefault(_look(name), name)
        self._by_numbers[_numbers(name)].append(name)

    def lookalike(self, name: str) -> str | None:
        """The known name that differs at most in case, spacing, accents, or the letter O for a zero."""
        return self._by_look.get(_look(name))

    def nearest(self, name: str) -> str | None:
        """A lookalike, or else the known name that is the fewest slips of the finger away."""
        if lookalike := self.lookalike(name):
            return lookalike
        candidates = self._by_numbers.get(_numbers(name), [])
        close = process.extract(name, candidates, scorer=OSA.distance, processor=_look, score_cutoff=_MOST_SLIPS)
        return next((other for other, _, _ in close if _is_slip(name, other)), None)


def _words(name: str) -> list[str]:
    """In lower case and without accents. A number is a word of its own."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return re.findall(r"\d+|[^\W\d_]+", "".join(letter for letter in letters if not unicodedata.combining(letter)))


def _numbers(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+", name))


@lru_cache(maxsize=_REMEMBERED_NAMES)
def _look(name: str) -> str:
    """A space is kept only between two numbers, where it tells track 1-12 from track 11-2."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(_words(name))).replace("o", "0")


def _is_slip(name: str, other: str) -> bool:
    """Only the words that differ count, so that a long common word does not make North a slip for South."""
    words = _words(name)
    other_words = _words(other)
    rest = "".join(word for word in words if word not in other_words)
    other_rest = "".join(word for word in other_words if word not in words)
    slips = OSA.distance(rest, other_rest)
    is_transposition = slips == 1 and sorted(rest) == sorted(other_rest)
    return is_transposition or slips <= max(len(rest), len(other_rest)) // _LETTERS_PER_SLIP
