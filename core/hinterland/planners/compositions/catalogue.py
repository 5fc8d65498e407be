"""Common wagon classes with indicative loading schemes, to start a fleet from."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

from hinterland.tables.schema import Value
from hinterland_resources import FOLDER

Slot = tuple[str, float]
"""The shipment types that a position takes, and its weight limit."""

INDICATIVE = "indicative, from the catalogue"
"""Why a value from here is marked as assumed."""

_LIMIT_STEP_KG = 500
_LEAST_LIMIT_KG = 4000
"""A position with a lower limit would take hardly any empty unit."""
_POSITIONS_PER_PLATFORM = 2
_UNEVEN_LOSS = 0.15
"""The payload lost per kg that one position is allowed above an even share."""


@dataclass(frozen=True)
class WagonClass:
    name: str
    about: str
    length_m: float
    tare_kg: float
    cost_per_day: float
    platforms: int
    platform_payload_kg: float
    layouts: list[list[str]]

    @property
    def letters(self) -> str:
        """Its UIC letters."""
        return self.name.partition(" ")[0]

    @property
    def model(self) -> str:
        """What follows them, in lower case: its loading length in feet, or the name of its design."""
        return self.name.partition(" ")[2].lower()

    @property
    def scheme(self) -> str:
        return f"{self.name} (indicative)"

    def scheme_rows(self, scheme: str, steps: int = 1) -> list[dict[str, Value]]:
        """Rows for `loading_schemes`. More `steps` allow finer trade-offs between neighbours' weights."""
        loadings = list(dict.fromkeys(load for layout in self.layouts for load in self._loadings(layout, steps)))
        return [
            {
                "scheme": scheme,
                "combination": f"LC{number}",
                "position": _POSITIONS_PER_PLATFORM * platform + place + 1,
                "shipment_types": types,
                "max_weight_kg": limit_kg,
            }
            for number, combination in enumerate(product(loadings, repeat=self.platforms), start=1)
            for platform, slots in enumerate(combination)
            for place, (types, limit_kg) in enumerate(slots)
        ]

    def _loadings(self, layout: list[str], steps: int) -> Iterator[tuple[Slot, ...]]:
        """The payload shared evenly, and then with one position after another allowed more."""
        sizes = [_contents()["sizes"][size] for size in layout]
        even_kg = self.platform_payload_kg / len(sizes)
        for favoured, step in product(range(len(sizes)), range(steps + 1 if len(sizes) > 1 else 1)):
            extra_kg = max(0.0, sizes[favoured]["max_weight_kg"] - even_kg) * step / steps
            others_kg = even_kg - extra_kg * (1 + _UNEVEN_LOSS) / max(1, len(sizes) - 1)
            limits_kg = [even_kg + extra_kg if place == favoured else others_kg for place in range(len(sizes))]
            if min(limits_kg) >= _LEAST_LIMIT_KG:
                yield tuple(
                    (size["types"], min(size["max_weight_kg"], limit_kg // _LIMIT_STEP_KG * _LIMIT_STEP_KG))
                    for size, limit_kg in zip(sizes, limits_kg, strict=True)
                )


def wagon_classes() -> list[WagonClass]:
    return [WagonClass(**entry) for entry in _contents()["classes"]]


@cache
def _contents() -> dict[str, Any]:
    return tomllib.loads((FOLDER / "wagon_classes.toml").read_text(encoding="utf-8"))
