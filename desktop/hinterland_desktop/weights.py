"""Weights on screen, in tonnes or kilograms as the user has chosen. Tables and files always hold kilograms."""

import re
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from hinterland.errors import Fault
from hinterland.tables.cells import Cells
from hinterland.tables.report import Series, Style
from hinterland.tables.schema import Column, Value
from hinterland.tables.table import FIRST_ROW, Tables
from hinterland.tables.validation import complaint, unacceptable
from hinterland_desktop import formats, open_edit
from hinterland_desktop.dialogs import preferences

TONNES = "t"
KILOGRAMS = "kg"

_KG_PER_UNIT = {TONNES: 1000, KILOGRAMS: 1}
_PREFERENCE = "view/weights"
_KG_IN_A_MESSAGE = re.compile(r"(?<![\w.,])(\d{1,3}(?:,\d{3})*) kg\b")
_DECIMALS = 9
"""Enough for any weight, and few enough to hide the rounding error of the division."""


class Choice(QObject):
    """The unit in which weights are shown, and in which a bare number is read."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.unit = TONNES

    @property
    def kg_per_unit(self) -> int:
        return _KG_PER_UNIT[self.unit]

    def recall(self) -> None:
        """Take up the choice that the user made last time."""
        self._use(KILOGRAMS if preferences().value(_PREFERENCE) == KILOGRAMS else TONNES)

    def choose(self, unit: str) -> None:
        """Change the unit, and remember it. What is being typed is entered first, in the unit it was meant in."""
        open_edit.typing.finish()
        preferences().setValue(_PREFERENCE, unit)
        self._use(unit)

    def _use(self, unit: str) -> None:
        if unit != self.unit:
            self.unit = unit
            self.changed.emit()


choice = Choice()


def is_weight(column: Column) -> bool:
    return column.unit == KILOGRAMS


def unit_of(column: Column) -> str:
    """The unit in which a column is shown and typed."""
    return choice.unit if is_weight(column) else column.unit


def heading(column: Column) -> str:
    return shown_column(column).heading


def shown_column(column: Column) -> Column:
    """The declaration with its unit, default and limits as they are on screen."""
    if not _is_converted(column):
        return column
    return replace(
        column,
        unit=choice.unit,
        default=shown_value(column, column.default),
        minimum=column.minimum / choice.kg_per_unit,
        maximum=column.upper_limit / choice.kg_per_unit,
    )


def shown_cells(column: Column, cells: Cells) -> Cells:
    if not _is_converted(column):
        return cells
    return Cells(np.round(cells.values / choice.kg_per_unit, _DECIMALS), cells.unread)


def shown_value(column: Column, value: Value) -> Value:
    if _is_converted(column) and isinstance(value, int | float):
        return round(value / choice.kg_per_unit, _DECIMALS)
    return value


def shown_series(series: Series) -> Series:
    """A column of a report, converted if its heading says that it is in kilograms."""
    label = series.heading.removesuffix(f" ({KILOGRAMS})")
    if label == series.heading or choice.unit == KILOGRAMS:
        return series
    return Series(f"{label} ({choice.unit})", series.values / choice.kg_per_unit, Style.DECIMAL)


def written(kg: float) -> str:
    """A weight to the kilogram with its unit, such as "24.35 t"."""
    return f"{formats.exact(round(kg) / choice.kg_per_unit)} {choice.unit}"


def reworded(words: str) -> str:
    """A message about a broken rule, with its weights in the chosen unit."""
    return _KG_IN_A_MESSAGE.sub(lambda found: written(float(found[1].replace(",", ""))), words)


def with_unit(column: Column, value: Value) -> str:
    """A value of any column as it is shown, with the unit behind it if there is one."""
    text = formats.shown(shown_value(column, value))
    return f"{text} {unit_of(column)}" if text and column.unit else text


def complaint_about(column: Column, cell: Cells) -> str:
    """What is wrong with one unacceptable cell, in the figures that are on screen."""
    words = complaint(shown_column(column), shown_cells(column, cell), 0)
    return f"{words} ({choice.unit})" if is_weight(column) else words


def message(fault: Fault, tables: Tables) -> str:
    """A fault's message. One about an unacceptable weight is put in the figures that are on screen."""
    table = tables.get(fault.table)
    if table is None or not fault.row or not fault.column or not _is_converted(table.spec.column(fault.column)):
        return fault.message
    column = table.spec.column(fault.column)
    row = fault.row - FIRST_ROW
    cell = table.cells[column.name].take(slice(row, row + 1))
    return complaint_about(column, cell) if unacceptable(column, cell).any() else fault.message


def _is_converted(column: Column) -> bool:
    return is_weight(column) and choice.unit != KILOGRAMS
