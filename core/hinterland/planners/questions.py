"""What-if questions in a planner's words, and the changes to the input that they stand for."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hinterland.tables.arrays import Floats, texts
from hinterland.tables.cells import Cells, canonical
from hinterland.tables.schema import Column, Kind
from hinterland.tables.table import Table, Tables

PERCENT = "%"

_LARGEST_RISE_PERCENT = 900
_GOLDEN_STEP = (math.sqrt(5) - 1) / 2
"""Its multiples spread evenly between 0 and 1, however many of them are taken."""
_NOISE_DECIMALS = 9

Change = Callable[[Tables, float], Tables]
"""From all of a planner's tables and a number, the tables that change."""


@dataclass(frozen=True)
class Question:
    """Something that a planner asks with one number, such as demand higher by 10% or a fleet of 18 trucks."""

    words: str
    """As it is offered: "More or less demand"."""
    column: Column
    """The number. Its label names the runs, and its help says what exactly is changed."""
    change: Change
    present: Callable[[Tables], float | None]
    """The number that leaves the input as it is, if there is one."""

    def phrase(self, value: float) -> str:
        if self.column.unit != PERCENT:
            return f"{self.column.label} {canonical(value)}"
        if not value:
            return f"{self.column.label} as it is"
        return f"{self.column.label} {'+' if value > 0 else ''}{canonical(value)}{PERCENT}"


def in_percent(name: str, words: str, label: str, explanation: str, by_factor: Change) -> Question:
    """A question about more or less of something. `by_factor` is given 1.1 for 10% more."""
    column = Column(name, label, explanation, Kind.NUMBER, PERCENT, minimum=-100, maximum=_LARGEST_RISE_PERCENT)

    def change(tables: Tables, percent: float) -> Tables:
        return by_factor(tables, 1 + percent / 100) if percent else {}

    return Question(words, column, change, present=lambda _: 0)


def scaling(table: str, *columns: str) -> Change:
    """Each cell of these columns times a factor: for prices, times and sizes."""
    return lambda tables, factor: {table: scaled(tables[table], factor, *columns)}


def scaling_total(table: str, *columns: str) -> Change:
    """The totals of these columns of counts times a factor, which small counts rounded one by one would miss."""

    def change(tables: Tables, factor: float) -> Tables:
        counts = {name: Cells(_rounded_in_turn(tables[table].cells[name].values * factor)) for name in columns}
        return {table: replace(tables[table], cells={**tables[table].cells, **counts})}

    return change


def resampling(table: str, spread_over: str) -> Change:
    """A factor times as many rows."""
    return lambda tables, factor: {table: resampled(tables[table], factor, spread_over)}


def scaled(table: Table, factor: float, *columns: str) -> Table:
    """Whole numbers are rounded as a spreadsheet does, a half upwards."""
    cells = dict(table.cells)
    for name in columns if factor != 1 else ():
        values = np.round(table[name] * factor, _NOISE_DECIMALS)
        if table.spec.column(name).kind is Kind.WHOLE:
            values = np.floor(values + 0.5)
        cells[name] = Cells(values, cells[name].unread)
    return replace(table, cells=cells)


def with_total(table: Table, column: str, total: float) -> Table:
    """The column's counts shared out anew in their present proportions, or equally if any is empty or all are 0."""
    present = table.cells[column].values
    shares = present if present.sum() > 0 else np.ones(len(table))
    counts = _rounded_in_turn(shares * total / max(shares.sum(), 1))
    return replace(table, cells={**table.cells, column: Cells(counts)})


def resampled(table: Table, factor: float, spread_over: str) -> Table:
    """With rows left out, or copied under names such as "S12 +1", evenly over the values of a column.

    A larger factor keeps all the rows of a smaller one, so that two runs differ only by what was added.
    """
    count = len(table)
    wanted = math.floor(round(count * factor, _NOISE_DECIMALS) + 0.5)
    grouped = np.argsort(table[spread_over], kind="stable")
    in_turn = grouped[np.argsort(np.arange(count) * _GOLDEN_STEP % 1)]
    result = table.take(np.sort(in_turn[:wanted]))
    (key,) = table.spec.key
    while len(result) < wanted:
        copies = table.take(np.sort(in_turn[: wanted - len(result)]))
        names = _names_of_copies(copies[key].tolist(), taken=set(result[key].tolist()))
        result = result.appended(replace(copies, cells={**copies.cells, key: Cells(texts(names))}))
    return result


def _names_of_copies(names: list[str], taken: set[str]) -> list[str]:
    def free(name: str) -> str:
        return next(copy for number in itertools.count(1) if (copy := f"{name} +{number}") not in taken)

    return list(map(free, names))


def _rounded_in_turn(values: Floats) -> Floats:
    """Whole numbers, each of which makes up for the rounding of those before it. Empty cells stay empty."""
    running = np.floor(np.round(np.nancumsum(values), _NOISE_DECIMALS) + 0.5)
    return np.where(np.isnan(values), np.nan, np.diff(running, prepend=0))
