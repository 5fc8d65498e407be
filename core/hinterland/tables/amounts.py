"""The number that a cell means in a given column, whatever unit or form it is written in."""

from hinterland.tables.clocks import read_duration
from hinterland.tables.degrees import HEMISPHERES, read_degrees
from hinterland.tables.numbers import currency_named, read_number, split_label
from hinterland.tables.raw import Quantity, Raw
from hinterland.tables.schema import Column, Kind
from hinterland.tables.units import factor_into, unit_named, units_like

_LARGEST = 1e300
_ROUNDING_NOISE = 1e-9


def read_amount(cell: Raw, column: Column, decimal_mark: str, unit: str = "") -> float | None:
    """The cell in the column's unit, or None. `unit` is that of a bare number; a cell's own unit wins."""
    if isinstance(cell, str):
        if column.name in HEMISPHERES:
            return _coordinate(cell, column.name, decimal_mark)
        number = read_number(cell, decimal_mark)
        if number is None:
            figure, label = split_label(cell)
            number = read_number(figure, decimal_mark)
            unit = label or unit
        if number is not None:
            return _converted(number, unit, column)
    elif isinstance(cell, Quantity):
        return _converted(cell.number, cell.unit, column)
    elif isinstance(cell, int | float):
        return _converted(float(cell), unit, column) if abs(cell) < _LARGEST else None
    duration = read_duration(cell)
    return None if duration is None else _converted(duration.total_seconds(), "s", column)


def _coordinate(text: str, axis: str, decimal_mark: str) -> float | None:
    """Degrees never run into thousands, so 51.920 has only one meaning."""
    grouper = "," if decimal_mark == "." else "."
    number = None if grouper in text else read_number(text, decimal_mark)
    return read_degrees(text, axis) if number is None else number


def _converted(number: float, label: str, column: Column) -> float | None:
    is_money = currency_named(label) and not units_like(column.unit) and not column.is_share if label else False
    if label and not is_money and label.casefold() != column.unit.casefold():
        scale = factor_into(unit_named(label) or "", column)
        if scale is None or abs(number) >= _LARGEST:
            return None
        if scale != 1:
            number = float(round(number * scale) if column.kind is Kind.WHOLE else f"{number * scale:.15g}")
    if column.kind is Kind.WHOLE and abs(number - round(number)) < _ROUNDING_NOISE:
        return float(round(number))
    return number
