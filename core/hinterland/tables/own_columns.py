"""The user's own columns, joined to the lines of a report that stand for their rows."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hinterland.tables.arrays import Array, Ints
from hinterland.tables.named import Named
from hinterland.tables.report import Listing, Series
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
    """Adds the chosen own columns of some tables, or all of them, to any number of listings."""

    def __init__(self, tables: Tables, chosen: Collection[OwnColumn] | None = None) -> None:
        self._tables = tables
        self._columns = [column for column in own_columns_in(tables) if chosen is None or column in chosen]
        self._named: dict[str, Named] = {}

    def added_to(self, listing: Listing) -> Listing:
        """The listing with the own columns at its end. One whose heading is taken is also named after its table."""
        series = list(listing.series)
        for table_name, keys in listing.stands_for.items():
            for name in (column.name for column in self._columns if column.table == table_name):
                table = self._tables[table_name]
                rows = self._rows(table_name, listing.own_rows.get((table_name, name), keys))
                is_taken = any(other.heading.casefold() == name.casefold() for other in series)
                heading = f"{name} ({table.spec.label})" if is_taken else name
                series.append(Series(heading, np.where(rows >= 0, table[name][rows], "")))
        return replace(listing, series=series)

    def _rows(self, table_name: str, keys: Array) -> Ints:
        if keys.dtype != object:
            return keys.astype(np.int64)
        if table_name not in self._named:
            self._named[table_name] = Named(self._tables[table_name])
        return self._named[table_name].find(keys)
