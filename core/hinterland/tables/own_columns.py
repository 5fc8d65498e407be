"""The user's own columns, joined to the lines of a report that stand for their rows."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hinterland.tables.arrays import Array, Bools, Ints
from hinterland.tables.folding import folded
from hinterland.tables.named import Named
from hinterland.tables.report import Listing, Series, Style
from hinterland.tables.table import Tables


class OwnColumn(NamedTuple):
    table: str
    name: str


def own_columns_in(tables: Tables) -> list[OwnColumn]:
    """Those that have a value anywhere."""
    return [
        OwnColumn(table.name, name)
        for table in tables.values()
        for name in table.own_columns
        if not table.cells[name].missing().all()
    ]


class OwnColumns:
    """Adds the chosen own columns of some tables, to any number of listings.

    If none are chosen, a listing gets all but those that only echo one of its columns.
    """

    def __init__(self, tables: Tables, chosen: Collection[OwnColumn] | None = None) -> None:
        self._tables = tables
        self._columns = [column for column in own_columns_in(tables) if chosen is None or column in chosen]
        self._are_chosen = chosen is not None
        self._named: dict[str, Named] = {}

    def added_to(self, listing: Listing) -> Listing:
        """The listing with the own columns at its end. One whose heading is taken is also named after its table."""
        series = list(listing.series)
        for table_name, keys in listing.stands_for.items():
            for name in (column.name for column in self._columns if column.table == table_name):
                table = self._tables[table_name]
                rows = self._rows(table_name, listing.own_rows.get((table_name, name), keys))
                own = Series(name, np.where(rows >= 0, table[name][rows], ""))
                if not self._are_chosen and any(_echoes(own, ours, rows >= 0) for ours in listing.series):
                    continue
                is_taken = any(other.heading.casefold() == name.casefold() for other in series)
                heading = f"{name} ({table.spec.label})" if is_taken else name
                series.append(replace(own, heading=heading))
        return replace(listing, series=series)

    def _rows(self, table_name: str, keys: Array) -> Ints:
        if keys.dtype != object:
            return keys.astype(np.int64)
        if table_name not in self._named:
            self._named[table_name] = Named(self._tables[table_name])
        return self._named[table_name].find(keys)


def _echoes(own: Series, ours: Series, has_row: Bools) -> bool:
    """Whether it repeats our text, or has the heading of our figure, which it would contradict after an edit."""
    if ours.style is not Style.TEXT:
        return folded(own.heading) == folded(ours.heading)
    words = own.values[has_row].tolist()
    return any(words) and words == ours.values[has_row].tolist()
