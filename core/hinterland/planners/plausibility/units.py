"""Quantities that were probably given in another unit than their column's."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

from hinterland.planners.plausibility.expectations import ColumnName, Range
from hinterland.planners.plausibility.findings import figure, one_warning
from hinterland.planners.verdict import Finding
from hinterland.tables.arrays import Floats
from hinterland.tables.schema import Column
from hinterland.tables.table import Table, Tables

_KILO = 1000
_LONGEST_DETOUR = 200
"""Times the straight distance. Metres read as km make it over 1,000."""
_NEAREST_KM = 0.2
"""Places that are nearer may share one rounded pair of coordinates."""


@dataclass(frozen=True)
class _Unit:
    """The causes are templates, in which `value` is the cell and `mended` what it would be after the correction."""

    usual: Range | None
    """None if it differs too much from column to column."""
    cause_if_small: str
    cause_if_large: str


_UNITS = {
    "kg": _Unit(
        Range(200, 2_000_000),
        "It is probably in tonnes: {value} t are {mended} kg.",
        "It was probably in kg already, and converted as if it were in tonnes; that would make it {mended} kg.",
    ),
    "km": _Unit(
        Range(0, 5000),
        "Check its unit.",
        "It is probably in metres: {value} m are {mended} km.",
    ),
    "m": _Unit(
        None,
        "It is probably in kilometres: {value} km are {mended} m.",
        "It is probably in millimetres or centimetres.",
    ),
}


def unit_warnings(tables: Tables, ranges: Mapping[ColumnName, Range]) -> Iterator[Finding]:
    """Zero is the same in every unit, so it is never reported."""
    for table in tables.values():
        for column in table.spec.columns:
            unit = _UNITS.get(column.unit)
            if unit and (usual := ranges.get((table.name, column.name), unit.usual)):
                values = table[column.name]
                too_small = (values > 0) & (values < usual.least)
                yield from one_warning("unit", table, too_small, partial(_too_small, table, column))
                yield from one_warning("unit", table, values > usual.most, partial(_too_large, table, column))


def detour_warnings(table: Table, straight_km: Floats, usual: Range) -> Iterator[Finding]:
    """Metres in `distance_km` that are within its usual range, and that only the coordinates give away."""
    km = table["distance_km"]
    too_long = (km <= usual.most) & (straight_km > _NEAREST_KM) & (km > _LONGEST_DETOUR * straight_km)

    def describe(row: int) -> str:
        distance = _too_large(table, table.spec.column("distance_km"), row)
        return f"The two places are {straight_km[row]:,.1f} km apart as the crow flies. {distance}"

    return one_warning("unit", table, too_long, describe)


def _too_small(table: Table, column: Column, row: int) -> str:
    value = table[column.name][row]
    cause = _UNITS[column.unit].cause_if_small.format(value=figure(value), mended=figure(value * _KILO))
    return f"{column.label} is only {figure(value)} {column.unit}. {cause}"


def _too_large(table: Table, column: Column, row: int) -> str:
    value = table[column.name][row]
    cause = _UNITS[column.unit].cause_if_large.format(value=figure(value), mended=figure(value / _KILO))
    return f"{column.label} is as much as {figure(value)} {column.unit}. {cause}"
