"""Numbers as people write them, under a given decimal mark."""

import math
import re

DECIMAL_MARKS = (".", ",")

_SPACERS = " \u00a0\u202f\u2009'’"


def _pattern(mark: str, grouper: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<by>[{grouper}{_SPACERS}])\d{{3}}(?:(?P=by)\d{{3}})*"
    whole = rf"(?P<whole>\d*|{grouped})"
    return re.compile(rf"(?P<sign>[-+]?){whole}(?:[{mark}](?P<part>\d*))?(?P<power>[eE][-+]?\d+)?", re.ASCII)


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_CURRENCY_SIGNS = {"€": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP", "$": "USD", "fr": "CHF", "sfr": "CHF"}
_CURRENCY_CODES = ("EUR", "CHF", "GBP", "USD", "PLN", "CZK", "HUF", "SEK", "DKK", "NOK", "RON")
_CURRENCIES = _CURRENCY_SIGNS | {code.lower(): code for code in _CURRENCY_CODES}
_LABEL = r"[€$£%']|[^\W\d_]{1,20}\.?"
_LABELLED = re.compile(
    rf"(?P<sign>[-+]?)(?P<before>{_LABEL})?\s*(?P<figure>[-+.,0-9].{{0,400}}?)(?:[.,][-–—]{{1,2}})?\s*(?P<after>{_LABEL})?"
)


def read_number(text: str, decimal_mark: str) -> float | None:
    """The number that `text` means, or None. Thousands must come in groups of three."""
    match = _PATTERNS[decimal_mark].fullmatch(text.replace("−", "-"))
    if not match or not (match["whole"] or match["part"]):
        return None
    whole = match["whole"].replace(match["by"], "") if match["by"] else match["whole"]
    number = float(f"{match['sign']}{whole}.{match['part'] or 0}{match['power'] or ''}")
    return number + 0.0 if math.isfinite(number) else None  # Adding 0.0 turns -0.0 into 0.0.


def split_label(text: str) -> tuple[str, str]:
    """The figure, and the unit or currency beside it: "24 t" gives 24 and t, and "CHF 198.-" gives 198 and CHF."""
    match = _LABELLED.fullmatch(text.replace("−", "-"))
    if not match or (match["before"] and (match["after"] or not currency_named(match["before"]))):
        return text, ""
    return match["sign"] + match["figure"], match["before"] or match["after"] or ""


def currency_named(label: str) -> str | None:
    """The ISO code of the currency that is written like this."""
    return _CURRENCIES.get(label.lower().rstrip("."))
