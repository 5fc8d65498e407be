"""From bytes to text. A file that is not Unicode does not say its code page, so that is a guess, and is told as one."""

import codecs
import re
from dataclasses import dataclass

from hinterland.files import FileProblem
from hinterland_resources.places import places

CODE_PAGES = {
    "cp1252": "Western Europe",
    "cp1250": "Central Europe",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp850": "DOS",
    "mac_roman": "Macintosh",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,30}[\x80-\xff][A-Za-z\x80-\xff]{0,30}")
_MOST_WORDS = 300


@dataclass(frozen=True)
class Decoded:
    text: str
    guessed_encoding: str | None = None
    sample: str = ""


def decode(content: bytes, source: str, encoding: str | None = None) -> Decoded:
    """`encoding` is for a file that is not Unicode; Unicode shows by itself."""
    unicode = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None) or _bare_utf_16(content)
    try:
        return Decoded(_checked(content.decode(unicode or "utf-8"), source))
    except UnicodeDecodeError as error:
        if unicode or (encoding is None and _is_mostly_utf_8(content)):
            raise _undecodable(content, error, source) from error
    words = list(
        dict.fromkeys(match[0] for _, match in zip(range(100_000), _FOREIGN_WORD.finditer(content), strict=False))
    )
    telling = [word for word in words if len(word) > 1]  # A lone sign, such as €, is a letter in some code page.
    chosen = encoding or _likeliest(telling[:_MOST_WORDS])
    try:
        text = _checked(content.decode(chosen), source)
    except UnicodeDecodeError as error:
        raise _undecodable(content, error, source) from error
    except (LookupError, UnicodeError) as error:
        raise FileProblem(f"There is no encoding {chosen}; choose from {', '.join(CODE_PAGES)}.") from error
    return Decoded(text) if encoding else Decoded(text, chosen, words[0].decode(chosen))


def _bare_utf_16(content: bytes) -> str | None:
    """Without a mark, it shows by the zero beside every Latin letter."""
    even = content[0:400:2]
    odd = content[1:400:2]
    if 2 * odd.count(0) > len(odd) > 0:
        return "utf-16-le"
    return "utf-16-be" if 2 * even.count(0) > len(even) > 0 else None


def _is_mostly_utf_8(content: bytes) -> bool:
    """Then it has been pieced together from two encodings, and any code page would spoil the other part."""
    text = content.decode("utf-8", "ignore")
    return len(text) - len(text.encode("ascii", "ignore")) >= len(content) - len(text.encode())


def _likeliest(words: list[bytes]) -> str:
    """The code page that spells the most towns, then the least garbled one, then the commonest."""
    from charset_normalizer.md import mess_ratio  # Slow to import, and seldom needed.

    towns = {
        word for place in places() if not place.name.isascii() for word in re.findall(r"\w+", place.name.casefold())
    }

    def merit(encoding: str) -> tuple[bool, int, int, bool]:
        spelt = [word.decode(encoding, "replace") for word in words]
        are_words = sum(word.isalpha() and (word[1:].islower() or word.isupper()) for word in spelt)
        is_tidy = mess_ratio(" ".join(spelt * 8), 1.0) < 0.2
        return (
            "\ufffd" not in "".join(spelt),
            sum(word.casefold() in towns for word in spelt),
            are_words if is_tidy else 0,
            is_tidy,
        )

    return max(CODE_PAGES, key=merit)


def _checked(text: str, source: str) -> str:
    if "\0" in text:
        raise FileProblem(f"{source} is not a text file. Save it as CSV or as a workbook.")
    return text


def _undecodable(content: bytes, error: UnicodeDecodeError, source: str) -> FileProblem:
    line = content.count(b"\n", 0, error.start) + 1
    return FileProblem(
        f"{source}, line {line}: this is not {error.encoding}, as the rest is. Save the file again as UTF-8."
    )
