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
_CURRENCY = re.compile(r"^[€$£]\s*|\s*[€$£]$")


def read_number(text: str, decimal_mark: str) -> float | None:
    """The number that `text` means, or None. Thousands must come in groups of three."""
    bare = _CURRENCY.sub("", text.replace("−", "-"))
    percent = bare.endswith("%")
    match = _PATTERNS[decimal_mark].fullmatch(bare[:-1].rstrip() if percent else bare)
    if not match or not (match["whole"] or match["part"]):
        return None
    whole = match["whole"].replace(match["by"], "") if match["by"] else match["whole"]
    number = float(f"{match['sign']}{whole}.{match['part'] or 0}{match['power'] or ''}")
    if not math.isfinite(number):
        return None
    return (float(f"{number / 100:.15g}") if percent else number) + 0.0  # Adding 0.0 turns -0.0 into 0.0.
