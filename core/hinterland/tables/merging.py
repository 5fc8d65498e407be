"""Bringing rows into a table that already has some."""

import numpy as np

from hinterland.tables.arrays import Ints
from hinterland.tables.table import Table


def matching_rows(table: Table, incoming: Table) -> Ints:
    """For each incoming row, the row of `table` with the same key, or -1."""
    rows = {key: row for row, key in enumerate(table.keys())}
    return np.array([rows.get(key, -1) for key in incoming.keys()], dtype=np.int64)  # noqa: SIM118


def updated_by_key(table: Table, incoming: Table) -> Table:
    """Known keys get the columns that `incoming` brought and keep the others; new keys are appended."""
    rows = matching_rows(table, incoming)
    known = rows >= 0
    brought = {name: cells.take(known) for name, cells in incoming.cells.items() if name not in incoming.absent}
    return table.put(rows[known], brought).appended(incoming.take(~known))
