"""Keeps a text from being run as a formula, or taken for an error cell, when Excel opens a CSV file."""

import re

from hinterland.tables.parsing import Broken

_ERROR = r"#(?:N/A|NV|N/B|[A-ZÀ-Ü]+(?:/0)?[!?])"
_RISKY = re.compile(rf"'*(?:[=+\-@\t\r]|{_ERROR}\Z)")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]+|%)?")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
"""How other systems keep the zeros of 007 from Excel."""
GUARDED_STARTS = "'#="
"""Only a text that starts with one of these is changed by `unguarded`."""
_ERROR_CELL = re.compile(_ERROR)


def guarded(text: str) -> str:
    is_risky = _RISKY.match(text) and not _NEGATIVE_NUMBER.fullmatch(text)
    return f"'{text}" if is_risky else text


def unguarded(text: str) -> str | Broken:
    if text.startswith("'") and _RISKY.match(text):
        return text[1:]
    if formula := _TEXT_FORMULA.fullmatch(text):
        return formula[1]
    return Broken(text) if _ERROR_CELL.fullmatch(text) else text
