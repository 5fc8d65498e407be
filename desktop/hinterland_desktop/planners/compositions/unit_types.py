"""Shipment types on screen: what their codes mean, and the colour with which each is drawn."""

from collections.abc import Iterable

from PySide6.QtGui import QColor

from hinterland.exchange.guessing.trade_codes import UNIT_TYPES
from hinterland_desktop.theme import theme

_PALEST = 0.85
"""The share of white in the last round of colours."""


def meaning(code: str) -> str:
    """Empty for a type of the user's own."""
    return UNIT_TYPES[code].about if code in UNIT_TYPES else ""


def with_meaning(code: str) -> str:
    return f"{code} ({meaning(code)})" if meaning(code) else code


def key_to(codes: Iterable[str]) -> str:
    """A line that explains those of these codes that the catalogue knows, or all of its codes if there are none."""
    used = set(codes) - {""} or set(UNIT_TYPES)
    return " · ".join(
        f"{code}: {meaning(code)}".replace(" ", "\N{NO-BREAK SPACE}") for code in UNIT_TYPES if code in used
    )


def unit_colours(count: int) -> list[str]:
    """So many different colours, and none grey: the theme's hues, and then the same ones paler with each round."""
    series = theme.colours.series
    hues = [QColor(hue) for hue in series if hue != series.grey]
    rounds = -(-count // len(hues))
    colours = []
    for number in range(count):
        round_number, hue = divmod(number, len(hues))
        white = _PALEST * round_number / max(1, rounds - 0.5)
        red, green, blue = (white + (1 - white) * part for part in hues[hue].getRgbF()[:3])  # type: ignore[index]
        colours.append(QColor.fromRgbF(red, green, blue).name())
    return colours
