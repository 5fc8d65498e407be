"""One warning for all the rows that share a cause."""

from collections.abc import Callable, Iterator

import numpy as np

from hinterland.planners.verdict import Finding
from hinterland.tables.arrays import Bools
from hinterland.tables.table import Table


def one_warning(rule: str, table: Table, where: Bools, describe: Callable[[int], str]) -> Iterator[Finding]:
    """A warning that describes the first of these rows and counts the others; nothing if there is no such row."""
    rows = np.flatnonzero(where)
    if len(rows):
        first = int(rows[0])
        yield Finding.at(rule, table, first, describe(first) + count_of_others(len(rows) - 1))


def figure(value: float) -> str:
    """A number as a person writes it: 1,600,000 or 0.02."""
    return f"{value:,.13g}"


def count_of_others(count: int) -> str:
    if count == 0:
        return ""
    return f" The same goes for {count:,} more {'row' if count == 1 else 'rows'}."
