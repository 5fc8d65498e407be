"""The trade's words in five languages, and splitting a heading into them."""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_config_path
from rapidfuzz import fuzz, process

from hinterland.errors import did_you_mean, quote
from hinterland.files import FileProblem, explained
from hinterland_resources import FOLDER

_TOKEN = re.compile(r"[a-z]+|[0-9]+|[#€$£]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_UNMARKED_LETTERS = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "œ": "oe", "æ": "ae"})
_UMLAUT_SPELT_OUT = re.compile(r"(?<=[aou])e")
_ENDINGS = ("", "s", "n", "e", "en", "es", "er")
"""Of a plural, and what joins the parts of a German or Dutch compound."""
_LONGEST_PHRASE = 4
_LONGEST_WORD = 40
_SHORTEST_PART = 3
_SHORTEST_TELLING_WORD = 5
"""A shorter word is too easily found by chance inside, or one letter away from, another."""
_MISSPELT_LIKENESS = 85
_ENGLISH = "en"
_ALL_LANGUAGES = "all"


@dataclass(frozen=True)
class Word:
    meanings: frozenset[str]
    """Empty for a word that the vocabulary lacks."""
    is_exact: bool = True
    languages: frozenset[str] = frozenset()


UNKNOWN = Word(frozenset())


class _Entry(NamedTuple):
    """One line of a vocabulary file."""

    section: str
    meaning: str
    language: str
    spellings: str


def tokens(text: str) -> list[str]:
    """The words and numbers in a text, in lower case and without accents."""
    decomposed = unicodedata.normalize("NFKD", text.replace("º", " ").casefold().translate(_UNMARKED_LETTERS))
    return _TOKEN.findall("".join(letter for letter in decomposed if not unicodedata.combining(letter)))


def bare(text: str) -> str:
    """A text with only what tells it from others: no case, accents, spaces or punctuation."""
    return "".join(tokens(text))


class Vocabulary:
    def __init__(self, entries: Iterable[_Entry]) -> None:
        self._words: dict[str, Word] = {}
        self._values: dict[str, set[str]] = {}
        self._by_language: dict[str, dict[str, str]] = {}
        """All three are by bare spelling; the last holds the values again, by language."""
        for section, meaning, language, spellings in entries:
            for spelling in filter(None, map(bare, spellings.split(","))):
                if section == "values":
                    self._values.setdefault(spelling, set()).add(meaning)
                    self._by_language.setdefault(language, {})[spelling] = meaning
                else:
                    word = self._words.get(spelling, UNKNOWN)
                    self._words[spelling] = Word(word.meanings | {meaning}, languages=word.languages | {language})
        self._headings: dict[str, tuple[Word, ...]] = {}
        self.meanings = {meaning for word in self._words.values() for meaning in word.meanings}

    def words_in(self, heading: str) -> tuple[Word, ...]:
        if heading not in self._headings:
            self._headings[heading] = tuple(self._read(tokens(_CAMEL_HUMP.sub(" ", heading))))
        return self._headings[heading]

    def value_among(self, text: str, choices: Iterable[str]) -> str | None:
        """The one of our values that a cell's text stands for."""
        words = tokens(text)
        spellings = ["".join(words), "".join(reversed(words)), _UMLAUT_SPELT_OUT.sub("", "".join(words))]
        meanings = next((self._values[spelling] for spelling in spellings if spelling in self._values), None)
        if meanings is None:  # Perhaps each of its words means the same.
            meanings = set.intersection(*(self._values.get(word, set()) for word in words or [""]))
        return next((choice for choice in choices if choice in meanings or bare(choice) == spellings[0]), None)

    def values_by_language(self, choices: Collection[str]) -> list[dict[str, str]]:
        """For each language, its spellings of these values."""
        languages = self._by_language.values()
        found = ({spelling: value for spelling, value in one.items() if value in choices} for one in languages)
        return list(filter(None, found))

    def is_continental(self, headings: Iterable[str]) -> bool:
        """Whether clearly more of their words are German, Dutch, French or Italian than English."""
        languages = [word.languages for heading in headings for word in self.words_in(heading) if word.is_exact]
        english = sum(spoken == {_ENGLISH} for spoken in languages)
        others = sum(bool(spoken) and spoken.isdisjoint({_ENGLISH, _ALL_LANGUAGES}) for spoken in languages)
        return others > 2 * english + 1

    def _read(self, rest: list[str]) -> Iterator[Word]:
        """The longest phrase comes first, so that "number of" is a count and not an id."""
        while rest:
            lengths = range(min(_LONGEST_PHRASE, len(rest)), 1, -1)
            length = next((length for length in lengths if "".join(rest[:length]) in self._words), 1)
            token = "".join(rest[:length])
            rest = rest[length:]
            is_noise = token.isdecimal() or (len(token) == 1 and token not in self._words)
            if not is_noise:
                yield from self._understand(token[:_LONGEST_WORD])

    def _understand(self, token: str) -> list[Word]:
        if token in self._words:
            return [self._words[token]]
        return (
            self._compound(token)
            or self._compound(_UMLAUT_SPELT_OUT.sub("", token))
            or self._misspelt(token)
            or self._abbreviated(token)
            or self._partly_known(token)
        )

    def _compound(self, token: str) -> list[Word]:
        """Its parts, if all of them are known."""
        for length in range(len(token), _SHORTEST_PART - 1, -1):
            if (first := self._words.get(token[:length])) is None:
                continue
            rest = token[length:]
            if rest in _ENDINGS:
                return [first]
            if rest in ("nr", "id", "no"):
                return [first, self._words[rest]]
            for ending in _ENDINGS:
                if rest.startswith(ending) and (others := self._compound(rest.removeprefix(ending))):
                    return [first, *others]
        return []

    def _misspelt(self, token: str) -> list[Word]:
        if len(token) < _SHORTEST_TELLING_WORD:
            return []
        nearest = process.extractOne(token, self._words.keys(), scorer=fuzz.ratio, score_cutoff=_MISSPELT_LIKENESS)
        return [Word(self._words[nearest[0]].meanings, is_exact=False)] if nearest else []

    def _abbreviated(self, token: str) -> list[Word]:
        """What all the words that start so have in common."""
        meanings = [word.meanings for spelling, word in self._words.items() if spelling.startswith(token)]
        if len(token) < _SHORTEST_PART or not meanings or not (common := frozenset.intersection(*meanings)):
            return []
        return [Word(common, is_exact=False)]

    def _partly_known(self, token: str) -> list[Word]:
        """A compound's last part says what it is, so that is looked for first."""
        for length in range(len(token) - _SHORTEST_PART, _SHORTEST_TELLING_WORD - 1, -1):
            if known := self._compound(token[-length:]) or self._compound(token[:length]):
                return [*known, UNKNOWN]
        return [UNKNOWN]


def own_vocabulary_path() -> Path:
    return user_config_path("Hinterland", appauthor=False) / "vocabulary.toml"


@cache
def vocabulary() -> Vocabulary:
    """Ours, with the user's additions."""
    ours = list(_entries(FOLDER / "vocabulary.toml"))
    path = own_vocabulary_path()
    theirs = list(_entries(path)) if path.is_file() else []
    for entry in theirs:
        known = {other.meaning for other in ours if other.section == entry.section}
        if entry.meaning not in known:
            hint = did_you_mean(entry.meaning, known)
            raise FileProblem(f"{path}: [{entry.section}] has no meaning called {quote(entry.meaning)}{hint}.")
    return Vocabulary([*ours, *theirs])


def _entries(path: Path) -> Iterator[_Entry]:
    try:
        with explained("read", path):
            contents = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        for section, meanings in contents.items():
            for meaning, given in meanings.items():
                for language, spellings in (given if isinstance(given, dict) else {_ALL_LANGUAGES: given}).items():
                    listed = spellings if isinstance(spellings, str) else ",".join(spellings)
                    yield _Entry(section, meaning, language, listed)
    except (ValueError, AttributeError, TypeError) as error:
        expected = 'expected [words] or [values], and under it lines such as gross.de = "brutto, bto"'
        raise FileProblem(f"{path} cannot be read ({error}); {expected}.") from error
