"""Which unit a column of numbers is in: by its heading, or else by the size of its values."""

from dataclasses import dataclass

import numpy as np

from hinterland.exchange.guessing.layout import Field
from hinterland.exchange.guessing.profile import Profile
from hinterland.tables.numbers import DECIMAL_MARKS
from hinterland.tables.parsing import ColumnReader
from hinterland.tables.schema import Column
from hinterland.tables.units import factor_into

_UNSAID = {"kg": ("kg", "t"), "m": ("m", "mm"), "km": ("km", "m"), "min": ("min", "h"), "h": ("h", "min")}
"""By our unit, those that people use without saying so."""


@dataclass(frozen=True)
class Measure:
    units: list[str]
    """The likeliest first. More than one is a question, and "" is our own."""
    reason: str = ""
    decimal_mark: str | None = None
    """If only the size of the values tells whether 24.500 is 24.5."""


def measure_of(column: Column, field: Field, profile: Profile, decimal_mark: str | None) -> Measure:
    said = profile.unit if profile.unit and factor_into(profile.unit, column) else None
    typical = (0.0, 1.0) if column.is_share else field.typical
    as_said = Measure([said or ""], f"in {said}" if said and said != column.unit else "")
    if typical is None or (profile.heading == column.name and column.unit != "kg"):
        return as_said
    unsaid = ("", "%") if column.is_share else _UNSAID.get(column.unit, ("",))
    plausible = _plausible(column, profile, [said] if said else list(unsaid), decimal_mark, typical)
    if said and not plausible and (others := _plausible(column, profile, list(unsaid), decimal_mark, typical)):
        return Measure([others[0][0], said], f"its heading says {said}, but its values are too far from the usual")
    if not plausible:
        return as_said
    units = list(dict.fromkeys(unit for unit, _ in plausible))
    if column.is_share:  # No share is meant as a percent below 1.
        units = units[:1]
    if len(units) > 1:
        return Measure(units, "its heading gives no unit, and its values would make sense in either")
    unit, mark = plausible[0]
    reason = as_said.reason if said or unit in ("", column.unit) else f"in {unit}, by the size of its values"
    return Measure(units, reason, mark if len(plausible) == 1 else None)


def is_typical(column: Column, field: Field, profile: Profile) -> bool:
    """Whether its values are of the usual size in the unit of its heading, or in one that goes without saying."""
    units = [profile.unit] if profile.unit else list(_UNSAID.get(column.unit, ("",)))
    return bool(field.typical and _plausible(column, profile, units, None, field.typical))


def _plausible(
    column: Column, profile: Profile, units: list[str], decimal_mark: str | None, typical: tuple[float, float]
) -> list[tuple[str, str | None]]:
    """A unit, and a decimal mark if that matters, for each different reading whose middle value is typical."""
    readings: dict[float, tuple[str, str | None]] = {}
    for unit in units:
        reader = ColumnReader(column, profile.sample, unit=unit)
        is_open = decimal_mark is None and reader.doubt() is not None
        for mark in DECIMAL_MARKS if is_open else [reader.shown_notation or decimal_mark]:
            values = reader.cells(mark).values
            if not (values > 0).any():
                continue
            lowest, highest = typical
            middle = float(np.median(values[values > 0]))
            if lowest <= middle <= highest:
                readings.setdefault(round(middle, 3), (unit, mark if is_open else None))
    return list(readings.values())
