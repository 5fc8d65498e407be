"""Keeps a text from being run as a formula, or taken for an error cell, when Excel opens a CSV file."""

import re

from hinterland.tables.parsing import Broken

_ERROR = r"#(?:N/A|NV|N/B|[A-ZÀ-Ü]+(?:/0)?[!?])"
_RISKY = re.compile(rf"'*(?:[=+\-@\t\r]|{_ERROR}\Z)")
_ERROR_CELL = re.compile(_ERROR)


def guarded(text: str) -> str:
    return f"'{text}" if _RISKY.match(text) else text


def unguarded(text: str) -> str | Broken:
    if text.startswith("'") and _RISKY.match(text):
        return text[1:]
    return Broken(text) if _ERROR_CELL.fullmatch(text) else text
