"""Bringing rows into a table that already has some."""

from collections import Counter

import numpy as np

from hinterland.errors import Fault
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


def ambiguous_updates(table: Table, incoming: Table) -> list[Fault]:
    """Where rows add up, an update with several on either side would lose a quantity or keep a stale one."""
    if not table.spec.repeats:
        return []
    old = Counter(table.keys())
    keys = incoming.keys()
    new = Counter(keys)
    message = f"several rows share this {' and '.join(table.spec.key)}; expected one to update, or replace the table"
    return [incoming.fault(row, table.spec.key[0], message) for row, key in enumerate(keys) if old[key] * new[key] > 1]
